"""Unsaved text after a killed editor or a closed terminal."""

import json
import signal
import stat

import pytest
from support import editing as keys
from support.editing import ctrl, editor, pasted, save_and_quit, wait_for_line

from tuikkc import InputMethod
from tuikkc.ime.key_names import parse_keys
from tuikkc.learning.log.erase import erase
from tuikkc.learning.log.log_file import Log
from tuikkc.settings.schema import Settings
from tuikkc.store.recovery_format import Unsaved
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.editor.recovery import ErasedMeanwhile, Recovery
from tuikkc.ui.editor.screen import draw
from tuikkc.ui.editor.text_file import TextFile

VERSION_1 = '{"version": 1, "time": 1790000000.0, "path": null, "cursor": 2, "text": "下書き"}'


def kept(home):
    return [json.loads(copy.read_bytes())["text"] for copy in home.recovery.glob("*.json")]


def leave_copy(home, text=VERSION_1, name="a.json"):
    home.recovery.mkdir(parents=True, exist_ok=True)
    (home.recovery / name).write_text(text)


def test_text_and_composition_survive_kill_9(tmp_path, home):
    path = tmp_path / "a.txt"
    with editor(path) as terminal:
        terminal.send("nihongo \rdesu")
        terminal.wait_for(lambda: kept(home) == ["日本語です"])
        terminal.process.kill()
    (copy,) = home.recovery.glob("*.json")
    assert stat.S_IMODE(copy.stat().st_mode) == 0o600
    with editor(path) as terminal:
        terminal.wait_for("Recover it?")
        terminal.send("\rne\r")
        save_and_quit(terminal)
    assert path.read_text() == "日本語ですね"
    assert not list(home.recovery.glob("*"))


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM])
def test_the_last_key_survives_a_closed_terminal_or_a_signal(home, number):
    with editor() as terminal:
        terminal.send("saigo")
        wait_for_line(terminal, "さいご")
        if number == signal.SIGHUP:
            terminal.hang_up()
        else:
            terminal.process.send_signal(number)
        assert terminal.wait() == 128 + number
    assert kept(home) == ["さいご"]


def test_typing_at_once_neither_discards_the_copy_nor_loses_a_key(home):
    leave_copy(home)
    with editor() as terminal:
        terminal.send("ndy\r" + ctrl("q"))
        assert terminal.wait() == 0
        assert "んdy".encode() in terminal.output.rpartition(b"\x1b[?1049l")[2]
    assert kept(home) == ["下書き"]


def test_what_was_forgotten_while_the_question_stood_does_not_come_back(home):
    leave_copy(home, VERSION_1.replace("下書き", "秘密の下書き"))
    with editor() as terminal:
        terminal.wait_for("Recover it?")
        erase(Log(home), "秘密")
        terminal.send("\r" + keys.END + "da")
        terminal.wait_for(lambda: kept(home) == ["の下書きだ"])


def test_what_was_typed_in_private_mode_is_not_written_afterwards(home):
    with editor() as terminal:
        terminal.send(keys.F3 + "himitu \r" + pasted("内緒") + keys.F3)
        terminal.wait_for("no recovery copy")
        assert "PRIVATE" not in terminal.lines[0]
        terminal.send("desu\r")
        wait_for_line(terminal, "秘密内緒です")
        terminal.hang_up()
        terminal.wait()
    assert [record.before for record in Log(home).read().records] == [()]
    assert kept(home) == []


def test_a_living_editor_s_copy_is_not_offered(home):
    living = Recovery(home)
    living.keep(Unsaved("書きかけ", 0, None))
    assert Recovery(home).left_behind() == ([], [])
    living.release()
    (left,), _ = Recovery(home).left_behind()
    assert Recovery(home).take(left).text == "書きかけ"


def test_a_living_editor_does_not_write_forgotten_text_back(home):
    recovery = Recovery(home)
    recovery.keep(Unsaved("秘密の話", 0, None))
    erase(Log(home), "秘密")
    with pytest.raises(ErasedMeanwhile):
        recovery.keep(Unsaved("秘密の話だ", 0, None))
    assert kept(home) == ["の話"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [('{"version": 2}', "newer"), (VERSION_1[:40], "damaged"), ("[]", "damaged"), ("", "damaged")],
)
def test_an_unusable_copy_is_named_and_left_untouched(home, text, problem):
    leave_copy(home, text)
    found, (notice,) = Recovery(home).left_behind()
    assert not found
    assert problem in notice
    assert (home.recovery / "a.json").read_text() == text


def test_a_fault_of_the_engine_costs_neither_the_text_nor_the_composition(tmp_path, home):
    path = tmp_path / "a.txt"
    running = Editor(TextFile.open(path), Settings(), home, InputMethod)
    running.start()
    for key in parse_keys("a<enter>i"):
        running.press(key)
    running.input.method.engine.confirm = lambda _: 1 / 0
    running.press("enter")
    assert "ZeroDivisionError" in str(draw(running, 80, 24).lines)
    running.press("c-s")
    assert path.read_text() == "あい"
