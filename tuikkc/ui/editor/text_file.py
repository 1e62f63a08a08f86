"""Opening a text file, and saving it in the encoding that it came in."""

import errno
import os
import stat
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import save_file
from tuikkc.text.encoding import Decoded, decode

MAX_BYTES = 10_000_000
NO_FILE = ""


class Unencodable(TuikkcError):
    """The text holds a character that the file's encoding lacks."""


class WouldNotOpen(TuikkcError):
    """The saved file would be refused, or read as other text, the next time."""


@dataclass
class TextFile:
    """A file as it was last read or saved. It need not exist yet, nor have a name."""

    path: Path | None = None
    content: Decoded = field(default_factory=lambda: Decoded(""))
    # The SHA-256 of the bytes that the edited text began from. Dates and sizes would miss some
    # changes, and take a mere `touch` for one.
    base: str = NO_FILE
    warned: bool = False  # the user has chosen to save it although it would not open

    @classmethod
    def open(cls, path: Path) -> "TextFile":
        try:
            status = _regular(path)
            if status is None:
                return cls(path)
            _check_size(status.st_size, path)
            data = path.read_bytes()
        except OSError as error:
            raise TuikkcError(f"{path}: {strerror(error)}") from None
        return cls(path, decode(data, str(path)), sha256(data).hexdigest())

    def changed_on_disk(self) -> bool:
        """Whether saving would overwrite something that the edited text did not begin from."""
        return self._on_disk() not in (self.base, NO_FILE)

    def save(self, text: str) -> None:
        """Raises Unencodable, WouldNotOpen or a plain TuikkcError, and the file is as it was."""
        assert self.path is not None
        try:
            data = self.content.encode(text)
        except TuikkcError as error:
            raise Unencodable(str(error)) from None
        if not self.warned and data != self.content.data:
            self._check_reopening(self.path, data, text)
        digest = sha256(data).hexdigest()
        if digest != self._on_disk():
            _write(self.path, data)
        self.content = Decoded(text, self.content.encoding, self.content.bom, data)
        self.base = digest

    def _on_disk(self) -> str:
        if self.path is None or not os.path.isfile(self.path):
            return NO_FILE
        try:
            with self.path.open("rb") as file:
                # More than was ever read or saved here need not be read to be different.
                most = max(MAX_BYTES, len(self.content.data or b"")) + 1
                return sha256(file.read(most)).hexdigest()
        except OSError:
            return "unreadable"

    def _check_reopening(self, path: Path, data: bytes, text: str) -> None:
        try:
            _check_size(len(data), path)
            again = decode(data, str(path))
        except TuikkcError as error:
            raise WouldNotOpen(str(error)) from None
        # A few kanji without kana can be valid in two encodings.
        if again.text != text and again.encoding != self.content.encoding:
            message = _("{path} would be taken for {encoding}")
            raise WouldNotOpen(message.format(path=path, encoding=again.encoding))


def _write(path: Path, data: bytes) -> None:
    try:
        exists = _regular(path)
        if not (folder := Path(os.path.realpath(path)).parent).is_dir():
            raise TuikkcError(_("there is no folder {path}").format(path=folder))
        try:
            save_file(path, data)
        except OSError as error:
            if exists and error.errno == errno.EACCES:
                raise TuikkcError(_("{path} is read-only").format(path=path)) from None
            raise
    except OSError as error:
        raise TuikkcError(f"{path}: {strerror(error)}") from None


def _check_size(size: int, path: Path) -> None:
    if size > MAX_BYTES:
        message = _("{path} is larger than the {limit} MB that the editor opens")
        raise TuikkcError(message.format(path=path, limit=MAX_BYTES // 1_000_000))


def _regular(path: Path) -> os.stat_result | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(status.st_mode):
        raise TuikkcError(_("{path} is a folder").format(path=path))
    if not stat.S_ISREG(status.st_mode):
        raise TuikkcError(_("{path} is not a regular file").format(path=path))
    return status
