import numpy as np
import pytest

from tuikkc.learning.precedents import Precedents, contexts, precedent_arrays
from tuikkc.lm.models import Models
from tuikkc.store.paths import shipped
from tuikkc.text.hashing import keys_of

MODEL = Models.open(shipped("models")).recurrent


def nearness(written, *sentences):
    """Of the last word of each sentence."""
    precedents = Precedents(precedent_arrays(keys_of(written.split(" ")), MODEL))
    keys = [keys_of(sentence.split(" ")) for sentence in sentences]
    start = MODEL.read([MODEL.rows(keys_of(["\n"]))])[0]
    queries = contexts(MODEL, start, list(map(MODEL.rows, keys)))
    found = precedents.nearness(np.concatenate(keys), queries)
    return found[np.cumsum(list(map(len, keys))) - 1].tolist()


def test_a_word_is_nearest_after_what_resembles_its_own_context():
    written = "ピアノ の 演奏 を きく 。 \n 駅員 に 道 を 訊く 。 \n"
    music, way, asked, unwritten = nearness(
        written,
        "バイオリン の 曲 を きく",
        "警官 に 場所 を きく",
        "警官 に 場所 を 訊く",
        "曲 を 聴く",
    )
    assert music > way
    assert asked > way
    assert unwritten == 0


@pytest.mark.parametrize("words", [1, 2, 199, 200, 201, 30_000])
def test_a_text_of_any_length_keeps_a_bounded_number_of_places(words):
    table = precedent_arrays(np.resize(keys_of(["猫", "だ"]), words), MODEL)
    assert len(table["precedents.places"]) == min(words, 2 * 64)


def test_a_word_that_was_taken_up_lately_gains_on_one_that_was_left_off():
    early, late = ["写真", "を", "撮る", "。"] * 2000, ["写真", "を", "とる", "。"] * 2000
    precedents = Precedents(precedent_arrays(keys_of(early + late), MODEL))
    left, taken, steady, unwritten = precedents.recency(keys_of(["撮る", "とる", "写真", "取る"]))
    assert left < -0.5 < 0.5 < taken
    assert steady == pytest.approx(0, abs=0.01)
    assert unwritten == 0
