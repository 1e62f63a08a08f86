"""Mixtures through the whole engine."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.cli.main import main
from tuikkc.engine.engine import Engine
from tuikkc.lexicon.word import surface_of
from tuikkc.text.kana import KANJI


@pytest.fixture
def engine():
    engine = Engine()
    yield engine
    engine.close()


def run(capsys, *words):
    capsys.readouterr()
    assert main(words) == 0
    return capsys.readouterr().out.strip()


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("かん字にへん換", "漢字に変換"),
        ("百ぱつ百ちゅう", "百発百中"),
        ("もみじ狩り", "紅葉狩り"),
        ("紅葉がり", "紅葉狩り"),
        ("書き換え", "書き換え"),
        ("ネコがすきです", "ネコが好きです"),
        ("ホゲピヨがすき", "ホゲピヨが好き"),
        # The errors that the paper names.
        ("苦しんでいる点を考慮", "苦しんでいる点を考慮"),
        ("私だけが家で毎日", "私だけが家で毎日"),
        ("灯油をまいた跡があった", "灯油をまいた跡があった"),
    ],
)
def test_conversion(engine, typed, expected):
    assert surface_of(engine.converter.convert(typed)) == expected


@given(st.text("へんかじにのしいうー変換字鬱々𠮷カナヶ", min_size=1, max_size=10))
def test_what_was_given_stays_in_order(engine, typed):
    for phrases in engine.converter.sentences(typed):
        assert "".join(phrase.reading for phrase in phrases) == typed
        written = iter(surface_of(phrases))
        assert all(char in written for char in re.findall(f"[{KANJI}カナヶ]", typed))


@pytest.mark.parametrize(
    "expected", [["やさいと", "くだもの"], ["野さいと", "くだ物"], ["野菜と", "果物"]]
)
def test_an_entry_that_spans_phrases_shares_out_the_input(engine, expected):
    assert [phrase.reading for phrase in engine.converter.convert("".join(expected))] == expected


def test_the_dictionary_pane(engine):
    rows = [row.surface for row in engine.panes.suggest("へん換")[1]]
    assert rows[0] == "変換"
    assert all("換" in row for row in rows)


def test_a_word_of_the_user_dictionary(capsys):
    run(capsys, "dict", "add", "そうげつどう", "蒼月洞")
    assert run(capsys, "convert", "そう月どうへいく").startswith("蒼月洞へ")


def test_a_word_of_the_documents(tmp_path, capsys):
    notes = tmp_path / "notes.txt"
    notes.write_text(
        "蒼月洞に着いた。\n昨日は蒼月洞で休んだ。\n蒼月洞の中は寒い。\n蒼月洞を出る。\n", "utf-8"
    )
    assert run(capsys, "convert", "--docs", str(notes), "そう月どうへいく").startswith("蒼月洞へ")
    assert "蒼月洞" in run(capsys, "predict", "--docs", str(notes), "そう月")
