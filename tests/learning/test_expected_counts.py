from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.learning.expected_counts import expected_frequencies
from tuikkc.text.hashing import codes_of, key_of


def by_enumeration(text, boundary):
    words, pairs = Counter(), Counter()
    for cuts in product([False, True], repeat=len(text) - 1):
        chance = np.prod([p if cut else 1 - p for p, cut in zip(boundary[1:-1], cuts, strict=True)])
        ends = [0, *(at for at, cut in enumerate(cuts, 1) if cut), len(text)]
        keys = [key_of(text[start:end]) for start, end in pairwise(ends)]
        for key in keys:
            words[key] += chance
        for pair in pairwise(keys):
            pairs[pair] += chance
    return words, pairs


@given(
    st.lists(st.tuples(st.sampled_from("日本の"), st.floats(0.05, 0.95)), min_size=1, max_size=7)
)
def test_expected_frequencies_are_the_mean_over_all_segmentations(characters):
    text = "".join(character for character, _ in characters)
    boundary = np.array([1, *(chance for _, chance in characters[1:]), 1])
    found = expected_frequencies(codes_of(text), boundary, least=0)
    words, pairs = by_enumeration(text, boundary)
    keys = found.words.tolist()
    assert dict(zip(keys, found.word_counts, strict=True)) == pytest.approx(dict(words))
    bigrams = [(keys[a], keys[b]) for a, b in zip(found.firsts, found.seconds, strict=True)]
    assert dict(zip(bigrams, found.bigram_counts, strict=True)) == pytest.approx(dict(pairs))
