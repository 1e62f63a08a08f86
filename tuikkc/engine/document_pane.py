"""The left pane's sources: the documents, and what has been committed since the start."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.convert.suggestion import Suggestion
from tuikkc.documents.active import ActiveDocuments
from tuikkc.documents.index import continuations
from tuikkc.documents.index.continuations import Start
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index.extra_okurigana import extra_okurigana_words
from tuikkc.engine.match_starts import match_starts
from tuikkc.engine.row_readings import read_row
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.mixture import FAR, MANY_PAGES
from tuikkc.lexicon.word import Phrase
from tuikkc.lm.recurrent import UNKNOWN_NAME
from tuikkc.text.hashing import key_of
from tuikkc.text.kana import morae

_RECENT = 5000  # characters of committed text; its index is made again after every commit
_ENOUGH_TEXT, _TELLING_MORAE = 12, 3
_FIT_WEIGHT, _MOST_LIFT = 0.8, 6.0


class DocumentPane:
    def __init__(self, converter: SentenceConverter, documents: ActiveDocuments) -> None:
        self._converter, self._documents = converter, documents
        self._commits: dict[str, str] = {}  # by the confirmation's id
        self._recent: DocumentIndex | None = None
        self._row = lru_cache(maxsize=1024)(self._find_row)

    def add(self, confirmation: Confirmation) -> None:
        words = [word for phrase in confirmation.confirmed for word in phrase.words]
        text = "".join(["\n" if word.source == "special" else word.surface for word in words])
        last = next(reversed(self._commits.values()), "")
        going_on = confirmation.before and last.endswith(confirmation.before[-1])
        self._commits[confirmation.id] = text if going_on else "\n" + text
        while len(self._commits) > 1 and sum(map(len, self._commits.values())) > _RECENT:
            del self._commits[next(iter(self._commits))]
        self._recent = None

    def remove(self, confirmation_id: str) -> None:
        self._commits.pop(confirmation_id, None)
        self._recent = None

    def forget(self, surface: str) -> bool:
        """Drop `surface` from the committed text; an empty one drops it all."""
        found = any(surface in text for text in self._commits.values())
        kept = self._commits.items() if surface else ()
        self._commits = {key: text.replace(surface, "\n") for key, text in kept}
        self._recent = None
        return found

    def _indexes(self) -> list[DocumentIndex]:
        if self._commits and self._recent is None:
            text = "".join(self._commits.values())[-_RECENT:]
            boundary = self._converter.scorer.models.boundaries.probabilities(text)
            self._recent = DocumentIndex.build(text, boundary)
        return [index for index in (self._documents.index, self._recent) if index]

    def suggest(
        self, phrases: list[Phrase], pending: Sequence[str], context: str, limit: int
    ) -> list[Suggestion]:
        """Matches of the input from its start, and from the last phrase edges of its conversion."""
        indexes = self._indexes()
        if not indexes:
            return []
        reading = "".join([phrase.reading for phrase in phrases])
        unlike = self._documents.index if self._is_other_kind(reading, context) else None

        def among(rest: str, inside: bool) -> list[DocumentIndex]:
            recent_only = unlike and inside and morae(rest) < _TELLING_MORAE
            return [
                each for each in (indexes[1:] if recent_only else indexes) if each.begins_any(rest)
            ]

        if not (starts := list(match_starts(phrases, tuple(pending), context, among))):
            return []
        fits = partial(self._fits, reading, context)
        return continuations.suggest(indexes, starts, pending, limit, self.analyse, fits, unlike)

    def _is_other_kind(self, reading: str, context: str) -> bool:
        """Whether the text is plainly unlike the documents. A mora or two in the middle of it
        are then no reason to offer their words: オランダ最大の and "t" would give 最大の東宮.
        """
        index = self._documents.index
        if not index or len(index) < MANY_PAGES or len(context) + len(reading) < _ENOUGH_TEXT:
            return False
        return self._converter.likeness(reading, context) < FAR

    def _fits(self, reading: str, context: str, start: Start, words: list[str]) -> list[float]:
        """The documents have seen few contexts, and the recurrent model knows what can follow."""
        path = self._converter.decode(reading, context).start_at(len(reading) - len(start.reading))
        scorer, rows = self._converter.scorer, np.array(list(map(self._row, words)))
        lifts = scorer.models.recurrent.lifts(scorer.states([path]), rows)
        return [
            math.exp(_FIT_WEIGHT * min(max(lift, -_MOST_LIFT), _MOST_LIFT))
            for lift in lifts.tolist()
        ]

    def _find_row(self, word: str) -> int:
        return self._converter.scorer.models.recurrent.row(key_of(word)) or UNKNOWN_NAME

    def exact(self, reading: str, context: str, limit: int) -> list[Suggestion]:
        index = self._documents.index
        return [
            Suggestion(
                "",
                surface,
                partial(self._whole, surface, reading),
                count=count,
                locate=partial(index.locate, surface) if index and index.count(surface) else None,
                quote=partial(index.quote, surface) if index and index.count(surface) else None,
            )
            for surface, count in continuations.exact(self._indexes(), reading, context, limit)
        ]

    def _whole(self, surface: str, reading: str) -> list[Phrase]:
        words = [word for phrase in self.analyse(surface, reading, True) for word in phrase.words]
        return [Phrase(reading, tuple(words))]

    def analyse(self, surface: str, typed: str, whole: bool = False) -> list[Phrase]:
        """The words of a string of the documents, read so as to begin with `typed`, or to be it."""
        phrases, end = [], 0
        for start, word, reading in extra_okurigana_words(surface):
            phrases += self._converter.analyse(surface[end:start], "") if end < start else []
            phrases.append(Phrase.of(word, reading, "substring"))
            end = start + len(word)
        phrases += self._converter.analyse(surface[end:], "") if surface[end:] else []
        return read_row(phrases, typed, whole)
