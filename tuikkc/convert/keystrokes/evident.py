"""The repairs that need no conversion to judge, so that the panes can follow them at every key.

After konnichi or arigtou the panes should offer こんにちは and ありがとう. Each place is judged
while it is near the cursor, and the verdict is then kept, so a long input costs no more.
"""

import re

from tuikkc.convert.keystrokes import repairs
from tuikkc.convert.keystrokes.ranking import Scored
from tuikkc.convert.keystrokes.repairs import Repair
from tuikkc.convert.keystrokes.shortlist import suspected
from tuikkc.lm.key_models import KeyModels
from tuikkc.store.arrays import Array
from tuikkc.text.composer import LOOSE, Composer
from tuikkc.text.difference import shared_start

# A sign of a slip with kana after it. Without that, letters may yet become a Latin word.
_SIGN = re.compile(
    "(?:(?P<letter>[a-z])[ぁ-ー]|ん[あいうえおやゆよん]|っ[ま-も]|[ぁ-ー]に[ゃゅょ])[ぁ-ー]"
)
_BEFORE, _AFTER = 6, 2  # characters around a sign that the verdict depends on
_SURE = -2.0  # the rough score under which a repair is evident


class EvidentRepairs:
    def __init__(self, models: KeyModels, weights: Array) -> None:
        self._models, self._weights = models, weights
        self._text = ""
        self._verdicts: list[tuple[int, Repair | None]] = []  # each after where its sign ends

    def of(self, composer: Composer, end: int) -> list[Repair]:
        """Those in the text up to `end`, in order."""
        text, verdicts = composer.text[:end], self._verdicts
        if text != self._text:
            same = (
                len(self._text) if text.startswith(self._text) else shared_start(text, self._text)
            )
            while verdicts and verdicts[-1][0] + _AFTER > same:
                verdicts.pop()
            start = max(same - _BEFORE, verdicts[-1][0] if verdicts else 0)
            for sign in _SIGN.finditer(text, start):
                if not sign["letter"] or composer.kinds[sign.start()] == LOOSE:
                    verdicts.append((sign.end(), self._judged(composer, sign, end)))
            self._text = text
        found: list[Repair] = []
        for _, repair in verdicts:
            if repair and not (found and repair.start < found[-1].end):
                found.append(repair)
        return found

    def _judged(self, composer: Composer, sign: re.Match[str], end: int) -> Repair | None:
        first = max(sign.start() - _BEFORE, 0)
        part = composer.part(first, min(sign.end() + _AFTER, end))
        scored = Scored(part, self._models, finished=False)
        proposed = list(repairs.n_habits(part))
        if sign["letter"]:
            proposed += suspected(scored, repairs.syllables(part), 3)
        proposed = [p for p in proposed if sign.start() <= first + p.end <= sign.end()]
        if not proposed:
            return None
        scores = scored.repaired(proposed) @ self._weights
        best = proposed[scores.argmin()]
        sure = scores.min() < _SURE
        return best._replace(start=first + best.start, end=first + best.end) if sure else None
