"""How the search guesses and how much it keeps. `tuikkc eval search` writes the file."""

import json
from pathlib import Path
from typing import NamedTuple

FILE = Path(__file__).with_name("search.json")
_FITTED = json.loads(FILE.read_bytes())


class Beam(NamedTuple):
    start_margin: float  # nats over the likeliest last word, by frequencies alone
    rough_margin: float  # over the best estimate
    pairs: int  # extensions that get the full score
    margin: float  # over the best path's cost
    width: int  # paths that a column keeps
    alike: int = 2  # of them with the same ending, for later words to choose between

    def for_opening(self) -> "Beam":
        """In the first kana little speaks for a word yet: 温度 leads 音頭 until を踊る."""
        return self._replace(
            rough_margin=2 * self.rough_margin, pairs=3 * self.pairs // 2,
            margin=1.5 * self.margin, width=3 * self.width // 2,
        )  # fmt: skip

    def for_own_text(self) -> "Beam":
        """In the user's kind of text their n-grams and the personal second pass often overturn a
        large lead, and neither the first look nor the estimate knows those.
        """
        return self._replace(
            start_margin=self.start_margin + 3, rough_margin=2.5 * self.rough_margin,
            pairs=9 * self.pairs // 4, margin=2.25 * self.margin, width=9 * self.width // 4,
        )  # fmt: skip


OPENING = 8
FIRST_LOOK: dict[str, float] = _FITTED["first look"]  # corrections to word frequencies, in nats
ESTIMATE: dict[str, float] = _FITTED["estimate"]  # the weights of `Estimator.features`
BEAM = Beam(**_FITTED["beam"])
