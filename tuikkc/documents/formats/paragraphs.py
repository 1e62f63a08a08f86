"""Collecting the paragraphs of an XML document, for the readers of Office and OpenDocument."""

from collections.abc import Set

from tuikkc.documents.formats.prose import GAP, Prose
from tuikkc.store.xml_stream import Attributes, XmlHandler

_LONGEST_BASE = 100  # or ruby inside ruby could hold the whole text many times over


class Paragraphs(XmlHandler):
    """A subclass names the tags of its format, and may extend `open` and `close`."""

    PARAGRAPHS: Set[str]
    BREAKS: Set[str]
    PASSED_OVER: Set[str]  # with all that they hold
    READING: str  # the reading and the base inside <ruby>
    BASE: str

    def __init__(self, prose: Prose) -> None:
        self.prose = prose
        self.number = 0  # that all lines get, such as their slide's; 0 to count paragraphs
        self._count = 0
        self._passing = 0
        # A footnote or a text box is a paragraph in the middle of another one's sentence.
        self._open: list[list[str]] = [[]]
        self._reading = self._base = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._passing or tag in self.PASSED_OVER:
            self._passing += 1
        else:
            self.open(tag, attributes)

    def end(self, tag: str) -> None:
        if self._passing:
            self._passing -= 1
        else:
            self.close(tag)

    def text(self, text: str) -> None:
        if not self._passing:
            self.write(text.replace("\n", " "))

    def write(self, text: str) -> None:
        if len(self._open) > 1:
            self._open[-1].append(text)

    def open(self, tag: str, attributes: Attributes) -> None:
        if tag in self.PARAGRAPHS or tag in (self.READING, self.BASE):
            self._open.append([])
        elif tag in self.BREAKS:
            self.write(GAP)

    def close(self, tag: str) -> None:
        if tag in self.PARAGRAPHS:
            self._count += 1
            self.add("".join(self._open.pop()), self.number or self._count)
        elif tag == self.READING:
            self._reading = "".join(self._open.pop())
        elif tag == self.BASE:
            self._base = "".join(self._open.pop())
            self.write(self._base)
        elif tag == "ruby":
            if len(self._base) <= _LONGEST_BASE:
                self.prose.ruby.append((self._base, self._reading))
            self._reading = self._base = ""

    def add(self, text: str, number: int) -> None:
        self.prose.add(text, number)
