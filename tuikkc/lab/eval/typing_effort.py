"""Keys and choices of simulated typists, with and without documents."""

import argparse
import math
import random
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.ime.method import InputMethod
from tuikkc.lab.aligned_sentence import can_be_typed
from tuikkc.lab.eval.plot import Panel, plot_curves, require_plots
from tuikkc.lab.eval.writers import Writer, read_writers
from tuikkc.lab.typist import Strategy, Typist
from tuikkc.lab.word_typist import Counts, type_by_words
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

# The first is the baseline, and the last is compared with it.
TYPISTS: list[tuple[Strategy, bool]] = [
    ("space", False),
    ("right", False),
    ("space", True),
    ("right", True),
    ("both", True),
]
CURVES: dict[str, Callable[[Counts], float]] = {
    "conversions per word (%)": lambda c: 100 * _ratio(c.conversions, c.words),
    "mean rank": lambda c: _ratio(c.ranks, c.choices),
    "unknown words entered (%)": lambda c: 100 * _ratio(c.unknown_entered, c.unknown),
    "left pane's share (%)": lambda c: 100 * _ratio(c.left_choices, c.choices),
}
_CHARACTERS_PER_KB = 500  # two bytes each, as in the encodings of the paper's day
_SENTENCE = re.compile(r"[^。！？\n]+[。！？]*[」』]*")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(limit=None)
    add = parser.add_argument
    add("folder", type=Path, help=_("with NAME.docs.txt, NAME.typed.jsonl and NAME.test.jsonl"))
    add("--writer", action="append", metavar="NAME", help=_("only this writer (repeatable)"))
    add("--only", choices=["keys", "curves"], help=_("one half of the evaluation"))
    add("--sentences", type=int, default=40, metavar="N", help=_("typed for keys (default 40)"))
    add("--words", type=int, default=500, metavar="N", help=_("typed for curves (default 500)"))
    add(
        "--sizes",
        type=int,
        nargs="+",
        default=[0, 10, 25, 50, 100],
        metavar="KB",
        help=_("sizes of documents for the curves, besides the whole (default 0 10 25 50 100)"),
    )
    add("--develop", action="store_true", help=_("type the last tenth of NAME.typed.jsonl instead"))
    add("--seed", type=int, default=0, help=_("for the order of sentences and documents"))
    add("--plot", type=Path, metavar="FILE", help=_("draw the curves, as .svg or .png"))


def run(args: argparse.Namespace) -> None:
    if min(args.sentences, args.words) < 1 or min(args.sizes) < 0:
        raise UsageError(_("--sentences and --words must be above 0, and --sizes at least 0"))
    if args.plot and args.only == "keys":
        raise UsageError(_("--plot draws the curves, which --only keys leaves out"))
    if args.plot:
        require_plots()
    writers = [_shuffled(writer, args.seed) for writer in read_writers(args)]
    with tempfile.TemporaryDirectory() as scratch:
        bench = _Bench(Path(scratch))
        if args.only != "curves":
            _report_keys(bench, writers, args.sentences)
        if args.only != "keys":
            _report_curves(bench, writers, args)


def _shuffled(writer: Writer, seed: int) -> Writer:
    """With the test sentences that romaji can type, in random order."""
    items = [item for item in writer.test if can_be_typed(item.reading)]
    if not items:
        message = _("{writer} has no test sentence that can be typed in romaji")
        raise TuikkcError(message.format(writer=writer.name))
    random.Random(seed).shuffle(items)
    return writer._replace(test=items)


class _Bench(NamedTuple):
    """Input methods that know nothing of the user's own settings, words or log."""

    folder: Path

    def open(self, documents: str, *, panes: bool = True) -> AbstractContextManager[InputMethod]:
        path = self.folder / "documents.txt"
        if not path.exists() or path.read_bytes() != documents.encode():
            path.write_bytes(documents.encode())  # left alone, its cached index serves again
        settings = replace(Settings(), learning=False, panes=panes)
        engine = Engine(settings, docs=[path] if documents else [], home=Home.under(self.folder))
        return InputMethod(engine=engine, private=True)


def _report_keys(bench: _Bench, writers: Sequence[Writer], sentences: int) -> None:
    print("Keys per character of simulated typists, without (-) and with (+) documents\n")
    columns = [strategy + "-+"[with_documents] for strategy, with_documents in TYPISTS]
    print(_line("writer", "characters", *columns, "fewer keys"))
    table = []
    for writer in writers:
        items = writer.test[:sentences]
        characters = sum(len(item.answers[0]) for item in items)
        figures = []
        for strategy, with_documents in TYPISTS:
            keys = 0
            documents = writer.documents if with_documents else ""
            with bench.open(documents, panes=strategy != "space") as method:
                for item in items:
                    method.context = item.context
                    effort = Typist(method, strategy).type(
                        item.answers[0], item.reading, item.words
                    )
                    keys += len(effort.keys)
            figures.append(keys / characters)
        table.append([*figures, 1 - figures[-1] / figures[0]])
        print(_keys_line(writer.name, str(characters), table[-1]), flush=True)
    print(_keys_line("mean", "", [fmean(column) for column in zip(*table, strict=True)]))
    print(f"\nfewer keys: {columns[-1]} against {columns[0]}\n", flush=True)


def _keys_line(name: str, characters: str, figures: Sequence[float]) -> str:
    return _line(name, characters, *(f"{keys:.2f}" for keys in figures[:-1]), f"{figures[-1]:.1%}")


def _report_curves(bench: _Bench, writers: Sequence[Writer], args: argparse.Namespace) -> None:
    print("Word by word, by the protocol of Tanaka-Ishii et al.\n")
    print(
        _line("writer", "kB", "words", "unknown", "conv/word %", "mean rank", "entered %", "left %")
    )
    results: dict[str, dict[float, Counts]] = {writer.name: {} for writer in writers}
    for writer in writers:
        sentences = _SENTENCE.findall(writer.documents)
        random.Random(args.seed).shuffle(sentences)
        text = "\n".join(sentences)
        lengths = {min(size * _CHARACTERS_PER_KB, len(text)) for size in args.sizes}
        for length in sorted(lengths | {len(text)}):
            with bench.open(text[:length]) as method:
                counts = _type_words(method, writer, args.words)
            size = length / _CHARACTERS_PER_KB
            figures = [measure(counts) for measure in CURVES.values()]
            results[writer.name][size] = counts
            cells = [f"{size:.0f}", str(counts.words), str(counts.unknown)]
            cells += ["-" if math.isnan(figure) else f"{figure:.2f}" for figure in figures]
            print(_line(writer.name, *cells), flush=True)
    if args.plot:
        plot_curves(args.plot, [_panel(title, results) for title in CURVES])


def _panel(title: str, results: dict[str, dict[float, Counts]]) -> Panel:
    curves = {
        name: (list(by_size), list(map(CURVES[title], by_size.values())))
        for name, by_size in results.items()
    }
    return Panel(title, "documents (kB)", curves, log_x=True)


def _type_words(method: InputMethod, writer: Writer, words: int) -> Counts:
    counts = Counts()
    for item in writer.test:
        if item.words and counts.words < words:
            method.context = item.context
            type_by_words(method, item.words, counts)
    if not counts.words:
        message = _("the sentences of {writer} have no `words`, which the curves need")
        raise TuikkcError(message.format(writer=writer.name))
    return counts


def _ratio(part: int, whole: int) -> float:
    return part / whole if whole else math.nan


def _line(name: str, *cells: str) -> str:
    return f"{printable(name):<10}" + "".join(f"{cell:>12}" for cell in cells)
