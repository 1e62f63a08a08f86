"""Named arrays in one memory-mapped file: the format of the lexicon, the models and the caches.

A file is the magic bytes, a little-endian uint32 giving the size of a JSON header, the header,
and each array's bytes at a multiple of 64.
"""

import json
import mmap
import os
import sys
import weakref
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import replacing

Array = NDArray[Any]

_MAGIC = b"tuikkc\x00\x01"
_ALIGN = 64
_SAMPLE_STRIDE = 1 << 20


class UnusableFile(TuikkcError):
    """An array file is missing, cut, damaged, or of another kind or version."""


class Bundle(NamedTuple):
    arrays: dict[str, Array]
    meta: dict[str, Any]


def _aligned(size: int) -> int:
    return -(-size // _ALIGN) * _ALIGN


def _checksum(array: Array) -> int:
    """Of all bytes, or of the start of each megabyte where reading all would slow the start."""
    data = np.ascontiguousarray(array).reshape(-1).view(np.uint8).data
    if len(data) <= _SAMPLE_STRIDE:
        return zlib.crc32(data)
    return zlib.crc32(b"".join(data[at : at + 512] for at in range(0, len(data), _SAMPLE_STRIDE)))


def save(
    path: Path,
    kind: str,
    version: int,
    arrays: Mapping[str, Array],
    meta: Mapping[str, Any] | None = None,
    mode: int = 0o600,
) -> None:
    layout, size = {}, 0
    for name, array in arrays.items():
        layout[name] = [array.dtype.str, array.shape, size, _checksum(array)]
        size += _aligned(array.nbytes)
    fields = {"kind": kind, "version": version, "size": size, "arrays": layout, "meta": meta or {}}
    header = json.dumps(fields).encode()
    head = _MAGIC + len(header).to_bytes(4, "little") + header
    with replacing(path, mode) as file:
        file.write(head.ljust(_aligned(len(head))))
        for array in arrays.values():
            file.write(np.ascontiguousarray(array).reshape(-1).view(np.uint8).data)
            file.write(bytes(_aligned(array.nbytes) - array.nbytes))


def load(path: Path, kind: str, version: int) -> Bundle:
    """Map the file read-only. Raises UnusableFile with the reason."""
    return _mapped(path, kind, version)[0]


class Unmapped:
    """An array of int32 that is read from its file a few items at a time.

    Linux brings up to 2 MB of a mapped file into the process at each touch, so a table that is
    only looked into here and there would soon be there whole.
    """

    def __init__(self, path: Path, offset: int) -> None:
        self._file, self._offset = os.open(path, os.O_RDONLY), offset
        weakref.finalize(self, os.close, self._file)

    def item(self, at: int) -> int:
        return int.from_bytes(os.pread(self._file, 4, self._offset + 4 * at), sys.byteorder)

    def items(self, start: int, end: int) -> Sequence[int]:
        data = os.pread(self._file, 4 * (end - start), self._offset + 4 * start)
        return memoryview(data).cast("i")


def load_unmapped(path: Path, kind: str, version: int) -> dict[str, Unmapped]:
    offsets = _mapped(path, kind, version)[1]
    return {name: Unmapped(path, offset) for name, offset in offsets.items()}


def _mapped(path: Path, kind: str, version: int) -> tuple[Bundle, dict[str, int]]:
    """Also gives where each array starts in the file."""
    try:
        with path.open("rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise UnusableFile(f"{path}: {strerror(error)}") from None
    except ValueError:
        raise UnusableFile(_("{path} is empty").format(path=path)) from None
    if data[: len(_MAGIC)] != _MAGIC:
        raise UnusableFile(_("{path} is not a tuikkc {kind} file").format(path=path, kind=kind))
    try:
        begin = len(_MAGIC) + 4
        end = begin + int.from_bytes(data[len(_MAGIC) : begin], "little")
        header = json.loads(data[begin:end])
        if (header["kind"], header["version"]) != (kind, version):
            message = _(
                "{path} holds {found[kind]} version {found[version]}, not {kind} version {version}"
            )
            raise UnusableFile(message.format(path=path, found=header, kind=kind, version=version))
        start = _aligned(end)
        if len(data) < start + header["size"]:
            message = _("{path} is cut: {size} of {whole} bytes")
            whole = start + header["size"]
            raise UnusableFile(message.format(path=path, size=len(data), whole=whole))
        arrays, offsets = {}, {}
        for name, (dtype, shape, offset, checksum) in header["arrays"].items():
            array = np.frombuffer(data, dtype, int(np.prod(shape)), start + offset).reshape(shape)
            if _checksum(array) != checksum:
                raise ValueError(name)
            arrays[name], offsets[name] = array, start + offset
        return Bundle(arrays, header["meta"]), offsets
    except (ValueError, KeyError, TypeError):
        raise UnusableFile(_("{path} is damaged").format(path=path)) from None
