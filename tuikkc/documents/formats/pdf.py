"""PDF files, by PDFium. The number of a line is that of its page.

PDFium is C++ and unpacks whatever a file asks for, so it runs in a process of its own, with limits
on memory and time. That process gets the file on its standard input, and answers in JSON lines.
"""

import json
import resource
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from tuikkc.documents.formats.pdf_layout import GUESSED_SPACE, Glyph, Line, page_lines, paragraphs
from tuikkc.documents.formats.prose import Prose
from tuikkc.errors import TuikkcError
from tuikkc.messages import _, ngettext
from tuikkc.store.background import start_module

_MEMORY, _MEMORY_PER_BYTE = 250_000_000, 8
# Seconds of processor time, and more for each MB of the file. A page of text takes 0.005.
_PAGE_SECONDS, _PAGE_SECONDS_PER_MB = 1.5, 2
_SECONDS, _SECONDS_PER_MB = 20, 100


def read_pdf(data: bytes, prose: Prose) -> None:
    answers = []
    for line in start_module(__name__, piped=True).communicate(data)[0].splitlines():
        with suppress(ValueError):  # the process may have been stopped in mid-line
            answers.append(json.loads(line))
    outcome = answers.pop()["end"] if answers and "end" in answers[-1] else "stopped"
    if outcome == "password":
        raise TuikkcError(_("{name} is protected by a password").format(name=prose.name))
    if outcome == "damaged":
        raise TuikkcError(_("{name} is damaged, or is not a PDF file").format(name=prose.name))
    pages = ([Line(*line) for line in page["lines"]] for page in answers)
    for text, number in paragraphs(pages):
        prose.add(text, number)
    if outcome == "stopped":
        message = _("{name}: page {page} takes too much memory or time, so reading stopped there")
        prose.warnings.append(message.format(name=prose.name, page=len(answers) + 1))
    if unread := [number for number, page in enumerate(answers, 1) if page["unread"]]:
        message = ngettext(
            "{name}: page {page} is a picture, or has a font without Unicode; it needs OCR",
            "{name}: {count:,} pages from page {page} on are pictures, "
            "or have a font without Unicode; they need OCR",
            len(unread),
        )
        prose.warnings.append(message.format(name=prose.name, page=unread[0], count=len(unread)))
    if prose.warnings and not prose.lines:
        raise TuikkcError(prose.warnings[0])


def _serve() -> None:
    data = sys.stdin.buffer.read()
    megabytes = len(data) / 10**6
    for limit, most in (
        (resource.RLIMIT_CORE, 0),  # a core dump would hold the user's text
        (resource.RLIMIT_DATA, _MEMORY + _MEMORY_PER_BYTE * len(data)),
        (resource.RLIMIT_CPU, int(_SECONDS + _SECONDS_PER_MB * megabytes)),
    ):
        with suppress(ValueError, OSError):  # it is lower already
            resource.setrlimit(limit, (most, most))
    for answer in _answers(data, _PAGE_SECONDS + _PAGE_SECONDS_PER_MB * megabytes):
        print(json.dumps(answer), flush=True)


def _answers(data: bytes, page_seconds: float) -> Iterator[dict[str, Any]]:
    import pypdfium2 as pdfium

    signal.setitimer(signal.ITIMER_PROF, page_seconds)  # its signal ends the process
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        yield {"end": "password" if "password" in str(error).lower() else "damaged"}
        return
    for number in range(len(document)):
        signal.setitimer(signal.ITIMER_PROF, page_seconds)
        try:
            page = document[number]
            glyphs, unmapped = _glyphs(page.get_textpage())
            is_picture = not glyphs and pdfium.raw.FPDFPage_CountObjects(page) > 0
            lines = page_lines(glyphs, page.get_height())
            page.close()
            # A few glyphs without Unicode are bullets or signs in a formula.
            yield {"lines": lines, "unread": is_picture or unmapped > len(glyphs) / 10}
        except pdfium.PdfiumError:
            yield {"lines": [], "unread": True}
    yield {"end": "done"}


def _glyphs(text_page: Any) -> tuple[list[Glyph], int]:
    """The characters of a page, and the number of those whose font does not say what they are."""
    from pypdfium2 import raw

    page, box = text_page.raw, raw.FS_RECTF()
    glyphs: list[Glyph] = []
    unmapped = 0
    for at in range(raw.FPDFText_CountChars(page)):
        code = raw.FPDFText_GetUnicode(page, at)
        if raw.FPDFText_HasUnicodeMapError(page, at) or code > sys.maxunicode:
            unmapped += 1
        elif 0xDC00 <= code <= 0xDFFF and glyphs:  # 𠮷 comes as two surrogates
            pair = (glyphs[-1].text + chr(code)).encode("utf-16", "surrogatepass")
            glyphs[-1] = glyphs[-1]._replace(text=pair.decode("utf-16", "replace"))
        elif code not in (0, 10, 13):  # PDFium's own line ends are wrong in vertical writing
            raw.FPDFText_GetLooseCharBox(page, at, box)
            text = GUESSED_SPACE if code == 32 and raw.FPDFText_IsGenerated(page, at) else chr(code)
            glyphs.append(Glyph(text, box.left, -box.top, box.right, -box.bottom))
    return glyphs, unmapped


if __name__ == "__main__":
    _serve()
