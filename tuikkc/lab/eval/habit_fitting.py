"""Find the words with two spellings, and how writers' choices between them go together."""

import argparse
import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tuikkc.lab.eval.adam import Adam
from tuikkc.lab.eval.correction_cases import opening_of
from tuikkc.lab.eval.harness import print_table, progress
from tuikkc.learning import habits, lemmas
from tuikkc.learning.corrections import is_respelling
from tuikkc.learning.habits import Habits, Variable, Variables, independent, sigmoid
from tuikkc.learning.lemmas import Lemma
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Word
from tuikkc.lm.models import Models, models_folder
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes
from tuikkc.text.kana import HIRAGANA, KANJI, has_kanji, is_hiragana, kanji_of

_PLAIN = re.compile(f"[{HIRAGANA}{KANJI}]+")  # テンポ is no spelling of 店舗
_RAREST = 14.0  # -ln P of a dictionary entry that is looked at
_BYTES, _DOCUMENTS = 12_000_000, 150  # of each file
_SHORTEST, _LONGEST = 800, 5000  # characters of a document; each document counts as a writer
_LEAST_WRITERS = 5  # who use the rarer spelling of a word
_AXES, _STEPS, _RATE = 3, 250, 0.08
_LOADING_PRIOR = 2.0
_HELD_OUT = 10  # one document in this many


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS_DIR")
    parser.add_argument(
        "--write", action="store_true", help=_("replace the table that tuikkc uses")
    )


def _spellings() -> Iterator[list[tuple[Lemma, list[Word]]]]:
    """For each reading of a stem, its lemmas with their forms, commonest first."""
    lexicon = SystemLexicon.open()
    left_out = np.array(classes.having("名詞,固有名詞", "名詞,数", "記号", "接頭詞", "フィラー"))
    usable = (lexicon.rarity < 8 * _RAREST) & (lexicon.left == lexicon.right)
    frequency: Counter[Lemma] = Counter()
    forms: dict[Lemma, dict[str, Word]] = {}
    for entry in np.flatnonzero(usable & ~left_out[lexicon.left]).tolist():
        word = lexicon.word(entry)
        if 1 < len(word.reading) <= 8 and is_hiragana(word.reading):
            frequency[lemma := lemmas.lemma_of(word)] += math.exp(-lexicon.rarity.item(entry) / 8)  # type: ignore[assignment]
            forms.setdefault(lemma, {}).setdefault(word.surface, word)
    groups: dict[tuple[str, str], list[tuple[Lemma, list[Word]]]] = {}
    for lemma, _frequency in frequency.most_common():
        groups.setdefault(lemma[1:], []).append((lemma, list(forms[lemma].values())))
    return iter(groups.values())


def _variables() -> Iterator[Variable]:
    """Each reading's commonest word in kanji, with its commonest other spelling."""
    taken: set[str] = set()
    for group in _spellings():
        heavy, words = next((pair for pair in group if has_kanji(pair[0].surface)), (None, []))
        for other, _words in group if heavy else ():
            assert heavy
            pairs = [
                (word._replace(surface=other.surface + word.surface[len(heavy.surface) :]), word)
                for word in words
            ]
            pairs = [
                (new, old)
                for new, old in pairs
                if other != heavy and _PLAIN.fullmatch(other.surface)
                if is_respelling(new, old) and is_respelling(old, new)
                if _same_use(new, old) and taken.isdisjoint((new.surface, old.surface))
            ]
            if pairs:
                forms = [[word.surface for word in side] for side in zip(*pairs, strict=True)]
                taken.update(*forms)
                step = 1 if _weight(other.surface) < _weight(heavy.surface) else -1
                yield Variable(heavy.reading, [other.surface, heavy.surface][::step], forms[::step])
                break


def _same_use(first: Word, second: Word) -> bool:
    """Whether the commoner spelling is mostly what the other can be. から is seldom 殻."""
    lexicon = SystemLexicon.open()
    usual = [next(lemmas.entries(*word[:2]), word) for word in (first, second)]
    rarities = [min(lexicon.rarity[e] for e in lexicon.spelled(word.surface)) for word in usual]
    common, rare = usual[:: 1 if rarities[0] <= rarities[1] else -1]
    return lemmas.class_name(common) in map(lemmas.class_name, lemmas.entries(*rare[:2]))


def _weight(surface: str) -> tuple[int, int]:
    return len(kanji_of(surface)), -len(surface)


def _counts(corpus: Path, variables: Variables) -> Array:
    """[document, word, light or heavy]."""
    from tuikkc.build.training.corpus_files import corpus_files

    boundaries, counts = Models.open(models_folder(Settings())).boundaries, []
    for path in progress(corpus_files(corpus), "files"):
        documents = [d for d in re.split(r"\n\n+", opening_of(path, _BYTES)) if len(d) >= _SHORTEST]
        for document in documents[:: len(documents) // _DOCUMENTS + 1]:
            cuts = np.flatnonzero(boundaries.probabilities(document[:_LONGEST]) > 0.5)
            counts.append(variables.count(folded_codes(document[:_LONGEST]), cuts).astype("f"))
    return np.array(counts)


def fit(counts: Array) -> Array:
    """Logistic matrix factorization by Adam. A row a word, with the numbers that `Habits` reads."""
    writer, word = counts.sum(axis=2).nonzero()
    light, heavy = independent(counts[writer, word], habits.ACROSS_WORDS).T
    totals = counts.sum(axis=0) + 0.5
    pooled = np.log(totals[:, 1] / totals[:, 0])
    chance = np.random.default_rng(0)
    places = chance.normal(0, 0.1, (len(counts), _AXES))
    words = np.column_stack([pooled, chance.normal(0, 0.1, (len(pooled), _AXES))])
    adam = Adam([places, words])
    for step in range(1, _STEPS + 1):
        own, loadings = places[writer], words[word, 1:]
        error = heavy - (light + heavy) * sigmoid(words[word, 0] + np.vecdot(own, loadings))
        by_writer = [np.bincount(writer, error * each, len(places)) for each in loadings.T]
        by_word = [np.bincount(word, error * each, len(words)) for each in (1, *own.T)]
        prior = np.column_stack([words[:, 0] - pooled, _LOADING_PRIOR * words[:, 1:]])
        slopes = [places - np.transpose(by_writer), prior - np.transpose(by_word)]
        adam.descend(slopes, _RATE * (1 - step / _STEPS))
        # Left free, the writers' places shrink and the loadings grow, which only pleases the prior.
        spread = np.maximum(places.std(axis=0), 0.1)
        places /= spread
        words[:, 1:] *= spread
    return np.column_stack([pooled, words])


def _report(table: Habits, pooled: Array, counts: Array) -> None:
    """Predict the spelling of every other word of a held-out document from the rest."""
    scores = np.zeros((2, 2))
    for own in counts.astype(np.float64):
        for hidden in (np.arange(len(own)) % 2 == 0, np.arange(len(own)) % 2 == 1):
            odds = pooled + np.array([0 * pooled, table.shifts(own * ~hidden[:, None])])
            light, heavy = (own / np.maximum(own.sum(axis=1), 1)[:, None] * hidden[:, None]).T
            scores[:, 0] += np.logaddexp(0, odds) @ light + np.logaddexp(0, -odds) @ heavy
            scores[:, 1] += 100 * ((odds > 0) @ light + (odds <= 0) @ heavy)
    scores /= (counts.sum(axis=2) > 0).sum()
    print(f"{len(pooled)} words; {len(counts)} held-out documents")
    heading = ["spelling of an unseen word", "nats", "wrong %"]
    print_table([heading, ["without habits", *scores[0]], ["with habits", *scores[1]]])


def run(args: argparse.Namespace) -> None:
    variables = list(_variables())
    counts = _counts(args.corpus, Variables(variables))
    kept = np.flatnonzero((counts > 0).sum(axis=0).min(axis=1) >= _LEAST_WRITERS)
    held_out = np.arange(len(counts)) % _HELD_OUT == 0
    numbers = fit(counts[~held_out][:, kept]).round(2)
    rows = [[*variables[at], each] for at, each in zip(kept, numbers.tolist(), strict=True)]
    _report(Habits(rows), numbers[:, 0], counts[held_out][:, kept])
    if args.write:
        lines = [json.dumps(row, ensure_ascii=False, separators=(",", ":")) for row in rows]
        habits.FILE.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
