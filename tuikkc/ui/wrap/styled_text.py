"""Styled lines as bytes for the terminal."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tuikkc.text.printable import printable
from tuikkc.text.width import clip, shorten, width
from tuikkc.ui.status import span_styles

if TYPE_CHECKING:
    from tuikkc.ime.view import View

Line = Sequence[tuple[str, str]]  # (style, text)

_ATTRIBUTES = {
    **dict.fromkeys(("key", "message", "title", "match"), "1"),
    **dict.fromkeys(("frame", "head", "note"), "2"),
    "repaired": "3;4",
    "repaired-focused": "3;7",
    **dict.fromkeys(("typed", "converted"), "4"),
    **dict.fromkeys(("mode", "cursor", "focused", "selected"), "7"),
}
_COLOURS = {"number": "36", "key": "36", "message": "33"}
_COLOURS |= {"repaired": "3;4;33", "repaired-focused": "3;7;33"}


def coloured() -> bool:
    return not os.environ.get("NO_COLOR")


def preedit_characters(view: "View") -> list[tuple[str, str]]:
    """Each character of the preedit, with its style."""
    styled = zip(span_styles(view), view.spans, strict=True)
    return [(style, char) for style, span in styled for char in span.text]


def encode(line: Line, cells: int, ambiguous: int) -> bytes:
    """As much of `line` as fits. The pen starts and ends plain."""
    codes = _ATTRIBUTES | _COLOURS if coloured() else _ATTRIBUTES
    parts, last = [], ""
    for style, text in line:
        cut = shorten if style == "message" else clip
        shown = cut(printable(text), cells, ambiguous)
        cells -= width(shown, ambiguous)
        if (sgr := codes.get(style, "")) != last:
            parts.append(f"\x1b[0;{sgr}m" if sgr else "\x1b[m")
        parts.append(shown)
        last = sgr
        if len(shown) < len(text):
            break
    return ("".join(parts) + "\x1b[m" * bool(last)).encode()
