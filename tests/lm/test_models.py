import numpy as np
import pytest

from tuikkc.errors import TuikkcError
from tuikkc.lm.models import Models
from tuikkc.store import arrays
from tuikkc.store.paths import shipped
from tuikkc.text.hashing import keys_of

SHIPPED = shipped("models")
FILES = [
    f"{name}.bin" for name in ("boundaries", "characters", "collocations", "recurrent", "words")
]


@pytest.fixture
def folder(tmp_path):
    for name in FILES:
        (tmp_path / name).symlink_to(SHIPPED / name)
    return tmp_path


def test_the_models_keep_within_their_sizes():
    sizes = [path.stat().st_size for path in SHIPPED.iterdir()]
    assert sum(sizes) <= 70e6
    assert max(sizes) <= 45e6


@pytest.mark.parametrize("name", FILES)
def test_a_missing_or_cut_file_is_named(folder, name):
    (folder / name).unlink()
    with pytest.raises(TuikkcError, match=f"{name}: No such file"):
        Models(folder)
    with (SHIPPED / name).open("rb") as file:
        (folder / name).write_bytes(file.read(100_000))
    with pytest.raises(TuikkcError, match=f"{name} is cut"):
        Models(folder)


def test_a_file_of_another_kind_or_training_is_named(folder):
    (folder / "words.bin").unlink()
    (folder / "words.bin").symlink_to(SHIPPED / "characters.bin")
    with pytest.raises(TuikkcError, match="holds character n-gram model"):
        Models(folder)
    (folder / "words.bin").unlink()
    (folder / "words.bin").symlink_to(SHIPPED / "words.bin")
    table, _ = arrays.load(SHIPPED / "boundaries.bin", "boundary model", 1)
    (folder / "boundaries.bin").unlink()  # saving would follow the link, into the shipped file
    arrays.save(folder / "boundaries.bin", "boundary model", 1, table, {"run": "another"})
    with pytest.raises(TuikkcError, match=r"boundaries\.bin was not trained with words\.bin"):
        Models(folder)


def test_word_boundaries():
    boundaries = Models.open(SHIPPED).boundaries
    assert boundaries.words("私は東京の大学で数学を学ぶ。") == [
        *["私", "は", "東京", "の", "大学", "で", "数学", "を", "学ぶ", "。"]
    ]
    chances = boundaries.probabilities("東京\n大学")
    assert chances[[0, 2, 3, 5]].tolist() == [1, 1, 1, 1]
    assert 0 < chances[1] < 0.1
    assert boundaries.probabilities("").tolist() == [1]


def test_reading_a_context_at_once_is_reading_it_word_by_word():
    model = Models.open(SHIPPED).recurrent
    rows = model.rows(keys_of(["\n", "雨", "が", "降っ", "て", "傘", "を"]))
    state = model.read([rows[:1]])
    for at in range(1, len(rows)):
        state = model.step(state, model.carried(state), rows[at : at + 1])
    assert np.allclose(state[0], model.read([rows, rows[:2]])[0], atol=1e-4)
