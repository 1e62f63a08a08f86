"""Dictionaries in rows and columns: tab-separated text, CSV and spreadsheets."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.entry import Entry, fold_reading, make_entry
from tuikkc.lexicon.user.inflection import find_class
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji, is_hiragana, is_katakana, to_hiragana
from tuikkc.text.romaji_file import KEY_HEADINGS, is_romaji_table

Row = tuple[int | str, list[str]]  # the number of its line, or its place in words; and its cells
# A place and what is there: an entry, a mistake, or None for what is passed over.
Found = tuple[int | str, Entry | TuikkcError | None]

_SAMPLE = 500  # rows from which the layout is judged
_HEADER_WITHIN = 10  # rows; a title and a date may stand above it
_CELL_LINES = 20  # that one quoted cell may span
_QUOTED_CELLS = re.compile(r'"[^\t]*"(?:\t(?:"[^\t]*"|\d*))+')
_DOUBLED_QUOTES = re.compile(r'"(?:[^"]|"")*+"')
_LANGUAGE = re.compile("[a-z]{2}|[a-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})+")  # RFC 5646, 2.1: ja, ja-JP
_TITLES = [
    {to_hiragana(title) for title in titles.split()}
    for titles in (
        "よみ 読み よみがな 読みがな 読み仮名 よみかた 読み方 ふりがな 振り仮名 かな 仮名 ひらがな"
        " るび 入力 reading readings yomi yomigana furigana kana shortcut input",
        "単語 たんご 語句 語 表記 漢字 用語 見出し 見出し語 登録語 登録単語 変換 変換後 変換候補"
        " 言葉 名前 氏名 名称 word words surface phrase term kanji name text output",
        "品詞 品詞名 class wordclass pos partofspeech postag",
        "コメント ユーザーコメント 備考 メモ 注釈 説明 意味 comment comments note notes memo",
    )
]
_ENGLISH_TITLES = {title for titles in _TITLES for title in titles if title.isascii()}
_READING_TITLE = re.compile("(?:読み|ふりがな|よみ仮名|読みかな|.名かな)$")  # 単語の読み
_NUMBERING = ("番号", "項番", "連番", "こーど")


class _Layout(NamedTuple):
    """The number of each column, if it is there."""

    reading: int | None = 0
    word: int | None = 1
    word_class: int | None = 2
    comment: int | None = 3


def rows_of(lines: list[str], *, tabs: bool) -> Iterator[Row]:
    """Without comments. `tabs` says that tabs part the cells, and not commas or semicolons."""
    separator = "\t" if tabs else max(",;", key="".join(lines[:_SAMPLE]).count)
    comments = ("#", "!") if tabs else ("#", "!", "//", "sep=")
    at = 0
    while at < len(lines):
        number, line = at + 1, lines[at].lstrip("\ufeff").rstrip("\x1a")
        at += 1
        if line.lstrip(" ").startswith(comments):
            continue
        if tabs and not _QUOTED_CELLS.fullmatch(line):  # a quotation mark is then plain text
            yield number, [_unquoted(cell) for cell in line.split("\t")]
            continue
        if (
            line.count('"') % 2 and f'{separator}"' in separator + line
        ):  # a cell with line ends in it
            following = enumerate(lines[at : at + _CELL_LINES], at + 1)
            if end := next((n for n, more in following if more.count('"') % 2), None):
                line, at = "\n".join([line, *lines[at:end]]), end
        try:
            yield number, next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            yield number, [line]


def _unquoted(cell: str) -> str:
    """Excel's tab-separated text quotes a cell that holds a quotation mark, and doubles that."""
    is_quoted = '""' in cell[1:-1] and _DOUBLED_QUOTES.fullmatch(cell)
    return cell[1:-1].replace('""', '"') if is_quoted else cell


def entries(rows: Iterable[Row], name: str) -> Iterator[Found]:
    """Raises TuikkcError for a table of something else, such as a romaji table."""
    rows = (row for row in rows if any(map(str.strip, row[1])))
    head = list(islice(rows, _SAMPLE))
    for at, (_place, cells) in enumerate(head[:_HEADER_WITHIN]):
        # What stands above a header is a title, unless it has entries: then this is one too.
        above = (row[1][:2] for row in head[:at])
        if (layout := _header(cells)) and not any(
            _is_entry(c) or _is_entry(c[::-1]) for c in above
        ):
            header, head = cells, head[at + 1 :]
            break
    else:
        header, layout = [], _guessed([cells for _place, cells in head])
        _refuse_missing_column([cells for _place, cells in head], name)
    if not header or KEY_HEADINGS.fullmatch(header[0].strip()):
        _refuse_romaji_table([cells for _place, cells in head], name)
    for place, cells in chain(head, rows):
        if cells != header:  # files that were joined repeat it
            try:
                yield place, _entry(cells, layout)
            except TuikkcError as error:
                yield place, error


def _header(cells: list[str]) -> _Layout | None:
    titles = [unicodedata.normalize("NFKC", cell[:40]).lower() for cell in cells]
    titles = [to_hiragana(re.sub(r"\(.*\)|[\s_*:-]", "", title)) for title in titles]
    places = [next((at for at, t in enumerate(titles) if t in known), None) for known in _TITLES]
    layout = _Layout(*places)
    # One column may have a title of its owner's choosing: 製品名 beside 読み. But 佳奈 and かな, or
    # input and インプット, are an entry.
    own = [at for at, t in enumerate(titles) if at not in places and not t.isascii()]
    own = [at for at in own if not titles[at].endswith(_NUMBERING)]
    if own and not (_is_entry(cells) or "かな" in cells or titles[0] in _ENGLISH_TITLES):
        if layout.reading is None:
            named = (at for at in own if _READING_TITLE.search(titles[at]))
            layout = layout._replace(reading=next(named, None))
        elif layout.word is None:
            layout = layout._replace(word=own[0])
    # よみ, 単語 and 名詞 would be an entry.
    is_entry = len(cells) > 2 and find_class(cells[2]) is not None and not cells[2].isascii()
    return None if layout.reading is None or layout.word is None or is_entry else layout


def _is_entry(cells: list[str]) -> bool:
    return len(cells) > 1 and is_hiragana(fold_reading(cells[0])) and bool(cells[1].strip())


def _guessed(rows: list[list[str]]) -> _Layout:
    """Without a header the reading comes first, unless the cells plainly say otherwise."""
    rows = [cells for cells in rows if sum(map(bool, cells)) > 1]
    first = min((next(at for at, cell in enumerate(cells) if cell) for cells in rows), default=0)
    pairs = [cells[first : first + 2] for cells in rows]
    word_first = sum(
        (has_kanji(left) and is_hiragana(fold_reading(right)))
        or (is_katakana(left) and is_hiragana(right))
        for left, right in pairs
    )
    if word_first > sum(has_kanji(right) for _left, right in pairs) * 4:
        return _Layout(first + 1, first, first + 2, first + 3)
    return _Layout(*range(first, first + 4))


def _has_classes(rows: list[list[str]], column: int) -> bool:
    cells = [row[column] for row in rows if len(row) > column]
    return sum(has_kanji(c) and bool(find_class(c)) for c in cells) > max(len(rows) / 2, 1)


def _refuse_missing_column(rows: list[list[str]], name: str) -> None:
    if _has_classes(rows, 1) and not _has_classes(rows, 2):
        message = _("{name} has word classes in its second column: a reading or a word is missing")
        raise TuikkcError(message.format(name=name))


def _refuse_romaji_table(rows: list[list[str]], name: str) -> None:
    if not _has_classes(rows, 2) and is_romaji_table("\n".join(map("\t".join, rows))):
        message = _(
            "{name} is a romaji table, not a word list: name it in the setting romaji_table"
        )
        raise TuikkcError(message.format(name=name))


def _entry(cells: list[str], layout: _Layout) -> Entry:
    if len(cells) < 2:
        raise TuikkcError(_("not a reading and a word with a tab or a comma between them"))
    reading, word, word_class, comment = (
        cells[at] if at is not None and at < len(cells) else "" for at in layout
    )
    word_class = word_class.strip()
    if not word_class and layout == _Layout() and find_class(comment) and has_kanji(comment):
        word_class, comment = comment, ""  # Gboard, with no language
    elif _LANGUAGE.fullmatch(word_class) and not find_class(word_class):
        word_class, comment = comment.strip(), ""  # Gboard has the language before the class
    return make_entry(reading, word, word_class or "名詞", comment)
