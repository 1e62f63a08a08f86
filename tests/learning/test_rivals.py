import numpy as np

from tuikkc.convert.edge import vouched
from tuikkc.learning.rivals import rival_traits
from tuikkc.lexicon.word import Word


def edges(*words):
    return [vouched(Word(surface, reading), len(reading)) for surface, reading in words]


def test_a_words_rival_is_the_best_other_word_for_the_same_kana():
    sentences = [
        edges(("時", "とき"), ("に", "に")),
        edges(("と", "と"), ("気に", "きに")),
        edges(("とき", "とき"), ("に", "に")),
        edges(("朱鷺", "とき"), ("に", "に")),
    ]
    vectors = np.array([[2, 0], [1, 1], [0, 1], [1, 1], [3, 0], [1, 1], [0, 5], [1, 1]], float)
    alone = [0, 0, 0, 0]
    assert rival_traits(sentences, vectors).tolist() == [
        [1, 1, 1, 1], alone, [1, 0, 0, 1], alone, [1, 1, 1, 1], alone, [1, 1, 0, 0], alone,
    ]  # fmt: skip
