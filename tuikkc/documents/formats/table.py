"""CSV and TSV: each cell by itself, so that no candidate runs from one cell into the next."""

import csv
import io
import re
from collections.abc import Iterator

from tuikkc.documents.formats.fragments import field_prose
from tuikkc.documents.formats.prose import Prose

_DELIMITERS = "\t,;|"
_QUOTED = re.compile(r'"[^"]*+"')
_SAMPLE = 20_000


def read_table(text: str, prose: Prose) -> None:
    for number, row in _rows(text, _delimiter(text)):
        for cell in row:
            prose.add(field_prose(cell), number)


def looks_like_table(text: str) -> bool:
    """For a file named .txt, which is what Excel calls the tables that it saves with tabs."""
    lines = [line for line in _QUOTED.sub("x", text[:_SAMPLE]).split("\n")[:50] if line.strip()]
    with_tabs = sum("\t" in line.strip() for line in lines)
    # A sentence has a space after each comma, and sentences differ in how many they have.
    commas = {len(re.findall(",(?! )", line)) for line in lines[1:-1]}
    if len(lines) > 3 and len(commas) == 1 and min(commas) > 1:
        return True
    return with_tabs > 1 and with_tabs >= 0.7 * len(lines)


def _delimiter(text: str) -> str:
    """The one that stands in most lines; among equals a tab, or else the commonest."""
    lines = _QUOTED.sub("", text[:_SAMPLE]).split("\n")

    def spread(delimiter: str) -> tuple[int, int]:
        counts = [line.count(delimiter) for line in lines]
        return sum(map(bool, counts)), _SAMPLE if delimiter == "\t" else sum(counts)

    return max(_DELIMITERS, key=spread)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    source = io.StringIO(text)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for row in reader:
            yield done + 1, row
            done = reader.line_num
    except csv.Error:  # after a stray quotation mark, nobody can tell which delimiters are quoted
        for number, line in enumerate(text.split("\n")[done:], done + 1):
            yield number, [cell.strip('" ') for cell in line.split(delimiter)]
