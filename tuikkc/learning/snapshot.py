"""The result of retraining: all that was learned up to some point of the log. It is a cache."""

import json
import zlib
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from tuikkc.learning.history import History
from tuikkc.learning.log.log_file import Cursor
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.messages import _
from tuikkc.store import arrays
from tuikkc.store.paths import Home

_KIND, _VERSION = "learned model", 8


def snapshot_path(home: Home) -> Path:
    return home.learned / "model.bin"


class Snapshot(NamedTuple):
    cursor: Cursor
    history: History
    model: PersonalModel | None

    def save(self, home: Home, models: str) -> None:
        """`models` is the `run` of the general models, whose vocabulary the arrays go by."""
        table = self.model.arrays() if self.model else {}
        history = json.dumps(self.history.save(), ensure_ascii=False, separators=(",", ":"))
        table["memory"] = np.frombuffer(history.encode(errors="replace"), np.uint8)
        # Most of it is parsed only while typing, so every byte is checked beforehand.
        checksum = zlib.crc32(table["memory"].data)
        meta = {"cursor": self.cursor, "checksum": checksum, "models": models}
        arrays.save(snapshot_path(home), _KIND, _VERSION, table, meta)

    @classmethod
    def load(cls, home: Home, models: str) -> Self | None:
        """None if it is of an earlier release or for other models. Raises UnusableFile."""
        path = snapshot_path(home)
        try:
            table, meta = arrays.load(path, _KIND, _VERSION)
        except arrays.UnusableFile:
            if any(_has_version(path, version) for version in range(1, _VERSION)):
                return None
            raise
        try:
            if meta["models"] != models:
                return None
            saved = table.pop("memory").tobytes()
            if zlib.crc32(saved) != meta["checksum"]:
                raise ValueError(path)
            history = History(json.loads(saved))
            return cls(Cursor(*meta["cursor"]), history, PersonalModel(table) if table else None)
        except (ValueError, KeyError, TypeError):
            raise arrays.UnusableFile(_("{path} is damaged").format(path=path)) from None


def _has_version(path: Path, version: int) -> bool:
    try:
        arrays.load(path, _KIND, version)
    except arrays.UnusableFile:
        return False
    return True
