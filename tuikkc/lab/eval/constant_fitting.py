"""Fit the constants of learning and of documents, on writers and cases meant for tuning."""

import argparse
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tuikkc.engine.personalization import Personalization
from tuikkc.errors import UsageError
from tuikkc.lab.eval import mixture_fitting
from tuikkc.lab.eval.corpus_writers import novelists
from tuikkc.lab.eval.correction_reach import KANA_ONLY, Case, Row, converted, read_cases, taught
from tuikkc.lab.eval.harness import fresh_engine, print_table
from tuikkc.lab.eval.sets import read_set
from tuikkc.lab.eval.writers import add_general_option, read_writer, writer_names
from tuikkc.learning.constants import CONSTANTS, FILE
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import _

_MARGINS = [-4.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 16.0]
_TRIED = {name: _MARGINS for name in CONSTANTS if name.startswith("margin")}
_TRIED["near tie"] = [0.2, 0.5, 1.0]
_WORTH = {"teach": 10.0, "keep": 2.0, "spread": 1.0, "elsewhere": 1.0}  # of a row that is right
_NOVELS = 6


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--writers", type=Path, metavar="DIR", help=_("fit the mixture on this folder of writers"))
    add("--corpus", type=Path, metavar="DIR", help=_("add six novels of this corpus as writers"))
    add_general_option(parser)
    cases = _("fit the reach of corrections on cases from `eval correction-cases` (repeatable)")
    add("--cases", action="append", default=[], type=Path, metavar="FILE", help=cases)
    add("--write", action="store_true", help=_("replace the constants that tuikkc uses"))


def fit_reach(cases: Sequence[Case]) -> dict[str, float]:
    """Each constant's best value while the others stay. They concern different sentences."""
    worth: Counter[tuple[str, float]] = Counter()
    with fresh_engine(KANA_ONLY) as engine:
        converter = engine.converter
        for rows in taught(engine, cases):
            searched = [converter.statistical.convert(row.reading, row.context) for row in rows]
            own = Personalization(converter.statistical, engine.user)
            for name, values in _TRIED.items():
                present = CONSTANTS[name]
                for CONSTANTS[name] in values:
                    if name == "near tie":  # which acts inside the search
                        converter.connect()
                        texts = [converted(engine, row) for row in rows]
                    else:
                        pairs = zip(searched, rows, strict=True)
                        texts = [_revised(own, phrases, row) for phrases, row in pairs]
                    right = [row for row, text in zip(rows, texts, strict=True) if text == row.text]
                    worth[name, CONSTANTS[name]] += sum(_WORTH[row.kind] for row in right)  # type: ignore[assignment]
                CONSTANTS[name] = present
    best = {}
    for name, values in _TRIED.items():
        most = max(worth[name, value] for value in values)
        print(f"{name}:", "  ".join(f"{v:g}: {worth[name, v] - most:g}" for v in values))
        level = [value for value in values if worth[name, value] == most]
        best[name] = level[len(level) // 2]
    return best


def _revised(personalization: Personalization, phrases: list[Phrase], row: Row) -> str:
    return surface_of(personalization.with_choices(phrases, row.reading, row.context))


def fit_mixture(folder: Path, corpus: Path | None, sets: Sequence[Path]) -> dict[str, float]:
    ordinary = [item for path in sets for item in read_set(path)]
    writers = [read_writer(folder, name, False, None) for name in writer_names(folder)]
    with fresh_engine() as general:
        writers += novelists(corpus, _NOVELS, general) if corpus else ()
        trials = mixture_fitting.trials(writers, general, ordinary)
    best = mixture_fitting.fit(trials, CONSTANTS)
    before, after = (mixture_fitting.summary(trials, each) for each in (CONSTANTS, best))
    rows = [[name, 100 * before[name][1] - 100, 100 * after[name][1] - 100] for name in before]
    print_table([["change of errors on the lists, %", "before", "after"], *rows])
    return best


def run(args: argparse.Namespace) -> None:
    if not (args.writers or args.cases):
        raise UsageError(_("give --writers, --cases or both"))
    cases = [case for path in args.cases for case in read_cases(path)]
    best = fit_mixture(args.writers, args.corpus, args.general) if args.writers else dict(CONSTANTS)
    best |= fit_reach(cases) if cases else {}
    print(text := json.dumps(best, indent=1))
    if args.write:
        FILE.write_text(text + "\n", encoding="utf-8")
