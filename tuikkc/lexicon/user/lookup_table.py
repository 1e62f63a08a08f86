"""Entries compiled for look-up: every form of every word, in arrays that can be memory-mapped."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, Self

import marisa_trie
import numpy as np

from tuikkc.lexicon.align import matches
from tuikkc.lexicon.mixed import search_keys
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.entry import Entry
from tuikkc.lexicon.user.inflection import OKURI_ARI, SUPPRESSED, WHOLE_INPUT, forms, okurigana
from tuikkc.lexicon.word import Word
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_hiragana

# Where a form is offered, besides in the candidate list of its reading.
IN_SENTENCES, AS_COMPLETION, FOR_WHOLE_INPUT = 1, 2, 4

# A form's rank: the first of the user's words for its reading, another, or a general dictionary's.
FIRST, LATER, GENERAL = range(3)
# The kana that a general dictionary's word needs in a sentence. Shorter ones fit almost anywhere.
_SHORTEST_READING, _SHORTEST_RARE_READING = 3, 5

_LETTERS = re.compile("[A-Za-z][A-Za-z0-9]{2,}")  # two letters, such as me, are in any romaji
_ADDRESS = re.compile("@|://")


def is_known(entry: Entry, lexicon: SystemLexicon) -> bool:
    """Whether the system dictionary has this spelling with this reading."""
    reading, word = entry.reading, entry.word
    if entry.word_class == OKURI_ARI:
        return any(_has(lexicon, reading[:-1] + k, word + k) for k in okurigana(reading[-1]))
    return _has(lexicon, reading, word)


def _has(lexicon: SystemLexicon, reading: str, surface: str) -> bool:
    entries = lexicon.lookup(reading)
    return bool(entries) and any(map(entries.__contains__, lexicon.spelled(surface)))


class Table:
    """Rows are in the order of their readings. Keys are reversed, to find what ends a text."""

    def __init__(self, arrays: dict[str, Array], meta: dict[str, Any]) -> None:
        self.arrays, self.meta = arrays, meta
        self.suppressed = frozenset((reading, word) for reading, word in meta["suppressed"])
        self._keys = marisa_trie.Trie().frombytes(arrays["keys"].tobytes())
        self._text, self._starts = arrays["text"].data, arrays["starts"].data
        self._first, self._rows = arrays["first"].data, arrays["rows"].data
        self._class, self._rank = arrays["class"].data, arrays["rank"].data
        self._use = arrays["use"].data

    @classmethod
    def build(cls, entries: Iterable[Entry], *, bulk: bool) -> Self:
        entries = list(entries)
        suppressed = [entry[:2] for entry in entries if entry.word_class == SUPPRESSED]
        found = dict.fromkeys(_bulk_forms(entries) if bulk else _own_forms(entries))
        rows = sorted(found, key=lambda row: row[0].reading)
        keyed = [
            (key[::-1], number)
            for number, (word, _, _) in enumerate(rows)
            for key in ([word.reading] if bulk else search_keys(word.surface, word.reading))
        ]
        trie = marisa_trie.Trie([key for key, _ in keyed])
        key_ids = np.array([trie[key] for key, _ in keyed], np.int32)
        order = key_ids.argsort(kind="stable")
        texts = [f"{word.reading}\t{word.surface}".encode() for word, _, _ in rows]
        arrays: dict[str, Array] = {
            "keys": np.frombuffer(trie.tobytes(), np.uint8),
            "first": key_ids[order].searchsorted(np.arange(len(trie) + 1)).astype(np.int32),
            "rows": np.array([number for _, number in keyed], np.int32)[order],
            "text": np.frombuffer(b"".join(texts), np.uint8),
            "starts": np.cumsum([0, *map(len, texts)]).astype(np.int32),
            "class": np.array([word.left for word, _, _ in rows], np.int16),
            "rank": np.array([rank for _, rank, _ in rows], np.uint8),
            "use": np.array([use for _, _, use in rows], np.uint8),
        }
        listed = () if bulk else (e for e in entries if e.word_class not in (SUPPRESSED, OKURI_ARI))
        latin = sorted({run for entry in listed for run in _latin_runs(entry)})
        return cls(arrays, {"suppressed": suppressed, "latin": latin})

    def __len__(self) -> int:
        return len(self._rank)

    def _spelling(self, row: int) -> list[str]:
        """The reading and the surface."""
        return str(self._text[self._starts[row] : self._starts[row + 1]], "utf-8").split("\t")

    def _word(self, row: int) -> Word:
        reading, surface = self._spelling(row)
        return Word(surface, reading, self._class[row], self._class[row], "user")

    def _spelled(self, typed: str, key_id: int, use: int) -> Iterator[tuple[Word, int]]:
        for row in self._rows[self._first[key_id] : self._first[key_id + 1]]:
            if self._use[row] & use == use:
                word = self._word(row)
                if typed == word.reading or matches(typed, word.surface, word.reading):
                    yield word, self._rank[row]

    def ending(self, text: str, backwards: str, lengths: list[int]) -> list[tuple[int, Word, int]]:
        """The length, word and rank of each form that ends `text`.

        `backwards` is the text's search key, reversed. A kanji stands for several kana there, so
        `lengths[n]` says how many characters of `text` the first n of them cover.
        """
        return [
            (length, word, rank)
            for key, key_id in self._keys.iter_prefixes_with_ids(backwards)
            if (length := lengths[len(key)])
            for word, rank in self._spelled(text[-length:], key_id, IN_SENTENCES)
        ]

    def lookup(self, typed: str, key: str, use: int = 0) -> list[Word]:
        key_id = self._keys.get(key[::-1])
        return [] if key_id is None else [word for word, _ in self._spelled(typed, key_id, use)]

    def completions(self, prefix: str, limit: int) -> list[Word]:
        """Words whose reading begins with `prefix`, the shortest first."""
        rows = range(len(self))
        low = bisect_left(rows, [prefix], key=self._spelling)
        high = bisect_left(rows, [prefix + "\U0010ffff"], low, key=self._spelling)
        usable = low + np.flatnonzero(self.arrays["use"][low:high] & AS_COMPLETION)
        sizes = self.arrays["starts"][usable + 1] - self.arrays["starts"][usable]
        return [self._word(row) for row in usable[sizes.argsort(kind="stable")[:limit]].tolist()]


def _latin_runs(entry: Entry) -> list[str]:
    if entry.word_class in WHOLE_INPUT:
        return []
    runs = [] if _ADDRESS.search(entry.word) else _LETTERS.findall(entry.word)
    return [entry.reading, *runs] if _LETTERS.fullmatch(entry.reading) else runs


def _own_forms(entries: Iterable[Entry]) -> Iterator[tuple[Word, int, int]]:
    earlier: Counter[str] = Counter()
    for entry in entries:
        rank = LATER if earlier[entry.reading] else FIRST
        earlier[entry.reading] += entry.word_class not in (*WHOLE_INPUT, SUPPRESSED)
        use = FOR_WHOLE_INPUT if entry.word_class in WHOLE_INPUT else IN_SENTENCES
        for number, word in enumerate(forms(*entry.key)):
            yield word, rank, use if number else use | AS_COMPLETION | FOR_WHOLE_INPUT


def _bulk_forms(entries: Iterable[Entry]) -> Iterator[tuple[Word, int, int]]:
    """The system dictionary knows better how common its own words are, so they are left to it."""
    lexicon = SystemLexicon.open()
    for entry in entries:
        if is_known(entry, lexicon):
            continue
        for number, word in enumerate(forms(*entry.key)):
            use = 0
            # The models know spellings alone: to them 女 read にょう is as likely as any 女.
            shortest = (
                _SHORTEST_RARE_READING if lexicon.spelled(word.surface) else _SHORTEST_READING
            )
            if entry.word_class not in WHOLE_INPUT and len(word.reading) >= shortest:
                whole = not number and entry.word_class != OKURI_ARI
                use = IN_SENTENCES | AS_COMPLETION if whole else IN_SENTENCES
            # SKK's file /ファイル/ is no abbreviation, and must not take the keys from the word.
            special = entry.word_class in WHOLE_INPUT or not is_hiragana(word.reading)
            if (
                special
                and not number
                and entry.word_class != OKURI_ARI
                and not word.reading.isascii()
            ):
                use |= 0 if lexicon.lookup(word.reading) else FOR_WHOLE_INPUT
            yield word, GENERAL, use
