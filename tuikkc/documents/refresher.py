"""Keeping the index of one choice of paths up to date."""

import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.documents.file_scan import FileScan, TooLarge, scan_files
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index_cache import IndexCache
from tuikkc.errors import TuikkcError
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.store.arrays import Array, Bundle
from tuikkc.store.paths import Home

if TYPE_CHECKING:
    from tuikkc.documents.indexer import Indexer

INTERVAL = 3.0  # seconds between looks at the files
_PATIENCE = 50  # a large folder is looked at for no more than one part in this many of the time
_MOST_NAMED = 20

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
        """`refresh` for someone who is typing: a failure is a notice."""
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
        fresh = bundle and bundle.meta["signature"] == found.signature
        if bundle and self._background:
            # The editor starts many times a day, and need not name the same photographs each time.
            self._named |= bundle.meta["skipped"].keys() - set(map(str, self._paths))
            if not fresh and not self.contents and bundle.meta["models"] == found.models:
                self.contents = _open(bundle)  # better than none while the new one is made
        if not (bundle and fresh):
            bundle = self._build(found)
        self.contents = _open(bundle)
        self._name(bundle.meta["skipped"])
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
                self.notices.append(
                    f"cannot keep the index in {self._cache.folder} ({error.strerror}): "
                    "it will be made again at each start"
                )
        return bundle

    def _report(self, done: float) -> None:
        self.progress = round(done, 2)

    def _name(self, skipped: dict[str, str]) -> None:
        reasons = [reason for path, reason in skipped.items() if path not in self._named]
        self._named |= skipped.keys()
        self.notices += [f"skipped: {reason}" for reason in reasons[:_MOST_NAMED]]
        if len(reasons) > _MOST_NAMED:
            self.notices.append(f"skipped {len(reasons) - _MOST_NAMED:,} more files")


def _part(bundle: Bundle, part: str) -> dict[str, Array]:
    names = [name for name in bundle.arrays if name.startswith(f"{part}.")]
    return {name.removeprefix(f"{part}."): bundle.arrays[name] for name in names}


def _open(bundle: Bundle) -> Contents:
    if not bundle.arrays:
        return None, None
    index = DocumentIndex(_part(bundle, "index"))
    return index, PersonalModel(_part(bundle, "model"))
