"""Reading settings.toml, and naming the line of a mistake in it."""

import json
import re
from pathlib import Path
from typing import Any, get_args, get_type_hints
from unicodedata import normalize

from tuikkc.errors import TuikkcError
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home

VERSION = 1
MAX_BYTES = 100_000

_PAGE_SIZES = range(1, 10)  # one digit picks a candidate
_KEY = re.compile(
    r"space|enter|tab|esc|bs|del|up|down|left|right|home|end|pgup|pgdn|f[1-9]|f1[0-2]"
    r"|s-(tab|up|down|left|right)|c-([a-z\\\]^_]|space|del|up|down|left|right)|m-[!-~]|[!-~]"
)
_SAME_BYTE = {"c-i": "Tab", "c-m": "Enter", "c-h": "Backspace"}


class Mistake(Exception):
    """Its arguments are the name of a setting and what is wrong with it."""


def settings_path(home: Home) -> Path:
    return home.config / "settings.toml"


def load_settings(home: Home) -> Settings:
    """The user's settings, or the defaults if there is no file."""
    path = settings_path(home)
    if not path.exists():
        return Settings()
    import tomllib

    source = _read(path)
    try:
        table = tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(path, source, str(error)) from None
    except (RecursionError, ValueError):
        raise TuikkcError(f"{path}: a value is too large or nested too deeply") from None
    try:
        return settings_of(table)
    except Mistake as error:
        raise mistake(home, *error.args) from None


def mistake(home: Home, name: str, problem: str) -> TuikkcError:
    """An error that points to the line where the setting or action `name` is given."""
    path = settings_path(home)
    lines = _read(path).split("\n") if path.exists() else []
    assignment = re.compile(rf"""(^|[{{,.\[])\s*["']?{re.escape(name)}["']?\s*[=\].]""")
    for number, line in enumerate(lines, 1):
        if not line.lstrip().startswith("#") and assignment.search(line):
            return TuikkcError(f"{path}:{number}: {problem}")
    return TuikkcError(f"{path}: {problem}")


def _read(path: Path) -> str:
    from tuikkc.text.encoding import read_text

    if path.stat().st_size > MAX_BYTES:
        raise TuikkcError(f"{path} is larger than {MAX_BYTES // 1000} kB")
    return read_text(path)


def syntax_error(path: Path, source: str, message: str) -> TuikkcError:
    lines = source.rstrip("\n").split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    problem = message[: place.start()] if place else message
    if wide := re.search("[\xa0　＝“”‘’＂＃]", lines[number - 1].split("#")[0]):
        problem = f"the character '{wide[0]}' (U+{ord(wide[0]):04X}) must be typed in ASCII"
    elif problem == "Invalid value":
        problem = "invalid value: write text in quotes, and true or false in lower case"
    return TuikkcError(f"{path}:{number}: {problem}")


def settings_of(table: dict[str, Any]) -> Settings:
    version = table.pop("version", VERSION)
    if type(version) is not int or version < 1:
        raise Mistake("version", f"version must be {VERSION}, without quotes")
    if version > VERSION:
        raise Mistake("version", f"these settings are for a newer tuikkc (version {version})")
    types = get_type_hints(Settings)
    for name in table:
        if name not in types:
            from difflib import get_close_matches

            near = get_close_matches(name.lower(), types, 1)
            advice = f" (did you mean {near[0]}?)" if near else ""
            raise Mistake(name, f"there is no setting {name}{advice}")
    return Settings(**{name: _value(name, value, types[name]) for name, value in table.items()})


def _value(name: str, value: Any, kind: Any) -> Any:
    if name == "keys":
        return _bindings(value)
    if name == "toggle_key":
        key = _key(name, value)
        if len(key) == 1 or key in ("space", "enter", "bs"):
            raise Mistake(name, f"toggle_key cannot be {_show(value)}, which typing needs")
        return key
    if name == "page_size":
        if type(value) is not int or value not in _PAGE_SIZES:
            raise Mistake(name, f"page_size must be from 1 to 9, not {_show(value)}")
        return value
    choices = (True, False) if kind is bool else get_args(kind)
    if not choices:
        if type(value) is not kind:
            wanted = "text in quotes" if kind is str else "a number"
            raise Mistake(name, f"{name} must be {wanted}, not {_show(value)}")
        return value
    folded = value.strip().lower() if isinstance(value, str) else value
    if isinstance(folded, str) and folded not in choices:
        folded = normalize("NFKC", folded)  # typed with an input method on
    if type(folded) is not type(choices[0]) or folded not in choices:
        wanted = " or ".join(map(_show, choices))
        raise Mistake(name, f"{name} must be {wanted}, not {_show(value)}")
    return folded


def _bindings(table: Any) -> dict[str, str]:
    if not isinstance(table, dict):
        raise Mistake("keys", 'keys must be a table: [keys], then lines of action = "key"')
    for action, key in table.items():
        if action == "version" or action in Settings.__dataclass_fields__:
            raise Mistake(action, f"{action} must stand above the [keys] line")
        if not isinstance(key, str):
            raise Mistake(action, f"{action} must be a key in quotes, not {_show(key)}")
    return table  # the keymap knows the actions, and checks the rest


def _key(name: str, value: Any) -> str:
    """The key's own name, also from spellings like "Ctrl+J"."""
    key = value if isinstance(value, str) else ""
    if len(key) > 1:
        key = re.sub(r"^(c)trl[-+]|^(s)hift[-+]", r"\1\2-", key.strip().lower())
        key = re.sub(r"^alt[-+]", "m-", key)
    if key in _SAME_BYTE:
        raise Mistake(name, f"a terminal cannot tell {_show(value)} from {_SAME_BYTE[key]}")
    if not _KEY.fullmatch(key):
        raise Mistake(name, f'{name} must be a key such as "c-j" or "f8", not {_show(value)}')
    return key


def _show(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)[:60]
