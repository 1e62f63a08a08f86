"""Encoding an edited text so that its unedited lines keep their bytes.

The older Japanese encodings can write the same text in several ways: cp932 has two codes for 髙,
and ISO-2022-JP has two escapes for kanji. Decoding a line and encoding it again may change it.
"""

import re

from tuikkc.text.jis import ASCII, ESCAPE, LineEncoder, decode_marking

_LINE_END = re.compile(r"(\r\n|\r|\n)")


class Unwritable(Exception):
    """The encoding has no code for a character."""

    def __init__(self, line: int, character: str) -> None:
        self.line, self.character = line, character


def reencode(text: str, encoding: str, old_text: str, old_data: bytes) -> bytes:
    """`old_data` is the file as it was, and `old_text` what it decodes to."""
    parts = _LINE_END.split(text)
    lines, ends = parts[::2], [*parts[1::2], ""]
    old_bytes = re.split(rb"\r\n|\r|\n", old_data)
    origins = _origins(lines, _LINE_END.split(old_text)[::2], old_bytes)
    encoder = LineEncoder(encoding, old_data)

    # In ISO-2022-JP an escape stays in force from one line to the next.
    shifts = encoding.startswith("iso2022")
    old_states = [ASCII]
    for data in old_bytes if shifts else ():
        old_states.append(_state_after(data, old_states[-1]))

    pieces: list[bytes] = []
    state = ASCII
    for number, (line, end, origin) in enumerate(zip(lines, ends, origins, strict=True)):
        if origin is None:
            try:
                data = encoder.encode(line, state)
            except UnicodeEncodeError as error:
                raise Unwritable(number + 1, error.object[error.start]) from None
        else:
            data = old_bytes[origin]
            needed = old_states[origin] if shifts else state
            if needed != state and decode_marking(state + data, encoding) != line:
                if number and origins[number - 1] is None:
                    pieces[-2] += needed  # at the end of the edited line before it
                else:
                    pieces.append(needed)
                state = needed
        if shifts:
            state = _state_after(data, state)
        pieces += data, end.encode()
    return b"".join(pieces)


def _origins(lines: list[str], old_lines: list[str], old_bytes: list[bytes]) -> list[int | None]:
    """For each line the number of the old line that it is, or None if it is new or edited."""
    if len(old_lines) != len(old_bytes):  # a damaged character has swallowed a line end
        return [None] * len(lines)
    first: dict[str, int] = {}
    for number, line in enumerate(old_lines):
        first.setdefault(line, number)
    origins = [first.get(line) for line in lines]
    # Only where equal lines have different bytes does it matter which of them a line is.
    if any(old_bytes[first[line]] != data for line, data in zip(old_lines, old_bytes, strict=True)):
        from rapidfuzz.distance import Levenshtein

        old, new = [first[line] for line in old_lines], [first.get(line, -1) for line in lines]
        for block in Levenshtein.editops(old, new, score_hint=64).as_matching_blocks():
            origins[block.b : block.b + block.size] = range(block.a, block.a + block.size)
    return origins


def _state_after(data: bytes, state: bytes) -> bytes:
    escapes: list[bytes] = ESCAPE.findall(data)
    return escapes[-1] if escapes else state
