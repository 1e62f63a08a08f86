"""Keys to kana, a key at a time, with a cursor. Each character remembers the keys that gave it."""

import re
from collections.abc import Iterator, Sequence
from copy import copy
from functools import lru_cache
from itertools import compress, count
from typing import Self

from tuikkc.text.kana import to_katakana
from tuikkc.text.romaji_rules import Piece, Table
from tuikkc.text.romaji_table import table as usual_table
from tuikkc.text.romaji_table import voiced

# How a character came about. The keys of the first three can still be read in another way.
KANA = "k"
LOOSE = "l"  # waits for more keys, as the k of か, or was stranded by them
WORD = "w"  # part of a Latin word that was found in the keys
REPAIRED = "r"  # kana in place of those that the keys gave
LATIN = "L"  # typed in Latin mode
FIXED = "f"  # pasted or chosen, or what is left of a syllable

# Among strokes, ASCII that is no key is moved up by this much, into a plane for private use.
FIXED_ASCII = 0xF0000

Spans = tuple[tuple[int, int], ...]  # where Latin words start and end among the strokes

# Punctuation inside a number is the number's own: 3.14, 5/13, 1,000, -5. But 1、2個 is a list.
_INSIDE_NUMBER = re.compile(
    r"(?:[0-9]([。．・／])[0-9]|[0-9]([、，])[0-9]{3}|(?<![^ -~（）])(ー)[0-9])\Z"
)
_WORD_BACKWARDS = re.compile(f"{LOOSE}*{WORD}+")
WORD_RUNS = re.compile(f"{WORD}+")  # in `kinds`
_NO_KEYS = re.compile(f"[{LATIN}{FIXED}]")
_CONSONANTS = frozenset(map(chr, range(128))) - frozenset("aiueo")  # and marks
read_keys = lru_cache(maxsize=1 << 10)(Table.read)


class Composer:
    """What is being typed. Letters that wait for a vowel stand in `text` as themselves.

    With `finds_words`, the caller says through `read_words` where Latin words end. Without it,
    a capital starts Latin mode.
    """

    def __init__(
        self, table: Table | None = None, capitals: str = "latin", *, finds_words: bool = False
    ) -> None:
        self.table = table or usual_table()
        self.capitals_are_latin = capitals == "latin"
        self.finds_words = finds_words and self.table.is_romaji
        self.text = self.kinds = ""
        self.cursor = 0
        self._keys: list[str] = []  # by character; the き of "kya" has them all, and the ゃ none
        self._forced_latin: bool | None = None

    @property
    def keys(self) -> str:
        """The keys that were pressed. Kana without keys of their own stand as themselves."""
        return "".join(self._keys)

    @property
    def pending(self) -> str:
        """The letters before the cursor that the next key may turn into kana."""
        waiting = read_keys(self.table, self._loose()[1])[1]
        return "".join([keys for keys, text in waiting if keys == text])

    @property
    def latin(self) -> bool:
        """Whether Latin mode is on at the cursor."""
        if self._forced_latin is not None:
            return self._forced_latin
        return self.kinds[: self.cursor].endswith(LATIN)

    @property
    def last_word(self) -> str:
        """The Latin word that was found just before the cursor, if any."""
        found = _WORD_BACKWARDS.match(self.kinds[: self.cursor][::-1])
        return self.text[self.cursor - found.end() : self.cursor] if found else ""

    def last_keys(self, characters: int) -> str:
        """The keys of that many characters before the cursor."""
        return "".join(self._keys[max(self.cursor - characters, 0) : self.cursor])

    def switch_latin(self) -> None:
        """After a Latin word this says that the word ends here."""
        if word := self.last_word:
            self.replace(self.cursor - len(word), self.cursor, word)
        else:
            self.settle()
            self._forced_latin = not self.latin

    def type(self, key: str) -> None:
        start, waiting = self._loose()
        if not self.latin and self.table.takes(waiting, key):
            self._type_kana(start, waiting + key)
        elif not key.isascii():
            self.insert(key)
        elif self._is_latin(key):
            self.settle()
            self._put(0, key, WORD if self.finds_words and not self.latin else LATIN)
        else:
            self._type_kana(start, waiting + key)

    def insert(self, text: str) -> None:
        """Put in text as it is: kanji, kana or anything else."""
        self.settle()
        self._put(0, text, FIXED)

    def replace(self, start: int, end: int, text: str) -> None:
        """Put `text` in place of a stretch, and leave the cursor after it."""
        self._cut(start)
        self.cursor = end
        self._put(end - start, text, FIXED)

    def backspace(self) -> None:
        if self.cursor:
            self.replace(self.cursor - 1, self.cursor, "")

    def delete(self) -> None:
        if self.cursor < len(self.text):
            self.replace(self.cursor, self.cursor + 1, "")

    def clear(self) -> None:
        self.replace(0, len(self.text), "")

    def move_to(self, position: int) -> None:
        self.settle()
        self.cursor = max(0, min(position, len(self.text)))
        self._forced_latin = None

    def settle(self) -> None:
        """No key will follow, so a waiting n is ん. The n of "ny" still needs a vowel."""
        waiting = read_keys(self.table, self._loose()[1])[1]
        if waiting and not (self.table.is_romaji and self.text.startswith("y", self.cursor)):
            pieces = self.table.settle("".join([piece.keys for piece in waiting]))
            if len(pieces) == 1 or not self.table.is_romaji:
                self._put_pieces(sum([len(piece.text) for piece in waiting]), pieces, ())

    def part(self, start: int = 0, end: int | None = None) -> Self:
        """A composer that holds this stretch alone, or a copy."""
        part = copy(self)
        part._keys = self._keys.copy()
        part.replace(len(self.text) if end is None else end, len(self.text), "")
        part.replace(0, start, "")
        part.cursor = len(part.text)
        return part

    def splice(self, start: int, end: int, part: Self) -> None:
        """Put another composer's text, with its keys, in place of a stretch."""
        self.replace(start, end, part.text)
        self._keys[start : self.cursor] = part._keys
        self.kinds = self.kinds[:start] + part.kinds + self.kinds[self.cursor :]

    def repair(self, start: int, end: int, kana: str) -> None:
        """Put `kana` in place of a stretch of whole syllables, as what their keys meant."""
        self._cut(start)
        self._cut(end)
        text, keys = self.text, self._keys
        # Mark no more than changed, so that the repair stays within one phrase.
        while min(end - start, len(kana)) > 1 and text[start] == kana[0] and keys[start + 1]:
            start, kana = start + 1, kana[1:]
        while min(end - start, len(kana)) > 1 and text[end - 1] == kana[-1] and keys[end - 1]:
            end, kana = end - 1, kana[:-1]
        self.cursor = end
        self._put(end - start, kana, REPAIRED, "".join(keys[start:end]))

    def literal(self) -> Self:
        """A copy without repairs."""
        typed = self.part()
        if REPAIRED in self.kinds:
            typed.read_words(typed.strokes()[1])
            typed.settle()
        return typed

    def rows(self) -> Iterator[tuple[int, int, str]]:
        """The start, the end and the strokes of each syllable or other character.

        Strokes are keys where those may be read anew, and else the text as it stands.
        """
        strokes = self._strokes()
        starts = [*compress(count(), strokes), len(strokes)]
        return zip(starts, starts[1:], filter(None, strokes), strict=False)

    def _strokes(self) -> list[str]:
        """By character, as `_keys` is. Few differ from that."""
        keys, kinds, strokes = self._keys, self.kinds, self._keys[:]
        for fixed in _NO_KEYS.finditer(kinds):
            if (own := keys[fixed.start()]) and own.isascii():
                strokes[fixed.start()] = chr(FIXED_ASCII + ord(own))
        for start in compress(count(), map(_CONSONANTS.__contains__, keys)):
            if kinds[start] == KANA:
                # The t that gave っ would be read otherwise once the て after it is deleted.
                end = self._row_end(start + 1)
                following = keys[end] if kinds[end : end + 1] not in ("", LATIN, FIXED) else ""
                if not _holds(self.table, keys[start], following):
                    strokes[start] = self.text[start:end]
        return strokes

    def _row_end(self, at: int) -> int:
        while at < len(self._keys) and not self._keys[at]:
            at += 1
        return at

    def strokes(self) -> tuple[str, Spans]:
        """The strokes of the text before the cursor, and the Latin words found in them."""
        strokes, end = self._strokes(), self.cursor
        while 0 < end < len(strokes) and not strokes[end]:  # the cursor is inside a syllable
            end -= 1
        words, at, done = [], 0, 0
        for run in WORD_RUNS.finditer(self.kinds, 0, end):
            at, done = at + len("".join(strokes[done : run.start()])), run.start()
            words.append((at, at + len(run[0])))
        return "".join(strokes[:end]), tuple(words)

    def read_words(self, words: Spans, present: Spans | None = None) -> None:
        """Read the keys before the cursor again, with Latin words in these places.

        Given the `present` places, it starts just before the first that differs.
        """
        if words == present:
            return
        since = 0 if present is None else min(set(words) ^ set(present))[0]
        old, at, rows = self.part(), 0, []
        for start, end, strokes in self.rows():
            if end <= self.cursor and at + len(strokes) >= since - self.table.longest:
                rows.append((start, end, strokes, at))
            at += len(strokes)
        if not rows:
            return
        self.replace(rows[0][0], rows[-1][1], "")
        inside = {at for start, end in words if end > rows[0][3] for at in range(start, end)}
        for start, end, strokes, first in rows:
            if not strokes.isascii():
                self.settle()
                kind = FIXED if old.kinds[start] == REPAIRED else old.kinds[start]
                text = strokes if old.kinds[start] == REPAIRED else old.text[start:end]
                self._put(0, text, kind, None if kind == FIXED else old._keys[start])
                continue
            for at, key in enumerate(strokes, first):
                if at in inside:
                    self.settle()
                    self._put(0, key, WORD)
                else:
                    loose, waiting = self._loose()
                    self._type_kana(loose, waiting + key)

    def _is_latin(self, key: str) -> bool:
        if self._forced_latin is not None and not key.isupper():
            return self._forced_latin
        if not self.latin:
            return key.isupper() and self.capitals_are_latin and self.table.is_romaji
        before = self.text[max(0, self.cursor - 2) : self.cursor]
        after_acronym = len(before) == 2 and before[0].isupper() and before[1].isupper()
        return not (after_acronym and key.islower())  # ABCdesu is ABCです

    def _loose(self) -> tuple[int, str]:
        """Where the characters start that the next key may join, and their keys."""
        start, first = self.cursor, max(0, self.cursor - self.table.longest)
        while start and self.kinds[start - 1] == LOOSE and (start > first or not self._keys[start]):
            start -= 1
        return start, "".join(self._keys[start : self.cursor])

    def _type_kana(self, start: int, keys: str) -> None:
        self._put_pieces(self.cursor - start, *read_keys(self.table, keys))
        at, text = self.cursor, self.text
        if keys[-1].isdigit() and (found := _INSIDE_NUMBER.search(text, max(0, at - 5), at)):
            at = found.start(found.lastindex or 0)
            if len(key := self._keys[at]) == 1 and key.isascii():  # "z/" asks for ・ anywhere
                self.text = text[:at] + key + text[at + 1 :]
        elif at > 1 and text[at - 1] in "゛゜" and (kana := voiced(text[at - 2], text[at - 1])):
            self.replace(at - 2, at, kana)

    def _put_pieces(self, replaced: int, done: Sequence[Piece], waiting: Sequence[Piece]) -> None:
        if replaced:
            self._put(replaced, "", LOOSE)
        for keys, text in done:
            if keys[0].isupper() and not self.capitals_are_latin and self.table.is_romaji:
                text = to_katakana(text)
            self._put(0, text, LOOSE if keys == text and len(keys) == 1 else KANA, keys)
        for keys, text in waiting:
            self._put(0, text, LOOSE, keys)

    def _put(self, replaced: int, text: str, kind: str, keys: str | None = None) -> None:
        """Put `text` in place of the `replaced` characters before the cursor."""
        start, end = self.cursor - replaced, self.cursor
        if end < len(self._keys):
            self._cut(end)
        self._keys[start:end] = text if keys is None or not text else [keys] + [""] * len(text[1:])
        self.text = self.text[:start] + text + self.text[end:]
        self.kinds = self.kinds[:start] + kind * len(text) + self.kinds[end:]
        self.cursor = start + len(text)
        self._forced_latin = None

    def _cut(self, position: int) -> None:
        """Split a syllable that spans `position`: "kya" no longer spells き once the ゃ is gone."""
        keys, start, end = self._keys, position, position
        while end < len(keys) and not keys[end]:
            end += 1
        if end > position:
            while not keys[start]:
                start -= 1
            keys[start:end] = self.text[start:end]
            self.kinds = self.kinds[:start] + FIXED * (end - start) + self.kinds[end:]


def last_kana(table: Table, pending: str) -> str:
    """What pending letters give if no key follows: ん for n, and for most others nothing."""
    pieces = table.settle(pending)
    return pieces[0].text if len(pieces) == 1 and pieces[0].text != pending else ""


@lru_cache(maxsize=1 << 10)
def _holds(table: Table, key: str, following: str) -> bool:
    """Whether `key` still gives something by itself, with these keys after it."""
    first = table.settle(key + following)[0]
    return first.keys == key != first.text
