"""Ranking the best conversions again, now that each word has the words on both its sides.

The search goes from left to right, and by the time that 踊る comes, it has little memory of whether
it wrote 音頭 or 温度.
"""

from collections.abc import Sequence
from itertools import takewhile

from tuikkc.convert import weights as f
from tuikkc.convert.decoder import Decoder
from tuikkc.convert.edge import Edge
from tuikkc.convert.scorer import Scorer
from tuikkc.convert.word_cost import likeness_of
from tuikkc.lexicon import classes
from tuikkc.lexicon.word import Word
from tuikkc.store.arrays import Array

CHOICES, OWN_CHOICES = 8, 16  # the second is for the user's kind of text
_HOPELESS = 8.0  # behind the first
_CONTEXT_WORDS = 16
_GREETING_KANA = 5  # shorter interjections have homophones: はい, 灰

Ranked = list[tuple[float, list[Edge]]]


def pair_features(scorer: Scorer, context: Sequence[Word], found: Ranked) -> Array | None:
    """For each conversion, its features NEIGHBOURS and PAIRS."""
    if not (pairs := scorer.models.pairs):
        return None
    sentences = [[edge.word for edge in edges] for _, edges in found]
    return -pairs.evidence(context[-_CONTEXT_WORDS:], sentences)


def ranked_again(scorer: Scorer, context: Sequence[Word], found: Ranked) -> Ranked:
    if (features := pair_features(scorer, context, found)) is None:
        return found
    added = (features @ scorer.weights[f.NEIGHBOURS : f.PAIRS + 1]).tolist()
    return _ranked(scorer, found, added)


def contenders(ranked: Ranked) -> Ranked:
    """The first few, which the personal second pass may still put first."""
    return list(takewhile(lambda pair: pair[0] < ranked[0][0] + _HOPELESS, ranked))


def ranked_for_user(scorer: Scorer, decoder: Decoder, ranked: Ranked) -> Ranked:
    """What `ranked_again` has made of the decoder's text, after the personal second pass."""
    if not scorer.personal:
        return ranked
    start, best = decoder.paths(0)[0], decoder.paths(len(decoder.text))[0]
    sentences = [edges for _, edges in contenders(ranked)]
    added = (-scorer.personal.second_pass(start, sentences, likeness_of(best))).tolist()
    return _ranked(scorer, ranked, added + added[:1] * (len(ranked) - len(added)))


def _ranked(scorer: Scorer, found: Ranked, added: list[float]) -> Ranked:
    ranked = [(cost + more, edges) for (cost, edges), more in zip(found, added, strict=True)]
    return sorted(ranked, key=lambda pair: (not _is_greeting(scorer, pair[1]), pair[0]))


def _is_greeting(scorer: Scorer, edges: list[Edge]) -> bool:
    """Whether it is just こんにちは or the like, which the dictionary ranks first for its reading.

    The corpus keeps a repeated sentence only once, so the models take greetings to be rare.
    """
    word, lexicon = edges[0].word, scorer.lexicon
    if len(word.reading) < _GREETING_KANA or classes.names()[word.left] != "感動詞":
        return False
    alone = not any(edge.word.surface.isalnum() for edge in edges[1:])
    return alone and word.surface in map(lexicon.surface, lexicon.lookup(word.reading)[:1])
