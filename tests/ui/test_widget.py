"""JapaneseInput in other people's applications, and `tuikkc --line`."""

import subprocess
import sys
from pathlib import Path

import pytest
from prompt_toolkit import Application, PromptSession
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.layout import HSplit, Layout
from prompt_toolkit.output import DummyOutput
from prompt_toolkit.widgets import TextArea
from support import editing as keys
from support.editing import ctrl, pasted, wait_for_line
from support.terminal import TUIKKC, Terminal

from tuikkc import InputMethod, JapaneseInput
from tuikkc.learning.log.log_file import Log

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "prompt.py"


@pytest.fixture
def japanese():
    with InputMethod(private=True) as method:
        yield JapaneseInput(method)


def prompted(japanese, typed, pre_run=None, **options):
    with create_pipe_input() as keyboard:
        session = PromptSession(input=keyboard, output=DummyOutput(), **options)
        japanese.attach(session)
        keyboard.send_text(typed)
        return session.prompt(pre_run=pre_run)


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("nihongo \r\r", "日本語"),
        ("aiu\r" + keys.BACKSPACE + keys.LEFT + "e\r\r", "あえい"),
        ("a\r" + keys.TOGGLE + "one two" + ctrl("w") + "\r", "あone "),
        ("kann" + pasted("字") + " \r" + pasted("!") + "\r", "漢字!"),
        ("a\ri\r" + ctrl("_") + "\r", "あ"),
        ("nihongo \r" + keys.F5 + ctrl("g") + "\r\r", "にほんご"),
        ("nihongo\x1b[32;2u\x1b[59;5u\r\r", "日本語"),
    ],
)
def test_a_prompt_keeps_its_own_keys_beside_the_input_method_s(japanese, typed, text):
    assert prompted(japanese, typed) == text


def test_a_password_is_not_converted(japanese):
    assert prompted(japanese, "himitu\r", is_password=True) == "himitu"


def test_keys_can_be_fed_and_observed(japanese):
    seen = []
    japanese.on_key = lambda key, view: seen.append((key, view.preedit))

    def feed():
        for key in ("a", "i", "enter", "bs"):
            japanese.press(key)

    assert prompted(japanese, "\r", pre_run=feed) == "あ"
    assert seen == [("a", "あ"), ("i", "あい"), ("enter", ""), ("bs", ""), ("enter", "")]


def test_text_goes_to_the_field_that_had_the_focus(japanese):
    first, second, own = TextArea(), TextArea(), KeyBindings()
    own.add("c-b")(lambda event: event.app.layout.focus_next())
    own.add("c-q")(lambda event: event.app.exit())
    with create_pipe_input() as keyboard:
        layout = Layout(HSplit([first, second]))
        app = Application(layout, key_bindings=own, input=keyboard, output=DummyOutput())
        japanese.attach(app)
        keyboard.send_text("ue" + ctrl("b") + "sita" + ctrl("q"))
        app.run()
    assert (first.text, second.text) == ("うえ", "した")


def test_the_example_runs():
    with Terminal([sys.executable, EXAMPLE]) as terminal:
        terminal.wait_for("[あ]")
        terminal.send("yamada")
        wait_for_line(terminal, "名前: やまだ", 0)
        terminal.wait_for(lambda: "Dictionary" in terminal.lines[1])
        terminal.send(" \r\r")
        assert terminal.wait() == 0
        assert terminal.text.strip() == "名前: 山田\nこんにちは、山田さん"


@pytest.mark.parametrize(
    ("last", "status", "output"), [("\r", 0, "日本語\n"), (ctrl("c"), 130, "")]
)
def test_line_prints_its_text_and_leaves_the_screen_as_it_was(last, status, output):
    command = ["sh", "-c", 'echo above >&2; exec "$@"', "sh", *TUIKKC, "--line"]
    with Terminal(command, stdout=subprocess.PIPE) as terminal:
        terminal.wait_for("[あ]")
        terminal.send("nihongo \r")
        wait_for_line(terminal, "> 日本語")
        terminal.send(last)
        assert terminal.wait() == status
        assert terminal.process.stdout.read().decode() == output
        assert terminal.text.strip() == "above"


def test_a_composition_that_is_abandoned_is_not_logged(home):
    with InputMethod() as method, pytest.raises(KeyboardInterrupt):
        prompted(JapaneseInput(method), "nihongo  " + ctrl("c"))
    assert Log(home).read().records == []
