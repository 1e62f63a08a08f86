"""Composing at the cursor of real programs, in tmux, beside the same program without wrap."""

import shlex
import sys

import pytest
from support.programs import Tmux, need
from support.wrapped import BASH, HINT, TOGGLE, VIM, WRAP, logged, wait_for_text

TEXT = "".join(f"def f{n}(x):  # 関数その{n}\n\treturn 'ｶﾅ' * {n}\n" for n in range(40))
COLOURS = r"printf '\33[2;4;38;5;9m色%s\33[0;44m %s\33[K\33[m\n' $(seq 80)" + "\r"
FISH = "function fish_prompt; set_color -o green; echo -n '$ '; end; set fish_greeting"
ESCAPE = "\x1b[27u"  # Esc in a form that cannot run into the next key

# The command, and then pairs of what to wait for and what to type. The last wait ends the list.
SHELL_STEPS = ["$", COLOURS, "色79 80\n$", "echo 'ab", "$ echo 'ab"]
PROGRAMS = {
    "bash": (BASH, SHELL_STEPS),
    "zsh": (["env", "PS1=%F{red}$%f ", "RPS1=right", "zsh", "-f"], SHELL_STEPS),
    "fish": (
        ["fish", "--no-config", "--private", "-C", FISH],
        [*SHELL_STEPS[:1], COLOURS.replace("$(", "("), *SHELL_STEPS[2:]],
    ),
    "vim": (
        [*VIM, "-c", "syntax on | set number cursorline | colorscheme blue", "text.py"],
        ["def f9", "5G0f#lliab", "# ab関数その2"],
    ),
    "nano": (["nano", "-I", "text.py"], ["def f9", "\x0e\x0eab", "abdef f1"]),
    "less": (["env", "LESS=-N", "LESSHISTFILE=-", "less", "text.py"], ["def f9", "/ab", "/ab"]),
    "python": (
        [sys.executable, "-q"],
        [">>>", "print(*range(900))\r", "899\n>>>", "'ab", ">>> 'ab"],
    ),
}


def start(tmux, command, folder, steps):
    tmux.start(["env", "-C", folder, f"HOME={folder}", *command])
    for at, step in enumerate(steps):
        tmux.send(step) if at % 2 else tmux.wait_for(step)


def cursor(tmux):
    return tuple(map(int, tmux("display", "-p", "#{cursor_y} #{cursor_x}").split()))


def compose_and_cancel(wrapped, plain):
    wrapped.wait_for(lambda: cursor(wrapped) == cursor(plain))
    y, x = cursor(plain)
    wrapped.send(TOGGLE + "nihongo")
    wrapped.wait_for(lambda: "abにほんご" in wrapped.lines[y] and cursor(wrapped) == (y, x + 8))
    wrapped.send("  ")
    wrapped.wait_for(">2 ")
    frame = [row for row, line in enumerate(wrapped.lines) if "+-" in line]
    assert y + 1 == frame[0] or y - 1 == frame[-1]
    wrapped.send(ESCAPE * 2)
    assert_same(wrapped, plain)


def assert_same(wrapped, plain):
    try:
        wrapped.wait_for(lambda: wrapped.picture == plain.picture)
    except AssertionError:
        assert wrapped.picture == plain.picture


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_screen_is_the_same_after_composing(name, tmp_path):
    need(*[name] * (name != "python"))
    command, steps = PROGRAMS[name]
    with Tmux() as wrapped, Tmux() as plain:
        for tmux, words, folder in ((wrapped, WRAP, tmp_path / "a"), (plain, [], tmp_path / "b")):
            folder.mkdir()
            (folder / "text.py").write_text(TEXT, encoding="utf-8")
            start(tmux, [*words, *command], folder, steps)
        compose_and_cancel(wrapped, plain)
        wrapped.send("neko \r")
        plain.send("猫")
        plain.wait_for("ab猫")
        assert_same(wrapped, plain)


def in_tmux(inner):
    layout = ["set", "status-right", "", ";", "rename-window", "one", ";", "split-window", "-h"]
    command = [*inner.command, "new-session", "seq 99; exec cat", ";", *layout, *BASH]
    return ["sh", "-c", f"TMUX= exec {shlex.join(command)}"]


def test_the_screen_of_tmux_itself_is_the_same(tmp_path):
    need("bash")
    with Tmux() as wrapped, Tmux() as plain, Tmux() as first, Tmux() as second:
        steps = ["│$", COLOURS, "色79 80", "echo 'ab", "$ echo 'ab"]
        start(wrapped, [*WRAP, *in_tmux(first)], tmp_path, steps)
        start(plain, in_tmux(second), tmp_path, steps)
        compose_and_cancel(wrapped, plain)


def test_a_password_and_a_prefix_inside_tmux(tmp_path, home):
    need("bash")
    with Tmux() as tmux, Tmux() as inner:
        command = "read -rsp 'Pass''word: ' p; echo ${p^^}\r"
        start(tmux, [*WRAP, *in_tmux(inner)], tmp_path, ["│$", command, "│Password:"])
        tmux.send(TOGGLE + "himitsu: password\r")
        tmux.wait_for(lambda: "HIMITSU: PASSWORD" in tmux.lines[1] + tmux.lines[2])
        tmux.send("neko \r")
        tmux.wait_for("$ 猫")
        tmux.send("\x02c")
        tmux.wait_for(lambda: inner("list-windows").count("\n") == 2)
    assert "猫".encode() in logged(home)
    assert b"himi" not in logged(home) and "ひみ".encode() not in logged(home)


def test_a_line_about_a_password_in_an_editor_is_no_prompt(tmp_path):
    need("vim")
    note = tmp_path / "note.txt"
    with Tmux() as tmux:
        start(tmux, [*WRAP, *VIM, note], tmp_path, ["~", "i"])
        tmux.send(f"{TOGGLE}pasuwa-do \r{TOGGLE}: {TOGGLE}")
        tmux.wait_for("パスワード:")
        tmux.send(f"neko \r{TOGGLE}\x1b:w\r")
        wait_for_text(tmux, note, "パスワード: 猫\n")


def after_old_rows(script, *environment):
    """bash, with or without the wrapper, on a screen that `script` has written first."""
    command = shlex.join(["env", *environment])
    return lambda *wrap: ["sh", "-c", f'{script}; exec {command} "$@"', "sh", *wrap, *BASH]


@pytest.mark.parametrize("cursor_row", [6, 24])
def test_tmux_tells_the_rows_from_before_the_start(cursor_row, tmp_path):
    need("bash")
    command = after_old_rows(rf"{COLOURS.strip()}; printf '\33[{cursor_row}H\33[K'")
    with Tmux() as wrapped, Tmux() as plain:
        start(wrapped, command(*WRAP), tmp_path, ["$", "ab", "$ ab"])
        start(plain, command(), tmp_path, ["$", "ab", "$ ab"])
        compose_and_cancel(wrapped, plain)


def test_elsewhere_those_rows_are_scrolled_up_and_not_painted_over(tmp_path):
    need("bash")
    with Tmux() as tmux:
        start(tmux, after_old_rows("seq 50", "TMUX=")(*WRAP), tmp_path, ["$", "ab", "$ ab"])
        tmux.send(TOGGLE + "nihongo")
        tmux.wait_for(lambda: "$ abにほんご" in tmux.lines and "日本語" in "".join(tmux.lines))
        at = tmux.lines.index("$ abにほんご")
        assert tmux.lines[at - 1] == "50" and "Dictionary" in tmux.lines[at + 1]
        tmux.send(ESCAPE)
        everything = [*map(str, range(1, 51)), "$ ab"]
        tmux.wait_for(lambda: [line for line in tmux.with_scrollback if line] == everything)


def test_after_an_image_the_band_takes_over_until_japanese_is_off(tmp_path):
    need("bash")
    with Tmux() as tmux:
        image = r"printf '\33Pq#0~~\33\\\\'; echo $((6*7))" + "\r"
        start(tmux, [*WRAP, *BASH], tmp_path, ["$", image, "42\n$"])
        tmux.send(TOGGLE + "neko")
        tmux.wait_for("[あ] ねこ")
        tmux.send(ESCAPE)
        tmux.wait_for(HINT)
        tmux.send(TOGGLE + "clear; echo $((7*8))\r")
        tmux.wait_for("56\n$")
        tmux.send(TOGGLE + "neko")
        tmux.wait_for("$ ねこ")


def test_a_resize_in_mid_composition_leaves_nothing_behind(tmp_path):
    need("bash")
    with Tmux() as tmux:
        start(tmux, [*WRAP, *BASH], tmp_path, ["$", "seq 50\r", "50\n$"])
        tmux.send(TOGGLE + "nihongo")
        for columns, rows in [(80, 24), (80, 30), (100, 20), (60, 24)]:
            tmux.resize(columns, rows)
            tmux.send("a")
            tmux.wait_for(lambda: "$ にほんごあ" in tmux.lines)
            tmux.send("\x7f")
            tmux.wait_for(lambda: "$ にほんご" in tmux.lines and "日本語" in "".join(tmux.lines))
        tmux.send(ESCAPE)
        everything = ["$ seq 50", *map(str, range(1, 51)), "$"]
        tmux.wait_for(lambda: [line for line in tmux.with_scrollback if line] == everything)
