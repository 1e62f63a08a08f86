"""Writing files so that a crash, a full disk or a second process cannot damage them.

`replacing` is for tuikkc's own files, `save_file` for a file that the user names, and `locked`
keeps processes apart. Both writers follow a symbolic link and leave it a link.
"""

import errno
import fcntl
import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tuikkc.store.lock_files import claimed
from tuikkc.store.metadata import copy_metadata

_NO_FLOCK = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)
# The folder is not ours to change, or the file is a mount point, as in a container.
_NO_RENAME = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV)


def make_private_folder(folder: Path) -> None:
    """Create `folder` and its missing parents, for the owner alone."""
    if not folder.is_dir():
        make_private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        sync_folder(folder.parent)


def sync_folder(folder: Path) -> None:
    """Make a new, renamed or removed name last through a power cut: a file's fsync does not."""
    with suppress(OSError):  # some file systems cannot, and the change itself has been made
        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def replacing(path: Path, mode: int = 0o600) -> Iterator[BinaryIO]:
    """Write beside `path` (as `.NAME.*.tmp`) and swap the result in once it is on the disk.

    Whoever has the old file open or mapped goes on seeing it whole. A new file gets `mode`; an
    existing one keeps its owner, mode, ACL and attributes as far as we may set them.
    """
    make_private_folder(path.parent)
    path, old = _target(path)
    if old and not stat.S_ISREG(old.st_mode):  # a link to /dev/null must not replace the device
        with path.open("wb") as device:
            yield device
        return
    with _aside(path, 0o600) as (aside, file):
        yield file
        file.flush()
        os.fchmod(file.fileno(), mode)
        if old:
            copy_metadata(path, old, file.fileno())
        os.fsync(file.fileno())
        os.replace(aside, path)
    sync_folder(path.parent)


def save_file(path: Path, data: bytes, mode: int = 0o666) -> None:
    """Make `data` the content of `path`, and change nothing else about the file.

    It is replaced in one step where the new file can be made the same in all else. Otherwise (hard
    links, another's file, a read-only folder) it is written in place. A new file gets `mode` less
    the umask. Raises PermissionError for a read-only file, even to root.
    """
    path, old = _target(path)
    if old and not stat.S_ISREG(old.st_mode):
        path.write_bytes(data)
        return
    if old and not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    with ExitStack() as until_written:
        try:
            # Even before a write in place: after a crash, this copy has the whole new text.
            aside, file = until_written.enter_context(_aside(path, 0o600 if old else mode))
            file.write(data)
            file.flush()
            alike = not old or (old.st_nlink == 1 and copy_metadata(path, old, file.fileno()))
            os.fsync(file.fileno())
            if alike:
                os.replace(aside, path)
                sync_folder(path.parent)
                return
        except OSError as error:
            if not old or error.errno not in _NO_RENAME:
                raise
        _write_in_place(path, data)


def _target(path: Path) -> tuple[Path, os.stat_result | None]:
    """The file that `path` leads to, and its status if it exists."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return Path(os.path.realpath(path)), None
    # /dev/stdout leads to a pipe, which has no path of its own.
    return Path(os.path.realpath(path)) if stat.S_ISREG(status.st_mode) else path, status


@contextmanager
def _aside(path: Path, mode: int) -> Iterator[tuple[Path, BinaryIO]]:
    aside = path.with_name(f".{path.name[:50]}.{os.urandom(4).hex()}.tmp")
    try:
        descriptor = os.open(aside, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    except OSError as error:  # name the file that the user knows
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        with open(descriptor, "wb") as file:
            yield aside, file
    finally:
        with suppress(OSError):
            aside.unlink()


def _write_in_place(path: Path, data: bytes) -> None:
    with path.open("r+b", buffering=0) as file:
        old, descriptor = file.readall(), file.fileno()
        try:
            # The growth first, so that a full disk shows before any old byte is touched.
            _write_at(descriptor, data[len(old) :], len(old))
            _write_at(descriptor, data[: len(old)], 0)
            file.truncate(len(data))
            os.fsync(descriptor)
        except BaseException:
            with suppress(OSError):
                file.truncate(len(old))
                _write_at(descriptor, old, 0)
            raise


def _write_at(descriptor: int, data: bytes, offset: int) -> None:
    done = 0
    while done < len(data):
        done += os.pwrite(descriptor, data[done:], offset + done)


@contextmanager
def locked(path: Path, *, wait: bool = True) -> Iterator[None]:
    """Hold the lock of `path`. Without `wait`, raise BlockingIOError if another process has it.

    The lock is a file of its own, so that it outlives a replacement of `path`.
    """
    make_private_folder(path.parent)
    lock = path.with_name(f".{path.name}.lock")
    with ExitStack() as held:
        descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o600)
        held.callback(os.close, descriptor)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError as error:
            if error.errno not in _NO_FLOCK:
                raise
            held.enter_context(claimed(lock, wait=wait))
        yield
