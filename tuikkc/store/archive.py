"""Reading the parts of a zip archive (.docx, .xlsx, .epub, …) without falling for a zip bomb."""

import io
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.store.xml_stream import Attributes, XmlHandler, parse_xml

MAX_UNPACKED = 200_000_000
MAX_PARTS = 50_000

# Real documents unpack to some tens of times their size, and have one or two tags for each packed
# byte. A bomb is near deflate's limit of 1,032 times. Small archives need not keep to the ratios.
_BYTES_RATIO, _HARMLESS_BYTES = 200, 20_000_000
_TAGS_RATIO, _HARMLESS_TAGS = 20, 2_000_000
_CHUNK = 1 << 20
_DIRECTORY_ENTRY = b"PK\x01\x02"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, struct.error),
    *(EOFError, LookupError, ValueError, RuntimeError, OverflowError),
)


class Relationship(NamedTuple):
    kind: str  # the last word of its type, such as "worksheet"
    part: str


class Archive:
    """Made by `open_archive`. The limits are for all that is read from it, taken together."""

    def __init__(self, data: bytes, name: str, limit: int) -> None:
        self.name = name
        if data.count(_DIRECTORY_ENTRY) > MAX_PARTS:  # zipfile would list them all first
            message = _("{name} has more than {count:,} parts, which is too much")
            raise TuikkcError(message.format(name=name, count=MAX_PARTS))
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_key(info.filename): info for info in self._zip.infolist()}
        self._limit, self._size = limit, len(data)
        self._seen: set[str] = set()
        self._packed = self._unpacked = self._tags = 0

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._parts

    def names(self) -> list[str]:
        return [info.filename for info in self._parts.values() if not info.is_dir()]

    def read(self, part: str) -> bytes:
        return b"".join(self._chunks(self._admit(part)))

    def parse(self, part: str, handler: XmlHandler) -> None:
        parse_xml(self._chunks(self._admit(part)), handler, self.name)

    def elements(self, part: str, tags: Collection[str]) -> list[tuple[str, Attributes]]:
        """Each element of `part` that has one of `tags`, with its attributes."""
        collector = _Collector(tags)
        self.parse(part, collector)
        return collector.found

    def relationships(self, part: str = "") -> dict[str, Relationship]:
        """The parts that a part of an Office file refers to, by id. "" is the file itself."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return {}
        return {
            link["Id"]: Relationship(
                link["Type"].rpartition("/")[2], self.resolve(part, link["Target"])
            )
            for tag, link in self.elements(listing, ("Relationship",))
            if link.get("TargetMode") != "External"
        }

    def main_part(self, usual: str) -> str:
        """The main part of an Office file. Word for the web calls it word/document2.xml."""
        links = self.relationships().values()
        return next((link.part for link in links if link.kind == "officeDocument"), usual)

    def resolve(self, part: str, address: str) -> str:
        """The part that a relative `address` in `part` means."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(part), address)).lstrip("/")
        return path if path in self else unquote(path)

    def expect(self, parts: Collection[str]) -> None:
        """Refuse at once, and not half-way, if `parts` are too large to be read together."""
        infos = [self._parts[key] for key in set(map(_key, parts)) - self._seen]
        self._check(
            self._unpacked + sum(info.file_size for info in infos),
            self._packed + sum(info.compress_size for info in infos),
        )

    def charge(self, size: int) -> None:
        """Count `size` more bytes as unpacked, such as a string that many cells share."""
        self._unpacked += size
        if self._unpacked > min(_HARMLESS_BYTES, self._limit):
            self._check(self._unpacked, self._packed)

    def _check(self, unpacked: int, packed: int) -> None:
        allowed = max(_HARMLESS_BYTES, _BYTES_RATIO * min(packed, self._size))
        if unpacked > min(self._limit, allowed):
            message = _("{name} would unpack to {size:,} MB, which is too much")
            raise TuikkcError(message.format(name=self.name, size=unpacked // 10**6))

    def _admit(self, part: str) -> zipfile.ZipInfo:
        info = self._parts[_key(part)]
        if info.flag_bits & 1:
            raise TuikkcError(_("{name} is protected by a password").format(name=self.name))
        # zipfile unpacks bzip2 and LZMA without a bound. It stops deflate at the stated size.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(part)
        if _key(part) not in self._seen:
            self._seen.add(_key(part))
            self._packed += info.compress_size
        self.charge(info.file_size)
        # Counting tags is a hundred times faster than parsing them, so a refusal comes early.
        allowed = max(_HARMLESS_TAGS, _TAGS_RATIO * min(self._packed, self._size))
        for chunk in self._chunks(info):
            self._tags += chunk.count(b"<")
            if self._tags > allowed:
                message = _("{name} would unpack to more than {count:,} tags, which is too much")
                raise TuikkcError(message.format(name=self.name, count=allowed))
        return info

    def _chunks(self, info: zipfile.ZipInfo) -> Iterator[bytes]:
        with self._zip.open(info) as file:
            while chunk := file.read(_CHUNK):
                yield chunk


@contextmanager
def open_archive(
    data: bytes, name: str, damaged: str, limit: int = MAX_UNPACKED
) -> Iterator[Archive]:
    """Inside the block, a missing part or any damage raises TuikkcError with the text `damaged`."""
    try:
        yield Archive(data, name, limit)
    except _DAMAGE:
        raise TuikkcError(damaged) from None


def relationship_id(attributes: Attributes) -> str:
    """The value of `r:id`, under whichever prefix the file gave it."""
    return next((value for key, value in attributes.items() if key.endswith(":id")), "")


def _key(part: str) -> str:
    # Office's part names count in either case, and some Windows programs write backslashes.
    return part.replace("\\", "/").lstrip("/").lower()


class _Collector(XmlHandler):
    def __init__(self, tags: Collection[str]) -> None:
        self._tags = tags
        self.found: list[tuple[str, Attributes]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._tags:
            self.found.append((tag, attributes))
            if len(self.found) > 2 * MAX_PARTS:
                raise ValueError("a list of more parts than any archive has")
