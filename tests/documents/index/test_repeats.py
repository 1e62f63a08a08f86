import gc
from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.documents.index.document_index import DocumentIndex


def cut_anywhere(text):
    return DocumentIndex.build(text, np.ones(len(text) + 1, np.float32))


def repeats(text, prefix):
    index = cut_anywhere(text)
    cuts = [index.cutter.cut(rank, len(prefix)) for rank in range(*index.suffixes.find(prefix))]
    return Counter(ways[-1] for ways, repeated in cuts if repeated)


def places(text, string):
    return [at for at in range(len(text)) if text.startswith(string, at)]


def test_the_papers_example():
    assert repeats("abracadabra", "a") == {"abra": 2, "a": 3}


@given(st.text("abc", max_size=24), st.text("abc", min_size=1, max_size=2))
def test_each_occurrence_counts_for_its_longest_repeat(text, prefix):
    expected = Counter()
    for at in places(text, prefix):
        strings = [text[at:end] for end in range(at + len(prefix), len(text) + 1)]
        expected.update([string for string in strings if len(places(text, string)) > 1][-1:])
    assert repeats(text, prefix) == expected


@given(st.text("あ亜\n😀𠮷", max_size=120), st.text("あ亜\n😀𠮷", min_size=1, max_size=4))
def test_counts_agree_with_a_search(text, string):
    assert cut_anywhere(text).count(string) == len(places(text, string))


def test_a_repeat_longer_than_is_measured_is_still_counted():
    index = cut_anywhere("あ" * 1000)
    assert index.count("あ" * 200) == 801


def test_indexing_texts_of_many_lengths_leaves_no_types_behind():
    def types_after(lengths):
        for length in lengths:
            cut_anywhere("".join(map(chr, range(0x4E00, 0x4E00 + length))))
        while gc.collect():
            pass
        return sum(isinstance(each, type) for each in gc.get_objects())

    assert types_after([300]) >= types_after(range(301, 331)) - 5
