import numpy as np
import pytest

from tuikkc import InputMethod
from tuikkc.documents.index.extra_okurigana import join_extra_okurigana


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("実に珍らしい話だ", ("珍らしい", "めずらしい")),
        ("姿を現わすのだ", ("現わす", "あらわす")),
        ("その為めに来た", ("為め", "ため")),
        ("もう暫らく待て", ("暫らく", "しばらく")),
    ],
)
def test_such_a_word_is_read_and_cut_as_one(text, word):
    boundary = np.full(len(text) + 1, 0.6, np.float32)
    assert list(join_extra_okurigana(text, boundary)) == [word]
    start = text.index(word[0])
    inside = boundary[start : start + len(word[0]) + 1] < 0.5
    assert inside.tolist() == [False, *[True] * (len(word[0]) - 1), False]


@pytest.mark.parametrize(
    "text", ["その事と同じ", "頭まで濡れた", "今まで待った", "草が生いしげる", "男らしい", "珍しい"]
)
def test_a_particle_or_usual_okurigana_is_not_taken_for_it(text):
    boundary = np.full(len(text) + 1, 0.6, np.float32)
    assert list(join_extra_okurigana(text, boundary)) == []
    assert (boundary == np.float32(0.6)).all()


@pytest.mark.parametrize(
    ("typed", "row", "reading"),
    [
        ("mezurasi", "珍らしい話", "めずらしいはなし"),
        ("tame", "為めに", "ために"),
        ("sono", "その為めに来た", "そのためにきた"),
        ("kanndataha", "犍陀多は空", "かんだたはそら"),
    ],
)
def test_the_left_pane_reads_no_kana_twice(tmp_path, typed, row, reading):
    text = "実に珍らしい話だ。\nその為めに来た。\n｜犍陀多《かんだた》は空を見た。\n"
    (path := tmp_path / "a.txt").write_text(text * 3, encoding="utf-8")
    with InputMethod([path], private=True) as method:
        rows = list(map(method.press, typed))[-1].documents
        assert {each.surface: each.reading for each in rows}[row] == reading
