"""Training the recurrent model in one pass, by truncated backpropagation through time."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from tqdm import tqdm

from tuikkc.build.training import kernels
from tuikkc.build.training.kanji_vectors import share_kanji
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.lm.recurrent import KIND, TOPIC_RATE, UNKNOWN_KINDS, VERSION
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import MASK, key_of

WORDS = 44_000_000  # to read: a count, not a time, so that every run gives the same model
WIDTH, HIDDEN = 128, 176
STREAMS, STEPS = 96, 16
COMMONEST, SAMPLED = 96, 288  # the rivals of every target
NORMALISING = 0.3
DENSE_RATE, WORD_RATE, WORD_DAMPING = 3e-3, 0.14, 0.1
_PASSAGE = 6  # sentences between fresh starts, on average: typing often starts with no context
_MOST_PASSES = 3  # over a small corpus


class Network:
    def __init__(self, vocabulary: Vocabulary, shares: Array, random: np.random.Generator) -> None:
        def normal(rows: int, columns: int, deviation: float) -> Array:
            return random.standard_normal((rows, columns), np.float32) * np.float32(deviation)

        self._aside = ThreadPoolExecutor(1)  # for the products that no later step waits for
        self.homophones = vocabulary.homophones
        self.rates = vocabulary.topical * np.float32(TOPIC_RATE)
        # The same vector reads a word and predicts it. The last column is its bias.
        self.words = normal(len(shares), WIDTH + 1, 0.05)
        self.words[:, -1] = np.log(shares)
        self.d_words = np.zeros_like(self.words)
        self.dense = {
            "enter": normal(WIDTH, 3 * HIDDEN, 1.5 * WIDTH**-0.5),
            "recur": normal(HIDDEN, 3 * HIDDEN, 0.5 * HIDDEN**-0.5),
            "offset": np.zeros(3 * HIDDEN, np.float32),
            "project": normal(HIDDEN + WIDTH, WIDTH, 0.5 * HIDDEN**-0.5),
        }
        self.dense["offset"][HIDDEN : 2 * HIDDEN] = np.linspace(-1.5, 2.5, HIDDEN)  # time scales
        self.dense["project"][HIDDEN:] = np.eye(WIDTH)  # a word makes itself likelier

    def gradients(
        self, state: Array, text: Array, carry: Array, rivals: Array, log_weights: Array
    ) -> tuple[float, dict[str, Array]]:
        """The loss of predicting `text[1:]` (steps x streams), and its gradients. Those of the
        words are added to `d_words`, and `state` moves on. `carry` is 0 where a passage starts.
        """
        steps, streams = len(text) - 1, len(state)
        enter, recur, offset, project = self.dense.values()
        inputs, targets = text[:-1].ravel(), text[1:].ravel()
        vectors = self.words[inputs, :-1]
        gates = (vectors @ enter + offset).reshape(steps, streams, -1)
        rates = self.rates[text[:-1], None]
        entering = rates * vectors.reshape(steps, streams, -1)
        staying = (1 - rates) * carry
        recurred = np.empty_like(gates)
        before, after = np.empty((2, steps, streams, HIDDEN), np.float32)
        states = np.empty((steps, streams, HIDDEN + WIDTH), np.float32)
        hidden, topic = state[:, :HIDDEN], state[:, HIDDEN:]
        for step in range(steps):
            np.multiply(hidden, carry[step], out=before[step])
            np.dot(before[step], recur, out=recurred[step])
            kernels.gru_forward(gates[step], recurred[step], before[step], hidden := after[step])
            states[step, :, HIDDEN:] = topic = topic * staying[step] + entering[step]
        states[:, :, :HIDDEN] = after
        state[:] = states[-1]

        flat = states.reshape(len(inputs), -1)
        queries = np.ones((len(inputs), WIDTH + 1), np.float32)
        queries[:, :-1] = flat @ project
        others = self.words[rivals]
        others[:, -1] += log_weights
        odds = queries @ others.T
        np.exp(odds, out=odds)
        d_queries = np.zeros_like(queries)
        loss = kernels.output_loss(
            odds, rivals, targets, queries, self.words, self.homophones,
            d_queries, self.d_words, NORMALISING,
        )  # fmt: skip
        d_rivals = self._aside.submit(np.dot, odds.T, queries)
        d_queries = d_queries[:, :-1] + odds @ others[:, :-1]
        d_project = self._aside.submit(np.dot, flat.T, d_queries)

        d_states = (d_queries @ project.T).reshape(states.shape)
        d_hidden, d_topic = np.zeros_like(after[0]), np.zeros_like(topic)
        backwards = np.ascontiguousarray(recur.T)
        for step in reversed(range(steps)):
            d_hidden += d_states[step, :, :HIDDEN]
            kernels.gru_backward(gates[step], recurred[step], before[step], d_hidden)
            d_hidden += recurred[step] @ backwards
            d_hidden *= carry[step]
            d_topic += d_states[step, :, HIDDEN:]
            np.multiply(d_topic, rates[step], out=entering[step])
            d_topic *= staying[step]
        d_gates = gates.reshape(len(inputs), -1)
        earlier = before.reshape(len(inputs), -1)
        d_recur = self._aside.submit(np.dot, earlier.T, recurred.reshape(d_gates.shape))
        d_vectors = d_gates @ enter.T
        d_vectors += entering.reshape(d_vectors.shape)
        kernels.add_rows(self.d_words, inputs, d_vectors)
        kernels.add_rows(self.d_words, rivals, d_rivals.result())
        return loss, {
            "enter": vectors.T @ d_gates,
            "recur": d_recur.result(),
            "offset": d_gates.sum(axis=0),
            "project": d_project.result(),
        }


def draw_passages(
    vocabulary: Vocabulary, weights: Array, words: int, random: np.random.Generator
) -> tuple[Array, Array]:
    """About `words` rows, from passages chosen by weight and shuffled, and where each starts."""
    text = vocabulary.text
    lines = np.flatnonzero(text == np.argmax(vocabulary.keys == key_of("\n")))
    cuts = np.union1d(lines[random.random(len(lines)) < 1 / _PASSAGE], [0, len(text)])
    starts, lengths = cuts[:-1], np.diff(cuts)
    share = weights[np.minimum(starts + 1, len(text) - 1)].astype(np.float64)
    share *= min(words, _MOST_PASSES * len(text)) / (share @ lengths)
    copies = (share + random.random(len(share))).astype(np.int64)
    order = random.permutation(np.repeat(np.arange(len(starts)), copies))
    starts, lengths = starts[order], lengths[order]
    offsets = lengths.cumsum() - lengths
    source = np.repeat((starts - offsets).astype(np.int32), lengths)
    source += np.arange(len(source), dtype=np.int32)
    carry = np.ones(len(source), np.uint8)
    carry[offsets] = 0
    return text[source], carry


def train_recurrent(vocabulary: Vocabulary, weights: Array, words: int = WORDS) -> Network:
    random = np.random.default_rng(0)
    text, carry = draw_passages(vocabulary, weights, words, random)
    counts = np.bincount(text, minlength=len(vocabulary.keys)) + 0.5
    network = Network(vocabulary, counts / counts.sum(), random)
    streams = min(STREAMS, len(text) // (8 * STEPS))
    length = len(text) // streams
    text, carry = (a[: length * streams].reshape(streams, length).T.copy() for a in (text, carry))

    commonest = min(COMMONEST, len(counts) // 2)
    chances = counts[commonest:] ** 0.75
    chances /= chances.sum()
    ladder = chances.cumsum()[:-1]
    state = np.zeros((streams, HIDDEN + WIDTH), np.float32)
    squares = np.full(len(counts), WORD_DAMPING, np.float32)
    moments = {name: np.zeros((2, *a.shape), np.float32) for name, a in network.dense.items()}
    updates, average = (length - 1) // STEPS, 0.0
    bar = tqdm(range(updates), "recurrent model", unit="word", unit_scale=streams * STEPS)
    for update in bar:
        drawn = ladder.searchsorted((np.arange(SAMPLED) + random.random(SAMPLED)) / SAMPLED)
        rivals = np.append(np.arange(commonest), drawn + commonest).astype(np.int32)
        log_weights = np.append(np.zeros(commonest), -np.log(SAMPLED * chances[drawn]))
        batch = text[update * STEPS : (update + 1) * STEPS + 1]
        kept = carry[update * STEPS : (update + 1) * STEPS, :, None].astype(np.float32)
        loss, slopes = network.gradients(state, batch, kept, rivals, log_weights)

        pace = min(1, (update + 1) / 30, 2 * (1 - update / updates) + 0.02)  # up, level, down
        for name, slope in slopes.items():  # Adam
            mean, square = moments[name]
            mean += 0.1 * (slope - mean)
            square += max(0.01, 1 / (update + 1)) * (slope * slope - square)
            network.dense[name] -= DENSE_RATE * pace * mean / (np.sqrt(square) + 1e-4)
        touched = np.append(batch, rivals)
        kernels.adagrad_rows(
            network.words, network.d_words, squares, touched, network.homophones, WORD_RATE * pace
        )
        average += max(0.01, 1 / (update + 1)) * (loss / batch[1:].size - average)
        bar.set_postfix_str(f"loss {average:.3f}", refresh=False)
    network.words = share_kanji(network.words, vocabulary.surfaces, counts)
    return network


def save_recurrent(network: Network, vocabulary: Vocabulary, path: Path, run: str) -> None:
    vectors = network.words[:, :-1]
    scale = np.abs(vectors).max(axis=1) / np.float32(127)
    rows = UNKNOWN_KINDS + vocabulary.keys[UNKNOWN_KINDS:].argsort()
    table = {
        "keys": np.append(vocabulary.keys[rows], np.uint64(MASK)),
        "rows": np.append(rows, 0).astype(np.int32),
        "vectors": np.rint(vectors / scale[:, None]).astype(np.int8),
        "scale": scale,
        "bias": network.words[:, -1],
        "topical": vocabulary.topical,
        "frequency": np.log((vocabulary.counts + 0.5) / vocabulary.counts.sum()).astype(np.float16),
    }
    arrays.save(path, KIND, VERSION, table | network.dense, {"run": run}, mode=0o644)
