"""What the reranker is trained on: the best conversions of many writers' sentences."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import edges_text
from tuikkc.convert.second_pass import OWN_CHOICES, contenders, ranked_again
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.corpus_writers import last_sentences, writer_of
from tuikkc.lab.eval.harness import fresh_engine, searched
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import Item
from tuikkc.lab.eval.with_documents import PAGE, engine_with
from tuikkc.learning.mixture import Mixture
from tuikkc.learning.word_traits import MOST_TEXT, Conversions
from tuikkc.store.arrays import Array

_SENTENCES, _OTHERS = 450, 40  # of the writer's own, and of ordinary text
_APART = 200  # between the two numbers of a text, so that only one of them has few pages
_BARE, _FEW_PAGES = 5, 7  # one sentence in this many has no context; one writer has few pages


class Conversion(NamedTuple):
    traits: Array  # a row a word
    cost: float
    errors: int


class NBest(NamedTuple):
    say: float  # `Mixture.say`
    conversions: list[Conversion]  # cheapest first
    is_own: bool  # the writer's own sentence


def lists_of(number: int, text: str, ordinary: Sequence[Item]) -> list[NBest]:
    """Of the text's last sentences, and of those at two thirds of it, with fewer documents."""
    lines = text[:MOST_TEXT].split("\n")[:-1]
    last = _lists_at_end(number, lines, ordinary)
    return last + _lists_at_end(number + _APART, lines[: len(lines) * 2 // 3], ordinary)


def _lists_at_end(number: int, lines: list[str], ordinary: Sequence[Item]) -> list[NBest]:
    chance = random.Random(number)
    places = last_sentences(lines, _SENTENCES)
    with fresh_engine() as general:
        _, documents, _, own = writer_of(str(number), lines, places, general)
    if number % _FEW_PAGES == _FEW_PAGES - 1:
        documents = documents[-chance.choice([1, 2, 5, 10]) * PAGE :]
    own = [item if at % _BARE else item._replace(context="") for at, item in enumerate(own)]
    others = [i._replace(context="") for i in chance.sample(ordinary, min(_OTHERS, len(ordinary)))]
    with engine_with(documents) as engine:
        return [*_lists(engine, own, is_own=True), *_lists(engine, others, is_own=False)]


def _lists(engine: Engine, items: Sequence[Item], is_own: bool) -> Iterator[NBest]:
    converter = engine.converter.statistical
    if not isinstance(mixture := converter.scorer.personal, Mixture):
        return
    for item, decoder in searched(engine, items):
        if not (say := mixture.say(converter.likeness(item.reading, item.context))):
            continue
        before = converter.words_of(item.context)
        found = ranked_again(converter.scorer, before, decoder.best(OWN_CHOICES))
        costs, sentences = zip(*contenders(found), strict=True)
        words = Conversions(engine.models, decoder.paths(0)[0], sentences)
        traits = np.split(words.traits(mixture.models[0]).astype(np.float16), words.firsts[1:])
        errors = [closest(item, edges_text(edges))[0] for edges in sentences]
        yield NBest(say, list(map(Conversion, traits, costs, errors)), is_own)
