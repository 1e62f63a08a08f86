"""`tuikkc dict`: the user dictionary."""

import argparse
import sys
from pathlib import Path

from tuikkc.cli.options import tell
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.lexicon.user import Entry, UserDictionary, exchange
from tuikkc.lexicon.user.dictionary import Batch, Merged
from tuikkc.lexicon.user.entry import fold_reading, make_entry
from tuikkc.messages import N_, _, ngettext
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import save_file
from tuikkc.store.paths import Home
from tuikkc.text.kana import is_hiragana
from tuikkc.text.printable import printable
from tuikkc.text.romaji import to_kana

_MOST_PROBLEMS = 100
_CLASSES = N_("""word classes, by Mozc's, MS-IME's, ATOK's or Kotoeri's name, or in English:
  名詞 noun (default)   固有名詞 proper-noun   人名 person   姓 surname   名 given-name
  地名 place   組織 organization   名詞サ変 suru-noun   名詞形動 na-adjective
  動詞 verb (guessed from the ending)   五段 godan   一段 ichidan   形容詞 adjective
  副詞 adverb   感動詞 interjection   接頭語 prefix   接尾一般 suffix   助数詞 counter
  記号 symbol   顔文字 emoticon
  短縮よみ abbreviation   converts only when it is the whole input
  抑制単語 never          is never offered for this reading""")


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    own_only = _("leave out large imports and general dictionaries")

    add = actions.add_parser("add", help=_("add a word"), epilog=_(_CLASSES))
    add.add_argument(
        "reading", metavar="READING", help=_("in kana or romaji, or keys such as addr")
    )
    add.add_argument("word", metavar="WORD", help=_("a verb or adjective in its dictionary form"))
    add.add_argument("word_class", metavar="CLASS", nargs="?", default="名詞", help=_("see below"))
    add.add_argument("--comment", default="", metavar="TEXT", help=_("a note to keep with it"))
    add.set_defaults(action=_add)

    remove = actions.add_parser("remove", help=_("remove a word, or all words of a reading"))
    remove.add_argument("reading", metavar="READING", nargs="?")
    remove.add_argument("word", metavar="WORD", nargs="?")
    about = _("remove all large imports and general dictionaries instead")
    remove.add_argument("--bulk", action="store_true", help=about)
    remove.set_defaults(action=_remove)

    listing = actions.add_parser("list", help=_("print the entries, with tabs between the fields"))
    about = _("only those with this")
    listing.add_argument("text", metavar="TEXT", nargs="?", default="", help=about)
    listing.add_argument("--own", action="store_true", help=own_only)
    listing.set_defaults(action=_list)

    about = _("take the words of a Mozc, MS-IME, ATOK, macOS, SKK, CSV or Excel file")
    importing = actions.add_parser("import", help=about)
    importing.add_argument("files", metavar="FILE", nargs="+", help=_("- is standard input"))
    about = _("own words win their readings, and bulk ones only fill gaps (default: by content)")
    importing.add_argument("--as", dest="origin", choices=["own", "bulk"], help=about)
    importing.set_defaults(action=_import)

    actions.add_parser("undo", help=_("take back the last import")).set_defaults(action=_undo)

    export = actions.add_parser("export", help=_("write the entries for another input method"))
    export.add_argument("file", metavar="FILE", nargs="?", help=_("default: standard output"))
    export.add_argument("--format", type=_format_name, choices=exchange.EXPORTS, default="mozc")
    export.add_argument("--own", action="store_true", help=own_only)
    export.add_argument("-f", "--force", action="store_true", help=_("replace FILE if it exists"))
    export.set_defaults(action=_export)


def run(args: argparse.Namespace) -> None:
    args.action(args, UserDictionary(Home.default()))


def _format_name(name: str) -> str:
    return {"msime": "ms-ime", "google": "mozc"}.get(name.lower(), name.lower())


def _typed(reading: str) -> str:
    """Romaji becomes what typing it gives. Letters that make no kana (addr) stay."""
    kana = to_kana(reading) if reading.isascii() else reading
    return kana if is_hiragana(kana.replace("〜", "ー")) else reading


def _shown(entry: Entry) -> str:
    return f"{entry.word} ({entry.reading}, {entry.word_class})"


def _add(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    try:
        entry = make_entry(_typed(args.reading), args.word, args.word_class, args.comment)
    except TuikkcError as error:
        raise UsageError(str(error)) from None
    dictionary.add(*entry)
    tell(_("added {entry}").format(entry=_shown(entry)))


def _remove(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    if args.bulk == (args.reading is not None):
        raise UsageError(_("give either a READING or --bulk"))
    if args.bulk:
        count = dictionary.remove_bulk()
        message = ngettext("removed {count:,} entry", "removed {count:,} entries", count)
        tell(message.format(count=count))
        if not count:
            tell(_("`tuikkc dict undo` takes back the last import, of any size"))
        return
    for reading in dict.fromkeys([args.reading, _typed(args.reading)]):
        if removed := dictionary.remove(reading, args.word):
            tell(_("removed {entries}").format(entries=", ".join(map(_shown, removed))))
            return
    message = _("the user dictionary has no word for {reading}")
    if args.word:
        message = _("the user dictionary has no {word} for {reading}")
    raise TuikkcError(message.format(word=args.word, reading=args.reading))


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
    files = [(name, exchange.read(_bytes_of(name), name)) for name in args.files]
    batches = [Batch(name, f.entries, args.origin, f.format == "SKK") for name, f in files]
    for (name, found), merged in zip(files, dictionary.add_imported(batches), strict=True):
        for problem in found.problems[:_MOST_PROBLEMS]:
            tell(problem)
        tell(f"{name} ({found.format}): {_summary(found, merged)}")


def _summary(found: exchange.Imported, merged: Merged) -> str:
    added = ngettext("added {count:,} entry", "added {count:,} entries", merged.added)
    if merged.general:
        added = ngettext(
            "added {count:,} entry in bulk", "added {count:,} entries in bulk", merged.added
        )
    others = {
        _("{count:,} already there"): len(found.entries) - merged.added,
        _("{count:,} bad"): len(found.problems),
        _("{count:,} passed over (Lisp or numbers)"): found.programs,
    }
    counts = [text.format(count=count) for text, count in others.items() if count]
    return ", ".join([added.format(count=merged.added), *counts])


def _bytes_of(name: str) -> bytes:
    if name != "-":
        with open(name, "rb") as file:
            return file.read(exchange.MAX_BYTES + 1)
    if sys.stdin is None:
        raise UsageError(_("standard input is closed"))
    return sys.stdin.buffer.read(exchange.MAX_BYTES + 1)


def _undo(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    files, count = dictionary.undo()
    message = ngettext(
        "took back the import of {files}: removed {count:,} entry",
        "took back the import of {files}: removed {count:,} entries",
        count,
    )
    tell(message.format(files=", ".join(files), count=count))


def _export(args: argparse.Namespace, dictionary: UserDictionary) -> None:
    entries = dictionary.entries(bulk=not args.own)
    data, left_out = exchange.write(entries, args.format)
    if args.file in (None, "-"):
        sys.stdout.buffer.write(data)
    else:
        _save(Path(args.file), data, args.force)
        count = len(entries) - left_out
        message = ngettext(
            "wrote {count:,} entry to {path}", "wrote {count:,} entries to {path}", count
        )
        tell(message.format(count=count, path=args.file))
    if left_out:
        message = ngettext(
            "left out {count:,} entry with okurigana, which only SKK's format can hold",
            "left out {count:,} entries with okurigana, which only SKK's format can hold",
            left_out,
        )
        tell(message.format(count=left_out))


def _save(path: Path, data: bytes, force: bool) -> None:
    try:
        # Nothing is lost in an empty file, such as mktemp makes, or in a device.
        if not force and path.is_file() and path.stat().st_size and not _may_replace(path):
            message = _("{path} exists and is left as it is: give --force to replace it")
            raise TuikkcError(message.format(path=path))
        save_file(path, data, 0o600)
    except OSError as error:
        message = _("cannot write {path}: {reason}")
        raise TuikkcError(message.format(path=path, reason=strerror(error))) from None


def _may_replace(path: Path) -> bool:
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    question = _("{path} exists. Replace it? [y/N] ").format(path=printable(str(path)))
    print(question, end="", file=sys.stderr, flush=True)
    return sys.stdin.buffer.readline().strip().lower() in (b"y", b"yes")
