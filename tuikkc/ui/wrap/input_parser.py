"""Cutting what the terminal sends into keys, text, reports and pastes, across reads."""

import re
from time import monotonic
from typing import Literal, NamedTuple

from tuikkc.ui.wrap.key_sequences import character_name, sequence_name
from tuikkc.ui.wrap.output_scanner import ESC, UNFINISHED_UTF8

PASTE_START, PASTE_END = b"\x1b[200~", b"\x1b[201~"

# ESC ], ESC P and ESC _ are also Alt keys, so the next byte must look like a reply too.
_STRING = rb"(?:\][0-9lL]|P[0-9>!$+=]|_G)[^\x07\x1b]*+"
_TOKEN = re.compile(
    rb"(?P<text>[^\x00-\x1f\x7f]+)"
    rb"|\x1b\[M[ -\xff]{3}"  # a mouse event in the oldest encoding
    rb"|\x1b\[[0-9]{1,2}\$"  # rxvt's Shift-Home and the like, which have no final byte
    rb"|(?P<unfinished>\x1b(?:\[M[ -\xff]{0,2}|\[\[|[\[O][0-?]{0,250}[ -/]{0,2}|[\]P_]|"
    + _STRING
    + rb"\x1b?)?\Z)"
    rb"|\x1b(?:\[\[[A-E]|\[[0-?]{0,250}[ -/]{0,2}[@-~]|O[0-9]?[@-~]|"
    + _STRING
    + rb"(?:\x07|\x1b\\)|[ -\x7f\r])"
    rb"|[\x00-\x1f\x7f]"
)
_LONGEST_REPLY = 1 << 20
_SHORT_WAIT = 0.05  # for what may be a whole key: Alt-[, Alt-O
_LONG_WAIT = 0.5  # for what can only be the start of something
_PASTE_WAIT = 5.0  # a paste whose end was lost must not take the keyboard for good
_RESUME_TIME = 0.2


class Token(NamedTuple):
    kind: Literal["text", "key", "report", "paste start", "paste", "paste end"]
    raw: bytes
    name: str = ""  # of a key
    sent: int = 0  # how many of its bytes have already gone to the program


class InputParser:
    def __init__(self) -> None:
        self._held = b""
        self._sent = 0
        self._pasting = False
        self._last_read = 0.0
        self._passed = b""

    def feed(self, data: bytes) -> list[Token]:
        now = monotonic()
        if self._passed and now - self._last_read < _RESUME_TIME and data[:1] in b"[O]P_":
            # An Esc that went out at once turns out to have been the start of a sequence.
            found = _TOKEN.match(ESC + data)
            if found and (found.lastgroup or found.end() > 2):
                self._held, self._sent = ESC, 1
        self._passed, self._last_read = b"", now
        data, self._held = self._held + data, b""
        tokens: list[Token] = []
        at = 0
        while at < len(data):
            at = (self._take_paste if self._pasting else self._take_token)(data, at, tokens)
        return tokens

    def deadline(self, escape_wait: float) -> float | None:
        """When to stop waiting for the rest of what is held, and call `release`."""
        if self._pasting:
            return self._last_read + _PASTE_WAIT
        if not self._held:
            return None
        if self._held == ESC:
            return self._last_read + escape_wait
        ambiguous = len(self._held) == 2 and self._held.startswith(ESC)
        return self._last_read + max(_SHORT_WAIT if ambiguous else _LONG_WAIT, escape_wait)

    def release(self) -> list[Token]:
        held, sent, self._held, self._sent = self._held, self._sent, b"", 0
        if self._pasting:
            self._pasting = False
            return [Token("paste", held)]
        if held.startswith(ESC) and len(held) <= 2:
            return [_named(held, sent)]
        return [Token("report", held, sent=sent)]

    def escape_passed(self) -> None:
        """The Esc that was just released went to the program."""
        self._passed = ESC

    def held(self) -> bytes:
        return self._held[self._sent :]

    def _take_token(self, data: bytes, at: int, tokens: list[Token]) -> int:
        found = _TOKEN.match(data, at)
        assert found, "every byte starts a token"
        raw = found[0]
        if found.lastgroup == "unfinished" and len(raw) < _LONGEST_REPLY:
            self._held = raw
            return found.end()
        if found.lastgroup == "text":
            if found.end() == len(data) and (cut := UNFINISHED_UTF8.search(raw[-3:])):
                raw, self._held = raw[: -len(cut[0])], cut[0]
            if raw:
                tokens.append(Token("text", raw))
        elif raw == PASTE_START:
            self._pasting = True
            tokens.append(Token("paste start", raw, sent=self._sent))
        else:
            tokens.append(_named(raw, self._sent))
        self._sent = 0
        return found.end()

    def _take_paste(self, data: bytes, at: int, tokens: list[Token]) -> int:
        end = data.find(PASTE_END, at)
        if end >= 0:
            self._pasting = False
            tokens += [Token("paste", data[at:end]), Token("paste end", PASTE_END)]
            return end + len(PASTE_END)
        end = data.rfind(ESC, at)
        if end < 0 or not PASTE_END.startswith(data[end:]):
            end = len(data)
        tokens.append(Token("paste", data[at:end]))
        self._held = data[end:]
        return len(data)


def _named(raw: bytes, sent: int) -> Token:
    text = raw.decode("latin-1")
    name = character_name(text) if len(text) == 1 else sequence_name(text)
    return Token("key", raw, name, sent) if name else Token("report", raw, sent=sent)
