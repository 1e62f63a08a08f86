"""Which key does what in each state: three presets, and the user's own keys on top."""

from collections.abc import Iterator

from tuikkc.ime.key_names import key_named, show
from tuikkc.ime.labels import ACTIONS
from tuikkc.ime.view import State
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import mistake
from tuikkc.store.paths import Home

Keymap = dict[State, dict[str, str]]  # key -> action; an action's first key is the one to show

_ON: tuple[State, ...] = ("idle", "composing", "choosing", "converting")
_TYPING = _ON[1:]
_LISTS: tuple[State, ...] = ("choosing", "converting")

# action, the states that have it, and its keys in every preset
_COMMON: list[tuple[str, tuple[State, ...], str]] = [
    ("convert", ("composing",), "space"),
    ("predict", ("composing",), "tab"),
    ("predict-dictionary", ("composing",), "s-tab"),
    ("commit", _TYPING, "enter"),
    ("discard", ("composing",), "esc"),
    ("backspace", ("composing",), "bs"),
    ("delete", ("composing",), "del"),
    ("left", ("composing",), "left"),
    ("right", ("composing",), "right"),
    ("home", ("composing", "converting"), "home"),
    ("end", ("composing", "converting"), "end"),
    ("switch-latin", ("composing",), "c-]"),
    ("next", ("converting",), "space"),
    ("next", ("choosing",), "down space"),
    ("previous", _LISTS, "up s-tab"),
    ("next-page", _LISTS, "pgdn"),
    ("previous-page", _LISTS, "pgup"),
    ("other-pane", _LISTS, "tab"),
    ("other-pane", ("choosing",), "left right"),
    ("back", _LISTS, "esc bs"),
    ("phrase-left", ("converting",), ""),
    ("phrase-right", ("converting",), ""),
    ("shrink", ("converting",), ""),
    ("extend", ("converting",), ""),
    ("commit-first", ("converting",), ""),
    ("fix", _LISTS, "c-y"),
    ("forget", _LISTS, "c-r c-del"),
    ("source", _TYPING, "f4"),
    ("hiragana", _TYPING, "f6"),
    ("katakana", _TYPING, "f7"),
    ("half-width", _TYPING, "f8"),
    ("wide-latin", _TYPING, "f9"),
    ("latin", _TYPING, "f10"),
    ("next-words", ("idle",), "s-tab"),
    ("reconvert", ("idle",), "f4"),
    ("undo", ("idle",), "f5"),
    ("next-set", _ON, "f2"),
    ("private", _ON, "f3"),
]

# Each preset's further keys. One that a state has given to another action is left to that action.
# Ctrl-I (katakana, or Kotoeri's shrink) is missing because a terminal sends it as Tab.
_PRESETS = {
    "ms-ime": {
        "predict": "down",
        "discard": "c-z",
        "delete": "c-g",
        "left": "c-s c-k",
        "right": "c-d c-l",
        "home": "c-a",
        "end": "c-f",
        "next": "down c-x",
        "previous": "c-e",
        "back": "c-g c-z",
        "phrase-left": "left c-s",
        "phrase-right": "right c-d",
        "shrink": "s-left c-k",
        "extend": "s-right c-l",
        "commit-first": "c-n c-down",
        "hiragana": "c-u",
        "half-width": "c-o",
        "wide-latin": "c-p",
        "latin": "c-t",
    },
    "atok": {
        "convert": "c-space",
        "commit-first": "down c-n",
        "commit": "down c-n",
        "left": "c-k",
        "right": "c-l",
        "phrase-left": "s-left c-b",
        "phrase-right": "s-right c-f",
        "shrink": "left c-k",
        "extend": "right c-l",
        "hiragana": "c-u",
        "half-width": "c-o",
        "wide-latin": "c-p",
        "latin": "c-t",
    },
    "kotoeri": {
        "predict": "down",
        "discard": "c-g",
        "left": "c-b",
        "right": "c-f",
        "next": "down c-n c-x",
        "previous": "c-p c-e",
        "phrase-left": "left c-b c-s",
        "phrase-right": "right c-f c-d",
        "shrink": "s-left c-q",
        "extend": "s-right c-o c-w",
        "commit-first": "c-u",
        "hiragana": "c-j",
        "katakana": "c-k",
        "wide-latin": "c-l",
        "latin": "c-t",
    },
}


def keymap(settings: Settings, home: Home) -> Keymap:
    """Raises TuikkcError, with the line in `home`'s settings, for keys that cannot work."""
    preset = _preset(settings)
    keys: Keymap = {state: {} for state in preset}
    given_by = {}  # key -> the setting that gives it
    for name, action, key in _own_keys(settings, home):
        given_by[key] = name
        for state in preset:
            applies = action == "toggle" or action in preset[state].values()
            if applies and (other := keys[state].setdefault(key, action)) != action:
                problem = _("{key} cannot be both {one} and {other}")
                raise mistake(home, name, problem.format(key=show(key), one=other, other=action))
    for state in preset:
        for key, action in preset[state].items():
            keys[state].setdefault(key, action)
        for key, action in preset[state].items():
            if action not in keys[state].values():
                problem = _("{key} is taken from {action}: give {action} a key under [keys]")
                raise mistake(home, given_by[key], problem.format(key=show(key), action=action))
    return keys


def _preset(settings: Settings) -> Keymap:
    keys: Keymap = {state: {} for state in ("off", *_ON)}
    further = [
        (action, states, names)
        for action, names in _PRESETS[settings.keymap].items()
        for known, states, _keys in _COMMON
        if known == action
    ]
    switched_off = {
        "fix": not settings.mixed_input,
        "predict": not settings.panes,
        "predict-dictionary": not settings.panes,
        "other-pane": not settings.panes,
        "source": not settings.panes,
        "next-words": not (settings.panes and settings.next_words),
    }
    for action, states, names in _COMMON + further:
        for state in () if switched_off.get(action) else states:
            for key in names.split():
                keys[state].setdefault(key, action)
    return keys


def _own_keys(settings: Settings, home: Home) -> Iterator[tuple[str, str, str]]:
    """The name in the settings, the action and the key of each binding of the user's."""
    for name, written in (("toggle_key", settings.toggle_key), *settings.keys.items()):
        action = "toggle" if name == "toggle_key" else name.lower().replace("_", "-")
        if action not in ACTIONS or action == "pick":
            from difflib import get_close_matches

            near = get_close_matches(action, set(ACTIONS) - {"pick"}, 1)
            if near:
                problem = _("there is no action {name} (did you mean {near}?)")
            else:
                problem = _("there is no action {name} (docs/keys.md lists them)")
            raise mistake(home, name, problem.format(name=name, near="".join(near)))
        key = key_named(written)
        if key is None:
            problem = _("{name}: {key} is not a key that a terminal sends")
            raise mistake(home, name, problem.format(name=name, key=written))
        if len(key) == 1 and key.isalnum():
            problem = _("{name} cannot be {key}, which typing needs")
            raise mistake(home, name, problem.format(name=name, key=key))
        yield name, action, key
