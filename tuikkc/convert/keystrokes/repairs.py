"""Proposals for what slips of the fingers, and mistaken readings, were meant to give."""

import re
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm.spellings import Spellings
from tuikkc.text.composer import KANA, LATIN, LOOSE, WORD, Composer, last_kana, read_keys
from tuikkc.text.kana import is_hiragana
from tuikkc.text.romaji_rules import Table

# The kinds of slip. Each has a weight of the same name.
NEIGHBOUR = "neighbouring key"
DROPPED_VOWEL, DROPPED_CONSONANT = "dropped vowel", "dropped consonant"
DOUBLED, SWAPPED = "doubled key", "swapped keys"
HABIT = "habit"  # a misreading, or another way of spelling ん

_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_PLACES = {key: (x + y / 2, y) for y, row in enumerate(_ROWS) for x, key in enumerate(row)}
_NEIGHBOURS = {
    key: [o for o, (u, v) in _PLACES.items() if o != key and abs(u - x) <= 1 and abs(v - y) <= 1]
    for key, (x, y) in _PLACES.items()
}
_LONGEST_SYLLABLE = 7  # keys; more stranded letters than that are no single slip

# konnichiha, minnnna, konya for 今夜, shimbun, sammai: what they give, and what was meant.
_N_HABITS = (
    {"ん" + vowel: "ん" + kana for vowel, kana in zip("あいうえお", "なにぬねの", strict=True)}
    | {"ん" + large: "んに" + small for large, small in zip("やゆよ", "ゃゅょ", strict=True)}
    | {"に" + small: "ん" + large for large, small in zip("やゆよ", "ゃゅょ", strict=True)}
    | {"m" + kana: "ん" + kana for kana in "ばびぶべぼぱぴぷぺぽ"}
    | {"っ" + kana: "ん" + kana for kana in "まみむめも"}
    | {"ん": "ん"}
)
_N_HABIT = re.compile(
    "ん*(ん[あいうえおやゆよ])|ん+(ん)|(?<=[ぁ-ー])(に[ゃゅょ]|m[ば-ぽ]|っ[ま-も])"
)


class Repair(NamedTuple):
    start: int  # in the text
    end: int
    kana: str  # what was meant there
    kind: str


class Syllable(NamedTuple):
    """With the letters before it that depend on its keys: って for tte, kあ for a stranded k."""

    start: int
    end: int
    keys: str


def n_habits(typed: Composer) -> Iterator[Repair]:
    """These need no keys, so they also hold for kana that was pasted or given to `convert`."""
    for found in _N_HABIT.finditer(typed.text) if typed.table.is_usual else ():
        meant = _N_HABITS.get(found[found.lastindex or 0])
        if meant and typed.kinds[found.start()] not in (WORD, LATIN):
            yield Repair(*found.span(), meant, HABIT)


def misreadings(text: str, spellings: Spellings, lexicon: SystemLexicon) -> Iterator[Repair]:
    """One that is also a word, as さむい is for 作務衣, is only offered in the list."""
    for at in range(len(text) - 2):
        for wrong, _, right in spellings.misreadings_at(text, at):
            if len(wrong) > 3 and not lexicon.lookup(wrong):
                yield Repair(at, at + len(wrong), right, HABIT)


def syllables(typed: Composer) -> list[Syllable]:
    """Those that were typed as romaji in lower case. Symbols such as ← for zh are deliberate."""
    found: list[Syllable] = []
    joins = False
    for start, end, keys in typed.rows() if typed.table.is_usual else ():
        kind = typed.kinds[start]
        is_romaji = kind == LOOSE or (kind == KANA and is_hiragana(typed.text[start:end]))
        if not (is_romaji and keys.isascii() and keys.isalpha() and keys.islower()):
            joins = False
            continue
        if joins:
            found[-1] = Syllable(found[-1].start, end, found[-1].keys + keys)
        else:
            found.append(Syllable(start, end, keys))
        joins = kind == LOOSE or bool(read_keys(typed.table, keys)[1])
    return found


def slips(table: Table, syllable: Syllable, following: Syllable | None = None) -> Iterator[Repair]:
    """What the keys would give, all as kana, without one slip in this syllable."""
    start, end, keys = syllable
    if len(keys) > _LONGEST_SYLLABLE:
        return
    whole, unfinished = _edited(table, keys)
    for kana, kind in whole:
        yield Repair(start, end, kana, kind)
    after = ""
    if following and following.start == end:
        end, after = following.end, following.keys
        if kana := _kana(table, keys[:-1] + after[0] + keys[-1] + after[1:]):
            yield Repair(start, end, kana, SWAPPED)
        if after[0] == keys[-1] and (kana := _kana(table, keys + after[1:])):
            yield Repair(start, end, kana, DOUBLED)
    else:
        for vowel in "aiueo":
            if kana := _kana(table, keys + vowel):
                yield Repair(start, end, kana, DROPPED_VOWEL)
    for edited, kind in unfinished:
        if kana := _kana(table, edited + after):
            yield Repair(start, end, kana, kind)


@lru_cache(maxsize=1 << 8)
def _edited(table: Table, keys: str) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """The kana of the edits that end a syllable, and the keys of those that need the next one."""
    whole, unfinished = [], []
    for edited, kind in dict.fromkeys(_edits(keys)):
        kana, waiting = _read(table, edited)
        if waiting:
            unfinished.append((edited, kind))
        elif kana:
            whole.append((kana, kind))
    return whole, unfinished


def _edits(keys: str) -> Iterator[tuple[str, str]]:
    for at, key in enumerate(keys):
        before, after = keys[:at], keys[at + 1 :]
        for other in _NEIGHBOURS[key]:
            yield before + other + after, NEIGHBOUR
        for other in ascii_lowercase:
            yield (
                before + other + key + after,
                (DROPPED_VOWEL if other in "aiueo" else DROPPED_CONSONANT),
            )
        if after[:1] == key:
            yield before + after, DOUBLED
        elif after:
            yield before + after[0] + key + after[1:], SWAPPED
            if after[0] in _NEIGHBOURS[key]:  # one finger struck both
                yield before + after, NEIGHBOUR
                yield before + key + after[1:], NEIGHBOUR


@lru_cache(maxsize=1 << 11)
def _kana(table: Table, keys: str) -> str:
    """Empty unless all the keys give hiragana."""
    kana, waiting = _read(table, keys)
    if not waiting:
        return kana
    last = last_kana(table, waiting)
    return kana + last if is_hiragana(last) else ""


def _read(table: Table, keys: str) -> tuple[str, str]:
    """The hiragana and the keys that wait. Both are empty if a key gives anything else."""
    kana = waiting = ""
    for key in keys:
        if not (step := _step(table, waiting + key)):
            return "", ""
        kana, waiting = kana + step[0], step[1]
    return kana, waiting


@lru_cache(maxsize=1 << 11)
def _step(table: Table, keys: str) -> tuple[str, str] | None:
    done, waiting = table.read(keys)
    kana = "".join([piece.text for piece in done])
    return None if kana and not is_hiragana(kana) else (kana, "".join([p.keys for p in waiting]))
