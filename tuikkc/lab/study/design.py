"""A study's design: reading design.toml, and naming its mistakes."""

import hashlib
import json
import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal, NamedTuple

from tuikkc.documents.lists import list_files
from tuikkc.errors import TuikkcError
from tuikkc.ime.keymap import keymap
from tuikkc.lab.study.questionnaire import AGREE, DISAGREE, SCALES, Question
from tuikkc.lab.study.stimuli import Stimulus, read_phrases
from tuikkc.settings.language import Text
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import MAX_BYTES, Mistake, settings_of, syntax_error
from tuikkc.store.paths import Home
from tuikkc.text.encoding import read_text

VERSION = 1
FILE = "design.toml"
MAX_CONDITIONS = 8

_NO_TEXT = Text("", "")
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
    instructions: Text


@dataclass(frozen=True)
class Design:
    title: str
    language: Literal["auto", "en", "ja"]
    consent: Text
    instructions: Text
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

    @property
    def notices(self) -> list[str]:
        needed = len(self.conditions) * (self.practice + self.trials)
        if needed <= len(self.phrases):
            return []
        return [
            f"{self.phrase_file} has {len(self.phrases)} phrases and the design needs {needed},"
            " so participants will meet some again"
        ]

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
        defaults = vars(Settings())
        for name, settings, documents, instructions in self.conditions:
            given = vars(replace(settings, models=Path(settings.models).name))
            parts[f"settings of {name}"] = {k: v for k, v in given.items() if v != defaults[k]}
            parts[f"instructions of {name}"] = instructions
            parts[f"documents of {name}"] = sorted(map(_file_digest, list_files(documents)[0]))
        return dict(json.loads(json.dumps(parts)))


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:12]


class _Table:
    """A table of the file, which knows where it stands so that a mistake can name its line."""

    def __init__(self, path: Path, lines: list[tuple[int, str]], values: dict[str, Any]) -> None:
        self.path, self.lines, self.values = path, lines, values

    def mistake(self, key: str, problem: str) -> TuikkcError:
        given = re.compile(rf"""\s*\[*["']?{re.escape(key)}["']?\s*[=.\]]""")
        found = [number for number, line in self.lines if given.match(line)]
        if not found and self.lines[0][0] == 1:
            return TuikkcError(f"{self.path}: {problem}")
        return TuikkcError(f"{self.path}:{found[0] if found else self.lines[0][0]}: {problem}")

    def allow(self, keys: Iterable[str]) -> None:
        for key in self.values:
            if key in keys:
                continue
            if key in _DESIGN_KEYS:
                raise self.mistake(key, f"{key} must stand above the first [[...]] line")
            near = get_close_matches(key.lower(), sorted(keys), 1)
            advice = f" (did you mean {near[0]}?)" if near else ""
            raise self.mistake(key, f"there is no setting {key} here{advice}")

    def tables(self, key: str, keys: Iterable[str]) -> list["_Table"]:
        found = self.values.get(key, [])
        if not isinstance(found, list) or not all(isinstance(one, dict) for one in found):
            raise self.mistake(key, f"start each {key} with a line [[{key}]]")
        heading = re.compile(rf"\s*\[\[\s*{key}\s*\]\]")
        starts = [at for at, (_, line) in enumerate(self.lines) if heading.match(line)]
        starts += [0] * len(found)  # tables written inline have no heading
        tables = [_Table(self.path, self.lines[starts[n] :], one) for n, one in enumerate(found)]
        seen = set()
        for table in tables:
            table.allow(keys)
            name = table.string("name")
            if not name or len(name) > 40 or not name.isprintable():
                raise table.mistake("name", f"each {key} needs a name, of up to 40 characters")
            if name in seen:
                raise table.mistake("name", f"two {key}s have the name {name}")
            seen.add(name)
        return tables

    def number(self, key: str, default: int, least: int, most: int) -> int:
        value = self.values.get(key, default)
        if type(value) is not int or not least <= value <= most:
            raise self.mistake(key, f"{key} must be a whole number from {least} to {most}")
        return value

    def flag(self, key: str) -> bool:
        value = self.values.get(key, False)
        if not isinstance(value, bool):
            raise self.mistake(key, f"{key} must be true or false, without quotes")
        return value

    def string(self, key: str, default: str = "") -> str:
        value = self.values.get(key, default)
        if not isinstance(value, str):
            raise self.mistake(key, f"{key} must be text in quotes")
        return value.strip()

    def strings(self, key: str) -> list[str]:
        value = self.values.get(key, [])
        values = value if isinstance(value, list) else [value]
        if not all(isinstance(one, str) and one.strip() for one in values):
            raise self.mistake(key, f'{key} must be a list such as ["one", "two"], or []')
        return [one.strip() for one in values]

    def text(self, key: str, default: Text | None = None) -> Text:
        value = self.values.get(key, "")
        both = value if isinstance(value, dict) else {"en": value}
        if not set(both) <= {"en", "ja"} or not all(isinstance(one, str) for one in both.values()):
            raise self.mistake(key, f"{key} must be text in quotes, or {key}.en and {key}.ja")
        en, ja = both.get("en", "").strip(), both.get("ja", "").strip()
        if en or ja:
            return Text(en or ja, ja or en)
        if default is None:
            raise self.mistake(key, f"{key} is missing")
        return default

    def settings(self, keys: Iterable[str]) -> Settings:
        try:
            return settings_of({key: value for key, value in self.values.items() if key in keys})
        except Mistake as error:
            raise self.mistake(*error.args) from None

    def beside(self, name: str) -> Path:
        """A path relative to the design, also as Windows writes it."""
        return self.path.parent / Path(name.replace("\\", "/")).expanduser()


def read_design(folder: Path) -> Design:
    table = _parse(folder / FILE)
    if table.number("version", VERSION, 1, 999) > VERSION:
        raise table.mistake("version", "this design is for a newer tuikkc")
    table.allow(_DESIGN_KEYS)
    conditions = [_condition(one) for one in table.tables("condition", _CONDITION_KEYS)]
    if not 1 <= len(conditions) <= MAX_CONDITIONS:
        raise table.mistake("condition", f"give from 1 to {MAX_CONDITIONS} [[condition]] tables")
    questions = []
    for scale in dict.fromkeys(name.lower() for name in table.strings("questionnaires")):
        if scale not in SCALES:
            raise table.mistake("questionnaires", f'there is no scale {scale}: use "sus" or "tlx"')
        questions += SCALES[scale]
    questions += [_question(one) for one in table.tables("question", _QUESTION_KEYS)]
    phrase_file = table.beside(table.string("phrases", "phrases.csv"))
    show_reading = table.flag("show_reading")
    return Design(
        title=table.string("title"),
        language=table.settings({"language"}).language,
        consent=table.text("consent"),
        instructions=table.text("instructions", _NO_TEXT),
        conditions=conditions,
        phrase_file=phrase_file,
        phrases=read_phrases(phrase_file, need_readings=show_reading),
        show_reading=show_reading,
        questions=questions,
        **{name: table.number(name, *limits) for name, limits in _NUMBERS.items()},
    )


def _parse(path: Path) -> _Table:
    if not path.is_file():
        raise TuikkcError(f"{path} does not exist: `tuikkc study init {path.parent}` writes one")
    if path.stat().st_size > MAX_BYTES:
        raise TuikkcError(f"{path} is larger than {MAX_BYTES // 1000} kB")
    source = read_text(path)
    try:
        return _Table(path, list(enumerate(source.split("\n"), 1)), tomllib.loads(source))
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(path, source, str(error)) from None
    except (RecursionError, ValueError):
        raise TuikkcError(f"{path}: a value is too large or nested too deeply") from None


def _condition(table: _Table) -> Condition:
    documents = [table.beside(name) for name in table.strings("documents")]
    for path in documents:
        if not path.exists() or not list_files([path])[0]:
            raise table.mistake("documents", f"there is no document at {path}")
    instructions = table.text("instructions", _NO_TEXT)
    settings = table.settings(_SETTINGS)
    if settings.models:
        settings = replace(settings, models=str(table.beside(settings.models)))
        if not Path(settings.models).is_dir():
            raise table.mistake("models", f"there is no folder {settings.models}")
    try:
        keymap(settings, Home.under(Path(os.devnull)))
    except TuikkcError as error:  # which points to a settings file that a condition does not have
        raise table.mistake("keys", str(error).partition(": ")[2]) from None
    return Condition(table.string("name"), settings, documents, instructions)


def _question(table: _Table) -> Question:
    name, text = table.string("name"), table.text("text")
    if name.partition("_")[0] in SCALES:
        raise table.mistake("name", "names that start with sus or tlx are the built-in scales'")
    if "steps" not in table.values:
        return Question(name, text, range(0))
    values = range(1, table.number("steps", 5, 2, 11) + 1)
    return Question(name, text, values, table.text("low", DISAGREE), table.text("high", AGREE))
