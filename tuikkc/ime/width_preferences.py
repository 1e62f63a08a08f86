"""The width that the user last chose for digits, letters, brackets, and ? and !."""

import re
from collections.abc import Sequence
from string import ascii_letters, digits

from tuikkc.convert.special.widths import full_width, rewritten
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation, standing
from tuikkc.lexicon.word import Phrase
from tuikkc.store.paths import Home

_RECENT = 500  # records of the log to look at; each use of a width renews it
# Each class as the keys give it, and in its other width.
_OTHER_WIDTH = {
    digits: full_width(digits),
    ascii_letters: full_width(ascii_letters),
    "（）｛｝": "(){}",
    "？！": "?!",
}
_ANY_CLASS = re.compile(f"[{''.join(_OTHER_WIDTH)}]")


class WidthPreferences:
    """Derived from the log, like all that is learned, and not before a reading needs it."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self._changed: set[str] | None = None  # the classes that are wanted in the other width

    def concern(self, reading: str) -> bool:
        """Whether anything in `reading` is wanted in another width."""
        if self._changed is None:
            if not _ANY_CLASS.search(reading):
                return False
            self._changed = set()
            for confirmation in standing(Log(self._home).tail(_RECENT).records):
                self.learn(confirmation)
        return any(re.search(f"[{typed}]", reading) for typed in self._changed)

    def apply(self, phrases: Sequence[Phrase]) -> list[Phrase]:
        if not self.concern("".join([phrase.reading for phrase in phrases])):
            return list(phrases)
        return [self._apply(p) if self.concern(p.reading) else p for p in phrases]

    def learn(self, confirmation: Confirmation) -> None:
        if self._changed is None or confirmation.how != "conversion":
            return
        for phrase in confirmation.confirmed:
            for typed, other in _OTHER_WIDTH.items():
                given = [character for character in phrase.reading if character in typed]
                written = [character for character in phrase.surface if character in typed + other]
                # F9 on "test" (てst) chooses letters over kana, not a width: the counts differ.
                if given and len(given) == len(written):
                    (self._changed.add if written[0] in other else self._changed.discard)(typed)

    def reset(self) -> None:
        """The log has changed in another way than by growing."""
        self._changed = None

    def _apply(self, phrase: Phrase) -> Phrase:
        changed = list(self._changed or ())
        table = str.maketrans("".join(changed), "".join(map(_OTHER_WIDTH.__getitem__, changed)))
        return rewritten(phrase, lambda surface: surface.translate(table))
