import lzma

import numpy as np
import pytest

from tuikkc import Converter
from tuikkc.build.training import recurrent_training
from tuikkc.build.training.corpus_files import documents_of
from tuikkc.build.training.kanji_vectors import share_kanji
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.cli.main import main
from tuikkc.lm.recurrent import RecurrentModel
from tuikkc.store.paths import shipped

HABIT = "".join(
    f"{who}は{when}汽車を{doing}。\n"
    for who in ("私", "兄", "先生", "父", "友達")
    for when in ("朝の", "夜の", "昨日の", "今日の")
    for doing in ("見た", "待つ", "探した")
)


def test_training_on_ones_own_corpus_gives_the_same_usable_models_each_time(tmp_path, home):
    corpus = tmp_path / "corpus"
    corpus.mkdir()
    for path in shipped("userdocs").glob("*.txt"):
        (corpus / path.name).write_bytes(path.read_bytes())
    (corpus / "trains.TXT.XZ").write_bytes(lzma.compress((HABIT * 3).encode("cp932")))
    for name in ("one", "two"):
        assert main(["train", str(corpus), "-o", str(tmp_path / name)]) == 0
    made = sorted(path.name for path in (tmp_path / "one").iterdir())
    assert made == sorted(path.name for path in shipped("models").glob("*.bin"))
    for name in made:
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes()

    assert Converter().convert("きしゃ") != "汽車"
    home.config.mkdir(parents=True, exist_ok=True)
    (home.config / "settings.toml").write_text(f'models = "{tmp_path / "one"}"\n')
    assert Converter().convert("きしゃ") == "汽車"


@pytest.mark.parametrize(
    ("files", "message"),
    [({}, "holds no .txt or .xz file"), ({"a.xz": b"\xfd7zXZ\0cut"}, "not a whole xz file"),
     ({"a.txt": "短い。".encode()}, "training needs 1,000 or more")],
)  # fmt: skip
def test_an_unusable_corpus_is_refused_with_the_cause(tmp_path, capsys, files, message):
    (tmp_path / "corpus").mkdir()
    for name, data in files.items():
        (tmp_path / "corpus" / name).write_bytes(data)
    assert main(["train", str(tmp_path / "corpus"), "-o", str(tmp_path / "out")]) == 1
    assert message in capsys.readouterr().err


def test_paragraphs_become_sentences_whatever_the_line_ends(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes("雨だ。「行く。」と言う。\r\n \r\n次。\r\n".encode("utf-16"))
    assert documents_of(path) == ["雨だ。\n「行く。」と言う。\n", "次。\n"]


def test_gradients_agree_with_differences_and_the_saved_model_with_the_network(tmp_path):
    random = np.random.default_rng(0)
    homophones = np.full((12, 3), -1, np.int32)
    homophones[[6, 7], :2] = 6, 7
    keys = np.arange(12, dtype=np.uint64)
    vocabulary = Vocabulary(
        keys, (keys % 2).astype(np.uint8), homophones, keys, np.ones(12), [""] * 12
    )
    network = recurrent_training.Network(vocabulary, np.full(12, 1 / 12), random)
    network.words[:, :-1] *= 4
    text = random.integers(5, 12, (6, 2), dtype=np.int32)
    carry = np.ones((5, 2, 1), np.float32)
    carry[3, 1] = 0
    state = np.zeros((2, recurrent_training.HIDDEN + recurrent_training.WIDTH), np.float32)

    def loss():
        state[:] = 0
        return network.gradients(state, text, carry, np.arange(12, dtype=np.int32), np.zeros(12))

    _, slopes = loss()
    recurrent_training.save_recurrent(network, vocabulary, tmp_path / "model", "run")
    read = RecurrentModel(tmp_path / "model").read([text[:-1, 0], text[:2, 1]])[0]
    assert np.allclose(read[: state.shape[1]], state[0], atol=0.02)

    slopes["words"] = network.d_words.copy()
    for name, weights in (network.dense | {"words": network.words}).items():
        direction = random.standard_normal(weights.shape).astype(np.float32) * 1e-3
        weights += direction
        above = loss()[0]
        weights -= 2 * direction
        below = loss()[0]
        weights += direction
        assert (above - below) / 2 == pytest.approx((slopes[name] * direction).sum(), rel=0.05)


def test_a_rare_word_borrows_the_meaning_of_its_kanji():
    surfaces = ["", "の", "発酵", "酵素", "裁判", "判決", "酵母", "判例"]
    counts = np.array([5, 1e6, 1e5, 1e5, 1e5, 1e5, 5, 5])
    words = np.zeros((8, 3), np.float32)
    words[2:4, 0] = words[4:6, 1] = 1
    shared = share_kanji(words, surfaces, counts)
    assert np.allclose(shared[:6], words[:6], atol=0.01)
    assert shared[6, 0] > 0.1 > abs(shared[6, 1])
    assert shared[7, 1] > 0.1 > abs(shared[7, 0])
