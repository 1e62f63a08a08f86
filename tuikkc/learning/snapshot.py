"""The result of retraining: all that was learned up to some point of the log. It is a cache."""

import json
import zlib
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from tuikkc.learning.history import History
from tuikkc.learning.log.log_file import Cursor
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.store import arrays
from tuikkc.store.paths import Home

_KIND, _VERSION = "learned model", 2


def snapshot_path(home: Home) -> Path:
    return home.learned / "model.bin"


class Snapshot(NamedTuple):
    cursor: Cursor
    history: History
    model: PersonalModel | None

    def save(self, home: Home) -> None:
        table = self.model.arrays() if self.model else {}
        history = json.dumps(self.history.save(), ensure_ascii=False, separators=(",", ":"))
        table["memory"] = np.frombuffer(history.encode(errors="replace"), np.uint8)
        # Most of it is parsed only while typing, so every byte is checked beforehand.
        meta = {"cursor": self.cursor, "checksum": zlib.crc32(table["memory"].data)}
        arrays.save(snapshot_path(home), _KIND, _VERSION, table, meta)

    @classmethod
    def load(cls, home: Home) -> Self:
        """Raises UnusableFile."""
        path = snapshot_path(home)
        table, meta = arrays.load(path, _KIND, _VERSION)
        try:
            saved = table.pop("memory").tobytes()
            if zlib.crc32(saved) != meta["checksum"]:
                raise ValueError(path)
            history = History.load(json.loads(saved))
            return cls(Cursor(*meta["cursor"]), history, PersonalModel(table) if table else None)
        except (ValueError, KeyError, TypeError):
            raise arrays.UnusableFile(f"{path} is damaged") from None
