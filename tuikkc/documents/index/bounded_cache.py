"""A cache of bounded size."""

from collections import OrderedDict
from typing import Generic, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class BoundedCache(Generic[K, V]):
    """Forgets the entry that was used longest ago.

    `lru_cache` on a method would tie the object into a cycle, and the index of recent commits,
    which is replaced after every commit, should be freed at once.
    """

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._entries: OrderedDict[K, V] = OrderedDict()

    def get(self, key: K) -> V | None:
        value = self._entries.get(key)
        if value is not None:
            self._entries.move_to_end(key)
        return value

    def keep(self, key: K, value: V) -> V:
        if len(self._entries) >= self._limit:
            self._entries.popitem(last=False)
        self._entries[key] = value
        return value
