"""Reading and writing the user dictionaries of other input methods."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user import columns, macos, skk
from tuikkc.lexicon.user.columns import Found
from tuikkc.lexicon.user.entry import Entry
from tuikkc.lexicon.user.inflection import OKURI_ARI
from tuikkc.messages import _
from tuikkc.store.archive import open_archive
from tuikkc.store.workbook import is_workbook, read_workbook
from tuikkc.text.encoding import decode, unify_line_ends
from tuikkc.text.kana import to_hiragana

MAX_BYTES = 50_000_000
EXPORTS = ("mozc", "ms-ime", "skk")

_MS_IME_HEADER = "!Microsoft IME Dictionary Tool"
_COMMENT = ("#", "!", "//", ";")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MS_IME_CLASSES = {
    "地名": "地名その他", "名詞サ変": "さ変名詞", "名詞形動": "形容動詞",
    "数": "数詞", "アルファベット": "英字", "接尾一般": "接尾語", "接尾人名": "姓名接尾語",
    "接尾地名": "地名接尾語", "動詞ワ行五段": "あわ行五段", "動詞一段": "一段動詞",
    "動詞カ変": "カ変動詞", "動詞サ変": "サ変動詞", "動詞ザ変": "ザ変動詞",
    "動詞ラ変": "ら行変格", "動詞ハ行四段": "ハ行四段",
    **{f"動詞{row}行五段": f"{to_hiragana(row)}行五段" for row in "カガサタナバマラ"},
}  # fmt: skip


@dataclass
class Imported:
    format: str
    entries: list[Entry] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # each names its line
    programs: int = 0  # SKK's Lisp and numeric entries, which are passed over


def read(data: bytes, name: str) -> Imported:
    """Recognise the format and the encoding. Raises TuikkcError if there is no entry at all."""
    if len(data) > MAX_BYTES:
        message = _("{name} is above the limit of {size} MB for a dictionary")
        raise TuikkcError(message.format(name=name, size=MAX_BYTES // 10**6))
    kind, results = _recognised(data, name)
    imported = Imported(kind)
    for place, result in results:
        if isinstance(result, Entry):
            imported.entries.append(result)
        elif result is None:
            imported.programs += 1
        else:
            imported.problems.append(f"{name}, {_place(place)}: {result}")
    if imported.problems and not imported.entries:
        message = _("{problem}; no entry of a known format was found")
        raise TuikkcError(message.format(problem=imported.problems[0]))
    return imported


def _place(place: int | str) -> str:
    return place if isinstance(place, str) else _("line {number}").format(number=place)


def _recognised(data: bytes, name: str) -> tuple[str, Iterable[Found]]:
    if is_workbook(data):
        return "Excel", _sheets(data, name)
    if data.startswith(_OLD_OFFICE):
        message = _("{name} is an old or protected Office file: save the sheet as .xlsx or CSV")
        raise TuikkcError(message.format(name=name))
    if data.startswith(b"bplist"):
        return "macOS", macos.read_binary(data, name)
    if data.startswith(b"PK\x03\x04"):
        data = _unzipped(data, name)
    text = unify_line_ends(decode(data, name, lenient=True).text)
    if re.match(r"\s*<(?:\?xml|!DOCTYPE plist|plist)", text):
        return "macOS", macos.read_xml(text, name)
    lines = text.split("\n")
    if (kind := _format(lines)) == "SKK":
        return kind, _skk(lines)
    return kind, columns.entries(columns.rows_of(lines, tabs=kind != "CSV"), name)


def _sheets(data: bytes, name: str) -> Iterator[Found]:
    """Each sheet has its own header."""
    place = _("sheet {sheet}, row {number}")
    for sheet, rows in groupby(read_workbook(data, name, MAX_BYTES).rows, lambda row: row.sheet):
        cells = ((place.format(sheet=sheet, number=row.number), row.cells) for row in rows)
        yield from columns.entries(cells, name)


def _unzipped(data: bytes, name: str) -> bytes:
    """Gboard, Google's keyboard for phones, exports one text file in a zip."""
    damaged = _("{name} is a damaged zip archive").format(name=name)
    with open_archive(data, name, damaged, MAX_BYTES) as archive:
        if "content.xml" in archive or "Index/Document.iwa" in archive:  # LibreOffice, Numbers
            message = _("{name} is a document that cannot be read: save the sheet as .xlsx or CSV")
            raise TuikkcError(message.format(name=name))
        # macOS puts a ._NAME beside each file that it packs.
        parts = [part for part in archive.names() if not re.search(r"(^|/)\.", part)]
        if parts[1:] and "dictionary.txt" not in archive:
            message = _("{name} is a zip archive: unpack it and import the dictionary inside")
            raise TuikkcError(message.format(name=name))
        return archive.read("dictionary.txt" if parts[1:] else parts[0])


def _format(lines: list[str]) -> str:
    head = [line.strip() for line in lines[:2000] if line.strip()]
    rows = [line for line in head if not line.startswith(_COMMENT)]
    votes = {
        "Mozc": sum("\t" in row for row in rows),
        "SKK": sum(bool(skk.LINE.match(row)) and "\t" not in row for row in rows)
        + sum(line.startswith(";; okuri-") for line in head),
        "CSV": sum(bool(re.search("[,;]", r)) and not re.search("\t| /", r) for r in rows),
    }
    kind = max(votes, key=votes.__getitem__)
    if kind == "Mozc" and head and head[0].lower().startswith("!microsoft ime"):
        return "MS-IME"
    if kind == "Mozc" and head and head[0].upper().startswith(("!!ATOK", "!!DICUT")):
        return "ATOK"
    return kind


def _skk(lines: list[str]) -> Iterator[Found]:
    for number, line in enumerate(lines, 1):
        if (line := line.strip(" \t\u3000\x1a\ufeff")) and not line.startswith(";"):
            yield from ((number, result) for result in skk.read_line(line))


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
