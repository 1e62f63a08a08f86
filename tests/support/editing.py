"""The real editor, on a pty or in this process."""

import re
from contextlib import contextmanager

from support.terminal import TUIKKC, Terminal

from tuikkc import InputMethod
from tuikkc.engine.engine import Engine
from tuikkc.settings.schema import Settings
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.editor.screen import draw
from tuikkc.ui.editor.text_file import TextFile

ESC, TAB, BACKSPACE, DELETE, TOGGLE = "\x1b", "\t", "\x7f", "\x1b[3~", "\x1e"
UP, DOWN, RIGHT, LEFT, END = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1b[F"
SHIFT_LEFT, CTRL_END = "\x1b[1;2D", "\x1b[1;5F"
F1, F2, F3, F4, F5, F12 = "\x1bOP", "\x1bOQ", "\x1bOR", "\x1bOS", "\x1b[15~", "\x1b[24~"


def ctrl(letter):
    return chr(ord(letter) & 0x1F)


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


@contextmanager
def editor(*arguments, **options):
    """Waits for the first frame."""
    with Terminal([*TUIKKC, *arguments], **options) as terminal:
        terminal.wait_for("[あ]")
        yield terminal


def wait_for_line(terminal, text, row=1):
    terminal.wait_for(lambda: terminal.lines[row] == text)


def left_pane(terminal):
    """The candidates from the documents, where the panes float."""
    return "\n".join(line.split("|")[1] for line in terminal.lines if line.count("|") == 3)


def save_and_quit(terminal):
    terminal.send(ctrl("s") + ctrl("q"))
    assert terminal.wait() == 0


def in_process(path, home, **settings):
    """An editor without a terminal, started as `tuikkc PATH` starts it."""
    chosen = Settings(**settings)
    file = TextFile.open(path) if path else TextFile()
    running = Editor(file, chosen, home, lambda: InputMethod(engine=Engine(chosen, home=home)))
    running.start()
    return running


def press(running, script):
    """Keys as `replay` takes them, and the editor's own, such as <c-end>."""
    for name, character in re.findall("<(.+?)>|(.)", script):
        running.press(name or character)


def shown(running, columns=80, rows=24):
    lines = draw(running, columns, rows).lines
    return ["".join(text for _, text in line).rstrip() for line in lines]
