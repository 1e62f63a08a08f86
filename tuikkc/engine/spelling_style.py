"""The setting `spelling`: how the words that the models chose are written."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tuikkc.convert.suggestion import Suggestion
from tuikkc.engine.user_data import UserData
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.settings.schema import Settings

if TYPE_CHECKING:
    from tuikkc.convert.joyo_spelling import JoyoSpelling


class UsualSpelling:
    """Leaves everything as the models wrote it."""

    def phrases(self, phrases: Sequence[Phrase]) -> list[Phrase]:
        return list(phrases)

    candidates = phrases

    def rows(self, rows: Sequence[Suggestion]) -> list[Suggestion]:
        return list(rows)


def spelling_for(settings: Settings, user: UserData) -> "UsualSpelling | JoyoSpelling":
    if settings.spelling == "usual":
        return UsualSpelling()
    from tuikkc.convert.joyo_spelling import JoyoSpelling

    def is_own(word: Word) -> bool:
        registered = [own.surface for own in user.dictionary.lookup(word.reading)]
        return word.surface in registered or user.learner.history.knows(
            Phrase(word.reading, (word,))
        )

    return JoyoSpelling(SystemLexicon.open(), is_own)
