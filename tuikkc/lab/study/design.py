"""A study's design: its conditions, phrases and questions, as design.toml gives them."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from tuikkc.documents.lists import list_files
from tuikkc.errors import TuikkcError
from tuikkc.ime.keymap import keymap
from tuikkc.lab.study import record
from tuikkc.lab.study.design_table import Table, read_table
from tuikkc.lab.study.questionnaire import AGREE, DISAGREE, SCALES, Question, Wording
from tuikkc.lab.study.stimuli import Stimulus, read_phrases
from tuikkc.messages import Choice, _
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.encoding import read_text

VERSION = 1
FILE = "design.toml"
MAX_CONDITIONS = 8

_NUMBERS = {  # default, least, most
    "seed": (1, 0, 2**63 - 1),
    "practice": (0, 0, 100),
    "trials": (10, 1, 1000),
    "rounds": (1, 1, 20),
    "break_every": (0, 0, 1000),
}
_DESIGN_KEYS = {
    *_NUMBERS,
    *("version", "title", "language", "phrases", "show_reading", "consent", "instructions"),
    *("questionnaires", "condition", "question"),
}
_NOT_OF_A_CONDITION = {"language", "private", "documents", "ambiguous_width", "escape_switches_off"}
_SETTINGS = {field.name for field in fields(Settings)} - _NOT_OF_A_CONDITION
_CONDITION_KEYS = {"name", "documents", "instructions", *_SETTINGS}
_QUESTION_KEYS = {"name", "text", "steps", "low", "high"}


class Condition(NamedTuple):
    name: str
    settings: Settings
    documents: list[Path]
    instructions: Wording


@dataclass(frozen=True)
class Design:
    title: str
    language: Choice
    consent: Wording
    instructions: Wording
    conditions: list[Condition]
    phrase_file: Path
    phrases: list[Stimulus]
    show_reading: bool
    questions: list[Question]
    seed: int
    practice: int
    trials: int
    rounds: int
    break_every: int
    defaults: dict[str, Any]  # the settings of a condition that gives none

    @property
    def notices(self) -> list[str]:
        notices = []
        needed = len(self.conditions) * (self.practice + self.trials)
        if needed > len(self.phrases):
            notice = _(
                "{path} has {count} phrases and the design needs {needed},"
                " so participants will meet some again"
            )
            notices += [
                notice.format(path=self.phrase_file, count=len(self.phrases), needed=needed)
            ]
        today = vars(Settings())
        if kept := [f"{k} = {json.dumps(v)}" for k, v in self.defaults.items() if v != today[k]]:
            notice = _(
                "this study began with an earlier tuikkc, and keeps its defaults: {settings}"
            )
            notices.append(notice.format(settings=", ".join(kept)))
        return notices

    def summary(self) -> dict[str, Any]:
        """Part by part, all that a participant would notice. Comments, encodings and where the
        folder lies make no difference, nor does a setting that a later release adds.
        """
        parts: dict[str, Any] = {name: getattr(self, name) for name in _NUMBERS}
        parts |= {
            "show_reading": self.show_reading,
            "consent": self.consent,
            "instructions": self.instructions,
            "phrases": digest(sorted(self.phrases)),
            "questions": [[q.name, q.text, list(q.values), q.low, q.high] for q in self.questions],
            "conditions": [condition.name for condition in self.conditions],
        }
        defaults = vars(Settings()) | self.defaults
        for name, settings, documents, instructions in self.conditions:
            given = vars(replace(settings, models=Path(settings.models).name))
            if settings.romaji_table:
                given["romaji_table"] = digest(read_text(Path(settings.romaji_table)))
            parts[f"settings of {name}"] = {k: v for k, v in given.items() if v != defaults[k]}
            parts[f"instructions of {name}"] = instructions
            parts[f"documents of {name}"] = sorted(map(_file_digest, list_files(documents)[0]))
        return dict(json.loads(json.dumps(parts)))


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:12]


def read_design(folder: Path) -> Design:
    table = read_table(folder / FILE)
    if table.number("version", VERSION, 1, 999) > VERSION:
        raise table.mistake("version", _("this design is for a newer tuikkc"))
    table.allow(_DESIGN_KEYS)
    defaults = _defaults(folder)
    conditions = [
        _condition(one, defaults)
        for one in table.tables("condition", _CONDITION_KEYS, _DESIGN_KEYS)
    ]
    if not 1 <= len(conditions) <= MAX_CONDITIONS:
        raise table.mistake(
            "condition", _("give from 1 to {most} [[condition]] tables").format(most=MAX_CONDITIONS)
        )
    questions = []
    for scale in dict.fromkeys(name.lower() for name in table.strings("questionnaires")):
        if scale not in SCALES:
            raise table.mistake(
                "questionnaires",
                _('there is no scale {scale}: use "sus" or "tlx"').format(scale=scale),
            )
        questions += SCALES[scale]
    questions += [_question(one) for one in table.tables("question", _QUESTION_KEYS, _DESIGN_KEYS)]
    phrase_file = table.beside(table.string("phrases", "phrases.csv"))
    show_reading = table.flag("show_reading")
    return Design(
        title=table.string("title"),
        language=table.settings(table.values, {"language"}).language,
        consent=table.text("consent"),
        instructions=table.text("instructions", Wording()),
        conditions=conditions,
        phrase_file=phrase_file,
        phrases=read_phrases(phrase_file, need_readings=show_reading),
        show_reading=show_reading,
        questions=questions,
        defaults=defaults,
        **{name: table.number(name, *limits) for name, limits in _NUMBERS.items()},
    )


def _defaults(folder: Path) -> dict[str, Any]:
    """Those that the study's first participant had, so that a new release changes no condition."""
    headers = []
    for path in folder.glob(f"{record.PEOPLE}/*/{record.FILE}"):
        with suppress(TuikkcError):  # the roster names a damaged record
            headers.append(record.read_header(path))
    began = min(headers, key=lambda h: (h.version, h.started)).defaults if headers else {}
    return {k: began.get(k, v) for k, v in vars(Settings()).items() if k in _SETTINGS}


def _condition(table: Table, defaults: dict[str, Any]) -> Condition:
    documents = [table.beside(name) for name in table.strings("documents")]
    for path in documents:
        if not path.exists() or not list_files([path])[0]:
            raise table.mistake("documents", _("there is no document at {path}").format(path=path))
    instructions = table.text("instructions", Wording())
    settings = table.settings(defaults | table.values, _SETTINGS)
    if settings.models:
        settings = replace(settings, models=str(table.beside(settings.models)))
        if not Path(settings.models).is_dir():
            raise table.mistake(
                "models", _("there is no folder {path}").format(path=settings.models)
            )
    if settings.romaji_table:
        settings = replace(
            settings, romaji_table=str(table.beside(settings.romaji_table).absolute())
        )
        if not Path(settings.romaji_table).is_file():
            problem = _("there is no file {path}").format(path=settings.romaji_table)
            raise table.mistake("romaji_table", problem)
    try:
        keymap(settings, Home.under(Path(os.devnull)))
    except TuikkcError as error:  # which points to a settings file that a condition does not have
        raise table.mistake("keys", str(error).partition(": ")[2]) from None
    return Condition(table.string("name"), settings, documents, instructions)


def _question(table: Table) -> Question:
    name, text = table.string("name"), table.text("text")
    if name.partition("_")[0] in SCALES:
        raise table.mistake("name", _("names that start with sus or tlx are the built-in scales'"))
    if "steps" not in table.values:
        return Question(name, text, range(0))
    values = range(1, table.number("steps", 5, 2, 11) + 1)
    return Question(name, text, values, table.text("low", DISAGREE), table.text("high", AGREE))
