"""`tuikkc dict`: the user dictionary."""

import argparse
import os
import sys
from pathlib import Path

from tuikkc.cli.options import tell
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.lexicon.user import UserDictionary, exchange
from tuikkc.lexicon.user.dictionary import MOST_OWN_WORDS
from tuikkc.lexicon.user.entry import fold_reading, make_entry
from tuikkc.store.files import replacing
from tuikkc.store.paths import Home
from tuikkc.text.kana import is_hiragana
from tuikkc.text.romaji import to_kana

_MOST_PROBLEMS = 100
_CLASSES = """word classes, by Mozc's, MS-IME's, ATOK's or Kotoeri's name, or in English:
  名詞 noun (default)   固有名詞 proper-noun   人名 person   姓 surname   名 given-name
  地名 place   組織 organization   名詞サ変 suru-noun   名詞形動 na-adjective
  動詞 verb (guessed from the ending)   五段 godan   一段 ichidan   形容詞 adjective
  副詞 adverb   感動詞 interjection   接頭語 prefix   接尾一般 suffix   助数詞 counter
  記号 symbol   顔文字 emoticon
  短縮よみ abbreviation   converts only when it is the whole input
  抑制単語 never          is never offered for this reading"""


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    add = actions.add_parser(
        "add", help="add a word", epilog=_CLASSES, formatter_class=argparse.RawTextHelpFormatter
    )
    add.add_argument("reading", metavar="READING", help="in kana or romaji")
    add.add_argument("word", metavar="WORD", help="a verb or adjective in its dictionary form")
    add.add_argument("word_class", metavar="CLASS", nargs="?", default="名詞", help="see below")
    add.add_argument("--comment", default="", metavar="TEXT", help="a note to keep with it")
    add.set_defaults(action=_add)

    remove = actions.add_parser("remove", help="remove a word, or all words of a reading")
    remove.add_argument("reading", metavar="READING", nargs="?")
    remove.add_argument("word", metavar="WORD", nargs="?")
    remove.add_argument("--bulk", action="store_true", help="remove all bulk imports instead")
    remove.set_defaults(action=_remove)

    listing = actions.add_parser("list", help="print the entries, with tabs between the fields")
    listing.add_argument("text", metavar="TEXT", nargs="?", default="", help="only those with this")
    listing.add_argument("--own", action="store_true", help="leave out bulk imports")
    listing.set_defaults(action=_list)

    importing = actions.add_parser(
        "import", help="take the words of a Mozc, MS-IME, ATOK, Kotoeri, macOS or SKK file"
    )
    importing.add_argument("files", metavar="FILE", nargs="+", help="- is standard input")
    importing.add_argument(
        "--as",
        dest="origin",
        choices=["own", "bulk"],
        help=f"own words win their readings, bulk ones only fill gaps "
        f"(default: own up to {MOST_OWN_WORDS:,} entries)",
    )
    importing.set_defaults(action=_import)

    export = actions.add_parser("export", help="write the entries for another input method")
    export.add_argument("file", metavar="FILE", nargs="?", help="default: standard output")
    export.add_argument("--format", type=_format_name, choices=exchange.EXPORTS, default="mozc")
    export.add_argument("--own", action="store_true", help="leave out bulk imports")
    export.set_defaults(action=_export)


def run(args: argparse.Namespace) -> None:
    args.action(args, UserDictionary(Home.default()))


def _format_name(name: str) -> str:
    return {"msime": "ms-ime", "google": "mozc"}.get(name.lower(), name.lower())


def _typed(reading: str) -> str:
    """Romaji becomes what typing it gives. Letters that make no kana (addr) stay."""
    kana = to_kana(reading) if reading.isascii() else reading
    return kana if is_hiragana(kana) else reading


def _count(number: int) -> str:
    return "1 entry" if number == 1 else f"{number:,} entries"


def _add(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    try:
        entry = make_entry(_typed(args.reading), args.word, args.word_class, args.comment)
    except TuikkcError as error:
        raise UsageError(str(error)) from None
    dictionary.add(*entry)
    tell(f"added {entry.word} ({entry.reading}, {entry.word_class})")


def _remove(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    if args.bulk == (args.reading is not None):
        raise UsageError("give either a READING or --bulk")
    if args.bulk:
        tell(f"removed {_count(dictionary.remove_bulk())}")
        return
    for reading in dict.fromkeys([args.reading, _typed(args.reading)]):
        if removed := dictionary.remove(reading, args.word):
            tell("removed " + ", ".join(f"{e.word} ({e.reading}, {e.word_class})" for e in removed))
            return
    raise TuikkcError(f"the user dictionary has no {args.word or 'word'} for {args.reading}")


def _list(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    reading = fold_reading(args.text)
    entries = dictionary.entries(bulk=not args.own)
    for notice in dictionary.notices:
        tell(notice)
    for entry in entries:
        if reading in entry.reading or args.text in entry.word:
            print("\t".join(entry).rstrip("\t"))


def _import(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    # All are read first, so that a wrong name leaves the dictionary as it was.
    for name, found in [(name, exchange.read(_bytes_of(name), name)) for name in args.files]:
        for problem in found.problems[:_MOST_PROBLEMS]:
            tell(problem)
        bulk = args.origin == "bulk" if args.origin else len(found.entries) > MOST_OWN_WORDS
        history = found.format == "SKK" and not args.origin
        added = dictionary.merge(found.entries, bulk=bulk, history=history)
        parts = {
            "already there": len(found.entries) - added,
            "bad": len(found.problems),
            "passed over (Lisp or numbers)": found.programs,
        }
        rest = "".join(f", {count:,} {what}" for what, count in parts.items() if count)
        tell(f"{name} ({found.format}): added {_count(added)}{' in bulk' * bulk}{rest}")


def _bytes_of(name: str) -> bytes:
    if name == "-":
        return sys.stdin.buffer.read(exchange.MAX_BYTES + 1)
    with open(name, "rb") as file:
        return file.read(exchange.MAX_BYTES + 1)


def _export(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    entries = dictionary.entries(bulk=not args.own)
    data, left_out = exchange.write(entries, args.format)
    if args.file in (None, "-"):
        sys.stdout.buffer.write(data)
    else:
        _save(Path(args.file), data)
        tell(f"wrote {_count(len(entries) - left_out)} to {args.file}")
    if left_out:
        tell(f"left out {_count(left_out)} with okurigana, which only SKK's format can hold")


def _save(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not path.is_file():  # /dev/stdout must not be replaced
            path.write_bytes(data)
            return
        os.stat(path.parent)  # a mistyped folder is not made
        with replacing(path.resolve()) as file:
            file.write(data)
    except OSError as error:
        raise TuikkcError(f"cannot write {path}: {error.strerror}") from None
