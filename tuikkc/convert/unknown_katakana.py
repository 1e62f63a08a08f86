"""Words that the dictionary lacks, written in katakana."""

import re
from collections.abc import Sequence

from tuikkc.lexicon.katakana import EDGE, FIRST, SIZE, STEP, spelling_costs

LONGEST = 20
_NUMBERS = {chr(FIRST + n): n for n in range(EDGE)}
_NUMBERS |= {chr(0x3041 + n): n for n in range(0x3095 - 0x3041)}
_NO_START = {_NUMBERS[kana] for kana in "ーンッァィゥェォャュョヮヲ"}
# One kind of kana: where the user changed from katakana to hiragana, a word ends.
_RUN_BACKWARDS = re.compile("ー*(?:[ァ-ヶ][ァ-ヶー]*|[ぁ-ゔー]*)")
_HOPELESS = 10.0  # nats over the limit; a longer word will not make that up
_KEPT = 4


def likeliest(text: str, costs: Sequence[float], limit: float) -> list[tuple[int, float]]:
    """For the best words that end `text` at a cost below `limit`: their length and the cost of
    their spelling. `costs[-n]` is the cost up to n characters back, in nats.
    """
    table, steps, after, ranked = spelling_costs(), 0, EDGE * SIZE + EDGE, []
    run = _RUN_BACKWARDS.match(text[: -LONGEST - 1 : -1])
    for length, number in enumerate(map(_NUMBERS.__getitem__, run[0] if run else ""), 1):
        steps += table[after * SIZE + number]
        after = after % SIZE * SIZE + number
        if length > 1 and number not in _NO_START:
            spelling = STEP * (steps + table[after * SIZE + EDGE])
            if (total := costs[-length] + spelling) < limit:
                ranked.append((total, length, spelling))
            elif costs[-length] + STEP * steps > limit + _HOPELESS:
                break
    return [word[1:] for word in sorted(ranked)[:_KEPT]]
