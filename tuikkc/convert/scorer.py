"""One score for every source of words: extending many paths by a word each, in one batch.

An extension is a path followed by one word, such as 時間を + 計る. An echo is the cache feature:
a word gains if the text before it has that word or its kanji, as 講演 does after 講演会.
"""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import Context, Edge, Path, cached_key
from tuikkc.convert.word_cost import EXTENSION, PATH_RECORD, TOKEN, WordCost, WordCoster
from tuikkc.lexicon.system import NAT, STEP, SystemLexicon
from tuikkc.lexicon.word import EDGE, Word
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import CHARACTER_ORDER, WORD_ORDER, ngram_keys
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import codes_of, fold
from tuikkc.text.kana import is_converted

HISTORY = CHARACTER_ORDER  # characters before a word: one more than its first needs, for back-offs
_STOPS = "。、\n"
_BACK = np.arange(CHARACTER_ORDER)
_BEFORE_ALL = TOKEN.pack(*[cached_key("。")] * 3) + TOKEN.pack(1, 1, 1)


def word_windows(*multipliers: int) -> Array:
    """A matrix that turns an extension's tokens into the n-gram keys before and at its word.

    The `multipliers` choose which of the three keys of a `TOKEN` stand for a word.
    """
    token = np.array(multipliers, np.uint64)[:, None]
    words = np.kron(np.eye(WORD_ORDER + 1, dtype=np.uint64), token)
    return np.hstack([ngram_keys(words[:, 1:]), ngram_keys(words[:, :-1])])


_GENERAL_WINDOWS = word_windows(1, 0, 0)


class Step(NamedTuple):
    """A batch of extensions with the costs of the general word models, in nats."""

    table: Array  # of EXTENSION
    ngram_costs: Array
    recurrent_costs: Array
    as_words: Array  # those two, the dictionary and the echoes, weighted
    connection: Array  # weighted
    paths: Sequence[Path]
    word_costs: Sequence[WordCost]


class Spelling(NamedTuple):
    """The same batch with the costs of the general character model."""

    keys: Array  # `ngram_keys` at the last old character and at each new one
    costs: Array  # of each of those rows but the first; 0 for old characters
    codes: Array  # their characters
    new: Array  # which of those are new characters
    firsts: Array  # where each extension's rows begin


class Personal(Protocol):
    """The user's own models, as far as they change scores."""

    def likeness(self, context: str, rows: Array) -> float:
        """The log odds that what follows is the user's kind of text. `rows` are of its words."""

    def handicap(self, likeness: float) -> float:
        """How many nats rarer the documents' words are than in them, after such a context."""

    def roughly(
        self, keys: Array, rows: Array, costs: Array, expected: Array | float
    ) -> tuple[Array, Array]:
        """About how much cheaper words are than the `costs` in nats that they generally have:
        in other text, and in the user's kind.
        """

    def by_row(self, rows: Array, strengths: Sequence[float], sizes: Sequence[int]) -> Array:
        """`roughly` from a table, for runs of so many words of the recurrent model: from the first
        of its two figures at strength 0 to the second at 1.
        """

    def gains(self, step: Step, spelling: Spelling) -> tuple[Array, Array]:
        """How much cheaper each extension is, and its new likeness."""

    def second_pass(
        self, start: Path, sentences: Sequence[Sequence[Edge]], likeness: float
    ) -> Array:
        """How much cheaper whole conversions are, by what is too slow for the search."""


class Scorer:
    def __init__(self, lexicon: SystemLexicon, models: Models) -> None:
        self.lexicon, self.models = lexicon, models
        self.weights = list(f.WEIGHTS.values())
        self.cost_per_nat = sum(self.weights[model] for model in f.MODELS)
        self.personal: Personal | None = None
        self.favoured: Mapping[int, float] = {}  # by a surface's key: how much cheaper it is
        self.coster = WordCoster(models, self.weights)
        self.word_cost = lru_cache(maxsize=1 << 10)(self._word_cost)
        self.classes = len(lexicon.connection)
        self._connection = lexicon.connection.ravel()
        steps = np.arange(256) * (self.weights[f.CONNECTION] * STEP / NAT)
        self._connection_costs = steps.astype(np.float32)

    def _word_cost(self, edge: Edge) -> WordCost:
        row, gains = self.coster.row(edge.word, edge.general_key), [0.0, 0.0]
        if self.personal:
            keys, costs = np.array([edge.key], np.uint64), np.array([self.coster.usual(edge, row)])
            rough = self.personal.roughly(keys, np.array([row]), costs, edge.expected)
            gains = [each.item() for each in rough]
        return self.coster.word_cost(edge, row, gains)

    def connection(self, cells: Array) -> Array:
        """The weighted costs at `right * classes + left`."""
        return self._connection_costs.take(self._connection.take(cells))

    def starts(self, contexts: Sequence[Sequence[Word]]) -> list[Path]:
        """The empty path after the words of each context, the first of which is a line end."""
        paths, rows = [], []
        for words in contexts:
            keys = [cached_key(word.surface) for word in words]
            text = "".join([word.surface for word in words])
            said = [k for k, word in zip(keys, words, strict=True) if is_converted(word.surface)]
            path = Path()
            path.cost, path.previous, path.rivals, path.phrases = 0.0, None, [], ()
            path.edge = Edge(words[-1], 0, keys[-1], 0, 0)
            path.context = Context(frozenset(said), frozenset(text))
            path.text, path.tail = "", fold(("\1" * HISTORY + "。" + text)[-HISTORY:])
            path.right = EDGE if words[-1].surface == "\n" else words[-1].right
            rows.append(np.array(list(map(self.coster.row, words, keys))))
            newest = slice(None, -WORD_ORDER - 1, -1)
            tokens = map(self.coster.token, words[newest], rows[-1][newest].tolist(), keys[newest])
            link, likeness = path.right * self.classes, self.likeness(words)
            path.record = PATH_RECORD.pack(b"".join(tokens) + _BEFORE_ALL, link, 0, likeness)
            paths.append(path)
        for path, state in zip(paths, self.models.recurrent.read(rows), strict=True):
            path.state, path.carried = state, None
        return paths

    def likeness(self, words: Sequence[Word]) -> float:
        """The log odds that they are the user's kind of text."""
        if not self.personal:
            return 0.0
        rows = [self.coster.row(word, cached_key(word.surface)) for word in words]
        return self.personal.likeness("".join([word.surface for word in words]), np.array(rows))

    def states(self, paths: Sequence[Path]) -> Array:
        """The recurrent model's. They are worked out late, since many a path is never extended."""
        if new := list(dict.fromkeys([path for path in paths if path.state is None])):
            model, before = self.models.recurrent, [path.previous or path for path in new]
            if firsts := list(dict.fromkeys([path for path in before if path.carried is None])):
                for path, carried in zip(firsts, model.carried(_states(firsts)), strict=True):
                    path.carried = carried
            carried = _stacked([path.carried for path in before])
            states = model.step(_states(before), carried, np.array([path.row for path in new]))
            for path, state in zip(new, states, strict=True):
                path.state = state
        return _states(paths)

    def _echo(self, path: Path, word_cost: WordCost) -> float:
        said, seen, repeated = path.context.echoes(word_cost.edge.key, word_cost.kanji, path.text)
        weights = self.weights
        return (
            weights[f.SAID_BEFORE] * said
            + weights[f.KANJI_BEFORE] * seen
            + weights[f.REPEATED] * repeated
        )

    def _step(self, paths: Sequence[Path], word_costs: Sequence[WordCost]) -> Step:
        models, weights = self.models, self.weights
        pairs = list(zip(paths, word_costs, strict=True))
        table = np.frombuffer(b"".join([b.record + a.record for a, b in pairs]), EXTENSION)
        word_keys = table["tokens"].dot(_GENERAL_WINDOWS).reshape(-1, WORD_ORDER)
        ngram_costs = -models.words.log_probabilities(word_keys)[::2]
        recurrent_costs = table["alone"] - models.recurrent.fits(self.states(paths), table["row"])
        as_words = table["cost"] + [self._echo(a, b) if b.content else 0.0 for a, b in pairs]
        as_words += weights[f.WORD_NGRAM] * ngram_costs
        as_words += weights[f.RECURRENT] * recurrent_costs
        connection = self.connection(table["link"] + table["left"])
        return Step(table, ngram_costs, recurrent_costs, as_words, connection, paths, word_costs)

    def _totals(self, step: Step, spelling: Spelling) -> tuple[list[float], Array]:
        table, likeness = step.table, step.table["likeness"]
        word_costs = step.word_costs
        spelled = table["spelling_weight"] * np.add.reduceat(spelling.costs, spelling.firsts)
        costs = step.as_words + spelled
        if self.personal:
            gains, likeness = self.personal.gains(step, spelling)
            costs -= gains
        # After the gains, or a learned word would count twice: as vouched for and as written.
        np.minimum(costs, table["ceiling"], out=costs)
        costs += step.connection
        costs += table["penalty"]
        costs += table["so_far"]
        if favoured := self.favoured:
            costs -= [favoured.get(word_cost.edge.key, 0.0) for word_cost in word_costs]
        return costs.tolist(), likeness

    def extend(self, paths: Sequence[Path], word_costs: Sequence[WordCost]) -> "Extensions":
        """Score each path followed by its word."""
        step = self._step(paths, word_costs)
        texts = [
            path.tail + word_cost.folded for path, word_cost in zip(paths, word_costs, strict=True)
        ]
        keys, codes, new, firsts = _character_rows(texts)
        costs = -self.models.characters.log_probabilities(keys) * new
        spelling = Spelling(keys, costs, codes, new, firsts)
        totals, likeness = self._totals(step, spelling)
        return Extensions(self, step, spelling, totals, texts, likeness)

    def features(self, extensions: "Extensions") -> Array:
        """What `extend` weighed, a row an extension. OTHER takes all that is no feature."""
        _, step, spelling, *_ = extensions
        paths, word_costs = step.paths, step.word_costs
        table = np.zeros((len(paths), len(f.NAMES)))
        for values, path, word_cost, row in zip(
            table, paths, word_costs, step.table["row"], strict=True
        ):
            for feature, value in self.coster.features(word_cost.edge, row):
                values[feature] += value
            left = word_cost.edge.word.left
            values[f.CONNECTION] = self.lexicon.connection_cost(path.right, left) / NAT
            echoes = path.context.echoes(word_cost.edge.key, word_cost.kanji, path.text)
            values[f.SAID_BEFORE : f.REPEATED + 1] = echoes
        spelled = np.add.reduceat(spelling.costs, spelling.firsts)
        table[:, f.WORD_NGRAM] += step.ngram_costs
        table[:, f.RECURRENT] = step.recurrent_costs
        table[:, f.CHARACTER_NGRAM] = spelled
        table[:, f.UNKNOWN_SPELLING] = spelled * table[:, f.UNKNOWN]
        table[:, f.OTHER] += extensions.costs - step.table["so_far"] - table @ self.weights
        return table

    def follow(
        self, start: Path, sequences: Sequence[Sequence[Edge]], features: Array | None = None
    ) -> list[Path]:
        """The path through each sequence of edges. Fills `features[sequence, step]`, if given."""
        paths = [start] * len(sequences)
        for step in range(max(map(len, sequences), default=0)):
            going = [at for at, edges in enumerate(sequences) if len(edges) > step]
            word_costs = [self.word_cost(sequences[at][step]) for at in going]
            scored = self.extend([paths[at] for at in going], word_costs)
            if features is not None:
                features[going, step] = self.features(scored)
            for at, path in zip(going, scored.go_on(list(range(len(going)))), strict=True):
                paths[at] = path
        return paths

    def endings(self, paths: Sequence[Path]) -> Array:
        """For each path, the features of stopping there: at a full stop, a comma or a line end."""
        table = np.zeros((len(paths), len(f.NAMES)))
        table[:, f.LAST_CLASS] = [not self.lexicon.can_end.item(path.right) for path in paths]
        texts = [path.tail + stop for path in paths for stop in _STOPS]
        stops = self.models.characters.log_probabilities(_character_rows(texts)[0])[::2]
        table[:, f.LAST_CHARACTER] = -np.log(np.exp(stops).reshape(len(paths), -1).sum(axis=1))
        return table


def _states(paths: Sequence[Path]) -> Array:
    return _stacked([path.state for path in paths])


def _stacked(rows: list[Any]) -> Array:
    """Quicker than `np.array`, which looks into each row first."""
    return np.ndarray((len(rows), len(rows[0])), np.float32, b"".join(rows))


def _character_rows(texts: list[str]) -> tuple[Array, Array, Array, Array]:
    """For texts of `HISTORY` old characters and some new ones: the n-gram keys at the last old and
    at each new character, and the last three fields of `Spelling`.
    """
    marked = np.frombuffer(b"".join(map(_marks, map(len, texts))), np.uint8)
    at = marked.nonzero()[0]
    windows, old = codes_of("".join(texts)).take(at[:, None] - _BACK), marked.take(at) == 1
    return ngram_keys(windows), windows[1:, 0], ~old[1:], old.nonzero()[0]


@cache
def _marks(length: int) -> bytes:
    return b"\0" * (HISTORY - 1) + b"\1" + b"\2" * (length - HISTORY)


class Extensions(NamedTuple):
    """Scored extensions. Only those that are wanted become paths."""

    scorer: Scorer
    step: Step
    spelling: Spelling
    costs: list[float]
    texts: list[str]  # the last characters of each, folded
    likeness: Array

    def go_on(self, chosen: list[int]) -> list[Path]:
        """Paths that can be extended in turn."""
        scorer, step, _, costs, texts, likeness = self
        before, word_costs, rows = step.paths, step.word_costs, step.table["row"].item
        paths = []
        for at in chosen:
            path, previous, (edge, record, _, _, _) = Path(), before[at], word_costs[at]
            path.cost, path.edge, path.previous, path.row = costs[at], edge, previous, rows(at)
            path.text, path.tail = previous.text + edge.word.surface, texts[at][-HISTORY:]
            path.right, path.context = edge.word.right, previous.context
            path.rivals, path.phrases, path.state, path.carried = [], None, None, None
            tokens = record[-TOKEN.size :] + previous.record  # packing cuts off all but the newest
            link = path.right * scorer.classes
            path.record = PATH_RECORD.pack(tokens, link, path.cost, likeness.item(at))
            paths.append(path)
        return paths
