"""A corpus as arrays: read, and cut into words."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from tuikkc.build.training.corpus_files import documents_of, is_held_out
from tuikkc.build.training.segmenter import Surfaces, cut
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import codes_of, folded_codes, span_keys

LIMIT = 200_000_000  # characters; training takes about 70 bytes of memory for each
_FEWEST_WORDS = 1000
_NUMERALS = codes_of("0123456789〇一二三四五六七八九十百千万億兆")


class Corpus(NamedTuple):
    codes: Array  # the folded characters; every sentence ends in a line end
    ends: Array  # by word, as are the next three: where it ends in `codes`
    entries: Array  # its dictionary entry, or -1
    keys: Array
    sources: Array  # the number of its file

    def surface(self, word: int) -> str:
        start = self.ends[word - 1] if word else 0
        return str(self.codes[start : self.ends[word]].tobytes().decode("utf-32-le"))


def cut_text(text: str, surfaces: Surfaces, source: int = 0) -> Corpus:
    """`text` has a sentence a line."""
    codes = folded_codes(text)
    ends, entries = _join_numerals(codes, *cut(codes, surfaces))
    keys = span_keys(codes, np.append(0, ends)[:-1], ends)
    return Corpus(codes, ends, entries, keys, np.full(len(ends), source, np.int32))


def _join_numerals(codes: Array, ends: Array, entries: Array) -> tuple[Array, Array]:
    """A numeral is one word however long: 二千二十五, 3万5000."""
    others = (~np.isin(codes, _NUMERALS)).cumsum(dtype=np.int32)[ends - 1]
    numeral = np.diff(others, prepend=0) == 0
    goes_on = numeral & np.roll(numeral, -1)  # the last word is a line end
    return ends[~goes_on], np.where(np.roll(goes_on, 1), -1, entries)[~goes_on]


def read_corpus(files: Sequence[Path], surfaces: Surfaces) -> Corpus:
    def read(source: int) -> Corpus:
        text = "".join(part for part in documents_of(files[source]) if not is_held_out(part))
        return cut_text(text, surfaces, source)

    parts, size = [], 0
    with ThreadPoolExecutor(2) as pool:
        each = pool.map(read, range(len(files)))
        for part in tqdm(each, _("cutting into words"), len(files), unit="file"):
            parts.append(part._replace(ends=part.ends + size))
            size += len(part.codes)
            if size > LIMIT:
                pool.shutdown(cancel_futures=True)
                message = _("the corpus holds more than {limit:,} characters")
                raise TuikkcError(message.format(limit=LIMIT))
    corpus = Corpus(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    if len(corpus.ends) < _FEWEST_WORDS:
        message = _("the corpus holds {count} words; training needs {fewest:,} or more")
        raise TuikkcError(message.format(count=len(corpus.ends), fewest=_FEWEST_WORDS))
    return corpus
