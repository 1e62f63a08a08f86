"""What the evaluations share: an engine with no user data, and tables."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from tqdm import tqdm

from tuikkc.convert.decoder import Decoder
from tuikkc.convert.sentence_converter import TOGETHER
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.score import Score, score
from tuikkc.lab.eval.sets import Item
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

Each = TypeVar("Each")


@contextmanager
def fresh_engine(settings: Settings | None = None, docs: Sequence[Path] = ()) -> Iterator[Engine]:
    """Default settings in an empty home that is removed afterwards."""
    with TemporaryDirectory(prefix="tuikkc-") as folder:
        engine = Engine(settings or Settings(), docs=docs, home=Home.under(Path(folder)))
        engine.user.learner.automatic = False
        try:
            yield engine
        finally:
            engine.close()


def add_set_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("a JSON Lines file of items"))
    peer = _("a folder of another converter's outputs, named as the sets are (repeatable)")
    add("--peer", action="append", default=[], type=Path, metavar="DIR", help=peer)
    add(
        "--skip",
        type=int,
        default=0,
        metavar="N",
        help=_("leave out the first N items of each set"),
    )
    add("--no-context", action="store_true", help=_("do not give the text before each item"))


def progress(items: Iterable[Each], name: str) -> Iterable[Each]:
    return tqdm(items, printable(name), leave=False, disable=not sys.stderr.isatty())


def searched(engine: Engine, items: Sequence[Item]) -> Iterator[tuple[Item, Decoder]]:
    """Each item with its search. They are made a batch at a time."""
    converter = engine.converter.statistical
    for first in range(0, len(items), TOGETHER):
        batch = items[first : first + TOGETHER]
        converter.prepare([(item.reading, item.context) for item in batch])
        yield from ((item, converter.decode(item.reading, item.context)) for item in batch)


def measure(engine: Engine, items: Sequence[Item], name: str, *, context: bool = True) -> Score:
    outputs = engine.converter.convert_all(
        [(i.reading, i.context if context else "") for i in items]
    )
    return score(items, {item.id: surface_of(next(outputs)) for item in progress(items, name)})


def print_table(rows: Sequence[Sequence[object]], names: int = 1) -> None:
    """The first `names` columns are set to the left; floats get two decimals."""
    cells = [[f"{c:.2f}" if isinstance(c, float) else printable(str(c)) for c in r] for r in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = [
            cell.ljust(width) if at < names else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        print("  ".join(padded).rstrip(), flush=True)
