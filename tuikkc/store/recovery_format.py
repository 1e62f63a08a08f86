"""A recovery copy as JSON (docs/formats.md). The editor writes it, and `log forget` edits it."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import _

VERSION = 1
_PIECE = 50_000  # characters


class Unsaved(NamedTuple):
    text: str
    cursor: int
    path: Path | None  # of the file that was being edited
    # The SHA-256 of the file that the text began from, or "" if there was no file yet. Copies made
    # by the first release do not say.
    base: str | None = None
    erased: bool = False  # whether `log forget` has taken something out
    time: float = 0.0


def to_pieces(unsaved: Unsaved) -> Iterator[bytes]:
    """The copy's bytes, piece by piece: whole, a long text would be in memory three times more."""
    fields = {
        "version": VERSION,
        "time": round(unsaved.time, 3),
        "path": unsaved.path and os.path.abspath(unsaved.path),
        "base": unsaved.base,
        "erased": unsaved.erased,
        "cursor": unsaved.cursor,
    }
    yield _json(fields).removesuffix(b"}") + b', "text": "'
    for at in range(0, len(unsaved.text), _PIECE):
        yield _json(unsaved.text[at : at + _PIECE])[1:-1]
    yield b'"}'


def _json(value: object) -> bytes:
    # A file name that is not UTF-8 holds lone surrogates, which become JSON escapes.
    return json.dumps(value, ensure_ascii=False).encode("utf-8", "backslashreplace")


def from_bytes(data: bytes, copy: Path) -> Unsaved:
    """Raises TuikkcError, naming `copy`, if it is damaged or of a later version."""
    try:
        fields = json.loads(data)
        if fields["version"] > VERSION:
            message = _("{path} is from a newer tuikkc and is left untouched")
            raise TuikkcError(message.format(path=copy))
        text, path, base = fields["text"], fields["path"], fields.get("base")
        text.encode()  # it must be text, and fit to be saved
        return Unsaved(
            text,
            min(max(int(fields["cursor"]), 0), len(text)),
            Path(path.replace("\0", "")) if path else None,
            None if base is None else str(base),
            bool(fields.get("erased")),
            float(fields["time"]),
        )
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        message = _("{path} is damaged: take what you need from it and delete it")
        raise TuikkcError(message.format(path=copy)) from None
