"""The words that we add to Mozc's dictionary: names and recent words, such as 鬼滅の刃.

`tuikkc train` writes the list, and the build compiles it into the system lexicon.
"""

import lzma
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.build.mozc import Dictionary
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import NAT
from tuikkc.messages import _
from tuikkc.store.arrays import Array
from tuikkc.store.files import replacing

FILE = "vocabulary.tsv.xz"
_HEADING = "# tuikkc vocabulary 1: reading, surface, word class, -ln P(word)"


class AddedWord(NamedTuple):
    reading: str
    surface: str
    word_class: int
    rarity: float  # -ln P(word)


def write_words(words: Iterable[AddedWord], path: Path) -> None:
    rows = [f"{w.reading}\t{w.surface}\t{w.word_class}\t{w.rarity:g}" for w in sorted(words)]
    with replacing(path, 0o644) as file:
        file.write(lzma.compress("\n".join([_HEADING, *rows, ""]).encode(), preset=9))


def read_words(path: Path) -> list[AddedWord]:
    try:
        heading, *lines = lzma.decompress(path.read_bytes()).decode().splitlines()
        if heading == _HEADING:
            rows = (line.split("\t") for line in lines)
            return [AddedWord(a, b, int(c), float(d)) for a, b, c, d in rows]
    except (lzma.LZMAError, ValueError):
        pass
    raise TuikkcError(_("{path} is not a vocabulary made by `tuikkc train`").format(path=path))


def merged(source: Dictionary, words: list[AddedWord], shares: Array) -> tuple[Dictionary, Array]:
    """The dictionary with these words, and which of its entries they are.

    A dictionary's cost is -ln P(word | class), so it takes `shares`, each P(class), to find it.
    """
    readings = sorted({*source.readings, *(word.reading for word in words)})
    rank_of = {reading: rank for rank, reading in enumerate(readings)}
    old = np.repeat([rank_of[reading] for reading in source.readings], np.diff(source.first))
    rank = np.append(old, np.array([rank_of[word.reading] for word in words], int))
    order = rank.argsort(kind="stable")

    def column(old: Array, new: Array) -> Array:
        return np.append(old, new.astype(old.dtype))[order]

    word_classes = np.array([word.word_class for word in words], int)
    costs = NAT * (np.array([word.rarity for word in words]) + np.log(shares[word_classes]))
    surfaces = source.surfaces + [word.surface for word in words]
    dictionary = Dictionary(
        readings,
        np.append(0, np.bincount(rank).cumsum()),
        [surfaces[entry] for entry in order.tolist()],
        column(source.left, word_classes),
        column(source.right, word_classes),
        column(source.cost, costs),
        source.connection,
    )
    return dictionary, order >= len(old)
