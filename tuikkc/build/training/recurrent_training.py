"""Training the recurrent model: about one pass over the corpus, on two cores, with checkpoints."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from tqdm import tqdm

from tuikkc.build.training import kernels
from tuikkc.build.training.network import HIDDEN, WIDTH, Network
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.messages import _
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import key_of

WORDS = 100_000_000  # to read: a count, not a time, so that every run gives the same model
STREAMS, STEPS = 96, 16  # for each of the two cores
COMMONEST, SAMPLED = 96, 288  # the rivals of every target
DENSE_RATE, DECAY, WORD_RATE, WORD_DAMPING = 2.2e-3, 0.03, 0.12, 0.5
# A network remembers best what it read last. So it reads every source first, and those that
# resemble typing at the end: each phase has its share of the words, and a power of the weights.
_PHASES = ((0.65, 0.4), (0.35, 1.3))
_PASSAGE = 5  # sentences between fresh starts, on average: typing often starts with no context
_MOST_PASSES = 3  # over a small corpus
_CHECKPOINT, _CHECKPOINT_UPDATES = "training checkpoint", 2000


def draw_passages(
    vocabulary: Vocabulary, weights: Array, power: float, words: float, random: np.random.Generator
) -> tuple[Array, Array]:
    """About `words` rows, from passages chosen by weight and shuffled, and 0 where each starts."""
    text = vocabulary.text
    lines = np.flatnonzero(text == np.argmax(vocabulary.keys == key_of("\n")))
    cuts = np.union1d(lines[random.random(len(lines)) < 1 / _PASSAGE], [0, len(text)])
    starts, lengths = cuts[:-1], np.diff(cuts)
    share = weights[np.minimum(starts + 1, len(text) - 1)].astype(np.float64) ** power
    share *= words / (share @ lengths)
    copies = (share + random.random(len(share))).astype(np.int64)
    order = random.permutation(np.repeat(np.arange(len(starts)), copies))
    starts, lengths = starts[order], lengths[order]
    offsets = lengths.cumsum() - lengths
    source = np.repeat((starts - offsets).astype(np.int32), lengths)
    source += np.arange(len(source), dtype=np.int32)
    carry = np.ones(len(source), np.uint8)
    carry[offsets] = 0
    return text[source], carry


def _streams(vocabulary: Vocabulary, weights: Array, words: int) -> tuple[Array, Array]:
    """All that is to be read and its carries, each as [core, step, stream]."""
    random, words = np.random.default_rng(1), min(words, _MOST_PASSES * len(vocabulary.text))
    streams = max(min(STREAMS, words // (16 * STEPS)), 1)
    phases = [draw_passages(vocabulary, weights, p, share * words, random) for share, p in _PHASES]

    def columns(rows: Array) -> Array:
        return rows[: len(rows) - len(rows) % (2 * streams)].reshape(2, streams, -1).swapaxes(1, 2)

    text, carry = (np.hstack(list(map(columns, each))) for each in zip(*phases, strict=True))
    return np.ascontiguousarray(text), np.ascontiguousarray(carry)


class _Rivals:
    """The words that stand in for the whole vocabulary: the commonest, and a fresh sample."""

    def __init__(self, counts: Array) -> None:
        self._always = min(COMMONEST, len(counts) // 2)
        self._chances = (counts[self._always :] + 0.5) ** 0.75
        self._chances /= self._chances.sum()
        self._ladder = self._chances.cumsum()[:-1]

    def draw(self, random: np.random.Generator) -> tuple[Array, Array]:
        """Their rows, and the log of how many words each stands for."""
        drawn = self._ladder.searchsorted((np.arange(SAMPLED) + random.random(SAMPLED)) / SAMPLED)
        rows = np.append(np.arange(self._always), drawn + self._always).astype(np.int32)
        return rows, np.append(np.zeros(self._always), -np.log(SAMPLED * self._chances[drawn]))


def train_recurrent(
    vocabulary: Vocabulary, weights: Array, checkpoint: Path, words: int = WORDS
) -> Network:
    """Goes on from `checkpoint` if it exists, to the same result as without the interruption."""
    text, carry = _streams(vocabulary, weights, words)
    network, rivals = Network(vocabulary, np.random.default_rng(0)), _Rivals(vocabulary.counts)
    table, parts = network.table, (vocabulary.parts, vocabulary.part_weights)
    d_parts = np.zeros_like(table[len(vocabulary.keys) :])
    state = np.zeros((2, text.shape[2], HIDDEN + WIDTH), np.float32)
    squares = np.full(len(table), WORD_DAMPING, np.float32)
    moments = {f"{n} moments": np.zeros((2, a.size), np.float32) for n, a in network.dense.items()}
    kept = {"table": table, "state": state, "squares": squares} | network.dense | moments
    updates, first, average = (text.shape[1] - 1) // STEPS, 0, 0.0
    if checkpoint.exists():
        saved, meta = arrays.load(checkpoint, _CHECKPOINT, 1)
        first = meta["updates"]
        for name, array in kept.items():
            array[...] = saved[name]

    size = state[..., 0].size * STEPS
    bar = tqdm(range(first, updates), _("recurrent model"), unit="word", unit_scale=size)
    with ThreadPoolExecutor(2) as cores:
        for update in bar:
            at, random = update * STEPS, np.random.default_rng(update)
            batch = text[:, at : at + STEPS + 1], carry[:, at : at + STEPS, :, None].astype("f")
            drawn = zip(*(rivals.draw(random) for _core in state), strict=True)
            one, other = cores.map(network.gradients, state, *batch, *drawn)

            pace = min(
                1, (update + 1) / 100, 1.5 * (1 - update / updates) + 0.01
            )  # up, level, down
            dense = cores.submit(_adam, network, moments, one.dense, other.dense, update, pace)
            for half in one, other:
                slopes = half.rows, half.words, d_parts
                kernels.adagrad_words(table, squares, *parts, *slopes, WORD_RATE * pace)
            dense.result()
            loss = (one.loss + other.loss) / size
            average += max(0.01, 1 / (update - first + 1)) * (loss - average)
            bar.set_postfix_str(f"loss {average:.3f}", refresh=False)
            if (update + 1) % _CHECKPOINT_UPDATES == 0:
                arrays.save(checkpoint, _CHECKPOINT, 1, kept, {"updates": update + 1})
    return network


def _adam(
    network: Network, moments: dict[str, Array],
    one: dict[str, Array], other: dict[str, Array], update: int, pace: float,
) -> None:  # fmt: skip
    for name, weights in network.dense.items():
        flat = weights.reshape(-1), one[name].reshape(-1), other[name].reshape(-1)
        decay = DECAY if weights.ndim > 1 else 0.0
        kernels.adam(*flat, moments[f"{name} moments"], update, DENSE_RATE * pace, decay)
