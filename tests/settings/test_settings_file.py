import re
from dataclasses import fields
from pathlib import Path

import pytest

from tuikkc.errors import TuikkcError
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import load_settings, settings_path

MANUAL = Path(__file__).parents[2] / "docs" / "settings.md"


def load(home, text, encoding="utf-8"):
    home.config.mkdir(exist_ok=True)
    settings_path(home).write_bytes(text.encode(encoding))
    return load_settings(home)


def test_no_file_gives_the_defaults_and_writes_nothing(home):
    assert load_settings(home) == Settings()
    assert not home.config.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(home, encoding, newline):
    lines = ["# わたしの設定", "version = 1", 'punctuation = "，．"', 'keymap = "ＡTOK"', "[keys]"]
    text = newline.join([*lines, 'katakana = "Ctrl+K"', ""])
    expected = Settings(punctuation="，．", keymap="atok", keys={"katakana": "Ctrl+K"})
    assert load(home, text, encoding) == expected


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("keymap = atok", "write text in quotes"),
        ("learning = False", "lower case"),
        ('keymap　= "atok"', "(U+3000) must be typed in ASCII"),
        ('keymap = "atok', "Illegal character"),
        ('keymap = "vi"', 'must be "ms-ime" or "atok" or "kotoeri", not "vi"'),
        ('keymop = "atok"', "did you mean keymap?"),
        ("[colours]", "there is no setting colours"),
        ('learning = "no"', "must be true or false"),
        ("learning = 1", "must be true or false"),
        ("ambiguous_width = true", "must be 1 or 2"),
        ("page_size = 10", "from 1 to 9"),
        ("page_size = 2.0", "from 1 to 9"),
        ("models = 3", "text in quotes"),
        ('toggle_key = "hankaku"', "must be a key"),
        ('toggle_key = "a"', "which typing needs"),
        ('toggle_key = "c-i"', "from Tab"),
        ("keys = 3", "must be a table"),
        ("keys = { convert = 3 }", "convert must be a key"),
        ("panes = false", "given twice"),
        ("version = 2", "newer tuikkc"),
        ('version = "1"', "version must be 1"),
    ],
)
def test_a_mistake_is_named_with_its_line(home, line, problem):
    with pytest.raises(TuikkcError) as error:
        load(home, f"# keymap = 1\npanes = true\n\n{line}\n# the end\n")
    assert str(error.value).startswith(f"{settings_path(home)}:4: ")
    assert problem in str(error.value)


def test_a_setting_added_below_the_keys_table_is_pointed_out(home):
    with pytest.raises(TuikkcError, match=r":3: learning must stand above the \[keys\] line"):
        load(home, '[keys]\nconvert = "c-n"\nlearning = false\n')


def test_a_huge_file_is_refused(home):
    with pytest.raises(TuikkcError, match="larger than 100 kB"):
        load(home, "#" * 100_001)


def test_the_manual_lists_every_setting_and_its_example_loads(home):
    manual = MANUAL.read_text(encoding="utf-8")
    listed = set(re.findall(r"^\| `(\w+)` \|", manual, re.MULTILINE))
    assert listed == {field.name for field in fields(Settings)}
    assert load(home, re.search("```toml\n(.*?)```", manual, re.DOTALL)[1]).keymap == "atok"
