import numpy as np
import pytest

from tuikkc import Converter
from tuikkc.convert.unknown_katakana import likeliest
from tuikkc.lexicon.katakana import SIZE, STEP, spelling_costs
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import to_hiragana


def spelling(kana):
    costs = [0.0] + [50.0] * (len(kana) - 1)  # so that the whole of it comes first
    return dict(likeliest(kana, costs, 200))[len(kana)]


def test_the_chances_before_any_two_kana_sum_to_one():
    chances = np.exp(-STEP * np.asarray(spelling_costs()).reshape(-1, SIZE))
    assert chances.sum(axis=1) == pytest.approx(1, abs=0.07)


def test_a_foreign_name_is_cheaper_than_japanese_of_its_length():
    assert spelling("ぺとろふすきー") < spelling("おぼえていない") - 5
    assert spelling("ペトロフスキー") == spelling("ぺとろふすきー")


@pytest.mark.parametrize("name", ["チュリシェンコ", "ヴァルデリーニ", "ブロンツェフスキー"])
def test_a_name_that_the_dictionary_lacks_comes_whole_in_katakana(name):
    assert not SystemLexicon.open().spelled(name)
    with Converter() as converter:
        assert converter.convert(f"かれは{to_hiragana(name)}をほめた").startswith(f"彼は{name}を")


@pytest.mark.parametrize("name", ["ガテョ", "ヒェリ", "メイデャ"])
def test_a_rare_sound_is_not_cut_before_its_small_kana(name):
    with Converter() as converter:
        assert name[-2:] in converter.convert(f"{to_hiragana(name)}がきた")
        assert converter.convert("いいねぇ") == "いいねぇ"
