"""Writers made from a corpus: the start of a text is their documents, and its end is converted.

The readings are model-labelled, by tuikkc's own analysis.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from tuikkc.build.training.corpus_files import corpus_files, documents_of
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.sets import Item
from tuikkc.lab.eval.writers import Writer
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA, has_kanji

_SENTENCE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー、。「」！？]{{8,50}}")
_WORK, _NOVEL = 22_000, 100_000  # characters of a document that makes a writer by itself
_RUN, _RUNS = 100_000, 6  # shorter ones are joined to this length, so many times a file


def texts_of(path: Path) -> list[str]:
    """Each long work of a file, and some runs of its short ones from all over it."""
    works, runs = [], [""]
    for document in documents_of(path):
        if len(document) >= _WORK:
            works.append(document)
        elif len(runs[-1]) < _RUN:
            runs[-1] += document
        else:
            runs.append(document)
    runs = [run for run in runs if len(run) >= _WORK]
    return works + runs[:: len(runs) // _RUNS or 1][:_RUNS]


def last_sentences(lines: Sequence[str], count: int) -> list[int]:
    """The places of at most so many that can be typed, in the last third of the lines."""
    places = range(len(lines) * 2 // 3 + 1, len(lines))
    return [at for at in places if _SENTENCE.fullmatch(lines[at])][-count:]


def writer_of(name: str, lines: Sequence[str], places: Sequence[int], engine: Engine) -> Writer:
    """Who has written the lines before the first of `places`, and converts those at them."""
    documents, items = "\n".join(lines[: min(places, default=len(lines))]), []
    for at in [at for at in places if lines[at] not in documents]:
        reading = "".join([phrase.reading for phrase in engine.converter.analyse(lines[at])])
        if not has_kanji(reading):
            items.append(Item(str(at), reading, [lines[at]], lines[at - 1]))
    return Writer(name, documents, [], items)


def novelists(corpus: Path, count: int, engine: Engine) -> Iterator[Writer]:
    """The first long works of the corpus's literature, as writers with spellings of their own."""
    files = [path for path in corpus_files(corpus) if path.match("literature-*")][-1:]
    novels = [work for path in files for work in documents_of(path) if len(work) >= _NOVEL]
    for number, novel in enumerate(novels[:count], 1):
        lines = novel.split("\n")
        end = range(len(lines) * 85 // 100, len(lines))
        places = [at for at in end if _SENTENCE.fullmatch(lines[at])][:300]
        yield writer_of(f"novel {number}", lines, places, engine)
