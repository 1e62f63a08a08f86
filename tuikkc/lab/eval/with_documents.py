"""Conversion with a writer's documents against none, and two ways to segment them."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import numpy as np

from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.harness import fresh_engine, measure, print_table
from tuikkc.lab.eval.score import Score
from tuikkc.lab.eval.sets import read_set
from tuikkc.lab.eval.writers import Writer, add_writer_options, read_writers
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.messages import _

PAGE = 1000  # characters
_SHARES = {"1/100": 0.01, "1/10": 0.1, "all": 1.0}


def configure(parser: argparse.ArgumentParser) -> None:
    add_writer_options(parser)
    parser.add_argument(
        "--brief", action="store_true", help=_("leave out the segmentations' table")
    )
    pages = _("also with only the last N pages of the documents, of 1,000 characters each")
    parser.add_argument("--pages", type=int, nargs="+", default=[], metavar="N", help=pages)


@contextmanager
def engine_with(documents: str, *, stochastic: bool = True) -> Iterator[Engine]:
    with TemporaryDirectory(prefix="tuikkc-") as folder:
        path = Path(folder, "documents.txt")
        path.write_text(documents, encoding="utf-8")
        with fresh_engine(docs=[path]) as engine:
            active = engine.user.documents
            if active.index and not stochastic:
                table = active.index.arrays()
                table["boundary"] = cut = (table["boundary"] > 0.5).astype(np.float32)
                text = active.index.text.tobytes().decode("utf-32-le")
                active.index = DocumentIndex(table)
                active.model = PersonalModel.build(text, cut, engine.models.folder)
                engine.converter.connect()
            yield engine


def run(args: argparse.Namespace) -> None:
    writers = read_writers(args)
    general = {path.stem: read_set(path)[: args.limit] for path in args.general}
    with fresh_engine() as engine:
        without = {writer.name: measure(engine, writer.test, writer.name) for writer in writers}
        usual = {name: measure(engine, items, name).cer for name, items in general.items()}
    rows: list[list[object]] = [
        ["writer", "CER without", "CER with", "fall %", *(f"{name} CER rise %" for name in general)]
    ]
    whole, falls = {}, []
    for writer in writers:
        with engine_with(writer.documents) as engine:
            whole[writer.name] = after = measure(engine, writer.test, writer.name)
            rises = [
                change(usual[n], measure(engine, items, n).cer) for n, items in general.items()
            ]
        before = without[writer.name].cer
        falls.append(-change(before, after.cer))
        rows.append([writer.name, 100 * before, 100 * after.cer, falls[-1], *rises])
    print_table([*rows, ["mean", "", "", mean(falls), *[""] * len(general)]])
    if args.pages:
        _compare_sizes(writers, without, args.pages)
    if not args.brief:
        print("\nLCS precision and recall, the mean over the writers:")
        _compare_segmentations(writers, list(without.values()), list(whole.values()))


def _compare_sizes(writers: list[Writer], without: dict[str, Score], sizes: list[int]) -> None:
    rows: list[list[object]] = [["fall of CER, %", *without, "mean"]]
    for pages in sizes:
        falls = []
        for writer in writers:
            with engine_with(writer.documents[-max(pages, 1) * PAGE :]) as engine:
                after = measure(engine, writer.test, writer.name)
            falls.append(-change(without[writer.name].cer, after.cer))
        rows.append([f"pages: {pages}", *falls, mean(falls)])
    print()
    print_table(rows)


def change(before: float, after: float) -> float:
    """In percent of `before`."""
    return 100 * (after - before) / before if before else 0.0


def _compare_segmentations(writers: list[Writer], without: list[Score], whole: list[Score]) -> None:
    def row(*names: str, scores: list[Score]) -> list[object]:
        fields = ("precision", "recall", "cer")
        return [*names, *(100 * mean(getattr(s, field) for s in scores) for field in fields)]

    def scored(writer: Writer, share: float, stochastic: bool) -> Score:
        text = writer.documents[: round(len(writer.documents) * share)]
        with engine_with(text, stochastic=stochastic) as engine:
            return measure(engine, writer.test, writer.name)

    rows = [["documents", "segmentation", "P", "R", "CER"], row("none", "", scores=without)]
    for size, share in _SHARES.items():
        rows.append(row(size, "deterministic", scores=[scored(w, share, False) for w in writers]))
        scores = whole if share == 1 else [scored(w, share, True) for w in writers]
        rows.append(row(size, "stochastic", scores=scores))
    print_table(rows, names=2)  # type: ignore[arg-type]
