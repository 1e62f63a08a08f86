"""Writers made from a corpus: the start of a text is their documents, and its end is converted.

The readings are model-labelled, by tuikkc's own analysis.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.correction_cases import opening_of
from tuikkc.lab.eval.sets import Item
from tuikkc.lab.eval.writers import Writer
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA, has_kanji

_SENTENCE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー、。「」！？]{{8,50}}")
_ALL = 40_000_000  # bytes


def works(path: Path, least: int) -> list[str]:
    """The file's documents of at least so many characters."""
    return [work for work in opening_of(path, _ALL).split("\n\n") if len(work) >= least]


def writer_of(name: str, text: str, engine: Engine, sentences: int) -> Writer:
    """With at most so many `sentences` to convert, from the last third of `text`."""
    lines = text.split("\n")
    places = range(len(lines) * 2 // 3 + 1, len(lines))
    usable = [at for at in places if _SENTENCE.fullmatch(lines[at])][-sentences:]
    documents, items = "\n".join(lines[: min(usable, default=len(lines))]), []
    for at in [at for at in usable if lines[at] not in documents]:
        reading = "".join([phrase.reading for phrase in engine.converter.analyse(lines[at])])
        if not has_kanji(reading):
            items.append(Item(str(at), reading, [lines[at]], lines[at - 1]))
    return Writer(name, documents, [], items)


def novelists(corpus: Path, count: int, engine: Engine) -> Iterator[Writer]:
    """The first long works of the corpus's literature, as writers with spellings of their own."""
    files = sorted(corpus.glob("literature-*"), reverse=True)[:1]
    novels = [work for path in files for work in works(path, 100_000)]
    for number, novel in enumerate(novels[:count], 1):
        yield writer_of(f"novel {number}", novel, engine, 300)
