"""Document indexes with word boundaries that the test chooses."""

import numpy as np

from tuikkc.documents.index.continuations import Start, suggest
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.text.romaji import continuations


def index_of(marked, **options):
    """In `marked`, a bar stands at each word boundary."""
    text = marked.replace("|", "")
    boundary = np.full(len(text) + 1, 0.01, np.float32)
    boundary[np.cumsum([0, *map(len, marked.split("|"))])] = 1
    return DocumentIndex.build(text, boundary, **options)


def rows(index, reading, pending="", context="", limit=7, unlike=None):
    indexes = index if isinstance(index, list) else [index]
    starts = [Start((), reading, context, indexes)]
    return suggest(indexes, starts, continuations(pending), limit, None, unlike=unlike)


def offered(*arguments, **options):
    return [row.surface for row in rows(*arguments, **options)]
