"""`tuikkc log`: seeing and erasing what has been confirmed."""

import argparse
import json
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from tuikkc.cli.options import tell
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.learning.log.erase import clear, erase
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation, Forget, Record, Undo, to_line
from tuikkc.learning.log.stats import PERIODS, by_period
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import N_, _, ngettext
from tuikkc.store.paths import Home
from tuikkc.text.encoding import decode_lines
from tuikkc.text.printable import printable
from tuikkc.text.width import width

_COLUMNS = (
    N_("commits"),
    N_("characters"),
    N_("words learned"),
    N_("not in dict."),
    N_("first cand."),
    N_("keys/char"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    show = actions.add_parser("show", help=_("print what was confirmed, oldest first"))
    show.add_argument("text", metavar="TEXT", nargs="?", default="", help=_("only lines with this"))
    show.add_argument("-n", "--last", type=int, metavar="N", help=_("only the last N records"))
    show.add_argument("--json", action="store_true", help=_("the records as they are stored"))
    show.set_defaults(action=_show)

    stats = actions.add_parser("stats", help=_("words learned, first-candidate rate, keys"))
    stats.add_argument("--by", choices=PERIODS, help=_("default: the shortest that fits a screen"))
    stats.add_argument("--json", action="store_true", help=_("one object a period"))
    stats.set_defaults(action=_stats)

    forget = actions.add_parser("forget", help=_("erase a text from the log and all made from it"))
    forget.add_argument(
        "text", metavar="TEXT", help=_("- reads a line of standard input, which no shell remembers")
    )
    forget.set_defaults(action=_forget)

    clear = actions.add_parser("clear", help=_("erase the log, all learning and unsaved texts"))
    clear.add_argument("-y", "--yes", action="store_true", help=_("do not ask"))
    clear.set_defaults(action=_clear)

    path = actions.add_parser("path", help=_("print where the log is"))
    path.set_defaults(action=lambda args, log: print(printable(str(log.path))))


def run(args: argparse.Namespace) -> None:
    args.action(args, Log(Home.default()))


def _records(log: Log, last: int | None = None) -> Iterator[Record]:
    notices: dict[str, None] = {}
    empty = True
    for reading in log.batches() if last is None else [log.tail(last)]:
        yield from reading.records
        notices |= dict.fromkeys(reading.notices)
        empty = empty and not reading.records
    for notice in notices or [_("the log is empty")] * empty:
        tell(notice)


def _show(args: argparse.Namespace, log: Log) -> None:
    if args.last is not None and args.last < 1:
        raise UsageError(_("--last needs a number above 0"))
    texts: dict[str, str] = {}  # by id, to say what an undo took back
    for record in _records(log, args.last):
        if isinstance(record, Confirmation):
            texts[record.id] = surface_of(record.confirmed)
        line = _describe(record, texts)
        if args.text not in line:
            continue
        if args.json:
            stored = to_line(record).decode().rstrip("\n")
            # JSON leaves C1 controls and bidirectional overrides as they are.
            print(stored if printable(stored) == stored else json.dumps(json.loads(stored)))
        else:
            print(time.strftime("%Y-%m-%d %H:%M  ", time.localtime(record.time)) + printable(line))


def _describe(record: Record, texts: dict[str, str]) -> str:
    if isinstance(record, Undo):
        undone = texts.get(record.target)
        return _("undid {text}").format(text=undone) if undone else _("undid an earlier commit")
    if isinstance(record, Forget):
        return _("forgot {word} ({reading})").format(word=record.surface, reading=record.reading)
    text = surface_of(record.confirmed)
    notes = [] if text == record.input else [record.input]
    if record.how == "prediction":
        documents = record.pane == "documents"
        notes.append(_("from the documents pane") if documents else _("from the dictionary pane"))
    elif changes := _changes(record.offered, record.confirmed):
        notes.append(changes)
    if record.how != "typed":
        words = (word for phrase in record.confirmed for word in phrase.words)
        notes += [
            _("{word}: document substring").format(word=w.surface)
            for w in words
            if w.source == "substring"
        ]
    return f"{text}  ({'; '.join(notes)})" if notes else text


def _changes(offered: Sequence[Phrase], confirmed: Sequence[Phrase]) -> str:
    """The phrases that the user corrected, without those around them."""
    if not offered or surface_of(offered) == surface_of(confirmed):
        return ""
    old, new = [p.surface for p in offered], [p.surface for p in confirmed]
    for end in (0, -1):
        while len(old) > 1 < len(new) and old[end] == new[end]:
            del old[end], new[end]
    return f"{''.join(old)} -> {''.join(new)}"


def _stats(args: argparse.Namespace, log: Log) -> None:
    periods = by_period(_records(log), args.by)
    headings = [f"  {_(column):>4}" for column in _COLUMNS]
    if not args.json:
        print(" " * 10 + "".join(headings))
    for period in periods:
        rate, keys = period.first_candidate_rate, period.keys_per_character
        if args.json:
            rates = {"first_candidate_rate": rate, "keys_per_character": keys}
            print(json.dumps(asdict(period) | rates))
            continue
        counts = period.confirmations, period.characters, period.words, period.new_words
        cells = [f"{count:,}" for count in counts]
        cells += ["-" if rate is None else f"{rate:.0%}", "-" if keys is None else f"{keys:.2f}"]
        name = _("total") if period is periods[-1] else period.name
        print(
            name + " " * (10 - width(name)) + "".join(map(str.rjust, cells, map(width, headings)))
        )


def _forget(args: argparse.Namespace, log: Log) -> None:
    from tuikkc.lexicon.user.wordlist import holds

    text = next(decode_lines(sys.stdin.buffer), "") if args.text == "-" else args.text
    copies: list[str] = []
    count = erase(log, text, copies.append)
    erased = ngettext(
        "erased it from {count:,} record and from what it taught",
        "erased it from {count:,} records and from what they taught",
        count,
    )
    tell(erased.format(count=count) if count else _("no record of the log held it"))
    for message in copies:
        tell(message)
    if holds(log.home, text):
        tell(_("it is also in the user dictionary: take it out with `tuikkc dict remove`"))


def _clear(args: argparse.Namespace, log: Log) -> None:
    if not args.yes and sys.stdin and sys.stdin.isatty():
        question = _("Erase the log, all that was learned, and editors' unsaved texts? [y/N] ")
        print(question, end="", file=sys.stderr, flush=True)
        if sys.stdin.buffer.readline().strip().lower() not in (b"y", b"yes"):
            raise TuikkcError(_("nothing was erased"))
    clear(log)
    tell(_("erased the log and all that was learned from it"))
