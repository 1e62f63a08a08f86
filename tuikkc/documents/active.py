"""The documents in use: indexed, cached, and kept up with the files."""

import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.messages import _
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.documents.index.document_index import DocumentIndex
    from tuikkc.documents.refresher import IndexRefresher
    from tuikkc.learning.personal_ngrams import PersonalModel


class ActiveDocuments:
    """With `background`, a thread does all that touches the disk, and a process the indexing.

    Their results take effect only in `poll`, so nothing changes under a composition. Without it
    the work is done at once, and documents that are too large raise TuikkcError.
    """

    def __init__(
        self,
        home: Home,
        paths: Iterable[Path],
        *,
        models: Path,
        private: bool = False,
        background: bool = False,
    ) -> None:
        self.paths: list[Path] = []
        self.index: DocumentIndex | None = None
        self.model: PersonalModel | None = None
        self.progress: float | None = None  # from 0 to 1 while indexing
        self.notices: list[str] = []  # each is added once; the reader may empty the list
        self._home, self._models, self._private = home, models, private
        self._background = background
        self._told: set[str] = set()
        self._refresher: IndexRefresher | None = None
        self.set_paths(paths)
        self._seen: object = self.index, self.progress, len(self._told)

    @property
    def private(self) -> bool:
        return self._private

    @private.setter
    def private(self, private: bool) -> None:
        self._private = private
        if self._refresher:
            self._refresher.private = private

    @property
    def names(self) -> list[str]:
        return [printable(path.name or str(path)) for path in self.paths]

    @property
    def status(self) -> str:
        """The progress of indexing for the status line, or "" when it is done."""
        return "" if self.progress is None else _("indexing {:.0%}").format(self.progress)

    def set_paths(self, paths: Iterable[Path]) -> None:
        chosen = list(dict.fromkeys(Path(os.path.abspath(os.path.expanduser(p))) for p in paths))
        if chosen == self.paths and self._refresher:
            return
        self.close()
        if not set(chosen) >= set(self.paths):  # what was taken away must stop being offered
            self.index = self.model = None
        self.paths = chosen
        if not chosen:
            return
        from tuikkc.documents.refresher import IndexRefresher

        self._refresher = IndexRefresher(
            self._home, chosen, self._models, self._private, self._background
        )
        if self._background:
            self.progress = 0.0
            self._refresher.start()
        else:
            self._refresher.refresh()
            self._take_up(self._refresher)

    def poll(self) -> bool:
        """Take up what is new. True if the index, the progress or the notices changed."""
        if self._refresher:
            self._take_up(self._refresher)
        before, self._seen = self._seen, (self.index, self.progress, len(self._told))
        return before != self._seen

    def _take_up(self, refresher: "IndexRefresher") -> None:
        if not self._background and time.monotonic() >= refresher.due:
            refresher.look()
        self.progress = refresher.progress  # first, since the thread sets `contents` before this
        if refresher.contents:
            self.index, self.model = refresher.contents
        while refresher.notices:
            notice = refresher.notices.pop(0)
            if notice not in self._told:
                self._told.add(notice)
                self.notices.append(printable(notice))

    def close(self) -> None:
        if self._refresher:
            self._refresher.stop()
        self._refresher, self.progress = None, None
