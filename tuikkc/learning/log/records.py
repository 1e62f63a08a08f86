"""The log's records and their form as lines of JSON (docs/formats.md)."""

import json
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import starmap
from time import time as now
from typing import Any, Literal, get_args

from tuikkc.lexicon.word import ANY, Phrase, Source, Word

VERSION = 1

How = Literal["conversion", "prediction", "typed"]

_SOURCES = frozenset(get_args(Source))
_HOWS = frozenset(get_args(How))
_START = b'{"version"'
# Quotes inside a JSON string are escaped, so nothing that a user types can look like this.
_VERSION = re.compile(rb'(?<!\\)"version"\s*:\s*(\d{1,18})')
_LAST_TIME = 2**37  # dates beyond the year 6000 are damage, and cannot be formatted for long


def _new_id() -> str:
    return os.urandom(8).hex()


@dataclass(frozen=True, kw_only=True, slots=True)
class _Stamped:
    id: str = field(default_factory=_new_id)
    time: float = field(default_factory=lambda: round(now(), 3))


@dataclass(frozen=True, slots=True)
class Confirmation(_Stamped):
    input: str
    before: tuple[str, ...] = ()  # surfaces of the last few words
    offered: tuple[Phrase, ...] = ()  # what the system had first; empty if it was never asked
    confirmed: tuple[Phrase, ...] = ()
    how: How = "conversion"
    pane: str | None = None
    rank: int = 0
    keys: int = 0


@dataclass(frozen=True, slots=True)
class Undo(_Stamped):
    target: str  # the id of the confirmation that is taken back


@dataclass(frozen=True, slots=True)
class Forget(_Stamped):
    surface: str
    reading: str


Record = Confirmation | Undo | Forget


def standing(records: Iterable[Record]) -> list[Confirmation]:
    """The confirmations that have not been undone."""
    kept: dict[str, Confirmation] = {}
    for record in records:
        if isinstance(record, Confirmation):
            kept[record.id] = record
        elif isinstance(record, Undo):
            kept.pop(record.target, None)
    return list(kept.values())


def to_line(record: Record) -> bytes:
    kind = type(record).__name__.lower()
    fields: dict[str, Any] = {"version": VERSION, "kind": kind, "id": record.id}
    fields["time"] = record.time
    if isinstance(record, Confirmation):
        fields |= {
            "input": record.input,
            "before": record.before,
            "offered": [_phrase_fields(phrase) for phrase in record.offered],
            "confirmed": [_phrase_fields(phrase) for phrase in record.confirmed],
            "how": record.how,
            "pane": record.pane,
            "rank": record.rank,
            "keys": record.keys,
        }
    elif isinstance(record, Undo):
        fields["target"] = record.target
    else:
        fields |= {"surface": record.surface, "reading": record.reading}
    # `default` lets numpy's integers through as word classes.
    line = json.dumps(fields, ensure_ascii=False, separators=(",", ":"), default=int)
    return line.encode("utf-8", "replace") + b"\n"


def from_line(line: bytes) -> tuple[Record | None, bytes]:
    """The record on a line, if any, and the damaged rest of the line, if any."""
    if record := _parse(line):
        return record, b""
    # Stray bytes in front of a record, or over the line end before it, leave the record whole.
    start = line.rfind(_START)
    if start > 0 and (record := _parse(line[start:])):
        return record, line[:start].removeprefix(b"\xef\xbb\xbf").strip()
    return None, line.strip()


def newest_version(data: bytes) -> int:
    """The highest format version of the records in some bytes of a log."""
    return max(map(int, _VERSION.findall(data)), default=VERSION)


def _phrase_fields(phrase: Phrase) -> dict[str, Any]:
    fields = {"reading": phrase.reading, "words": phrase.words}
    return fields | {"label": phrase.label} if phrase.label else fields


def _parse(line: bytes) -> Record | None:
    try:
        fields = json.loads(line.decode())
        kind, time = fields["kind"], fields["time"]
        if fields["version"] != VERSION or not 0 <= time < _LAST_TIME:
            return None
        stamp = {"id": _text(fields["id"]), "time": time}
        if kind == "undo":
            return Undo(_text(fields["target"]), **stamp)
        if kind == "forget":
            return Forget(_text(fields["surface"]), _text(fields["reading"]), **stamp)
        how, pane, rank, keys = fields["how"], fields["pane"], fields["rank"], fields["keys"]
        if kind != "confirmation" or how not in _HOWS or not (type(rank) is type(keys) is int):
            return None
        confirmed = _phrases(fields["confirmed"])
        same = fields["offered"] == fields["confirmed"]
        return Confirmation(
            _text(fields["input"]),
            tuple(map(_text, fields["before"])),
            confirmed if same else _phrases(fields["offered"]),
            confirmed,
            how,
            None if pane is None else _text(pane),
            rank,
            keys,
            **stamp,
        )
    except (ValueError, KeyError, TypeError, RecursionError):
        return None


def _text(value: object) -> str:
    if type(value) is not str:
        raise TypeError(value)
    return value


def _phrases(phrases: list[dict[str, Any]]) -> tuple[Phrase, ...]:
    return tuple(
        [
            Phrase(
                _text(p["reading"]), tuple(starmap(_word, p["words"])), _text(p.get("label", ""))
            )
            for p in phrases
        ]
    )


@lru_cache(1 << 14, typed=True)  # most words recur, and checking them is most of the work
def _word(surface: str, reading: str, left: int, right: int, source: Source) -> Word:
    typed = type(surface) is type(reading) is str and type(left) is type(right) is int
    if not (typed and 0 <= left <= ANY and 0 <= right <= ANY and source in _SOURCES):
        raise ValueError(surface)
    return Word(surface, reading, left, right, source)
