"""The rows of an Excel workbook (.xlsx), as text. It follows ECMA-376, part 1, section 18."""

import re
from functools import lru_cache
from typing import NamedTuple

from tuikkc.messages import _
from tuikkc.store.archive import MAX_UNPACKED, Archive, open_archive, relationship_id
from tuikkc.store.xml_stream import Attributes, XmlHandler

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")  # how Excel writes a control character: _x000D_
_COLUMNS = 16_384
_CELL_BYTES = 8  # what an empty cell takes in a list


class Row(NamedTuple):
    sheet: str
    number: int  # as Excel shows it, from 1
    cells: list[str]  # from column A to the last that holds something; "" for an empty cell


class Workbook(NamedTuple):
    rows: list[Row]  # those that hold something, sheet after sheet
    ruby: list[tuple[str, str]]  # the phonetic guides, which Excel keeps: ("東京", "トウキョウ")


def is_workbook(data: bytes) -> bool:
    """Whether `data` looks like an .xlsx file, whatever it is called."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def read_workbook(data: bytes, name: str, limit: int = MAX_UNPACKED) -> Workbook:
    """Numbers and dates come as they are stored, and a formula as its last result.

    Raises TuikkcError if the file is damaged or would unpack to more than `limit` bytes.
    """
    damaged = _("{name} is damaged, or is not an Excel workbook").format(name=name)
    with open_archive(data, name, damaged, limit) as archive:
        main = archive.main_part("xl/workbook.xml")
        links = archive.relationships(main)
        sheets = {
            links[relationship_id(sheet)].part: sheet.get("name", "")
            for tag, sheet in archive.elements(main, ("sheet",))
            if relationship_id(sheet)  # a sheet of macros has none
        }
        shared = [link.part for link in links.values() if link.kind == "sharedStrings"]
        shared = [part for part in shared or ["xl/sharedStrings.xml"] if part in archive][:1]
        archive.expect([*shared, *sheets])
        reader = _Cells(archive)
        for part in shared:
            archive.parse(part, reader)
        for part, title in sheets.items():
            reader.begin_sheet(title)
            archive.parse(part, reader)
    return Workbook(reader.rows, reader.ruby)


class _Cells(XmlHandler):
    """Reads the table of shared strings and then the sheets, whose inline strings look the same."""

    def __init__(self, archive: Archive) -> None:
        self.rows: list[Row] = []
        self.ruby: list[tuple[str, str]] = []
        self._archive = archive
        self._shared: list[str] = []
        self._pieces: list[str] = []
        self._guides: list[tuple[int, int, list[str]]] = []
        self._in_guide = False
        self._target: list[str] | None = None  # where character data goes
        self._type = ""
        self.begin_sheet("")

    def begin_sheet(self, title: str) -> None:
        self._sheet, self._number, self._column = title, 0, -1
        self._cells: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
            self._type = attributes.get("t", "n")
            self._pieces = []
        elif tag in ("v", "t"):
            self._target = self._guides[-1][2] if self._in_guide else self._pieces
        elif tag == "row":
            self._number = int(attributes.get("r", self._number + 1))
            self._cells, self._column = [], -1
        elif tag == "rPh":
            self._guides.append((int(attributes.get("sb", 0)), int(attributes.get("eb", 0)), []))
            self._in_guide = True

    def text(self, text: str) -> None:
        if self._target is not None:
            self._target.append(text)

    def end(self, tag: str) -> None:
        self._target = None
        if tag == "c":
            self._end_cell(self._string())
        elif tag == "si":
            self._shared.append(self._string())
        elif tag == "row" and self._cells:
            self.rows.append(Row(self._sheet, self._number, self._cells))
            self._cells = []
        elif tag == "rPh":
            self._in_guide = False

    def _end_cell(self, value: str) -> None:
        if value and self._type == "s":
            value = self._shared[int(value)]
            self._archive.charge(len(value))
        if value and self._type != "e":  # an error, such as #N/A
            if (empty := self._column - len(self._cells)) > 0:
                self._archive.charge(empty * _CELL_BYTES)
                self._cells += [""] * empty
            self._cells.append(value)

    def _string(self) -> str:
        text = "".join(self._pieces)
        if "_x" in text:
            text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if self._guides:
            # The offsets count UTF-16 units, of which 𠮷 has two.
            units = text.encode("utf-16-le")
            for start, end, reading in self._guides:
                base = units[2 * start : 2 * end].decode("utf-16-le", "ignore")
                self._archive.charge(len(base))
                self.ruby.append((base, "".join(reading)))
        self._pieces, self._guides = [], []
        return text


@lru_cache(1024)
def _column(letters: str) -> int:
    """0 for A, 26 for AA."""
    number = 0
    for letter in letters[:4].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    if not 0 < number <= _COLUMNS:
        raise ValueError(letters)
    return number - 1
