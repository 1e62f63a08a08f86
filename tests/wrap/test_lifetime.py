"""Starting, suspending and ending."""

import os
import shlex
import signal
import subprocess
import termios

import pytest
from support.programs import need
from support.terminal import TUIKKC, Terminal
from support.wrapped import BASH, TOGGLE, WRAP, Probe, write_settings


def assert_restored(terminal):
    assert termios.tcgetattr(terminal.master) == terminal.initial_modes
    assert terminal.screen.margins in (None, (0, 23))
    assert "Ctrl-^" not in terminal.text and "Dictionary" not in terminal.text
    assert not terminal.screen.cursor.hidden
    assert terminal.screen.mode.isdisjoint({1000 << 5, 2004 << 5})


@pytest.fixture(params=["cursor", "fixed"])
def layout(request, home):
    write_settings(home, f'layout = "{request.param}"')


@pytest.mark.parametrize(
    ("script", "status"),
    [("true", 0), ("exit 7", 7), ("kill -TERM $$", 143), ("kill -PIPE $$", 141)],
)
def test_the_status_is_the_programs(script, status, layout):
    with Terminal([*WRAP, "sh", "-c", f"seq 3000; {script}"]) as terminal:
        assert terminal.wait() == status
        assert "3000" in terminal.lines
        assert_restored(terminal)


def test_the_modes_of_a_killed_program_are_undone():
    script = r"printf '\033[?25l\033[?1000;2004h\033[4h\033=\033[5 q\033[22;0t\033(0\033]0;cut'"
    with Terminal([*WRAP, "sh", "-c", f"{script}; kill -KILL $$"]) as terminal:
        assert terminal.wait() == 137
        assert_restored(terminal)
        undone = terminal.output.partition(b"cut\x1b\\")[2]
        for sequence in (b"[4l", b">", b"[0 q", b"[23;0t", b"(B"):
            assert b"\x1b" + sequence in undone


def test_the_shell_is_not_left_the_answer_to_our_question():
    with Terminal(["sh", "-c", shlex.join([*WRAP, "true"]) + "; echo over; head -1 | od -c"]) as t:
        t.wait_for("over")
        t.send("x\r")
        t.wait_for("0000000   x  \\n")


def test_a_job_left_in_the_background_does_not_keep_the_wrapper():
    with Terminal([*WRAP, "sh", "-c", "trap '' HUP; cat <&2 & exit 3"]) as terminal:
        assert terminal.wait() == 3


@pytest.mark.parametrize(
    ("number", "layout"),
    [(signal.SIGTERM, "fixed"), (signal.SIGHUP, "cursor"), (signal.SIGINT, "cursor")],
    indirect=["layout"],
)
def test_a_signal_restores_the_terminal(tmp_path, number, layout):
    with Probe(tmp_path) as probe:
        probe.send(TOGGLE + "neko")
        probe.wait_for("猫")
        probe.process.send_signal(number)
        assert probe.wait() == 128 + number
        assert_restored(probe)


def test_closing_the_terminal_hangs_up_on_the_program(tmp_path):
    script = "trap 'touch hung-up; exit' HUP; echo ready; while :; do sleep 0.1; done"
    with Terminal([*WRAP, "sh", "-c", script], cwd=tmp_path) as terminal:
        terminal.wait_for("ready")
        terminal.hang_up()
        assert terminal.wait() == 129
        terminal.wait_for((tmp_path / "hung-up").exists)


def test_without_a_command_it_runs_the_shell_in_the_users_environment(tmp_path, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    shell = tmp_path / "shell"
    shell.write_text('#!/bin/sh\necho "<$MINE|$OPENBLAS_NUM_THREADS|$LINES>"\n')
    shell.chmod(0o755)
    with Terminal([*TUIKKC, "wrap"], env={"SHELL": str(shell), "MINE": "x", "LINES": "24"}) as t:
        assert t.wait() == 0
        assert t.lines[0] == "<x||>"


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--", "no-such-program"], 127, "no-such-program: command not found"),
        (["--", os.devnull], 126, f"{os.devnull}: Permission denied"),
        (["--docs", "missing.txt", "true"], 1, "missing.txt: No such file or directory"),
        (["--", *WRAP, "true"], 1, "already inside tuikkc wrap (if not, unset TUIKKC_WRAP)"),
    ],
)
def test_a_mistake_gets_one_line(words, status, message):
    with Terminal([*TUIKKC, "wrap", *words]) as terminal:
        assert terminal.wait() == status
        assert terminal.text.strip() == f"tuikkc: {message}"
        assert_restored(terminal)


def test_the_variable_of_a_wrapper_that_has_gone_is_no_obstacle():
    with subprocess.Popen(["true"]) as gone:
        pass
    with Terminal([*WRAP, "true"], env={"TUIKKC_WRAP": str(gone.pid)}) as terminal:
        assert terminal.wait() == 0


def test_it_needs_a_terminal():
    result = subprocess.run([*WRAP, "true"], capture_output=True, text=True, input="")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "tuikkc: wrap needs a terminal for both its input and its output\n"


@pytest.mark.parametrize(
    ("stop", "layout"),
    [("Ctrl-Z", "cursor"), (signal.SIGTSTP, "cursor"), ("Ctrl-Z", "fixed")],
    indirect=["layout"],
)
def test_suspend_and_continue(stop, layout):
    need("bash")
    with Terminal(BASH) as terminal:
        terminal.send(shlex.join([*WRAP, "sh", "-c", "echo $((6*7)); sed 's/^/got /'"]) + "\r")
        terminal.wait_for(lambda: any(line.startswith("42") for line in terminal.lines))
        terminal.send(TOGGLE + "inu\r\r")
        terminal.wait_for("got いぬ")
        if stop == "Ctrl-Z":
            terminal.send("\x1a")
        else:
            terminal.send("neko")
            terminal.wait_for("猫")
            os.kill(os.tcgetpgrp(terminal.master), stop)
        terminal.wait_for(lambda: "Stopped" in terminal.text and "$" in terminal.lines)
        assert "Dictionary" not in terminal.text and terminal.screen.margins in (None, (0, 23))
        shell, before = os.tcgetpgrp(terminal.master), len(terminal.output)
        terminal.send("seq 30; fg\r")
        terminal.wait_for(lambda: b"\x1b[6n" in terminal.output[before:])  # it is back
        terminal.send("neko \r\r" if stop == "Ctrl-Z" else " \r\r")
        terminal.wait_for("got 猫")
        terminal.send("\x03")
        terminal.wait_for(
            lambda: os.tcgetpgrp(terminal.master) == shell and "^C$" in terminal.lines
        )
        terminal.send("echo status $?\r")
        terminal.wait_for("status 130")
