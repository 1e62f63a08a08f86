"""What the model of the screen knows, and what it admits that it does not."""

import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tuikkc.ui.wrap.cursor_reports import Question
from tuikkc.ui.wrap.model.cells import PLAIN, with_sgr
from tuikkc.ui.wrap.model.emulator import Emulator
from tuikkc.ui.wrap.model.mirror import Lasting, Mirror
from tuikkc.ui.wrap.raw_terminal import Size

FLOOD = b"".join(b"line %d\r\n" % number for number in range(40_000))
FRAGMENTS = [
    *(
        b"\x1b",
        b"\x1b[",
        b"\x1b[?",
        b"\x1b]",
        b"\x1bP",
        b"\x1b\\",
        b"\x07",
        b"\x1b(",
        b"1049",
        b"69",
    ),
    *(bytes([byte]) for byte in b"0123678;:@ABCDEGHJKLMPSTXZbcdhlmrsu \r\n\b\t\x0e\xff"),
    *(text.encode() for text in ("語", "\u3099", "❤️", "long " * 3)),
]


def known_rows(emulator):
    grid = emulator.grid
    return [y for y in range(grid.lines) if grid.buffer[y].known()]


def after(output):
    emulator = Emulator(20, 5, ambiguous=1)
    emulator.feed(output)
    return emulator


@pytest.mark.parametrize(
    "output",
    [
        b"\x1bPq#0~~\x1b\\",  # sixel
        b"\x1b_Ga=T,f=100;AAAA\x1b\\",  # kitty's images
        b"\x1b]1337;File=inline=1:AAAA\x07",  # iTerm2's
        b"\x1bPtmux;\x1b\x1b_Ga=T;AAAA\x1b\x1b\\\x1b\\",
        b"\x1b[1;1;2;2$z",  # erases a rectangle
        b"\x1b#6",  # doubles a row's width
    ],
)
def test_an_image_or_an_unknown_sequence_loses_the_screen_until_it_is_cleared(output):
    emulator = after(b"text" + output)
    assert not emulator.trusted and not known_rows(emulator)
    emulator.feed(b"\x1b[2J\x1b[H")
    assert emulator.trusted and len(known_rows(emulator)) == 5


def test_questions_titles_and_keyboard_modes_change_nothing():
    emulator = after(
        b"a\x1b[>4;2m\x1b[>c\x1b]11;?\x07\x1bP+q544e\x1b\\\x1b[?12$p\x1b[22;0;0t\x1b[>1u\x1b[3J"
        b"\x1b]133;A\x1b\\\x1b]7;file:///\x07\x1bktitle\x1b\\\x1b[6 q\x1b[0%m\x1bPzz\x1b\\b"
    )
    assert emulator.grid.buffer[0][:2] == [("a", PLAIN), ("b", PLAIN)]
    assert emulator.trusted and len(known_rows(emulator)) == 5


@pytest.mark.parametrize("mode", [b"\x1b[?6h", b"\x1b[?69h\x1b[3;9s"])
def test_origin_mode_and_side_margins_are_not_modelled(mode):
    assert not after(mode + b"\x1b[2J\x1b[H").trusted


def test_a_row_whose_width_terminals_dispute_is_known_only_after_its_text():
    row = after("I ❤️ 寿司".encode()).grid.buffer[0]
    assert not row.known() and not row.known(4) and row.known(8)


def test_a_pen_keeps_the_programs_own_words():
    pen = PLAIN
    for parameters in (b"1;2;31", b"4:3;38;5;1", b"22;58:2::1:2:3"):
        pen = with_sgr(pen, parameters)
    assert pen.after(PLAIN) == b"\x1b[0;4:3;38;5;1;58:2::1:2:3m"


def test_a_link_is_restored_with_its_text():
    row = after(b"\x1b]8;;file:///a\x1b\\a\x1b]8;;\x1b\\b").grid.buffer[0]
    assert row.redrawn(0, 2) == b"\x1b]8;;file:///a\x1b\\a\x1b]8;;\x1b\\b"


def test_a_cursor_that_is_not_where_we_thought_discredits_the_rows():
    emulator = after(b"one\r\ntwo")
    emulator.grid.locate(1, 3)
    assert len(known_rows(emulator)) == 5
    emulator.grid.locate(2, 0)
    assert known_rows(emulator) == [2, 3, 4]


def test_the_end_of_a_flood_is_known_with_the_state_from_its_start():
    mirror = Mirror(Size(5, 20), ambiguous=1)
    for output in (b"shell", Lasting(b"\x1b[?1049h"), b"\x1b[1;32m", FLOOD, b"$ "):
        mirror.note(output)
    emulator = mirror.current()
    assert emulator.trusted and len(known_rows(emulator)) == 5
    assert emulator.grid.buffer[3].redrawn(0, 10) == b"\x1b[0;1;32mline 39999\x1b[0m"
    assert emulator.alternate


def test_the_middle_of_a_huge_image_is_not_taken_for_text():
    mirror = Mirror(Size(5, 20), ambiguous=1)
    for output in (b"\x1b]1337;File=:", FLOOD, b"\x07"):
        mirror.note(output)
    assert not known_rows(mirror.current())


def test_an_answer_counts_at_the_place_of_its_question():
    mirror, question = Mirror(Size(5, 20), ambiguous=1), Question(ours=True, deadline=0.0)
    mirror.note_takeover()
    mirror.note_question(question)
    mirror.note(b"one\r\n$ ")
    question.answer = 3, 1
    emulator = mirror.current()
    assert (emulator.grid.cursor.y, emulator.grid.cursor.x) == (3, 2)
    assert known_rows(emulator) == [2, 3, 4]


def test_memory_does_not_grow_with_the_output():
    mirror = Mirror(Size(24, 80), ambiguous=1)
    mirror.current()
    tracemalloc.start()
    for number in range(5000):
        mirror.note(b"\x1b]0;" * (number == 2500) + FLOOD[number : number + 4000])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2_000_000


@settings(max_examples=300)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=50), st.integers(1, 9), st.integers(1, 4))
def test_any_output_leaves_a_whole_grid(fragments, columns, rows):
    emulator = Emulator(columns, rows, ambiguous=2)
    for fragment in fragments:
        emulator.feed(fragment)
    grid = emulator.grid
    assert [len(grid.buffer[y]) for y in range(rows)] == [columns] * rows
    assert 0 <= grid.cursor.y < rows and 0 <= grid.cursor.x <= columns
