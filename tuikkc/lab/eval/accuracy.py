"""Sentences right, character error rate and its share of wrong words, LCS scores, and top 5."""

import argparse
import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import add_set_options, fresh_engine, print_table, progress
from tuikkc.lab.eval.score import closest, score
from tuikkc.lab.eval.sets import Item, read_outputs, read_set
from tuikkc.lab.eval.spelling_variants import wrong_word_edits
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.files import save_file

_HEADINGS = ["set", "system", "items", "right", "CER", "P", "R", "F", "top 5", "words", "spelling"]


def configure(parser: argparse.ArgumentParser) -> None:
    add_set_options(parser)
    add = parser.add_argument
    add(
        "--docs", action="append", default=[], type=Path, metavar="PATH", help=_("documents to use")
    )
    add("--method", choices=["statistical", "two-bunsetsu"], default="statistical")
    add("--models", default="", metavar="DIR", help=_("a folder made by `tuikkc train`"))
    add("--save", type=Path, metavar="DIR", help=_("write the outputs there, in the peers' form"))
    parser.epilog = _(
        "The last two columns split the character error rate (CER) into wrong words and other "
        "spellings of the right word."
    )


def run(args: argparse.Namespace) -> None:
    rows: list[Sequence[object]] = [_HEADINGS]
    sets = {path: read_set(path)[args.skip :] for path in args.sets}
    for peer in args.peer:
        if not any((peer / path.name).exists() for path in sets):
            message = _("{path} holds no outputs named as the sets are")
            raise TuikkcError(message.format(path=peer))
    for path in sets if args.save else ():
        _check_replaceable(args.save / path.name, args.peer)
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
            rows.append([path.stem, "tuikkc", *_figures(items, outputs, top_five)])
            for peer in args.peer:
                if (peer / path.name).exists():
                    theirs = read_outputs(peer / path.name)
                    rows.append([path.stem, peer.resolve().name, *_figures(items, theirs, "-")])
            if args.save:
                _save(outputs, args.save / path.name)
    print_table(rows, names=2)


def _figures(items: Sequence[Item], outputs: Mapping[str, str], top_five: object) -> list[object]:
    result, wrong, edits = score(items, outputs), 0, 0
    for item in items:
        distance, answer = closest(item, output := outputs.get(item.id, ""))
        wrong += wrong_word_edits(output, answer) if output else distance
        edits += distance
    words = 100 * result.cer * wrong / max(edits, 1)
    shares = (100 * share for share in result[1:])
    return [result.items, *shares, top_five, words, 100 * result.cer - words]


def _check_replaceable(target: Path, peers: Sequence[Path]) -> None:
    """Only our own earlier outputs may be replaced: not the set itself, nor a peer's outputs."""
    if not target.exists():
        return
    try:
        read_outputs(target)
        if not any(target.parent.samefile(peer) for peer in peers):
            return
    except TuikkcError:
        pass
    message = _("{path} exists and does not hold earlier outputs: save to another folder")
    raise TuikkcError(message.format(path=target))


def _save(outputs: Mapping[str, str], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [json.dumps({"id": i, "output": o}, ensure_ascii=False) for i, o in outputs.items()]
    save_file(path, "".join(line + "\n" for line in lines).encode())
