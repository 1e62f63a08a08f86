"""Phrase sets: plain text with a phrase a line, or a table of text, reading and group."""

import csv
import io
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import jaconv

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import read_text
from tuikkc.text.kana import HIRAGANA, has_kanji, to_hiragana
from tuikkc.text.printable import printable

MAX_BYTES = 5_000_000
MAX_LENGTH = 100  # characters: a phrase, its reading and its copy must fit on one screen

_HEADINGS = {
    "text": ("text", "phrase", "sentence", "文", "課題文", "本文", "フレーズ"),
    "reading": ("reading", "kana", "yomi", "読み", "よみ", "ふりがな", "フリガナ"),
    "group": ("group", "category", "グループ", "分類"),
}
_COLUMNS = {heading: column for column, headings in _HEADINGS.items() for heading in headings}
_TITLE_ROWS = 10

_Row = tuple[int, list[str]]  # with its line number


class Stimulus(NamedTuple):
    """A phrase to copy."""

    text: str
    reading: str = ""
    group: str = ""


def comparable(text: str) -> str:
    """Without the differences that nobody can see. Windows saves the wave dash as a tilde."""
    return unicodedata.normalize("NFC", text).replace("～", "〜").replace("－", "−")


def read_phrases(path: Path, *, need_readings: bool = False) -> list[Stimulus]:
    """The distinct phrases of the file, in its order."""
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
        raise TuikkcError(_("{path} is a workbook: save its sheet as CSV").format(path=path))
    if not path.is_file():
        raise TuikkcError(_("{path}: there is no such phrase file").format(path=path))
    if path.stat().st_size > MAX_BYTES:
        raise TuikkcError(
            _("{path} is larger than {size} MB").format(path=path, size=MAX_BYTES // 1_000_000)
        )
    columns, rows = _table(path, read_text(path))
    phrases: dict[str, Stimulus] = {}
    for number, row in rows:
        cells = {column: cell for column, cell in zip(columns, row, strict=False) if column}
        reading = to_hiragana(jaconv.h2z(cells.get("reading", "")))
        phrase = Stimulus(cells.get("text", ""), reading, _folded(cells.get("group", "")))
        if any(row[len(columns) :]):
            problem = _("there are more cells than columns: put a phrase with a comma in quotes")
        elif need_readings and phrase.text and not reading:
            problem = _("{phrase} has no reading: add one, or set show_reading = false")
            problem = problem.format(phrase=phrase.text[:40])
        else:
            problem = _problem(phrase)
        if problem:
            raise TuikkcError(f"{path}:{number}: {problem}")
        phrases.setdefault(phrase.text, phrase)
    if not phrases:
        raise TuikkcError(_("{path} has no phrases").format(path=path))
    return list(phrases.values())


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower()


def _problem(phrase: Stimulus) -> str:
    if not phrase.text:
        return _("the row has no phrase")
    if len(phrase.text) > MAX_LENGTH or len(phrase.reading) > 2 * MAX_LENGTH:
        problem = _("a phrase may have {most} characters, and its reading twice as many")
        return problem.format(most=MAX_LENGTH)
    if any(printable(cell) != cell for cell in phrase):
        return _("a cell holds a line break or a control character (is a quote left open?)")
    if "??" in phrase.text + phrase.reading or "\ufffd" in phrase.text + phrase.reading:
        return _("characters were lost when the file was saved: save it as CSV UTF-8")
    if has_kanji(phrase.reading) or (
        phrase.reading and has_kanji(phrase.text) and not re.search(f"[{HIRAGANA}]", phrase.reading)
    ):
        return _("the reading {reading} is not in kana").format(reading=phrase.reading[:40])
    return ""


def _table(path: Path, source: str) -> tuple[list[str], list[_Row]]:
    """The columns' names, and the rows under the headings. Without headings, all the rows."""
    for delimiter in "\t,;":
        rows = _rows(path, source, delimiter)
        for at, (_number, row) in enumerate(rows[:_TITLE_ROWS]):
            columns = [_COLUMNS.get(_folded(cell), "") for cell in row]
            if "text" in columns:
                # A spreadsheet prints the headings again when sheets are joined.
                return columns, [(n, cells) for n, cells in rows[at + 1 :] if cells != row]
    # A comma in a text file belongs to the phrase.
    is_csv = path.suffix.lower() == ".csv" and "\t" not in source
    delimiter = max(",;", key=source.count) if is_csv else "\t"
    rows = _rows(path, source, delimiter)
    if rows and "".join(rows[0][1]).isascii():
        problem = _(
            "{path}:{number}: {cell} is no Japanese phrase, nor a heading:"
            " name the columns text, reading and group"
        )
        raise TuikkcError(problem.format(path=path, number=rows[0][0], cell=rows[0][1][0][:40]))
    return list(_HEADINGS), rows


def _rows(path: Path, source: str, delimiter: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    try:
        for row in reader:
            cells = [comparable(cell).strip() for cell in row]
            if any(cells) and not cells[0].startswith(("#", "sep=", "```")):
                rows.append((number, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise TuikkcError(
            _("{path}:{number}: a cell is too long (is a quote left open?)").format(
                path=path, number=number
            )
        ) from None
    return rows
