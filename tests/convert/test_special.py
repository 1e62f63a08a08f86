from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.convert.numerals.styles import restyled
from tuikkc.convert.special import special_candidates
from tuikkc.convert.special.brackets import other_brackets, partner_change
from tuikkc.lexicon.word import NOUN, Phrase, Word
from tuikkc.text.printable import printable

NOW = datetime(2026, 5, 13, 14, 5)  # a Wednesday
KANJI_NUMERAL = 2046


def surfaces(reading, now=NOW):
    return [phrase.surface for phrase in special_candidates(reading, now)]


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("12", "１２ 十二 壱拾弐 Ⅻ ⅻ ⑫ 0xc 0o14 0b1100 一二"),
        ("1234567", "1,234,567 123万4567 百二十三万四千五百六十七"),
        ("100000000", "1億 一億 壱億"),
        ("1,000", "1000 千 壱千"),
        ("0", "０ 〇 ⓪"),
        ("3.14", "３．１４ 三・一四"),
        ("123", "1月23日 1/23 1:23 1時23分"),
        ("2/29", "2月29日"),
        ("きょう", "2026/05/13 2026-05-13 2026年5月13日 令和8年5月13日 5月13日(水)"),
        ("あした", "2026/05/14"),
        ("きのう", "2026/05/12"),
        ("あさって", "2026/05/15"),
        ("げつようび", "2026/05/18"),
        ("すいよう", "2026/05/13"),
        ("ことし", "2026年 令和8年"),
        ("こんげつ", "5月 2026年5月"),
        ("いま", "14:05 14時5分 午後2時5分"),
        ("へいせい20ねん", "2008年"),
        ("れいわがんねん", "2019年"),
        ("2008ねん", "平成20年"),
        ("1989ねん", "平成元年 昭和64年"),
        ("やじるし", "→"),
        ("ほし", "★"),
        ("まる", "○"),
        ("こめ", "※"),
        ("ゆうびん", "〒"),
        ("あるふぁ", "α Α"),
        ("きごう", "※ 〒 ♪"),
        ("U+0041", "A"),
        ("すし", "🍣"),
        ("ねこ", "🐱 🐈"),
        ("かいちゅうでんとう", "🔦"),
        ("いいね", "👍"),
        ("にこにこ", "(^_^) 😊"),
    ],
)
def test_readings_give(reading, expected):
    assert set(expected.split()) <= set(surfaces(reading))


def test_dates_cross_years_and_eras():
    assert "2027年1月" in surfaces("らいげつ", datetime(2026, 12, 31))
    assert "平成31年4月30日" in surfaces("きのう", datetime(2019, 5, 1))
    assert "令和元年5月1日" in surfaces("きょう", datetime(2019, 5, 1))
    assert surfaces("にちじ")[0] == "2026/05/13 14:05"


@pytest.mark.parametrize(
    ("reading", "result"),
    [
        ("1+2=", "3"),
        ("=1+2*3", "7"),
        ("（1+2）*3=", "9"),
        ("１＋２＝", "3"),
        ("5ー8=", "-3"),
        ("1・4=", "0.25"),
        ("0.1+0.2=", "0.3"),
        ("1/3=", "0.3333333333333333"),
        ("7%4=", "3"),
        ("2^3^2=", "512"),
        ("ー2^2=", "-4"),
        ("2^64=", "18446744073709551616"),
        ("1,000*3=", "3000"),
        ("8-2-1=", "5"),
    ],
)
def test_calculator(reading, result):
    first, second = surfaces(reading)[:2]
    assert first == result
    assert second.endswith(f"={result}")


@pytest.mark.parametrize(
    "reading",
    [
        *("1/0=", "1%0=", "0^-1=", "9^9^9=", "(0-8)^0.5=", "1+=", "(1+2=", "1+2)=", "=1+2=", "1+2"),
        *("12=", "a+1=", "U+001B", "U+D800", "U+110000", "U+202E", "2/30", "へいせい0ねん", ""),
    ],
)
def test_nothing_for(reading):
    assert surfaces(reading) == []


def test_leading_zeros_are_kept():
    assert surfaces("007")[:3] == ["007", "００７", "〇〇七"]


def styles(*words):
    phrase = Phrase("よみ", tuple(Word(surface, "", left) for surface, left in words))
    return [candidate.surface for candidate in restyled(phrase)]


def test_numbers_keep_their_counters():
    assert {"十五個", "１５個"} <= set(styles(("15", NOUN), ("個", NOUN)))
    assert "第15回" in styles(
        ("第", NOUN), ("十", KANJI_NUMERAL), ("五", KANJI_NUMERAL), ("回", NOUN)
    )


def test_words_that_only_look_like_numbers_have_no_styles():
    assert styles(("百合", NOUN)) == []
    assert styles(("二三十", KANJI_NUMERAL)) == []


@given(st.integers(1, 10**20 - 1))
def test_kanji_numerals_read_back(number):
    kanji = next(p.surface for p in special_candidates(str(number)) if p.label == "漢数字")
    assert styles((kanji, KANJI_NUMERAL))[0] == str(number)


def test_a_bracket_takes_its_own_partner_along():
    phrases = [Phrase.of(text, text, "unknown") for text in ("「", "「あ」", "と", "」", "」")]
    choice = next(p for p in other_brackets(phrases[0]) if p.surface == "『")
    index, partner = partner_change(phrases, 0, choice)
    assert (index, partner.surface) == (3, "』")
    index, partner = partner_change(phrases, 3, Phrase.of("】", "」", "special"))
    assert (index, partner.surface) == (0, "【")


@given(st.text("0123456789+-*/%^().,=Uねん²٣１", max_size=12) | st.text("19", min_size=15))
def test_every_candidate_is_labelled_printable_text(reading):
    for phrase in special_candidates(reading):
        assert phrase.label
        assert phrase.reading == reading
        assert phrase.surface == printable(phrase.surface) != ""
