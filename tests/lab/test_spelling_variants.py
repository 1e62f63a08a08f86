import pytest

from tuikkc.lab.eval.spelling_variants import wrong_word_edits


@pytest.mark.parametrize(
    ("output", "answer", "edits"),
    [
        ("走る事が出来る", "走ることができる", 0),
        ("会議を行なう", "会議を行う", 0),
        ("ネコがいる", "ねこがいる", 0),
        ("子供が来た", "子どもが来た", 0),
        ("公園を聞く", "講演を聞く", 2),
        ("公園を聞く事", "講演を聴くこと", 3),
        ("カニが出た", "蚊にが出た", 2),
    ],
)
def test_only_wrong_words_count(output, answer, edits):
    assert wrong_word_edits(output, answer) == edits
