"""`tuikkc docs`: the documents that are remembered."""

import argparse
from contextlib import suppress
from pathlib import Path

from tuikkc.cli.options import tell
from tuikkc.documents.lists import DEFAULT_SET, DocumentLists, Entry, list_files
from tuikkc.documents.omissions import Omissions
from tuikkc.errors import TuikkcError
from tuikkc.messages import _, ngettext
from tuikkc.store.paths import Home, shipped
from tuikkc.text.printable import printable


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    for name, action, about in (
        ("add", _add, _("remember files or folders")),
        ("remove", _remove, _("stop using them; the files themselves stay")),
        ("on", _switch, _("use them again")),
        ("off", _switch, _("keep them on the list without using them")),
    ):
        command = actions.add_parser(name, help=about)
        command.add_argument("paths", metavar="PATH", nargs="+", type=Path)
        command.add_argument("--set", metavar="NAME", help=_("a named set (default: the current)"))
        command.set_defaults(action=action, on=name == "on")

    listing = actions.add_parser("list", help=_("show what is remembered"))
    listing.add_argument("--set", metavar="NAME", help=_("this set alone"))
    listing.set_defaults(action=_list)

    use = actions.add_parser("use", help=_("make a named set the current one"))
    use.add_argument(
        "name", metavar="NAME", help=_("the first set is named {name}").format(name=DEFAULT_SET)
    )
    use.set_defaults(action=_use)

    text = actions.add_parser("text", help=_("print the prose that tuikkc reads from documents"))
    text.add_argument("paths", metavar="PATH", nargs="+", type=Path)
    text.set_defaults(action=_text)


def run(args: argparse.Namespace) -> None:
    args.action(args, DocumentLists(Home.default()))


def _add(args: argparse.Namespace, lists: DocumentLists) -> None:
    from tuikkc.documents.file_scan import scan_files
    from tuikkc.documents.formats.extract import extract

    omissions = Omissions()
    for path in map(Path.expanduser, args.paths):
        if not path.is_dir():
            omissions.note(extract(path))  # which refuses now what could never be used
    for notice in [*scan_files(args.paths, shipped("models")).notices, *omissions.notices()]:
        tell(notice)
    for path in args.paths:
        lists.add(path, args.set)
        added = _("added {path} to the set {name}") if args.set else _("added {path}")
        tell(added.format(path=path, name=args.set))
    if args.set and args.set != lists.current:
        hint = _("switch to that set with `tuikkc docs use {name}`, or with F2 while typing")
        tell(hint.format(name=args.set))


def _remove(args: argparse.Namespace, lists: DocumentLists) -> None:
    from tuikkc.documents.index_cache import IndexCache

    for path in args.paths:
        lists.remove(path, args.set)
        IndexCache(Home.default()).discard(path.expanduser())
        tell(_("removed {path}").format(path=path))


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
        tell(_("no documents are remembered: add some with `tuikkc docs add PATH`"))
        return
    for name in names:
        if len(names) > 1:
            heading = _("{name} (current)").format(name=name) if name == lists.current else name
            print(printable(heading))
        for entry in lists.entries(name):
            print("  " * (len(names) > 1) + printable(f"{entry.path}  ({_state(entry)})"))


def _state(entry: Entry) -> str:
    files = list_files([entry.path])[0]
    size = 0
    for path in files:
        with suppress(OSError):
            size += path.stat().st_size
    facts = [f"{size / 10**6:,.1f} MB" if size >= 10**6 else f"{-(-size // 1000)} kB"]
    if entry.path.is_dir():
        count = ngettext("{count:,} file", "{count:,} files", len(files))
        facts.insert(0, count.format(count=len(files)))
    elif not files:
        facts = [_("missing")]
    return ", ".join(facts if entry.on else [*facts, _("off")])


def _text(args: argparse.Namespace, lists: DocumentLists) -> None:
    files, notices = list_files(args.paths)
    omissions = Omissions()
    printed = False
    for document in filter(None, map(omissions.read, files)):
        print("\n".join(filter(str.strip, document.text.split("\n"))))
        printed = True
    # A file with no prose in it was read all the same, so only a refusal is a failure.
    failed = not printed and len(files) == len(omissions.refused)
    notices += omissions.notices()
    for notice in notices[:-1] if failed else notices:
        tell(notice)
    if notices and failed:
        raise TuikkcError(notices[-1])
