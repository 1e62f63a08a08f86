"""LibreOffice's texts, sheets and slides (OpenDocument 1.3). Lines are numbered by paragraph."""

from tuikkc.documents.formats.fragments import field_prose
from tuikkc.documents.formats.paragraphs import Paragraphs
from tuikkc.documents.formats.prose import Prose
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.store.archive import open_archive
from tuikkc.store.xml_stream import Attributes, parse_xml

_MANIFEST = "META-INF/manifest.xml"
_CHUNK = 1 << 20


def read_opendocument(data: bytes, prose: Prose) -> None:
    damaged = _("{name} is damaged, or is not an OpenDocument file").format(name=prose.name)
    if data.lstrip(b"\xef\xbb\xbf").startswith(b"<"):  # the flat form, .fodt, is not zipped
        try:
            chunks = (data[at : at + _CHUNK] for at in range(0, len(data), _CHUNK))
            parse_xml(chunks, _Text(prose), prose.name)
        except ValueError:
            raise TuikkcError(damaged) from None
        return
    with open_archive(data, prose.name, damaged) as archive:
        if _MANIFEST in archive and archive.elements(_MANIFEST, ("encryption-data",)):
            raise TuikkcError(_("{name} is protected by a password").format(name=prose.name))
        archive.parse("content.xml", _Text(prose))


class _Text(Paragraphs):
    PARAGRAPHS = frozenset({"p", "h"})
    BREAKS = frozenset({"line-break", "tab"})
    PASSED_OVER = frozenset(
        {"tracked-changes", "annotation", "note-citation", "page-number", "number"}
        | {"binary-data", "math", "script", "title", "desc", "master-styles"}
    )
    READING, BASE = "ruby-text", "ruby-base"

    _in_sheet = False

    def open(self, tag: str, attributes: Attributes) -> None:
        self._in_sheet |= tag == "spreadsheet"
        if tag == "s":  # any number of spaces
            self.write(" ")
        else:
            super().open(tag, attributes)

    def text(self, text: str) -> None:
        if "\n" not in text or not text.isspace():  # or it is the indentation of the XML
            super().text(text)

    def add(self, text: str, number: int) -> None:
        super().add(field_prose(text) if self._in_sheet else text, number)
