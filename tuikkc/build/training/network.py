"""The recurrent model as it is trained: its weights, and their gradients on a batch."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.build.training import kernels
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.lm.recurrent import KIND, TOPIC_RATE, UNKNOWN_KINDS, VERSION
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import MASK

WIDTH, HIDDEN = 160, 352  # as large as a key's time allows: every kana costs a step of the GRU
NORMALISING = 0.3


class Gradients(NamedTuple):
    loss: float
    dense: dict[str, Array]
    rows: Array  # of the words that the batch touched
    words: Array


class Network:
    def __init__(self, vocabulary: Vocabulary, random: np.random.Generator) -> None:
        def normal(rows: int, columns: int, deviation: float) -> Array:
            return random.standard_normal((rows, columns), np.float32) * np.float32(deviation)

        self.vocabulary, counts = vocabulary, vocabulary.counts + 0.5
        self.rates = vocabulary.topical * np.float32(TOPIC_RATE)
        # The words, then their parts. The same vector reads a word and predicts it, and the last
        # column is its bias.
        self.table = normal(max(len(counts), vocabulary.parts.max() + 1), WIDTH + 1, 0.05)
        self.table[: len(counts), -1] = np.log(counts / counts.sum())
        self.table[: len(counts)][vocabulary.parts[:, 0] >= 0, :-1] *= 0.3
        self.dense = {
            "enter": normal(WIDTH, 3 * HIDDEN, 1.5 * WIDTH**-0.5),
            "recur": normal(HIDDEN, 3 * HIDDEN, 0.5 * HIDDEN**-0.5),
            "offset": np.zeros(3 * HIDDEN, np.float32),
            "project": normal(HIDDEN + WIDTH, WIDTH, 0.5 * HIDDEN**-0.5),
        }
        self.dense["offset"][HIDDEN : 2 * HIDDEN] = np.linspace(-1.5, 2.5, HIDDEN)  # time scales
        self.dense["project"][HIDDEN:] = np.eye(WIDTH)  # a word makes itself likelier

    def words(self, wanted: Array) -> tuple[Array, Array, Array, Array]:
        """What `kernels.compose` gives, and each row's number in it."""
        own, local = self.vocabulary, np.full(len(self.rates), -1, np.int32)
        tables = self.table, own.parts, own.part_weights, own.homophones
        return *kernels.compose(*tables, wanted, local), local

    def gradients(
        self, state: Array, text: Array, carry: Array, rivals: Array, log_weights: Array
    ) -> Gradients:
        """Of predicting `text[1:]` (steps x streams), by backpropagation through time.

        `state` moves on. `carry` is 0 where a passage starts.
        """
        steps, streams = len(text) - 1, len(state)
        enter, recur, offset, project = self.dense.values()
        rows, words, homophones, local = self.words(np.append(text, rivals))
        inputs, targets, rivals = local[text[:-1].ravel()], local[text[1:].ravel()], local[rivals]
        vectors, d_words = words[inputs, :-1], np.zeros_like(words)
        gates = (vectors @ enter).reshape(steps, streams, -1)
        gates += offset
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
        others = words[rivals]
        others[:, -1] += log_weights
        odds = queries @ others.T
        np.exp(odds, out=odds)
        d_queries = np.zeros_like(queries)
        loss = kernels.output_loss(
            odds, rivals, targets, queries, words, homophones, d_queries, d_words, NORMALISING
        )
        kernels.add_rows(d_words, rivals, odds.T @ queries)
        d_queries = d_queries[:, :-1] + odds @ others[:, :-1]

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
        d_vectors = d_gates @ enter.T
        d_vectors += entering.reshape(d_vectors.shape)
        kernels.add_rows(d_words, inputs, d_vectors)
        dense = {
            "enter": vectors.T @ d_gates,
            "recur": before.reshape(len(inputs), -1).T @ recurred.reshape(d_gates.shape),
            "offset": d_gates.sum(axis=0),
            "project": flat.T @ d_queries,
        }
        return Gradients(loss, dense, rows, d_words)

    def save(self, narrowness: Array, path: Path, run: str) -> None:
        vocabulary = self.vocabulary
        _, words, _, local = self.words(np.arange(len(self.rates), dtype=np.int32))
        vectors, counts = words[local, :-1], vocabulary.counts
        scale = np.abs(vectors).max(axis=1) / np.float32(127)
        rows = UNKNOWN_KINDS + vocabulary.keys[UNKNOWN_KINDS:].argsort()
        table = {
            "keys": np.append(vocabulary.keys[rows], np.uint64(MASK)),
            "rows": np.append(rows, 0).astype(np.int32),
            "vectors": np.rint(vectors / scale[:, None]).astype(np.int8),
            "scale": scale,
            "bias": words[local, -1],
            "topical": vocabulary.topical,
            "frequency": np.log((counts + 0.5) / counts.sum()).astype(np.float16),
            "narrowness": narrowness,
        }
        table |= {name: weights.astype(np.float16) for name, weights in self.dense.items()}
        arrays.save(path, KIND, VERSION, table, {"run": run}, mode=0o644)
