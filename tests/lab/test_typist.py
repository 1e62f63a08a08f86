from dataclasses import replace

import pytest

from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.lab.typist import Typist
from tuikkc.lab.word_typist import Counts, type_by_words
from tuikkc.settings.schema import Settings
from tuikkc.text.romaji import to_romaji

NOTES = "雫鳴峠の測量記録を提出した。\n" * 4
SENTENCES = [
    "今日/きょう は 雨/あめ です 。",
    "雫鳴峠/しずくなりとうげ の 測量/そくりょう 記録/きろく を 提出/ていしゅつ し た 。",
    "貴社/きしゃ の 汽車/きしゃ は 、 ハシ/はし で 箸/はし を 帰社/きしゃ さ せ る",
    "ここ で 履物/はきもの を ぬい で 、 庭/にわ に は 鰐/わに が いる 。",
    "我/わが 強敵/とも よ 、 また 逢/あ おう",  # no list has 強敵 for とも
    "ありがとう",
]


def words_of(sentence):
    return [(word.split("/")[0], word.split("/")[-1]) for word in sentence.split()]


def item(sentence):
    words = words_of(sentence)
    return "".join(s for s, _ in words), "".join(r for _, r in words), words


def method_with(*docs, **changes):
    settings = replace(Settings(), learning=False, private=True, **changes)
    return InputMethod(engine=Engine(settings, docs=docs))


@pytest.fixture
def notes(tmp_path):
    (tmp_path / "notes.txt").write_text(NOTES)
    return tmp_path / "notes.txt"


@pytest.mark.parametrize("strategy", ["space", "right", "both"])
@pytest.mark.parametrize("keymap", ["ms-ime", "atok"])
def test_the_counted_keys_alone_write_the_sentence(notes, strategy, keymap):
    typist = Typist(method_with(notes, keymap=keymap), strategy)
    again = method_with(notes, keymap=keymap)
    for sentence in SENTENCES:
        text, reading, words = item(sentence)
        effort = typist.type(text, reading, words)
        assert "".join(again.press(key).committed for key in effort.keys) == text
        assert again.view.state == "idle"


def test_word_boundaries_need_not_be_given():
    for sentence in SENTENCES:
        text, reading, _ = item(sentence)
        assert Typist(method_with(), "right").type(text, reading).text == text


def test_a_right_conversion_costs_space_and_enter():
    effort = Typist(method_with(), "space").type("日本語", "にほんご")
    assert effort.keys == [*"nihongo", "space", "enter"]
    assert (effort.corrections, effort.choices) == (0, [])


def test_corrections_cost_keys():
    text, reading, words = item(SENTENCES[2])
    effort = Typist(method_with(), "space").type(text, reading, words)
    assert len(effort.keys) - len(to_romaji(reading)) - 2 >= effort.corrections > 0


def test_only_the_typist_of_both_panes_takes_the_left_one(notes):
    space, right, both = (
        Typist(method_with(notes), strategy).type(*item(SENTENCES[1]))
        for strategy in ("space", "right", "both")
    )
    assert not space.choices and all(choice.pane == "dictionary" for choice in right.choices)
    assert "documents" in [choice.pane for choice in both.choices]
    assert len(both.keys) < len(space.keys) / 2


def test_what_romaji_cannot_type_is_refused():
    with pytest.raises(TuikkcError, match="cannot type"):
        Typist(method_with()).type("the 本", "the ほん")


def test_the_papers_protocol_counts_words_and_choices(notes):
    without, with_notes = Counts(), Counts()
    type_by_words(method_with(), words_of(SENTENCES[1]), without)
    type_by_words(method_with(notes), words_of(SENTENCES[1]), with_notes)
    assert (without.words, without.unknown, without.left_choices) == (8, 1, 0)
    assert (with_notes.words, with_notes.unknown_entered) == (8, 1)
    assert 0 < with_notes.left_choices <= with_notes.conversions < without.conversions


@pytest.mark.parametrize("strategy", ["space", "both"])
def test_the_typist_gets_kana_that_are_taken_for_a_latin_word(tmp_path, strategy):
    (notes := tmp_path / "notes.txt").write_text("hatenaさんのAPIを使う。\n" * 30)
    text, reading, words = item("今日/きょう は 、 はてな さん に 会/あ う")
    with method_with(notes) as method:
        assert Typist(method, strategy).type(text, reading, words).text == text
