import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.build.training.ngram_training import build_filter, quantize
from tuikkc.lm.ngram import NgramModel, running_keys
from tuikkc.lm.ngram_tables import CODES, FilterTable
from tuikkc.lm.smoothing import estimate, list_ngrams, prune, sorted_arrays
from tuikkc.text.hashing import folded_codes, key_of, keys_of

ALPHABET = np.arange(10, 16, dtype=np.uint64)
FLOOR = -np.log(len(ALPHABET))


def model_of(tokens, weights, size):
    orders = estimate(tokens, weights, 3, FLOOR)
    listed = list_ngrams(orders, prune(orders, size), FLOOR)
    return NgramModel.from_arrays(sorted_arrays(listed, FLOOR, "m"), "m"), listed


def chances(model, history):
    texts = [np.array([*history, token], np.uint64) for token in ALPHABET]
    return np.exp([model.log_probabilities(running_keys(text, 3))[-1] for text in texts])


@pytest.mark.parametrize("size", [10**6, 60, 20])
def test_probabilities_sum_to_one_after_any_history_however_much_is_pruned(size):
    random = np.random.default_rng(size)
    tokens = random.choice(ALPHABET, 500, p=[0.4, 0.3, 0.1, 0.1, 0.05, 0.05])
    model, listed = model_of(tokens, random.uniform(0.2, 2, 500), size)
    assert sum(len(part.keys) for part in listed) <= size
    for history in random.choice(ALPHABET, (30, 2)):
        assert chances(model, history).sum() == pytest.approx(1, abs=1e-3)


def test_what_was_seen_is_likelier_and_weights_count():
    tokens = np.array([10, 11, 12, 15] * 20 + [10, 11, 13, 15] * 20, np.uint64)
    model, _ = model_of(tokens, np.repeat([1.0, 3.0], 80), 10**6)
    _, _, light, heavy, unseen, _ = chances(model, [10, 11])
    assert heavy / light == pytest.approx(3, rel=0.1)
    assert unseen < 0.02


def test_a_filter_gives_back_every_value_and_few_false_ones():
    random = np.random.default_rng(0)
    keys = np.unique(random.integers(1, 2**63, 50_000, dtype=np.uint64))
    codes = random.integers(0, CODES, len(keys)).astype(np.uint16)
    codebook = (1 + np.arange(CODES, dtype=np.complex64))[None]
    cells, seed = build_filter(keys, codes)
    table = FilterTable(cells, codebook, seed)
    assert (table.find(keys[:, None]).real.ravel() == codes + 1).all()
    assert 1 / 1000 < (table.find(keys[:, None] + np.uint64(1)) != 0).mean() < 1 / 300


def test_quantizing_moves_values_by_a_fraction_of_a_nat():
    random = np.random.default_rng(0)
    gain, backoff = random.exponential(2, 5000), -random.exponential(0.5, 5000)
    codebook, codes = quantize(gain, backoff)
    assert np.abs(codebook[codes] - (gain + 1j * backoff)).mean() < 0.2


@given(st.lists(st.text(max_size=6), max_size=5))
def test_keys_are_the_same_one_by_one_and_together(texts):
    assert keys_of(texts).tolist() == [key_of(text) for text in texts]


def test_the_models_do_not_tell_widths_apart():
    assert key_of("Ａ１！") == key_of("A1!") != key_of("A1?")
    assert folded_codes("Ａ　").tolist() == [ord("A"), ord(" ")]
