"""All that is learned at once from a confirmation, without waiting for retraining."""

from collections.abc import Sequence
from typing import Any

from tuikkc.convert.edge import Edge, cached_key
from tuikkc.learning import lemmas
from tuikkc.learning.corrections import Correction, corrections, split
from tuikkc.learning.lessons import Stretch, guessed_words, is_learnable
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.phrase_choices import PhraseChoices
from tuikkc.learning.revision import Revision
from tuikkc.learning.spellings import Spellings
from tuikkc.learning.vocabulary import LONGEST_READING, Vocabulary
from tuikkc.learning.word_choices import WordChoices
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.lm.collocations import Collocation


def _is_plain(stretch: Stretch) -> bool:
    return all(map(is_learnable, stretch.words)) and len(stretch.reading) <= 4 * LONGEST_READING


class History:
    def __init__(self, saved: Sequence[Any] = ()) -> None:
        """`saved` is what `save` gave."""
        self.vocabulary = Vocabulary(*saved[:1])
        self.spellings = Spellings(*saved[1:2])
        self._words = WordChoices(*saved[2:3])
        self._phrases = PhraseChoices(*saved[3:4])

    def save(self) -> list[Any]:
        return [
            part.save() for part in (self.vocabulary, self.spellings, self._words, self._phrases)
        ]

    def learn(self, confirmation: Confirmation, stretches: Sequence[Stretch]) -> None:
        for stretch in stretches:
            self.vocabulary.add_latin(" ".join(w.surface for w in stretch.words if is_learnable(w)))
        # With nothing offered, the user did not choose: they switched off or left, for instance.
        if confirmation.how == "typed" or not confirmation.offered:
            return
        guessed, when = guessed_words(confirmation), confirmation.time
        sure = [stretch for stretch in stretches if guessed.isdisjoint(stretch.words)]
        found = list(corrections(confirmation, sure))
        self._learn_corrections(found, when)
        respelled = [each.chosen[0].surface for each in found if each.kind == "spelling"]
        # A conversion's phrases have the reading that was typed, whatever their words have.
        for stretch in filter(_is_plain, sure if confirmation.how == "prediction" else stretches):
            self._phrases.learn(confirmation, stretch)
        plain = list(filter(_is_plain, sure))
        for stretch in plain:
            self._learn_words(stretch, respelled, when)
        if sum([len(stretch.phrases) for stretch in plain]) == len(confirmation.confirmed):
            self.vocabulary.add_phrase([word for each in plain for word in each.words], when, 1)

    def _learn_words(self, stretch: Stretch, respelled: list[str], when: float) -> None:
        changed = stretch.replaced is not None
        for word in stretch.words:
            if not changed:
                self.spellings.note_use(word)
            # F6 on 私は gives a spelling of 私, and no new word わたしは.
            made = changed and word.source == "unknown"
            made = made and not any(surface in word.surface for surface in respelled)
            if made or word.source in ("substring", "learned"):
                self.vocabulary.add_word(word, when)
        if changed:
            self.vocabulary.add_phrase(stretch.words, when, 2)

    def _learn_corrections(self, found: list[Correction], when: float) -> None:
        replaced = {each.chosen[-1]: each.rejected[-1] for each in found}
        for correction in found:
            if correction.kind == "word":
                self.spellings.take_back(correction)
                self._words.learn(correction, when, replaced)
            else:
                self.spellings.learn(correction, when)

    @property
    def has_corrections(self) -> bool:
        return bool(self._phrases or self._words or self.spellings)

    def apply(self, revision: Revision) -> list[Phrase]:
        """The conversion with the user's corrections in it. The narrowest has the last word."""
        if self._words:
            self._words.apply(revision)
        if self.spellings:
            self.spellings.apply(revision)
        return self._phrases.apply(revision)

    def favoured(self, habits: bool) -> dict[int, float]:
        """By key, how much cheaper the words are that the user lately chose, and with `habits`
        the spellings that go with those that they chose.
        """
        chosen = {cached_key(surface): round(bonus, 1) for surface, bonus in self._words.bonuses()}
        return self.spellings.bonuses() | chosen if habits else chosen

    def chosen(self, reading: str) -> list[Phrase]:
        """What has been chosen for this one phrase in any place, the latest first."""
        return [phrases[0] for phrases in self._phrases.chosen(reading) if len(phrases) == 1]

    def knows(self, phrase: Phrase) -> bool:
        """Whether anything was learned in its favour."""
        words = [word for word in split([phrase]) if not lemmas.class_name(word).startswith("助")]
        return (
            phrase.surface in map(surface_of, self._phrases.chosen(phrase.reading))
            or self.vocabulary.knows(phrase)
            or any(self._words.knows(word) or self.spellings.knows(word) for word in words)
        )

    def ending(self, text: str) -> list[Edge]:
        return self.vocabulary.ending(text)

    def completions(self, prefix: str) -> list[tuple[Collocation, float]]:
        return self.vocabulary.completions(prefix)
