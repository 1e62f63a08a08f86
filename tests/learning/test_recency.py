import pytest

from tuikkc.learning.recency import Recency, recency_arrays
from tuikkc.text.hashing import keys_of


def test_a_word_that_was_taken_up_lately_gains_on_one_that_was_left_off():
    early, late = ["写真", "を", "撮る", "。"] * 2000, ["写真", "を", "とる", "。"] * 2000
    recency = Recency(recency_arrays(keys_of(early + late)))
    left, taken, steady, unwritten = recency.of(keys_of(["撮る", "とる", "写真", "取る"]))
    assert left < -0.5 < 0.5 < taken
    assert steady == pytest.approx(0, abs=0.01)
    assert unwritten == 0
