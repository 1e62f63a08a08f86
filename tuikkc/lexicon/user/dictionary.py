"""The user dictionary as the rest of tuikkc sees it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Literal, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.mixed import search_key
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.entry import (
    LONGEST_READING,
    Entry,
    fold_reading,
    fold_typed,
    fold_word,
    make_entry,
)
from tuikkc.lexicon.user.import_history import Import, ImportHistory, digest
from tuikkc.lexicon.user.inflection import SUPPRESSED, WHOLE_INPUT
from tuikkc.lexicon.user.lookup_table import FOR_WHOLE_INPUT, Table, is_known
from tuikkc.lexicon.user.wordlist import BULK, LARGE, Line, WordList
from tuikkc.lexicon.word import Word
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import locked
from tuikkc.store.paths import Home
from tuikkc.text.kana import is_converted, is_hiragana

# A longer list is kept in a file apart, so that adding a word never has to compile it again.
MOST_OWN_WORDS = 3000
# A list that would take more readings from the system dictionary was not chosen by one person.
MOST_CONTESTED = 3000

_TWO_LETTERS = re.compile("[A-Za-z]{2}")  # across a word's start: sig is not in libsig
_SAME_LENGTHS = list(range(LONGEST_READING + 1))
_key_of = lru_cache(4096)(search_key)


class Batch(NamedTuple):
    """The entries of one imported file."""

    name: str
    entries: Sequence[Entry]
    origin: Literal["own", "bulk"] | None = None  # None leaves it to the content
    # SKK's personal dictionary lists every word that was ever converted. Only those that the
    # system dictionary lacks were chosen by the user.
    is_history: bool = False


class Merged(NamedTuple):
    added: int
    general: bool  # taken as a general dictionary


class UserDictionary:
    """Three lists: the user's own words; large personal lists, which behave the same; and general
    dictionaries, which only fill the system dictionary's gaps.

    While `private` is set, no cache is written.
    """

    def __init__(self, home: Home, *, private: bool = False) -> None:
        self.private = private
        self.notices: list[str] = []
        self.suppressed: frozenset[tuple[str, str]] = frozenset()  # reading and surface
        self._lists = WordList(home), WordList(home, LARGE), WordList(home, BULK)
        self._own, self._large, self._bulk = self._lists
        self._imports = ImportHistory(home)
        self._tables: list[Table] = []
        self._latin: dict[str, int] = {}
        self._edited = False
        self.refresh()

    def __bool__(self) -> bool:
        return bool(self._tables or self.suppressed)

    def refresh(self) -> bool:
        """Take up other processes' changes. True if anything has changed since the last call."""
        stale = [words for words in self._lists if words.changed()]
        for words in stale:
            self.notices += words.load(private=self.private)
        if stale:
            self._collect()
        changed, self._edited = self._edited or bool(stale), False
        return changed

    def _collect(self) -> None:
        tables = [words.table for words in self._lists if words.table is not None]
        self._tables = [table for table in tables if len(table)]
        self._latin = {word: 1 for table in tables for word in table.meta["latin"]}
        self.suppressed = frozenset(pair for table in tables for pair in table.suppressed)

    def ending(self, text: str) -> list[tuple[int, Word, int]]:
        """The length, word and rank (see `lookup_table`) of each word that ends `text`."""
        if not self._tables:
            return []
        text = fold_typed(text[-LONGEST_READING:])
        backwards, lengths = text[::-1], _SAME_LENGTHS
        if is_converted(text):
            keys = [_key_of(character)[::-1] for character in backwards]
            backwards, lengths = "".join(keys), [0]
            for length, key in enumerate(keys, 1):
                lengths += [0] * (len(key) - 1) + [length]
        return [
            found
            for table in self._tables
            for found in table.ending(text, backwards, lengths)
            if (found[1].reading, found[1].surface) not in self.suppressed
            and not _TWO_LETTERS.match(text[-found[0] - 1 :] if found[0] < len(text) else "")
        ]

    def latin_words(self) -> Mapping[str, int]:
        """The Latin readings, and the Latin words within the user's words, for finding them among
        the keys. It is the same object until the dictionary changes.
        """
        return self._latin

    def lookup(self, reading: str, keys: str = "") -> list[Word]:
        """Every word for this reading or these keys, abbreviations too; the user's own first."""
        return self._whole(reading, keys, 0)

    def leading(self, reading: str, keys: str = "") -> list[Word]:
        """Those of them that come first when this is the whole input."""
        return self._whole(reading, keys, FOR_WHOLE_INPUT)

    def _whole(self, reading: str, keys: str, use: int) -> list[Word]:
        if not self._tables or len(reading) > LONGEST_READING:
            return []
        typed = [keys] if keys.isascii() and keys else []
        return self._offered(
            table.lookup(text, search_key(text), use)
            for table in self._tables
            for text in (*typed, fold_typed(reading))
        )

    def completions(self, prefix: str, limit: int, *, bulk: bool = True) -> list[Word]:
        """Words whose reading begins with `prefix`, the user's own first."""
        # One or two kana match so much of a general dictionary that they tell nothing.
        tables = [
            t for t in self._tables if (bulk and len(prefix) > 2) or t is not self._bulk.table
        ]
        prefix = fold_typed(prefix)
        return self._offered(table.completions(prefix, limit) for table in tables)[:limit]

    def _offered(self, lists: Iterable[list[Word]]) -> list[Word]:
        found: dict[tuple[str, str], Word] = {}
        for words in lists:
            for word in words:
                found.setdefault((word.reading, word.surface), word)
        return [word for pair, word in found.items() if pair not in self.suppressed]

    def entries(self, *, bulk: bool = True) -> list[Entry]:
        """In the order in which they came, the user's own first."""
        found: dict[tuple[str, str, str], Entry] = {}
        for words in self._lists if bulk else (self._own,):
            for line in words.parse(words.read()):
                if isinstance(line, Entry):
                    found.setdefault(line.key, line)
        return list(found.values())

    def add(self, reading: str, word: str, word_class: str = "名詞", comment: str = "") -> Entry:
        """The word becomes the first of its reading. Raises TuikkcError."""
        entry = make_entry(reading, word, word_class, comment)
        with self._changing():
            lines: list[Line] = []
            for line in self._own.parse(self._own.read()):
                if isinstance(line, str) or line[:2] != entry[:2]:
                    lines.append(line)
                elif line.word_class == entry.word_class:
                    entry = entry._replace(comment=entry.comment or line.comment)
                elif line.word_class != SUPPRESSED:  # a word that is asked for is wanted again
                    lines.append(line)
            same = (isinstance(line, Entry) and line.reading == entry.reading for line in lines)
            lines.insert(next((at for at, yes in enumerate(same) if yes), len(lines)), entry)
            self._imports.disown([entry])
            self._own.write(lines)
        return entry

    def remove(self, reading: str, word: str | None = None) -> list[Entry]:
        """Remove a word in all its classes, or all words of a reading. Returns what went."""
        wanted = (fold_reading(reading), *(() if word is None else (fold_word(word),)))
        removed: list[Entry] = []
        with self._changing():
            for words in self._lists:
                data = words.read()
                if words.bulk and is_hiragana(reading) and wanted[0].encode() not in data:
                    continue  # parsing a general dictionary takes seconds
                lines = words.parse(data)
                gone = {
                    x: None for x in lines if isinstance(x, Entry) and x[: len(wanted)] == wanted
                }
                if gone:
                    words.write([line for line in lines if line not in gone])
                    removed += gone
            self._imports.disown(removed)
        return removed

    def remove_bulk(self) -> int:
        """Take back all large imports and general dictionaries. Returns the number of entries."""
        removed: list[Entry] = []
        with self._changing():
            for words in (self._large, self._bulk):
                if lines := words.parse(words.read()):
                    words.write([])
                    removed += [line for line in lines if isinstance(line, Entry)]
            self._imports.disown(removed)
        return len(removed)

    def add_imported(self, batches: Sequence[Batch]) -> list[Merged]:
        """Add the entries that are new, as one import that `undo` can take back."""
        results = []
        with self._changing():
            lists = {words: words.parse(words.read()) for words in self._lists}
            seen = {x.key for lines in lists.values() for x in lines if isinstance(x, Entry)}
            new: dict[WordList, list[Entry]] = {words: [] for words in self._lists}
            for batch in batches:
                target, known = self._list_for(batch), len(seen)
                for entry in batch.entries:
                    if entry.key not in seen:
                        seen.add(entry.key)
                        new[self._list_for_entry(entry, batch, target)].append(entry)
                results.append(Merged(len(seen) - known, target.bulk))
            if added := [digest(entry) for entries in new.values() for entry in entries]:
                # The record comes first: an import that is cut short can still be taken back.
                record = Import([batch.name for batch in batches], added)
                self._imports.write([*self._imports.read(), record])
            for words, entries in new.items():
                if entries:
                    words.write([*lists[words], *entries])
        return results

    def _list_for(self, batch: Batch) -> WordList:
        if batch.origin == "bulk":
            return self._bulk
        if len(batch.entries) <= MOST_OWN_WORDS or batch.origin == "own":
            return self._own
        readings = {entry.reading for entry in batch.entries}
        contested = sum(map(bool, map(SystemLexicon.open().lookup, readings)))
        return self._bulk if contested > MOST_CONTESTED else self._large

    def _list_for_entry(self, entry: Entry, batch: Batch, target: WordList) -> WordList:
        """`target` is the list for the batch as a whole."""
        if entry.word_class == SUPPRESSED:
            return self._own if target.bulk else target
        if batch.origin:
            return target
        if batch.is_history:
            return self._bulk if is_known(entry, SystemLexicon.open()) else target
        # Abbreviations displace no word of a sentence, however many words came with them.
        is_shorthand = entry.word_class in WHOLE_INPUT or not is_hiragana(entry.reading)
        return self._large if target.bulk and is_shorthand else target

    def undo(self) -> tuple[list[str], int]:
        """Take back the last import. Returns its files, and the number of entries removed."""
        with self._changing():
            if not (imports := self._imports.read()):
                raise TuikkcError(_("there is no import to take back"))
            added, removed = set(imports[-1].entries), 0
            for words in self._lists:
                lines = words.parse(words.read())
                kept = [
                    line for line in lines if isinstance(line, str) or digest(line) not in added
                ]
                if len(kept) < len(lines):
                    words.write(kept)
                    removed += len(lines) - len(kept)
            self._imports.write(imports[:-1])
        return imports[-1].files, removed

    @contextmanager
    def _changing(self) -> Iterator[None]:
        try:
            with locked(self._own.path):
                yield
        except OSError as error:
            message = _("cannot write {path}: {reason}")
            raise TuikkcError(message.format(path=self._own.path, reason=strerror(error))) from None
        finally:
            self._edited = True
            self._collect()
