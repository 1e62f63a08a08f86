"""Train the personal second pass on a corpus's writers, by least expected error.

Each text should be by one person. From a chat among many the network learns that nobody keeps to
their spellings, and then does harm to those who do.
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from tuikkc.build.training.corpus_files import corpus_files
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.adam import Adam
from tuikkc.lab.eval.corpus_writers import texts_of
from tuikkc.lab.eval.harness import print_table, progress
from tuikkc.lab.eval.reranker_lists import NBest, lists_of
from tuikkc.lab.eval.sets import read_set
from tuikkc.lab.eval.writers import add_general_option
from tuikkc.learning.reranker import FILE, KIND, VERSION, Reranker
from tuikkc.messages import _
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

_UNITS, _EPOCHS, _BATCH, _RATE, _DECAY = 48, 12, 192, 0.004, 2e-4
_MEMBERS = 4  # networks whose mean is taken: each alone has its own whims
_LIKELIHOOD = 0.3  # its weight beside the expected error, which alone learns nothing from bad lists
_WORST = 4  # errors of one conversion that count
_CAUTION = 0.7  # the general models have seen these writers, so on new ones the network is too sure
_HELD_OUT = 4  # one writer in this many is kept from a first training, to measure on


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS_DIR")
    files = _("only such files, in which each text has one writer (repeatable)")
    parser.add_argument("--files", action="append", metavar="PATTERN", help=files)
    add_general_option(parser)
    parser.add_argument(
        "--write", action="store_true", help=_("replace the constants that tuikkc uses")
    )


class Batch:
    """Some lists in arrays: `traits` goes by word, and the rest by conversion."""

    def __init__(self, lists: Sequence[NBest]) -> None:
        traits, costs, errors = zip(*[c for each in lists for c in each.conversions], strict=True)
        self.traits, self.errors = np.vstack(traits), np.array(errors)
        self._words = np.array(list(map(len, traits)))
        self._sizes = np.array([len(each.conversions) for each in lists])
        self._costs, self._say = np.array(costs), np.repeat([e.say for e in lists], self._sizes)
        self._firsts = self._sizes.cumsum() - self._sizes

    def _by_list(self, operation: np.ufunc, values: Array) -> Array:
        return operation.reduceat(values, self._firsts).repeat(self._sizes)

    def _behind(self, gains: Array) -> Array:
        """How much each conversion costs more than the first of its list."""
        costs = self._costs - self._say * np.add.reduceat(gains, self._words.cumsum() - self._words)
        return costs - self._by_list(np.minimum, costs)  # type: ignore[no-any-return]

    def errors_with(self, gains: Array) -> int:
        first = np.where(self._behind(gains) == 0, self.errors, 0)
        return int(np.maximum.reduceat(first, self._firsts).sum())

    def slopes(self, gains: Array) -> Array:
        """Of the mean loss, by each word's gain."""
        total = partial(self._by_list, np.add)
        odds = np.exp(-self._behind(gains)) + 1e-20
        errors = np.minimum(self.errors - self._by_list(np.minimum, self.errors), _WORST)
        chances, right = odds / total(odds), odds * (errors == 0)
        slopes = chances * (errors - total(chances * errors))
        slopes += _LIKELIHOOD * (chances - right / total(right))
        return (slopes * self._say / len(self._sizes)).astype(np.float32).repeat(self._words)  # type: ignore[no-any-return]


def train(lists: Sequence[NBest]) -> Reranker:
    chance = np.random.default_rng(0)
    telling = [each for each in lists if len({c.errors for c in each.conversions}) > 1]
    if not telling:
        raise TuikkcError(_("the corpus has too little text to make writers of"))
    telling = [telling[at] for at in chance.permutation(len(telling))]
    batches = [Batch(telling[at : at + _BATCH]) for at in range(0, len(telling), _BATCH)]
    sample = np.vstack([batch.traits for batch in batches[:10]]).astype(np.float32)
    centre, spread = sample.mean(axis=0), sample.std(axis=0) + 0.2
    members = [_member(batches, centre, spread, chance) for _ in range(_MEMBERS)]
    enters, offsets, leaves, directs = zip(*members, strict=True)
    enter = np.hstack(enters) / spread[:, None]  # so that it takes the traits as they are
    each = _CAUTION / _MEMBERS
    leave, direct = each * np.hstack(leaves), each * sum(directs) / spread
    return Reranker(enter, np.hstack(offsets) - centre @ enter, leave, direct)


def _member(
    batches: list[Batch], centre: Array, spread: Array, chance: np.random.Generator
) -> Reranker:
    enter = 0.1 * chance.standard_normal((len(centre), _UNITS), np.float32)
    net = Reranker(enter, *[np.zeros(n, np.float32) for n in (_UNITS, _UNITS, len(centre))])
    adam, steps = Adam(net), np.hstack([chance.permutation(len(batches)) for _ in range(_EPOCHS)])
    for step, number in enumerate(progress(steps, "fitting")):
        traits = (batches[number].traits - centre) / spread
        units = net.units(traits)
        slopes = batches[number].slopes(units @ net.leave + traits @ net.direct)
        inner = np.outer(slopes, net.leave) * (units > 0)
        found = traits.T @ inner, inner.sum(axis=0), units.T @ slopes, traits.T @ slopes
        rate = _RATE * min(1.5 * (1 - step / len(steps)), 1)
        adam.descend([slope + _DECAY * w for slope, w in zip(found, net, strict=True)], rate)
    return net


def _lists(writers: Sequence[tuple[str, list[NBest]]]) -> list[NBest]:
    return [each for _file, lists in writers for each in lists]


def _report(net: Reranker, writers: Sequence[tuple[str, list[NBest]]]) -> None:
    kinds = defaultdict(list)
    for file, lists in writers:
        for each in lists:
            kinds[file if each.is_own else "others' text"].append(each)
    rows: list[list[object]] = [["held-out writers", "sentences", "errors before", "after"]]
    for kind, lists in kinds.items():
        gains = net.gains((batch := Batch(lists)).traits)
        rows.append([kind, len(lists), batch.errors_with(0 * gains), batch.errors_with(gains)])
    print_table(rows)


def run(args: argparse.Namespace) -> None:
    ordinary = [item for path in args.general for item in read_set(path)]
    files = [p for p in corpus_files(args.corpus) if any(map(p.match, args.files or ["*"]))]
    texts = [(path.name, text) for path in files for text in texts_of(path)]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        search = partial(lists_of, ordinary=ordinary)
        found = pool.map(search, range(len(texts)), [text for _file, text in texts])
        writers = [(file, next(found)) for file, _text in progress(texts, "n best")]
    kept = [writer for at, writer in enumerate(writers, 1) if at % _HELD_OUT]
    _report(train(_lists(kept)), writers[_HELD_OUT - 1 :: _HELD_OUT])
    if args.write:
        arrays.save(FILE, KIND, VERSION, train(_lists(writers))._asdict(), mode=0o644)
