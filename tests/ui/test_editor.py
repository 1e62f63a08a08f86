"""Typing, editing, saving and leaving, in the real program."""

import re
import subprocess
import termios

import pytest
from support import editing as keys
from support.editing import ctrl, editor, pasted, save_and_quit, wait_for_line
from support.terminal import TUIKKC, Terminal

from tuikkc.learning.log.log_file import Log
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.toml_file import settings_path


def test_a_sentence_is_typed_converted_saved_and_logged(tmp_path, home):
    path = tmp_path / "new.txt"
    with editor(path) as terminal:
        terminal.send("nihongowonyuuryokusuru")
        wait_for_line(terminal, "にほんごをにゅうりょくする")
        assert terminal.screen.buffer[1][0].underscore
        terminal.wait_for("|   日本語を入力する")
        terminal.wait_for("Space convert")
        terminal.send(" \r\r")
        terminal.wait_for("new.txt *")
        save_and_quit(terminal)
        assert termios.tcgetattr(terminal.master) == terminal.initial_modes
        assert b"\x1b[?1049l" in terminal.output
    assert path.read_text() == "日本語を入力する\n"
    assert [surface_of(record.confirmed) for record in Log(home).read().records] == [
        "日本語を入力する"
    ]
    assert not list(home.recovery.glob("*"))


def test_keys_typed_before_the_first_frame_are_kept_and_the_text_goes_to_a_pipe():
    with Terminal(TUIKKC, stdout=subprocess.PIPE) as terminal:
        terminal.send("nihongo \r\rdesu")
        terminal.wait_for("Space convert")
        terminal.send(ctrl("q"))
        assert terminal.wait() == 0
        assert terminal.process.stdout.read().decode() == "日本語\nです\n"


def test_abandoning_prints_nothing_and_fails():
    with editor(stdout=subprocess.PIPE) as terminal:
        terminal.send("a\r" + ctrl("c"))
        terminal.wait_for("Save them?")
        terminal.send("n")
        assert terminal.wait() == 130
        assert terminal.process.stdout.read() == b""


def test_leaving_asks_and_an_encoding_is_changed_only_with_consent(tmp_path):
    path = tmp_path / "old.txt"
    path.write_bytes("いちぎょうめ\r\n".encode("cp932"))
    with editor(path) as terminal:
        terminal.wait_for("CP932  CRLF")
        terminal.send(keys.CTRL_END + "ni\r\r" + ctrl("s"))
        terminal.wait_for(lambda: path.read_bytes() == "いちぎょうめ\r\nに\r\n".encode("cp932"))
        terminal.send(pasted("🍣") + ctrl("q"))
        terminal.wait_for("Save them?")
        terminal.send("y")
        terminal.wait_for("line 3: cp932 has no 🍣")
        terminal.send("y")
        assert terminal.wait() == 0
    assert path.read_bytes() == "いちぎょうめ\r\nに\r\n🍣".encode()


def test_another_file_is_opened_by_a_completed_path_and_never_overwritten_unasked(tmp_path):
    (tmp_path / "letter.txt").write_text("拝啓")
    (tmp_path / "other.txt").write_text("大事")
    with editor(cwd=tmp_path) as terminal:
        terminal.send(ctrl("o") + "le\t\r")
        wait_for_line(terminal, "拝啓")
        terminal.send(ctrl("r") + ctrl("u") + "other.txt\r")
        terminal.wait_for("other.txt exists")
        terminal.send("n" + ctrl("q"))
        assert terminal.wait() == 0
    assert (tmp_path / "other.txt").read_text() == "大事"


def test_selection_clipboard_and_undo(tmp_path):
    path = tmp_path / "a.txt"
    with editor(path) as terminal:
        terminal.send(keys.TOGGLE + "one two" + keys.SHIFT_LEFT * 3 + ctrl("x") + ctrl("v") * 2)
        wait_for_line(terminal, "one twotwo")
        assert "[A]" in terminal.lines[0]
        terminal.send(ctrl("z") * 2 + ctrl("y"))
        wait_for_line(terminal, "one two")
        terminal.send(keys.TOGGLE + keys.SHIFT_LEFT * 3 + "ni\r")
        save_and_quit(terminal)
    assert path.read_text() == "one に"


def test_reconversion_of_the_selection_and_paste_while_composing(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("かなを変換")
    with editor(path) as terminal:
        terminal.send(keys.END + keys.SHIFT_LEFT * 2 + keys.F4)
        terminal.wait_for("返還")
        terminal.send(keys.ESC)
        terminal.wait_for("Ctrl-S save")
        wait_for_line(terminal, "かなを変換")
        assert "*" not in terminal.lines[0]
        terminal.send("\rkann" + pasted("字") + "nihenn" + pasted("換"))
        wait_for_line(terminal, "かん字にへん換", 2)
        terminal.send(" \r")
        save_and_quit(terminal)
    assert path.read_text() == "かなを変換\n漢字に変換"


def test_modern_key_sequences_type_no_junk():
    with editor(stdout=subprocess.PIPE) as terminal:
        terminal.send("nihon\x1b[59;5u\x1b[I\x1b[1;3Cgo\x1b[32;2u\x1b[13;2u\x1b[113;5u")
        assert terminal.wait() == 0
        assert terminal.process.stdout.read().decode() == "日本語\n"


@pytest.mark.parametrize(
    ("sent", "text"),
    [
        ("\x1b[57417u", "あえい"),  # kitty's keypad Left
        ("\x1b[d", "あえ"),  # rxvt's Shift-Left
        ("\x1b[7$", "え"),  # rxvt's Shift-Home, which has no final letter
    ],
)
def test_the_keys_of_kitty_and_rxvt_move_and_select(sent, text):
    with editor(stdout=subprocess.PIPE) as terminal:
        terminal.send("ai\r" + sent + "e\r" + ctrl("q"))
        assert terminal.wait() == 0
        assert terminal.process.stdout.read().decode() == text + "\n"


def test_a_small_screen_a_resize_and_no_colour(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("🍣○\tx\x1b[31m" + "あ" * 30 + "\n")
    with editor(path, columns=40, rows=10, env={"NO_COLOR": "1"}) as terminal:
        terminal.send(keys.CTRL_END + "kanji  ")
        terminal.wait_for(">2")
        assert terminal.lines[1] == "🍣○    x?[31m" + "あ" * 13
        assert terminal.lines[2] == "あ" * 17
        assert terminal.lines[-1].endswith("F1 help")
        assert terminal.screen.buffer[3][0].reverse
        for columns, rows in ((3, 2), (100, 30)):
            terminal.resize(columns, rows)
            terminal.send(keys.F1 * 2)
            while terminal.pump(0.3):  # so that the tiny screen is really drawn
                pass
        wait_for_line(terminal, "🍣○    x?[31m" + "あ" * 30)
        terminal.wait_for(lambda: terminal.lines[-1].endswith("F1 help"))
        assert not re.search(rb"\x1b\[(\d+;)*(3\d|4\d|9\d)(;\d+)*m", terminal.output)


def test_the_settings_choose_japanese_and_wide_ambiguous_characters(tmp_path, home):
    home.config.mkdir()
    settings_path(home).write_text('language = "ja"\nambiguous_width = 2\n')
    path = tmp_path / "a.txt"
    path.write_text("○" * 50)
    with editor(path) as terminal:
        terminal.wait_for("保存")
        assert [line.count("○") for line in terminal.lines[1:3]] == [39, 11]
        terminal.send(keys.F1)
        terminal.wait_for("単語登録")


def test_a_word_is_added_with_its_class_and_inflects(home):
    with editor() as terminal:
        terminal.send(ctrl("w") + pasted("ズ盛る") + "\rzumoru\r\r")
        terminal.wait_for("godan verb")
        terminal.send(keys.DOWN * 9 + "\r")
        words = home.data / "dictionary.tsv"
        terminal.wait_for(
            lambda: words.exists() and "ずもる\tズ盛る\t動詞ラ行五段" in words.read_text()
        )
        terminal.send("zumotta ")
        wait_for_line(terminal, "ズ盛った")
        assert "No documents yet" in terminal.lines[0]


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [(["."], "is a folder"), (["--set", "none"], "no set of documents is named none")],
)
def test_a_mistake_at_the_start_is_one_line(arguments, problem):
    with Terminal([*TUIKKC, *arguments], stderr=subprocess.PIPE) as terminal:
        assert terminal.wait() == 1
        (line,) = terminal.process.stderr.read().decode().splitlines()
        assert termios.tcgetattr(terminal.master) == terminal.initial_modes
    assert problem in line


@pytest.mark.parametrize("arguments", [[], ["--line"], ["demo"]])
def test_without_a_terminal_it_says_so(arguments):
    result = subprocess.run([*TUIKKC, *arguments], input="", capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert "needs a terminal" in result.stderr
