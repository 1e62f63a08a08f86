"""Erasing a text from the editor's recovery copies, without erasing it from the user's file.

A copy holds the whole text, saved parts too. If 田中 went from all of it, recovering and saving
would delete 田中 from the file. So only the places that the saved file lacks are erased.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.learning.log.records import newest_version
from tuikkc.messages import _
from tuikkc.store.files import replacing, sync_folder
from tuikkc.store.paths import Home
from tuikkc.store.recovery_format import VERSION, Unsaved, from_bytes, to_pieces
from tuikkc.text.encoding import decode

Tell = Callable[[str], object]

# How many characters before and after two places must agree for them to be the same place, from
# the surest test to none at all.
_SURROUNDINGS = ((40, 40), (8, 8), (40, 0), (0, 40), (2, 2), (8, 0), (0, 8), (1, 0), (0, 1), (0, 0))


def erase_from_copies(home: Home, texts: set[str] | None, tell: Tell) -> None:
    """Without `texts`, all goes. An editor that is still running notices, and does not undo it."""
    newer = None
    for copy in sorted(home.recovery.glob("*")):
        if copy.suffix not in (".json", ".tmp") or not copy.is_file():
            continue
        with suppress(FileNotFoundError):  # its editor has just saved
            data = copy.read_bytes()
            if newest_version(data) > VERSION:
                newer = copy if not texts or _from_bytes(data, texts) != data else newer
            elif not texts or (copy.suffix == ".tmp" and _from_bytes(data, texts) != data):
                copy.unlink()
            elif (cleaned := _cleaned(copy, data, texts, tell)) != data:
                with replacing(copy) as file:
                    file.write(cleaned)
    sync_folder(home.recovery)
    if newer:
        message = _("erased, but {path} is from a newer tuikkc and is left untouched")
        raise TuikkcError(message.format(path=newer))


def _cleaned(copy: Path, data: bytes, texts: set[str], tell: Tell) -> bytes:
    try:
        unsaved = from_bytes(data, copy)
    except TuikkcError:  # cut short by a crash
        if (cleaned := _from_bytes(data, texts)) != data:
            tell(_("erased it from the damaged recovery copy {path}").format(path=copy))
        return cleaned
    if not any(text in unsaved.text for text in texts):
        return data
    saved, left = _saved_text(unsaved.path), unsaved
    # Taking ab out of aabb brings a new one together.
    while text := next((t for t in texts if left.text.count(t) > saved.count(t)), ""):
        left = _without(left, text, _unsaved_places(left.text, saved, text))
    name = unsaved.path or _("(untitled)")
    if left.erased and left is not unsaved:
        tell(_("erased it from the recovery copy of {path}").format(path=name))
    if any(text in left.text for text in texts):
        kept = _("it is also in {path}, and those places stay in that file's recovery copy")
        tell(kept.format(path=name))
    return data if left is unsaved else b"".join(to_pieces(left))


def _saved_text(path: Path | None) -> str:
    with suppress(OSError, TuikkcError):
        if path and path.is_file():
            return decode(path.read_bytes(), str(path), lenient=True).text
    return ""


def _unsaved_places(edited: str, saved: str, text: str) -> list[int]:
    """Where `text` stands in `edited`, less one place for each that it has in `saved`."""
    new, old = list(_places(edited, text)), list(_places(saved, text))
    for before, after in _SURROUNDINGS:
        spans = before, len(text) + after
        in_new, in_old = _around(edited, new, *spans), _around(saved, old, *spans)
        shared = Counter(in_new) & Counter(in_old)
        if before or after:
            shared.pop(text, None)  # at the very start or end there is nothing to agree on
        new, old = _unmatched(new, in_new, shared.copy()), _unmatched(old, in_old, shared)
    return new


def _places(string: str, text: str) -> Iterator[int]:
    at = string.find(text)
    while at >= 0:
        yield at
        at = string.find(text, at + len(text))


def _around(string: str, places: list[int], before: int, after: int) -> list[str]:
    return [string[max(at - before, 0) : at + after] for at in places]


def _unmatched(places: list[int], surroundings: list[str], shared: Counter[str]) -> list[int]:
    left = []
    for at, around in zip(places, surroundings, strict=True):
        shared[around] -= 1
        if shared[around] < 0:
            left.append(at)
    return left


def _without(unsaved: Unsaved, text: str, places: list[int]) -> Unsaved:
    starts, ends = [0, *(at + len(text) for at in places)], [*places, len(unsaved.text)]
    kept = "".join(unsaved.text[start:end] for start, end in zip(starts, ends, strict=True))
    gone = sum(min(unsaved.cursor - at, len(text)) for at in places if at < unsaved.cursor)
    return unsaved._replace(text=kept, cursor=unsaved.cursor - gone, erased=True)


def _from_bytes(data: bytes, texts: set[str]) -> bytes:
    """What cannot be parsed loses the texts wherever they stand, also as JSON escapes."""
    escaped = {json.dumps(t, ensure_ascii=only)[1:-1] for t in texts for only in (False, True)}
    string = data.decode("utf-8", "surrogateescape")
    while found := next((text for text in texts | escaped if text in string), ""):
        string = string.replace(found, "")
    return string.encode("utf-8", "surrogateescape")
