"""`convert`, `predict` and `replay`, and the Converter behind the first two."""

import io
import json
import subprocess
import sys

import pytest

from tuikkc import Converter
from tuikkc.cli.main import main
from tuikkc.learning.log.log_file import Log


@pytest.fixture
def tuikkc(capsys, monkeypatch):
    def run(*words, stdin=b"", status=0):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        assert main(words) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in words else out

    return run


@pytest.fixture
def document(tmp_path):
    path = tmp_path / "genji.txt"
    path.write_text("源氏の君は庭に出た。源氏の君は笛を吹いた。", "utf-8")
    return str(path)


def test_ascii_is_romaji_and_other_lines_keep_their_letters(tuikkc):
    assert tuikkc("convert", "honwoyomu", "pythonのほん", "") == "本を読む\npythonの本\n\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_standard_input_in_any_encoding(tuikkc, encoding, end):
    lines = end.join(["honwoyomu", "", "にほんご"]).encode(encoding)
    assert tuikkc("convert", stdin=lines) == "本を読む\n\n日本語\n"


def test_decomposed_kana_and_arguments_in_shift_jis(tuikkc):
    sjis = "にほんご".encode("cp932").decode("utf-8", "surrogateescape")
    assert tuikkc("convert", "にほんこ\u3099", sjis) == "日本語\n日本語\n"


def test_control_characters_never_come_out(tuikkc, capsys):
    line = "にほんご\t\x1b\x07\x9b\u202eにほんご"
    assert tuikkc("convert", line) == "日本語\t日本語\n"
    main(["convert", "--json", line])
    out = capsys.readouterr().out
    assert out.isascii() and json.loads(out)["input"] == line


def test_json_and_nbest(tuikkc):
    fields = tuikkc("convert", "--json", "--nbest", "3", "honwoyomu")
    assert (fields["input"], fields["output"]) == ("honwoyomu", "本を読む")
    assert fields["phrases"][0] == {"reading": "ほんを", "surface": "本を"}
    assert fields["candidates"][0] == "本を読む" and len(set(fields["candidates"])) == 3
    assert tuikkc("convert", "--nbest", "3", "honwoyomu").split() == fields["candidates"]


@pytest.mark.parametrize("method", ["statistical", "two-bunsetsu"])
def test_explain_follows_the_conversion(tuikkc, method):
    first, *steps = tuikkc("convert", "--explain", "--method", method, "honwoyomu").splitlines()
    assert first == "本を読む"
    assert steps and all(step.startswith("  ") for step in steps)


def test_a_long_line_keeps_all_its_reading(monkeypatch):
    monkeypatch.setattr("tuikkc.ime.converter.MAX_COMPOSITION", 100)
    line = "ほんをよむ" * 60
    with Converter() as converter:
        assert "".join(phrase.reading for phrase in converter.phrases(line)) == line
        assert len(converter.candidates(line)) == 1


def test_each_line_is_answered_before_the_next_is_sent():
    command = [sys.executable, "-m", "tuikkc", "convert"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, encoding="utf-8", **pipes) as process:
        for line, answer in (("nihongo", "日本語\n"), ("ほんをよむ", "本を読む\n")):
            print(line, file=process.stdin, flush=True)
            assert process.stdout.readline() == answer


def test_predict_gives_both_panes(tuikkc, document):
    panes = tuikkc("predict", "--json", "--docs", document, "gen")
    rows = {row["surface"]: row["reading"] for row in panes["documents"]}
    assert rows["源氏"] == "げんじ"
    assert panes["dictionary"]
    assert " 源氏  (げんじ, x2)" in tuikkc("predict", "--docs", document, "gen")


def test_only_replay_writes_the_log(tuikkc, home):
    tuikkc("convert", "nihongo")
    tuikkc("predict", "nihongo")
    tuikkc("replay", "--private", "nihongo<f7><enter>")
    assert not Log(home).read().records
    assert tuikkc("replay", "nihongo<f7><enter>") == "ニホンゴ\n"
    assert tuikkc("convert", "nihongo") == "ニホンゴ\n"


def test_text_may_start_with_a_dash(tuikkc):
    assert tuikkc("replay", "-123<f10><enter>") == "-123\n"
    assert tuikkc("convert", "-1+3=", "--private") == "2\n"


def test_replay_reports_the_last_view(tuikkc):
    fields = tuikkc("replay", "--json", "--context", "前の文。", "honwo<space><enter>nihongo")
    assert (fields["committed"], fields["preedit"]) == ("本を", "にほんご")
    assert fields["dictionary"][0]["surface"] == "日本語"
    assert tuikkc("replay", "--context", "文字を変換", "<f4><f7><enter>") == "ヘンカン\n"


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["replay", "a<spcae>"], 2, "<spcae> is not a key"),
        (["convert", "--nbest", "0", "a"], 2, "must be from 1 to 1000"),
        (["convert", "--explain", "あ" * 1001], 1, "--explain takes up to 1000"),
        (["predict", "あ" * 1001], 1, "a prefix can have 1000"),
    ],
)
def test_a_mistake_gets_one_line(tuikkc, words, status, cause):
    message = tuikkc(*words, status=status)
    assert cause in message and message.count("\n") == 1
