from itertools import groupby, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tuikkc.ui.wrap.cursor_reports import CursorReports
from tuikkc.ui.wrap.input_parser import InputParser
from tuikkc.ui.wrap.output_scanner import Control, OutputScanner
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.split_screen import SplitScreen

FRAGMENTS = [
    *(b"\x1b", b"\x1b[", b"\x1b[?", b"\x1b]0;", b"\x1bP", b"\x1b\\", b"\x07", b"\x18", b"\x1b#"),
    *(bytes([byte]) for byte in b"01278;:!<>rJHfdmhlnpstucMOR~ \r\n"),
    *(b"99", b"1049", b"2004", b"2026", b"\x1b[r", b"\x1b[2J", b"\x1b[H", b"\x1b[J", b"\x1b[99;1H"),
    *(b"\x1b[?1049h", b"\x1b[?1049l", b"\x1b[200~", b"\x1b[201~", b"\x1b[M", "語".encode()),
]
streams = st.lists(st.sampled_from(FRAGMENTS) | st.binary(max_size=3), max_size=40).map(b"".join)
cuts = st.lists(st.integers(0, 120), max_size=30)


def splits(data, cuts):
    """Whole, cut at `cuts`, and a byte at a time."""
    for points in ([], sorted(cuts), range(len(data))):
        yield [data[a:b] for a, b in pairwise([0, *points, None]) if data[a:b]]


def banded(out):
    reports = CursorReports(out)
    screen = SplitScreen(
        Size(24, 80), out.extend, reports.ask, reports.program_asked, lambda _: None
    )
    screen.show([b"status"], mark_pastes=False)
    return screen, reports


def scanned(reads):
    scanner = OutputScanner(23)
    pieces = [piece for read in reads for piece in scanner.feed(read)]
    joined = []
    for kind, group in groupby(pieces, type):
        run = list(group)
        joined += [b"".join(run)] if kind is bytes else run
    return joined, scanner.held, scanner.at_rest


@settings(max_examples=200)
@given(streams, cuts)
def test_any_bytes_split_anywhere_scan_as_they_do_whole(data, cuts):
    whole, *others = map(scanned, splits(data, cuts))
    assert others == [whole, whole]
    pieces, held, _ = whole
    assert b"".join(getattr(piece, "raw", piece) for piece in pieces) + held == data


@settings(max_examples=150)
@given(streams, cuts)
def test_any_bytes_split_anywhere_give_the_terminal_the_same_output(data, cuts):
    def output(reads):
        out = bytearray()
        screen, reports = banded(out)
        screen.update()
        for read in reads:
            screen.write(read)
            while screen.waiting:
                reports.answered(3, 4)
                screen.write(b"")
        return out

    whole, *others = map(output, splits(data, cuts))
    assert others == [whole, whole]


@settings(max_examples=200)
@given(streams, cuts)
def test_any_input_split_anywhere_decodes_as_it_does_whole(data, cuts):
    def decoded(reads):
        parser = InputParser()
        tokens = [token for read in reads for token in parser.feed(read) if token.raw]
        assert b"".join(token.raw for token in tokens) + parser.held() == data
        joined = []
        for kind, group in groupby(tokens, lambda token: token.kind):
            run = list(group)
            joined += [b"".join(token.raw for token in run)] if kind in ("text", "paste") else run
        return joined

    whole, *others = map(decoded, splits(data, cuts))
    assert others == [whole, whole]


@pytest.mark.parametrize("rows", [1, 9, 10, 23, 29, 99, 100, 199])
def test_only_moves_below_the_program_are_reported(rows):
    scanner = OutputScanner(rows)
    for row in (*range(250), 999, 9999):
        [piece] = scanner.feed(b"\x1b[%d;5H" % row)
        assert isinstance(piece, Control) == (row > rows)


def test_what_a_string_carries_is_no_command():
    passthrough = b"\x1bPtmux;\x1b\x1b[2J\x07\x1b\x1b[r\x1b\\"
    assert scanned([passthrough, b"\x1b[r"])[0] == [passthrough, Control(b"\x1b[r", b"[r", (0,))]


@pytest.mark.parametrize(
    ("output", "at_rest"),
    [
        (b"\x1b]0;title", False),
        (b"\x1b]0;title\x07", True),
        (b"\xe8\xaa", False),
        (b"\x1b[3", True),
    ],
)
def test_at_rest_only_outside_strings_and_characters(output, at_rest):
    assert scanned([output])[2] == at_rest


@pytest.mark.parametrize(
    ("start", "end"),
    [(b"\x1b[?2026h", b"\x1b[?2026l"), (b"\x1b]0;half", b"\x07"), (b"\xe8\xaa", b"\x9e")],
)
def test_no_repaint_inside_a_frame_a_string_or_a_character(start, end, monkeypatch):
    monkeypatch.setattr("tuikkc.ui.wrap.split_screen.monotonic", lambda: 1.0)
    out = bytearray()
    screen, _ = banded(out)
    for output in (b"", b"\x1b[5H\x1b[J" + start, end):
        screen.write(output)
        screen.update()
    assert b"status" in out.partition(start + end)[2]
