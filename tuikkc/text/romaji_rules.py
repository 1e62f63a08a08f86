"""Reading keys as kana by the rows of a table, as Google Japanese Input does.

The longest row wins, and keys wait while a longer row may follow: n waits because of na. A row
may hand keys back to be read again, so tt gives っ and leaves t.
"""

from collections.abc import Iterable
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple

from tuikkc.text.kana import is_hiragana

_MOST_REREADINGS = 20  # rows can hand keys to each other in a circle, which has to end


class Row(NamedTuple):
    keys: str
    text: str
    pending: str = ""  # read again before the next key


class Piece(NamedTuple):
    """Keys and what they give. A letter that gives nothing, or not yet, stands as itself."""

    keys: str
    text: str


Pieces = tuple[Piece, ...]


class Table:
    def __init__(self, rows: Iterable[Row], *, is_usual: bool = False) -> None:
        """Of two rows with the same keys, the later one holds."""
        self.rows = {row.keys: row for row in rows}
        self.is_usual = is_usual  # whether its users make the slips of ordinary romaji
        self.longest = max(map(len, self.rows))
        self._longer: dict[str, list[Row]] = {}  # "ky" -> the rows kya, kyu and so on
        for keys, row in self.rows.items():
            for length in range(1, len(keys)):
                self._longer.setdefault(keys[:length], []).append(row)
        # In romaji only the vowels and a few more are rows by themselves.
        self.is_romaji = sum(letter in self.rows for letter in ascii_lowercase) < 13
        self._continuations: dict[str, tuple[str, ...]] = {}

    def takes(self, waiting: str, key: str) -> bool:
        """Whether the table has a use for exactly this key, after the keys that wait."""
        return self._leads_on(key) or self._leads_on(self._folded(waiting) + key)

    def read(self, keys: str) -> tuple[Pieces, Pieces]:
        """The pieces that are done, and those that the next key may change.

        Together they hold every key, in order: "kyan" is きゃ, done, and n, waiting.
        """
        done, start, shown = self._scan(keys, final=False)
        rest = keys[start:]
        if shown is not None:
            return done, (Piece(rest, shown),)
        if rest and not self.is_romaji:  # show か at once, though ゛ may follow
            return done, self.settle(rest)
        return done, tuple([Piece(key, key) for key in rest])

    def settle(self, keys: str) -> Pieces:
        """The pieces when no key will follow, so that a last n is ん."""
        return self._scan(keys, final=True)[0]

    def continuations(self, pending: str) -> tuple[str, ...]:
        """The kana that pending keys may become: "n" gives ん, な, に and so on.

        きゃ is left out beside き, since whatever starts with きゃ starts with き.
        """
        keys = self._folded(pending)
        if keys not in self._longer:
            return ()
        if keys not in self._continuations:
            outcomes: dict[str, None] = {}
            for row in self._rows_from(keys):
                after = [r.text for r in self._rows_from(row.pending) if not r.pending] or [""]
                outcomes |= {row.text + text: None for text in after}
            self._continuations[keys] = tuple(
                kana
                for kana in outcomes
                if is_hiragana(kana) and not any(kana[:n] in outcomes for n in range(1, len(kana)))
            )
        return self._continuations[keys]

    def spell(self, kana: str) -> str:
        """Few keys that type `kana`. Characters that no row gives stay as they are."""
        longest = max(map(len, self._spellings), default=1)
        # From the end, because the keys of ん and っ depend on what follows them.
        best = {len(kana): ""}
        for start in reversed(range(len(kana))):
            ways = [
                keys + best[end]
                for end in range(min(start + longest, len(kana)), start, -1)
                for keys in self._spellings.get(kana[start:end], ())
                if self._gives(keys, best[end][: self.longest], kana[start:end])
            ]
            best[start] = min(ways, key=len, default=kana[start] + best[start + 1])
        return best[0]

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        spellings: dict[str, list[str]] = {}
        for row in self.rows.values():
            if row.text and row.keys.endswith(row.pending):
                spellings.setdefault(row.text, []).append(row.keys.removesuffix(row.pending))
        return spellings

    def _gives(self, keys: str, following: str, text: str) -> bool:
        return self.settle(keys + following)[:1] == ((keys, text),)

    def _rows_from(self, keys: str) -> list[Row]:
        return [*filter(None, [self.rows.get(keys)]), *self._longer.get(keys, ())]

    def _leads_on(self, keys: str) -> bool:
        return keys in self.rows or keys in self._longer

    @cached_property
    def _folding(self) -> dict[int, str]:
        """Capitals count as small letters, except those that the table has rows for."""
        used = set("".join(self.rows))
        return {ord(key.upper()): key for key in ascii_lowercase if key.upper() not in used}

    def _folded(self, keys: str) -> str:
        return keys if keys.islower() else keys.translate(self._folding)

    def _scan(self, typed: str, *, final: bool) -> tuple[Pieces, int, str | None]:
        """The finished pieces, where the waiting keys start, and their text if it is not them."""
        keys = self._folded(typed)
        pieces: list[Piece] = []
        start = at = rereadings = 0
        # `held` is pending text that was never typed, as when the row for k leaves か for ゛ to
        # change. Its piece goes on, and gathers `text`, until nothing is held.
        text = held = ""
        while held or at < len(keys):
            ahead = held + keys[at : at + self.longest]
            if not final and ahead in self._longer:
                return tuple(pieces), start, text + ahead if held else None
            row = self._longest_row(ahead) if rereadings < _MOST_REREADINGS else None
            if row is None:
                row = Row(ahead[0], held[:1] or typed[at])
            used = max(len(row.keys) - len(held), 0)
            at, rereadings = at + used, 0 if used else rereadings + 1
            text, held = text + row.text, row.pending + held[len(row.keys) :]
            if keys.endswith(held, start + 1, at):  # the t that tt leaves is the second key
                at -= len(held)
                pieces.append(Piece(typed[start:at], text))
                start, text, held, rereadings = at, "", "", 0
        return tuple(pieces), start, None

    def _longest_row(self, keys: str) -> Row | None:
        found = None
        for length in range(1, len(keys) + 1):
            found = self.rows.get(keys[:length], found)
            if keys[:length] not in self._longer:
                break
        return found
