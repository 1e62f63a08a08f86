"""Asking tmux what is on the screen. No other common terminal will tell."""

import os
import subprocess

_ANSWER_TIME = 1.0
_FORMAT = "#{pane_tty} #{cursor_y} #{cursor_x} #{pane_width}"


def pane_as_output() -> bytes:
    """Output that would draw the present screen, or nothing if our terminal is no tmux pane."""
    pane = os.environ.get("TMUX_PANE")
    if not (pane and os.environ.get("TMUX")):
        return b""
    command = ["tmux", "-u", "display-message", "-p", "-t", pane, _FORMAT]
    command += [";", "capture-pane", "-p", "-e", "-J", "-t", pane]
    try:
        answer = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_ANSWER_TIME, check=True
        )
        head, *lines = answer.stdout.removesuffix(b"\n").split(b"\n")
        tty, row, column, columns = head.split()
        # A terminal that was started from a pane inherits the variables.
        if os.fsdecode(tty) != os.ttyname(0) or int(column) >= int(columns):
            return b""
    except (OSError, ValueError, subprocess.SubprocessError):
        return b""
    # tmux writes line-drawing characters between SO and SI.
    start, end = b"\x1b[m\x1b[H\x1b[2J\x1b)0", b"\x1b[m\x0f\x1b)B"
    return start + b"\r\n".join(lines) + end + b"\x1b[%d;%dH" % (int(row) + 1, int(column) + 1)
