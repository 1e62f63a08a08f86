"""Real programs above the band of the fixed layout."""

import sys

import pytest
from support.programs import Tmux, need
from support.terminal import Terminal
from support.wrapped import (
    BASH,
    HINT,
    STATUS,
    TOGGLE,
    VIM,
    WRAP,
    logged,
    switch_off,
    switch_on,
    use_band,
    wait_for_text,
)


@pytest.fixture(autouse=True)
def band(home):
    use_band(home)


@pytest.fixture
def bash():
    """bash under the wrapper, inside tmux."""
    need("bash")
    with Tmux() as tmux:
        tmux.start([*WRAP, *BASH])
        tmux.wait_for(lambda: tmux.lines[0] == "$" and tmux.lines[-1] == STATUS)
        yield tmux


def band_rows(lines):
    return [line for line in lines if "Ctrl-^" in line or "[あ]" in line or "Dictionary" in line]


def test_bash_keeps_its_line_in_sight_and_its_scrollback_clean(bash):
    bash.send("seq 100\recho ")
    bash.wait_for(lambda: bash.lines[-3:] == ["100", "$ echo", STATUS])
    switch_on(bash)
    bash.send("nihongo \r")
    bash.wait_for(lambda: bash.lines[13:16] == ["100", "$ echo 日本語", "[あ]"])
    bash.send("\r")
    bash.wait_for(lambda: bash.lines[13:15] == ["日本語", "$"])
    switch_off(bash)
    lines = [line for line in bash.with_scrollback if line]
    assert lines[-104:] == [*map(str, range(1, 101)), "$ echo 日本語", "日本語", "$", STATUS]
    assert band_rows(lines) == [STATUS]


@pytest.mark.parametrize("clear", [r"\e[H\e[J", r"\e[2J\e[H", r"\e7\e[2J\e[H", r"\ec"])
def test_a_clear_does_not_push_the_band_into_the_scrollback(bash, clear):
    bash.send(f"printf '{clear}cleared\\n'\r")
    bash.wait_for(lambda: bash.lines[0] == "cleared" and bash.lines[-1] == STATUS)
    assert band_rows(bash.with_scrollback) == [STATUS]


def test_resizing_leaves_one_band(bash):
    bash.send("seq 40\r")
    switch_on(bash)
    for columns, rows in [(80, 40), (100, 30), (70, 30), (40, 30), (80, 15), (80, 24)]:
        bash.resize(columns, rows)
        bash.wait_for(lambda n=columns: any(len(row) == n and "-+-" in row for row in bash.lines))
        bash.wait_for(lambda: HINT in bash.lines[-1] and len(band_rows(bash.with_scrollback)) == 3)
    switch_off(bash)
    bash.send("until [ \"$(stty size)\" = '23 80' ]; do sleep 0.1; done; echo $((6*7))x\r")
    bash.wait_for("42x")


def test_vim_with_japanese_switched_on_inside_it(bash, tmp_path):
    need("vim")
    note = tmp_path / "note.txt"
    bash.send(f"seq 50; {' '.join(VIM[:-2])} {note}\r")
    bash.wait_for(lambda: bash.lines[1] == "~" and bash.lines[-1] == STATUS)
    bash.send("i")
    switch_on(bash)
    bash.wait_for(lambda: bash.lines[13] == "~" and bash.lines[14] != "~")
    bash.send("nihongo \r")
    bash.wait_for(lambda: bash.lines[0] == "日本語")
    bash.send("\x1b[15~")  # undo commit
    bash.wait_for(lambda: bash.lines[0] == "" and "[あ] 日本語" in bash.lines)
    bash.send("\r\x1b")
    bash.wait_for(
        lambda: bash.lines[0] == "日本語" and bash("display", "-p", "#{cursor_x}") == "4\n"
    )
    bash.send(TOGGLE + ":wq\r" + TOGGLE)
    # The shell's line was where the band now is.
    bash.wait_for(lambda: "50" in bash.lines and "$" in bash.lines[:15] and HINT in bash.lines[-1])
    assert len(band_rows(bash.with_scrollback)) == 3
    assert note.read_text(encoding="utf-8") == "日本語\n"


def test_esc_can_switch_japanese_off_for_vim(tmp_path, home):
    need("vim")
    use_band(home, "escape_switches_off = true\n")
    with Tmux() as tmux:
        tmux.start([*WRAP, *VIM, tmp_path / "note.txt"])
        tmux.wait_for("~")
        tmux.send("i")
        switch_on(tmux)
        tmux.send("neko \r\x1b")
        tmux.wait_for(STATUS)
        tmux.send("a")
        switch_on(tmux)
        tmux.send("inu \r\x1b:w\r")
        wait_for_text(tmux, tmp_path / "note.txt", "猫犬\n")


def test_less_searches_in_japanese_and_leaves_no_band_behind(bash, tmp_path):
    need("less")
    (tmp_path / "text").write_text("line\n" * 99 + "猫 found\n" + "line\n" * 99, encoding="utf-8")
    bash.send(f"LESS= LESSHISTFILE=- less {tmp_path}/text")
    switch_on(bash)
    bash.send("\r")
    bash.wait_for(lambda: bash.lines[0] == "line")
    switch_off(bash)
    bash.wait_for(lambda: bash.lines[21] == "line")
    bash.send(f"/{TOGGLE}neko \r\r{TOGGLE}")
    bash.wait_for("猫 found")
    bash.send("q")
    bash.wait_for(lambda: "$" in bash.lines and bash.lines[-1] == STATUS)
    assert band_rows(bash.with_scrollback) == [STATUS]


def test_python_gets_text_but_its_password_prompt_gets_keys(home):
    with Terminal([*WRAP, sys.executable, "-q"], env={"HOME": str(home.cache)}) as terminal:
        terminal.wait_for(">>>")
        terminal.send(f"import getpass; print(getpass.getpass('{TOGGLE}kagi\r{TOGGLE}>')[::-1])")
        switch_on(terminal)
        terminal.send("\r")
        terminal.wait_for(lambda: "かぎ>" in terminal.lines and "Password:" in terminal.text)
        terminal.send("himitsu\r")
        terminal.wait_for(lambda: "ustimih" in terminal.lines and HINT in terminal.text)
        terminal.send("neko")
        terminal.wait_for("[あ] ねこ")
    for secret in (b"himitsu", "ひみ".encode()):
        assert secret not in terminal.output + logged(home)


def test_a_password_prompt_on_a_raw_pty_as_behind_ssh(home):
    script = r"""stty raw -echo; printf 'ready\r\n'; head -c1; printf "\nme@host's password: "
        head -c8 | tr a-z A-Z; printf '\n$ '; exec cat"""
    with Terminal([*WRAP, "sh", "-c", script]) as terminal:
        terminal.wait_for("ready")
        switch_on(terminal)
        terminal.send("\r")
        terminal.wait_for("Password: keys go")
        terminal.send("himitsu\r")
        terminal.wait_for(lambda: "HIMITSU" in terminal.text and HINT in terminal.text)
        terminal.send("pasuwa-do \r")  # typing the word makes no prompt
        terminal.wait_for("$ パスワード")
        terminal.send(f"{TOGGLE}: {TOGGLE}neko")
        terminal.wait_for("[あ] ねこ")
    assert "ひみ".encode() not in terminal.output + logged(home)


def test_a_paste_does_not_deadlock_against_its_echo():
    script = "stty raw -echo; echo ready; head -c 1000000 | tr x '\\000'; echo finished"
    with Terminal([*WRAP, "sh", "-c", script]) as terminal:
        terminal.wait_for("ready")
        terminal._stream.feed = lambda data: None  # a megabyte takes pyte too long
        terminal.send("x" * 1_000_000)
        assert terminal.wait() == 0
        assert terminal.output.count(0) == 1_000_000


def test_around_tmux():
    need("bash")
    with Tmux() as outer, Tmux() as inner:
        outer.start([*WRAP, "env", "TMUX=", *inner.command, "new-session", *BASH])
        outer.wait_for(lambda: outer.lines[0] == "$" and outer.lines[22].startswith("[0]"))
        outer.send("seq 50; echo ")
        switch_on(outer)
        outer.wait_for(lambda: outer.lines[14].startswith("[0]"))
        outer.send("nihongo \r\r")
        outer.wait_for(lambda: outer.lines[11:14] == ["50", "日本語", "$"])
        switch_off(outer)
        outer.wait_for(lambda: outer.lines[22].startswith("[0]"))
        assert band_rows(outer.with_scrollback) == [STATUS]
