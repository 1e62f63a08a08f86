"""One file of entries (docs/formats.md), and the cache of its compiled table."""

import re
import zlib
from collections.abc import Iterator
from contextlib import suppress

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.entry import Entry, make_entry
from tuikkc.lexicon.user.lookup_table import Table
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store import arrays
from tuikkc.store.files import replacing
from tuikkc.store.paths import Home
from tuikkc.text.encoding import decode, unify_line_ends

VERSION = 1
_TABLE_KIND, _TABLE_VERSION = "user dictionary", 1
_RULES = 3  # by which tables are compiled. A cache made by others is out of date, not damaged.
OWN, LARGE, BULK = "dictionary", "dictionary-large", "dictionary-bulk"
_HEADER = re.compile(r"# tuikkc user dictionary, version (\d{1,9})")

# A line that is not an entry is kept as it stands, for the user to mend.
Line = Entry | str


class WordList:
    def __init__(self, home: Home, name: str = OWN) -> None:
        self.path = home.data / f"{name}.tsv"
        self.bulk = name == BULK
        self.table: Table | None = None
        self._cache = home.cache / f"{name}.bin"
        self._stamp: tuple[int, int, int] | None = None

    def changed(self) -> bool:
        return self._present_stamp() != self._stamp

    def _present_stamp(self) -> tuple[int, int, int] | None:
        try:
            stat = self.path.stat()
        except OSError:
            return None
        return stat.st_ino, stat.st_size, stat.st_mtime_ns

    def load(self, *, private: bool) -> list[str]:
        """Set `table` from the cache, or else from the file. Returns notices."""
        self._stamp, self.table = self._present_stamp(), None
        try:
            data = self.read()
            if not data:
                return []
            notices = []
            try:
                self.table = self._cached(data)
            except arrays.UnusableFile:
                if self._cache.is_file():
                    message = _("{path} was unusable and has been made again")
                    notices.append(message.format(path=self._cache))
            if self.table is None:
                self.table = self._compile(data, self.parse(data))
                if not private:
                    with suppress(OSError):  # without it, the next start is only slower
                        self._save_table(self.table)
        except TuikkcError as error:
            return [str(error)]
        if bad := self.table.meta["bad"]:
            message = _("{path}: skipped the damaged line {line}")
            if bad[1:]:
                message = _("{path}: skipped the damaged line {line} and {count} more")
            notices.append(message.format(path=self.path, line=bad[0], count=len(bad) - 1))
        return notices

    def read(self) -> bytes:
        try:
            return self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return b""
        except OSError as error:
            message = _("cannot read {path}: {reason}")
            raise TuikkcError(message.format(path=self.path, reason=strerror(error))) from None

    def parse(self, data: bytes) -> list[Line]:
        """The lines after the header. Raises TuikkcError if the header is missing or newer."""
        try:
            text = decode(data, str(self.path)).text  # someone may have edited it by hand
        except TuikkcError:
            text = data.decode("utf-8-sig", "surrogateescape")
        if not text.strip():
            return []
        first, *lines = unify_line_ends(text).rstrip("\n").split("\n")
        header = _HEADER.match(first)
        if not header:
            message = _("{path} lacks its first line and is left untouched")
            raise TuikkcError(message.format(path=self.path))
        if int(header[1]) > VERSION:
            message = _(
                "{path} is from a newer tuikkc (format version {version}) and is left untouched"
            )
            raise TuikkcError(message.format(path=self.path, version=header[1]))
        return list(map(_entry_or_text, lines))

    def write(self, lines: list[Line]) -> None:
        """Call with the dictionary's lock held. Raises OSError."""
        rows = [f"# tuikkc user dictionary, version {VERSION}", *map(_row, lines), ""]
        data = "\n".join(rows).encode("utf-8", "surrogateescape")
        table = self._compile(data, lines)
        for left_over in self.path.parent.glob(f".{self.path.name}.*.tmp"):
            left_over.unlink(missing_ok=True)
        with replacing(self.path) as file:
            file.write(data)
            file.flush()
            # The cache comes first, so that a running instance never has to compile while typing.
            with suppress(OSError):
                self._save_table(table)
        self._stamp, self.table = self._present_stamp(), table

    def _compile(self, data: bytes, lines: list[Line]) -> Table:
        table = Table.build((line for line in lines if isinstance(line, Entry)), bulk=self.bulk)
        table.meta |= {"source": self._source(data), "bad": list(_damaged(lines))}
        return table

    def _source(self, data: bytes) -> list[int]:
        """What a table was made from. A bulk table leaves out the system dictionary's words."""
        return [_RULES, len(data), zlib.crc32(data), len(SystemLexicon.open()) if self.bulk else 0]

    def _save_table(self, table: Table) -> None:
        meta = table.meta | {"checksum": _checksum(table.arrays)}
        arrays.save(self._cache, _TABLE_KIND, _TABLE_VERSION, table.arrays, meta)

    def _cached(self, data: bytes) -> Table | None:
        found, meta = arrays.load(self._cache, _TABLE_KIND, _TABLE_VERSION)
        if meta.get("source") != self._source(data):
            return None
        # Every byte is checked, because a damaged trie can crash the process.
        is_whole = {"bad", "latin", "suppressed"} <= set(meta)
        if not is_whole or meta.get("checksum") != _checksum(found):
            raise arrays.UnusableFile(_("{path} is damaged").format(path=self._cache))
        return Table(found, meta)


def holds(home: Home, text: str) -> bool:
    """Whether `text` is anywhere in the user's own words or personal imports."""
    wanted = text.encode("utf-8", "replace")
    return any(wanted in WordList(home, name).read() for name in (OWN, LARGE))


def _checksum(found: dict[str, arrays.Array]) -> int:
    return sum(zlib.crc32(array.data, zlib.crc32(name.encode())) for name, array in found.items())


def _entry_or_text(line: str) -> Line:
    fields = line.split("\t")
    if 2 <= len(fields) <= 4 and not line.startswith("# "):
        with suppress(TuikkcError):
            return make_entry(*fields)
    return line


def _row(line: Line) -> str:
    return line if isinstance(line, str) else "\t".join(line).rstrip("\t")


def _damaged(lines: list[Line]) -> Iterator[int]:
    for number, line in enumerate(lines, 2):
        if isinstance(line, str) and line.strip() and not line.startswith("#"):
            yield number
