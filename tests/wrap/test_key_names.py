import pytest

from tuikkc.ui.wrap.input_parser import InputParser
from tuikkc.ui.wrap.keyboard import erases_singly

NAMES = {
    "c-^": [
        "\x1e",
        "\x1b[27;6;94~",
        "\x1b[27;5;54~",
        "\x1b[54;5u",
        "\x1b[54:94;6u",
        "\x1b[94;133u",
    ],
    "c-u": ["\x15", "\x1b[27;5;117~", "\x1b[117;5u", "\x1b[117;5:2u"],
    "c-space": ["\x00", "\x1b[32;5u"],
    "esc": ["\x1b[27u", "\x1b[27;1;27~", "\x1b[91;5u"],
    "enter": ["\r", "\x1bOM", "\x1b[13u", "\x1b[57414u"],
    "c-j": ["\n", "\x1b[106;5u"],
    "bs": ["\x7f", "\x08", "\x1b[127u"],
    "space": ["\x1b[32;2u"],
    "a": ["\x1b[97u"],
    "A": ["\x1b[27;2;65~", "\x1b[97;2u", "\x1b[97;65u", "\x1b[97;2;65u"],
    "?": ["\x1b[27;2;63~", "\x1b[47:63;2u"],
    "1": ["\x1bOq", "\x1b[57400;129u"],
    "s-tab": ["\x1b[Z", "\x1b[9;2u", "\x1b[27;2;9~"],
    "up": ["\x1b[A", "\x1bOA", "\x1b[1;129A"],
    "left": ["\x1b[57417u", "\x1b[57417;129u"],
    "pgdn": ["\x1b[6~", "\x1b[57422u"],
    "s-left": ["\x1b[1;2D", "\x1b[d", "\x1b[57417;2u", "\x1bO2D"],
    "s-right": ["\x1b[c"],
    "c-down": ["\x1bOb", "\x1b[57420;5u"],
    "s-home": ["\x1b[7$"],
    "c-del": ["\x1b[3;5~", "\x1b[3^", "\x1b[57426;5u"],
    ",": ["\x1bOl", "\x1b[57416u"],
    "f1": ["\x1bOP", "\x1b[11~", "\x1b[[A"],
    "f7": ["\x1b[18~"],
    "f12": ["\x1b[24~"],
    "m-x": ["\x1bx", "\x1b[120;3u"],
    "other": ["\x1b[2~", "\x1b[1;6A", "\x1b[97;9u", "\x1b[99999999u", "\x1b[3@"],
}
REPORTS = [
    *("\x1b[I", "\x1b[O", "\x1b[<0;5;5M", "\x1b[M !\xff", "\x1b[12;40R", "\x1b[?62;4c", "\x1b[?1u"),
    *("\x1b]11;rgb:0000/0000/0000\x1b\\", "\x1b]52;c;YWJj\x07", "\x1bP>|xterm(380)\x1b\\"),
    *("\x1b[?2026;2$y", "\x1b[97;1:3u", "\x1b[57441;2u", "\x1b[4;2$y", "\x1b[57417;1:3u"),
]


@pytest.mark.parametrize("name", NAMES)
def test_a_key_has_one_name_in_every_encoding(name):
    for sequence in NAMES[name]:
        assert [token.name for token in InputParser().feed(sequence.encode())] == [name], sequence


def test_reports_are_whole_and_no_keys():
    reports = [report.encode("latin-1") for report in REPORTS]
    tokens = InputParser().feed(b"".join(reports))
    assert [(token.kind, token.raw) for token in tokens] == [("report", raw) for raw in reports]


def test_a_sequence_is_still_known_after_its_esc_has_gone_out(monkeypatch):
    monkeypatch.setattr("tuikkc.ui.wrap.input_parser.monotonic", lambda: 1.0)
    parser = InputParser()
    assert parser.feed(b"\x1b") == []
    assert [token.name for token in parser.release()] == ["esc"]
    parser.escape_passed()
    assert parser.feed(b"[Ak") == [("key", b"\x1b[A", "up", 1), ("text", b"k", "", 0)]


def test_only_text_that_all_programs_erase_alike_is_erased():
    assert erases_singly("𠮷野家でabc🍣")
    assert not any(map(erases_singly, ["か\u3099", "👍🏽", "🇯🇵", "❤\ufe0f", "👩\u200d💻", "ｶﾞ"]))
