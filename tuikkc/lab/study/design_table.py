"""Reading typed values from design.toml, so that a mistake is named with its line."""

import re
import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from tuikkc.errors import TuikkcError
from tuikkc.lab.study.questionnaire import Wording
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import MAX_BYTES, Mistake, settings_of, syntax_error
from tuikkc.text.encoding import read_text


class Table:
    """A table of the file, which knows where it stands so that a mistake can name its line."""

    def __init__(self, path: Path, lines: list[tuple[int, str]], values: dict[str, Any]) -> None:
        self.path, self.lines, self.values = path, lines, values

    def mistake(self, key: str, problem: str) -> TuikkcError:
        given = re.compile(rf"""\s*\[*["']?{re.escape(key)}["']?\s*[=.\]]""")
        found = [number for number, line in self.lines if given.match(line)]
        if not found and self.lines[0][0] == 1:
            return TuikkcError(f"{self.path}: {problem}")
        return TuikkcError(f"{self.path}:{found[0] if found else self.lines[0][0]}: {problem}")

    def allow(self, keys: Iterable[str], above: Iterable[str] = ()) -> None:
        """Refuses any other key. Those of `above` belong at the top of the file."""
        for key in self.values:
            if key in keys:
                continue
            if key in above:
                raise self.mistake(
                    key, _("{key} must stand above the first [[...]] line").format(key=key)
                )
            if near := get_close_matches(key.lower(), sorted(keys), 1):
                problem = _("there is no setting {key} here (did you mean {near}?)")
                raise self.mistake(key, problem.format(key=key, near=near[0]))
            raise self.mistake(key, _("there is no setting {key} here").format(key=key))

    def tables(self, key: str, keys: Iterable[str], above: Iterable[str]) -> list["Table"]:
        found = self.values.get(key, [])
        if not isinstance(found, list) or not all(isinstance(one, dict) for one in found):
            raise self.mistake(key, _("start each {key} with a line [[{key}]]").format(key=key))
        heading = re.compile(rf"\s*\[\[\s*{key}\s*\]\]")
        starts = [at for at, line in enumerate(self.lines) if heading.match(line[1])]
        starts += [0] * len(found)  # tables written inline have no heading
        tables = [Table(self.path, self.lines[starts[n] :], one) for n, one in enumerate(found)]
        seen = set()
        for table in tables:
            table.allow(keys, above)
            name = table.string("name")
            if not name or len(name) > 40 or not name.isprintable():
                raise table.mistake(
                    "name", _("each {key} needs a name, of up to 40 characters").format(key=key)
                )
            if name in seen:
                raise table.mistake(
                    "name", _("two {key}s have the name {name}").format(key=key, name=name)
                )
            seen.add(name)
        return tables

    def number(self, key: str, default: int, least: int, most: int) -> int:
        value = self.values.get(key, default)
        if type(value) is not int or not least <= value <= most:
            raise self.mistake(
                key,
                _("{key} must be a whole number from {least} to {most}").format(
                    key=key, least=least, most=most
                ),
            )
        return value

    def flag(self, key: str) -> bool:
        value = self.values.get(key, False)
        if not isinstance(value, bool):
            raise self.mistake(
                key, _("{key} must be true or false, without quotes").format(key=key)
            )
        return value

    def string(self, key: str, default: str = "") -> str:
        value = self.values.get(key, default)
        if not isinstance(value, str):
            raise self.mistake(key, _("{key} must be text in quotes").format(key=key))
        return value.strip()

    def strings(self, key: str) -> list[str]:
        value = self.values.get(key, [])
        values = value if isinstance(value, list) else [value]
        if not all(isinstance(one, str) and one.strip() for one in values):
            raise self.mistake(
                key, _('{key} must be a list such as ["one", "two"], or []').format(key=key)
            )
        return [one.strip() for one in values]

    def text(self, key: str, default: Wording | None = None) -> Wording:
        value = self.values.get(key, "")
        both = value if isinstance(value, dict) else {"en": value}
        if not set(both) <= {"en", "ja"} or not all(isinstance(one, str) for one in both.values()):
            raise self.mistake(
                key, _("{key} must be text in quotes, or {key}.en and {key}.ja").format(key=key)
            )
        en, ja = both.get("en", "").strip(), both.get("ja", "").strip()
        if en or ja:
            return Wording(en or ja, ja or en)
        if default is None:
            raise self.mistake(key, _("{key} is missing").format(key=key))
        return default

    def settings(self, values: dict[str, Any], keys: Iterable[str]) -> Settings:
        try:
            return settings_of({key: value for key, value in values.items() if key in keys})
        except Mistake as error:
            raise self.mistake(*error.args) from None

    def beside(self, name: str) -> Path:
        """A path relative to the design, also as Windows writes it."""
        return self.path.parent / Path(name.replace("\\", "/")).expanduser()


def read_table(path: Path) -> Table:
    if not path.is_file():
        raise TuikkcError(
            _("{path} does not exist: `tuikkc study init {folder}` writes one").format(
                path=path, folder=path.parent
            )
        )
    if path.stat().st_size > MAX_BYTES:
        raise TuikkcError(
            _("{path} is larger than {size} kB").format(path=path, size=MAX_BYTES // 1000)
        )
    source = read_text(path)
    try:
        return Table(path, list(enumerate(source.split("\n"), 1)), tomllib.loads(source))
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(path, source, str(error)) from None
    except (RecursionError, ValueError):
        raise TuikkcError(
            _("{path}: a value is too large or nested too deeply").format(path=path)
        ) from None
