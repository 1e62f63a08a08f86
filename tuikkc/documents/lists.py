"""The files and folders that are remembered, in named sets, and the files that they hold."""

import json
import os
import stat
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import locked, replacing
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

VERSION = 1
DEFAULT_SET = "default"
MAX_FILES = 50_000

_TOOL_FOLDERS = {"node_modules", "__pycache__", "site-packages", "__MACOSX"}


class Entry(NamedTuple):
    path: Path
    on: bool = True


class DocumentLists:
    """Where a method takes a set's name, None means the current set.

    A file that cannot be used is named in `notices` and never overwritten. While `private` is
    set, changes last for this run only.
    """

    def __init__(self, home: Home, *, private: bool = False) -> None:
        self.path = home.data / "shelf.json"
        self.private = private
        self.notices: list[str] = []
        self.current = DEFAULT_SET
        self._sets: dict[str, dict[Path, bool]] = {}
        self._unsaved = False
        self.reload()

    def reload(self) -> None:
        """Take up what other processes have changed, unless that would undo private changes."""
        try:
            if not self._unsaved:
                self._load()
        except TuikkcError as error:
            self.notices = [str(error)]

    def sets(self) -> list[str]:
        """The default set comes first. Any other lasts as long as it holds something."""
        return [DEFAULT_SET, *sorted((set(self._sets) | {self.current}) - {DEFAULT_SET})]

    def entries(self, set_name: str | None = None) -> list[Entry]:
        paths = self._sets.get(self._known(set_name), {})
        return [Entry(path, on) for path, on in paths.items()]

    def paths(self, set_name: str | None = None) -> list[Path]:
        """Those that are switched on."""
        return [entry.path for entry in self.entries(set_name) if entry.on]

    def add(self, path: Path, set_name: str | None = None) -> None:
        """Makes the set if it is new."""
        path = _absolute(path)
        name = self.current if set_name is None else _set_name(set_name)
        try:
            path.stat()
        except OSError as error:
            raise TuikkcError(f"{path}: {strerror(error)}") from None
        with self._changing():
            self._sets.setdefault(name, {})[path] = True

    def remove(self, path: Path, set_name: str | None = None) -> None:
        with self._changing():
            name = self._known(set_name)
            entry = self._find(path, name)
            del self._sets[name][entry]
            if not self._sets[name]:
                del self._sets[name]

    def switch(self, path: Path, on: bool, set_name: str | None = None) -> None:
        with self._changing():
            name = self._known(set_name)
            entry = self._find(path, name)
            self._sets[name][entry] = on

    def choose(self, name: str) -> None:
        """Make a set the current one, now and at later starts."""
        with self._changing():
            self.current = self._known(name)

    def _known(self, name: str | None) -> str:
        name = self.current if name is None else _set_name(name)
        if name not in self.sets():
            message = _("no set of documents is named {name} ({sets})")
            raise TuikkcError(message.format(name=name, sets=", ".join(self.sets())))
        return name

    def _find(self, path: Path, name: str) -> Path:
        """The entry that `path` means, under whichever name or link it was added."""
        path = _absolute(path)
        known = self._sets.get(name, {})
        if path in known:
            return path
        for other in known:
            if os.path.realpath(other) == os.path.realpath(path):
                return other
        message = _("{path} is not among the documents of the set {name}")
        raise TuikkcError(message.format(path=path, name=name))

    @contextmanager
    def _changing(self) -> Iterator[None]:
        if self.private:
            yield
            self._unsaved = True
            return
        try:
            with locked(self.path):
                self._load()
                self._unsaved = False
                yield
                self._save()
        except OSError as error:
            self.reload()
            message = _("cannot write {path}: {cause}")
            raise TuikkcError(message.format(path=self.path, cause=strerror(error))) from None

    def _load(self) -> None:
        try:
            fields = json.loads(self.path.read_bytes())
            if fields["version"] > VERSION:
                message = _(
                    "{path} is from a newer tuikkc (format version {version}) and is left untouched"
                )
                raise TuikkcError(message.format(path=self.path, version=fields["version"]))
            sets = {
                name: {Path(entry["path"]): bool(entry["on"]) for entry in entries}
                for name, entries in fields["sets"].items()
            }
            self.current, self._sets = _set_name(fields["current"]), sets
        except (FileNotFoundError, NotADirectoryError):
            self.current, self._sets = DEFAULT_SET, {}
        except OSError as error:
            message = _("cannot read {path}: {cause}")
            raise TuikkcError(message.format(path=self.path, cause=strerror(error))) from None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            message = _("{path} is damaged and is left untouched: mend or delete it")
            raise TuikkcError(message.format(path=self.path)) from None

    def _save(self) -> None:
        sets = {
            name: [{"path": str(path), "on": on} for path, on in paths.items()]
            for name, paths in self._sets.items()
            if paths
        }
        fields = {"version": VERSION, "current": self.current, "sets": sets}
        text = json.dumps(fields, ensure_ascii=False, indent=2) + "\n"
        with replacing(self.path) as file:
            # A file name that is not UTF-8 holds lone surrogates, which become JSON escapes.
            file.write(text.encode("utf-8", "backslashreplace"))


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(os.path.expanduser(path)))


def _set_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name).strip()
    if not name or printable(name) != name:
        raise TuikkcError(_("a set of documents needs a name of printable characters"))
    return name


def list_files(paths: Iterable[Path]) -> tuple[list[Path], list[str]]:
    """The files at and below `paths`, each once and in a fixed order, and what was wrong.

    Inside folders, hidden files, editors' backups and the folders of build tools are passed over.
    """
    files: list[Path] = []
    notices: list[str] = []
    seen: set[tuple[int, int]] = set()  # also what keeps a loop of links from going round
    waiting = [Path(os.path.expanduser(path)) for path in paths][::-1]
    while waiting:
        path = waiting.pop()
        try:
            status = path.stat()
            if (status.st_dev, status.st_ino) in seen:
                continue
            seen.add((status.st_dev, status.st_ino))
            if stat.S_ISDIR(status.st_mode):
                names = sorted(filter(_is_writing, os.listdir(path)), reverse=True)
                waiting += [path / name for name in names]
            elif not stat.S_ISREG(status.st_mode):
                notices.append(_("{path} is not a regular file").format(path=path))
            elif len(files) == MAX_FILES:
                message = _("more than {count:,} documents: those from {path} on are left out")
                notices.append(message.format(count=MAX_FILES, path=path))
                break
            else:
                files.append(path)
        except FileNotFoundError:
            notices.append(_("{path} is missing: moved or deleted?").format(path=path))
        except OSError as error:
            notices.append(f"{path}: {strerror(error)}")
    return files, [printable(notice) for notice in notices]


def _is_writing(name: str) -> bool:
    return not (name.startswith((".", "~$")) or name.endswith("~") or name in _TOOL_FOLDERS)
