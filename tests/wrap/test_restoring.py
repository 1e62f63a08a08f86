"""Generated output, with and without a composition over it, must leave tmux the same screen."""

import os
import random
import re
import select
import tty
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from support.programs import Tmux
from support.terminal import DEADLINE

from tuikkc.convert.suggestion import Suggestion
from tuikkc.ime.view import Span, View
from tuikkc.settings.schema import Settings
from tuikkc.ui.status import Messages
from tuikkc.ui.wrap.indicator import Status
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.terminal_display import Display

COLUMNS, ROWS = 40, 12
CASES = int(os.environ.get("TUIKKC_TEST_CASES", 60))
WORDS = [
    "ls -l",
    "日本語",
    "ｶﾅ",
    "か\u3099",
    "é",
    "🍣",
    "①○",
    "  ",
    "a long line " * 4,
    "漢字" * 11,
]
PENS = "0 1 2 3 4 4:3 5 7 8 9 53 22 24 27 31 92 39 44 103 49 38;5;1 48;5;200 38;2;1;2;3 58;5;9"
PENS += " 38:2::9:8:7 1;;4"
LINES = ["\r\n", "\r\n", "\r\n", "\r", "\n", "\b", "\t", "\x1bD", "\x1bE", "\x1bM"]
MODES = ["\x1b[?25l", "\x1b[?25h", "\x1b[4h", "\x1b[4l", "\x1b[?7l", "\x1b[?7h", "\x1b=", "\x1b>"]
MODES += [
    "\x1b(0lqk\x1b(B",
    "\x1b)0\x0e",
    "\x0f",
    "\x1b]0;題\x07",
    "\x1b[>4;2m",
    "\x1b[2 q",
    "\x1bH",
]


def generated(chance, count):
    """Pieces of output. Most are what shells and editors send, and some are rare."""

    def number(most):
        return chance.choice(["", chance.randint(0, most)])

    def region():
        top = chance.randint(1, ROWS - 1)
        return chance.choice(["\x1b[r", f"\x1b[{top};{chance.randint(top + 1, ROWS)}r"])

    kinds = {
        lambda: chance.choice(WORDS): 12,
        lambda: f"\x1b[{chance.choice(PENS.split())}m": 6,
        lambda: chance.choice(LINES): 5,
        lambda: f"\x1b[{number(ROWS + 2)};{number(COLUMNS + 2)}H": 3,
        lambda: f"\x1b[{number(5)}{chance.choice('ABCDEFGdZ')}": 2,
        lambda: f"\x1b[{number(5)}{chance.choice('@PXLMST')}": 2,
        lambda: f"\x1b[{number(2)}{chance.choice('KKKJ')}": 2,
        lambda: chance.choice(MODES): 1.5,
        lambda: f"\x1b7\x1b[{number(ROWS)}H{chance.choice(WORDS)}\x1b8": 0.5,
        lambda: f"-\x1b[{number(3)}b": 0.3,
        lambda: f"\x1b[?1049{chance.choice('hl')}": 0.3,
        region: 0.4,
    }
    return [make().encode() for make in chance.choices(list(kinds), kinds.values(), k=count)]


def composing(chance):
    text = "にほんごをにゅうりょくする"[: chance.randint(1, 13)] * chance.choice([1, 1, 3])
    rows = [Suggestion("", "候補" * chance.randint(1, 5), list)] * chance.randint(1, 5)
    view = View("composing", spans=[Span(text, "typed")], cursor=len(text), dictionary=rows)
    user = SimpleNamespace(documents=SimpleNamespace(names=["notes"]))
    method = SimpleNamespace(view=view, engine=SimpleNamespace(user=user))
    return Status(on=True, keyboard=SimpleNamespace(method=method, messages=Messages()))


class Pane:
    """A tmux pane whose program is the test."""

    def __init__(self, tmux):
        tmux.start(["sleep", "3600"], COLUMNS, ROWS)
        self.tmux = tmux
        self._fd = os.open(tmux("display", "-p", "#{pane_tty}").strip(), os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self._fd)

    def write(self, data):
        """Gives the cursor reports that `data` asked for, once tmux has read it all."""
        with open(self._fd, "wb", closefd=False) as terminal:
            terminal.write(data)
        answers = b""
        while answers.count(b"R") < data.count(b"\x1b[6n"):
            assert select.select([self._fd], [], [], DEADLINE)[0]
            answers += os.read(self._fd, 4096)
        return [tuple(map(int, found)) for found in re.findall(rb"(\d+);(\d+)R", answers)]

    def reset(self):
        self.write(b"\x1b[?1049l\x1bc\x1b[?1049h\x1b[?1049l\x1b[H\x1b[2J\x1b[3J")

    def picture(self):
        """Twice: a bar down the edge makes tmux give the blanks at the end of each row."""
        self.write(b"\x1b[6n")
        first = self.tmux.picture
        bar = b"".join(b"\x1b[%d;%dH|" % (row + 1, COLUMNS) for row in range(ROWS))
        self.write(b"\x1b[m\x1b[4l" + bar + b"\x1b[6n")
        return first + self.tmux.picture


class Wrapped:
    """The wrapper's display on a pane. Where it would make room or use the band, it gives up."""

    def __init__(self, pane):
        self.pane, self.out = pane, bytearray()
        self.display = Display(Size(ROWS, COLUMNS), Settings(), self.out, Mock(), Mock())
        self.display._make_room = lambda rows: False
        self.display._await_redraw = lambda now: None
        self.display._fall_back = self._give_up

    def _give_up(self, now):
        self.display.show(Status())

    def settle(self):
        self.display.screen.last_output = min(self.display.screen.last_output, 1e-9)  # a pause
        for _ in range(4):
            if self.display.screen._scanner.at_rest:
                self.display.update(read_on=False)
            for answer in self.pane.write(bytes(self.out)):
                assert self.display.reports.answered(*answer)
            self.out.clear()


@pytest.fixture(scope="module")
def pane():
    with Tmux() as tmux:
        yield Pane(tmux)


def restored_and_plain(pane, seed):
    """Also whether a composition was painted."""
    chance = random.Random(seed)
    flood = b"".join(b"\x1b[3%dm%d\r\n" % (n % 8, n) for n in range(5000)) * (seed % 20 == 19)
    before = flood + b"".join(generated(chance, chance.randint(0, 80)))
    meanwhile = [b"".join(generated(chance, chance.randint(0, 6))) for _ in range(3)]
    stream = b"".join(meanwhile)
    cuts = sorted(chance.randint(0, len(stream)) for _ in range(2))  # anywhere, even in a character
    after = chance.choice([b"", b"after q" + b"".join(generated(chance, 5))])

    pane.reset()
    wrapped, painted = Wrapped(pane), False
    wrapped.display.screen.write(before)
    for start, end in zip([0, *cuts], [*cuts, None], strict=True):
        wrapped.display.show(composing(chance))
        wrapped.settle()
        painted |= bool(wrapped.display._overlay.picture)
        wrapped.display.screen.write(stream[start:end])
        wrapped.settle()
    wrapped.display.show(Status())
    wrapped.display.key_pressed()
    wrapped.settle()
    wrapped.display.screen.write(after)
    wrapped.settle()
    restored = pane.picture()

    pane.reset()
    pane.write(before + stream + after)
    return restored, pane.picture(), painted


def test_composing_leaves_no_trace_on_generated_output(pane):
    painted = 0
    for seed in range(CASES):
        restored, plain, was_painted = restored_and_plain(pane, seed)
        assert restored == plain, f"seed {seed}"
        painted += was_painted
    assert painted > CASES * 0.6
