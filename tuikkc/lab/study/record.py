"""A participant's record: one JSON object a line, only ever appended to.

The first line is the header. Then each trial is a `trial` line, a `key` line for each key and an
`end` line; a trial without its end was interrupted. docs/studies.md lists the fields.
"""

import json
import os
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from tuikkc.convert.suggestion import Suggestion
from tuikkc.errors import TuikkcError
from tuikkc.ime.view import Span, View
from tuikkc.messages import _
from tuikkc.store.files import replacing

VERSION = 2
PEOPLE = "participants"  # the folder of people's records, within a study's
FILE = "record.jsonl"

# Version 1 was written before these settings existed. The values are how tuikkc behaved then.
DEFAULTS_OF_VERSION_1 = {"layout": "fixed", "latin_words": False, "repairs": False}


class Header(NamedTuple):
    participant: str
    slot: int  # the participant's place in the Latin square, from 1
    simulated: bool
    started: str  # for a person, the time of consent
    tuikkc: str
    conditions: list[str]  # in the design's order
    design: dict[str, Any]  # all that the session depended on, to notice a change
    defaults: dict[str, Any]  # the settings of a condition that gives none
    version: int = VERSION


class Start(NamedTuple):
    """A phrase is shown. Practice is round 0, and is numbered apart."""

    condition: str
    position: int
    round: int
    number: int
    text: str
    reading: str
    group: str
    shown_at: str
    log_size: int  # bytes in the condition's log of confirmations, to return to if interrupted
    view: View


class Commit(NamedTuple):
    """What the input method says of a confirmation."""

    how: str
    pane: str
    rank: int  # from 1
    input: str
    offered: str
    confirmed: str


class Key(NamedTuple):
    """A key, and the screen after it."""

    time: float  # monotonic seconds since the phrase was shown
    latency: float  # seconds that the input method took
    key: str
    action: str  # what the keymap made of it; empty for typing and for keys that passed through
    text: str
    cursor: int
    view: View
    commits: list[Commit]


class End(NamedTuple):
    time: float
    # For each choice, what would have come first without documents and learning.
    general: list[str] | None = None


class Answer(NamedTuple):
    condition: str
    question: str
    value: int | str | None  # None if it was skipped


class Finish(NamedTuple):
    finished: str


Event = Header | Start | Key | End | Answer | Finish
_EVENTS: dict[str, Any] = {
    "session": Header,
    "trial": Start,
    "key": Key,
    "end": End,
    "answer": Answer,
    "finish": Finish,
}
_NAMES = {kind: name for name, kind in _EVENTS.items()}
_HINTS = {kind: get_type_hints(kind) for kind in (*_NAMES, Commit)}


@dataclass
class Trial:
    start: Start
    attempt: int = 1
    keys: list[Key] = field(default_factory=list)
    end: End | None = None

    @property
    def transcribed(self) -> str:
        return self.keys[-1].text if self.keys else ""


@dataclass
class Record:
    header: Header
    attempts: list[Trial] = field(default_factory=list)
    answers: dict[str, dict[str, int | str | None]] = field(default_factory=dict)  # by condition
    finished: bool = False
    notices: list[str] = field(default_factory=list)

    @property
    def trials(self) -> list[Trial]:
        """Those that were completed, practice included."""
        return [trial for trial in self.attempts if trial.end]


def create(path: Path, header: Header) -> None:
    with replacing(path) as file:
        file.write(_line(header))


def append(path: Path, event: Event) -> None:
    """A key goes to the system at once, which is enough to outlive the process. All else also
    waits for the disk, and so does no harm to the timing of keys.
    """
    with path.open("r+b") as file:
        file.seek(-1, os.SEEK_END)
        cut = file.read(1) != b"\n"
        file.write(b"\n" * cut + _line(event))
        file.flush()
        if not isinstance(event, Key):
            os.fsync(file.fileno())


def read_header(path: Path) -> Header:
    with path.open("rb") as file:
        line = file.readline()
    try:
        version = json.loads(line)["version"]
        if version > VERSION:
            raise TuikkcError(
                _("{path} is of version {version}, and needs a newer tuikkc").format(
                    path=path, version=version
                )
            )
        header = _event(line)
    except (ValueError, KeyError, TypeError):
        header = None
    if not isinstance(header, Header):
        raise TuikkcError(
            _("{path} is not a study record, or its first line is damaged").format(path=path)
        )
    return header


def read(path: Path) -> Record:
    """A damaged line costs only the trial that it is in."""
    record = Record(read_header(path))
    tries: Counter[tuple[int, int, int]] = Counter()
    trial = None
    for number, line in enumerate(path.read_bytes().splitlines()[1:], 2):
        if not line.strip():
            continue
        try:
            event = _event(line)
        except (ValueError, KeyError, TypeError):
            notice = _("{path}: line {number} is damaged and was skipped")
            record.notices.append(notice.format(path=path, number=number))
            trial = None
            continue
        if isinstance(event, Start):
            place = (event.position, event.round, event.number)
            trial = Trial(event, tries[place] + 1)
            record.attempts.append(trial)
        elif isinstance(event, Key) and trial:
            trial.keys.append(event)
            # Stopping at a phrase before typing any of it is not an attempt.
            tries[place] = trial.attempt
        elif isinstance(event, End) and trial and trial.keys:
            trial.end, trial = event, None
        elif isinstance(event, Answer):
            record.answers.setdefault(event.condition, {})[event.question] = event.value
        elif isinstance(event, Finish):
            record.finished = True
    return record


def _line(event: Event) -> bytes:
    fields: dict[str, Any] = {"type": _NAMES[type(event)]}
    fields |= event._asdict()
    if isinstance(event, Start | Key):
        fields["view"] = _view_fields(event.view)
    if isinstance(event, Key):
        fields["commits"] = [commit._asdict() for commit in event.commits]
    return json.dumps(fields, ensure_ascii=False).encode(errors="replace") + b"\n"


def _event(line: bytes) -> Any:
    fields = json.loads(line, parse_constant=str)  # NaN is no time
    kind = _EVENTS[fields["type"]]
    if kind in (Start, Key):
        fields["view"] = _view(fields["view"])
    if kind is Key:
        fields["commits"] = [_checked(Commit, commit) for commit in fields["commits"]]
    if kind is Header and fields["version"] == 1:
        fields["defaults"] = DEFAULTS_OF_VERSION_1
    if kind is End:
        fields.setdefault("general", None)  # which version 1 does not have
    return _checked(kind, fields)


def _checked(kind: Any, fields: dict[str, Any]) -> Any:
    for name, hint in _HINTS[kind].items():
        options = get_args(hint) if isinstance(hint, UnionType) else (hint,)
        wanted = (int, float) if hint is float else tuple(get_origin(o) or o for o in options)
        if not isinstance(fields[name], wanted):
            raise TypeError(name)
    return kind(*(fields[name] for name in kind._fields))


def _view_fields(view: View) -> dict[str, Any]:
    def rows(suggestions: Any) -> list[list[str | int]]:
        return [[row.head, row.tail, row.label, row.count] for row in suggestions]

    return {
        "state": view.state,
        "used": view.used,
        "erase": view.erase,
        "committed": view.committed,
        "spans": view.spans,
        "cursor": view.cursor,
        "documents": rows(view.documents),
        "dictionary": rows(view.dictionary),
        "pane": view.pane,
        "selected": view.selected,
        "position": view.position,
    }


def _view(fields: dict[str, Any]) -> View:
    def rows(name: str) -> list[Suggestion]:
        return [
            Suggestion(str(head), str(tail), tuple, str(label), int(count))
            for head, tail, label, count in fields[name]
        ]

    number, total = fields["position"]
    return View(
        state=fields["state"],
        used=bool(fields["used"]),
        erase=int(fields["erase"]),
        committed=str(fields["committed"]),
        spans=[Span(str(text), style) for text, style in fields["spans"]],
        cursor=int(fields["cursor"]),
        documents=rows("documents"),
        dictionary=rows("dictionary"),
        pane=fields["pane"],
        selected=int(fields["selected"]),
        position=(int(number), int(total)),
    )
