"""Training the n-gram model of readings."""

import re
from collections.abc import Mapping
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

import numpy as np

from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out
from tuikkc.build.training.ngram_training import build_filter, quantize
from tuikkc.build.training.segmenter import cut, index_surfaces
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm import kana_ngram, ngram
from tuikkc.lm.smoothing import estimate, list_ngrams, prune
from tuikkc.store import arrays
from tuikkc.text.hashing import codes_of, fold
from tuikkc.text.latin import LATIN_WORD

NGRAMS = 1_050_000  # at 18 bits each
FLOOR = -np.log(5e3)
_SAMPLE = 500_000  # characters of a file of weight 1; a model this small gains little from more
# Some writers put spaces around a Latin word or a number. They are no part of the reading.
_PADDING = re.compile(r"(?<=[^ -~]) +| +(?=[^ -~])")


def train_kana(corpus: Path, path: Path, weights: Mapping[str, float]) -> None:
    tokens = codes_of("".join(_readings(corpus, weights)))
    orders = estimate(tokens, np.ones(len(tokens), np.float16), kana_ngram.ORDER, FLOOR)
    listed = list_ngrams(orders, prune(orders, NGRAMS), FLOOR)
    codebooks, codes = zip(*(quantize(part.gain, part.backoff) for part in listed), strict=True)
    keys, first = np.unique(np.concatenate([part.keys for part in listed]), return_index=True)
    cells, seed = build_filter(keys, np.concatenate(codes)[first])
    table = {"cells": cells, "codebook": np.stack(codebooks)}
    meta = {"seed": seed, "floor": float(FLOOR)}
    arrays.save(path, ngram.KIND.format(kana_ngram.UNIT), ngram.VERSION, table, meta, 0o644)


def _readings(corpus: Path, weights: Mapping[str, float]) -> list[str]:
    """The tokens of a sample of each file, by the dictionary's readings of its words."""
    lexicon = SystemLexicon.open()
    surfaces, reading = index_surfaces(lexicon), cache(lexicon.reading)
    parts = []
    for file in corpus_files(corpus):
        weight = next((w for pattern, w in weights.items() if fnmatch(file.name, pattern)), 1.0)
        text = _PADDING.sub("", fold(_sample(file, int(_SAMPLE * weight))))
        text = LATIN_WORD.sub(kana_ngram.LATIN, text)
        ends, entries = (part.tolist() for part in cut(codes_of(text), surfaces))
        words = [
            text[start:end] if entry < 0 or text[start] < "ぁ" else reading(entry)
            for start, end, entry in zip([0, *ends], ends, entries, strict=False)
        ]
        parts.append(kana_ngram.tokens_of("".join(words)))
    return parts


def _sample(file: Path, size: int) -> str:
    """About `size` characters of distinct lines, from all through the file."""
    text = "".join(document for document in documents_of(file) if not is_held_out(document))
    lines = list(dict.fromkeys(text.split("\n")[:-1]))
    step = max(sum(map(len, lines)) / max(size, 1), 1)
    return "".join([lines[int(at)] + "\n" for at in np.arange(0, len(lines) - 0.5, step)])
