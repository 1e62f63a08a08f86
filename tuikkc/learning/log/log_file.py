"""The log's file: appended to by any number of processes, read without a lock."""

import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from typing import BinaryIO, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.learning.log.records import (
    VERSION,
    Forget,
    Record,
    Undo,
    from_line,
    newest_version,
    to_line,
)
from tuikkc.messages import _, ngettext
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import locked, sync_folder
from tuikkc.store.paths import Home

_BLOCK = 1 << 14
_WITHDRAWAL = re.compile(rb'"(?:undo|forget)"')


class Cursor(NamedTuple):
    """How far the log has been read, and enough about it to tell when it was rewritten."""

    inode: int = 0
    offset: int = 0
    checksum: int = 0  # of the bytes just before `offset`: file systems reuse inode numbers
    size: int = 0  # beyond `offset` if the last line is unfinished
    modified: int = 0


class Reading(NamedTuple):
    records: list[Record]
    cursor: Cursor
    notices: list[str]
    restarted: bool = False  # the log was rewritten, and `records` are from its start


class Log:
    def __init__(self, home: Home) -> None:
        self.home = home
        self.path = home.data / "log.jsonl"
        self._newest = VERSION

    def lock(self) -> AbstractContextManager[None]:
        """While it is held, nothing is appended or erased. It is not reentrant."""
        return locked(self.path)

    def append(self, *records: Record) -> None:
        """The records are on the disk when this returns. On a failure the file is as it was."""
        lines = b"".join(map(to_line, records))
        try:
            with self.lock():
                descriptor = os.open(self.path, os.O_RDWR | os.O_APPEND | os.O_CREAT, 0o600)
                try:
                    self._write(descriptor, lines)
                finally:
                    os.close(descriptor)
        except OSError as error:
            message = _("cannot write {path}: {reason}; what is learned is not saved")
            raise TuikkcError(message.format(path=self.path, reason=strerror(error))) from None

    def _write(self, descriptor: int, lines: bytes) -> None:
        size = os.fstat(descriptor).st_size
        end = os.pread(descriptor, _BLOCK, max(0, size - _BLOCK))
        self.refuse_newer(max(self._newest, newest_version(os.pread(descriptor, 256, 0) + end)))
        if size and not end.endswith(b"\n"):
            lines = b"\n" + lines  # a cut line must not take the next record with it
        try:
            while lines:
                lines = lines[os.write(descriptor, lines) :]
            os.fsync(descriptor)
        except OSError:
            with suppress(OSError):
                os.ftruncate(descriptor, size)
            raise
        if not size:
            sync_folder(self.path.parent)

    def refuse_newer(self, version: int) -> None:
        if version > VERSION:
            raise TuikkcError(self._newer(version))

    def _newer(self, version: int) -> str:
        return _(
            "{path} is from a newer tuikkc (format version {version}) and is left untouched"
        ).format(path=self.path, version=version)

    def read(self, since: Cursor | None = None, limit: int | None = None) -> Reading:
        """The records after `since`, or the first `limit` of them."""
        since = since or Cursor()
        try:
            with self.path.open("rb") as file:
                if _continues(file, since):
                    return self._read(file, since.offset, since.size, limit)
                return self._read(file, 0, 0, limit)._replace(restarted=True)
        except OSError as error:
            return self._unreadable(error)._replace(restarted=since.offset > 0)

    def batches(self, size: int = 2000) -> Iterator[Reading]:
        """The whole log in pieces, so that memory need not hold it all."""
        cursor = None
        while True:
            reading = self.read(cursor, size)
            yield reading
            if len(reading.records) < size:
                return
            cursor = reading.cursor

    def withdrawals(self) -> list[Record]:
        """The undo and forget records, found without parsing the many others."""
        try:
            with self.path.open("rb") as file:
                found = [from_line(line)[0] for line in file if _WITHDRAWAL.search(line)]
        except OSError:
            return []
        return [record for record in found if isinstance(record, Undo | Forget)]

    def tail(self, count: int) -> Reading:
        """The last `count` records. The time it takes does not depend on the length of the log."""
        try:
            with self.path.open("rb") as file:
                lines = count
                while True:
                    start = _start_of_last(file, lines)
                    reading = self._read(file, start, 0, None)
                    extra = len(reading.records) - count
                    if extra >= 0 or start == 0:
                        return reading._replace(records=reading.records[max(extra, 0) :])
                    lines *= 2  # some were damaged
        except OSError as error:
            return self._unreadable(error)

    def changed(self, cursor: Cursor) -> bool:
        try:
            stat = self.path.stat()
        except OSError:
            return cursor.size > 0
        seen = (cursor.inode, cursor.size, cursor.modified)
        return (stat.st_ino, stat.st_size, stat.st_mtime_ns) != seen

    def valid(self, cursor: Cursor) -> bool:
        """Whether all that was read up to `cursor` is still in the log."""
        try:
            with self.path.open("rb") as file:
                return _continues(file, cursor)
        except OSError:
            return cursor.offset == 0

    def _unreadable(self, error: OSError) -> Reading:
        absent = isinstance(error, FileNotFoundError | NotADirectoryError)
        return Reading(
            [],
            Cursor(),
            []
            if absent
            else [_("cannot read {path}: {reason}").format(path=self.path, reason=strerror(error))],
        )

    def _read(self, file: BinaryIO, offset: int, reported: int, limit: int | None) -> Reading:
        """Damage that starts before `reported` was in an earlier reading's notices."""
        stat = os.fstat(file.fileno())
        file.seek(offset)
        records: list[Record] = []
        damaged: list[bytes] = []
        size = offset
        for line in file:
            record, rest = from_line(line)
            size += len(line)
            ended = record is not None or line.endswith(b"\n")
            being_written = not ended and os.fstat(file.fileno()).st_size != size
            if rest and offset >= reported and not being_written:
                damaged.append(rest)
            if not ended:
                break
            offset = size
            if record:
                records.append(record)
                if len(records) == limit:
                    break
        cursor = Cursor(stat.st_ino, offset, _checksum(file, offset), size, stat.st_mtime_ns)
        return Reading(records, cursor, self._notices(damaged))

    def _notices(self, damaged: Iterable[bytes]) -> list[str]:
        versions = [newest_version(line) for line in damaged]
        if not versions:
            return []
        if max(versions) > VERSION:
            self._newest = max(versions)
            return [self._newer(self._newest)]
        message = ngettext(
            "skipped {count} damaged line of {path}; the rest is in use",
            "skipped {count} damaged lines of {path}; the rest is in use",
            len(versions),
        )
        return [message.format(count=len(versions), path=self.path)]


def _checksum(file: BinaryIO, offset: int) -> int:
    size = min(offset, _BLOCK)
    return zlib.crc32(os.pread(file.fileno(), size, offset - size))


def _continues(file: BinaryIO, cursor: Cursor) -> bool:
    same_file = os.fstat(file.fileno()).st_ino == cursor.inode
    return cursor.offset == 0 or (same_file and _checksum(file, cursor.offset) == cursor.checksum)


def _start_of_last(file: BinaryIO, lines: int) -> int:
    end = os.fstat(file.fileno()).st_size
    wanted = lines + 1  # the first line end met, going backwards, is the last line's own
    while end > 0:
        start = max(0, end - _BLOCK)
        block = os.pread(file.fileno(), end - start, start)
        found = block.count(b"\n")
        if found >= wanted:
            return start + len(block.rsplit(b"\n", wanted)[0]) + 1
        wanted, end = wanted - found, start
    return 0
