"""Which entries the last imports added, so that they can be taken back (docs/formats.md)."""

import json
from collections.abc import Iterable
from hashlib import blake2b
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.entry import Entry
from tuikkc.messages import _
from tuikkc.store.files import replacing
from tuikkc.store.paths import Home

VERSION = 1
_KEPT = 10  # imports


class Import(NamedTuple):
    files: list[str]
    entries: list[str]  # their digests, so that a word that is removed leaves no text behind


def digest(entry: Entry) -> str:
    return blake2b("\t".join(entry.key).encode(), digest_size=8).hexdigest()


class ImportHistory:
    """Use it with the dictionary's lock held. Raises OSError."""

    def __init__(self, home: Home) -> None:
        self.path = home.data / "dictionary-imports.json"

    def read(self) -> list[Import]:
        """Oldest first. Raises TuikkcError if the file is from a newer tuikkc."""
        try:
            stored = json.loads(self.path.read_bytes())
            if stored["version"] > VERSION:
                message = _(
                    "{path} is from a newer tuikkc (format version {version}) and is left untouched"
                )
                raise TuikkcError(message.format(path=self.path, version=stored["version"]))
            return [
                Import(list(map(str, each["files"])), list(map(str, each["entries"])))
                for each in stored["imports"]
            ]
        except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
            return []  # damage costs the chance to undo, and no word

    def write(self, imports: list[Import]) -> None:
        kept = [each._asdict() for each in imports if each.entries][-_KEPT:]
        with replacing(self.path) as file:
            file.write(json.dumps({"version": VERSION, "imports": kept}).encode())

    def disown(self, entries: Iterable[Entry]) -> None:
        """The user has added or removed these by hand, so no undo may touch them."""
        imports, digests = self.read(), set(map(digest, entries))
        left = [Import(files, [d for d in added if d not in digests]) for files, added in imports]
        if left != imports:
            self.write(left)
