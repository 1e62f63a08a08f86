"""Fit the weights of the conversion's features, so that each n-best list's best comes first."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from tuikkc.convert.second_pass import pair_features
from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.convert.weights import FILE, MODELS, NAMES, NEIGHBOURS, OTHER, PAIRS, SCALE
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.lab.eval.log_linear import Choices, fit, store_weights
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.messages import _
from tuikkc.store.arrays import Array

_WORD_KANA = 3  # shorter words are seldom converted alone
_CHOICES = 12
_MARGIN = 0.5  # nats for each edit
_DECAY = 5.0


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("sets meant for tuning"))
    add("--items", type=int, metavar="N", help=_("use only the first N items of each set"))
    add("--store", action="store_true", help=_("also replace the weights that tuikkc uses"))


def run(args: argparse.Namespace) -> None:
    lists: list[Choices] = []
    with fresh_engine() as engine:
        for path in args.sets:
            items = list({item.reading: item for item in read_set(path)}.values())[: args.items]
            typed = list(as_typed(items))
            share = (1000 / len(typed)) ** 0.5  # so that a small set is heard too
            found = n_best(engine.converter.statistical, typed)
            lists += [each._replace(share=share) for each in found]
    weights = fitted(lists)
    for name, weight in zip(NAMES, weights, strict=True):
        print(f'"{name}": {weight:.3f},')
    if args.store:
        store_weights(FILE, NAMES, weights)


def as_typed(items: Sequence[Item]) -> Iterator[Item]:
    """People also convert with no text before the cursor, and a phrase or a word at a time.
    Whole sentences alone would make the dictionary's own costs look useless.
    """
    for number, item in enumerate(items):
        yield item if number % 2 else item._replace(context="")
        if item.words and item.phrases:
            phrases = _phrase_of(item, item.words, item.phrases, number % len(item.phrases))
            yield from (each._replace(context="") if number % 2 else each for each in phrases)
        if number % 2 and (words := [w for w in item.words or () if len(w[1]) >= _WORD_KANA]):
            surface, reading = words[number % len(words)]
            yield Item(item.id, reading, [surface], "")


def _phrase_of(
    item: Item, words: list[tuple[str, str]], phrases: list[str], number: int
) -> Iterator[Item]:
    """One bunsetsu, after the text before it."""
    written, at = {0: ""}, 0
    for surface, reading in words:
        written[at + len(reading)], at = written[at] + surface, at + len(reading)
    start = sum(map(len, phrases[:number]))
    if start in written and (end := start + len(phrases[number])) in written:
        answer = written[end].removeprefix(written[start])
        yield Item(item.id, phrases[number], [answer], written[start])


def n_best(converter: SentenceConverter, items: Sequence[Item]) -> Iterator[Choices]:
    scorer = converter.scorer
    for item in progress(items, "n best"):
        ranked = converter.best(item.reading, item.context, _CHOICES)
        found = [edges for _cost, edges in ranked]
        steps = np.zeros((len(found), max(map(len, found)), len(NAMES)))
        paths = scorer.follow(converter.start(item.context), found, steps)
        features = steps.sum(axis=1) + scorer.endings(paths)
        if (pairs := pair_features(scorer, converter.words_of(item.context), ranked)) is not None:
            features[:, NEIGHBOURS : PAIRS + 1] = pairs
        edits = np.array([closest(item, path.text)[0] for path in paths])
        yield Choices(features, edits == edits.min(), _MARGIN * (edits - edits.min()))


def fitted(lists: Sequence[Choices], decay: float = _DECAY) -> Array:
    """Only the weights' ratios matter to the ranking. They are scaled to keep `SCALE`, which the
    costs under OTHER assume, so in the fitting those costs grow with the models' weights.
    """
    tied = np.eye(len(NAMES))
    tied[OTHER, OTHER], tied[OTHER, MODELS] = 0, 1 / SCALE
    telling = [c._replace(features=c.features @ tied) for c in lists if not c.right.all()]
    if not telling:
        raise TuikkcError(_("no item has a better and a worse conversion to fit weights on"))
    prior = np.zeros(len(NAMES))
    prior[MODELS] = SCALE / len(MODELS)
    weights = tied @ fit(telling, prior, decay)
    return weights / weights[OTHER]  # type: ignore[no-any-return]
