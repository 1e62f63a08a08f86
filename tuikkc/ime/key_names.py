"""The names of keys: "a", "space", "c-u", "s-left", "m-x", "f7"."""

import re
from string import ascii_lowercase

from tuikkc.errors import UsageError
from tuikkc.messages import _

_ARROWS = ("up", "down", "left", "right")
_PLAIN = ("space", "enter", "tab", "esc", "bs", "del", "home", "end", "pgup", "pgdn", *_ARROWS)
NAMES = frozenset(
    (
        *_PLAIN,
        *(f"f{number}" for number in range(1, 13)),
        *(f"s-{name}" for name in ("tab", *_ARROWS)),
        *(f"c-{name}" for name in (*ascii_lowercase, *"\\]^_", "space", "del", *_ARROWS)),
    )
)
# A terminal sends the same byte for both keys of each pair.
SAME_BYTE = {"c-i": "tab", "c-m": "enter", "c-h": "bs", "c-[": "esc", "c-@": "c-space"}
CHARACTER_NAMES = {" ": "space", "\n": "enter", "\r": "enter", "\t": "tab"}

_MODIFIERS = {"c": "Ctrl", "s": "Shift", "m": "Alt"}
_SHOWN = {"bs": "Backspace", "del": "Delete", "pgup": "PgUp", "pgdn": "PgDn"}
_ALIASES = {
    **{shown.lower(): name for name, shown in (_SHOWN | _MODIFIERS).items()},
    "lt": "<",
    "gt": ">",
    "return": "enter",
    "cr": "enter",
    "escape": "esc",
    "pageup": "pgup",
    "pagedown": "pgdn",
}


def key_named(name: str) -> str | None:
    """The key that people write as "c-u", "Ctrl+U" or "PageUp"; None if there is none."""
    if len(name) == 1:
        return CHARACTER_NAMES.get(name, name)
    parts = re.split("(?<=.)[-+](?=.)", name.lower(), maxsplit=1)
    key = "-".join(_ALIASES.get(part, part) for part in parts)
    key = SAME_BYTE.get(key, key)
    return key if key in NAMES or re.fullmatch("(m-)?[!-~]", key) else None


def parse_keys(text: str) -> list[str]:
    """Keys as `replay` takes them: "nihongo<space><enter>"."""
    keys = []
    for name, character in re.findall(r"<([^<>\s]{2,})>|(.)", text.replace("\r\n", "\n"), re.S):
        key = key_named(name or character)
        if key is None:
            message = _("<{name}> is not a key (write <lt> to type <; see docs/keys.md)")
            raise UsageError(message.format(name=name))
        keys.append(key)
    return keys


def show(key: str) -> str:
    """The key as it is printed on a keyboard: "c-u" is "Ctrl-U"."""
    if len(key) == 1:
        return key
    if key[1] == "-":
        return f"{_MODIFIERS[key[0]]}-{show(key[2:]) if len(key) > 3 else key[2].upper()}"
    return _SHOWN.get(key, key.capitalize())
