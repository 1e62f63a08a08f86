"""The user dictionary's words as edges of the lattice."""

from tuikkc.convert.edge import Edge, cached_key, vouched
from tuikkc.lexicon.system import NAT
from tuikkc.lexicon.user.dictionary import UserDictionary
from tuikkc.lexicon.user.lookup_table import BULK_COST


class UserWords:
    def __init__(self, dictionary: UserDictionary) -> None:
        self._dictionary = dictionary

    def ending(self, text: str) -> list[Edge]:
        return [
            vouched(word, length, 4 + cost / NAT / 2)
            if cost < BULK_COST
            else Edge(word, length, cached_key(word.surface), cost / NAT, 24.0)
            for length, word, cost in self._dictionary.ending(text)
        ]
