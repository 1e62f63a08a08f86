"""What tuikkc says to the user, in English or Japanese, by gettext's conventions.

The code holds the English text, as in `_("{path} is not a folder").format(path=path)`, and
ja.po holds the Japanese. Start reading here. po_file.py reads the catalogue, and
standard_library.py lists the texts of Python's own that a user may meet.

A process has one language at a time. The first of these that names one decides it: `speaking`
(a study's own language), `set_language` (the `language` setting), the locale.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Literal

Language = Literal["en", "ja"]
Choice = Literal["auto", "en", "ja"]

_setting: Choice = "auto"
_override: Choice = "auto"


def _(message: str) -> str:
    """`message` in the user's language."""
    return _japanese().get(message, message) if language() == "ja" else message


def ngettext(one: str, many: str, count: int) -> str:
    """Like `_`, for a message whose English depends on a number. Japanese has one form."""
    english = one if count == 1 else many
    return _japanese().get(one, english) if language() == "ja" else english


def N_(message: str) -> str:
    """Marks a constant for the catalogue. Pass it through `_` where it is shown."""
    return message


def language() -> Language:
    if _override != "auto":
        return _override
    return _setting if _setting != "auto" else _of_locale()


def set_language(setting: Choice) -> None:
    """Follows the `language` setting. Loading the settings calls this."""
    global _setting
    _setting = setting


@contextmanager
def speaking(choice: Choice) -> Iterator[None]:
    """Uses this language for a while, in every thread. "auto" changes nothing."""
    global _override
    before = _override
    _override = before if choice == "auto" else choice
    try:
        yield
    finally:
        _override = before


def _of_locale() -> Language:
    """As GNU programs choose: LANGUAGE, a list such as ja:en, counts unless the locale is C."""
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "C")
    if locale.partition(".")[0] in ("C", "POSIX"):
        return "en"
    for name in [*os.environ.get("LANGUAGE", "").split(":"), locale]:
        if name.lower().startswith(("ja", "en")):
            return "ja" if name.lower().startswith("ja") else "en"
    return "en"


@cache
def _japanese() -> dict[str, str]:
    from tuikkc.messages.po_file import translations

    with open(os.path.join(os.path.dirname(__file__), "ja.po"), encoding="utf-8") as file:
        return translations(file.read())
