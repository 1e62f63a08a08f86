import re
from pathlib import Path

import pytest

from tuikkc.errors import TuikkcError, UsageError
from tuikkc.ime.key_names import NAMES, SAME_BYTE, parse_keys, show
from tuikkc.ime.keymap import keymap
from tuikkc.ime.labels import ACTIONS
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import load_settings

PRESETS = ("ms-ime", "atok", "kotoeri")
# The Linux console sends no modified arrows, and many terminals keep F10 for their menu.
NOT_EVERYWHERE = re.compile(r"[sc]-(up|down|left|right|del)|f10")


def test_keys_are_parsed_as_people_write_them():
    keys = parse_keys("a <Space><lt><C-U><Ctrl+k><s-left><c-i>漢1<2")
    assert keys == ["a", "space", "space", "<", "c-u", "c-k", "s-left", "tab", "漢", "1", "<", "2"]
    with pytest.raises(UsageError, match="<spcae> is not a key"):
        parse_keys("a<spcae>")


def test_a_key_as_it_is_shown_names_the_same_key():
    assert [show(key) for key in ("c-u", "s-tab", "f7", "bs")] == [
        "Ctrl-U",
        "Shift-Tab",
        "F7",
        "Backspace",
    ]
    for key in NAMES - set(SAME_BYTE):
        assert parse_keys(f"<{show(key)}>") == [key]


@pytest.mark.parametrize("preset", PRESETS)
def test_every_action_has_a_key_that_any_terminal_delivers(preset, home):
    states = keymap(Settings(keymap=preset), home)
    assert {a for keys in states.values() for a in keys.values()} == set(ACTIONS) - {"pick"}
    for keys in states.values():
        assert set(keys) <= NAMES - set(SAME_BYTE)
        plain = {action for key, action in keys.items() if not NOT_EVERYWHERE.fullmatch(key)}
        assert plain == set(keys.values())


@pytest.mark.parametrize("preset", PRESETS)
def test_idle_leaves_the_other_keys_to_the_application(preset, home):
    idle = keymap(Settings(keymap=preset), home)["idle"]
    assert set(idle) == {"c-^", "f2", "f3", "f4", "f5", "s-tab"}


def test_own_keys_come_first_and_can_swap(home):
    own = {"katakana": "c-u", "next_page": "pgup", "previous-page": "pgdn"}
    keys = keymap(Settings(keys=own, toggle_key="c-o"), home)["converting"]
    assert [key for key, action in keys.items() if action == "katakana"] == ["c-u", "f7"]
    assert (keys["pgup"], keys["pgdn"], keys["c-o"]) == ("next-page", "previous-page", "toggle")


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        ('katakan = "c-k"', r":2: there is no action katakan \(did you mean katakana\?\)"),
        ('fix = "c-v"\nforget = "c-v"', ":3: Ctrl-V cannot be both fix and forget"),
        ('fix = "f7"', ":2: F7 is taken from katakana"),
        ('fix = "c-^"', r":2: Ctrl-\^ cannot be both toggle and fix"),
        ('fix = "a"', ":2: fix cannot be a, which typing needs"),
    ],
)
def test_a_mistake_is_named_with_its_line(lines, problem, home):
    home.config.mkdir()
    (home.config / "settings.toml").write_text(f"[keys]\n{lines}\n")
    with pytest.raises(TuikkcError, match=problem):
        keymap(load_settings(home), home)


def test_the_manual_lists_the_keys_of_each_preset(home):
    manual = (Path(__file__).parents[2] / "docs" / "keys.md").read_text("utf-8")
    for state in ("idle", "composing", "choosing", "converting"):
        section = manual.partition(f"\n### {state.capitalize()}\n")[2].partition("\n#")[0]
        rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| `")]
        for column, preset in enumerate(PRESETS, 2):
            listed = {
                key: row[0].strip(" `")
                for row in rows
                for key in (row[column].strip() or row[2]).split()
            }
            keys = keymap(Settings(keymap=preset), home)[state]
            shared = {"toggle", "private", "next-set"} if state != "idle" else set()
            if state in ("choosing", "converting"):
                shared |= {"hiragana", "katakana", "half-width", "wide-latin", "latin"}
            assert listed == {show(k): a for k, a in keys.items() if a not in shared}, preset
