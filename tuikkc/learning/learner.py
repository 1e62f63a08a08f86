"""Keeping what is learned in step with the log, which other instances write too."""

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from tuikkc.errors import TuikkcError
from tuikkc.learning.history import History
from tuikkc.learning.lessons import lessons
from tuikkc.learning.log.log_file import Cursor, Log
from tuikkc.learning.log.records import Confirmation, Forget, Record, Undo
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.learning.snapshot import Snapshot, snapshot_path
from tuikkc.lm.models import Models, models_folder
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.arrays import UnusableFile
from tuikkc.store.paths import Home

if TYPE_CHECKING:
    from subprocess import Popen

RETRAIN_EVERY = 300
_TAIL = 1000  # records read at the start, at most; the rest waits for retraining


class Learner:
    """Holds what is learned: the last snapshot, and the records of the log since it was made.

    If there is no usable snapshot, the end of the log serves until retraining has made one.
    """

    def __init__(self, home: Home, settings: Settings) -> None:
        self.log = Log(home)
        self.history = History()
        self.model: PersonalModel | None = None
        self.notices: list[str] = []
        self.automatic = True  # whether retraining starts by itself
        self.erased = False  # set when the log was rewritten, for whoever holds a copy of its text
        self._home, self._settings = home, settings
        self._cursor, self._stamp = Cursor(), (0, 0)
        self._unsaved: list[Record] = []  # those that the log would not take
        self._waiting = 0  # records that no snapshot has
        self._asked_at = 0
        self.retraining: Popen[bytes] | None = None
        self._load()

    def _snapshot_stamp(self) -> tuple[int, int]:
        try:
            stat = os.stat(snapshot_path(self._home))
        except OSError:
            return 0, 0
        return stat.st_ino, stat.st_mtime_ns

    def _load(self) -> None:
        self._stamp, self._asked_at = self._snapshot_stamp(), 0
        if not self._settings.learning:
            return
        snapshot = None
        if any(self._stamp):
            try:
                snapshot = Snapshot.load(self._home, Models.open(models_folder(self._settings)).run)
            except UnusableFile as error:
                self.notices.append(
                    _("{error}; it will be rebuilt from the log").format(error=error)
                )
        if snapshot and self.log.valid(snapshot.cursor):
            reading = self.log.read(snapshot.cursor, _TAIL)
            if len(reading.records) == _TAIL:  # far behind: the latest matter most
                reading = self.log.tail(_TAIL)
            records = reading.records + self._unsaved
            if _reaches_back(records):
                snapshot = None
        else:
            snapshot = None
        if not snapshot:
            reading = self.log.tail(_TAIL)
            records = reading.records + self._unsaved
        self.history, self.model = (
            (snapshot.history, snapshot.model) if snapshot else (History(), None)
        )
        self._cursor, self._waiting = reading.cursor, 0
        self.notices += reading.notices
        self._learn(records)
        if any(self._stamp) and not snapshot:
            self._waiting = max(self._waiting, RETRAIN_EVERY)

    def _learn(self, records: list[Record]) -> None:
        for confirmation, stretches in lessons(records, records):
            self.history.learn(confirmation, stretches)
        self._waiting += len(records)

    def poll(self) -> bool:
        """Take up new records and snapshots. True if there were any."""
        if not self._settings.learning:
            return False
        changed = self.log.changed(self._cursor)
        self.erased |= changed and not self.log.valid(self._cursor)
        if self._snapshot_stamp() != self._stamp:
            self._load()
        elif changed:
            reading = self.log.read(self._cursor)
            self.notices += reading.notices
            if reading.restarted or not all(isinstance(r, Confirmation) for r in reading.records):
                self._load()
            else:
                self._cursor = reading.cursor
                self._learn(reading.records)
        else:
            return False
        return True

    def record(self, record: Record) -> None:
        """Log it and learn from it. If the log cannot be written, it is learned for this run."""
        try:
            self.log.append(record)
        except TuikkcError as error:
            self.notices.append(str(error))
            self._unsaved = [*self._unsaved[-_TAIL:], record]
            self._load()
            return
        self.poll()
        if self.automatic and self._waiting >= self._asked_at + RETRAIN_EVERY:
            self._start_retraining()

    def _start_retraining(self) -> None:
        from tuikkc.learning.retraining import retrain_in_background

        if self.retraining is None or self.retraining.poll() is not None:
            self._asked_at = self._waiting
            with suppress(OSError):
                self.retraining = retrain_in_background(self._home, self._settings)


def _reaches_back(records: list[Record]) -> bool:
    """Whether any of them takes back something from before them all."""
    ids = {record.id for record in records}
    return any(
        isinstance(record, Forget) or (isinstance(record, Undo) and record.target not in ids)
        for record in records
    )
