"""Making Python's garbage collector look for cycles less often.

The caches hold many small objects and next to no cycles. At Python's own threshold, their turnover
sets off full collections, and each of those stalls a key for tens of milliseconds.
"""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_PYTHONS_OWN = (700, 2000)  # up to Python 3.12, and since


class RareCollections:
    """Holds until the last instance is closed. A threshold that the program has set stays."""

    _open = 0
    _replaced = 0  # the threshold to put back, if any

    def __init__(self) -> None:
        self._closed = False
        RareCollections._open += 1
        if (threshold := gc.get_threshold()[0]) in _PYTHONS_OWN:
            RareCollections._replaced = threshold
            gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        RareCollections._open -= 1
        if not RareCollections._open:
            if self._replaced and gc.get_threshold()[0] == _OBJECTS_BETWEEN_COLLECTIONS:
                gc.set_threshold(self._replaced)
            RareCollections._replaced = 0
