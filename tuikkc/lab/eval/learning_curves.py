"""Learning from the log, for simulated users who never, always and nearly always correct.

They confirm through the real engine and log, but press no keys. The realistic user's log is that of
the one who always corrects, with each uncorrected output added with probability 13/200. To keep the
run short, the lines are converted in batches with a narrower beam, and the curves use a sample of
the test sentences. The table uses the default beam and all of them.
"""

import argparse
import math
import random
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from tuikkc.convert.beam import BEAM, Beam
from tuikkc.convert.sentence_converter import TOGETHER
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.harness import fresh_engine, measure, print_table, progress
from tuikkc.lab.eval.plot import Panel, plot_curves, require_plots
from tuikkc.lab.eval.score import Score
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.lab.eval.simulated_user import by_phrase, corrected
from tuikkc.lab.eval.with_documents import change, engine_with
from tuikkc.lab.eval.writers import Writer, add_writer_options, read_writers
from tuikkc.learning.learner import RETRAIN_EVERY
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.retraining import retrain
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.messages import _

SLIP = 13 / 200  # the paper's chance that a real user confirms without correcting
USERS = ("system", "oracle", "realistic", "documents", "by phrase")  # the last two are realistic
_POINTS = 4  # after the start
_CURVE_ITEMS = 100  # of each test set for the curves; the table's figures are on all
# The typed lines are most of the work, and their first offers need not be the very best.
_HASTY = Beam(start_margin=6, rough_margin=5, pairs=10, margin=4, width=3, alike=1)


class Point(NamedTuple):
    lines: int
    coverage: float  # of the test's (word, reading) pairs, by the dictionary and the log
    vocabulary: int  # distinct pairs in the log
    score: Score


class Run(NamedTuple):
    points: list[Point]
    cer: float  # at the end
    general: dict[str, float]  # the CER of each general set at the end


def configure(parser: argparse.ArgumentParser) -> None:
    add_writer_options(parser)
    add = parser.add_argument
    add("--user", action="append", choices=USERS, help=_("only this simulated user (repeatable)"))
    add("--lines", type=int, metavar="N", help=_("type only the last N lines of each writer"))
    add("--plot", type=Path, metavar="FILE", help=_("draw the curves, as .svg or .png"))


class Student:
    """An engine that learns from one user's log, and what is measured of it."""

    def __init__(self, engine: Engine, writer: Writer) -> None:
        self._engine, self._writer = engine, writer
        self._seen: set[tuple[str, str]] = set()
        self.points: list[Point] = []

    def learn(self, confirmations: Sequence[Confirmation]) -> None:
        self._engine.user.learner.log.append(*confirmations)
        self._engine.poll()
        for confirmation in confirmations:
            self._seen.update(word[:2] for each in confirmation.confirmed for word in each.words)

    def retrain(self) -> None:
        retrain(self._engine.home, self._engine.settings)
        self._engine.poll()

    def _score(self, items: Sequence[Item]) -> Score:
        self._engine.converter.statistical.beam = BEAM
        self._engine.converter.connect()  # which drops the hasty searches
        return measure(self._engine, items, self._writer.name)

    def take_point(self, lines: int) -> None:
        lexicon, test = SystemLexicon.open(), self._writer.test
        known = [
            pair in self._seen
            or any(e in lexicon.lookup(pair[1]) for e in lexicon.spelled(pair[0]))
            for item in test
            for pair in item.words or ()
        ]
        score = self._score(test[:: -(-len(test) // _CURVE_ITEMS)])
        self.points.append(Point(lines, mean(known or [1]), len(self._seen), score))

    def finish(self, general: dict[str, list[Item]]) -> Run:
        usual = {name: self._score(items).cer for name, items in general.items()}
        return Run(self.points, self._score(self._writer.test).cer, usual)


def _log_of(
    user: str, uncorrected: Confirmation, right: Confirmation, slips: bool
) -> list[Confirmation]:
    if user == "system":
        return [uncorrected]
    return [uncorrected, right] if slips and user != "oracle" else [right]


def _type(engine: Engine, items: Sequence[Item]) -> list[tuple[Confirmation, Confirmation]]:
    """For each item, its first conversion confirmed as it is, and confirmed after correcting it."""
    engine.converter.statistical.beam = _HASTY
    offers = engine.converter.convert_all([(item.reading, item.context) for item in items])
    pairs = []
    for item, offered in zip(items, offers, strict=True):
        confirm = partial(Confirmation, item.reading, engine.converter.words_before(item.context))
        right = corrected(offered, item)
        pairs.append(
            (confirm(tuple(offered), tuple(offered)), confirm(tuple(offered), tuple(right)))
        )
    return pairs


def play(writer: Writer, users: Sequence[str], general: dict[str, list[Item]]) -> dict[str, Run]:
    """The writer's lines go through the real log; retraining comes every 300 of them.

    The first user's engine converts for all: the realistic user has the oracle's log, and slips.
    """
    typed, chance = writer.typed, random.Random(writer.name)
    stops = {math.ceil(len(typed) * point / _POINTS) for point in range(1, _POINTS + 1)}
    with ExitStack() as stack:
        engines = [
            stack.enter_context(
                engine_with(writer.documents) if u == "documents" else fresh_engine()
            )
            for u in users
        ]
        students = {user: Student(e, writer) for user, e in zip(users, engines, strict=True)}
        for student in students.values():
            student.take_point(0)
        for start, end in pairwise(sorted({*range(0, len(typed), RETRAIN_EVERY), *stops})):
            items = typed[start:end]
            if "by phrase" in users:
                items = [piece for item in items for piece in by_phrase(item)]
            for first in range(0, len(items), TOGETHER):
                pairs = _type(engines[0], items[first : first + TOGETHER])
                slips = [chance.random() < SLIP for _ in pairs]
                for user, student in students.items():
                    logs = [_log_of(user, *p, slip) for p, slip in zip(pairs, slips, strict=True)]
                    student.learn([confirmation for log in logs for confirmation in log])
            for student in students.values():
                if end % RETRAIN_EVERY == 0 or end == len(typed):
                    student.retrain()
                if end in stops:
                    student.take_point(end)
        return {u: s.finish(general if u == "realistic" else {}) for u, s in students.items()}


def _untaught(items: Sequence[Item]) -> float:
    with fresh_engine() as engine:
        return measure(engine, items, "without learning").cer


def run(args: argparse.Namespace) -> None:
    if args.plot:
        require_plots()
    began = time.monotonic()
    writers = [w._replace(typed=w.typed[-(args.lines or 0) :]) for w in read_writers(args)]
    users = [user for user in USERS if user in (args.user or USERS)]
    general = {path.stem: read_set(path)[: args.limit] for path in args.general}
    together = [user for user in users if user in ("oracle", "realistic")]
    groups = [[user] for user in reversed(users) if user not in together] + [together] * bool(
        together
    )
    jobs = [(w, group) for w in sorted(writers, key=lambda w: -len(w.typed)) for group in groups]
    runs: dict[tuple[str, str], Run] = {}
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        results = pool.map(partial(play, general=general), *zip(*jobs, strict=True))
        untaught = pool.map(_untaught, [*general.values(), *(writer.test for writer in writers)])
        for writer, _users in progress(jobs, _("simulated users")):
            runs |= {(writer.name, user): each for user, each in next(results).items()}
        usual, start = {name: next(untaught) for name in general}, list(untaught)

    names = [writer.name for writer in writers]
    rows: list[list[object]] = [["CER at the end", *names, "mean fall %"]]
    rows.append(["(at the start)", *(100 * cer for cer in start), ""])
    for user in users:
        end = [runs[name, user].cer for name in names]
        rows.append([user, *(100 * cer for cer in end), -mean(map(change, start, end))])
    if "realistic" in users:
        for name, cer in usual.items():
            rises = [change(cer, runs[writer, "realistic"].general[name]) for writer in names]
            rows.append([f"realistic: {name} CER rise %", *rises, ""])
    print(f"Simulated users; no person took part. {(time.monotonic() - began) / 60:.1f} minutes.")
    print_table(rows)
    if args.plot:
        _plot(args.plot, {user: [runs[name, user].points for name in names] for user in users})


def _plot(path: Path, curves: dict[str, list[list[Point]]]) -> None:
    measures: dict[str, Callable[[Point], float]] = {
        "Coverage (%)": lambda point: 100 * point.coverage,
        "Vocabulary of the log": lambda point: point.vocabulary,
        "LCS F (%)": lambda point: 100 * point.score.f,
    }
    panels = []
    for title, value in measures.items():
        lines = {}
        for user, runs in curves.items():
            together = list(zip(*runs, strict=False))
            xs = [mean(point.lines for point in points) for points in together]
            lines[user] = xs, [mean(map(value, points)) for points in together]
        panels.append(Panel(title, "lines typed (means over the writers)", lines))
    plot_curves(path, panels)
