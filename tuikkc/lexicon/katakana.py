"""How words in katakana are spelled: a trigram model of the dictionary's, read from the end.

Each word counts once, however common it is. What the dictionary lacks is spelled like its rare
words and names, and not like データ and ユーザー.
"""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

from tuikkc.lexicon.system import COMPILED, load_compiled
from tuikkc.store import arrays
from tuikkc.text.hashing import codes_of

_FILE, _KIND, _VERSION = "katakana.bin", "katakana model", 1
FIRST = 0x30A1  # the katakana that has the number 0
EDGE = 0x30FD - FIRST  # the number for either end of a word
SIZE = EDGE + 1
STEP = 1 / 8  # of a stored cost, in nats
_ODD = 0.03  # of the kana follow no pattern: a name from a language that the dictionary lacks
_WORD = re.compile("[ァ-ヶ][ァ-ヶー]{1,9}")  # longer ones are compounds


def compile_katakana(surfaces: Iterable[str], folder: Path) -> None:
    """With Witten-Bell smoothing."""
    edge = chr(FIRST + EDGE)
    text = "".join([edge * 2 + word[::-1] for word in surfaces if _WORD.fullmatch(word)]) + edge
    numbers = codes_of(text).astype(np.intp) - FIRST
    cells = (numbers[:-2] * SIZE + numbers[1:-1]) * SIZE + numbers[2:]
    counts = np.bincount(cells, minlength=SIZE**3).reshape(SIZE, SIZE, SIZE)
    counts[:, EDGE, EDGE] = 0  # between two words
    chances = np.full(SIZE, 1 / SIZE)
    for seen in (counts.sum(axis=(0, 1)), counts.sum(axis=0), counts):
        kinds = np.maximum((seen > 0).sum(axis=-1, keepdims=True), 1)
        chances = (seen + kinds * chances) / (seen.sum(axis=-1, keepdims=True) + kinds)
    chances = (1 - _ODD) * chances + _ODD / SIZE
    costs = np.rint(-np.log(chances) / STEP).clip(0, 255).astype(np.uint8)
    arrays.save(folder / _FILE, _KIND, _VERSION, {"costs": costs.ravel()}, mode=0o644)


@cache
def spelling_costs() -> memoryview:
    """-ln P(a | b and c follow it) in `STEP`s, at `(c * SIZE + b) * SIZE + a`."""
    return load_compiled(COMPILED / _FILE, _KIND, _VERSION).arrays["costs"].data
