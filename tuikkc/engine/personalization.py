"""Plugging the user's words, models and earlier choices into the statistical converter."""

from collections.abc import Sequence

from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.engine.okurigana import Okurigana
from tuikkc.engine.substring_words import Substrings
from tuikkc.engine.user_data import UserData
from tuikkc.engine.user_words import UserWords
from tuikkc.learning.mixture import FEW_PAGES, Mixture
from tuikkc.learning.revision import Referee, Revision
from tuikkc.lexicon.word import Phrase


class Personalization:
    def __init__(self, converter: SentenceConverter, user: UserData) -> None:
        self._converter, self._user = converter, user
        self._substrings: Substrings | None = None
        self._okurigana: Okurigana | None = None
        self._mixture: Mixture | None = None
        self._referee = Referee(converter)

    def connect(self) -> None:
        """Give the converter the personal sources and models as they now are."""
        lattice, index, history = (
            self._converter.lattice,
            self._user.documents.index,
            self._user.learner.history,
        )
        if not self._substrings or self._substrings.index is not index:
            self._substrings = Substrings(index, lattice) if index else None
            self._okurigana = Okurigana(index, lattice.lexicon) if index else None
        lattice.sources, lattice.substrings = [history], self._substrings
        lattice.sources += [UserWords(self._user.dictionary)] if self._user.dictionary else []
        lattice.suppressed = self._user.dictionary.suppressed
        models = [
            model for model in (self._user.documents.model, self._user.learner.model) if model
        ]
        if models != (self._mixture.models if self._mixture else []):
            self._mixture = Mixture(self._converter.scorer.models, models) if models else None
        # Retraining counts the corrections too, so its model takes the habits over.
        learned = self._user.learner.model
        self._converter.personalize(self._mixture, history.favoured(habits=not learned))
        self._referee = Referee(self._converter, bool(learned and learned.size >= FEW_PAGES))

    def with_choices(self, phrases: list[Phrase], reading: str, context: str) -> list[Phrase]:
        """A conversion, with the user's okurigana and corrections put in where they apply."""
        if self._okurigana and self._converter.likeness(reading, context) > 0:
            phrases = self._okurigana.phrases(phrases)
        history = self._user.learner.history
        if not history.has_corrections:
            return phrases
        return history.apply(self._revision(phrases, reading, context))

    def _revision(self, phrases: Sequence[Phrase], reading: str, context: str) -> Revision:
        def usual() -> bool:
            return not self._user.learner.model or self._converter.likeness(reading, context) > 0

        return Revision(phrases, self._converter.words_of(context), self._referee, usual)

    def chosen(self, reading: str) -> list[Phrase]:
        """What the user has chosen for this reading, to lead its candidate list."""
        return [
            p for p in self._user.learner.history.chosen(reading) if self._referee.allows(p.words)
        ]
