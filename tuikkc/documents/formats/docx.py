"""The prose of a Word document: one line for each paragraph."""

import io
import zipfile
import zlib
from xml.parsers import expat

from tuikkc.errors import TuikkcError

# Real documents unpack to some tens of times their size. A bomb is near deflate's limit of 1,032.
_MAX_RATIO = 200
_HARMLESS_BYTES = 20_000_000
_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_PASSED_OVER = {"Fallback", "moveFrom", "oMath", "pPr"}  # the first two repeat other text


def read_docx(data: bytes, name: str, limit: int) -> tuple[str, list[tuple[str, str]]]:
    """The text and the ruby. `limit` is for the unpacked bytes."""
    reader = _Reader()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            # Word for the web sometimes calls the main part document2.xml.
            main = "word/document2.xml" if "word/document2.xml" in names else "word/document.xml"
            parts = [archive.getinfo(part) for part in (main, *filter(names.__contains__, _NOTES))]
            # zipfile reads no further than the stated size, so it can be trusted.
            size = sum(part.file_size for part in parts)
            if size > min(limit, max(_HARMLESS_BYTES, _MAX_RATIO * len(data))):
                raise TuikkcError(f"{name} would unpack to {size // 10**6:,} MB, which is too much")
            for part in parts:
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise ValueError(part)
                with archive.open(part) as file:
                    parser = reader.parser()
                    while chunk := file.read(1 << 20):
                        parser.Parse(chunk)
                    parser.Parse(b"", True)
    except (
        *(zipfile.BadZipFile, zlib.error, expat.ExpatError),
        *(EOFError, LookupError, ValueError, RuntimeError, OverflowError),
    ):
        raise TuikkcError(f"{name} is damaged, or is not a Word document") from None
    return "".join(reader.pieces), reader.ruby


class _Reader:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.ruby: list[tuple[str, str]] = []
        self._passing = 0
        self._in_text = False
        self._ruby_start = self._base_start = 0

    def parser(self) -> expat.XMLParserType:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.StartDoctypeDeclHandler = self._refuse
        return parser

    def _refuse(self, *_: object) -> None:
        raise ValueError("Word writes no DOCTYPE, and one could define entities that explode")

    def _start(self, name: str, _: object) -> None:
        tag = name.rpartition(":")[2]
        if self._passing or tag in _PASSED_OVER:
            self._passing += 1
        elif tag == "t":
            self._in_text = True
        elif tag in ("br", "cr", "tab"):
            self.pieces.append(" ")
        elif tag == "ruby":
            self._ruby_start = self._base_start = len(self.pieces)
        elif tag == "rubyBase":
            self._base_start = len(self.pieces)

    def _end(self, name: str) -> None:
        tag = name.rpartition(":")[2]
        if self._passing:
            self._passing -= 1
        elif tag == "t":
            self._in_text = False
        elif tag == "p":
            self.pieces.append("\n")
        elif tag == "ruby":
            reading = slice(self._ruby_start, self._base_start)
            self.ruby.append(("".join(self.pieces[reading.stop :]), "".join(self.pieces[reading])))
            del self.pieces[reading]
            self._ruby_start = self._base_start = len(self.pieces)

    def _characters(self, text: str) -> None:
        if self._in_text:
            self.pieces.append(text.replace("\n", " "))
