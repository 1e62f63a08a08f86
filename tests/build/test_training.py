import lzma

import numpy as np
import pytest

from tuikkc import Converter
from tuikkc.build.training import recurrent_training
from tuikkc.build.training.corpus_files import documents_of
from tuikkc.build.training.network import HIDDEN, WIDTH, Network
from tuikkc.build.training.pipeline import Training
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.cli.main import main
from tuikkc.lm.collocations import Collocations
from tuikkc.lm.recurrent import RecurrentModel
from tuikkc.store.paths import shipped
from tuikkc.text.hashing import key_of

HABIT = "".join(
    f"{who}は{when}喜捨を{doing}。\n"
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
    # Loanwords and misreadings come from word lists alone.
    assert {*made, "spellings.bin"} == {path.name for path in shipped("models").glob("*.bin")}
    for name in made:
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes()

    assert Converter().convert("きしゃ") != "喜捨"
    home.config.mkdir(parents=True, exist_ok=True)
    (home.config / "settings.toml").write_text(f'models = "{tmp_path / "one"}"\n')
    assert Converter().convert("きしゃ") == "喜捨"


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


def small_vocabulary(text=()):
    """Twelve words, of which 6 and 7 are homophones and the last four share two parts."""
    homophones, parts = np.full((12, 3), -1, np.int32), np.full((12, 2), -1, np.int32)
    homophones[[6, 7], :2], parts[8:] = (6, 7), (12, 13)
    keys = np.arange(12, dtype=np.uint64)
    keys[11] = key_of("\n")
    topical, weights = (keys % 2).astype(np.uint8), np.full((12, 2), 0.5, np.float32)
    text = np.array(text, np.int32)
    return Vocabulary(keys, topical, homophones, np.ones(12), parts, weights, text)


def test_gradients_agree_with_differences_and_the_saved_model_with_the_network(tmp_path):
    random = np.random.default_rng(0)
    network = Network(small_vocabulary(), random)
    network.table[:, :-1] *= 4
    text = random.integers(5, 12, (6, 2), dtype=np.int32)
    carry = np.ones((5, 2, 1), np.float32)
    carry[3, 1] = 0
    state = np.zeros((2, HIDDEN + WIDTH), np.float32)

    def gradients():
        state[:] = 0
        return network.gradients(state, text, carry, np.arange(12, dtype=np.int32), np.zeros(12))

    found = gradients()
    network.save(np.zeros((12, 2), np.float16), tmp_path / "model", "run")
    read = RecurrentModel(tmp_path / "model").read([text[:-1, 0], text[:2, 1]])[0]
    assert np.allclose(read[: state.shape[1]], state[0], atol=0.02)

    slopes = found.dense | {"words": found.words[found.rows.argsort()]}
    for name, weights in (network.dense | {"words": network.table[:12]}).items():
        direction = random.standard_normal(weights.shape).astype(np.float32) * 1e-3
        weights += direction
        above = gradients().loss
        weights -= 2 * direction
        below = gradients().loss
        weights += direction
        assert (above - below) / 2 == pytest.approx((slopes[name] * direction).sum(), rel=0.05)


def test_the_network_goes_on_from_a_checkpoint_to_the_same_weights(tmp_path, monkeypatch):
    vocabulary = small_vocabulary(np.random.default_rng(0).integers(5, 12, 4000))
    monkeypatch.setattr(recurrent_training, "_CHECKPOINT_UPDATES", 5)

    def trained():
        weights = np.ones(len(vocabulary.text))
        return recurrent_training.train_recurrent(vocabulary, weights, tmp_path / "kept", 4000)

    whole = trained()
    assert (tmp_path / "kept").exists()  # of the fifth update, with more to come
    resumed = trained()
    assert np.array_equal(whole.table, resumed.table)
    assert all(np.array_equal(whole.dense[name], resumed.dense[name]) for name in whole.dense)


def test_an_interrupted_run_keeps_its_stages_and_replaces_nothing(tmp_path):
    (tmp_path / "a.txt").write_text(HABIT * 4, encoding="utf-8")
    output = tmp_path / "out"

    def stop_at_the_pairs(file):
        if file == "pairs.bin":
            raise KeyboardInterrupt

    first = Training(tmp_path, output)
    with pytest.raises(KeyboardInterrupt):
        first.train(stop_at_the_pairs)
    assert list(output.iterdir()) == [first.aside]
    made = (first.aside / "words.bin").stat()
    Training(tmp_path, output).train(print)
    assert (output / "words.bin").stat().st_mtime_ns == made.st_mtime_ns
    assert not first.aside.exists()


def test_a_clause_that_several_files_repeat_becomes_a_set_phrase(tmp_path):
    (tmp_path / "a.txt").write_text(HABIT * 2 + "お先に失礼します。\n犬が走ります。\n" * 3, "utf-8")
    (tmp_path / "b.txt").write_text(HABIT * 2 + "では、お先に失礼します。\n", "utf-8")
    training = Training(tmp_path, tmp_path / "out")
    training.make("set-phrases.bin")
    table = Collocations(training.aside / "set-phrases.bin")

    def starting(kana):
        return [item.surface for item in table.ranked(table.starting(kana, (), 3))]

    assert starting("おさき") == ["お先に失礼します"]
    assert starting("いぬが") == []


def test_files_that_resemble_the_tuning_text_count_more(tmp_path):
    (tmp_path / "plain.txt").write_text(HABIT * 3, encoding="utf-8")
    polite = (
        HABIT.replace("見た", "見ました").replace("待つ", "待ちます").replace("探した", "探します")
    )
    (tmp_path / "polite.txt").write_text(polite * 3, encoding="utf-8")
    weights = Training(tmp_path, tmp_path / "out", ["母は駅を見ました。\n姉は待ちます。\n"]).weights
    assert weights[-1] > 1 > weights[0]
