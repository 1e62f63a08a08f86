"""The table that the settings choose for turning keys into kana."""

import os
from functools import lru_cache
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.romaji_rules import Table
from tuikkc.text.romaji_table import kana_table, own_table, table


def table_for(settings: Settings, home: Home | None = None) -> Table:
    """A relative `romaji_table` lies beside the settings file, wherever tuikkc is started."""
    marks = settings.punctuation, settings.slash
    if settings.input == "kana":
        return _kana_table(*marks)
    if not settings.romaji_table:
        return table(*marks)
    path = (home or Home.default()).config / os.path.expanduser(settings.romaji_table)
    try:
        changed = path.stat().st_mtime_ns
    except (OSError, ValueError) as error:  # the latter for a NUL in the path
        message = _("the setting romaji_table names {path}, which cannot be read: {reason}")
        reason = strerror(error) if isinstance(error, OSError) else error
        raise TuikkcError(message.format(path=path, reason=reason)) from None
    return _table_in(path, changed, *marks)


_kana_table = lru_cache(kana_table)


@lru_cache(maxsize=4)
def _table_in(path: Path, changed: int, punctuation: str, slash: str) -> Table:
    from tuikkc.text.romaji_file import read_rows

    return own_table(read_rows(path), punctuation, slash)
