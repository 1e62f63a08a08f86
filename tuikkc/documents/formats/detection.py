"""Which reader a file needs, by its first bytes, its extension or the look of its text.

A reader is named as `module.function` of this package.
"""

import re
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import NotText

MAX_BYTES = 200_000_000
READERS_VERSION = 2  # raise it when a reader gives other text, so that cached indexes are rebuilt


def _by_suffix(readers: dict[str, str]) -> dict[str, str]:
    return {f".{suffix}": reader for reader, listed in readers.items() for suffix in listed.split()}


BINARY_READERS = _by_suffix(
    {
        "office.read_docx": "docx docm dotx",
        "office.read_pptx": "pptx pptm ppsx potx",
        "office.read_xlsx": "xlsx xlsm xltx",
        "opendocument.read_opendocument": "odt ods odp odg ott fodt fods fodp",
        "epub.read_epub": "epub",
        "pdf.read_pdf": "pdf",
        "mail.read_mail": "eml mbox mbx mht mhtml",
    }
)
_TEXT_READERS = _by_suffix(
    {
        "markdown.read_markdown": "md markdown mdown mkd mdx qmd rmd",
        "html.read_html": "html htm xhtml shtml",
        "notebook.read_notebook": "ipynb",
        "json_strings.read_json": "json jsonl ndjson jsonc json5 geojson",
        "table.read_table": "csv tsv tab",
        "latex.read_latex": "tex ltx latex",
        "rst.read_rst": "rst rest",
        "org.read_org": "org org_archive",
        "fragments.read_fragments": "xml adoc asciidoc textile wiki re srt vtt ass "
        "vue svelte astro bib ics vcf conf plist strings enex opml drawio",
    }
)
_MEDIA = re.compile(
    r"\.(?:png|jpe?g|gif|webp|bmp|tiff?|hei[cf]|avif|ico|svgz?|eps|psd|ai|dng|cr[23]|nef|arw"
    r"|mp[34g]|m4[av]|mov|avi|mkv|webm|wmv|wav|flac|ogg|aac|[ot]tf|ttc|woff2?|iso|dmg)",
    re.IGNORECASE,
)
# A zip archive ends with a list of its parts, in which these names stand as they are.
_ZIP_READERS = {
    b"word/document": "office.read_docx",
    b"ppt/presentation.xml": "office.read_pptx",
    b"xl/workbook.xml": "office.read_xlsx",
    b"META-INF/container.xml": "epub.read_epub",
    b"mimetypeapplication/vnd.oasis.opendocument": "opendocument.read_opendocument",
}
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also the wrapping of a new file that has a password
_SAVE_AS = {
    **dict.fromkeys([".doc", ".rtf", ".pages", ".jtd"], ".docx"),
    **dict.fromkeys([".xls", ".xlsb", ".numbers"], ".xlsx"),
    **dict.fromkeys([".ppt", ".key"], ".pptx"),
    ".msg": ".eml",
}
# Thunderbird's and mutt's mailboxes, and the messages of a Maildir, have no extension.
_MAIL_START = re.compile(
    rb"From [^\r\n]{0,200}\d\d:\d\d[^\r\n]{0,200}\r?\n[\w-]+:"
    rb"|(?i:Return-Path|Received|Delivered-To|MIME-Version|Message-ID):"
)
_TEXT_STARTS = {
    "html.read_html": r"(?i:(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html))",
    "fragments.read_fragments": r"<\?xml|#! ?/|WEBVTT|BEGIN:VC",
    "notebook.read_notebook": r'\{\s*"cells": ?\[\s*\{\s*"(?:cell_type|attachments)"',
    "json_strings.read_json": r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*,',
    "latex.read_latex": r"(?:%.*+\s++)*+\\documentclass",
    "org.read_org": r"(?i:#\+title:)",
}


def is_media(path: Path) -> bool:
    """Pictures, sound, film and fonts, which are passed over without being opened."""
    return _MEDIA.fullmatch(path.suffix) is not None


def reader_of_bytes(path: Path, data: bytes, name: str) -> str | None:
    """None for text. Raises TuikkcError for a format that has no reader."""
    suffix = path.suffix.lower()
    if not data:
        return None
    if data.startswith(b"%PDF-"):
        return "pdf.read_pdf"
    if data.startswith(_OLD_OFFICE) and suffix in BINARY_READERS:
        message = _("{name} is protected by a password, or is in an old format of Office")
        raise TuikkcError(message.format(name=name))
    is_zip = data.startswith(b"PK\x03\x04")
    if is_zip and suffix == ".zip":
        raise TuikkcError(_("{name} is a zip archive: unpack it first").format(name=name))
    if is_zip and suffix not in BINARY_READERS:
        for part, reader in _ZIP_READERS.items():
            if part in data[:100] or part in data[-100_000:]:
                return reader
    is_rtf = data.startswith(b"{\\rtf")
    if is_rtf or ((is_zip or data.startswith(_OLD_OFFICE)) and suffix in _SAVE_AS):
        message = _("{name}: {kind} files cannot be read; save it as {other}")
        kind = ".rtf" if is_rtf else suffix
        raise TuikkcError(message.format(name=name, kind=kind, other=_SAVE_AS[kind]))
    if suffix in BINARY_READERS:
        return BINARY_READERS[suffix]
    if is_zip or data.startswith(_OLD_OFFICE):
        raise NotText(name)
    return "mail.read_mail" if _MAIL_START.match(data) else None


def reader_of_text(path: Path, text: str) -> str | None:
    """None for plain text."""
    from tuikkc.documents.formats.line_chat import looks_like_chat
    from tuikkc.documents.formats.table import looks_like_table

    suffix, head = path.suffix.lower(), text[:2000].lstrip()
    if not text or text.isspace():
        return None
    if suffix in _TEXT_READERS:
        return _TEXT_READERS[suffix]
    # Pygments has lexers for these too, and takes diary.1 for a manual page.
    if suffix not in (".txt", ".text", ".log") and not suffix[1:].isdigit():
        from tuikkc.documents.formats.source_code import is_source

        if is_source(path.name):
            return "source_code.read_source"
    for reader, start in _TEXT_STARTS.items():
        if re.match(start, head):
            return reader
    if looks_like_chat(text):
        return "line_chat.read_chat"
    return "table.read_table" if looks_like_table(text) else None
