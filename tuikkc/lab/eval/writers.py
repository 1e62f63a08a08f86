"""A folder of writers: NAME.docs.txt, NAME.typed.jsonl (the same text) and NAME.test.jsonl."""

import argparse
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.messages import _
from tuikkc.text.encoding import read_text


class Writer(NamedTuple):
    name: str
    documents: str
    typed: list[Item]
    test: list[Item]


def add_general_option(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    general = _("a set of ordinary text, to see what personalization costs there (repeatable)")
    add("--general", action="append", default=[], type=Path, metavar="SET", help=general)


def add_writer_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help=_("with NAME.docs.txt, NAME.typed.jsonl and NAME.test.jsonl"))
    add("--writer", action="append", metavar="NAME", help=_("only this writer (repeatable)"))
    add_general_option(parser)
    develop = _("test on the last tenth of the documents, held out")
    add("--develop", action="store_true", help=develop)
    add("--limit", type=int, metavar="N", help=_("at most N items of each test set"))


def writer_names(folder: Path) -> list[str]:
    names = sorted(path.name.removesuffix(".docs.txt") for path in folder.glob("*.docs.txt"))
    if not names:
        raise TuikkcError(_("{folder} holds no NAME.docs.txt").format(folder=folder))
    return names


def read_writers(args: argparse.Namespace) -> list[Writer]:
    names = args.writer or writer_names(args.folder)
    return [read_writer(args.folder, name, args.develop, args.limit) for name in names]


def read_writer(folder: Path, name: str, develop: bool, limit: int | None) -> Writer:
    documents = read_text(folder / f"{name}.docs.txt")
    writer = Writer(name, documents, read_set(folder / f"{name}.typed.jsonl"), [])
    if develop:
        writer = held_out(writer, 0.9)
    else:
        writer = writer._replace(test=read_set(folder / f"{name}.test.jsonl"))
    return writer._replace(test=writer.test[:limit])


def held_out(writer: Writer, share: float) -> Writer:
    """The writer with only the first `share` of their text, and the rest of it as the test."""
    name, documents, typed, _test = writer
    cut, at = int(len(typed) * share), 0
    for item in typed[:cut]:  # follow the sentences through the documents
        found = documents.find(item.answers[0], at, at + 5000)
        at = at if found < 0 else found + len(item.answers[0])
    known = {item.answers[0] for item in typed[:cut]}
    test = [item for item in typed[cut:] if item.answers[0] not in known]
    return Writer(name, documents[:at], typed[:cut], test)
