"""Reading settings.toml, and naming the line of a mistake in it."""

import json
import re
from pathlib import Path
from typing import Any, get_args, get_type_hints
from unicodedata import normalize

from tuikkc.errors import TuikkcError
from tuikkc.messages import _, set_language
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home

VERSION = 1
MAX_BYTES = 100_000

_PAGE_SIZES = range(1, 10)  # one digit picks a candidate
_KEY = re.compile(
    r"space|enter|tab|esc|bs|del|up|down|left|right|home|end|pgup|pgdn|f[1-9]|f1[0-2]"
    r"|s-(tab|up|down|left|right)|c-([a-z\\\]^_]|space|del|up|down|left|right)|m-[!-~]|[!-~]"
)
_LANGUAGE = re.compile(r"""^\s*language\s*=\s*["']ja["']""", re.MULTILINE | re.IGNORECASE)
_SAME_BYTE = {"c-i": "Tab", "c-m": "Enter", "c-h": "Backspace"}


class Mistake(Exception):
    """Its arguments are the name of a setting and what is wrong with it."""


def settings_path(home: Home) -> Path:
    return home.config / "settings.toml"


def load_settings(home: Home) -> Settings:
    """The user's settings, or the defaults if there is no file. Messages follow their language."""
    settings = _load(home)
    set_language(settings.language)
    return settings


def _load(home: Home) -> Settings:
    path = settings_path(home)
    if not path.exists():
        return Settings()
    import tomllib

    source = _read(path)
    if _LANGUAGE.search(source):  # a mistake elsewhere in the file is told in Japanese too
        set_language("ja")
    try:
        table = tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(path, source, str(error)) from None
    except (RecursionError, ValueError):
        raise TuikkcError(
            _("{path}: a value is too large or nested too deeply").format(path=path)
        ) from None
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
        raise TuikkcError(
            _("{path} is larger than {size} kB").format(path=path, size=MAX_BYTES // 1000)
        )
    return read_text(path)


def syntax_error(path: Path, source: str, message: str) -> TuikkcError:
    lines = source.rstrip("\n").split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    problem = message[: place.start()] if place else message
    if wide := re.search("[\xa0　＝“”‘’＂＃]", lines[number - 1].split("#")[0]):
        problem = _("the character '{character}' (U+{code:04X}) must be typed in ASCII").format(
            character=wide[0], code=ord(wide[0])
        )
    elif problem == "Invalid value":
        problem = _("invalid value: write text in quotes, and true or false in lower case")
    elif problem.startswith(("Cannot overwrite", "Cannot declare")):
        problem = _("this name is given twice")
    else:
        problem = _("this is not valid TOML ({detail})").format(detail=problem)
    return TuikkcError(f"{path}:{number}: {problem}")


def settings_of(table: dict[str, Any]) -> Settings:
    version = table.pop("version", VERSION)
    if type(version) is not int or version < 1:
        raise Mistake(
            "version", _("version must be {version}, without quotes").format(version=VERSION)
        )
    if version > VERSION:
        raise Mistake(
            "version",
            _("these settings are for a newer tuikkc (version {version})").format(version=version),
        )
    types = get_type_hints(Settings)
    for name in table:
        if name not in types:
            from difflib import get_close_matches

            near = get_close_matches(name.lower(), types, 1)
            if near:
                problem = _("there is no setting {name} (did you mean {near}?)")
                raise Mistake(name, problem.format(name=name, near=near[0]))
            raise Mistake(name, _("there is no setting {name}").format(name=name))
    return Settings(**{name: _value(name, value, types[name]) for name, value in table.items()})


def _value(name: str, value: Any, kind: Any) -> Any:
    if name == "keys":
        return _bindings(value)
    if name == "toggle_key":
        key = _key(name, value)
        if len(key) == 1 or key in ("space", "enter", "bs"):
            raise _refusal(_("{name} cannot be {value}, which typing needs"), name, value)
        return key
    if name == "page_size":
        if type(value) is not int or value not in _PAGE_SIZES:
            raise _refusal(_("{name} must be from 1 to 9, not {value}"), name, value)
        return value
    choices = (True, False) if kind is bool else get_args(kind)
    if not choices:
        if kind is str and type(value) is not str:
            raise _refusal(_("{name} must be text in quotes, not {value}"), name, value)
        if type(value) is not kind:
            raise _refusal(_("{name} must be a number, not {value}"), name, value)
        return value
    folded = value.strip().lower() if isinstance(value, str) else value
    if isinstance(folded, str) and folded not in choices:
        folded = normalize("NFKC", folded)  # typed with an input method on
    if type(folded) is not type(choices[0]) or folded not in choices:
        wanted = _(" or ").join(map(_show, choices))
        raise _refusal(_("{name} must be {wanted}, not {value}"), name, value, wanted=wanted)
    return folded


def _bindings(table: Any) -> dict[str, str]:
    if not isinstance(table, dict):
        raise Mistake("keys", _('keys must be a table: [keys], then lines of action = "key"'))
    for action, key in table.items():
        if action == "version" or action in Settings.__dataclass_fields__:
            raise _refusal(_("{name} must stand above the [keys] line"), action, key)
        if not isinstance(key, str):
            raise _refusal(_("{name} must be a key in quotes, not {value}"), action, key)
    return table  # the keymap knows the actions, and checks the rest


def _key(name: str, value: Any) -> str:
    """The key's own name, also from spellings like "Ctrl+J"."""
    key = value if isinstance(value, str) else ""
    if len(key) > 1:
        key = re.sub(r"^(c)trl[-+]|^(s)hift[-+]", r"\1\2-", key.strip().lower())
        key = re.sub(r"^alt[-+]", "m-", key)
    if key in _SAME_BYTE:
        problem = _("a terminal cannot tell {value} from {other}")
        raise _refusal(problem, name, value, other=_SAME_BYTE[key])
    if not _KEY.fullmatch(key):
        raise _refusal(_('{name} must be a key such as "c-j" or "f8", not {value}'), name, value)
    return key


def _refusal(problem: str, name: str, value: Any, **more: str) -> Mistake:
    return Mistake(name, problem.format(name=name, value=_show(value), **more))


def _show(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)[:60]
