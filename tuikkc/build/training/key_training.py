"""Training the models that read keys: readings, Latin words, loanwords and misreadings."""

import lzma
from collections.abc import Mapping
from pathlib import Path

import marisa_trie
import numpy as np

from tuikkc.build.training.kana_training import train_kana
from tuikkc.build.training.latin_training import Rows, train_latin
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm import kana_ngram, latin_words, spellings
from tuikkc.messages import _
from tuikkc.store import arrays
from tuikkc.text.encoding import decode
from tuikkc.text.kana import to_katakana

_SPELLINGS_EACH = 2


def train_key_models(
    corpus: Path, words: Path | None, output: Path, weights: Mapping[str, float]
) -> None:
    """Without the folder of word lists, Latin words come from the corpus alone, and the shipped
    loanwords and misreadings stay in use.
    """
    english, terms = _rows(words, "english-frequency"), _rows(words, "english-it")
    if words:
        loanwords = [*_rows(words, "loan-jmdict"), *_rows(words, "loan-sudachi")]
        save_spellings(loanwords, _rows(words, "misreadings-mozc"), output / spellings.FILE)
    train_latin(corpus, english, terms, output / latin_words.FILE, weights)
    train_kana(corpus, output / kana_ngram.FILE, weights)


def _rows(folder: Path | None, name: str) -> Rows:
    """The first four columns of NAME.tsv.xz."""
    if folder is None:
        return []
    path = folder / f"{name}.tsv.xz"
    try:
        text = decode(lzma.decompress(path.read_bytes()), str(path)).text
    except (OSError, lzma.LZMAError) as error:
        message = _("the word list {path} cannot be read: {reason}")
        raise TuikkcError(message.format(path=path, reason=error)) from None
    return [[*line.split("\t"), "", "", ""][:4] for line in text.splitlines() if line]


def save_spellings(loanwords: Rows, misreadings: Rows, path: Path) -> None:
    """Only the loanwords that the dictionary has in katakana, which halves the list."""
    lexicon = SystemLexicon.open()
    kept: dict[str, dict[str, str]] = {}
    for reading, spelling, *_rest in loanwords:
        if spelling.isascii() and spelling and lexicon.spelled(to_katakana(reading)):
            kept.setdefault(reading, {}).setdefault(spelling.lower(), spelling)
    trie = marisa_trie.Trie(
        f"{reading}\t{spelling}"
        for reading, found in kept.items()
        for spelling in list(found.values())[:_SPELLINGS_EACH]
    )
    lines = "".join(
        f"{wrong}\t{surface}\t{right}\n" for wrong, surface, _kind, right in misreadings
    )
    table = {
        "loanwords": np.frombuffer(trie.tobytes(), np.uint8),
        "misreadings": np.frombuffer(lines.encode(), np.uint8),
    }
    arrays.save(path, spellings.KIND, spellings.VERSION, table, {}, 0o644)
