"""A corpus as arrays: read, cut into words, and weighted by source."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out
from tuikkc.build.training.segmenter import cut, index_surfaces
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes, span_keys

LIMIT = 200_000_000  # characters; training takes about 70 bytes of memory for each


class Corpus(NamedTuple):
    codes: Array  # the folded characters; every sentence ends in a line end
    ends: Array  # by word, as are the next three: where it ends in `codes`
    entries: Array  # its dictionary entry, or -1
    keys: Array
    weights: Array

    def surface(self, word: int) -> str:
        start = self.ends[word - 1] if word else 0
        return str(self.codes[start : self.ends[word]].tobytes().decode("utf-32-le"))


def read_corpus(folder: Path, lexicon: SystemLexicon, weights: Mapping[str, float]) -> Corpus:
    files, surfaces = corpus_files(folder), index_surfaces(lexicon)

    def read(path: Path) -> Corpus:
        text = "".join(part for part in documents_of(path) if not is_held_out(part))
        codes = folded_codes(text)
        ends, entries = cut(codes, surfaces)
        keys = span_keys(codes, np.append(0, ends)[:-1], ends)
        weight = next((w for pattern, w in weights.items() if fnmatch(path.name, pattern)), 1.0)
        return Corpus(codes, ends, entries, keys, np.full(len(ends), weight, np.float16))

    parts, size = [], 0
    with ThreadPoolExecutor(2) as pool:
        for part in tqdm(pool.map(read, files), "cutting into words", len(files), unit="file"):
            parts.append(part._replace(ends=part.ends + size))
            size += len(part.codes)
            if size > LIMIT:
                pool.shutdown(cancel_futures=True)
                raise TuikkcError(f"{folder} holds more than {LIMIT:,} characters")
    corpus = Corpus(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    if len(corpus.ends) < 1000:
        raise TuikkcError(f"{folder} holds {len(corpus.ends)} words; training needs 1,000 or more")
    return corpus
