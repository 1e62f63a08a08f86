"""The one-line bindings, exactly as docs/wrap.md gives them."""

import re
from pathlib import Path

import pytest
from support.programs import Tmux, need, path_with_tuikkc
from support.wrapped import HINT, STATUS, WRAP, switch_on, use_band

ALT_J = "\x1bj"
PAGE = (Path(__file__).parents[2] / "docs" / "wrap.md").read_text(encoding="utf-8")


def documented(language):
    return re.search(f"```{language}\n(.*)\n```", PAGE)[1] + "\n"


def shell_command(shell, folder):
    path = path_with_tuikkc(folder)
    prompt = "function fish_prompt; echo '$ '; end" if shell == "fish" else "PS1='$ '"
    (folder / ".zshrc").write_text(f"PATH='{path}'\n{prompt}\n{documented('zsh')}")
    (folder / "bashrc").write_text(f"{prompt}\n{documented('bash')}")
    words = {
        "bash": ["--rcfile", folder / "bashrc"],
        "zsh": ["-d"],
        "fish": ["--no-config", "-C", f"{prompt}; {documented('fish')}"],
    }
    return ["env", f"PATH={path}", f"HOME={folder}", f"ZDOTDIR={folder}", shell, *words[shell]]


def type_a_line(tmux):
    tmux.send(ALT_J)
    tmux.wait_for("[あ]")
    tmux.send("nihongo \r\r")


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_a_shell_binding_inserts_at_the_cursor(shell, tmp_path):
    need(shell)
    with Tmux() as tmux:
        tmux.start(shell_command(shell, tmp_path))
        tmux.wait_for("$")
        tmux.send("echo あ+z\x1b[D")
        type_a_line(tmux)
        tmux.wait_for("$ echo あ+日本語z")
        tmux.send(ALT_J)
        tmux.wait_for("[あ]")
        tmux.send("\x03")
        tmux.wait_for(lambda: "[あ]" not in "".join(tmux.lines))
        tmux.wait_for(lambda: "".join(tmux.lines).endswith("$ echo あ+日本語z"))
        tmux.send("-\r")
        tmux.wait_for(lambda: "あ+日本語-z" in tmux.lines)


def test_the_tmux_popup_types_into_the_pane(tmp_path):
    (tmp_path / "conf").write_text(documented("tmux"))
    with Tmux() as outer, Tmux() as inner:
        session = [*inner.command, "new-session", "sed 's/^/got /'"]
        path = path_with_tuikkc(tmp_path)
        outer.start(["env", "TMUX=", "SHELL=/bin/sh", f"PATH={path}", *session])
        outer.wait_for("[0]")
        inner("source-file", tmp_path / "conf")
        type_a_line(outer)
        outer.wait_for(lambda: outer.lines[0] == "日本語" and "[あ]" not in "".join(outer.lines))
        outer.send("\r")
        outer.wait_for("got 日本語")


def test_the_vimrc_line_follows_insert_mode(tmp_path, home):
    use_band(home)
    need("vim")
    (tmp_path / "vimrc").write_text("set nocp ttimeout ttimeoutlen=10\n" + documented("vim"))
    with Tmux() as tmux:
        tmux.start([*WRAP, "vim", "-n", "-i", "NONE", "-u", tmp_path / "vimrc"])
        tmux.wait_for("~")
        tmux.send("ix")
        tmux.wait_for(lambda: tmux.lines[0] == "x")
        switch_on(tmux)
        tmux.send("\x1b")
        tmux.wait_for(STATUS)
        tmux.send("a")
        tmux.wait_for(HINT)
