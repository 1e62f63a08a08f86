"""Why the statistical method chose a conversion: each word's source and costs."""

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import edges_text
from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.lexicon import classes
from tuikkc.text.width import width

_COLUMNS = {
    "dict": [f.DICTIONARY, f.READING, f.LONG_READING],
    "connect": [f.CONNECTION],
    "word": [f.WORD_NGRAM],
    "char": [f.CHARACTER_NGRAM, f.UNKNOWN_SPELLING],
    "recur": [f.RECURRENT],
    "context": [f.SAID_BEFORE, f.KANJI_BEFORE, f.REPEATED],
    "personal": [f.OTHER],
}
_RIVALS = 4


def explain(converter: SentenceConverter, reading: str, context: str) -> list[str]:
    """A table of weighted costs, lower being better, and the conversions that came next."""
    scorer = converter.scorer
    # Several conversions take a wider search, whose best may not be the one that Space gives.
    ((total, edges),) = converter.best(reading, context)
    found = converter.best(reading, context, 1 + _RIVALS)
    rivals = [each for each in found if edges_text(each[1]) != edges_text(edges)][:_RIVALS]
    features = np.zeros((1, len(edges), len(f.NAMES)))
    (path,) = scorer.follow(converter.start(context), [edges], features)
    rows = [["word", "reading", "source", "class", *_COLUMNS, "other", "total"]]
    for (word, *_), costs in zip(edges, features[0] * scorer.weights, strict=True):
        shown = [costs[column].sum() for column in _COLUMNS.values()]
        figures = [f"{cost:.2f}" for cost in (*shown, costs.sum() - sum(shown), costs.sum())]
        word_class = classes.names()[word.left].split(",")[0]
        rows.append([word.surface, word.reading, word.source, word_class, *figures])
    rows.append(["(end)", *[""] * (len(rows[0]) - 2), f"{total - path.cost:.2f}"])
    sizes = [max(width(row[at]) for row in rows) for at in range(len(rows[0]))]
    lines = [
        "  ".join(
            cell + " " * (size - width(cell)) if at < 4 else cell.rjust(size)
            for at, (cell, size) in enumerate(zip(row, sizes, strict=True))
        )
        for row in rows
    ]
    for cost, others in [(total, edges), *rivals]:
        lines.append(f"{cost:8.2f}  {edges_text(others)}")
    return lines
