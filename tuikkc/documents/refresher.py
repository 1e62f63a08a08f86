"""Keeping the index of one choice of paths up to date."""

import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.documents.file_scan import FileScan, TooLarge, scan_files
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index_cache import IndexCache
from tuikkc.documents.omissions import Omissions
from tuikkc.errors import TuikkcError
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.messages import _, language
from tuikkc.messages.standard_library import strerror
from tuikkc.store.arrays import Array, Bundle
from tuikkc.store.paths import Home

if TYPE_CHECKING:
    from tuikkc.documents.indexer import Indexer

INTERVAL = 3.0  # seconds between looks at the files
_PATIENCE = 50  # the pause is this many times as long as a look, so that looking takes 2% of a core
_MOST_NAMED = 5

Contents = tuple[DocumentIndex | None, PersonalModel | None]


class IndexRefresher:
    """Another thread may read `contents` and `progress`, take from `notices`, and set `private`."""

    def __init__(
        self, home: Home, paths: Sequence[Path], models: Path, private: bool, background: bool
    ) -> None:
        self.private = private
        self.contents: Contents | None = None
        self.progress: float | None = 0.0
        self.notices: list[str] = []
        self.due = 0.0  # when the next look is, by the monotonic clock
        self._cache = IndexCache(home)
        self._paths, self._models, self._background = paths, models, background
        self._signature = ""
        self._named: set[str] = set()
        self._stopped = threading.Event()
        self._indexer: Indexer | None = None

    def start(self) -> None:
        threading.Thread(target=self._watch, name="documents", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()
        if indexer := self._indexer:
            indexer.stop()

    def _watch(self) -> None:
        self.look()
        while not self._stopped.wait(max(self.due - time.monotonic(), 0)):
            self.look()

    def look(self) -> None:
        """Like `refresh`, but a failure becomes a notice and does not interrupt typing."""
        try:
            self.refresh()
        except TooLarge as error:
            self.contents = None, None
            self.notices.append(str(error))
        except (TuikkcError, OSError) as error:
            self.notices.append(str(error))
        finally:
            self.progress = None

    def refresh(self) -> None:
        began, pause = time.monotonic(), INTERVAL
        try:
            found = self._survey()
            pause = max(pause, (time.monotonic() - began) * _PATIENCE)
            self.notices += found.notices
            if found.signature != self._signature:
                self._signature = found.signature  # a failure is not tried again until a change
                self._update(found)
            self.progress = None
        finally:
            self.due = time.monotonic() + pause

    def _survey(self) -> FileScan:
        try:
            return scan_files(self._paths, self._models)
        except TooLarge:
            self._signature = ""
            raise

    def _update(self, found: FileScan) -> None:
        bundle = self._cache.load(self._paths, thorough=self._background)
        fresh = bundle and _is_fresh(bundle, found)
        if bundle and self._background:
            # The editor starts many times a day, and need not name the same photographs each time.
            self._named |= _omissions(bundle).paths() - set(map(str, self._paths))
            if not fresh and not self.contents and bundle.meta["models"] == found.models:
                self.contents = _open(bundle)  # better than none while the new one is made
        if not (bundle and fresh):
            bundle = self._build(found)
        self.contents = _open(bundle)
        self.notices += _omissions(bundle).notices(self._named, _MOST_NAMED)
        self._named |= _omissions(bundle).paths()
        if not self.private:
            self._cache.used(self._paths)

    def _build(self, found: FileScan) -> Bundle:
        from tuikkc.documents import indexer

        self.progress = 0.0
        if self._background:
            self._indexer = indexer.Indexer()
            if self._stopped.is_set():
                self._indexer.stop()
        bundle = (self._indexer or indexer).build(found.files, self._models, self._report)
        bundle.meta.update(signature=found.signature, models=found.models)
        if not self.private and not self._stopped.is_set():
            try:
                return self._cache.store(self._paths, bundle)
            except OSError as error:
                message = _(
                    "cannot keep the index in {folder} ({cause}): "
                    "it will be made again at each start"
                )
                self.notices.append(
                    message.format(folder=self._cache.folder, cause=strerror(error))
                )
        return bundle

    def _report(self, done: float) -> None:
        self.progress = round(done, 2)


def _omissions(bundle: Bundle) -> Omissions:
    return Omissions(**bundle.meta["omissions"])


def _is_fresh(bundle: Bundle, found: FileScan) -> bool:
    # The messages about skipped files are stored in the language that they were made in.
    understood = bundle.meta["language"] == language() or not _omissions(bundle).paths()
    return understood and bool(bundle.meta["signature"] == found.signature)


def _part(bundle: Bundle, part: str) -> dict[str, Array]:
    names = [name for name in bundle.arrays if name.startswith(f"{part}.")]
    return {name.removeprefix(f"{part}."): bundle.arrays[name] for name in names}


def _open(bundle: Bundle) -> Contents:
    if not bundle.arrays:
        return None, None
    index = DocumentIndex(_part(bundle, "index"))
    return index, PersonalModel(_part(bundle, "model"))
