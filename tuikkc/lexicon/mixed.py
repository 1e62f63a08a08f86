"""Looking words up by any mixture of kanji and kana, through representative readings.

The method is Kaneko, Tateisi and Torihara's (docs/methods.md). Each kanji of the input is
replaced by its representative reading, which gives a search key in kana. The plain lexicon answers
for the words whose own reading is that key, a table of extra keys for the others. Words that only
happen to share the key are then removed.

The paper keeps all keys in one dictionary, with flags that tell the excess hits. A separate table
keeps kana input fast, and a signature of each word's characters also serves the user's own words.
Extra keys are cut to `KEY_LENGTH` kana, since each unusually read kanji doubles a word's keys. The
cut only adds excess hits.
"""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Self

import numpy as np

from tuikkc.lexicon.align import Unit, align, begins, matches
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import COMPILED, LONGEST, SystemLexicon, load_compiled
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, to_hiragana

FILE, KIND, VERSION = "mixed.bin", "mixed lexicon", 1
# Extra keys are cut to this many kana. Each differing kanji doubles a word's keys, so a few long
# names would otherwise outweigh the rest; what the cut lets through is removed as excess.
KEY_LENGTH = 10
_MOST_KEYS = 4096


@lru_cache(maxsize=1 << 12)
def _key_of(char: str) -> str:
    return KanjiReadings.open().representative(char) if has_kanji(char) else to_hiragana(char)


def search_key(text: str) -> str:
    """`text` with each kanji as its representative reading, and katakana as hiragana."""
    return "".join(map(_key_of, text))


def search_keys(surface: str, reading: str) -> list[str]:
    """The search keys of all the mixtures of a word, its reading's first.

    Past 4,096 keys, which takes thirteen unusually read kanji, the rest of the word is one unit.
    """
    units, keys = align(surface, reading), [""]
    for at, unit in enumerate(units):
        if len(keys) * 2 >= _MOST_KEYS:
            unit = "".join(w for w, _ in units[at:]), "".join(r for _, r in units[at:])
            return list(dict.fromkeys(key + way for key in keys for way in _ways(unit)))
        keys = [key + way for key in keys for way in _ways(unit)]
    return list(dict.fromkeys(keys))


def _ways(unit: Unit) -> Iterable[str]:
    return dict.fromkeys([search_key(unit[1]), search_key(unit[0])])


def pack(keys: Sequence[str]) -> Array:
    """Keys cut to length, a byte a character: the low byte of its code point, unique among kana."""
    wide = np.array(keys, f"<U{KEY_LENGTH}")
    return wide.view("<u4").astype(np.uint8).view(f"S{KEY_LENGTH}")


def signatures(codes: Array) -> Array:
    """Two of 32 bits for each code point but hiragana's; a word has the bits of all of its own."""
    mixed = codes.astype(np.uint32) * np.uint32(0x9E3779B1)
    bits = np.uint32(1) << (mixed >> 27) | np.uint32(1) << (mixed >> 22 & 31)
    return np.where((codes > 0x3040) & (codes < 0x30A0), np.uint32(0), bits)


@lru_cache(maxsize=1 << 14)
def _signature(char: str) -> int:
    """Zero unless `char` is a kanji or katakana. Only those must stand in the surface."""
    given = has_kanji(char) or to_hiragana(char) != char
    return int(signatures(np.array([ord(char)]))[0]) if given else 0


class MixedLexicon:
    def __init__(self, lexicon: SystemLexicon, folder: Path) -> None:
        table, self.counts = load_compiled(folder / FILE, KIND, VERSION)
        self.lexicon = lexicon
        self._keys, self._entries = table["keys"], table["entries"]  # a row for each pair, sorted
        self._signatures = table["signatures"]

    @classmethod
    @cache
    def open(cls) -> Self:
        return cls(SystemLexicon.open(), COMPILED)

    def ending(self, text: str) -> list[tuple[int, list[int]]]:
        """Each mixture with a kanji or katakana that ends `text`: its length, and its entries,
        commonest first.
        """
        suffixes, keys = [], []
        key, signature = "", 0
        for length, char in enumerate(text[: -LONGEST - 1 : -1], 1):
            key = _key_of(char) + key
            signature |= _signature(char)
            if signature:
                suffixes.append((length, signature))
                keys.append(key)
        if not keys:
            return []
        packed = pack(keys)
        lows = self._keys.searchsorted(packed).tolist()
        highs = self._keys.searchsorted(packed, "right").tolist()
        found = []
        for (length, signature), key, low, high in zip(suffixes, keys, lows, highs, strict=True):
            plain = self.lexicon.lookup(key)
            if plain or low < high:
                typed = text[-length:]
                hits = self._hits(plain, low, high, signature).tolist()
                if entries := [entry for entry in hits if self._spells(typed, entry)]:
                    entries = sorted(dict.fromkeys(entries), key=self.lexicon.rarity.item)
                    found.append((length, entries))
        return found

    def starting(self, text: str, limit: int) -> list[int]:
        """Up to `limit` entries, commonest first, that have a mixture beginning with `text`."""
        key, signature = search_key(text), 0
        for char in text:
            signature |= _signature(char)
        head = pack([key]).tobytes()[: len(key)]
        low = int(self._keys.searchsorted(head))
        high = int(self._keys.searchsorted(head.ljust(KEY_LENGTH, b"\xff"), "right"))
        lexicon = self.lexicon
        hits = self._hits(lexicon.starting(key), low, high, signature)
        given = [char for char in text if _signature(char)]
        found: dict[int, None] = {}
        for entry in hits[lexicon.rarity[hits].argsort(kind="stable")].data:
            if len(found) >= limit:
                break
            surface = lexicon.surface(entry)
            if all(map(surface.__contains__, given)) and (
                surface.startswith(text) or begins(text, surface, lexicon.reading(entry))
            ):
                found[entry] = None
        return list(found)

    def _hits(self, plain: range, low: int, high: int, signature: int) -> Array:
        """The entries under a key, less most of those that lack a character of the input."""
        own, extra = self._signatures[plain.start : plain.stop], self._entries[low:high]
        return np.concatenate(
            [
                (own & signature == signature).nonzero()[0] + plain.start,
                extra[self._signatures.take(extra) & signature == signature],
            ]
        )

    def _spells(self, typed: str, entry: int) -> bool:
        surface = self.lexicon.surface(entry)
        return typed == surface or matches(typed, surface, self.lexicon.reading(entry))
