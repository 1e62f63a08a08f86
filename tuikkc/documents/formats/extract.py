"""The prose of a document, in one spelling whatever the format and encoding of its file."""

import os
import re
import stat
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.text.encoding import decode, decode_labelled, unify_line_ends
from tuikkc.text.kana import is_hiragana, to_hiragana
from tuikkc.text.normalization import normalise
from tuikkc.text.printable import printable

MAX_BYTES = 200_000_000

_MARKDOWN = {".md", ".markdown", ".mdown", ".mkd", ".mdx", ".qmd", ".rmd"}
_HTML = {".html", ".htm", ".xhtml"}
_HTML_START = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)", re.IGNORECASE)
_CHARSET = re.compile(rb"(?:charset|encoding) *= *[\"']?([\w-]+)", re.IGNORECASE)
# Thunderbird's and mutt's mailboxes, and the messages of a Maildir, have no extension.
_MBOX_START = re.compile(rb"From [^\r\n]*\d\d:\d\d[^\r\n]*\r?\n[\w-]+:")
_MAIL_START = re.compile(rb"(?:Return-Path|Received|Delivered-To|MIME-Version|Message-ID):", re.I)
_FOREIGN = {b"%PDF-": "PDF", b"{\\rtf": "RTF", b"\xd0\xcf\x11\xe0": "old or encrypted Office"}


class Document(NamedTuple):
    path: Path
    text: str
    lines: Sequence[int]  # for each line of `text`, its line in the file (paragraph in .docx)
    ruby: list[tuple[str, str]]  # surface and reading in hiragana, each pair once


def extract(path: Path) -> Document:
    """Raises TuikkcError for a file that is unreadable, binary or above MAX_BYTES."""
    try:
        text, lines, ruby = _prose(path, _read(path))
    except TuikkcError as error:
        raise TuikkcError(printable(str(error))) from None
    pairs = ((normalise(base).strip(), to_hiragana(normalise(top)).strip()) for base, top in ruby)
    readings = [(base, top) for base, top in dict.fromkeys(pairs) if base and is_hiragana(top)]
    return Document(path, normalise(text), lines or range(1, text.count("\n") + 2), readings)


def _read(path: Path) -> bytes:
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise TuikkcError(f"{path} is not a regular file")
        if status.st_size > MAX_BYTES:
            size, limit = -(-status.st_size // 10**6), MAX_BYTES // 10**6
            raise TuikkcError(f"{path} has {size:,} MB; the limit for documents is {limit} MB")
        with open(path, "rb") as file:
            if b"\0" in (head := file.read(1 << 16)) and not head.startswith(b"PK"):
                decode(head, str(path), lenient=True)  # turns a video away without reading it all
            file.seek(0)
            return file.read()
    except OSError as error:
        raise TuikkcError(f"{path}: {error.strerror}") from None


def _prose(path: Path, data: bytes) -> tuple[str, Sequence[int], list[tuple[str, str]]]:
    """The line numbers are left empty by formats that keep each line in its place."""
    suffix, name = path.suffix.lower(), str(path)
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise TuikkcError(f"{name}: {kind} files cannot be read; save it as text or .docx")
    if suffix in (".docx", ".docm"):
        from tuikkc.documents.formats.docx import read_docx

        text, ruby = read_docx(data, name, MAX_BYTES)
        return text, (), ruby
    if data.startswith(b"PK\x03\x04"):
        raise TuikkcError(f"{name} is a binary file, not text")
    if suffix in (".eml", ".mbox", ".mbx") or _MBOX_START.match(data) or _MAIL_START.match(data):
        from tuikkc.documents.formats.mail import read_mail

        return *read_mail(data, name), []
    label = _CHARSET.search(data, 0, 2048) if suffix in _HTML else None
    text = unify_line_ends(decode_labelled(data, label[1].decode() if label else None, name))
    if suffix in _HTML or _HTML_START.match(text):
        from tuikkc.documents.formats.html import read_html

        return read_html(text)
    from tuikkc.documents.formats.aozora import read_aozora
    from tuikkc.documents.formats.markdown import read_markdown

    text, tagged = read_markdown(text) if suffix in _MARKDOWN else (text, [])
    text, ruby = read_aozora(text)
    return text, (), tagged + ruby
