"""Finished indexes on the disk: one file for each choice of paths."""

import hashlib
import mmap
import os
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from tuikkc.store import arrays
from tuikkc.store.arrays import Array, Bundle, UnusableFile
from tuikkc.store.paths import Home

KIND, VERSION = "documents", 9
MOST = 12
_MAX_AGE = 30 * 86400
_ABANDONED = 3600  # seconds, after which a half-written file has no writer any more
_QUICK_CHECK = 64 << 20  # bytes that can be checked in a few hundredths of a second


class IndexCache:
    def __init__(self, home: Home) -> None:
        self.folder = home.cache / "documents"

    def load(self, paths: Sequence[Path], *, thorough: bool) -> Bundle | None:
        """What was last stored for `paths`, however stale; None if it is missing or damaged.

        Every byte is checked unless that would take long and `thorough` is false.
        """
        try:
            bundle = arrays.load(self._file(paths), KIND, VERSION)
        except UnusableFile:
            return None
        quick = sum(array.nbytes for array in bundle.arrays.values()) <= _QUICK_CHECK
        if (thorough or quick) and _checksum(bundle) != bundle.meta.get("checksum"):
            return None
        return bundle

    def store(self, paths: Sequence[Path], bundle: Bundle) -> Bundle:
        """Gives the bundle back mapped from its file, so that the memory can be let go."""
        meta = bundle.meta | {"paths": list(map(str, paths))}
        meta["checksum"] = _checksum(Bundle(bundle.arrays, meta))
        arrays.save(self._file(paths), KIND, VERSION, bundle.arrays, meta)
        with suppress(UnusableFile):
            stored = arrays.load(self._file(paths), KIND, VERSION)
            if stored.meta == meta:  # or another process has replaced it already
                return stored
        return bundle

    def used(self, paths: Sequence[Path]) -> None:
        """Note the use, and remove caches that are old, too many, or of paths that are gone."""
        with suppress(OSError):
            os.utime(self._file(paths))
        with suppress(OSError):
            for file in self.folder.glob(".*.tmp"):
                if _age(file) > _ABANDONED:
                    file.unlink()
            others = set(self.folder.glob("*.index")) - {self._file(paths)}
            for number, file in enumerate(sorted(others, key=_age), 1):
                gone = not all(map(os.path.exists, _sources(file)))
                if gone or _is_outdated(file) or number >= MOST or _age(file) > _MAX_AGE:
                    file.unlink()

    def discard(self, path: Path) -> None:
        """Remove every cache that holds the text of `path`, a file or folder that was chosen."""
        with suppress(OSError):
            for file in self.folder.glob("*.index"):
                sources = map(os.path.realpath, _sources(file))
                if os.path.realpath(path) in sources or _is_outdated(file):
                    file.unlink()

    def _file(self, paths: Sequence[Path]) -> Path:
        # The version is in the name, so that a newer tuikkc's cache is never overwritten.
        name = hashlib.blake2b(b"\0".join(map(os.fsencode, paths)), digest_size=8).hexdigest()
        return self.folder / f"{name}.{VERSION}.index"


def _sources(file: Path) -> Iterator[str]:
    with suppress(UnusableFile):
        yield from arrays.load(file, KIND, VERSION).meta.get("paths", ())


def _age(file: Path) -> float:
    return time.time() - file.stat().st_mtime


def _checksum(bundle: Bundle) -> int:
    """Of every byte. The file format checks samples, but one wrong suffix could crash a search."""
    checksum = zlib.crc32(ascii(sorted(bundle.meta.keys() - {"checksum"})).encode())
    checksum = zlib.crc32(ascii(list(bundle.arrays)).encode(), checksum)
    for array in bundle.arrays.values():
        checksum = zlib.crc32(np.ascontiguousarray(array).reshape(-1).view(np.uint8).data, checksum)
        _release_pages(array)
    return checksum


def _release_pages(array: Array) -> None:
    """Reading a mapped array makes it resident, though typing will need only a few of its pages."""
    owner: object = array
    while isinstance(owner, np.ndarray):
        owner = owner.base
    if isinstance(owner, memoryview) and isinstance(owner.obj, mmap.mmap):
        owner.obj.madvise(mmap.MADV_DONTNEED)


def _is_outdated(file: Path) -> bool:
    """Whether an earlier tuikkc wrote the cache, which holds text and is of no more use."""
    version = file.stem.rpartition(".")[2]
    return version.isdecimal() and int(version) < VERSION
