"""Listing the documents' files, and noticing changes by their sizes and times."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tuikkc.documents.formats.detection import MAX_BYTES, READERS_VERSION, is_media
from tuikkc.documents.lists import list_files
from tuikkc.errors import TuikkcError
from tuikkc.messages import _

_UTF_16 = (b"\xff\xfe", b"\xfe\xff")


class FileScan(NamedTuple):
    files: list[Path]
    notices: list[str]
    signature: str  # changes whenever an index of these files would
    models: str  # changes with the models and the program alone


class TooLarge(TuikkcError):
    def __init__(self) -> None:
        message = _("the documents hold more than the limit of {limit} MB: choose fewer")
        super().__init__(message.format(limit=MAX_BYTES // 10**6))


def scan_files(paths: Sequence[Path], models: Path) -> FileScan:
    """Raises TooLarge."""
    files, notices = list_files(paths)
    program = [Path(__file__), *list_files([models])[0]]  # this file is new at each install
    stamp = _sign(program, f"readers {READERS_VERSION}")[0]
    signature, sizes = _sign(files, stamp)
    if sum(sizes.values()) > MAX_BYTES:
        total = 0
        for path in filter(_may_be_text, files):
            total += sizes.get(path, 0)
            if total > MAX_BYTES:
                raise TooLarge
    return FileScan(files, notices, signature, stamp)


def _sign(files: Sequence[Path], salt: str = "") -> tuple[str, dict[Path, int]]:
    """A digest of the files' states, and their sizes."""
    digest, sizes = hashlib.blake2b(salt.encode(), digest_size=16), {}
    for path in files:
        with suppress(OSError):  # gone this moment; the next scan will say so
            status = path.stat()
            # The change time also shows a file made readable, or swapped for one as old and long.
            facts = str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns
            digest.update(ascii(facts).encode())
            sizes[path] = status.st_size
    return digest.hexdigest(), sizes


def _may_be_text(path: Path) -> bool:
    """Pictures do not count against the limit. A .docx or a PDF counts once its text is known."""
    if is_media(path):
        return False
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError:
        return False
    return head.startswith(_UTF_16) or not (b"\0" in head or head.startswith(b"%PDF-"))
