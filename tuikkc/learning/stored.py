"""Words and phrases as a snapshot keeps them: JSON that is parsed only when typing needs it."""

import json
from collections.abc import Sequence
from typing import Any, TypeVar

from tuikkc.lexicon.word import Phrase, Word

Key = TypeVar("Key")
Value = TypeVar("Value")
Stored = Sequence[Any] | str  # the thing itself until it is saved, and its JSON after loading

_MOST = 4000  # rows of a table that are saved


def packed(stored: Stored) -> str:
    return stored if isinstance(stored, str) else json.dumps(stored, ensure_ascii=False)


def unpacked(stored: Stored) -> Any:
    return json.loads(stored) if isinstance(stored, str) else stored


def words(stored: Stored) -> tuple[Word, ...]:
    return tuple([Word(*word) for word in unpacked(stored)])


def phrases(stored: Stored) -> list[Phrase]:
    return [Phrase(kana, words(each), label) for kana, each, label in unpacked(stored)]


def latest(table: dict[Key, Value]) -> list[tuple[Key, Value]]:
    """The rows to save of a table that has the latest last."""
    return list(table.items())[-_MOST:]
