"""The prose of an HTML page: one line for each block."""

import re
from html.parser import HTMLParser

_HIDDEN = {"script", "style", "template", "svg", "math", "pre", "code", "nav", "select"}
_INLINE = {
    *("a", "abbr", "b", "bdi", "big", "cite", "del", "dfn", "em", "font", "i", "ins", "kbd"),
    *("label", "mark", "q", "s", "small", "span", "strong", "sub", "sup", "time", "u", "wbr"),
}
_RUBY = {"ruby", "rb", "rt", "rp"}
_WHITE_SPACE = re.compile(r"[ \t\n\f\r]+")
# A line of the source that ends between two Japanese characters is no space to a reader.
_WRAP = re.compile(r"(?<=[^\0-\x7f])[ \t]*+\n[ \t\n]*+(?=[^\0-\x7f])")


def read_html(page: str, *, quotes: bool = True) -> tuple[str, list[int], list[tuple[str, str]]]:
    """The text, the line of the source at which each of its lines starts, and the ruby."""
    reader = _Reader(_HIDDEN if quotes else _HIDDEN | {"blockquote"})
    # A last tag brings out the last text. `close` would too, in quadratic time on broken pages.
    reader.feed(page + "<br>")
    return "\n".join(reader.lines), reader.numbers, reader.ruby


class _Reader(HTMLParser):
    def __init__(self, hidden: set[str]) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.numbers: list[int] = []
        self.ruby: list[tuple[str, str]] = []
        self._hidden = hidden
        self._hiding = ""  # the tag whose content is being passed over
        self._depth = 0
        self._pieces: list[str] = []
        self._number = 0
        self._ruby_part = ""
        self._base_start = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._hiding:
            self._depth += tag == self._hiding
        elif tag in self._hidden:
            self._hiding, self._depth = tag, 1
            if tag == "code":
                self._pieces.append(" ")
            else:
                self._end_line()
        elif tag in _RUBY:
            self._ruby_part = tag
            if tag == "ruby":
                self._base_start = len(self._pieces)
        elif tag not in _INLINE:
            self._end_line()

    def handle_endtag(self, tag: str) -> None:
        if self._hiding:
            self._depth -= tag == self._hiding
            self._hiding = self._hiding if self._depth else ""
        elif tag in _RUBY:
            self._ruby_part = ""
        elif tag not in _INLINE:
            self._end_line()

    def handle_data(self, data: str) -> None:
        if self._hiding or self._ruby_part == "rp":
            return
        if self._ruby_part == "rt":
            self.ruby.append(("".join(self._pieces[self._base_start :]), data))
            self._base_start = len(self._pieces)
            return
        if not self._number and (words := data.lstrip()):
            self._number = self.getpos()[0] + data.count("\n", 0, len(data) - len(words))
        self._pieces.append(data)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        # As browsers do. The inherited method raises AssertionError at an unknown <![keyword.
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def _end_line(self) -> None:
        if self._number:
            line = _WRAP.sub("", "".join(self._pieces))
            self.lines.append(_WHITE_SPACE.sub(" ", line).strip(" "))
            self.numbers.append(self._number)
        self._pieces, self._number, self._ruby_part, self._base_start = [], 0, "", 0
