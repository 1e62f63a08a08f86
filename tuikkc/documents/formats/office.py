"""Word, PowerPoint and Excel (Office Open XML, ECMA-376).

Word's paragraphs and those of slides, shapes and SmartArt have the same tags but for the prefix.
"""

import re

from tuikkc.documents.formats.fragments import field_prose
from tuikkc.documents.formats.paragraphs import Paragraphs
from tuikkc.documents.formats.prose import GAP, Prose
from tuikkc.messages import _
from tuikkc.store.archive import Archive, open_archive, relationship_id
from tuikkc.store.workbook import read_workbook
from tuikkc.store.xml_stream import Attributes

# Comments are not among them, since they are mostly other people's words.
_ATTACHED = ("footnotes", "endnotes", "header", "footer", "notesSlide", "diagramData", "chart")
_SHAPES = re.compile(r"xl/(?:drawings/drawing|diagrams/data)\d+\.xml")
# Older versions of Word write ruby as a field: EQ \* jc2 \o\ad(\s\up 9(はすいけ),蓮池)
_RUBY_FIELD = re.compile(r"\\s\\up ?\d+\(([^()]{1,100})\)[,;]([^()]{1,100})\)")


def read_docx(data: bytes, prose: Prose) -> None:
    """The number of a line is that of its paragraph."""
    damaged = _("{name} is damaged, or is not a Word document").format(name=prose.name)
    with open_archive(data, prose.name, damaged) as archive:
        main = archive.main_part("word/document.xml")
        notes = [part for part in ("word/footnotes.xml", "word/endnotes.xml") if part in archive]
        parts = dict.fromkeys([main, *notes, *_attached(archive, main)])
        archive.expect(parts)
        reader = _Text(prose)
        for part in parts:
            archive.parse(part, reader)


def read_pptx(data: bytes, prose: Prose) -> None:
    """The slides in the order of the show, each with its notes."""
    damaged = _("{name} is damaged, or is not a PowerPoint presentation").format(name=prose.name)
    with open_archive(data, prose.name, damaged) as archive:
        main = archive.main_part("ppt/presentation.xml")
        links = archive.relationships(main)
        # The list of sections names the slides again, without a relationship.
        ids = [relationship_id(slide) for tag, slide in archive.elements(main, ("sldId",))]
        numbers: dict[str, int] = {}
        for number, slide in enumerate(dict.fromkeys(links[id].part for id in ids if id), 1):
            for part in (slide, *_attached(archive, slide)):
                numbers.setdefault(part, number)
        archive.expect(numbers)
        reader = _Text(prose)
        for part, reader.number in numbers.items():
            archive.parse(part, reader)


def read_xlsx(data: bytes, prose: Prose) -> None:
    """The cells, each by itself and numbered by its row, and then the text boxes."""
    damaged = _("{name} is damaged, or is not an Excel workbook").format(name=prose.name)
    with open_archive(data, prose.name, damaged) as archive:
        shapes = list(filter(_SHAPES.fullmatch, archive.names()))
        archive.expect(shapes)
        workbook = read_workbook(data, prose.name)
        for row in workbook.rows:
            for cell in filter(None, row.cells):
                prose.add(field_prose(cell), row.number)
        prose.ruby += workbook.ruby
        for part in shapes:
            archive.parse(part, _Text(prose))


def _attached(archive: Archive, part: str) -> list[str]:
    links = archive.relationships(part).values()
    return [link.part for link in links if link.kind in _ATTACHED and link.part in archive]


class _Text(Paragraphs):
    PARAGRAPHS = frozenset({"p"})
    BREAKS = frozenset({"br", "cr", "tab", "ptab", "sym"})
    # The first two repeat other text, and `fld` is a slide's number or date.
    PASSED_OVER = frozenset({"Fallback", "moveFrom", "del", "oMath", "pPr", "fld"})
    READING, BASE = "rt", "rubyBase"

    def __init__(self, prose: Prose) -> None:
        super().__init__(prose)
        self._inside = ""
        self._field: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "oMath":
            self.write(GAP)
        super().start(tag, attributes)

    def open(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag
        if tag == "fldChar":
            if ruby := _RUBY_FIELD.search("".join(self._field)):
                self.write(ruby[2])
                self.prose.ruby.append((ruby[2], ruby[1]))
            self._field = []
        elif tag == "noBreakHyphen":
            self.write("-")
        else:
            super().open(tag, attributes)

    def close(self, tag: str) -> None:
        self._inside = ""
        super().close(tag)

    def text(self, text: str) -> None:
        if self._inside == "t":
            super().text(text)
        elif self._inside == "instrText":
            self._field.append(text)
