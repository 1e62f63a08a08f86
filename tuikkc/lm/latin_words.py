"""How likely a string is as a Latin word in Japanese text.

A word is a chain of parts, as in tailCallFunc, README.md and utf-8. A part of letters is a listed
word in some letter case, or else is spelled out by a trigram model of letters.
"""

import math
import re
from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from string import ascii_lowercase

import numpy as np

from tuikkc.store import arrays
from tuikkc.text.latin import MARKS

FILE, KIND, VERSION = "latin.bin", "Latin word model", 1
LONGEST = 48  # characters of a word
LISTED = 12  # letters of a listed part: five bits each make its key
COST_STEP = 8  # stored costs are in eighths of a nat
SHARE_STEPS = 15  # and the share of a part's uses that are in lower case is in fifteenths

_BASE_32 = str.maketrans(ascii_lowercase + ".", "123456789abcdefghijklmnopqr")
_LETTERS_AT_END = re.compile("[A-Za-z]*$")
_COMMON = 3000  # listed parts
_UNLISTED = 0.12  # the share of parts that no list has; high, since each writer has their own
_OWN = 0.3  # the share of parts that come from the user's own text, if it has many
_FEW_OWN = 60  # with this many parts in the user's text, they get half that share
_EXTENSION = 0.7  # the share of parts after a full stop that are listed with it: .md, .com
_UNMARKED_JOIN, _AFTER_CAPITAL = 0.02, 0.002  # that a part goes on another: docutils, IPv6
_ACRONYM_LETTER = 0.65 / 26

OwnWords = Mapping[str, Mapping[str, float]]  # by lower case: each way it was written, how often
Chances = tuple[float, float]  # of exactly this string, and of any that starts with it


def sort_key(part: str) -> int:
    """A number in the alphabetical order of parts in lower case."""
    return int(part.translate(_BASE_32).ljust(LISTED, "0"), 32)


def capitals_of(part: str) -> int:
    """A bit for each capital, the first letter's lowest: GitHub is 0b1001."""
    return sum([1 << at for at, letter in enumerate(part) if letter.isupper()])


class LatinModel:
    def __init__(self, path: Path) -> None:
        table, meta = arrays.load(path, KIND, VERSION)
        self._keys, self._cases = table["keys"].data, table["cases"].data
        self._sums = np.append(0, np.exp(table["costs"] / -COST_STEP).cumsum()).data
        self._letters = table["letters"].ravel().data  # P(third | first, second); 0 is an edge
        self._joins: dict[str, float] = meta["joins"]  # P(a part is followed by a mark, A or 0)
        self._class_cost: float = meta["class_cost"]  # -ln P(a running word is Latin)
        self._own: OwnWords = {}
        self._own_sorted: list[str] = []
        self._own_scale = 0.0
        self._chances = lru_cache(maxsize=1 << 10)(self._word)
        self._part = lru_cache(maxsize=1 << 10)(self._make_part)
        self._spelled = lru_cache(maxsize=1 << 10)(self._spell)

    def personalize(self, own: OwnWords) -> None:
        self._own, self._own_sorted = own, sorted(own)
        self._own_scale = _OWN / (sum(map(_weight, own.values())) + _FEW_OWN)
        self._chances.cache_clear()
        self._part.cache_clear()

    def costs(self, word: str) -> tuple[float, float]:
        """-ln P of `word` among Latin words, and -ln P that one starts with it."""
        whole, started = self._chances(word) if len(word) <= LONGEST else (0, 0)
        ends = whole and (word[-1].isalnum() or word.endswith(("++", "#")))
        return -math.log(whole) if ends else math.inf, -math.log(started) if started else math.inf

    def rarity(self, word: str) -> float:
        """-ln P of `word` among all running words."""
        return self._class_cost + min(self.costs(word)[0], 5.0 * len(word) + 5)

    def is_listed(self, word: str) -> bool:
        return self._row(word.lower()) is not None or word.lower() in self._own

    def ends_in_common_word(self, keys: str) -> bool:
        """A quick sign that keys which read as romaji may be a word all the same."""
        endings = [keys[-length:] for length in range(4, 11)]
        return not (self._common.isdisjoint(endings) and self._own.keys().isdisjoint(endings))

    @cached_property
    def _common(self) -> frozenset[str]:
        rows = np.diff(self._sums).argpartition(-(count := min(_COMMON, len(self._keys))))[-count:]
        shifts = np.arange(5 * LISTED - 5, -1, -5, dtype=np.uint64)
        codes = (np.asarray(self._keys)[rows, None] >> shifts & np.uint64(31)).astype(np.uint8)
        letters = np.where(codes, codes + ord("`"), 0).view(f"S{LISTED}").ravel()
        return frozenset(word.decode("latin-1") for word in letters)

    def usual_case(self, word: str) -> str:
        """As the user writes it, or else as most people do: GitHub for github."""
        lower = word.lower()
        if written := [(n, form) for form, n in self._own.get(lower, {}).items() if form != word]:
            return max(written)[1]
        if (row := self._row(lower)) is None:
            return word
        capitals = self._cases[row]
        return "".join([c.upper() if capitals >> at & 1 else c for at, c in enumerate(lower)])

    def _row(self, lower: str) -> int | None:
        if len(lower) > LISTED or not (lower.isascii() and lower.isalpha()):
            return None
        row = bisect_left(self._keys, key := sort_key(lower))
        return row if self._keys[row] == key else None

    def _word(self, word: str) -> Chances:
        """The sum over the ways to cut it into parts."""
        chances, joins, last = self._chances, self._joins, word[-1]
        run = _LETTERS_AT_END.search(word).start()  # type: ignore[union-attr]
        if run == len(word):
            if len(word) == 1 or not (last in MARKS or "0" <= last <= "9"):
                return 0, 0
            if last in MARKS:
                chance = 0.3 if word[-2] in MARKS else joins[last]  # the // of a URL, C++
            else:
                chance = (joins["0"] if word[-2].isalpha() else 0.4) / 10
            chance *= chances(word[:-1])[0]
            return chance, chance
        whole = started = 0.0
        for start in range(run, len(word)):
            if not start:
                before = 1.0
            elif start == run:
                before = joins["A"] if word[start - 1].isdigit() else 1.0
            elif word[start].isupper():
                before = joins["A"]
            elif word[start - 1].isupper():
                before = _AFTER_CAPITAL
            elif start - run > 2:
                before = _UNMARKED_JOIN
            else:
                continue
            before *= chances(word[:start])[0] if start else 1
            if start and word[start - 1] == ".":
                listed, begun, _ = self._listed(word[start - 1 :].lower())
                whole += before * _EXTENSION * listed
                started += before * _EXTENSION * begun
                before *= 1 - _EXTENSION
            part, begun = self._part(word[start:])
            whole, started = whole + before * part, started + before * begun
        return whole, started

    def _listed(self, lower: str) -> tuple[float, float, int]:
        """The chances of a part in any letter case, and its entry in `cases`."""
        if len(lower) > LISTED:
            return 0, 0, 0
        keys, sums, key = self._keys, self._sums, sort_key(lower)
        low = bisect_left(keys, key)
        high = bisect_left(keys, key + (1 << 5 * (LISTED - len(lower))), low)
        if keys[low] != key:
            return 0, sums[high] - sums[low], 0
        return sums[low + 1] - sums[low], sums[high] - sums[low], self._cases[low]

    def _make_part(self, part: str) -> Chances:
        lower = part.lower()
        listed, begun, case = self._listed(lower)
        in_lower = min(max((case >> LISTED) / SHARE_STEPS, 0.25), 0.9)
        spelled, state = self._spelled(lower)
        ending: float = self._letters[state * 27]
        if part == lower:
            listed *= in_lower
        else:
            regular = part.istitle() or part.isupper()
            usual = capitals_of(part) == case & ((1 << LISTED) - 1)
            listed *= (1 - in_lower) * (0.75 if usual else 0.12 * regular)
            if not regular:
                spelled, begun = 0.0, 2 * listed
            elif len(part) > 1 and part.isupper():
                spelled, ending = _ACRONYM_LETTER ** len(part), 0.5
        unlisted = _UNLISTED * spelled * 0.4  # in this letter case
        whole = (1 - _UNLISTED) * listed + unlisted * ending
        started = (1 - _UNLISTED) * begun * 0.5 + unlisted
        if words := self._own_sorted:
            forms = self._own.get(lower, {})
            if part in forms or part in (lower, part.title(), part.upper()):
                longer = bisect_left(words, lower + "~") - bisect_left(words, lower)
                whole += self._own_scale * _weight(forms)
                started += self._own_scale * longer
        return whole, max(started, whole)

    def _spell(self, lower: str) -> tuple[float, int]:
        """P that a part starts with these letters, and its last two as a row of the trigrams."""
        chance, state = self._spelled(lower[:-1]) if len(lower) > 1 else (1.0, 0)
        cell = state * 27 + ord(lower[-1]) - 96
        return chance * self._letters[cell], cell % (27 * 27)


def _weight(forms: Mapping[str, float]) -> float:
    """Less than the count, so that a word written once is not lost among the frequent ones."""
    return math.sqrt(sum(forms.values()))
