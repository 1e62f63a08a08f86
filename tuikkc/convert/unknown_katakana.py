"""Words that the dictionary lacks, written in katakana."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tuikkc.lm.ngram import NgramModel, ngram_keys

LONGEST = 20
_FIRST, _COUNT = 0x30A1, 0x30FD - 0x30A1
_NUMBERS = {chr(_FIRST + n): n for n in range(_COUNT)}
_NUMBERS |= {chr(0x3041 + n): n for n in range(0x3095 - 0x3041)}
_NO_START = {_NUMBERS[kana] for kana in "ーンッァィゥェォャュョヮヲ"}
# One kind of kana: where the user changed from katakana to hiragana, a word ends.
_RUN_BACKWARDS = re.compile("ー*(?:[ァ-ヶ][ァ-ヶー]*|[ぁ-ゔー]*)")
_HOPELESS = 10.0  # nats over the limit; a longer word will not make that up


class UnknownKatakana:
    def __init__(self, characters: NgramModel) -> None:
        self._characters = characters

    def likeliest(self, text: str, costs: Sequence[float], limit: float) -> list[tuple[int, float]]:
        """For the two best words that end `text` at a cost below `limit`: their length and the
        cost of their spelling. `costs[-n]` is the cost up to n characters back, in nats.
        """
        follows, spelling, ranked = self._bigrams, 0.0, []
        after, opening = _COUNT, self._bigrams[_COUNT]
        run = _RUN_BACKWARDS.match(text[: -LONGEST - 1 : -1])
        for length, number in enumerate(map(_NUMBERS.__getitem__, run[0] if run else ""), 1):
            spelling += follows[number][after]
            after = number
            if length > 1 and number not in _NO_START:
                total = costs[-length] + spelling + opening[number]
                if total < limit:
                    ranked.append((total, length, spelling + opening[number]))
                elif total > limit + _HOPELESS:
                    break
        return [word[1:] for word in sorted(ranked)[:2]]

    @cached_property
    def _bigrams(self) -> list[list[float]]:
        """-ln P(katakana | katakana), with の for a word's edge as the last row and column."""
        codes = np.append(np.arange(_COUNT) + _FIRST, ord("の")).astype(np.uint64)
        pairs = np.stack(np.broadcast_arrays(codes, codes[:, None]), axis=-1).reshape(-1, 2)
        gains = self._characters.sums(ngram_keys(pairs)).real.reshape(len(codes), -1)
        backoffs = self._characters.sums(ngram_keys(codes[:, None])).imag
        table = -(gains + backoffs[:, None] + self._characters.floor)
        table[-1] += np.log(np.exp(-table[-1, :-1]).sum())  # given that the word is in katakana
        table[:, -1] = 1.5
        return table.tolist()  # type: ignore[no-any-return]
