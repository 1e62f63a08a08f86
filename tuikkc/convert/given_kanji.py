"""Mixed input: the more kanji it has, the more a word in kana among them looks meant.

The user's rate of writing words out is unknown. With the chance "as written" they have given all
that they want. Otherwise the rate follows Beta(1, "sparing"): a kanji here and there.
"""

import json
import math
import re
from pathlib import Path

from tuikkc.convert.edge import Edge, edges_text
from tuikkc.convert.second_pass import Ranked
from tuikkc.text.kana import KATAKANA, kanji_of

FILE = Path(__file__).with_suffix(".json")  # written by `tuikkc eval mixed --fit`
PRIOR: dict[str, float] = json.loads(FILE.read_bytes())
_KATAKANA_WORD = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*")


def ranked(typed: str, found: Ranked) -> Ranked:
    """Conversions of `typed`, each once, with the cost of what it assumes of the user."""
    given, best = _written_out(typed), dict[str, tuple[float, list[Edge]]]()
    for cost, edges in found:
        surface = edges_text(edges)
        cost += _cost(given, max(_written_out(surface) - given, surface != typed))
        if surface not in best or cost < best[surface][0]:
            best[surface] = cost, edges
    return sorted(best.values(), key=lambda pair: pair[0])


def _written_out(text: str) -> int:
    """How many kanji and katakana words it holds."""
    return len(kanji_of(text)) + len(_KATAKANA_WORD.findall(text))


def _cost(given: int, changed: int) -> float:
    """-ln P(the user wrote out `given` kanji or katakana words and left `changed` in kana)."""
    as_written, sparing = PRIOR["as written"], PRIOR["sparing"]
    some = math.log(sparing) + math.lgamma(given + 1) + math.lgamma(changed + sparing)
    some -= math.lgamma(given + changed + sparing + 1)
    if changed:
        return -some - math.log(1 - as_written)
    return -math.log(as_written + (1 - as_written) * math.exp(some))
