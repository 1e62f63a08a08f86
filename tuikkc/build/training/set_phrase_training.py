"""Finding the set phrases of mail and chat: whole clauses that many writers repeat word for word.

お世話になっております is rare in any open corpus, so no language model would finish it. But it
stands alone between two stops, unchanged, in text after text, and so does little else that long.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from tuikkc.build.training.collocation_training import Row, is_offered, save_collocations
from tuikkc.build.training.corpus import Corpus, cut_text
from tuikkc.build.training.corpus_files import read_lines
from tuikkc.build.training.segmenter import Surfaces
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import codes_of, span_keys

_MOST = 12_000
_SHORTEST, _LONGEST = 5, 30  # characters
_FEWEST_KANA = 6
_FEWEST_FILES = 2
_SPEAKERS_A_SOURCE = 4  # so many people in one chat count as much as another file
_BEFORE, _AFTER = codes_of("\n。!?「、"), codes_of("\n。!?」、")
_HONORIFIC = codes_of("おご")
# What is said to someone, as against told of something, ends politely.
_ADDRESSING = ("ます", "ました", "ません", "です", "でした", "ください", "下さい", "ませ", "なさい",
               "ましょう", "ますが", "ですが", "ませんが", "ますか", "でしょうか")  # fmt: skip
_PLAIN = 0.1  # what other clauses count


def _clauses(text: Corpus) -> tuple[Array, Array, Array]:
    """The first and the last word of each clause of a fitting length, and its key.

    The part of a clause from an honorific on counts too: (いつも)お世話になっております.
    """
    last_codes = text.codes[text.ends - 1]
    stops = np.flatnonzero(np.isin(last_codes, np.union1d(_BEFORE, _AFTER)))
    opens = np.isin(last_codes[:-1], _BEFORE) | np.isin(text.codes[text.ends[:-1]], _HONORIFIC)
    before = np.flatnonzero(opens)
    after = stops[stops.searchsorted(before, "right")]
    starts, ends = text.ends[before], text.ends[after - 1]
    kept = (ends - starts >= _SHORTEST) & (ends - starts <= _LONGEST)
    kept &= np.isin(last_codes[after], _AFTER)
    return before[kept] + 1, after[kept] - 1, span_keys(text.codes, starts[kept], ends[kept])


def _in_corpus(corpus: Corpus) -> Iterator[tuple[tuple[int, ...], float, float]]:
    """Each repeated clause's entries, its count, and how many files have it."""
    first, last, keys = _clauses(corpus)
    _, example, clause, times = np.unique(keys, True, True, True)
    files = int(corpus.sources.max()) + 1
    spread = np.bincount(np.unique(clause * files + corpus.sources[first]) // files)
    for at in np.flatnonzero(spread >= _FEWEST_FILES).tolist():
        entries = corpus.entries[first[example[at]] : last[example[at]] + 1]
        yield tuple(entries.tolist()), times[at], spread[at]


def _in_counts(path: Path, surfaces: Surfaces) -> Iterator[tuple[tuple[int, ...], float, float]]:
    """The same from rows of: anything, a sentence, anything, its count, its speakers."""
    rows = [row for line in read_lines(path) if len(row := line.split("\t")) >= 5]
    rows = [row for row in rows if row[3].isdecimal() and row[4].isdecimal()]
    text = cut_text("\n" + "".join(row[1] + "\n" for row in rows), surfaces)
    line = (text.codes[text.ends - 1] == ord("\n")).cumsum() - 1
    for first, last, _ in zip(*_clauses(text), strict=True):
        *_, count, speakers = rows[line[first]][:5]
        spread = np.log1p(int(speakers) / _SPEAKERS_A_SOURCE)
        yield tuple(text.entries[first : last + 1].tolist()), int(count), spread


def train_set_phrases(
    corpus: Corpus, counted: Path | None, vocabulary: Vocabulary,
    lexicon: SystemLexicon, surfaces: Surfaces, path: Path, run: str,
) -> None:  # fmt: skip
    """`counted` has the true counts of sentences that the corpus holds only once."""
    word, is_end = cache(lexicon.word), lexicon.can_end
    is_bound = classes.having("助", "名詞,接尾", "名詞,非自立", "動詞,非自立", "動詞,接尾")
    found = [*_in_corpus(corpus), *(_in_counts(counted, surfaces) if counted else ())]
    counts: Counter[tuple[int, ...]] = Counter()
    spreads: Counter[tuple[int, ...]] = Counter()
    for entries, count, spread in found:
        if min(entries) >= 0:
            counts[entries] += count  # type: ignore[assignment]
            spreads[entries] += spread  # type: ignore[assignment]
    openings: Counter[int] = Counter()
    for entries, count in counts.items():
        openings[entries[0]] += count
    rows = []
    for entries, count in counts.items():
        words = list(map(word, entries))
        reading, surface = "".join(w.reading for w in words), "".join(w.surface for w in words)
        is_whole = is_end[words[-1].right] and not is_bound[words[0].left]
        if is_whole and len(reading) >= _FEWEST_KANA and is_offered(words):
            worth = count**0.5 * spreads[entries] * len(reading)
            worth *= 1 if surface.endswith(_ADDRESSING) else _PLAIN
            rows.append(Row(-np.log(worth), reading, count / openings[entries[0]], words))
    save_collocations(sorted(rows)[:_MOST], vocabulary, path, run)
