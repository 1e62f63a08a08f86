"""Dictionary words of a text that cannot be read kanji by kanji: 弘徽殿 as こきでん."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tuikkc.documents.index.reading_units import RARE
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.arrays import Array
from tuikkc.text.kana import KANJI, has_kanji, is_hiragana, to_hiragana

_MOST_WORDS = 100_000
_CHUNK = 1 << 18
ODDEST = 20  # in eighths of a nat: a reading that the word has about one time in twelve
_RUNS = re.compile(f"[{KANJI}]{{2,}}")


def irregular_words(text: str, boundary: Array) -> Iterator[tuple[str, str]]:
    """(surface, reading), commonest first, to be used like ruby."""
    lexicon = SystemLexicon.open()
    for word in _words(text, boundary):
        entries = [
            entry for entry in lexicon.spelled(word) if lexicon.reading_cost[entry] <= ODDEST
        ]
        for reading in dict.fromkeys(map(lexicon.reading, entries)):
            if is_hiragana(reading) and not _regular(word, reading):
                yield word, reading


def _words(text: str, boundary: Array) -> list[str]:
    """Words with kanji; also whole runs of kanji, since rare words are the ones cut wrongly."""
    counts: Counter[str] = Counter()
    for start in range(0, len(text), _CHUNK):
        chunk = text[start : start + _CHUNK]
        gaps = np.flatnonzero(boundary[start : start + _CHUNK + 1] >= 0.5).tolist()
        counts.update([chunk[begin:end] for begin, end in pairwise(gaps) if end - begin > 1])
        counts.update(_RUNS.findall(chunk))
    return [word for word, _ in counts.most_common() if has_kanji(word)][:_MOST_WORDS]


def _regular(word: str, reading: str) -> bool:
    readings = KanjiReadings.open().readings
    rests = {reading}
    for before, char in pairwise(" " + word):
        known = readings(before if char == "々" else char) or [(to_hiragana(char), 1.0)]
        rests = {
            rest[len(kana) :]
            for rest in rests
            for kana, probability in known
            if probability >= RARE and rest.startswith(kana)
        }
    return "" in rests
