"""JSON and JSON Lines: the strings that are values.

The strings are found by a pattern and not by parsing. That gives their line numbers, needs no
stack however deep the nesting, and also reads files that are cut short or have comments.
"""

import json
import re

from tuikkc.documents.formats.fragments import field_prose, fragments
from tuikkc.documents.formats.prose import Prose, is_sentence

_STRING = re.compile(r'"((?:[^"\\]++|\\.)*+)"?(\s*+:)?')


def read_json(text: str, prose: Prose) -> None:
    for number, line in enumerate(text.split("\n"), 1):
        end = 0
        for string in _STRING.finditer(line):
            _add_unquoted(line[end : string.start()], number, prose)
            end = string.end()
            value = _unescaped(string[1])
            if not string[2] or is_sentence(value):  # a key is a field's name, as a rule
                prose.add(field_prose(value), number)
        _add_unquoted(line[end:], number, prose)


def _add_unquoted(text: str, number: int, prose: Prose) -> None:
    if not text.isascii():
        prose.add(fragments(text), number)


def _unescaped(string: str) -> str:
    try:
        return str(json.loads(f'"{string}"', strict=False)) if "\\" in string else string
    except ValueError:
        return string
