"""Fitting the constants of the personal mixture, by least expected error on n-best lists.

The lists are searched once. What the personal models say of each word in them is kept, so that
trying other constants takes only arithmetic.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import Edge, cached_key, edges_text
from tuikkc.convert.scorer import Spelling, Step
from tuikkc.convert.second_pass import Ranked, ranked_again
from tuikkc.engine.engine import Engine
from tuikkc.engine.substring_words import PENALTIES, penalty_name
from tuikkc.lab.eval.harness import progress, searched
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import Item
from tuikkc.lab.eval.simulated_user import corrected
from tuikkc.lab.eval.with_documents import PAGE, engine_with
from tuikkc.lab.eval.writers import Writer, held_out
from tuikkc.learning.constants import CONSTANTS
from tuikkc.learning.corrections import text_of
from tuikkc.learning.lessons import stretches
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.mixture import Mixture
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.learning.retraining import ConfirmedText
from tuikkc.store.arrays import Array

Constants = Mapping[str, float]
NAMES = [name for name in CONSTANTS if not name.startswith(("margin", "near tie"))]

_CHOICES = 10
_KEPT = 0.7  # of a writer's text serves as their documents and their log; the rest is converted
# One sentence in this many goes without its context, and is other writers' ordinary text. Another
# keeps only the end of it, as in a chat.
_BARE, _SHORT_CONTEXT = 5, 9
_SHARES = 4  # a writer meets one in this many of the ordinary sentences, half with their context
# The lists are searched as if all text were the user's kind, so that they show what that would do.
_OPEN = {"gate: context": 100.0, "gate: no context": 3.0}
_SHARPNESS = 2.0  # of the softmax over a list's costs
# What each condition counts for. Any line may start without context, whatever its kind, while most
# text that has a context is the user's own kind.
_WEIGHTS = {
    "documents": 1.0, "log": 0.5, "ten pages": 0.3, "one page": 0.2,
    "others' text": 6.0, "others' text in context": 0.4,
}  # fmt: skip
_SHRINK = 0.002  # times the square of a constant's change in logs: a few writers cannot say more
_STEPS = (0.4, 0.4, 0.2, 0.2, 0.1, 0.05)


def _best(engine: Engine, items: Sequence[Item], count: int) -> Iterator[Ranked]:
    """The best conversions of each, without the personal part of the second pass."""
    converter = engine.converter.statistical
    for item, decoder in searched(engine, items):
        before = converter.words_of(item.context)
        yield ranked_again(converter.scorer, before, decoder.best(_CHOICES))[:count]


class Lists:
    """The best conversions of some sentences, each followed word by word."""

    def __init__(self, personal: Engine, general: Engine, items: Sequence[Item]) -> None:
        self._converter = converter = general.converter.statistical
        self._items, self.errors = items, np.full((len(items), _CHOICES + 1), np.inf)
        self._sequences: list[list[Edge]] = []
        cells, costs = [], []
        mixture = personal.converter.statistical.scorer.personal
        assert isinstance(mixture, Mixture)
        mixture.weigh_by(CONSTANTS | _OPEN)
        personal.converter.connect()
        firsts, others = _best(general, items, 1), _best(personal, items, _CHOICES)
        for number, item in enumerate(progress(items, "n best")):
            found = next(firsts) + next(others)
            texts = [edges_text(edges) for _, edges in found]
            for choice, ((cost, edges), text) in enumerate(zip(found, texts, strict=True)):
                if text not in texts[:choice]:
                    self.errors[number, choice] = closest(item, text)[0]
                    self._sequences.append(edges)
                    cells.append((number, choice))
                    costs.append(cost)
        self._numbers, self._choices = np.array(cells).T
        self._starts = converter.scorer.starts([converter.words_of(item.context) for item in items])
        self._steps = list(self._follow())
        self._substrings = {
            name: np.array([[*map(penalty_name, edges)].count(name) for edges in self._sequences])
            for name in PENALTIES
        }
        self._from_documents = np.array([any(e.expected for e in s) for s in self._sequences])
        # Take out what the documents gave in the search, which leaves the general cost.
        self._costs = np.array(costs) + self._gains(mixture)() * (self._choices > 0)
        self._start = dict(CONSTANTS)

    def _follow(self) -> Iterator[tuple[Array, Step, Spelling]]:
        scorer, sequences = self._converter.scorer, self._sequences
        paths = [self._starts[number] for number in self._numbers]
        for step in range(max(map(len, sequences))):
            going = [at for at, edges in enumerate(sequences) if len(edges) > step]
            word_costs = [scorer.word_cost(sequences[at][step]) for at in going]
            scored = scorer.extend([paths[at] for at in going], word_costs)
            yield np.array(going), scored.step, scored.spelling
            for at, path in zip(going, scored.go_on(list(range(len(going)))), strict=True):
                paths[at] = path

    def _gains(self, mixture: Mixture) -> Callable[[], Array]:
        """A function for what each conversion gains, by the mixture's constants of the moment."""
        steps = []
        for going, step, spelled in self._steps:
            keys, table = step.table["tokens"][:, 1], step.table
            words = mixture.word_evidence(keys, table["row"], table["usual"], table["expected"])
            steps.append((going, mixture.evidence(step, spelled), words))
        coster, contexts = self._converter.scorer.coster, []
        for before in (self._converter.words_of(item.context) for item in self._items):
            rows = np.array([coster.row(word, cached_key(word.surface)) for word in before])
            contexts.append(mixture.context_evidence(text_of(before), rows))
        by_sequence = np.array(contexts)[self._numbers].T

        def gains() -> Array:
            likeness, total = mixture.first_likeness(*by_sequence), np.zeros(len(self._numbers))
            for going, evidence, words in steps:
                rough = mixture.weigh_words(words)
                gained, likeness[going] = mixture.weigh(evidence, *rough, likeness[going])
                total[going] += gained
            return total

        return gains

    def errors_with(
        self, mixture: Mixture, substrings: bool, harm_only: bool = False
    ) -> Callable[[Constants], Array]:
        """A function for the expected and the real number of errors, and those of no mixture.

        With `harm_only`, a sentence that the mixture happens to mend makes up for no broken one.
        """
        gains = self._gains(mixture)
        general = np.where(self._from_documents & (not substrings), np.inf, self._costs)
        errors = np.where(np.isinf(self.errors), 0, self.errors)
        errors = np.maximum(errors, errors[:, :1]) if harm_only else errors

        def measure(constants: Constants) -> Array:
            mixture.weigh_by(constants)
            own = general - gains()
            for name, counts in self._substrings.items():
                own += (constants[name] - self._start[name]) * counts
            costs = np.full(errors.shape, np.inf)
            costs[self._numbers, self._choices] = own
            chance = np.exp(_SHARPNESS * (costs.min(axis=1, keepdims=True) - costs))
            expected = ((chance * errors).sum(axis=1) / chance.sum(axis=1)).sum()
            real = errors[np.arange(len(errors)), costs.argmin(axis=1)].sum()
            return np.array([expected, real, errors[:, 0].sum()])

        return measure


def _logged(writer: Writer, engine: Engine) -> PersonalModel | None:
    """The model that retraining makes for a careful user who typed the writer's sentences."""
    text = ConfirmedText()
    for item in writer.typed:
        confirmation = Confirmation(item.reading, confirmed=tuple(corrected([], item)))
        text.add(confirmation, list(stretches(confirmation)), confirmation.time)
    text.conversions = text.corrections = 1
    return text.model(engine.models)


class Trial(NamedTuple):
    condition: str
    parts: list[Callable[[Constants], Array]]

    def measure(self, constants: Constants) -> Array:
        """The expected and the real errors, over those without personalization."""
        *errors, without = np.sum([part(constants) for part in self.parts], axis=0)
        return np.array([count / max(without, 1) for count in errors])


def trials(
    writers: Sequence[Writer], general: Engine, ordinary: Sequence[Item] = ()
) -> list[Trial]:
    """The `ordinary` sentences serve as more of others' text."""
    models, found = general.models, []
    bare, plain, in_context, whole = {}, {}, {}, {}
    for number, writer in enumerate(writers):
        if writer.typed:
            kept = held_out(writer, _KEPT)
            writer = kept._replace(test=kept.test + writer.test)
        with engine_with(writer.documents) as engine:
            items = [item._replace(context="") for item in writer.test[::_BARE]]
            bare[writer.name] = Lists(engine, general, items)
            items = [i._replace(context=i.context[-_SHORT_CONTEXT:]) for i in writer.test[1::_BARE]]
            items += [item for at, item in enumerate(writer.test) if at % _BARE > 1]
            lists = [bare[writer.name], Lists(engine, general, items)]
            if items := list(ordinary[number % _SHARES :: _SHARES]):
                alone = [item._replace(context="") for item in items[::2]]
                following = [item for item in items[1::2] if item.context]
                plain[writer.name] = [Lists(engine, general, alone)]
                if following:
                    in_context[writer.name] = Lists(engine, general, following)
            own = {"documents": engine.user.documents.model, "log": _logged(writer, general)}
        for condition, pages in (("one page", 1), ("ten pages", 10)):
            text = writer.documents[-pages * PAGE :]
            boundary = models.boundaries.probabilities(text)
            own[condition] = PersonalModel.build(text, boundary, models.folder)
        for condition, model in own.items():
            if model:
                mixture = whole[writer.name, condition] = Mixture(models, [model])
                has_words = condition in ("documents", "log")
                found.append(
                    Trial(condition, [each.errors_with(mixture, has_words) for each in lists])
                )
    for writer in writers:  # a novelist's models on the others' sentences, and the reverse
        others = [bare[other.name] for other in writers if bool(other.typed) != bool(writer.typed)]
        mixture = whole[writer.name, "documents"]
        parts = [each.errors_with(mixture, False, harm_only=True) for each in others]
        ordinary_lists = plain.get(writer.name, ())
        parts += [each.errors_with(mixture, True, harm_only=True) for each in ordinary_lists]
        found += [Trial("others' text", parts)] if parts else []
        if others_lists := in_context.get(writer.name):
            found.append(
                Trial("others' text in context", [others_lists.errors_with(mixture, True)])
            )
    return found


def summary(found: Sequence[Trial], constants: Constants) -> dict[str, Array]:
    """By condition, the mean of `Trial.measure`."""
    results: dict[str, list[Array]] = {}
    for trial in found:
        results.setdefault(trial.condition, []).append(trial.measure(constants))
    return {condition: np.mean(each, axis=0) for condition, each in results.items()}


def fit(found: Sequence[Trial], start: Constants) -> dict[str, float]:
    """By coordinate descent on the logs of the constants, held near where they start."""

    def loss(constants: Constants) -> float:
        errors = sum(_WEIGHTS[name] * each[0] for name, each in summary(found, constants).items())
        changes = [np.log(constants[name] / start[name]) ** 2 for name in NAMES]
        return float(errors + _SHRINK * sum(changes))

    best, least = dict(start), loss(start)
    for step, name in progress([(step, name) for step in _STEPS for name in NAMES], "fitting"):
        for factor in np.exp([step, -step]):
            tried = best | {name: float(f"{best[name] * factor:.3g}")}
            if (value := loss(tried)) < least:
                best, least = tried, value
                break
    return best
