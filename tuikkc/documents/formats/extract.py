"""The prose of a document, in one spelling whatever the format and encoding of its file."""

import os
import re
import stat
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from tuikkc.documents.formats.detection import (
    BINARY_READERS,
    MAX_BYTES,
    is_media,
    reader_of_bytes,
    reader_of_text,
)
from tuikkc.documents.formats.prose import Prose
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.text.encoding import NotText, declared_charset, decode, decode_labelled, unify_line_ends
from tuikkc.text.kana import is_hiragana, to_hiragana
from tuikkc.text.normalization import normalise
from tuikkc.text.printable import printable

_HEAD = 1 << 16
_CONTAINER = re.compile(rb"PK|\xd0\xcf\x11\xe0|\s*%PDF-")


class Document(NamedTuple):
    path: Path
    text: str
    lines: Sequence[int]  # for each line of `text`, its line in the file, or its row, page or slide
    ruby: list[tuple[str, str]]  # surface and reading in hiragana, each pair once
    warnings: Sequence[str] = ()  # about prose that is in the file and could not be read
    is_blank: bool = False  # the file has nothing in it, and not merely no prose


def extract(path: Path) -> Document:
    """Raises NotText for a picture or the like, and TuikkcError for a file that cannot be read."""
    prose = Prose(printable(str(path)))
    data = _read(path, prose.name)
    text, lines = _text(path, data, prose)
    pairs = (
        (normalise(base).strip(), to_hiragana(normalise(top)).strip())
        for base, top in dict.fromkeys(prose.ruby)
    )
    ruby = [(base, top) for base, top in dict.fromkeys(pairs) if base and is_hiragana(top)]
    warnings = list(map(printable, prose.warnings))
    return Document(path, normalise(text), lines, ruby, warnings, not data or data.isspace())


def _read(path: Path, name: str) -> bytes:
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise TuikkcError(_("{path} is not a regular file").format(path=name))
        if is_media(path):
            raise NotText(name)
        if status.st_size > MAX_BYTES:
            size, limit = -(-status.st_size // 10**6), MAX_BYTES // 10**6
            message = _("{path} has {size:,} MB; the limit for documents is {limit} MB")
            raise TuikkcError(message.format(path=name, size=size, limit=limit))
        with open(path, "rb") as file:
            head = file.read(_HEAD)
            if (
                b"\0" in head
                and not _CONTAINER.match(head)
                and path.suffix.lower() not in BINARY_READERS
            ):
                decode(head, name, lenient=True)  # turns a program away without reading it all
            file.seek(0)
            return file.read()
    except OSError as error:
        raise TuikkcError(f"{name}: {strerror(error)}") from None


def _text(path: Path, data: bytes, prose: Prose) -> tuple[str, Sequence[int]]:
    if reader := reader_of_bytes(path, data, prose.name):
        _load(reader)(data, prose)
        return _joined(prose)
    charset = None if path.suffix.lower() == ".txt" else declared_charset(data)
    text = unify_line_ends(decode_labelled(data, charset, prose.name))
    reader = reader_of_text(path, text)
    if reader == "source_code.read_source":
        _load(reader)(text, prose, path.name)
    elif reader:
        _load(reader)(text, prose)
    text, numbers = _joined(prose) if reader else (text, range(1, text.count("\n") + 2))
    if reader in (None, "markdown.read_markdown"):  # novelists write 蓮池《はすいけ》 in both
        text, ruby = _load("aozora.read_aozora")(text)
        prose.ruby += ruby
    return text, numbers[: text.count("\n") + 1]


def _joined(prose: Prose) -> tuple[str, Sequence[int]]:
    return "\n".join(prose.lines), prose.numbers or [1]


def _load(reader: str) -> Callable[..., Any]:
    """A reader is imported when its first file is met, so that start-up pays for none of them."""
    module, function = reader.split(".")
    return getattr(import_module(f"{__package__}.{module}"), function)  # type: ignore[no-any-return]
