"""A study's folder: its first files, and the records of people and of simulated typists."""

import re
import shutil
import unicodedata
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from tuikkc import __version__
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.lab.study import record
from tuikkc.lab.study.design import FILE, Design
from tuikkc.lab.study.record import Header
from tuikkc.messages import N_, _, language
from tuikkc.store.files import locked, replacing

SIMULATED = "simulated"

_TEMPLATE = Path(__file__).with_name("template")
_PARTS = {  # of a design's summary, which has one of each for every condition
    "settings": N_("settings of {condition}"),
    "instructions": N_("instructions of {condition}"),
    "documents": N_("documents of {condition}"),
}


def initialise(folder: Path) -> list[Path]:
    """Write the example study. Nothing is overwritten."""
    sources = {folder / FILE: _TEMPLATE / f"design.{language()}.toml"}
    sources |= {folder / name: _TEMPLATE / name for name in ("documents/club.txt", "phrases.csv")}
    for path in sources:
        if path.exists() or path.is_symlink():
            raise TuikkcError(_("{path} exists already: choose a new folder").format(path=path))
    for path, source in sources.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        # Excel takes a CSV file without a byte-order mark for cp932.
        with path.open("x", encoding="utf-8-sig" if path.suffix == ".csv" else "utf-8") as file:
            file.write(source.read_text("utf-8"))
    return list(sources)


def participant_id(given: str) -> str:
    """The ID names a folder, so it may hold nothing that a path gives a meaning to."""
    name = unicodedata.normalize("NFKC", given).strip()
    if not re.fullmatch(r"[^\W_][\w-]{0,31}", name):
        problem = _(
            "{given!r} cannot be a participant's ID:"
            " use up to 32 letters, digits, - and _, starting with a letter or digit"
        )
        raise UsageError(problem.format(given=given[:40]))
    return name


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def changes(old: dict[str, Any], new: dict[str, Any]) -> str:
    """The parts in which two summaries of a design differ."""
    return ", ".join(_part_name(part, old[part]) for part in old if old[part] != new.get(part))


def _part_name(part: str, was: object) -> str:
    kind, of, condition = part.partition(" of ")
    if of and kind in _PARTS:
        return _(_PARTS[kind]).format(condition=condition)
    return _("{part} (was {value})").format(part=part, value=was) if type(was) is int else part


class Roster:
    """The records of one kind of participant. People and simulated typists never share one."""

    def __init__(self, study: Path, *, simulated: bool) -> None:
        self.study = study
        self.simulated = simulated
        self.folder = study / (SIMULATED if simulated else record.PEOPLE)

    def path(self, participant: str) -> Path:
        return self.folder / participant / record.FILE

    def headers(self) -> dict[Path, Header]:
        """In the order of enrolment."""
        found = {path: record.read_header(path) for path in self.folder.glob(f"*/{record.FILE}")}
        for path, header in found.items():
            if header.simulated != self.simulated:
                problem = (
                    _("{path} is a simulated typist's record: move it out of {folder}")
                    if header.simulated
                    else _("{path} is a person's record: move it out of {folder}")
                )
                raise TuikkcError(problem.format(path=path, folder=self.folder))
            if header.participant != unicodedata.normalize("NFKC", path.parent.name):
                problem = _(
                    "{path} is the record of {who}:"
                    " give its folder that name, or move it out of {folder}"
                )
                raise TuikkcError(
                    problem.format(path=path, who=header.participant, folder=self.folder)
                )
        return dict(sorted(found.items(), key=lambda item: (item[1].started, item[1].slot)))

    def check(self, participant: str, design: Design, *, design_changed: bool) -> None:
        """Raise unless this participant may start, or go on, under this design."""
        headers = list(self.headers().values())
        for header in headers:
            other = header.participant
            if other != participant and other.casefold() == participant.casefold():
                problem = _(
                    "there is a participant {other}: type that ID to resume,"
                    " or choose one that differs in more than case"
                )
                raise TuikkcError(problem.format(other=other))
        own = [header for header in headers if header.participant == participant]
        if not headers or (design_changed and not own):
            return
        last = (own or headers)[-1]
        if changed := changes(last.design, design.summary()):
            if own:
                problem = _(
                    "the design has changed since {who} began, in {parts}: restore it"
                    " (there is a copy in {folder})"
                )
            else:
                problem = _(
                    "the design has changed since {who} began, in {parts}: restore it (there is"
                    " a copy in {folder}), or give --design-changed to go on with the new one"
                )
            copy = self.folder / last.participant / "design"
            raise TuikkcError(problem.format(who=last.participant, parts=changed, folder=copy))

    def enrol(self, participant: str, design: Design) -> None:
        """Take the first free slot, so that the next person replaces one who has withdrawn."""
        with locked(self.folder / "slots"):
            if self.path(participant).exists():
                raise TuikkcError(
                    _("{participant} has just begun in another terminal").format(
                        participant=participant
                    )
                )
            taken = {header.slot for header in self.headers().values()}
            slot = next(slot for slot in count(1) if slot not in taken)
            phrases = design.phrase_file.name.replace(
                FILE, "phrases-" + FILE
            )  # never the same name
            for name, original in ((FILE, self.study / FILE), (phrases, design.phrase_file)):
                with replacing(self.folder / participant / "design" / name) as copy:
                    copy.write(original.read_bytes())
            names = [condition.name for condition in design.conditions]
            header = Header(
                participant,
                slot,
                self.simulated,
                now(),
                __version__,
                names,
                design.summary(),
                design.defaults,
            )
            record.create(self.path(participant), header)

    def clear_simulated(self) -> None:
        """Remove the last pilot. `headers` has refused if a person's record lies among it."""
        assert self.simulated
        for path in self.headers():
            shutil.rmtree(path.parent)
