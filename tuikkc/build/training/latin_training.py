"""Training the model of Latin words, from a corpus and two lists of English words."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatch
from pathlib import Path

import numpy as np

from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out
from tuikkc.lm import latin_words
from tuikkc.lm.latin_words import COST_STEP, LISTED, SHARE_STEPS, capitals_of, sort_key
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import MASK
from tuikkc.text.latin import LATIN_WORD, MARKS

PARTS = 72_000  # that are listed, at 11 bytes each
_SHARES = 0.7, 0.24, 0.06  # of the corpus, of general English, and of computing's terms
_BURST = 0.7  # a file that has a word n times counts as n ** 0.7: one manual's terms are not common
_FLATTENING = 0.55  # of English frequencies, since Japanese text borrows "merge" and not "the"
_CHARACTERS_A_WORD = 1.7  # in Japanese text

_ENGLISH_SENTENCE = re.compile(r"[A-Za-z]+(?:[ ,.']+[A-Za-z]+){4,}")
_RUN = re.compile("[A-Za-z]+")
_CAMEL_PART = re.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_EXTENSION = re.compile(r"\.[a-z]+")
_JOIN = re.compile(rf"(?<=[A-Za-z])[0-9{re.escape(MARKS)}]|(?<=[a-z])[A-Z]")

Counts = dict[str, float]
Rows = Sequence[Sequence[str]]


def train_latin(
    corpus: Path, english: Rows, terms: Rows, path: Path, weights: Mapping[str, float]
) -> None:
    """The rows of `english` and `terms` are: lower case, usual case, kind, Zipf frequency."""
    words, share = _count_words(corpus, weights)
    parts: Counts = defaultdict(float)
    extensions: Counts = defaultdict(float)
    joins = dict.fromkeys(MARKS + "A0", 1.0)
    for word, count in words.items():
        for run in _RUN.findall(word):
            inner = _CAMEL_PART.findall(run)
            for part in [run, *inner] if len(inner) > 1 else [run]:
                parts[part] += count / len(inner) if part != run else count
        for extension in _EXTENSION.findall(word):
            extensions[extension] += count
        for join in _JOIN.findall(word):
            joins["0" if join.isdigit() else "A" if join.isalpha() else join] += count
    total = sum(words.values()) + sum(joins.values())
    sources = parts, _by_zipf(english), _by_zipf(terms)
    chances: Counts = defaultdict(float)
    for source, source_share in zip(sources, _SHARES, strict=True):
        for part, chance in _normalized(source).items():
            chances[part] += source_share * chance
    # The list of English has lost its capitals, so it says nothing of them.
    cased = _normalized(parts)
    for part, chance in _normalized(sources[2]).items():
        cased[part] = cased.get(part, 0) + 0.3 * chance
    table = _listed(chances, _normalized(extensions), cased)
    table["letters"] = _letter_trigrams(chances)
    meta = {"joins": {k: n / total for k, n in joins.items()}, "class_cost": -math.log(share)}
    arrays.save(path, latin_words.KIND, latin_words.VERSION, table, meta, 0o644)


def _count_words(corpus: Path, weights: Mapping[str, float]) -> tuple[Counts, float]:
    """The Latin words of Japanese sentences, and their share of all running words."""
    counts: Counts = defaultdict(float)
    latin = running = 1.0
    for file in corpus_files(corpus):
        weight = next((w for pattern, w in weights.items() if fnmatch(file.name, pattern)), 1.0)
        text = "".join(part for part in documents_of(file) if not is_held_out(part))
        found = Counter(LATIN_WORD.findall(_ENGLISH_SENTENCE.sub("", text)))
        for word, count in found.items():
            counts[word] += weight * count**_BURST
        latin += weight * found.total()
        running += weight * len(text) / _CHARACTERS_A_WORD
    return counts, latin / (latin + running)


def _by_zipf(rows: Rows) -> Counts:
    return {
        row[1]: 10 ** (_FLATTENING * max(float(row[3] or 0), 2.0))
        for row in rows
        if _RUN.fullmatch(row[1])
    }


def _normalized(counts: Counts) -> Counts:
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def _in_lower_case(chances: Counts) -> Counts:
    merged: Counts = defaultdict(float)
    for part, chance in chances.items():
        merged[part.lower()] += chance
    return merged


def _commonest(chances: Counts, count: int) -> Counts:
    fitting = sorted((part for part in chances if len(part) <= LISTED), key=lambda p: -chances[p])
    return {part: chances[part] for part in fitting[:count]}


def _listed(chances: Counts, extensions: Counts, cased: Counts) -> dict[str, Array]:
    """Parts in the order of their keys. The last key is the largest there can be."""
    listed = _commonest(_in_lower_case(chances), PARTS) | _commonest(extensions, PARTS // 50)
    forms: dict[str, Counts] = defaultdict(dict)
    for part, chance in cased.items():
        forms[part.lower()][part] = chance
    parts = sorted(listed, key=sort_key)
    costs = [min(round(-COST_STEP * math.log(listed[part])), 255) for part in parts]
    return {
        "keys": np.array([*map(sort_key, parts), MASK], np.uint64),
        "costs": np.array([*costs, 255], np.uint8),
        "cases": np.array([*(_case(part, forms[part]) for part in parts), 0], np.uint16),
    }


def _case(lower: str, forms: Counts) -> int:
    """The capitals of the commonest form that has any, under the share of uses that have none."""
    in_lower = forms.get(lower, 0) / sum(forms.values()) if forms else 0.6
    with_capitals = [form for form in forms if form != lower]
    usual = max(with_capitals, key=forms.__getitem__, default=lower.title())
    return round(in_lower * SHARE_STEPS) << LISTED | capitals_of(usual)


def _letter_trigrams(parts: Iterable[str]) -> Array:
    """P(third | first, second) over distinct parts, which resemble unlisted ones."""
    text = "".join("``" + part for part in {p.lower() for p in parts if not p.isupper()}) + "``"
    codes = np.frombuffer(text.encode(), np.uint8) - ord("`")  # which comes just before a
    counts = np.zeros((27, 27, 27))
    np.add.at(counts, (codes[:-2], codes[1:-1], codes[2:]), 1)
    counts[:, 0, 0] = 0
    chances = np.full(27, 1 / 27)
    for seen in counts.sum((0, 1)), counts.sum(0), counts:
        chances = (seen + 20 * chances) / (seen.sum(-1, keepdims=True) + 20)
    return chances.astype(np.float32)
