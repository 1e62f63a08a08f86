"""Asking tmux what no other common terminal will tell."""

import getopt
import os
import subprocess
import termios
import tty
from contextlib import suppress
from pathlib import Path

_ANSWER_TIME = 3.0
_OPTIONS = "2c:CDdf:hlL:NqS:T:uUvV"


def pane_as_output() -> bytes:
    """Output that would draw the present screen, or nothing if our terminal is no tmux pane."""
    pane = os.environ.get("TMUX_PANE")
    if not (pane and os.environ.get("TMUX")):
        return b""
    facts = "#{pane_tty} #{cursor_y} #{cursor_x} #{pane_width}"
    command = ["tmux", "-u", "display-message", "-p", "-t", pane, facts]
    command += [";", "capture-pane", "-p", "-e", "-J", "-t", pane]
    try:
        head, *lines = _answer(command)
        device, row, column, columns = head.split()
        # A terminal that was started from a pane inherits the variables.
        if os.fsdecode(device) != os.ttyname(0) or int(column) >= int(columns):
            return b""
    except (OSError, ValueError, subprocess.SubprocessError):
        return b""
    # tmux writes line-drawing characters between SO and SI.
    start, end = b"\x1b[m\x1b[H\x1b[2J\x1b)0", b"\x1b[m\x0f\x1b)B"
    return start + b"\r\n".join(lines) + end + b"\x1b[%d;%dH" % (int(row) + 1, int(column) + 1)


def active_pane(client: int) -> str:
    """The device of the pane that gets this process's keys, if the process is a tmux client.

    It needs Linux's /proc, and is empty elsewhere.
    """
    process = Path(f"/proc/{client}")
    with suppress(OSError, ValueError, getopt.GetoptError, subprocess.SubprocessError):
        if not (process / "comm").read_bytes().startswith(b"tmux: client"):
            return ""
        words = os.fsdecode((process / "cmdline").read_bytes()).split("\0")
        options = getopt.getopt(words[1:], _OPTIONS)[0]
        socket = [word for option in options if option[0] in ("-L", "-S") for word in option]
        command = [f"{process}/exe", *socket, "list-clients", "-F", "#{client_pid} #{pane_tty}"]
        # TMUX names the server that we run in, and the client is attached to another.
        environment = {name: value for name, value in os.environ.items() if name != "TMUX"}
        for line in _answer(command, environment, process / "cwd"):
            pid, _, device = os.fsdecode(line).partition(" ")
            if pid == str(client):
                return device
    return ""


def local_modes(device: str) -> int | None:
    """A pane's termios local modes, or None if it has gone."""
    with suppress(OSError, termios.error):
        fd = os.open(device, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
        try:
            return int(termios.tcgetattr(fd)[tty.LFLAG])
        finally:
            os.close(fd)
    return None


def _answer(
    command: list[str], environment: dict[str, str] | None = None, folder: Path | None = None
) -> list[bytes]:
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=_ANSWER_TIME,
        check=True,
        env=environment,
        cwd=folder,
    )
    return done.stdout.removesuffix(b"\n").split(b"\n")
