"""The user dictionary as the rest of tuikkc sees it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.mixed import search_key
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.entry import LONGEST_READING, Entry, fold_reading, fold_word, make_entry
from tuikkc.lexicon.user.inflection import SUPPRESSED
from tuikkc.lexicon.user.lookup_table import FOR_WHOLE_INPUT, Table, is_known
from tuikkc.lexicon.user.wordlist import Line, WordList
from tuikkc.lexicon.word import Word
from tuikkc.store.files import locked
from tuikkc.store.paths import Home
from tuikkc.text.kana import is_converted

# A longer list is a general dictionary rather than the words that one person chose.
MOST_OWN_WORDS = 3000

_SAME_LENGTHS = list(range(LONGEST_READING + 1))
_key_of = lru_cache(4096)(search_key)


class UserDictionary:
    """Two lists: the user's own words, which win their readings, and bulk imports, which only
    fill the system dictionary's gaps. While `private` is set, no cache is written.
    """

    def __init__(self, home: Home, *, private: bool = False) -> None:
        self.private = private
        self.notices: list[str] = []
        self.suppressed: frozenset[tuple[str, str]] = frozenset()  # reading and surface
        self._own, self._bulk = WordList(home, bulk=False), WordList(home, bulk=True)
        self._tables: list[Table] = []
        self._edited = False
        self.refresh()

    def __bool__(self) -> bool:
        return bool(self._tables or self.suppressed)

    def refresh(self) -> bool:
        """Take up other processes' changes. True if anything has changed since the last call."""
        stale = [words for words in (self._own, self._bulk) if words.changed()]
        for words in stale:
            self.notices += words.load(private=self.private)
        if stale:
            self._collect()
        changed, self._edited = self._edited or bool(stale), False
        return changed

    def _collect(self) -> None:
        tables = [words.table for words in (self._own, self._bulk) if words.table is not None]
        self._tables = [table for table in tables if len(table)]
        self.suppressed = frozenset(pair for table in tables for pair in table.suppressed)

    def ending(self, text: str) -> list[tuple[int, Word, int]]:
        """The length, word and cost (-500 ln p) of each word that ends `text`."""
        if not self._tables:
            return []
        text = text[-LONGEST_READING:]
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
        ]

    def lookup(self, reading: str) -> list[Word]:
        """Every word with this reading, abbreviations too; the user's own first."""
        key = search_key(reading) if self._tables else ""
        return self._offered(table.lookup(reading, key) for table in self._tables)

    def leading(self, reading: str) -> list[Word]:
        """The user's own words and abbreviations, which lead when `reading` is the whole input."""
        table = self._own.table
        if not table or len(reading) > LONGEST_READING:
            return []
        return self._offered([table.lookup(reading, search_key(reading), FOR_WHOLE_INPUT)])

    def completions(self, prefix: str, limit: int, *, bulk: bool = True) -> list[Word]:
        """Words whose reading begins with `prefix`, the user's own first."""
        # One or two kana match so much of a general dictionary that they tell nothing.
        tables = [t for t in self._tables if (bulk and len(prefix) > 2) or t is self._own.table]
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
        for words in (self._own, self._bulk) if bulk else (self._own,):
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
            self._own.write(lines)
        return entry

    def remove(self, reading: str, word: str | None = None) -> list[Entry]:
        """Remove a word in all its classes, or all words of a reading. Returns what went."""
        wanted = (fold_reading(reading), *(() if word is None else (fold_word(word),)))
        removed: list[Entry] = []
        with self._changing():
            for words in (self._own, self._bulk):
                data = words.read()
                if words.bulk and wanted[0].encode("utf-8", "replace") not in data:
                    continue
                lines = words.parse(data)
                gone = {
                    x: None for x in lines if isinstance(x, Entry) and x[: len(wanted)] == wanted
                }
                if gone:
                    words.write([line for line in lines if line not in gone])
                    removed += gone
        return removed

    def remove_bulk(self) -> int:
        """Take back all bulk imports. Returns the number of entries."""
        with self._changing():
            lines = self._bulk.parse(self._bulk.read())
            if lines:
                self._bulk.write([])
        return sum(isinstance(line, Entry) for line in lines)

    def merge(self, entries: Sequence[Entry], *, bulk: bool, history: bool = False) -> int:
        """Add the entries that are new, and count them.

        A `history`, as SKK's personal dictionary is, lists every word that was ever converted:
        only those that the system dictionary lacks were chosen by the user.
        """
        lexicon = SystemLexicon.open()
        with self._changing():
            lists = {words: words.parse(words.read()) for words in (self._own, self._bulk)}
            sizes = {words: len(lines) for words, lines in lists.items()}
            seen = {x.key for lines in lists.values() for x in lines if isinstance(x, Entry)}
            for entry in entries:
                if entry.key not in seen:
                    seen.add(entry.key)
                    general = bulk or (history and is_known(entry, lexicon))
                    general = general and entry.word_class != SUPPRESSED
                    lists[self._bulk if general else self._own].append(entry)
            for words, lines in lists.items():
                if len(lines) > sizes[words]:
                    words.write(lines)
        return sum(map(len, lists.values())) - sum(sizes.values())

    @contextmanager
    def _changing(self) -> Iterator[None]:
        try:
            with locked(self._own.path):
                yield
        except OSError as error:
            raise TuikkcError(f"cannot write {self._own.path}: {error.strerror}") from None
        finally:
            self._edited = True
            self._collect()
