import math
import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.indexes import index_of

from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.text.kana import is_hiragana, to_hiragana

ALPHABET = "木気角かきカ"  # 木 and 気 share き; 角 has かく and かど


def last(index, typed):
    walk = index.substring_search()
    ends = [walk.push(char) for char in typed][-1]
    return [word for end in ends for word in index.vocabulary.words(end)]


def whole(index, typed):
    return {found.surface: found for found in last(index, typed) if found.length == len(typed)}


def reading_probability(surface, typed):
    if not surface:
        return float(not typed)
    char = surface[0]
    ways = {char: 1.0, to_hiragana(char): 1.0} | dict(KanjiReadings.open().readings(char))
    return sum(
        probability * reading_probability(surface[1:], typed[len(reading) :])
        for reading, probability in ways.items()
        if typed.startswith(reading)
    )


def expected_frequencies(text, boundary):
    """Over every way to cut the text into words."""
    frequencies = {}
    for cuts in product((False, True), repeat=len(text) - 1):
        chance = math.prod(p if cut else 1 - p for p, cut in zip(boundary[1:-1], cuts, strict=True))
        marked = "".join("|" * cut + char for cut, char in zip((False, *cuts), text, strict=True))
        for word in marked.split("|"):
            frequencies[word] = frequencies.get(word, 0) + chance
    return frequencies


@given(
    st.text(ALPHABET, min_size=1, max_size=8),
    st.text("かきくけ木カ", min_size=1, max_size=5),
    st.lists(st.integers(1, 15), min_size=7, max_size=7),
)
def test_substrings_agree_with_enumeration(text, typed, sixteenths):
    boundary = [1, *(count / 16 for count in sixteenths[: len(text) - 1]), 1]
    index = DocumentIndex.build(text, np.array(boundary, np.float32))
    expected = {
        (length, word): (math.log(probability), frequency)
        for word, frequency in expected_frequencies(text, boundary).items()
        for length in range(1, len(typed) + 1)
        if not is_hiragana(word) and (probability := reading_probability(word, typed[-length:]))
    }
    found = {(s.length, s.surface): (s.log_reading, s.frequency) for s in last(index, typed)}
    assert found.keys() == expected.keys()
    for key, figures in expected.items():
        assert found[key] == pytest.approx(figures)


def test_two_ways_to_read_a_word_are_summed():
    first, second = (dict(KanjiReadings.open().readings(kanji)) for kanji in "何荷")
    index = index_of("何荷", ruby=[("何荷", "なんに")])
    ways = first["なん"] * second["に"] + 0.5
    assert math.exp(whole(index, "なんに")["何荷"].log_reading) == pytest.approx(min(ways, 1))


@pytest.mark.parametrize(("count", "tolerance"), [(5, 1e-5), (200, 1e-5), (5000, 0.1)])
def test_the_frequency_of_a_common_word_is_exact_or_near(count, tolerance):
    chance = random.Random(1)
    text = "".join("雪原" + chance.choice("のをにがは") for _ in range(count))
    boundary = np.array([chance.uniform(0.2, 0.8) for _ in range(len(text) + 1)], np.float32)
    exact = float((boundary[0:-1:3] * (1 - boundary[1::3]) * boundary[2::3]).sum())
    found = whole(DocumentIndex.build(text, boundary), "せつげん")["雪原"]
    assert found.frequency == pytest.approx(exact, rel=tolerance)


@pytest.mark.parametrize(
    ("surface", "typed"),
    [
        ("紅葉", "もみじ"),
        ("今日", "きょう"),
        ("人々", "ひとびと"),
        ("時々", "ときどき"),
        ("霞ヶ関", "かすみがせき"),
        ("三ヶ月", "さんかげつ"),
        ("ヴェルデ川", "ゔぇるでがわ"),
        ("霧ノ宮", "霧のみや"),
        ("ガラス窓", "ガラスまど"),
    ],
)
def test_a_word_is_reached_by_its_reading(surface, typed):
    assert surface in whole(index_of(f"この|{surface}|を"), typed)


def test_ruby_gives_a_reading():
    assert "強敵" not in whole(index_of("強敵|よ"), "とも")
    assert "強敵" in whole(index_of("強敵|よ", ruby=[("強敵", "トモ")]), "とも")


def test_readings_end_at_sixteen_kana():
    index = index_of("ア" * 20)
    assert max(found.length for found in last(index, "あ" * 20)) == 16


@given(st.lists(st.sampled_from([*"かきく木", None]), max_size=12))
def test_popping_gives_what_typing_afresh_gives(keys):
    marked = "木|気|角木|かき|カキ|木角"
    index = index_of(marked)
    walk, typed = index.substring_search(), ""
    for key in keys:
        if key:
            typed += key
            found = [word for end in walk.push(key) for word in index.vocabulary.words(end)]
            assert found == last(index_of(marked), typed)
        elif typed:
            typed = typed[:-1]
            walk.pop()


def test_an_empty_text_has_no_substrings():
    assert last(index_of(""), "かき") == []
