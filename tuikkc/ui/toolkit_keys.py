"""Between prompt_toolkit's keys and the input method's key names."""

import re
from functools import cache

from prompt_toolkit.input import Input
from prompt_toolkit.input.ansi_escape_sequences import ANSI_SEQUENCES
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.input.vt100_parser import Vt100Parser
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from tuikkc.ui.wrap.key_sequences import sequence_name

# How long to wait for the rest of a sequence before taking Esc as a key of its own.
ESCAPE_SECONDS = 0.03

_NAMES = {
    Keys.ControlM: "enter",
    Keys.ControlI: "tab",
    Keys.ControlH: "bs",
    Keys.ControlAt: "c-space",
    Keys.Escape: "esc",
    Keys.Delete: "del",
    Keys.ControlDelete: "c-del",
    Keys.PageUp: "pgup",
    Keys.PageDown: "pgdn",
}
_KEYS = {name: key for key, name in _NAMES.items()}

# CSI and SS3. Three kinds break CSI's grammar: the Linux console's F1 to F5, the old mouse
# report, and rxvt's shifted keys, which end in $.
_SEQUENCE = re.compile(r"\x1b(?:\[(?:\[[A-E]|M.{3}|\d\d?\$|[0-?]*[ -/]*[@-~])|O[@-~])", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(?:\[(?:\[|M.{0,2}|(?!\d\d?\$)[0-?]{0,64}[ -/]?)|O)?\Z", re.DOTALL)
_REPORT = re.compile(r"\x1b\[(\d+;\d+R|<?[\d;]+[mM]|M...|201~)", re.DOTALL)


def key_name(press: KeyPress) -> str | None:
    """None for what is no key: a paste, a report, or the Esc that stands for Alt in Alt-Left."""
    key = press.key
    if not isinstance(key, Keys):
        return "space" if key == " " else key
    if key.value.startswith("<") or (key is Keys.Escape and len(press.data) > 1):
        return None
    return _NAMES.get(key, key.value)


def key_presses(name: str) -> list[KeyPress]:
    """What prompt_toolkit would read for the key `name`."""
    if name.startswith("m-"):
        return key_presses("esc") + key_presses(name[2:])
    if name == "space" or len(name) == 1:
        return [KeyPress(" " if name == "space" else name)]
    return [KeyPress(_KEYS.get(name) or Keys(name), "")]


def read_modern_keys(source: Input) -> None:
    """Make `source` understand CSI-u and modifyOtherKeys, and drop sequences it does not know.

    prompt_toolkit reads Shift-Space in CSI-u as Esc and the text "[32;2u", which would cancel the
    composition and then type junk.
    """
    if isinstance(source, Vt100Input) and not isinstance(source.vt100_parser, _Parser):
        source.vt100_parser = _Parser(source.vt100_parser)


class _Parser(Vt100Parser):
    """Hands whole, known sequences to prompt_toolkit's own parser."""

    def __init__(self, inner: Vt100Parser) -> None:
        super().__init__(inner.feed_key_callback)
        self._inner = inner
        self._held = ""

    def feed(self, data: str) -> None:
        data = self._held + data
        unfinished = _UNFINISHED.search(data)
        self._held = unfinished[0] if unfinished else ""
        self._inner.feed(_SEQUENCE.sub(_plain, data[: len(data) - len(self._held)]))

    def flush(self) -> None:
        # A sequence that has got as far as its numbers is no key: its end is only late.
        if len(self._held) <= 2:
            self._inner.feed(self._held)
            self._held = ""
        self._inner.flush()


def _plain(match: re.Match[str]) -> str:
    """What a plain terminal sends for the same key, or nothing."""
    sequence = match[0]
    if sequence in ANSI_SEQUENCES or _REPORT.fullmatch(sequence):
        return sequence
    name = sequence_name(sequence) or ""
    plain = name.removeprefix("m-")
    sent = plain if len(plain) == 1 else _plain_sequences().get(plain, "")
    return "\x1b" + sent if sent and plain != name else sent


@cache
def _plain_sequences() -> dict[str | None, str]:
    keys = {sequence: key for sequence, key in ANSI_SEQUENCES.items() if isinstance(key, Keys)}
    return {key_name(KeyPress(keys[sent], sent)): sent for sent in reversed(keys)} | {"space": " "}
