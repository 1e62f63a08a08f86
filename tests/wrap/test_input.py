"""What the program receives while Japanese is on, with the band to show each state."""

import sys

import pytest
from support.terminal import TUIKKC
from support.wrapped import (
    HINT,
    STATUS,
    TOGGLE,
    Probe,
    logged,
    switch_off,
    switch_on,
    use_band,
)

F4, F5 = "\x1bOS", "\x1b[15~"
MEGABYTE = "kana かな \x1b[A\r" * 60_000


@pytest.fixture(autouse=True)
def band(home):
    use_band(home)


@pytest.fixture
def probe(tmp_path):
    with Probe(tmp_path) as probe:
        switch_on(probe)
        yield probe


def patched(code):
    """The wrapper, after `code` has broken a part of it."""
    main = "from tuikkc.cli.main import main; raise SystemExit(main())"
    return [sys.executable, "-c", f"{code}\n{main}", "wrap", "--"]


def test_only_committed_text_and_unused_keys_reach_the_program(probe, home):
    size = probe.program_size
    probe.send("nihongo")
    probe.wait_for(lambda: probe.lines[size[0]] == "[あ] にほんご" and "日本語" in probe.text)
    assert "Your documents" in probe.text and "Dictionary" in probe.text
    probe.send(" ")
    probe.wait_for("[あ] 日本語")
    assert probe.program_size == size
    probe.send("\r\x1b[D\x01\x7f\t\r漢字\x1b[24~")
    probe.receives("日本語\x1b[D\x01\x7f\t\r漢字\x1b[24~")
    probe.send("kana")
    switch_off(probe)  # which commits
    probe.send("himitsu\r")
    probe.receives("かなhimitsu\r")
    switch_on(probe)
    probe.send("neko \r")
    probe.receives("猫")
    assert "日本語".encode() in logged(home) and b"himitsu" not in logged(home)


def test_reports_pass_a_composition_by(probe):
    reports = "\x1b[I\x1b[<0;5;5M\x1b[M !!\x1b]11;rgb:00/00/00\x1b\\\x1b[?62;4c\x1b[97;1:3u"
    probe.send(f"ka{reports}na\r")
    probe.receives(reports + "かな")


def test_a_cursor_report_is_never_taken_for_f3(probe):
    for column in (1, 2, 5, 65):  # as F3 alone, with Shift, with Ctrl and with Caps Lock
        probe.send("ka")
        probe.wait_for("[あ] か")
        probe.prints(f"\x1b[1;{column}H\x1b[6n")
        probe.receives(f"\x1b[1;{column}R")
        probe.send("\r")
        probe.receives("か")
    assert "PRIVATE" not in probe.text
    probe.send("\x1bOR")
    probe.wait_for("[あ PRIVATE]")


def test_the_key_after_a_prefix_follows_it(probe):
    probe.send("\x18e\x02a\r")  # in a shell, Ctrl-X is a prefix and Ctrl-B is not
    probe.receives("\x18e\x02あ")
    probe.shows("\x1b[?1049h\x1b[1;9H.", then=".")
    for command in ("\x02c", "\x01 ", "\x14n", "\x184f", "\x02\x02", "\x05"):
        probe.send(command + "a\r")
        probe.receives(command + "あ")
    for key, answer in (("\x02", "\x1b[1;3H"), ("\x13", "\x1b[9HSaved\x1b[1;3H")):
        probe.send(key)
        probe.receives(key)
        probe.shows(answer, then=answer)
        probe.send("a\r")
        probe.receives("あ")


def test_keys_as_a_program_has_them_encoded(probe):
    probe.send("\x1b[107u\x1b[97u\x1b[27ua\x1b[13u\x1b[119;5u\x1b[27;6;94~x\x1b[54;5ui\r")
    probe.receives("あ\x1b[119;5uxい")


def test_esc_cancels_a_composition_and_otherwise_passes(probe):
    probe.send("kana")
    probe.wait_for("[あ] かな")
    probe.send("\x1b")
    probe.wait_for(HINT)
    probe.send("\x1b")
    probe.receives("\x1b")
    probe.send("a\r")
    probe.receives("あ")


def test_a_megabyte_of_paste_passes_unconverted_in_either_state(probe, home):
    paste = f"\x1b[200~{MEGABYTE}{TOGGLE}\x1b[201~"
    probe.send("a" + paste)  # bracketed at our request, not the program's
    probe.receives(f"あ{MEGABYTE}{TOGGLE}")
    probe.shows("\x1b[?2004h", then="2004h")
    probe.send(paste)
    probe.receives(paste)
    switch_off(probe)
    probe.send(paste)
    probe.receives(paste)
    assert b"kana" not in logged(home)


def test_pastes_are_bracketed_while_on_whatever_the_program_asks(probe):
    bracketed = 2004 << 5  # as pyte keeps private modes
    probe.wait_for(lambda: bracketed in probe.screen.mode)
    probe.shows("\x1b[?2004h\x1b[?2004l.", then=".")
    assert bracketed in probe.screen.mode
    switch_off(probe)
    probe.wait_for(lambda: bracketed not in probe.screen.mode)


def test_a_burst_is_a_paste_where_the_terminal_brackets_none(probe):
    probe.send("kana " * 250)
    probe.receives("kana " * 250)


def test_undo_and_reconversion_delete_only_what_was_just_committed(probe):
    probe.send(F5 + F4)
    probe.receives(F5 + F4)
    probe.send("nihongo \r")
    probe.receives("日本語")
    for key in (F5, F4):
        probe.send(key)
        probe.receives("\x7f" * 3)
        probe.wait_for("[あ] 日本語")
        probe.send("\r")
        probe.receives("日本語")
    for move in ("\x1b[D", "\x1b[<0;5;5M", "\x1b[200~\x1b[201~"):
        probe.send(f"a\r{move}{F5}{F4}")
        probe.receives(f"あ{'' if '200' in move else move}{F5}{F4}")


def test_a_program_can_switch_japanese_but_not_commit(probe):
    probe.prints("\x1b[<s\x1b[<0t")
    probe.wait_for(STATUS)
    probe.prints("\x1b[<r")
    probe.wait_for(HINT)
    probe.send("ka")
    probe.wait_for("[あ] か")
    probe.shows("\x1b[<0t.", then=".")
    probe.send("na\r")
    probe.receives("かな")


def test_a_long_composition_keeps_its_end_in_sight(probe):
    probe.send("a" * 60 + "owari")
    probe.wait_for(lambda: probe.lines[15].startswith("[あ] ..あ") and "おわり" in probe.lines[15])


def test_settings_choose_the_key_and_the_language(tmp_path, home):
    use_band(home, 'toggle_key = "c-_"\nlanguage = "ja"\n')
    with Probe(tmp_path, wrap=[*TUIKKC, "wrap", "--private", "--"]) as probe:
        probe.wait_for("[A プライベート] Ctrl-_ 日本語入力")
        probe.send(f"{TOGGLE}\x1fneko")
        probe.wait_for("Space 変換")
        probe.send(" \r")
        probe.receives(f"{TOGGLE}猫")
    assert logged(home) == (home.config / "settings.toml").read_bytes()


def test_committed_text_carries_no_control_character(tmp_path):
    wrap = patched(
        "from dataclasses import replace\n"
        "from tuikkc.ime.method import InputMethod as M\n"
        "press = M.press\n"
        r"M.press = lambda m, k: replace(press(m, k), committed='a\rb\n\x1b[c\x9b\x03\u2028d')"
    )
    with Probe(tmp_path, wrap=wrap) as probe:
        probe.send(TOGGLE + "k")
        probe.receives("ab[cd")


@pytest.mark.parametrize("part", ["__init__", "press", "hints"])
def test_a_failing_input_method_leaves_a_relay(tmp_path, part):
    wrap = patched(
        f"from tuikkc.ime.method import InputMethod as M; M.{part} = lambda *a, **k: 1/0"
    )
    with Probe(tmp_path, wrap=wrap) as probe:
        probe.send(TOGGLE + "\x01")
        probe.wait_for("Japanese input failed")
        assert "ZeroDivisionError" in probe.lines[-1]
        probe.send("kana" + TOGGLE)
        probe.receives("\x01kana" + TOGGLE)
        assert probe.program_size == (23, 80)


def test_a_failing_band_leaves_a_relay_and_the_whole_screen(tmp_path):
    wrap = patched(
        "from tuikkc.ui.wrap.split_screen import SplitScreen; SplitScreen._set_margins = None"
    )
    with Probe(tmp_path, wrap=wrap) as probe:
        probe.prints("\x1b[r")
        probe.wait_for("wrap failed and now only relays")
        probe.send("kana" + TOGGLE)
        probe.receives("kana" + TOGGLE)
        probe.shows("still here", then="still here")
        assert probe.program_size == (24, 80) and probe.screen.margins in (None, (0, 23))
        assert STATUS not in probe.text
