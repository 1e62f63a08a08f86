"""argparse in the user's language, with help that is laid out by cells and not by characters."""

import argparse
import re
from typing import Any, NoReturn
from unicodedata import east_asian_width

from tuikkc.errors import UsageError
from tuikkc.messages import _, ngettext

# argparse passes its own words ("usage", "options", its errors) through these two names.
vars(argparse).update(_=_, ngettext=ngettext)

# A line may break between words and between Japanese characters, but not before 、 。 or ）.
_UNBREAKABLE = r" *[(（「]*(?:[!-~]+|\S)[、。)）」ーァィゥェォッャュョっゃゅょ]*"


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str | None = None, **options: Any) -> None:
        options.setdefault("formatter_class", _Formatter)
        super().__init__(prog, **options)

    def error(self, message: str) -> NoReturn:
        advice = _("{message} (see `{command} --help`)")
        raise UsageError(advice.format(message=message, command=self.prog))


class _Formatter(argparse.HelpFormatter):
    def _split_lines(self, text: str, width: int) -> list[str]:
        if text.isascii():
            return super()._split_lines(text, width)
        lines = [""]
        for piece in re.findall(_UNBREAKABLE, " ".join(text.split())):
            if lines[-1] and _cells(lines[-1] + piece) > width:
                lines.append(piece.lstrip())
            else:
                lines[-1] += piece
        return lines

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """Line ends are kept, and an indented line, such as a row of a table, is left alone."""
        lines = []
        for line in text.split("\n"):
            kept = not line or line.startswith(" ")
            lines += [line] if kept else self._split_lines(line, width - len(indent))
        return "\n".join(indent + line for line in lines)

    def _format_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None) -> str:
        """argparse indents by the length of "使い方: ", which is less than its width."""
        prefix = _("usage: ") if prefix is None else prefix
        stand_in = "u" * _cells(prefix)
        return super()._format_usage(usage, actions, groups, stand_in).replace(stand_in, prefix, 1)


def _cells(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
