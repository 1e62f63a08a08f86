"""Cutting written text into the dictionary's words, by a lattice search over surfaces."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numba import njit

from tuikkc.build.training.corpus_files import LONGEST_LINE
from tuikkc.lexicon.system import STEP, SystemLexicon
from tuikkc.lexicon.word import EDGE, NOUN, NUMBER, SYMBOL
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import BASE, keys_of

LONGEST_WORD = 16
_ENTRIES_PER_SURFACE = 12
_BEAM = 12
# Mozc lists phrases such as とても美しい as words. Their parts give denser statistics.
_COMPOUND_PENALTY, _COMMON = 2500, 13 * 8
_SLOT_BITS = 23
# Without reference counts: two threads would spend most of their time contending for them.
if TYPE_CHECKING:  # numba's own types leave that option out
    _inner = njit(nogil=True)
else:
    _inner = njit(nogil=True, _nrt=False)
_OTHER, _KATAKANA, _LATIN, _DIGIT = range(4)


class Surfaces(NamedTuple):
    """The dictionary as a hash table of surfaces, for compiled code."""

    slot_key: Array
    slot_first: Array
    slot_count: Array
    entry: Array
    left: Array
    right: Array
    cost: Array
    connection: Array


def index_surfaces(lexicon: SystemLexicon, *, by_reading: bool = False) -> Surfaces:
    """Of Mozc's own entries: the added ones are chosen by what training finds. With `by_reading`,
    `cut` converts kana instead.
    """
    own = np.flatnonzero(~lexicon.added)
    surfaces = list(map(lexicon.reading if by_reading else lexicon.surface, own.tolist()))
    by_entry = keys_of(surfaces)
    order = np.lexsort((lexicon.rarity[own], by_entry))
    keys, first, count = np.unique(by_entry[order], return_index=True, return_counts=True)
    entry = own[order]
    left, right = lexicon.left[entry], lexicon.right[entry]
    compound = (left != right) & (lexicon.rarity[entry] > _COMMON)
    cost = lexicon.cost[entry].astype(np.int32) + _COMPOUND_PENALTY * compound
    heads = keys_of(list({word[:end] for word in set(surfaces) for end in range(1, len(word))}))
    slots = _fill(keys, first, np.minimum(count, _ENTRIES_PER_SURFACE), np.sort(heads))
    return Surfaces(*slots, entry, left, right, cost, np.array(lexicon.connection))


@_inner
def _slot(slot_key: Array, key: np.uint64) -> int:
    slot = np.int64(key >> np.uint64(64 - _SLOT_BITS))
    while slot_key[slot] != key and slot_key[slot] != 0:
        slot = (slot + 1) % len(slot_key)
    return int(slot)


@njit(nogil=True)
def _fill(keys: Array, first: Array, count: Array, heads: Array) -> tuple[Array, Array, Array]:
    """`heads` begin a longer word. They get a slot with no entries, so that a search can stop."""
    slot_key = np.zeros(1 << _SLOT_BITS, np.uint64)
    slot_first, slot_count = np.zeros(len(slot_key), np.int32), np.zeros(len(slot_key), np.uint8)
    for row in range(len(keys)):
        slot = _slot(slot_key, keys[row])
        slot_key[slot], slot_first[slot], slot_count[slot] = keys[row], first[row], count[row]
    for key in heads:
        slot_key[_slot(slot_key, key)] = key
    return slot_key, slot_first, slot_count


@njit(nogil=True)
def _kind(code: int) -> int:
    if 0x30A1 <= code <= 0x30FA or code == 0x30FC:
        return _KATAKANA
    if 0x61 <= code | 0x20 <= 0x7A:
        return _LATIN
    return _DIGIT if 0x30 <= code <= 0x39 else _OTHER


@_inner
def _run_end(line: Array, start: int) -> int:
    """Where a run of one script ends. README.md and utf-8 are one word each, and so is 1,200."""
    kind, end = _kind(line[start]), start + 1
    while kind != _OTHER and end < len(line):
        code = line[end]
        is_mark = code == 0x2E or (  # . and then - _ + / or ,
            code in (0x2D, 0x5F, 0x2B, 0x2F) if kind == _LATIN else code == 0x2C
        )
        at = end + 1 if is_mark and kind != _KATAKANA and end + 1 < len(line) else end
        following = _kind(line[at])
        if following != kind and (kind, following) != (_LATIN, _DIGIT):
            break
        end = at + 1
    return end


@njit(nogil=True)
def cut(codes: Array, words: Surfaces) -> tuple[Array, Array]:
    """The end of each word in lines of folded text, and its entry or -1. A line end is a word."""
    ends, entries, count = np.zeros(len(codes), np.int32), np.zeros(len(codes), np.int32), 0
    # The paths that end at each position: cost, right class, entry, previous position and path.
    paths = np.zeros((LONGEST_LINE + 1, _BEAM, 5), np.int32)
    filled = np.zeros(LONGEST_LINE + 1, np.int32)
    begin = 0
    for stop in np.flatnonzero(codes == 10):
        line = codes[begin:stop]
        filled[: len(line) + 1] = 0
        paths[0, 0], filled[0] = 0, 1
        for start in range(len(line)):
            if filled[start]:
                _leave(line, start, words, paths, filled)
        at, newest = len(line), count
        path = _cheapest(paths, filled, at, EDGE, words.connection)[0]
        while at:
            ends[count], entries[count] = begin + at, paths[at, path, 2]
            at, path, count = paths[at, path, 3], paths[at, path, 4], count + 1
        ends[newest:count] = ends[newest:count][::-1].copy()
        entries[newest:count] = entries[newest:count][::-1].copy()
        begin = int(stop) + 1
        ends[count], entries[count], count = begin, -1, count + 1
    return ends[:count].copy(), entries[:count].copy()


@_inner
def _leave(line: Array, start: int, words: Surfaces, paths: Array, filled: Array) -> None:
    """Add every word that starts here."""
    kind, run = _kind(line[start]), _run_end(line, start)
    connection = words.connection
    if kind >= _LATIN:  # digits too: these pass through conversion whole
        word_class = NOUN if kind == _LATIN else NUMBER
        _arrive(paths, filled, start, run, word_class, word_class, 3000, -1, connection)
    else:
        word_class = SYMBOL if line[start] < 0x3041 else NOUN
        cost = 9000 + 700 * (run - start) if kind == _KATAKANA else 14000
        _arrive(paths, filled, start, run, word_class, word_class, cost, -1, connection)
    key = np.uint64(0)
    for end in range(start + 1, min(start + LONGEST_WORD, len(line)) + 1):
        key = (key + np.uint64(line[end - 1])) * np.uint64(BASE)
        if kind >= _LATIN and end <= run:
            continue
        slot = _slot(words.slot_key, key)
        if not words.slot_key[slot]:
            break
        for row in range(words.slot_first[slot], words.slot_first[slot] + words.slot_count[slot]):
            left, right, cost = words.left[row], words.right[row], words.cost[row]
            _arrive(paths, filled, start, end, left, right, cost, words.entry[row], connection)


@njit(nogil=True, inline="always")
def _cheapest(paths: Array, filled: Array, at: int, left: int, link: Array) -> tuple[int, int]:
    best, least = 0, 1 << 30
    for path in range(filled[at]):
        cost = paths[at, path, 0] + STEP * link[paths[at, path, 1], left]
        if cost < least:
            best, least = path, cost
    return best, least


@njit(nogil=True, inline="always")
def _arrive(
    paths: Array, filled: Array, start: int, end: int,
    left: int, right: int, cost: int, entry: int, connection: Array,
) -> None:  # fmt: skip
    previous, total = _cheapest(paths, filled, start, left, connection)
    total += cost
    slot = filled[end]
    if slot < _BEAM:
        filled[end] += 1
    else:
        slot = 0
        for other in range(1, _BEAM):
            if paths[end, other, 0] > paths[end, slot, 0]:
                slot = other
        if total >= paths[end, slot, 0]:
            return
    paths[end, slot, 0], paths[end, slot, 1], paths[end, slot, 2] = total, right, entry
    paths[end, slot, 3], paths[end, slot, 4] = start, previous
