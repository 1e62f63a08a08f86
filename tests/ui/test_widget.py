"""JapaneseInput in other people's applications, and `tuikkc --line`."""

import signal
import subprocess
import sys
import termios
from pathlib import Path

import pytest
from prompt_toolkit import Application, PromptSession
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.layout import Float, FloatContainer, HSplit, Layout, Window
from prompt_toolkit.output import DummyOutput
from prompt_toolkit.widgets import TextArea
from support import editing as keys
from support.editing import ctrl, pasted, wait_for_line
from support.terminal import TUIKKC, Terminal

from tuikkc import InputMethod, JapaneseInput
from tuikkc.engine.engine import Engine
from tuikkc.learning.log.log_file import Log
from tuikkc.settings.schema import Settings
from tuikkc.text.width import width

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


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGINT])
def test_line_gives_the_terminal_back_after_a_signal(number):
    with Terminal([*TUIKKC, "--line"], stdout=subprocess.PIPE) as terminal:
        terminal.send("tenki")
        terminal.wait_for("天気")
        terminal.process.send_signal(number)
        assert terminal.wait() == 128 + number
        assert termios.tcgetattr(terminal.master) == terminal.initial_modes
        assert terminal.output.rfind(b"\x1b[?2004l") > terminal.output.rfind(b"\x1b[?2004h")
        assert terminal.text.strip() == ""


def test_a_signal_while_the_dictionary_loads_restores_the_terminal_too():
    waits = (
        "import time; from tuikkc.ui.terminal import open_terminal\n"
        "with open_terminal(): print('loading', flush=True); time.sleep(600)"
    )
    with Terminal([sys.executable, "-c", waits]) as terminal:
        terminal.wait_for("loading")
        terminal.process.terminate()
        assert terminal.wait() == 128 + signal.SIGTERM
        assert termios.tcgetattr(terminal.master) == terminal.initial_modes


def test_line_works_where_the_default_selector_refuses_the_terminal():
    """As kqueue refuses /dev/tty on macOS."""
    program = (
        "import selectors, sys\n"
        "class Refusing(selectors.SelectSelector):\n"
        "    def register(self, file, *rest):\n"
        "        if file == 0: raise OSError(22, 'Invalid argument')\n"
        "        return super().register(file, *rest)\n"
        "selectors.DefaultSelector = Refusing\n"
        "from tuikkc.cli.main import main; sys.exit(main(['--line']))"
    )
    with Terminal([sys.executable, "-c", program], stdout=subprocess.PIPE) as terminal:
        terminal.wait_for("[あ]")
        terminal.send("inu\r\r")
        assert terminal.wait() == 0
        assert terminal.process.stdout.read().decode() == "いぬ\n"


def screen_while_typing(layout, body, own_panes=False):
    """The rows of a full-screen application of 80 by 40, with てんき being composed."""
    rows, own = [], KeyBindings()
    with InputMethod(engine=Engine(Settings(layout=layout, private=True))) as method:
        japanese = JapaneseInput(method)

        def note(app):
            if method.view.preedit == "てんき" and not rows:
                cells = app.renderer.last_rendered_screen.data_buffer
                rows.extend("".join(cells[y][x].char for x in range(80)) for y in range(40))
                app.exit()

        with create_pipe_input() as keyboard:
            if own_panes:
                body.control.input_processors.append(japanese.processor)
                body, own = HSplit([body, japanese.panes]), japanese.key_bindings
            app = Application(
                Layout(body),
                key_bindings=own,
                full_screen=True,
                input=keyboard,
                output=DummyOutput(),
                after_render=note,
            )
            if not own_panes:
                japanese.attach(app)
            keyboard.send_text("tenki")
            app.run()
    return [row.rstrip() for row in rows]


def test_in_an_application_the_panes_float_over_its_text():
    rows = screen_while_typing("cursor", TextArea("\n" + ("あ" * 39 + "\n") * 3, prompt="Memo: "))
    assert rows[0] == "Memo: てんき"
    assert rows[2].startswith("あ|   天気 ")
    assert rows[2].endswith("あ")
    assert width(rows[1]) == width(rows[2]) == 78


def test_the_panes_float_over_a_dialog_too():
    field = TextArea(height=1, width=30)
    rows = screen_while_typing("cursor", FloatContainer(Window(), [Float(field, top=5, left=21)]))
    assert (rows[5].index("てんき"), rows[7].index("天気")) == (21, 21)


@pytest.mark.parametrize(("layout", "own_panes"), [("fixed", False), ("cursor", True)])
def test_fixed_panes_and_those_that_a_program_places_stay_below(layout, own_panes):
    rows = screen_while_typing(layout, TextArea(), own_panes)
    assert rows[1] == ""
    assert rows[31].startswith("- Your documents")
