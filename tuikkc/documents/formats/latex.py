"""LaTeX: the running text, and the arguments of commands that hold Japanese.

Packages define commands without end, so they are not looked up: in `\\foo{htbp}{観測の結果}` the
argument with Japanese is taken for prose, and the other for a setting.
"""

import re

from tuikkc.documents.formats.prose import GAP, JAPANESE, URL, Prose, has_words

_VERBATIM = (
    "[Vv]erbatim|lstlisting|minted|alltt|comment|filecontents|tikzpicture|picture|algorithmic"
)
_MATH = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math"
_NOT_TEXT = re.compile(
    r"(?P<comment>%.*+)"
    r"|\\(?:verb\*?|lstinline)(?P<bar>[^A-Za-z\s{\[]).{0,500}?(?P=bar)"
    r"|\\(?:url|href)\{[^{}\n]*+\}"  # an address may hold a % or a $
    rf"|\\begin\{{(?P<environment>(?:{_VERBATIM}|{_MATH})\*?)\}}"
    r"|(?P<math>\\[\[(]|\$\$?)"
    r"|(?P<escape>\\.)"
)
_MATH_END = {"\\[": "\\]", "\\(": "\\)", "$": "$", "$$": "$$"}
_LONGEST_MATH = 3000
_BRACE = re.compile(r"\\.|[{}]")
_TOKEN = re.compile(
    r"\\(?P<command>[A-Za-z@]{1,60}+)\*?[ ]*+|\\\\\*?(?:\[[^\[\]\n]{0,20}+\])?|\\(?P<sign>.)"
    rf"|[{{}}&~]|#\d|``|''|{URL}"
)
_OPTION = re.compile(r"\[([^\[\]]{0,500}+)\]|<[-+\d,]{1,20}+>|=?-?[\d.]++(?:pt|[cm]m|em|ex|z[wh])")
_COLOUR = re.compile(r"(?:\[\w{1,10}+\])?\{[^{}]{0,50}+\}")
_DEFINED = re.compile(r"\\[^\s{}\\#\[]++[#\d ]*+")
_JAPANESE = re.compile(f"[{JAPANESE}]|\\Z")

# These only change the look of their last argument, so the sentence goes on through them.
_STYLE = re.compile(
    r"text(?:bf|it|gt|mc|sf|rm|sl|sc|up|md|normal|color)|emph|underline|uline|[mfh]box|colorbox"
    r"|kenten|bou|alert|structure|bf|it|em|gt|mc|rm|sf|bfseries|itshape|gtfamily|color|rensuji"
)
_RUBY = re.compile("[jgm]?ruby")
_DEFINITION = re.compile(
    r"[egx]?def|(?:new|renew|provide)(?:command|environment|theorem)|(?:Declare|NewDocument)\w+"
)
# Their arguments are names or code, even when they are written in Japanese.
_NO_PROSE = re.compile(
    r"label|(?:|eq|page|auto|name|sub|[cCv])ref|\w*cite\w*|bibitem|index|input|include\w*|texttt"
    r"|usepackage|documentclass|bibliography\w*|\w*set(?:up)?|set\w+|graphicspath|lst\w+|mintinline"
)


def read_latex(text: str, prose: Prose) -> None:
    lines = _Commands(_without_code(text, prose), prose).removed().split("\n")
    found = Prose(prose.name)
    # To TeX the end of a line is nothing after a Japanese character, however short the line.
    found.add_wrapped(((line.strip(" "), number) for number, line in enumerate(lines, 1)), least=1)
    for line, number in zip(found.lines, found.numbers, strict=True):
        if has_words(line):
            prose.add(line, number)


def _without_code(text: str, prose: Prose) -> str:
    """`text` without comments, mathematics and listings, with each line in its place."""
    text = text.replace("\t", " ")
    pieces, at = [], 0
    while found := _NOT_TEXT.search(text, at):
        pieces.append(text[at : found.start()])
        at = found.end()
        if found["environment"]:
            closer = f"\\end{{{found['environment']}}}"
            if (end := text.find(closer, at)) < 0:
                prose.warn_unclosed(found[0], text.count("\n", 0, at) + 1, text[at:])
                return "".join(pieces)
            at = end + len(closer)
        elif found["math"]:
            # As in TeX, a formula cannot outlast its paragraph, so a stray $ costs nothing.
            closer = _MATH_END[found["math"]]
            end = text.find(closer, at, at + _LONGEST_MATH)
            if end >= 0 and text.find("\n\n", at, end) < 0 and text.find("。", at, end) < 0:
                at = end + len(closer)
        if not found["comment"]:
            pieces.append(found["escape"] or _gap(text, found.start(), at))
    return "".join(pieces) + text[at:]


class _Commands:
    """Takes the commands out of a text, and leaves each line in its place."""

    def __init__(self, text: str, prose: Prose) -> None:
        self._text, self._prose = text, prose
        self._ends = _group_ends(text)
        self._at = 0
        self._pieces: list[str] = []
        self._owners: dict[int, str] = {}  # the command of an argument, by the place of its }
        self._next_japanese = -1

    def removed(self) -> str:
        while token := _TOKEN.search(self._text, self._at):
            self._pieces.append(self._text[self._at : token.start()])
            self._at = token.end()
            if token["command"]:
                self._command(token["command"])
            elif owner := self._owners.pop(token.start(), ""):
                self._arguments(owner)
            else:
                self._pieces.append(_sign(token))
        return "".join(self._pieces) + self._text[self._at :]

    def _command(self, command: str) -> None:
        if _RUBY.fullmatch(command) and (ruby := _ruby(self._text, self._at, self._ends)):
            base, reading, end = ruby
            self._prose.ruby.append((base, reading))
            self._pieces.append(base)
            self._skip_to(end)
        elif _STYLE.fullmatch(command):
            if "color" in command and (colour := _COLOUR.match(self._text, self._at)):
                self._skip_to(colour.end())
        else:
            if _DEFINITION.fullmatch(command) and (name := _DEFINED.match(self._text, self._at)):
                self._skip_to(name.end())
            self._arguments(command)

    def _arguments(self, command: str) -> None:
        """Pass over arguments up to the first that is prose. Its closing brace resumes this."""
        hidden = _DEFINITION.fullmatch(command) or _NO_PROSE.fullmatch(command)
        self._pieces.append(GAP)
        while (option := _OPTION.match(self._text, self._at)) or self._at in self._ends:
            if option:
                words = option[1] or ""  # \item[見出し] is prose, and [caption=題] a setting
                if not hidden and has_words(words) and not re.search(r"[=\\]", words):
                    self._pieces.append(words.replace("\n", "") + GAP)
                self._skip_to(option.end())
            elif not hidden and self._holds_words(self._at, self._ends[self._at]):
                self._owners[self._ends[self._at]] = command
                return
            else:
                self._skip_to(self._ends[self._at] + 1)

    def _holds_words(self, start: int, end: int) -> bool:
        if self._next_japanese < start:  # remembered, or nested groups would be searched again
            self._next_japanese = next(_JAPANESE.finditer(self._text, start)).start()
        return self._next_japanese < end or has_words(self._text[start : min(end, start + 200)])

    def _skip_to(self, end: int) -> None:
        self._pieces.append("\n" * self._text.count("\n", self._at, end))
        self._at = end


def _group_ends(text: str) -> dict[int, int]:
    """The place of the } for each { that has one."""
    ends, opened = {}, []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif brace[0] == "}" and opened:
            ends[opened.pop()] = brace.start()
    return ends


def _ruby(text: str, at: int, ends: dict[int, int]) -> tuple[str, str, int] | None:
    """The base, the reading and the end of `[g]{蓮池}{はす|いけ}`."""
    if option := _OPTION.match(text, at):
        at = option.end()
    middle = ends.get(at, -2)
    end = ends.get(middle + 1, 0)
    if not at < end < at + 200:
        return None
    base, reading = text[at + 1 : middle], text[middle + 2 : end]
    markup = r"\\[A-Za-z]*|[|{}\s]"
    return re.sub(markup, "", base), re.sub(markup, "", reading), end + 1


def _sign(token: re.Match[str]) -> str:
    if sign := token["sign"]:
        return sign if sign in "%&$#_ " else "" if sign in ",;:!/-'`^\"~" else GAP
    return {"{": "", "}": "", "~": "", "``": "“", "''": "”"}.get(token[0], GAP)


def _gap(text: str, start: int, end: int) -> str:
    return GAP + "\n" * text.count("\n", start, end) + GAP
