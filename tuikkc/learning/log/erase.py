"""Really erasing: from the log, from what was derived from it, and from recovery files."""

import shutil
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from tuikkc.errors import TuikkcError, UsageError
from tuikkc.learning.log.erase_recovery import Tell, erase_from_copies
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import (
    Confirmation,
    Forget,
    Record,
    from_line,
    newest_version,
    to_line,
)
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.files import locked, replacing, sync_folder
from tuikkc.store.paths import Home

_RECENT = 200  # characters of confirmed text that can explain a later record's `before`


class _NothingToErase(Exception):
    """Abandons the new log. Replacing an unchanged one would make every reader start again."""


def erase(log: Log, text: str, tell: Tell = lambda message: None) -> int:
    """Remove `text` from the log, the caches and the recovery copies. Counts the records.

    `tell` is given a message for each recovery copy that held it.
    """
    with _erasing(log):
        return _erase(log, text, tell)


def clear(log: Log) -> None:
    """Remove the log, the caches and the recovery files."""
    with _erasing(log):
        _clear(log)


@contextmanager
def _erasing(log: Log) -> Iterator[None]:
    """One eraser at a time. Its lock is not the log's, so that typing need not wait for it."""
    try:
        with locked(log.path.with_name("erase")):
            yield
    except OSError as error:
        where = error.filename or log.path
        message = _("could not erase: {path}: {reason}")
        raise TuikkcError(message.format(path=where, reason=strerror(error))) from None


def _erase(log: Log, text: str, tell: Tell) -> int:
    if not text:
        raise UsageError(_("there is no text to forget"))
    # Text pasted from a macOS file name comes decomposed.
    texts = {text, unicodedata.normalize("NFC", text)}
    sieve = _Sieve(texts)
    _remove_left_overs(log)
    with ExitStack() as until_swapped:
        if not log.path.exists():
            until_swapped.enter_context(log.lock())
            _remove_caches(log.home)
        else:
            with (
                suppress(_NothingToErase),
                log.path.open("rb") as old,
                replacing(log.path) as new,
            ):
                # Others go on typing while the bulk is copied; only the end needs the lock.
                new.writelines(sieve.sift(_lines(log, old, unfinished=False)))
                until_swapped.enter_context(log.lock())
                new.writelines(sieve.sift(_lines(log, old, unfinished=True)))
                new.writelines(sieve.rest())
                # Before the swap: a crash must not leave a clean log beside a cache that tells.
                _remove_caches(log.home)
                if not sieve.count:
                    raise _NothingToErase
    erase_from_copies(log.home, texts, tell)
    return sieve.count


def _clear(log: Log) -> None:
    with log.lock():
        if log.path.exists():
            with log.path.open("rb") as file:
                while lines := file.readlines(1 << 20):
                    log.refuse_newer(newest_version(b"".join(lines)))
        _remove_left_overs(log)
        _remove_caches(log.home)
        if (real := log.path.resolve()).is_file():  # a link stays, and so does /dev/null
            real.unlink()
            sync_folder(real.parent)
    erase_from_copies(log.home, None, lambda message: None)


def _lines(log: Log, file: BinaryIO, *, unfinished: bool) -> Iterator[bytes]:
    while line := file.readline():
        if not line.endswith(b"\n") and not unfinished:
            file.seek(-len(line), 1)
            return
        log.refuse_newer(newest_version(line))
        yield line


@dataclass
class _Held:
    """A line that waits to see whether the next ones complete the text."""

    line: bytes
    spellings: Sequence[str] = ("", "", "")
    erased: bool = False


class _Sieve:
    """Passes on the lines of a log without some texts.

    A confirmation goes if it holds a text, or a part of one that was typed over several commits.
    If it only saw the text, in `before` or `offered`, it loses that field and still teaches.
    """

    def __init__(self, texts: set[str]) -> None:
        self.count = 0
        self._texts = texts
        self._characters = set("".join(texts)) | {"\\"}  # which could begin an escaped one
        self._reach = max(map(len, texts))
        self._held: deque[_Held] = deque()
        self._recent = ""  # the text of the last confirmations that stay
        self._since_erased: int | None = None  # characters confirmed since the last erased ones

    def sift(self, lines: Iterable[bytes]) -> Iterator[bytes]:
        for line in lines:
            if self._unrelated(line):
                yield from self.rest()
                yield line
                continue
            record, damage = from_line(line)
            if damage and self._in_damage(damage):
                self.count += 1
                line = to_line(record) if record else b""
            if isinstance(record, Confirmation) and not record.before:
                yield from self.rest()  # it starts a new text
            self._hold(line, record)
            while len(self._held) > self._reach:
                yield from self._release()

    def _unrelated(self, line: bytes) -> bool:
        """A confirmation without any character of the text need not be parsed."""
        with suppress(UnicodeError):
            plain = line.decode()
            return '"confirmation"' in plain and not any(c in plain for c in self._characters)
        return False

    def rest(self) -> Iterator[bytes]:
        while self._held:
            yield from self._release()

    def _release(self) -> Iterator[bytes]:
        held = self._held.popleft()
        if held.erased:
            self.count += 1
        else:
            yield held.line

    def _hold(self, line: bytes, record: Record | None) -> None:
        if not isinstance(record, Confirmation):
            named = isinstance(record, Forget) and self._in(record.surface, record.reading)
            self._held.append(_Held(line, erased=named))
            return
        surface, before = surface_of(record.confirmed), "".join(record.before)
        held = _Held(line, (surface, _reading_of(record.confirmed), record.input))
        held.erased = self._in_phrases(record.confirmed) or self._in(record.input)
        for kind, spelling in enumerate(held.spellings):
            earlier = "".join([other.spellings[kind] for other in self._held])
            if overlap := self._straddling(earlier, spelling):
                held.erased = True
                for other in reversed(self._held):
                    other.erased |= overlap > 0 and bool(other.spellings[kind])
                    overlap -= len(other.spellings[kind])
        # Another instance's records may have come between the two parts.
        held.erased |= bool(self._straddling(before, surface))
        self._held.append(held)
        if held.erased:
            self._since_erased = 0
            return
        cleaned = record
        follows = self._since_erased is not None and self._since_erased < len(before)
        # Older logs have the last words of a secret that was typed with Japanese off, and never
        # confirmed. A part that was confirmed just before only happens to look like the text.
        if self._in(before) or (
            (part := self._part_in(before)) and (follows or part not in self._recent)
        ):
            cleaned = replace(cleaned, before=())
        if record.offered is not record.confirmed and self._in_phrases(record.offered):
            cleaned = replace(cleaned, offered=())
        if cleaned is not record:
            held.line = to_line(cleaned)
            self.count += 1
        self._recent = (self._recent + surface)[-_RECENT:]
        if self._since_erased is not None:
            self._since_erased += len(surface)

    def _in(self, *strings: str) -> bool:
        return any(text in string for text in self._texts for string in strings)

    def _in_phrases(self, phrases: Sequence[Phrase]) -> bool:
        typed = "".join([phrase.reading for phrase in phrases])
        labels = "\n".join([phrase.label for phrase in phrases])
        return self._in(surface_of(phrases), _reading_of(phrases), typed, labels)

    def _straddling(self, left: str, right: str) -> int:
        """How much of `left` belongs to a text that goes on in `right`."""
        for text in self._texts:
            end = left[max(0, len(left) - len(text) + 1) :]
            at = (end + right[: len(text) - 1]).find(text)
            if at >= 0:
                return len(end) - at
        return 0

    def _part_in(self, before: str) -> str:
        """The end of a text that `before` begins with, or all of `before` if a text holds it."""
        if any(before in text for text in self._texts):
            return before
        ends = (text[at:] for text in self._texts for at in range(len(text)))
        return next(filter(before.startswith, ends), "")

    def _in_damage(self, damage: bytes) -> bool:
        """Words cannot be told apart here, so the characters in their order are enough.

        An editor may have saved the line in another encoding.
        """
        for text in self._texts:
            for encoding in ("utf-8", "unicode_escape", "cp932", "utf-16-le"):
                with suppress(ValueError):
                    at = 0
                    for character in text:
                        at = damage.index(character.encode(encoding), at) + 1
                    return True
        return False


def _reading_of(phrases: Iterable[Phrase]) -> str:
    return "".join([word.reading for phrase in phrases for word in phrase.words])


def _remove_caches(home: Home) -> None:
    """The indexes of documents go too: one may outlive the document that it was made from."""
    for folder in (home.learned, home.cache / "documents"):
        if folder.is_symlink():  # to another disk, where the folder may hold other files too
            for pattern in ("*.index", "model*.bin", ".*.tmp"):
                for file in folder.glob(pattern):
                    file.unlink(missing_ok=True)
            sync_folder(folder)
            continue
        # Renamed first, so that whoever is still writing there cannot keep it from going.
        doomed = folder.with_name(f".{folder.name}.erased")
        _remove_folder(doomed)
        with suppress(FileNotFoundError):
            folder.rename(doomed)
        _remove_folder(doomed)
    sync_folder(home.cache)


def _remove_folder(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():
        shutil.rmtree(folder)  # this time to report why


def _remove_left_overs(log: Log) -> None:
    """Copies that a killed eraser left behind."""
    real = log.path.resolve()
    for path in real.parent.glob(f".{real.name}.*.tmp"):
        path.unlink(missing_ok=True)
