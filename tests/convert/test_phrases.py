import random
from itertools import pairwise

import pytest

from tuikkc.convert.long_entries import take_apart
from tuikkc.convert.phrases import phrase_starts
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import ANY, Word


def commonest(surface):
    lexicon = SystemLexicon.open()
    return lexicon.word(lexicon.spelled(surface)[0])


def phrases(words):
    bounds = pairwise([*phrase_starts(words), len(words)])
    return "|".join(" ".join(word.surface for word in words[a:b]) for a, b in bounds)


@pytest.mark.parametrize(
    "expected",
    [
        "私 は|本 を|読ん で いる 。",
        "変換 する",
        "仕事 を|する",
        "静か に する",
        "利用 できる",
        "料理 が|できる",
        "情報|処理 の|試験",
        "お 茶 を|飲む こと が|好き だ",
        "学校 の|こと を|話す",
        "降る かも しれ ない",
        "三 百 円 の|切手",
        "彼 は|「 雨 」 と|書く 、|そして|寝る",
    ],
)
def test_phrases(expected):
    assert phrases([commonest(text) for text in expected.replace("|", " ").split()]) == expected


def test_no_words_and_words_of_unknown_class():
    assert phrase_starts([]) == []
    unknown = Word("ほげ", "ほげ", ANY, ANY, "substring")
    assert phrases([commonest("を"), unknown, commonest("が")]) == "を|ほげ が"


@pytest.mark.parametrize(
    "expected",
    [
        "長時間 の 走行",
        "野菜 と 果物",
        "長い 時間",
        "髪の毛",
        "身の回り",
        "切れ味",
        "振る舞い",
        "その後",
    ],
)
def test_entries_are_taken_apart_only_where_they_span_phrases(expected):
    words = take_apart(commonest(expected.replace(" ", "")))
    assert " ".join(word.surface for word in words) == expected


def test_only_the_dictionarys_entries_are_taken_apart():
    own = commonest("野菜と果物")._replace(source="user")
    assert take_apart(own) == (own,)


def test_the_parts_of_any_entry_join_to_it():
    lexicon = SystemLexicon.open()
    taken = 0
    for word in map(lexicon.word, random.Random(1).sample(range(len(lexicon)), 3000)):
        parts = take_apart(word)
        assert "".join(part.surface for part in parts) == word.surface
        assert "".join(part.reading for part in parts) == word.reading
        taken += len(parts) > 1
    assert taken > 30
