"""Evaluation sets and saved outputs: JSON Lines files."""

import json
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import read_text

Row = TypeVar("Row")


class Item(NamedTuple):
    id: str
    reading: str
    answers: list[str]  # any of them is right
    context: str = ""
    words: list[tuple[str, str]] | None = None  # (surface, reading)
    phrases: list[str] | None = None  # the bunsetsu's readings


def read_rows(path: Path, parse: Callable[[dict[str, Any]], Row]) -> list[Row]:
    rows = []
    for number, line in enumerate(unicodedata.normalize("NFC", read_text(path)).split("\n"), 1):
        try:
            if line.strip():
                rows.append(parse(json.loads(line)))
        except KeyError as error:
            message = _("{path}, line {line}: the field {field} is missing")
            raise TuikkcError(message.format(path=path, line=number, field=error)) from None
        except (ValueError, TypeError) as error:
            message = _("{path}, line {line}: not a usable JSON object: {reason}")
            raise TuikkcError(message.format(path=path, line=number, reason=error)) from None
    if not rows:
        raise TuikkcError(_("{path} holds no items").format(path=path))
    return rows


def _item(fields: dict[str, Any]) -> Item:
    reading, answers, context = fields["reading"], fields["answers"], fields.get("context") or ""
    if not (isinstance(answers, list) and answers):
        raise ValueError(_("answers must be a list of texts"))
    if not all(isinstance(text, str) for text in (reading, context, *answers)):
        raise ValueError(_("the reading, the context and the answers must be texts"))
    words = [(surface, kana) for surface, kana in fields.get("words") or ()] or None
    return Item(str(fields["id"]), reading, answers, context, words, fields.get("phrases"))


def read_set(path: Path) -> list[Item]:
    return read_rows(path, _item)


def read_outputs(path: Path) -> dict[str, str]:
    """A converter's saved outputs, by id."""
    return dict(read_rows(path, lambda fields: (str(fields["id"]), str(fields["output"]))))
