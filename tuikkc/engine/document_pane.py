"""The left pane's sources: the documents, and what has been committed since the start."""

from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.convert.suggestion import Suggestion
from tuikkc.documents.active import ActiveDocuments
from tuikkc.documents.index import continuations
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import NOUN, Phrase, Word, surface_of
from tuikkc.lm.collocations import Collocation
from tuikkc.text.kana import has_kanji, is_hiragana, is_katakana, to_hiragana

_RECENT = 5000  # characters of committed text; its index is made again after every commit
_STARTS = 3  # phrase boundaries to match from, besides the start of the input
_LONGEST_MATCH = 32


class DocumentPane:
    def __init__(self, converter: SentenceConverter, documents: ActiveDocuments) -> None:
        self._converter, self._documents = converter, documents
        self._commits: dict[str, str] = {}  # by the confirmation's id
        self._recent: DocumentIndex | None = None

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
        """Matches of the input from its start, and from the last boundaries of its conversion."""
        indexes = self._indexes()
        if not indexes:
            return []
        starts, reading = [], ""
        for at in range(len(phrases), -1, -1):
            reading = (phrases[at].reading if at < len(phrases) else "") + reading
            if len(reading) > _LONGEST_MATCH:
                break
            if (reading or pending) and (at == 0 or at >= len(phrases) - _STARTS):
                before = context[-continuations.MAX_ORDER :] + surface_of(
                    phrases[max(at - 4, 0) : at]
                )
                starts.append(continuations.Start(phrases[:at], reading, before or "\n"))
        return continuations.suggest(indexes, starts, pending, limit, self.analyse)

    def exact(self, reading: str, context: str, limit: int) -> list[Suggestion]:
        index = self._documents.index
        return [
            Suggestion(
                "",
                surface,
                partial(self._whole, surface, reading),
                count=count,
                locate=partial(index.locate, surface) if index else None,
            )
            for surface, count in continuations.exact(self._indexes(), reading, context, limit)
        ]

    def _whole(self, surface: str, reading: str) -> list[Phrase]:
        words = [word for phrase in self.analyse(surface, reading, True) for word in phrase.words]
        return [Phrase(reading, tuple(words))]

    def analyse(self, surface: str, typed: str, whole: bool = False) -> list[Phrase]:
        """The words of a string of the documents, read so as to begin with `typed`, or to be it."""
        phrases = self._converter.analyse(surface, "")
        typed, reading = to_hiragana(typed), "".join([phrase.reading for phrase in phrases])
        fits = reading == typed if whole else reading.startswith(typed)
        if not fits and not has_kanji(typed):
            phrases = _read_as(typed, phrases, whole)
        return [self._with_new_words(phrase) for phrase in phrases]

    def _with_new_words(self, phrase: Phrase) -> Phrase:
        """A word that the analysis had to build from scraps is one substring of the documents."""
        stem = list(takewhile(lambda word: not is_hiragana(word.surface), phrase.words))
        scraps = len(stem) > 1 and any(len(word.surface) == 1 for word in stem)
        if not (scraps or any(word.source == "unknown" for word in stem)) or not stem:
            return phrase
        _, surface, reading, _ = Collocation.of(stem)
        if not (has_kanji(surface) or is_katakana(surface)) or not is_hiragana(reading):
            return phrase
        word = Word(surface, reading, NOUN, stem[-1].right, "substring")
        return phrase._replace(words=(word, *phrase.words[len(stem) :]))


def _read_as(typed: str, phrases: list[Phrase], whole: bool) -> list[Phrase]:
    """Give the first words the reading that was typed, where the dictionary prefers another."""
    words = [word for phrase in phrases for word in phrase.words]
    # Keep the most words at the end whose usual reading can follow some reading of the rest.
    for count in range(1, len(words) + 1):
        _, surface, _, _ = Collocation.of(words[:count])
        rest = "".join([word.reading for word in words[count:]])
        for reading in _readings(surface, typed):
            full = reading + rest
            if full == typed if whole else full.startswith(typed):
                word = Word(surface, reading, words[0].left, words[count - 1].right, "substring")
                return [Phrase(full, (word, *words[count:]))]
    return [Phrase.of(surface_of(phrases), typed, "substring")]


def _readings(surface: str, typed: str) -> list[str]:
    """The readings of `surface` that agree with `typed` as far as both go, likeliest first."""
    lexicon, kanji = SystemLexicon.open(), KanjiReadings.open()
    found = [""]
    for at, character in enumerate(surface):
        ways = [
            way for way, _ in kanji.readings(surface[at - 1] if character == "々" else character)
        ]
        longer = [start + way for start in found for way in ways or [to_hiragana(character)]]
        found = [reading for reading in longer if reading[: len(typed)] == typed[: len(reading)]][
            :20
        ]
    return [*map(lexicon.reading, lexicon.spelled(surface)), *found]
