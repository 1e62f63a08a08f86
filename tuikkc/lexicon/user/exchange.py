"""Reading and writing the user dictionaries of other input methods."""

import codecs
import csv
import io
import plistlib
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.parsers.expat import ExpatError

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user import skk
from tuikkc.lexicon.user.entry import Entry, make_entry
from tuikkc.lexicon.user.inflection import ABBREVIATION, OKURI_ARI
from tuikkc.text.encoding import decode, unify_line_ends
from tuikkc.text.kana import is_hiragana, to_hiragana

MAX_BYTES = 50_000_000
EXPORTS = ("mozc", "ms-ime", "skk")

_MS_IME_HEADER = "!Microsoft IME Dictionary Tool"
_COMMENT = ("#", "!", "//", ";")
_QUOTED_FIELDS = re.compile(r'"[^\t]*"(?:\t(?:"[^\t]*")?)+')
_TITLES = {"よみ", "読み", "よみがな", "reading", "yomi", "shortcut"}
_TITLES_OF_WORDS = {"単語", "語句", "語", "表記", "word", "surface", "phrase"}
_MS_IME_CLASSES = {
    "地名": "地名その他", "名詞サ変": "さ変名詞", "名詞形動": "形容動詞",
    "数": "数詞", "アルファベット": "英字", "接尾一般": "接尾語", "接尾人名": "姓名接尾語",
    "接尾地名": "地名接尾語", "動詞ワ行五段": "あわ行五段", "動詞一段": "一段動詞",
    "動詞カ変": "カ変動詞", "動詞サ変": "サ変動詞", "動詞ザ変": "ザ変動詞",
    "動詞ラ変": "ら行変格", "動詞ハ行四段": "ハ行四段",
    **{f"動詞{row}行五段": f"{to_hiragana(row)}行五段" for row in "カガサタナバマラ"},
}  # fmt: skip

Result = Entry | TuikkcError | None


@dataclass
class Imported:
    format: str
    entries: list[Entry] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # each names its line
    programs: int = 0  # SKK's Lisp and numeric entries, which are passed over


def read(data: bytes, name: str) -> Imported:
    """Recognise the format and the encoding. Raises TuikkcError if there is no entry at all."""
    if data.startswith(b"PK\x03\x04"):
        data = _unzipped(data, name)
    if len(data) > MAX_BYTES:
        raise TuikkcError(f"{name} is above the limit of {MAX_BYTES // 10**6} MB for a dictionary")
    text = "" if data.startswith(b"bplist") else decode(data, name, lenient=True).text
    if data.startswith(b"bplist") or re.match(r"\s*<(?:\?xml|!DOCTYPE plist|plist)", text):
        imported, results = Imported("macOS"), _plist(data, text, name)
    else:
        lines = unify_line_ends(text).split("\n")
        imported = Imported(_format(lines))
        results = _lines(lines, imported.format)
    for place, result in results:
        if isinstance(result, Entry):
            imported.entries.append(result)
        elif result is None:
            imported.programs += 1
        else:
            imported.problems.append(f"{name}, {place}: {result}")
    if imported.problems and not imported.entries:
        raise TuikkcError(f"{imported.problems[0]}; no entry of a known format was found")
    return imported


def _unzipped(data: bytes, name: str) -> bytes:
    """Gboard, Google's keyboard for phones, exports one text file in a zip."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if archive.getinfo("dictionary.txt").compress_type <= zipfile.ZIP_DEFLATED:
                with archive.open("dictionary.txt") as file:
                    return file.read(MAX_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
        pass
    raise TuikkcError(f"{name} is a zip archive: unpack it and import the dictionary inside")


def _format(lines: list[str]) -> str:
    head = [line.strip() for line in lines[:2000] if line.strip()]
    if head and head[0].lower().startswith("!microsoft ime"):
        return "MS-IME"
    if head and head[0].upper().startswith(("!!ATOK", "!!DICUT")):
        return "ATOK"
    rows = [line for line in head if not line.startswith(_COMMENT)]
    votes = {
        "Mozc": sum("\t" in row for row in rows),
        "SKK": sum(bool(skk.LINE.match(row)) and "\t" not in row for row in rows)
        + sum(line.startswith(";; okuri-") for line in head),
        "Kotoeri": sum(bool(re.search("[,;]", r)) and not re.search("\t| /", r) for r in rows),
    }
    return max(votes, key=votes.__getitem__)


def _lines(lines: list[str], kind: str) -> Iterator[tuple[str, Result]]:
    comment = {"SKK": (";",), "Kotoeri": ("//", "#")}.get(kind, ("#", "!"))
    for number, line in enumerate(lines, 1):
        if line.strip(" \t\u3000,;\x1a") and not line.lstrip("\ufeff ").startswith(comment):
            for result in skk.read_line(line) if kind == "SKK" else _row(line, kind):
                yield f"line {number}", result


def _row(line: str, kind: str) -> Iterator[Result]:
    try:
        if kind == "Kotoeri" or _QUOTED_FIELDS.fullmatch(line):
            # A spreadsheet may have saved it, with its own separator.
            found = re.search("[,;\t]", line)
            delimiter = found[0] if found else ","
            fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        else:
            fields = line.split("\t")
        if len(fields) < 2:
            separator = "commas" if kind == "Kotoeri" else "tabs"
            raise TuikkcError(f"not a reading, a word and a class with {separator} between them")
        reading, word, word_class, comment = [*fields, "", ""][:4]
        if reading.strip().lower() in _TITLES and word.strip().lower() in _TITLES_OF_WORDS:
            return
        if re.fullmatch("[a-z]{2}-[A-Z]{2}", word_class):  # Gboard has the language here
            word_class, comment = comment, ""
        yield make_entry(reading, word, word_class.strip() or "名詞", comment)
    except csv.Error as error:
        yield TuikkcError(str(error))
    except TuikkcError as error:
        yield error


def _plist(data: bytes, text: str, name: str) -> Iterator[tuple[str, Result]]:
    if text:  # it is decoded already, whatever its declaration says
        data = re.sub(r"<\?xml[^>]*>", "", text, count=1).encode()
    try:
        items: Any = plistlib.loads(data, fmt=plistlib.FMT_XML if text else plistlib.FMT_BINARY)
    except (
        ExpatError,
        ValueError,
        LookupError,
        AttributeError,
        TypeError,
        RecursionError,
    ) as error:
        raise TuikkcError(f"{name} is a damaged property list: {error}") from None
    if not isinstance(items, list):
        raise TuikkcError(f"{name} is a property list, but not one of text replacements")
    lines = unify_line_ends(text).split("\n")
    starts = [n for n, line in enumerate(lines, 1) for _ in range(line.count("<dict"))]
    for at, item in enumerate(items):
        place = f"line {starts[at]}" if len(starts) == len(items) else f"item {at + 1}"
        reading, word = map(item.get, ("shortcut", "phrase")) if isinstance(item, dict) else (0, 0)
        try:
            if not (isinstance(reading, str) and isinstance(word, str)):
                raise TuikkcError("an item needs a shortcut and a phrase")
            entry = make_entry(reading, word)
            yield place, entry._replace(word_class=ABBREVIATION) if _is_short_for(entry) else entry
        except TuikkcError as error:
            yield place, error


def _is_short_for(entry: Entry) -> bool:
    """macOS has no classes, and its users keep both words and whole phrases under one kana."""
    return not is_hiragana(entry.reading) or len(entry.word) > 2 * len(entry.reading) + 2


def write(entries: Sequence[Entry], kind: str) -> tuple[bytes, int]:
    """The file, and how many entries it leaves out because the format cannot say them."""
    if kind == "skk":
        return skk.write(entries).encode(), 0
    rows = [entry for entry in entries if entry.word_class != OKURI_ARI]
    if kind == "mozc":
        data = "".join(f"{row}\n" for row in _tabbed(rows, {})).encode()
    else:
        head = [_MS_IME_HEADER, "!Version:", "!Format:WORDLIST", ""]
        text = "".join(f"{row}\r\n" for row in (*head, *_tabbed(rows, _MS_IME_CLASSES)))
        data = codecs.BOM_UTF16_LE + text.encode("utf-16-le")
    return data, len(entries) - len(rows)


def _tabbed(entries: Iterable[Entry], classes: dict[str, str]) -> Iterator[str]:
    for reading, word, word_class, comment in entries:
        # In full width these do not start a comment, and importing folds them back.
        reading = {"#": "＃", "!": "！"}.get(reading[0], reading[0]) + reading[1:]
        yield f"{reading}\t{word}\t{classes.get(word_class, word_class)}\t{comment}".rstrip("\t")
