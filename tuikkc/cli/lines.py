"""What `convert`, `predict` and `replay` read and print alike."""

import argparse
import json
import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from tuikkc.messages import _
from tuikkc.text.encoding import decode
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.convert.suggestion import Suggestion

MAX_COUNT = 1000


def print_json(fields: dict[str, Any]) -> None:
    """Print one line of JSON, escaping whatever could act on a terminal."""
    line = json.dumps(fields, ensure_ascii=False)
    print(line if printable(line) == line else json.dumps(fields), flush=True)


def pane_fields(pane: "Iterable[Suggestion]") -> list[dict[str, Any]]:
    return [
        {"surface": row.surface, "reading": row.reading, "label": row.label, "count": row.count}
        for row in pane
    ]


def allow_leading_dash(parser: argparse.ArgumentParser) -> None:
    """- is the key for ー and for minus, so '-123<f10>' is text and not an unknown option."""
    # argparse has no public way to widen what it takes for a negative number.
    parser._negative_number_matcher = re.compile("-(?!-|h$)")


def text(argument: str) -> str:
    """An argument as text, also where it came in Shift_JIS or EUC-JP."""
    try:
        argument.encode()
    except UnicodeEncodeError:
        return decode(os.fsencode(argument), _("an argument")).text
    return argument


def count(argument: str) -> int:
    if not (argument.isdecimal() and len(argument) < 9 and 1 <= int(argument) <= MAX_COUNT):
        message = _("must be from 1 to {most}, not {argument}")
        raise argparse.ArgumentTypeError(message.format(most=MAX_COUNT, argument=argument))
    return int(argument)
