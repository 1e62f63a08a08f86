"""Romaji tables as Google Japanese Input and Mozc export them: keys, text and pending keys."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import read_text
from tuikkc.text.kana import is_hiragana
from tuikkc.text.printable import printable
from tuikkc.text.romaji_rules import Row

MOST_BYTES = 2_000_000  # the largest tables, with a row for every emoji, have a fiftieth of this
LONGEST_FIELD = 100

KEY_HEADINGS = re.compile("入力|ローマ字|キー|input|keys?|romaji", re.IGNORECASE)
_SECOND_HEADINGS = re.compile("出力|かな|ひらがな|output|text|kana|result", re.IGNORECASE)
_QUOTED = re.compile(r'"(?:[^"]|"")+"')


def read_rows(path: Path) -> list[Row]:
    if path.exists() and not (path.is_file() and path.stat().st_size <= MOST_BYTES):
        message = _("{path} is not a romaji table, which is a file of at most {size} MB")
        raise TuikkcError(message.format(path=path, size=MOST_BYTES // 1_000_000))
    return parse_rows(read_text(path), str(path))


def parse_rows(text: str, name: str) -> list[Row]:
    """The rows of a table. Raises TuikkcError with the line of the first bad one."""
    lines = text.rstrip("\x1a").split("\n")
    separator = _separator(lines)
    rows: list[Row] = []
    for number, line in enumerate(lines, 1):
        fields = _fields(line.lstrip("\ufeff"), separator)
        if _is_remark(fields, before_rows=not rows):
            continue
        if fault := _fault(fields):
            message = _("{path}, line {line}: {fault}")
            raise TuikkcError(message.format(path=name, line=number, fault=fault))
        rows.append(Row(*map(_usual_form, fields[:3])))
    if not rows:
        message = _("{path} has no row of a romaji table: keys, a tab, and the text that they give")
        raise TuikkcError(message.format(path=name))
    if (
        sum(row.text.isascii() and is_hiragana(row.keys) for row in rows if row.text)
        > len(rows) / 2
    ):
        message = _("{path} has its kana in the first column, where the keys belong")
        raise TuikkcError(message.format(path=name))
    return rows


def is_romaji_table(text: str) -> bool:
    """Whether most lines give kana for a few keys, as no list of words does."""
    lines = text.splitlines()[:500]
    separator = _separator(lines)
    rows = [fields for line in lines if len(fields := _fields(line, separator)) > 1]
    fitting = sum(
        keys.isascii() and 0 < len(keys) <= 4 and len(kana) <= 4 and is_hiragana(kana)
        for keys, kana, *_pending in rows
    )
    return fitting >= 5 and fitting > len(rows) / 2


def format_rows(rows: Iterable[Row]) -> str:
    return "".join("\t".join(row).removesuffix("\t") + "\n" for row in rows)


def _separator(lines: list[str]) -> str:
    """A tab, unless a spreadsheet has saved the table with commas or semicolons."""
    if any("\t" in line for line in lines):
        return "\t"
    return max("\t,;", key=lambda mark: sum(mark in line for line in lines))


def _fields(line: str, separator: str) -> list[str]:
    """Without the padding and the quotes that editors and spreadsheets add."""
    if separator != "\t" and len(line) < csv.field_size_limit():
        fields = next(csv.reader([line], delimiter=separator), [])
    else:
        # Not by the csv module, since " is a key like any other.
        fields = [
            field[1:-1].replace('""', '"') if _QUOTED.fullmatch(field) else field
            for field in line.split("\t")
        ]
    if not "".join(fields).strip():
        return []
    # A space is the text of some rows, and padding everywhere else.
    fields = [field.strip(" \xa0") or (field if at == 1 else "") for at, field in enumerate(fields)]
    while len(fields) > 2 and not fields[-1]:
        fields.pop()
    return fields


def _is_remark(fields: list[str], *, before_rows: bool) -> bool:
    """An empty row, a comment, or a title or headings above the first row."""
    if not fields:
        return True
    first, alone = fields[0], not any(fields[1:])
    if first.startswith("#"):  # but # is also a key, which gives ぁ on a kana keyboard
        return alone or first.startswith("# ") or bool(KEY_HEADINGS.fullmatch(first[1:]))
    if not before_rows:
        return False
    if alone:  # "ka か", with a space for the tab, is a bad row and no title
        return not re.fullmatch(r"[!-~]{1,4}(\s+[ぁ-ゖ]+)?", first)
    return bool(KEY_HEADINGS.fullmatch(first) and _SECOND_HEADINGS.fullmatch(fields[1]))


def _fault(fields: list[str]) -> str | None:
    if len(fields) < 2:
        return _("a row needs keys, a tab, and the text that they give")
    keys, _text, pending = [*fields, ""][:3]  # further columns are notes, or for phones' keypads
    if not keys:
        return _("the row has no keys before its first tab")
    if max(map(len, fields[:3])) > LONGEST_FIELD:
        return _("a column can have {count} characters at most").format(count=LONGEST_FIELD)
    if any(printable(field) != field for field in fields):
        return _("the row holds a control character")
    if pending.startswith(keys):
        return _("the pending keys start with the row's own keys, so it would never end")
    return None


def _usual_form(field: str) -> str:
    """As the dictionary's readings are written. cp932 has neither ゔ nor 〜."""
    field = unicodedata.normalize("NFC", field).replace("う゛", "ゔ").replace("～", "〜")
    return re.sub("ヴ(?![ァ-ヶ])(?<![ァ-ヶ].)", "ゔ", field)
