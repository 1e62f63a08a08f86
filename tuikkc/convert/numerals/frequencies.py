"""How common a number is, and a counter after it. The counts come from `tuikkc.build.numbers`."""

import json
import math
from functools import cache
from pathlib import Path

COUNTS = Path(__file__).with_name("counts.json")
MOST_DIGITS = 16
SIZES = 5  # counters are counted after numbers of one to four digits, and after longer ones


def shape(value: int) -> str:
    """Its digits, and how many of them come before the final zeros: 3500 is "4,2"."""
    return f"{len(str(value))},{len(str(value).rstrip('0'))}"


def size(value: int) -> int:
    return min(len(str(value)), SIZES) - 1


class Frequencies:
    """Costs are in nats. A common value has its own count, and the rest share their shape's."""

    def __init__(self) -> None:
        counts = json.loads(COUNTS.read_bytes())
        self._words, self._values, self._shapes = (counts[k] for k in ("words", "values", "shapes"))
        self._counters, self._sizes = counts["counters"], counts["sizes"]
        self.share = math.log(self._words / sum(self._sizes))  # -ln P(a word is a number)
        # Each a surface and a reading: words such as 一番 and 一部, which are seldom in digits.
        self.idioms = frozenset(map(tuple, counts["idioms"]))

    def rarity(self, value: int) -> float:
        """-ln P(value) among all running words."""
        significant = len(str(value).rstrip("0"))
        alike = 9 if significant == 1 else 81 * 10 ** (significant - 2)
        count = self._values.get(str(value)) or (self._shapes.get(shape(value), 0) + 1) / alike
        return math.log(self._words / count)

    def counter_cost(self, counter: str, value: int) -> float:
        """-ln P(counter | a number of this size)."""
        count = self._counters[counter][size(value)] if counter in self._counters else 0
        return math.log(self._sizes[size(value)] / (count + 1))

    def usual_cost(self, counter: str) -> float:
        """-ln P(counter | any number), which is all that the language models know."""
        return math.log(sum(self._sizes) / (sum(self._counters.get(counter, ())) + 1))


frequencies = cache(Frequencies)
