"""Symbols by name, by a look-alike or by code point, and faces."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from tuikkc.lexicon.word import SYMBOL, Phrase, Word
from tuikkc.text.printable import printable

_CODE_POINT = re.compile(r"[Uu]\+([0-9A-Fa-f]{4,6})")


def symbols(reading: str) -> list[Phrase]:
    return [symbol(surface, reading, label) for surface, label in _table().get(reading, ())]


def symbol(surface: str, reading: str, label: str) -> Phrase:
    return Phrase(reading, (Word(surface, reading, SYMBOL, SYMBOL),), label)


def code_point(reading: str) -> list[Phrase]:
    """U+0041 gives A. Controls and what is unassigned give nothing."""
    found = _CODE_POINT.fullmatch(reading)
    if not found or (code := int(found[1], 16)) > 0x10FFFF:
        return []
    character = chr(code)
    if printable(character) != character or unicodedata.category(character) == "Cn":
        return []
    return [Phrase.of(character, reading, "special", f"U+{code:04X}")]


@cache
def _table() -> dict[str, list[tuple[str, str]]]:
    table: dict[str, list[tuple[str, str]]] = {}
    for line in Path(__file__).with_name("symbols.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            label = line.strip("[]")
        elif line and not line.startswith("# "):
            readings, surfaces = line.split("\t")
            for reading in readings.split(" "):
                table.setdefault(reading, []).extend((s, label) for s in surfaces.split(" "))
    return table
