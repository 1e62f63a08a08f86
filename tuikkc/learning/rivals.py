"""What a word of one conversion competes with in the others.

Between two spellings of a word (時, とき) the user's counts should decide, and between two words
(時, 解き) the context. A word's own traits cannot tell which of the two choices it is in.
"""

from collections.abc import Sequence

import numpy as np

from tuikkc.convert.edge import Edge
from tuikkc.lexicon.variant_spellings import is_variant
from tuikkc.store.arrays import Array

_Place = tuple[int, int, str]  # a word's start in the input, its length there, and its surface


def rival_traits(sentences: Sequence[Sequence[Edge]], vectors: Array) -> Array:
    """A row a word, like `vectors`: whether it has a rival, whether that is read the same, how
    alike their vectors are, and whether one is a spelling of the other.
    """
    places: list[_Place] = []
    for sentence in sentences:
        start = 0
        for edge in sentence:
            places.append((start, edge.length, edge.word.surface))
            start += edge.length
    firsts: dict[int, dict[_Place, int]] = {}  # by start: each word there, and its first row
    for row, place in enumerate(places):
        firsts.setdefault(place[0], {}).setdefault(place, row)
    traits = {}
    for words in firsts.values():
        for place, row in words.items():
            _, length, surface = place
            others = [other for other in words if other[2] != surface]
            if rival := min(others, key=lambda other: other[1] != length, default=None):
                a, b = vectors[row], vectors[words[rival]]
                cosine = a.dot(b) / (a.dot(a) * b.dot(b)) ** 0.5
                spells = is_variant(surface, rival[2]) or is_variant(rival[2], surface)
                traits[place] = 1, rival[1] == length, cosine, spells
    return np.array([traits.get(place, (0, 0, 0, 0)) for place in places], np.float32)
