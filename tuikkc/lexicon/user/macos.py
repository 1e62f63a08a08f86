"""macOS's text replacements: a property list of items with a shortcut and a phrase."""

import plistlib
import re
import struct
from collections.abc import Iterator
from typing import Any

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.columns import Found
from tuikkc.lexicon.user.entry import Entry, make_entry
from tuikkc.lexicon.user.inflection import ABBREVIATION
from tuikkc.messages import _
from tuikkc.store.xml_stream import Attributes, XmlHandler, parse_xml
from tuikkc.text.kana import is_hiragana

_MOST_OBJECTS = 1_000_000  # tags of XML, or objects of a binary list; an item has up to ten
_CHUNK = 1 << 20


def read_binary(data: bytes, name: str) -> Iterator[Found]:
    try:
        _check_size(int.from_bytes(data[-24:-16]) if len(data) > 40 else 0, name)  # its trailer
        _check_size(len(data) // 20, name)  # an array may name one object over and over
        items: Any = plistlib.loads(data, fmt=plistlib.FMT_BINARY)
    except (ValueError, LookupError, TypeError, RecursionError, OverflowError, struct.error):
        raise _damaged(name) from None
    return _entries(items if isinstance(items, list) else None, name)


def read_xml(text: str, name: str) -> Iterator[Found]:
    _check_size(text.count("<"), name)
    # It is decoded already, whatever its declaration says.
    data, reader = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode("utf-8", "replace"), _Items()
    try:
        parse_xml((data[at : at + _CHUNK] for at in range(0, len(data), _CHUNK)), reader, name)
    except ValueError:
        raise _damaged(name) from None
    return _entries(reader.items, name)


def _check_size(objects: int, name: str) -> None:
    if objects > _MOST_OBJECTS:
        raise TuikkcError(
            _("{name} is too large for a list of text replacements").format(name=name)
        )


def _damaged(name: str) -> TuikkcError:
    return TuikkcError(_("{name} is a damaged property list").format(name=name))


class _Items(XmlHandler):
    """The strings of each dict in the outermost array."""

    def __init__(self) -> None:
        self.items: list[dict[str, str]] | None = None
        self._path: list[str] = []
        self._text: list[str] = []
        self._key = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self._path.append(tag)
        self._text.clear()
        if self._path == ["plist", "array"]:
            self.items = self.items or []
        elif len(self._path) == 3 and self._path[1] == "array" and self.items is not None:
            self.items.append({})

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        if self._path[1:] == ["array", "dict", "key"]:
            self._key = "".join(self._text)
        elif self._path[1:] == ["array", "dict", "string"] and self.items:
            self.items[-1][self._key] = "".join(self._text)
        self._path.pop()


def _entries(items: list[Any] | None, name: str) -> Iterator[Found]:
    if items is None:
        message = _("{name} is XML or a property list, but not macOS's text replacements")
        raise TuikkcError(message.format(name=name))
    for number, item in enumerate(items, 1):
        place = _("item {number}").format(number=number)
        reading, word = map(item.get, ("shortcut", "phrase")) if isinstance(item, dict) else (0, 0)
        try:
            if not (isinstance(reading, str) and isinstance(word, str)):
                raise TuikkcError(_("an item needs a shortcut and a phrase"))
            entry = make_entry(reading, word)
            yield place, entry._replace(word_class=ABBREVIATION) if _is_short_for(entry) else entry
        except TuikkcError as error:
            yield place, error


def _is_short_for(entry: Entry) -> bool:
    """macOS has no classes, and its users keep both words and whole phrases under a few kana."""
    return not is_hiragana(entry.reading) or len(entry.word) > 2 * len(entry.reading) + 2
