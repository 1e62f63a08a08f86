import pytest

from tuikkc.convert.second_pass import pair_features, ranked_again
from tuikkc.lab.eval.harness import fresh_engine


@pytest.fixture
def converter():
    with fresh_engine() as engine:
        yield engine.converter.statistical


def edges(converter, text):
    return converter.decode(text, "", written=True).best(1)[0][1]


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("気温が上がって暑い", "気温が上がって厚い"), ("雨がたくさん降る", "雨がたくさん振る"),
     ("医者が病気を治す", "医者が病気を直す")],
)  # fmt: skip
def test_the_words_of_the_sentence_decide_a_tie_between_homophones(converter, right, wrong):
    tied = [(0.0, edges(converter, text)) for text in (wrong, right)]
    best = ranked_again(converter.scorer, converter.words_of(""), tied)[0][1]
    assert "".join(edge.word.surface for edge in best) == right


def test_each_conversion_is_judged_without_regard_to_the_others(converter):
    found = [(0.0, edges(converter, text)) for text in ("雨が降る", "手を振る", "を")]
    context = converter.words_of("今日は天気が悪い。")
    together = pair_features(converter.scorer, context, found)
    alone = [pair_features(converter.scorer, context, [each])[0].tolist() for each in found]
    assert together.tolist() == alone
    assert together[0].any()
    assert not together[2].any()


@pytest.mark.parametrize(
    ("reading", "text"), [("かにかまれる", "蚊に噛まれる"), ("おんどをおどる", "音頭を踊る")]
)
def test_a_rare_first_word_is_kept_until_the_word_that_speaks_for_it(converter, reading, text):
    assert "".join(edge.word.surface for edge in converter.best(reading, "")[0][1]) == text
