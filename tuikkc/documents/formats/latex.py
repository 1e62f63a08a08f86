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
_DEFINED = re.compile(r"\\[^\s{}\\#\[]++[#\d ]*+")
_JAPANESE = re.compile(f"[{JAPANESE}]|\\Z")

# These only change the look of their last argument, so the sentence goes on through them.
_STYLE = re.compile(
    r"text(?:bf|it|gt|mc|sf|rm|sl|sc|up|md|normal|color)|emph|underline|uline|[mfh]box|colorbox"
    r"|kenten|bou|alert|structure|bf|it|em|gt|mc|rm|sf|bfseries|itshape|gtfamily|color|rensuji"
)
_RUBY = re.compile("[jgm]?ruby")
_DEFINITION = re.compile(r"[egx]?def|(?:re)?new\w+|provide\w+|Declare\w+|NewDocument\w+")
# Their arguments are names or code, even when they are written in Japanese.
_NO_PROSE = re.compile(
    r"label|(?:|eq|page|auto|name|sub|[cCv])ref|\w*cite\w*|bibitem|index|input|include\w*|texttt"
    r"|usepackage|documentclass|bibliography\w*|\w*set(?:up)?|set\w+|graphicspath|lst\w+|mintinline"
)


def read_latex(text: str, prose: Prose) -> None:
    lines = _without_commands(_without_code(text, prose), prose).split("\n")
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


def _without_commands(text: str, prose: Prose) -> str:
    ends = _group_ends(text)
    pieces: list[str] = []
    commands: dict[int, str] = {}  # by the place of the brace that closes an argument of theirs
    at, japanese_at = 0, -1
    while token := _TOKEN.search(text, at):
        pieces.append(text[at : token.start()])
        at = token.end()
        command = token["command"] or commands.pop(token.start(), "")
        if not command:
            pieces.append(_sign(token))
            continue
        if _RUBY.fullmatch(command) and (ruby := _ruby(text, at, ends)):
            base, reading, end = ruby
            prose.ruby.append((base, reading))
            pieces.append(base + "\n" * text.count("\n", at, end))
            at = end
            continue
        styled, defining = _STYLE.fullmatch(command), _DEFINITION.fullmatch(command)
        hidden = defining or _NO_PROSE.fullmatch(command)
        pieces.append("" if styled else GAP)
        if defining and (name := _DEFINED.match(text, at)):
            at = name.end()
        # Pass over the arguments up to the first that is prose. Its closing brace resumes this.
        while True:
            start = at
            if option := _OPTION.match(text, at) if token["command"] or not styled else None:
                at = option.end()
                if not hidden and has_words(option[1] or "") and not re.search(r"[=\\]", option[1]):
                    pieces.append(option[1].replace("\n", "") + GAP)
            elif at in ends:
                if japanese_at < at:
                    japanese_at = next(_JAPANESE.finditer(text, at)).start()
                is_colour = "color" in command and token["command"] and at == token.end()
                if (
                    not hidden
                    and not is_colour
                    and (styled or _holds_words(text, at, ends[at], japanese_at))
                ):
                    commands[ends[at]] = command
                    at += 1
                    break
                at = ends[at] + 1
            else:
                break
            pieces.append("\n" * text.count("\n", start, at))
    return "".join(pieces) + text[at:]


def _holds_words(text: str, start: int, end: int, japanese_at: int) -> bool:
    return japanese_at < end or has_words(text[start : min(end, start + 200)])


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
