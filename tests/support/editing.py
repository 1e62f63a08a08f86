"""The real editor on a pty."""

from contextlib import contextmanager

from support.terminal import TUIKKC, Terminal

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
