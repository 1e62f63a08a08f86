"""Sentences right, character error rate, LCS precision and recall, and top-5 accuracy."""

import argparse
import json
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import add_set_options, fresh_engine, print_table, progress
from tuikkc.lab.eval.score import Score, closest, score
from tuikkc.lab.eval.sets import read_outputs, read_set
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.schema import Settings


def configure(parser: argparse.ArgumentParser) -> None:
    add_set_options(parser)
    add = parser.add_argument
    add("--docs", action="append", default=[], type=Path, metavar="PATH", help="documents to use")
    add("--method", choices=["statistical", "two-bunsetsu"], default="statistical")
    add("--models", default="", metavar="DIR", help="a folder made by `tuikkc train`")
    add("--save", type=Path, metavar="DIR", help="write the outputs there, in the peers' form")


def run(args: argparse.Namespace) -> None:
    rows: list[list[object]] = [["set", "system", "items", "right", "CER", "P", "R", "F", "top 5"]]
    sets = {path: read_set(path)[args.skip :] for path in args.sets}
    for peer in args.peer:
        if not any((peer / path.name).exists() for path in sets):
            raise TuikkcError(f"{peer} holds no outputs named as the sets are")
    settings = Settings(method=args.method, models=args.models)
    with fresh_engine(settings, args.docs) as engine:
        for path, items in sets.items():
            outputs, among_five = {}, 0
            for item in progress(items, path.stem):
                found = engine.converter.sentences(
                    item.reading, "" if args.no_context else item.context
                )
                outputs[item.id] = surface_of(found[0])
                among_five += any(closest(item, surface_of(each))[0] == 0 for each in found)
            top_five = 100 * among_five / max(len(items), 1)
            rows.append([path.stem, "tuikkc", *_percent(score(items, outputs)), top_five])
            for peer in args.peer:
                if (peer / path.name).exists():
                    theirs = score(items, read_outputs(peer / path.name))
                    rows.append([path.stem, peer.resolve().name, *_percent(theirs), "-"])
            if args.save:
                args.save.mkdir(parents=True, exist_ok=True)
                lines = [
                    json.dumps({"id": i, "output": o}, ensure_ascii=False)
                    for i, o in outputs.items()
                ]
                (args.save / path.name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    print_table(rows, names=2)


def _percent(result: Score) -> list[object]:
    return [result.items, *(100 * share for share in result[1:])]
