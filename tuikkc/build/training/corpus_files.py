"""The files of a corpus: how they are found and read."""

import lzma
import re
import unicodedata
import zlib
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import decode

LONGEST_LINE = 1000
HELD_OUT = 400  # one document in this many is kept from training, to fit weights on


def _read(path: Path) -> str:
    data = path.read_bytes()
    if path.suffix.lower() == ".xz":
        try:
            data = lzma.decompress(data)
        except lzma.LZMAError as error:
            message = _("{path} is not a whole xz file: {reason}")
            raise TuikkcError(message.format(path=path, reason=error)) from None
    return re.sub(r"\r\n?", "\n", unicodedata.normalize("NFC", decode(data, str(path)).text))


def read_lines(path: Path) -> list[str]:
    return _read(path).split("\n")


def documents_of(path: Path) -> list[str]:
    """The file's blank-line-separated documents, a sentence a line."""
    text = re.sub(r"。(?![\n」』）)])", "。\n", _read(path))
    text = re.sub(rf"(?m)^.{{{LONGEST_LINE + 1},}}\n?", "", text)  # no sentence is that long
    return [part.strip() + "\n" for part in re.split(r"\n\s*\n", text) if part.strip()]


def is_held_out(document: str) -> bool:
    # A long document would take too much of one source with it.
    return len(document) < 20_000 and zlib.crc32(document.encode()) % HELD_OUT == 0


def corpus_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise TuikkcError(_("{path} is not a folder").format(path=folder))
    files = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".txt", ".xz"))
    if not files:
        raise TuikkcError(_("{path} holds no .txt or .xz file").format(path=folder))
    return files
