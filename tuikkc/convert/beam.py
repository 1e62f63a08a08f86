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

    def opening(self) -> "Beam":
        """For the first `OPENING` kana. Little speaks for a word yet, so what follows often
        overturns a large lead: 温度 against 音頭, before を踊る.
        """
        return self._replace(
            rough_margin=2 * self.rough_margin, margin=1.5 * self.margin, width=3 * self.width // 2
        )


OPENING = 8
FIRST_LOOK: dict[str, float] = _FITTED["first look"]  # corrections to word frequencies, in nats
ESTIMATE: dict[str, float] = _FITTED["estimate"]  # the weights of `Estimator.features`
BEAM = Beam(**_FITTED["beam"])
# The user's own n-grams are not in the estimate, so more pairs need the full score.
PERSONAL_BEAM = Beam(**_FITTED["personal beam"])
