"""The prose of an HTML page: one line for each block."""

import re
from html.parser import HTMLParser

from tuikkc.documents.formats.prose import GAP, URL, Prose, is_sentence
from tuikkc.store.xml_stream import MAX_DEPTH, too_deep

_HIDDEN = {"script", "style", "template", "svg", "math", "code", "samp", "nav", "select"}
_INLINE = {
    *("a", "abbr", "b", "bdi", "big", "cite", "del", "dfn", "em", "font", "i", "ins", "kbd"),
    *("label", "mark", "q", "s", "small", "span", "strong", "sub", "sup", "time", "u", "wbr"),
    *("acronym", "bdo", "data", "nobr", "rbc", "strike", "tt", "var"),
}
_RUBY = {"ruby", "rb", "rt", "rtc", "rp"}
# These need no end tag, so they say nothing of how deep a page is nested.
_UNPAIRED = {"br", "hr", "img", "meta", "link", "p", "li", "dt", "dd", "tr", "td", "rb", "rt", "rp"}
_WHITE_SPACE = re.compile(r"[ \t\n\f\r]+")
# A line of the source that ends between two Japanese characters is no space to a reader.
_WRAP = re.compile(r"(?<=[^\0-\x7f])[ \t]*+\n[ \t\n]*+(?=[^\0-\x7f])")
_NOT_WORDS = re.compile(rf"{URL}|\\\(.{{1,300}}?\\\)|\\\[.{{1,300}}?\\\]|\{{[{{%][^{{}}]*+[%}}]\}}")
_NOTE_MARK = re.compile(r"[\[(（*※†注 ]*+\d{0,3}[\])）]?")
# html.parser would search the rest of the page again for the end of each such "tag".
_LONE_BRACKET = re.compile(r"<(?=[A-Za-z/][^<>\"']*+<)")


def read_html(
    page: str, prose: Prose, *, first: int = 1, quotes: bool = True, limit_depth: bool = False
) -> None:
    """`first` is the number of the page's first line. Without `quotes`, quotations are left out."""
    reader = _Reader(prose, first, _HIDDEN if quotes else _HIDDEN | {"blockquote"}, limit_depth)
    # A last tag brings out the last text. `close` would too, in quadratic time on broken pages.
    reader.feed(_LONE_BRACKET.sub("&lt;", page + "<br>"))
    reader.finish()


class _Ruby:
    """One run of bases and the readings after it, which pair up in order.

    <rb>蓮<rb>池<rt>はす<rt>いけ is one run, and 蓮<rt>はす</rt>池<rt>いけ</rt> is two.
    """

    def __init__(self, pairs: list[tuple[str, str]]) -> None:
        self._pairs = pairs
        self._part = ""  # rb, rt, rtc or rp, or "" directly inside <ruby>
        self._bases: list[list[str]] = [[]]
        self._readings: list[list[str]] = []
        self._spanning: list[str] = []  # text directly inside <rtc> is for all of the bases

    def tag(self, part: str) -> None:
        if part == "rb":
            self._next_run()
            if self._bases[-1]:
                self._bases.append([])
        elif part == "rt":
            self._readings.append([])
        self._part = part

    def take(self, text: str) -> bool:
        """Whether `text` is part of the running text."""
        if self._part == "rt":
            self._readings[-1].append(text)
        elif self._part == "rtc":
            self._spanning += text.split()
        elif self._part != "rp" and not text.isspace():
            self._next_run()
            self._bases[-1].append(text)
            return True
        return False

    def finish(self) -> None:
        bases = ["".join(base) for base in self._bases]
        self._pairs += zip(bases, map("".join, self._readings), strict=False)
        if self._spanning:
            self._pairs.append(("".join(bases), "".join(self._spanning)))
        self._bases, self._readings, self._spanning = [[]], [], []

    def _next_run(self) -> None:
        if self._readings or self._spanning:
            self.finish()


class _Reader(HTMLParser):
    def __init__(self, prose: Prose, first: int, hidden: set[str], limit_depth: bool) -> None:
        super().__init__()
        self._prose, self._first, self._hidden = prose, first, hidden
        self._limit_depth, self._depth = limit_depth, 0
        self._hiding = ""  # the tag whose content is being passed over
        self._hiding_depth = self._hiding_line = 0
        self._passed_over: list[str] = []
        self._pieces: list[str] = []
        self._number = 0  # of the line where the text in `_pieces` begins
        self._ruby: _Ruby | None = None
        self._in_pre = self._in_sup = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._depth += tag not in _UNPAIRED
        self._in_sup |= tag == "sup"
        if self._limit_depth and self._depth > MAX_DEPTH:
            raise too_deep(self._prose.name)
        if self._hiding:
            self._hiding_depth += tag == self._hiding
        elif tag in self._hidden:
            self._end_line()
            self._hiding, self._hiding_depth, self._hiding_line = tag, 1, self._line()
            self._passed_over = []
        elif tag == "ruby":
            self._end_ruby()
            self._ruby = _Ruby(self._prose.ruby)
        elif tag in _RUBY:
            self._ruby = self._ruby or _Ruby(self._prose.ruby)
            self._ruby.tag(tag)
        elif tag not in _INLINE and not (tag == "img" and self._ruby):  # a rare kanji as a picture
            self._end_line()
            self._in_pre |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        self._depth -= tag not in _UNPAIRED
        self._in_sup &= tag != "sup"
        if self._hiding:
            self._hiding_depth -= tag == self._hiding
            self._hiding = self._hiding if self._hiding_depth else ""
        elif tag == "ruby":
            self._end_ruby()
        elif tag in _RUBY:
            if self._ruby:
                self._ruby.tag("")
        elif tag not in _INLINE and tag != "img":
            self._end_line()
            self._in_pre &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._hiding:
            self._passed_over.append(data)
        elif self._in_sup and _NOTE_MARK.fullmatch(data) and not self._after_latin():
            return  # a footnote's number, unlike the 2 of m²
        elif not self._ruby or self._ruby.take(data):
            if not self._number and (words := data.lstrip()):
                self._number = self._line() + data.count("\n", 0, len(data) - len(words))
            self._pieces.append(data)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        # As browsers do. The inherited method raises AssertionError at an unknown <![keyword.
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def finish(self) -> None:
        self._end_line()
        if self._hiding:
            hidden = "".join(self._passed_over) + self.rawdata
            self._prose.warn_unclosed(f"<{self._hiding}>", self._hiding_line, hidden)
        else:
            self._prose.warn_unclosed(self.rawdata[:4], self._line(), self.rawdata)

    def _after_latin(self) -> bool:
        return bool(self._pieces) and self._pieces[-1][-1:].isascii()

    def _line(self) -> int:
        return self._first + self.getpos()[0] - 1

    def _end_ruby(self) -> None:
        if self._ruby:
            self._ruby.finish()
        self._ruby = None

    def _end_line(self) -> None:
        text = "".join(self._pieces)
        if self._in_pre:  # mostly code, but diaries and archives of mail use it too
            for offset, line in enumerate(text.lstrip().split("\n")):
                if is_sentence(line):
                    self._prose.add(line, self._number + offset)
        elif self._number:
            text = _WHITE_SPACE.sub(" ", _WRAP.sub("", text))
            self._prose.add(_NOT_WORDS.sub(GAP, text), self._number)
        self._end_ruby()
        self._pieces, self._number = [], 0
