"""Unsaved text after a killed editor or a closed terminal."""

import json
import os
import signal
import stat
import time

import pytest
from support import editing as keys
from support.editing import (
    ctrl,
    editor,
    in_process,
    pasted,
    press,
    save_and_quit,
    shown,
    wait_for_line,
)

from tuikkc.learning.log.erase import erase
from tuikkc.learning.log.log_file import Log
from tuikkc.store.recovery_format import Unsaved
from tuikkc.ui.editor.recovery import ErasedMeanwhile, Recovery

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
        terminal.wait_for("no recovery copy")  # it stays until a later key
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
    running = in_process(path, home)
    press(running, "a<enter>i")
    running.input.method.engine.confirm = lambda _: 1 / 0
    running.press("enter")
    assert "ZeroDivisionError" in str(shown(running))
    running.press("c-s")
    assert path.read_text() == "あい"


def crash_after(script, path, home):
    running = in_process(path, home)
    press(running, script)
    running.close(keep_copy=True)


def append(path):
    path.write_text(path.read_text() + "他の人の行\n")


def rewrite_keeping_size_and_date(path):
    before = path.stat()
    path.write_text("二行目\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize("crashes", [1, 2])
@pytest.mark.parametrize("change", [append, rewrite_keeping_size_and_date])
def test_saving_recovered_text_asks_if_the_file_has_changed(tmp_path, home, change, crashes):
    path = tmp_path / "a.txt"
    path.write_text("一行目\n")
    crash_after("inu<enter>", path, home)
    change(path)
    theirs = path.read_text()
    if crashes == 2:
        crash_after("<enter>to<enter>", path, home)
    running = in_process(path, home)
    press(running, "<enter><c-s>")
    assert "Overwrite it?" in "".join(shown(running, 200))
    assert path.read_text() == theirs
    press(running, "y")
    assert path.read_text().startswith("いぬ")


def test_a_file_that_has_appeared_since_is_not_overwritten_unasked(tmp_path, home):
    path = tmp_path / "a.txt"
    crash_after("inu<enter>", path, home)
    path.write_text("先客")
    press(in_process(None, home), "<enter><c-s>n")
    assert path.read_text() == "先客"


def test_a_file_that_was_only_touched_is_saved_without_a_question(tmp_path, home):
    path = tmp_path / "a.txt"
    path.write_text("小屋")
    crash_after("inu<enter>", path, home)
    os.utime(path, (time.time() + 60,) * 2)
    press(in_process(path, home), "<enter><c-s>")
    assert path.read_text() == "いぬ小屋"


@pytest.mark.parametrize(("age", "saved"), [(-60, "下書き"), (60, "清書")])
def test_a_copy_of_the_first_release_is_compared_by_date(tmp_path, home, age, saved):
    path = tmp_path / "a.txt"
    path.write_text("清書")
    fields = json.loads(VERSION_1) | {"path": str(path), "time": time.time() - age}
    leave_copy(home, json.dumps(fields))
    press(in_process(path, home), "<enter><c-s>")
    assert path.read_text() == saved


def test_the_offer_says_that_something_was_erased_and_the_file_loses_nothing(tmp_path, home):
    path = tmp_path / "a.txt"
    path.write_text("うのさんへ")
    crash_after("<end>unokara<enter>", path, home)
    erase(Log(home), "うの")
    running = in_process(path, home)
    assert "log forget" in "".join(shown(running, 300))
    press(running, "<enter><c-s>")
    assert path.read_text() == "うのさんへから"


@pytest.mark.parametrize("leaves", [False, True])
def test_a_failed_copy_is_tried_again_without_another_key(home, leaves):
    def tick_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            running.tick()
            time.sleep(0.01)

    running = in_process(None, home)
    press(running, "inu<enter>")
    home.recovery.touch()  # in the folder's way
    tick_until(lambda: "No recovery copy" in "".join(shown(running)))
    home.recovery.unlink()
    if leaves:
        assert running.close(keep_copy=True)
    else:
        tick_until(lambda: kept(home))
    assert kept(home) == ["いぬ"]


def test_leaving_says_when_no_copy_could_be_written(home):
    with editor() as terminal:
        terminal.send("inu\r")
        wait_for_line(terminal, "いぬ")
        terminal.wait_for(lambda: kept(home) == ["いぬ"])
        home.recovery.rename(home.data / "elsewhere")
        home.recovery.touch()
        terminal.send("to")
        wait_for_line(terminal, "いぬと")
        terminal.process.terminate()
        terminal.wait()
        assert b"no recovery copy could be written" in terminal.output


def test_a_long_text_with_any_characters_comes_back_whole(home):
    unsaved = Unsaved('"\\\r\n\0𠮷あ' * 20_000, 5, None)
    living = Recovery(home)
    living.keep(unsaved)
    living.release()
    (left,), _ = Recovery(home).left_behind()
    assert Recovery(home).take(left)[:2] == unsaved[:2]
