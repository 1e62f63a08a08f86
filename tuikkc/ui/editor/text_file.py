"""Opening a text file, and saving it whole or not at all, in the form it came in."""

import os
import stat
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.store.files import replacing
from tuikkc.text.encoding import Decoded, decode

MAX_BYTES = 10_000_000


class Unencodable(TuikkcError):
    """The text holds a character that the file's encoding lacks."""


@dataclass
class TextFile:
    """A file as it was last read or saved. It need not exist yet, nor have a name."""

    path: Path | None = None
    content: Decoded = field(default_factory=lambda: Decoded(""))
    _stamp: tuple[int, int, int] | None = None

    @classmethod
    def open(cls, path: Path) -> "TextFile":
        try:
            status = _regular(path)
            if status is None:
                return cls(path)
            if status.st_size > MAX_BYTES:
                limit = MAX_BYTES // 1_000_000
                raise TuikkcError(f"{path} is larger than the {limit} MB that the editor opens")
            return cls(path, decode(path.read_bytes(), str(path)), _stamp(status))
        except OSError as error:
            raise TuikkcError(f"{path}: {error.strerror}") from None

    def changed_on_disk(self) -> bool:
        """Whether saving would overwrite something that this editor has not read."""
        try:
            return self.path is not None and _stamp(self.path.stat()) != self._stamp
        except OSError:
            return False

    def save(self, text: str) -> None:
        assert self.path is not None
        try:
            data = self.content.encode(text)
        except TuikkcError as error:
            raise Unencodable(str(error)) from None
        try:
            # A link stays a link: what it points to is replaced.
            self._write(Path(os.path.realpath(self.path)), data)
        except OSError as error:
            raise TuikkcError(f"{self.path}: {error.strerror}") from None
        self.content = Decoded(text, self.content.encoding, self.content.bom, data)

    def _write(self, path: Path, data: bytes) -> None:
        status = _regular(path)
        if status and _stamp(status) == self._stamp and data == self.content.data:
            return
        if not path.parent.is_dir():
            raise TuikkcError(f"there is no folder {path.parent}")
        if status and not (status.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise TuikkcError(f"{self.path} is read-only")
        with replacing(path, stat.S_IMODE(status.st_mode) if status else _new_mode()) as file:
            file.write(data)
            if status:
                with suppress(OSError):  # the group may be kept even where the owner cannot
                    os.fchown(file.fileno(), -1, status.st_gid)
                    os.fchown(file.fileno(), status.st_uid, -1)
        self._stamp = _stamp(path.stat())


def _regular(path: Path) -> os.stat_result | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not a regular file"
        raise TuikkcError(f"{path} is {kind}")
    return status


def _stamp(status: os.stat_result) -> tuple[int, int, int]:
    return status.st_ino, status.st_mtime_ns, status.st_size


def _new_mode() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return 0o666 & ~mask
