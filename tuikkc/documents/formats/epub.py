"""EPUB books: the chapters in reading order. The number of a line is its line in its chapter."""

from tuikkc.documents.formats.html import read_html
from tuikkc.documents.formats.prose import Prose
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.store.archive import Archive, open_archive
from tuikkc.text.encoding import declared_charset, decode_labelled, unify_line_ends

_ENCRYPTION = "META-INF/encryption.xml"


def read_epub(data: bytes, prose: Prose) -> None:
    damaged = _("{name} is damaged, or is not an EPUB book").format(name=prose.name)
    with open_archive(data, prose.name, damaged) as archive:
        chapters = _chapters(archive)
        if _encrypted(archive).intersection(chapters):
            raise TuikkcError(_("{name} is locked by DRM").format(name=prose.name))
        archive.expect([chapter for chapter in chapters if chapter in archive])
        for chapter in chapters:
            if chapter not in archive:
                message = _("{name}: the chapter {chapter} is missing")
                prose.warnings.append(message.format(name=prose.name, chapter=chapter))
                continue
            source = archive.read(chapter)
            page = decode_labelled(source, declared_charset(source), prose.name)
            read_html(unify_line_ends(page), prose, limit_depth=True)


def _chapters(archive: Archive) -> list[str]:
    package = archive.elements("META-INF/container.xml", ("rootfile",))[0][1]["full-path"]
    elements = archive.elements(package, ("item", "itemref"))
    pages = {
        item.get("id"): archive.resolve(package, item["href"])
        for tag, item in elements
        if tag == "item" and "html" in item.get("media-type", "html")
    }
    spine = [item.get("idref") for tag, item in elements if tag == "itemref"]
    return list(dict.fromkeys(pages[id] for id in spine if id in pages))


def _encrypted(archive: Archive) -> set[str]:
    """Books without DRM list their fonts here too."""
    listed = archive.elements(_ENCRYPTION, ("CipherReference",)) if _ENCRYPTION in archive else []
    return {archive.resolve("", reference.get("URI", "")) for tag, reference in listed}
