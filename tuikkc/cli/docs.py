"""`tuikkc docs`: the documents that are remembered."""

import argparse
from contextlib import suppress
from pathlib import Path

from tuikkc.cli.options import tell
from tuikkc.documents.formats.extract import extract
from tuikkc.documents.lists import DEFAULT_SET, DocumentLists, Entry, list_files
from tuikkc.errors import TuikkcError
from tuikkc.store.paths import Home, shipped
from tuikkc.text.printable import printable


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    for name, action, about in (
        ("add", _add, "remember files or folders"),
        ("remove", _remove, "stop using them; the files themselves stay"),
        ("on", _switch, "use them again"),
        ("off", _switch, "keep them on the list without using them"),
    ):
        command = actions.add_parser(name, help=about)
        command.add_argument("paths", metavar="PATH", nargs="+", type=Path)
        command.add_argument("--set", metavar="NAME", help="a named set (default: the current)")
        command.set_defaults(action=action, on=name == "on")

    listing = actions.add_parser("list", help="show what is remembered")
    listing.add_argument("--set", metavar="NAME", help="this set alone")
    listing.set_defaults(action=_list)

    use = actions.add_parser("use", help="make a named set the current one")
    use.add_argument("name", metavar="NAME", help=f"the first set is named {DEFAULT_SET}")
    use.set_defaults(action=_use)

    text = actions.add_parser("text", help="print the prose that tuikkc reads from documents")
    text.add_argument("paths", metavar="PATH", nargs="+", type=Path)
    text.set_defaults(action=_text)


def run(args: argparse.Namespace) -> None:
    args.action(args, DocumentLists(Home.default()))


def _add(args: argparse.Namespace, lists: DocumentLists) -> None:
    from tuikkc.documents.file_scan import scan_files

    for path in args.paths:
        if not path.expanduser().is_dir():
            extract(path.expanduser())  # to refuse now what could never be used
    for notice in scan_files(args.paths, shipped("models")).notices:
        tell(notice)
    for path in args.paths:
        lists.add(path, args.set)
        tell(f"added {path}" + (f" to the set {args.set}" if args.set else ""))
    if args.set and args.set != lists.current:
        tell(f"switch to that set with `tuikkc docs use {args.set}`, or with F2 while typing")


def _remove(args: argparse.Namespace, lists: DocumentLists) -> None:
    from tuikkc.documents.index_cache import IndexCache

    for path in args.paths:
        lists.remove(path, args.set)
        IndexCache(Home.default()).discard(path.expanduser())
        tell(f"removed {path}")


def _switch(args: argparse.Namespace, lists: DocumentLists) -> None:
    for path in args.paths:
        lists.switch(path, args.on, args.set)


def _use(args: argparse.Namespace, lists: DocumentLists) -> None:
    lists.choose(args.name)


def _list(args: argparse.Namespace, lists: DocumentLists) -> None:
    if lists.notices:
        raise TuikkcError(lists.notices[0])
    names = [args.set] if args.set else lists.sets()
    if not any(map(lists.entries, names)):
        tell("no documents are remembered: add some with `tuikkc docs add PATH`")
        return
    for name in names:
        if len(names) > 1:
            print(printable(name) + (" (current)" if name == lists.current else ""))
        for entry in lists.entries(name):
            print("  " * (len(names) > 1) + printable(f"{entry.path}  ({_state(entry)})"))


def _state(entry: Entry) -> str:
    files, _ = list_files([entry.path])
    size = 0
    for path in files:
        with suppress(OSError):
            size += path.stat().st_size
    facts = [f"{size / 10**6:,.1f} MB" if size >= 10**6 else f"{-(-size // 1000)} kB"]
    if entry.path.is_dir():
        facts.insert(0, "1 file" if len(files) == 1 else f"{len(files):,} files")
    elif not files:
        facts = ["missing"]
    return ", ".join(facts if entry.on else [*facts, "off"])


def _text(args: argparse.Namespace, _: DocumentLists) -> None:
    files, notices = list_files(args.paths)
    read = 0
    for path in files:
        try:
            print("\n".join(filter(str.strip, extract(path).text.split("\n"))))
            read += 1
        except TuikkcError as error:
            notices.append(str(error))
    for notice in notices if read else notices[:-1]:
        tell(notice)
    if notices and not read:
        raise TuikkcError(notices[-1])
