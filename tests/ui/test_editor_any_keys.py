"""Any keys, on a screen of any size."""

import random

import pytest

from tuikkc import InputMethod
from tuikkc.engine.engine import Engine
from tuikkc.ime.key_names import NAMES
from tuikkc.settings.schema import Settings
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.editor.screen import draw
from tuikkc.ui.editor.text_file import TextFile

# Without "/", "." and "~", no path that is typed leaves the test's folder.
KEYS = [*sorted(NAMES), *"kaniyo12A漢" * 5, *["space", "enter", "esc", "s-left"] * 6]


@pytest.mark.parametrize(
    ("keymap", "layout"), [("ms-ime", "cursor"), ("atok", "fixed"), ("kotoeri", "cursor")]
)
def test_no_key_makes_a_fault_or_puts_the_cursor_off_the_screen(
    keymap, layout, home, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    chance, settings = (
        random.Random(keymap),
        Settings(keymap=keymap, layout=layout, documents=False),
    )
    editor = Editor(TextFile(), settings, home, lambda: InputMethod(engine=Engine(settings)))
    editor.start()
    method = editor.input.method
    for _ in range(400):
        if chance.random() < 0.03:
            editor.paste(chance.choice(["字", "a\r\nb", "\x1b[2J", "🍣"]))
        key = chance.choice(KEYS)
        editor.press(key)
        editor.tick()
        assert editor.input.method is method, editor.input.messages.lines(200, 9, 1)
        columns, rows = chance.randint(1, 90), chance.randint(3, 30)
        picture = draw(editor, columns, rows)
        assert len(picture.lines) == rows
        assert picture.cursor[0] < rows
    editor.close(keep_copy=False)
