"""Real programs for tests: skipping without them, and tmux as a terminal that has everything."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import termios
import time

import pytest
from support.terminal import DEADLINE, TUIKKC


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


def path_with_tuikkc(folder):
    """A PATH on which `tuikkc` is the code under test."""
    script = folder / "bin" / "tuikkc"
    script.parent.mkdir(exist_ok=True)
    script.write_text(f'#!/bin/sh\nexec {shlex.join(TUIKKC)} "$@"\n')
    script.chmod(0o755)
    return f"{script.parent}:{os.environ['PATH']}"


def _by_cell(capture):
    """Rows with each run's whole pen in braces. tmux gives only changes, and unused blanks."""
    attributes, colours, drawing, rows = set(), {}, "", []
    for line in capture.splitlines():
        row, last = "", ""
        for codes, shift, text in re.findall("\x1b\\[(.*?)m|([\x0e\x0f])|([^\x1b\x0e\x0f]+)", line):
            if re.match("[349][0-9]|10[0-7]|5[89]", codes):
                colours[{"9": "3", "1": "4"}.get(codes[0], codes[0])] = codes
            elif codes:
                if codes.split(";")[0] == "0":
                    attributes, colours, drawing = set(), {}, ""
                attributes |= set(codes.split(";")) - {"0"}
            elif shift:
                drawing = "lines" * (shift == "\x0e")
            else:
                shown = {*attributes, *colours.values(), drawing} - {"", "39", "49", "59"}
                pen = " ".join(sorted(code for code in shown if not code.startswith("58")))
                row, last = row + f"{{{pen}}}" * (pen != last) + text, pen
        rows.append(re.sub(r"(?:\{[^{}]*\}| )+\Z", "", row))
    return rows


class Tmux:
    """A tmux server of its own. Unlike pyte, it has an alternate screen, reflow and scrollback."""

    def __init__(self):
        need("tmux")
        self._folder = tempfile.TemporaryDirectory()  # short enough for a socket's path
        self.command = ["tmux", "-u", "-f", os.devnull, "-S", f"{self._folder.name}/socket"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        subprocess.run([*self.command, "kill-server"], capture_output=True)
        self._folder.cleanup()

    def __call__(self, *words):
        command = [*self.command, *map(str, words)]
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    def start(self, command, columns=80, rows=24):
        self("new-session", "-d", "-x", columns, "-y", rows, *command)

    def resize(self, columns, rows):
        """tmux changes its screen at once, but may take a quarter of a second to tell the pty."""
        self("resize-window", "-x", columns, "-y", rows)
        pty = os.open(self("display", "-p", "#{pane_tty}").strip(), os.O_RDONLY | os.O_NOCTTY)
        self.wait_for(lambda: termios.tcgetwinsize(pty) == (rows, columns))
        os.close(pty)

    def send(self, text):
        self("send-keys", "-H", *(f"{byte:x}" for byte in text.encode()))

    @property
    def lines(self):
        return self("capture-pane", "-p").splitlines()

    @property
    def with_scrollback(self):
        return self("capture-pane", "-p", "-S", "-").splitlines()

    @property
    def picture(self):
        """All that can be seen of the pane: scrollback, colours, long lines and the cursor."""
        facts = "#{cursor_x} #{cursor_y} #{cursor_flag} #{alternate_on} #{history_size}"
        facts += " #{pane_height} #{wrap_flag} #{insert_flag} #{keypad_flag}"
        facts += " #{scroll_region_upper} #{scroll_region_lower}"
        capture, rule = ["capture-pane", "-p", "-S", "-"], [";", "display-message", "-p", "@@", ";"]
        text = self(*capture, "-eN", *rule, *capture, "-J", *rule, "display-message", "-p", facts)
        coloured, joined, state = text.split("@@\n")
        return [*_by_cell(coloured), *joined.replace(" ", "").splitlines(), state]

    def wait_for(self, wanted):
        holds = wanted if callable(wanted) else lambda: wanted in "\n".join(self.lines)
        deadline = time.monotonic() + DEADLINE
        while not holds():
            assert time.monotonic() < deadline, "\n".join([f"waited for {wanted}", *self.lines])
            time.sleep(0.02)
