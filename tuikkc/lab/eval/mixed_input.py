"""Clauses with an error as more kanji are given in the input, and the mixed lexicon's size.

Each kanji, jukujikun and run of katakana is kept at the rate p, and what is kept at one rate is
kept at every higher one. A list of every spelling is counted, not built: two bytes a character and
four a row.
"""

import argparse
import random
import re
from collections.abc import Sequence
from itertools import groupby, product
from pathlib import Path

import numpy as np
from rapidfuzz.distance import LCSseq

from tuikkc.convert.edge import edges_text
from tuikkc.convert.given_kanji import FILE as PRIOR_FILE
from tuikkc.convert.given_kanji import PRIOR
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.log_linear import store_weights
from tuikkc.lab.eval.plot import Panel, plot_curves, require_plots
from tuikkc.lab.eval.score import normal
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.lexicon.align import Unit, align
from tuikkc.lexicon.mixed import FILE, MixedLexicon
from tuikkc.lexicon.system import COMPILED
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _
from tuikkc.text.kana import is_katakana
from tuikkc.text.printable import printable

RATES = (0, 0.25, 0.5, 0.75, 1)
_PAPER = (19.8, 17.3, 11.9, 7.3, 4.2)  # its table 4, on its own text
_PRIORS = list(product((0.2, 0.5, 0.8, 0.95), (1.0, 3.0, 6.0, 12.0)))
_FINISHED = 4  # errors that are better made than finished text changed once
_CLAUSE = re.compile("[^、。,.!?]+")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("a JSON Lines file of items"))
    add("--seed", type=int, default=0, help=_("for choosing the kanji that are kept"))
    add("--plot", type=Path, metavar="FILE", help=_("draw the curves, as .svg or .png"))
    add(
        "--errors", action="store_true", help=_("print the input and output of each wrong sentence")
    )
    add("--no-context", action="store_true", help=_("do not give the text before each item"))
    add("--fit", action="store_true", help=_("fit the weights on these sets, and store them"))


def run(args: argparse.Namespace) -> None:
    if args.plot:
        require_plots()
    sets = {path: _usable(path) for path in args.sets}
    if args.fit:
        _fit([item for items in sets.values() for item in items], args.seed)
        return
    rows: list[list[object]] = [["% wrong", "clauses", *(f"p={rate}" for rate in RATES)]]
    curves = {}
    with fresh_engine() as engine:
        for path, items in sets.items():
            counts = [_measure(engine, path.stem, items, rate, args) for rate in RATES]
            percent = [100 * wrong / max(total, 1) for wrong, total in counts]
            rows.append([path.stem, counts[-1][1], *percent])
            curves[path.stem] = RATES, percent
    print_table(rows)
    print()
    print_table(sizes())
    if args.plot:
        curves["the paper, on its own text"] = RATES, list(_PAPER)
        panel = Panel("Clauses with an error, %", "share of kanji given (p)", curves)
        plot_curves(args.plot, [panel])


def _usable(path: Path) -> list[Item]:
    items = read_set(path)
    for item in items:
        if not all(isinstance(text, str) for word in item.words or () for text in word):
            message = _("{path}, item {id}: words must be pairs of texts")
            raise TuikkcError(message.format(path=path, id=item.id))
    return items


def _measure(
    engine: Engine, name: str, items: Sequence[Item], rate: float, args: argparse.Namespace
) -> tuple[int, int]:
    wrong = total = 0
    for item in progress(items, f"{name} p={rate}"):
        typed = mixture(item, rate, args.seed)
        output = surface_of(
            engine.converter.convert(typed, "" if args.no_context else item.context)
        )
        errors, clauses = min(clause_errors(output, answer) for answer in item.answers)
        wrong, total = wrong + errors, total + clauses
        if errors and args.errors:
            print(*map(printable, (f"p={rate}", typed, output, item.answers[0])), sep="\t")
    return wrong, total


def _fit(items: Sequence[Item], seed: int) -> None:
    """The prior that leaves the fewest clauses wrong, over all rates."""
    wrong = np.zeros(len(_PRIORS))
    with fresh_engine() as engine:
        for item, rate in progress(list(product(items, RATES[1:])), "mixed"):
            typed = mixture(item, rate, seed)
            for at, values in enumerate(_PRIORS):
                PRIOR.update(zip(PRIOR, values, strict=True))
                output = edges_text(engine.converter.statistical.best(typed, item.context)[0][1])
                errors = min(clause_errors(output, answer)[0] for answer in item.answers)
                wrong[at] += errors * (_FINISHED if rate == 1 else 1)
    print_table([[*PRIOR, "wrong"], *([*p, n] for p, n in zip(_PRIORS, wrong, strict=True))], 0)
    store_weights(PRIOR_FILE, PRIOR, np.array(_PRIORS[wrong.argmin()]))


def mixture(item: Item, rate: float, seed: int) -> str:
    """The sentence with each unit kept at `rate`. What one rate keeps, every higher one keeps."""
    chance = random.Random(f"{seed} {item.id}")
    words = item.words or [(item.answers[0], item.reading)]
    units = [unit for word in words for unit in _units(*word)]
    return "".join([written if chance.random() < rate else read for written, read in units])


def _units(surface: str, reading: str) -> list[Unit]:
    """As aligned, but nobody gives half of a katakana word."""
    units: list[Unit] = []
    for katakana, group in groupby(align(surface, reading), lambda unit: is_katakana(unit[0])):
        run = list(group)
        units += [("".join(w for w, _ in run), "".join(r for _, r in run))] if katakana else run
    return units


def clause_errors(output: str, answer: str) -> tuple[int, int]:
    """How many of the answer's clauses the output lacks, and how many there are."""
    given, wanted = (_CLAUSE.findall(normal(text)) for text in (output, answer))
    return len(wanted) - LCSseq.similarity(given, wanted), len(wanted)


def sizes() -> list[list[object]]:
    """A key is a pair of a search key and an entry. The listing is counted, never built."""
    mixed = MixedLexicon.open()
    files = {path.name: path.stat().st_size for path in COMPILED.iterdir()}
    keys = len(mixed.lexicon)
    plain = "entries.bin", "links.bin", "readings.marisa", "surfaces.marisa"
    size = sum(files[name] for name in plain)
    added = {
        "plain": (0, 0),
        "representative readings": (mixed.counts["extra keys"], files[FILE]),
        "every spelling listed": (mixed.counts["listed keys"], mixed.counts["listed bytes"]),
    }
    return [
        ["lexicon", "keys", "x plain", "bytes", "x plain"],
        *(
            [name, f"{keys + more:,}", 1 + more / keys, f"{size + larger:,}", 1 + larger / size]
            for name, (more, larger) in added.items()
        ),
    ]
