"""Compiling the extra search keys that `MixedLexicon` maps."""

import gc
from functools import cache
from pathlib import Path

import numpy as np

from tuikkc.lexicon.align import Aligner, Unit
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.mixed import FILE, KEY_LENGTH, KIND, VERSION, pack, search_key, signatures
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.kana import to_hiragana


@cache
def _ways(unit: Unit) -> tuple[str, ...]:
    written, read = search_key(unit[0]), search_key(unit[1])
    return (read,) if written == read else (read, written)


def _extra_keys(units: list[Unit], reading: str) -> set[str]:
    """The cut keys of the word's mixtures, but for the one that the plain lexicon has."""
    keys = [""]
    for ways in map(_ways, units):
        if len(ways) == 1:
            keys = [key + ways[0] for key in keys]
        elif len(keys) > 8 and min(map(len, keys)) >= KEY_LENGTH:
            return {key[:KEY_LENGTH] for key in keys}
        else:
            keys = [key + way for key in keys for way in ways]
    return {key[:KEY_LENGTH] for key in keys[keys[0] == reading :]}


def _listed(units: list[Unit], reading: str) -> tuple[int, int]:
    """The rows and bytes that listing a word's other spellings would add to the plain lexicon.

    A row is 2 bytes a character, and 4 for the entry.
    """
    saved = [len(read) - len(written) for written, read in units if to_hiragana(written) != read]
    rows = 1 << len(saved)
    return rows - 1, (rows - 1) * (2 * len(reading) + 4) - rows * sum(saved)


def _word_signatures(surfaces: list[str]) -> Array:
    codes = np.frombuffer("\0".join([*surfaces, ""]).encode("utf-32-le"), "<u4")
    starts = np.append(0, np.flatnonzero(codes == 0)[:-1] + 1)
    return np.bitwise_or.reduceat(signatures(codes), starts)


def compile_mixed(lexicon: SystemLexicon, folder: Path) -> None:
    gc.disable()  # millions of small objects and no cycles: collecting would double the time
    try:
        _compile(lexicon, folder)
    finally:
        gc.enable()


def _compile(lexicon: SystemLexicon, folder: Path) -> None:
    aligner = Aligner(KanjiReadings.open())
    surfaces = lexicon.surfaces(range(len(lexicon)))
    keys: list[str] = []
    entries: list[int] = []
    listed_rows = listed_bytes = start = 0
    while start < len(surfaces):
        reading = lexicon.reading(start)
        homophones = lexicon.lookup(reading)
        known: dict[str, tuple[set[str], tuple[int, int]]] = {}
        for entry in homophones:
            surface = surfaces[entry]
            if surface not in known:
                units = [] if to_hiragana(surface) == reading else aligner.align(surface, reading)
                extra = _extra_keys(units, reading) if units else set()
                known[surface] = extra, _listed(units, reading)
            extra, (rows, size) = known[surface]
            keys += extra
            entries += [entry] * len(extra)
            listed_rows += rows
            listed_bytes += size
        start = homophones.stop

    packed = pack(keys)
    order = packed.argsort(kind="stable")
    table = {
        "keys": packed[order],
        "entries": np.array(entries, np.int32)[order],
        "signatures": _word_signatures(surfaces),
    }
    counts = {"extra keys": len(keys), "listed keys": listed_rows, "listed bytes": listed_bytes}
    arrays.save(folder / FILE, KIND, VERSION, table, counts, mode=0o644)
