"""How widely a corpus uses each of a million strings, without cutting it into words."""

from collections.abc import Sequence

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.text.hashing import BASE, keys_of

_FILTER_BITS = 27
_PASSAGE = 2000  # characters; a word counts once in each, however often an article repeats it
_DAMPING = 0.8  # so that ten files with a word once outweigh one that has it ten times
_OTHER, _KANJI, _KATAKANA, _LATIN = range(4)
_WHOLE = 4  # kanji; a shorter string inside a run of them is mostly chance: 京都 in 東京都


def spread(strings: Sequence[str], texts: Sequence[str]) -> Array:
    """For each string, about how many passages have it as a word. Each text is one source."""
    keys, place = np.unique(keys_of(list(strings)), return_inverse=True)
    heads = np.zeros(1 << _FILTER_BITS, np.uint8)  # 1: a string starts so; 2: it may also end here
    for length in range(1, max(map(len, strings), default=0)):
        heads[_slots(keys_of([text[:length] for text in strings if len(text) > length]))] = 1
    heads[_slots(keys)] = 2
    total = np.zeros(len(keys))
    for text in texts:
        total += np.bincount(_passages(text, keys, heads), minlength=len(keys)) ** _DAMPING
    return total[place]


def _slots(keys: Array) -> Array:
    return keys >> np.uint64(64 - _FILTER_BITS)


def _passages(text: str, keys: Array, heads: Array) -> Array:
    """The rows of `keys` that occur in the text, each once for every passage that has it."""
    codes = np.frombuffer(f"\n{text}\n".encode("utf-32-le"), "<u4")
    scripts = _scripts(codes)
    # Whether a word may start at a character. Hiragana do not show where their words start.
    opens = np.append(True, (scripts[1:] != scripts[:-1]) | (scripts[1:] == _OTHER))
    ends = np.flatnonzero(opens[:-1])
    running, length = np.zeros(len(ends), np.uint64), 0
    found = [np.zeros(0, np.int64)]
    while len(ends):
        running = (running + codes[ends]) * np.uint64(BASE)
        marks = heads[_slots(running)] * (ends < len(codes) - 1)
        ends, length = ends + 1, length + 1
        at = np.flatnonzero(marks == 2)
        at = at[opens[ends[at]] | (length >= _WHOLE) & (scripts[ends[at]] == _KANJI)]
        rows = np.minimum(keys.searchsorted(running[at]), len(keys) - 1)
        found.append((ends[at] // _PASSAGE << 32 | rows)[keys[rows] == running[at]])
        ends, running = ends[marks > 0], running[marks > 0]
    return np.unique(np.concatenate(found)) & 0xFFFFFFFF


def _scripts(codes: Array) -> Array:
    table = np.full(0x10000, _OTHER, np.uint8)
    table[0x3400:0xA000] = table[ord("々")] = _KANJI
    table[0x30A1:0x30FB] = table[ord("ー")] = _KATAKANA
    table[0x30:0x3A] = table[0x41:0x5B] = table[0x61:0x7B] = _LATIN
    return table.take(codes, mode="clip")
