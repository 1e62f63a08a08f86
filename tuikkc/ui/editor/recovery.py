"""A copy of the unsaved text, to offer after the editor was killed or its terminal closed.

Each editor has a file of its own in `home.recovery` and holds its lock while it lives, so a file
whose lock is free was left behind.
"""

import os
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import locked, replacing
from tuikkc.store.paths import Home
from tuikkc.store.recovery_format import Unsaved, from_bytes, to_pieces


class Left(NamedTuple):
    """A copy that an editor left behind. Its text is read only when it is taken."""

    copy: Path
    path: Path | None
    time: float
    erased: bool


class ErasedMeanwhile(Exception):
    """`log forget` or `log clear` has changed the copy: writing it again would undo that."""


class Recovery:
    def __init__(self, home: Home) -> None:
        self._folder = home.recovery
        self._copy: Path | None = None
        self._stamp: tuple[int, int] | None = None
        self._lock = ExitStack()

    def keep(self, unsaved: Unsaved) -> None:
        """Raises OSError and ErasedMeanwhile."""
        if self._copy is None:
            self._hold(self._folder / f"{os.urandom(6).hex()}.json")
        assert self._copy is not None
        with replacing(self._copy) as file:
            file.writelines(to_pieces(unsaved._replace(time=time.time())))
            if _stamp(self._copy) != self._stamp:
                raise ErasedMeanwhile
        self._stamp = _stamp(self._copy)

    def discard(self) -> None:
        """Remove this editor's copy, with its lock and any half-written version."""
        if self._copy:
            for path in (self._copy, *self._folder.glob(f".{self._copy.name}.*")):
                with suppress(OSError):
                    path.unlink()
        self.release()

    def release(self) -> None:
        """Leave this editor's copy behind."""
        self._lock.close()
        self._copy = self._stamp = None

    def left_behind(self) -> tuple[list[Left], list[str]]:
        """The copies that no editor holds, newest first, and notices of unusable ones."""
        found, notices = [], []
        for copy in self._folder.glob("*.json"):
            try:
                with suppress(BlockingIOError, FileNotFoundError), locked(copy, wait=False):
                    unsaved = from_bytes(copy.read_bytes(), copy)
                    found.append(Left(copy, unsaved.path, unsaved.time, unsaved.erased))
            except OSError as error:
                notices.append(f"{copy}: {strerror(error)}")
            except TuikkcError as error:
                notices.append(str(error))
        return sorted(found, key=lambda left: -left.time), notices

    def take(self, left: Left) -> Unsaved:
        """Make `left` this editor's copy, and read it as it is now."""
        self.discard()
        try:
            self._hold(left.copy)
            return from_bytes(left.copy.read_bytes(), left.copy)
        except (OSError, TuikkcError):
            self.release()
            message = _("{path} has been erased, or another editor has it")
            raise TuikkcError(message.format(path=left.copy)) from None

    def _hold(self, copy: Path) -> None:
        self._lock.enter_context(locked(copy, wait=False))
        self._copy, self._stamp = copy, _stamp(copy)


def _stamp(copy: Path) -> tuple[int, int] | None:
    try:
        status = copy.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns
