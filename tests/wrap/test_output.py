"""What a program prints above the band, and what the terminal answers."""

import fcntl
import struct
import termios

import pytest
from support.wrapped import STATUS, TOGGLE, Probe, switch_off, switch_on, use_band


@pytest.fixture
def probe(tmp_path, home):
    use_band(home)
    with Probe(tmp_path) as probe:
        probe.wait_for(STATUS)
        yield probe


def test_off_passes_every_byte_both_ways(probe):
    assert probe.program_size == (23, 80)
    output = (
        "\x1b[1;38;2;1;2;3m日本\x1b7\x1b[5;6H\x1b]0;題\x07\x1b[K\x1b8\t\x1b[m".encode() + b"\xff."
    )
    probe.prints(output)
    probe.wait_for(lambda: output in probe.output)
    typed = bytes(range(256)).replace(TOGGLE.encode(), b"") + "語\x1b[A\x1b[97;5u\x1bx".encode()
    probe.send(typed)
    probe.receives(typed)
    for unfinished in (b"\x1b", b"\x1b[", b"\x1bO", b"\xe8"):
        probe.send(unfinished)
        probe.receives(unfinished)


def test_the_band_outlives_clears_and_resets(probe):
    resets = [
        "\x1b[2J",
        "\x1b[H\x1b[J",
        "\x1b[9H\x1b[0J",
        "\x1bc",
        "\x1b[r",
        "\x1b[2;99r",
        "\x1b#8",
    ]
    for number, reset in enumerate(resets):
        probe.prints(reset + "\x1b[99;1H" + "scroll\r\n" * 30 + f"end {number}")
        probe.wait_for(lambda n=number: probe.lines[21:] == ["scroll", f"end {n}", STATUS])


def test_the_programs_scroll_region_outlives_a_repaint(probe):
    probe.prints("top\x1b[2;4r\x1b[4;1H")
    probe.shows("\x1b[J", then="Japanese")
    probe.prints("a\r\nb\r\nc\r\nd")
    probe.wait_for(lambda: probe.lines[:5] == ["top", "b", "c", "d", ""])


@pytest.mark.parametrize("saved", ["", "\x1b[3;7H\x1b7"])
def test_a_repaint_keeps_the_cursor_the_colours_and_the_saved_cursor(probe, saved):
    probe.shows(saved + "\x1b[1m\x1b[38;2;10;20;30m\x1b[6;9H\x1b[J", then="Japanese")
    probe.prints("X" + ("\x1b8Y" if saved else "") + "\x1b[9Hdone")
    probe.wait_for("done")
    cell = probe.screen.buffer[5][8]
    assert (cell.data, cell.fg, cell.bold) == ("X", "0a141e", True)
    assert probe.lines[2] == ("      Y" if saved else "")
    probe.send("k")
    probe.receives("k")  # and no report that the program did not ask for


def test_the_programs_cursor_report_is_not_taken_for_ours(probe):
    probe.prints("\x1b7\x1b[2;3H\x1b[6n\x1b[8;9H\x1b[J")
    probe.receives("\x1b[2;3R")
    probe.wait_for(STATUS)
    probe.prints("X")
    probe.wait_for(lambda: probe.lines[7] == "        X")


def test_a_terminal_that_never_reports_the_cursor_still_works(probe):
    probe.screen.write_process_input = lambda data: None
    probe.prints("\x1b7\x1b[2Jafter")
    probe.wait_for(lambda: probe.lines[0] == "after" and probe.lines[-1] == STATUS)


def test_a_string_that_never_ends_does_not_cost_the_band(probe):
    probe.shows("\x1b[5H\x1b[J\x1b]0;never", then="Japanese")


def test_reports_tell_the_programs_size(probe):
    probe.prints("\x1b[999;999H\x1b[6n")
    probe.receives("\x1b[23;80R")
    probe.send("\x1b[8;24;80t\x1b[4;480;800t\x1b[48;24;80;480;800t\x1b[6;20;10t\x1b[24;1R")
    probe.receives("\x1b[8;23;80t\x1b[4;460;800t\x1b[48;23;80;460;800t\x1b[6;20;10t\x1b[23;1R")


def test_the_size_follows_the_terminal_and_the_band(probe):
    probe.screen.resize(30, 100)
    fcntl.ioctl(probe.master, termios.TIOCSWINSZ, struct.pack("4H", 30, 100, 1000, 600))
    probe.wait_for(lambda: probe.program_size == (29, 100) and probe.lines[29] == STATUS)
    assert probe.lines.count(STATUS) == 1
    probe.shows("\x1b[?2048h", then="2048h")
    switch_on(probe)
    assert probe.program_size == (21, 100)
    probe.receives("\x1b[48;21;100;420;1000t")
    switch_off(probe)
    probe.receives("\x1b[48;29;100;580;1000t")
    assert not any(probe.lines[:-1])


def test_typing_works_however_small_the_terminal(probe):
    switch_on(probe)
    for columns, rows, program_rows in [
        (40, 10, 6),
        (20, 6, 4),
        (8, 3, 2),
        (2, 2, 2),
        (80, 24, 15),
    ]:
        probe.resize(columns, rows)
        probe.wait_for(lambda size=(program_rows, columns): probe.program_size == size)
        probe.send("nihongo \r")
        probe.receives("日本語")
