from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.convert.numerals.counters import number_read
from tuikkc.convert.numerals.source import Numerals
from tuikkc.convert.numerals.spelling import Style, plain_digits, spell
from tuikkc.convert.numerals.styles import numbers_in
from tuikkc.lab.eval.numbers import Case, Number, is_right, random_numbers
from tuikkc.lab.eval.spoken_numbers import aloud
from tuikkc.lexicon.word import NOUN, NUMBER, Phrase, Word

ROUND = st.builds(lambda head, zeros: head * 10**zeros, st.integers(1, 9999), st.integers(0, 12))
VALUES = st.integers(1, 10**16 - 1) | ROUND


@given(VALUES)
def test_a_numeral_read_aloud_gives_its_value(value):
    assert number_read(aloud(value), "") == value


def test_the_grammar_agrees_with_the_textbook_tables():
    for number in random_numbers(3000, Random(5)):
        assert number_read(number.reading, number.counter) == number.value, number


@pytest.mark.parametrize(
    ("reading", "counter", "value"),
    [
        *[("はたち", "歳", 20), ("ここのつ", "つ", 9), ("ふたはこ", "箱", 2), ("さんば", "羽", 3)],
        *[("じっぱ", "羽", 10), ("さんぞく", "足", 3), ("にじゅうよっかかん", "日間", 24)],
        *[
            ("じゅっぱーせんと", "%", 10),
            ("さんぱく", "泊", 3),
            ("はっちょうえん", "円", 8 * 10**12),
        ],
        *[("いっにん", "人", None), ("ろっさつ", "冊", None), ("ごぽん", "本", None)],
        *[("しえん", "円", None), ("じゅうさんがつ", "月", None), ("まんえん", "円", None)],
        *[("ひゃくせん", "", None), ("にまんさんおく", "", None), ("ごろく", "", None)],
    ],
)
def test_sound_changes_hold_only_where_they_belong(reading, counter, value):
    assert number_read(reading, counter) == value


@given(VALUES, st.sampled_from(Style))
def test_every_style_reads_back(value, style):
    assert plain_digits(spell(value, style)) == str(value)


@pytest.mark.parametrize("numeral", ["二三十", "十百", "万", "三万四億", "十12", "1.5万"])
def test_what_is_not_one_whole_number_has_no_digits(numeral):
    assert plain_digits(numeral) == ""


@given(st.lists(st.sampled_from([*"にごよくっんつか", "いち", "じゅう", "せん", "まん", "ぽん"])))
def test_edges_cover_their_own_readings(parts):
    text = "".join(parts)
    for edge in Numerals().ending(text):
        assert 0 < edge.length <= len(text)
        assert edge.word.reading == text[-edge.length :]


@pytest.mark.parametrize(
    ("words", "quantities"),
    [
        ([("四本", "よんほん", NOUN)], [4]),
        ([("十分", "じゅうぶん", NOUN)], []),
        ([("九州", "きゅうしゅう", NOUN)], []),
        ([("数", "すう", 2642), ("十", "じゅう", NUMBER), ("人", "にん", 2011)], []),
        ([("二次創作", "にじそうさく", NUMBER)], []),
        ([("五年後", "ごねんご", NUMBER)], [5]),
    ],
)
def test_only_quantities_are_restyled_unasked(words, quantities):
    phrase = Phrase("".join(word[1] for word in words), tuple(Word(*word) for word in words))
    assert [number.value for number in numbers_in(phrase) if number.is_quantity] == quantities


@pytest.mark.parametrize(
    ("output", "right"),
    [
        *[("一万二十円", True), ("10,020円", True), ("1万20円", True), ("一万20円", False)],
        *[("一万二十園", False), ("一万に十円", False), ("一万二十", False)],
    ],
)
def test_the_measure_wants_the_value_in_one_style_and_the_counter(output, right):
    number = Number(10_020, "円", "いちまんにじゅうえん")
    assert is_right(Case(number, number.reading), output) is right
