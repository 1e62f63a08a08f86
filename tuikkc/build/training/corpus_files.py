"""The files of a corpus: how they are read, and how much each counts."""

import lzma
import re
import unicodedata
import zlib
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.text.encoding import decode

LONGEST_LINE = 1000
HELD_OUT = 400  # one document in this many is kept from training, to fit weights on

# How much a file counts, by the first pattern that its name matches. People type more like blogs
# and chat than like statutes, old novels, manuals or machine translation.
SOURCE_WEIGHTS = {
    "blog-*": 2.0, "news-*": 2.0, "chat-asdc*": 0.3, "chat-jmultiwoz*": 0.4, "chat-*": 1.5,
    "wiki-kyoto*": 0.8, "wiki-*": 1.5, "example-*": 1.3, "business-gitlab*": 0.4,
    "gov-laws*": 0.25, "gov-*": 0.7, "literature-*": 0.5, "fiction-*": 0.8, "tech-*": 0.6,
}  # fmt: skip


def documents_of(path: Path) -> list[str]:
    """The file's blank-line-separated documents, a sentence a line."""
    data = path.read_bytes()
    if path.suffix.lower() == ".xz":
        try:
            data = lzma.decompress(data)
        except lzma.LZMAError as error:
            raise TuikkcError(f"{path} is not a whole xz file: {error}") from None
    text = unicodedata.normalize("NFC", decode(data, str(path)).text)
    text = re.sub(r"\r\n?", "\n", text)
    text = re.sub(r"。(?![\n」』）)])", "。\n", text)
    text = re.sub(rf"(?m)^.{{{LONGEST_LINE + 1},}}\n?", "", text)  # no sentence is that long
    return [part.strip() + "\n" for part in re.split(r"\n\s*\n", text) if part.strip()]


def is_held_out(document: str) -> bool:
    # A long document would take too much of one source with it.
    return len(document) < 20_000 and zlib.crc32(document.encode()) % HELD_OUT == 0


def corpus_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise TuikkcError(f"{folder} is not a folder")
    files = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".txt", ".xz"))
    if not files:
        raise TuikkcError(f"{folder} holds no .txt or .xz file")
    return files
