import pytest
from hypothesis import given
from hypothesis import strategies as st
from prompt_toolkit.input import create_pipe_input

from tuikkc.ime.key_names import NAMES, SAME_BYTE
from tuikkc.ui.toolkit_keys import key_name, key_presses, read_modern_keys


def names(*reads, pauses=False):
    with create_pipe_input() as keyboard:
        read_modern_keys(keyboard)
        presses = []
        for data in filter(None, reads):
            keyboard.send_text(data)
            presses += keyboard.read_keys() + (keyboard.flush_keys() if pauses else [])
        return [key_name(press) for press in presses + keyboard.flush_keys()]


SEQUENCES = {
    " ": ["space"],
    "\r": ["enter"],
    "\x7f": ["bs"],
    "\x1e": ["c-^"],
    "\x1b[1;2D": ["s-left"],
    "\x1bOP": ["f1"],
    "\x1b[[A": ["f1"],
    "\x1b[32;2u": ["space"],
    "\x1b[27;2;32~": ["space"],
    "\x1b[27u": ["esc"],
    "\x1b[13;2u": ["enter"],
    "\x1b[9;2u": ["s-tab"],
    "\x1b[117;5u": ["c-u"],
    "\x1b[117;133u": ["c-u"],  # with Num Lock on
    "\x1b[27;5;117~": ["c-u"],
    "\x1b[54;5u": ["c-^"],
    "\x1b[49:33;2u": ["!"],
    "\x1b[97;1:3u": [],  # a release
    "\x1b[57441;2u": [],  # Shift itself
    "\x1b[59;5u": [],  # Ctrl-; has no plain byte
    "\x1b[9999999u": [],
    "\x1b[I": [],  # focus
    "\x1b[?62;4c": [],  # a report
    "\x1b[1;13A": [],
}


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_a_sequence_is_its_key_or_nothing_but_never_text(sequence):
    assert names(f"a{sequence}z") == ["a", *SEQUENCES[sequence], "z"]


@given(st.lists(st.sampled_from(sorted(SEQUENCES)), max_size=5), st.integers(0, 30))
def test_a_read_may_end_anywhere(sequences, cut):
    data = "".join(sequences)
    assert names(data[:cut], data[cut:]) == names(data)


def test_the_late_end_of_a_sequence_is_not_typed():
    assert names("\x1b[32;", "2u", "\x1b", "[", pauses=True) == ["space", "esc", "["]


def test_every_name_survives_the_round_trip():
    for name in NAMES - set(SAME_BYTE):
        assert [key_name(press) for press in key_presses(name)] == [name]
