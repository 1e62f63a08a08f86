"""Emacs's Org format: headlines, paragraphs, lists and tables."""

import re
from collections.abc import Iterator

from tuikkc.documents.formats.prose import (
    GAP,
    SEAM,
    URL,
    Prose,
    has_japanese,
    is_sentence,
    without_seams,
)

_HEADLINE = re.compile(r"\*++ ++")
_STATES = {"TODO", "DONE", "NEXT", "WAIT", "WAITING", "HOLD", "DOING", "STARTED", "SOMEDAY"}
_STATES |= {"CANCELED", "CANCELLED", "COMMENT"}
_OWN_STATES = re.compile(r"^#\+(?:SEQ_|TYP_)?TODO:(.*)", re.IGNORECASE | re.MULTILINE)
_TAGS = re.compile(r"(?<=\s):(?:[\w@#%]++:)++$")
_KEYWORD = re.compile(r"#\+(?:(?:title|subtitle|author|caption|description):(.*))?", re.IGNORECASE)
_HIDDEN_START = re.compile(
    r"#\+begin_(?:src|example|export|comment|html|latex)\b|:(?:properties|logbook):$|\\begin\{",
    re.IGNORECASE,
)
_HIDDEN_END = {"#": "#+end_", ":": ":end:", "\\": "\\end{"}
# A comment, a line of output, a drawer's edge or property, or the dates under a headline.
_NO_PROSE = re.compile(r"[#:](?: |$)|:[\w+-]++:(?: |$)|(?:SCHEDULED|DEADLINE|CLOSED|CLOCK):")
_ITEM = re.compile(r"(?:[-+*]|\d{1,9}[.)]) ++(?:\[@\d++\] )?(?:\[[ X-]\] )?")
_INLINE = re.compile(
    r"\[\[(?P<target>[^\[\]]{1,500}+)\](?:\[(?P<label>[^\[\]]{1,500}+)\])?\]"
    r"|\[fn:[\w-]{0,50}+(?::(?P<note>[^\[\]]{0,1000}+))?\]"
    r"|<<<?(?P<radio>[^<>]{1,100}+)>>>?"
    rf"|[<\[]\d{{4}}-\d\d-\d\d[^<>\[\]]{{0,50}}+[>\]]|\[(?:#\w|\d*+%|\d*+/\d*+)\]|<?{URL}"
    r"|\[cite[:/][^\[\]]{0,200}+\]|\{\{\{[^{}]{0,200}+\}\}\}|@@\w++:[^@]{0,500}+@@|src_\w{1,20}+\{[^{}]*+\}"
    r"|\\\([^()]{0,300}?\\\)|\\\[.{0,300}?\\\]|\$\$?[!-#%-~][ -#%-~]{0,300}+\$\$?"
    r"|\\[A-Za-z]++(?:\{\})?|\\\\$| :: "
    # Org wants a space around emphasis. Japanese writers add one, or a zero-width one, or none.
    r"|(?<![A-Za-z0-9=~])(?P<code>[=~])(?![\s=~]).{1,200}?(?<!\s)(?P=code)(?![A-Za-z0-9])"
    r"|(?<![A-Za-z0-9])(?P<mark>[*/_+])(?!\s)(?P<stressed>.{1,200}?)(?<!\s)"
    r"(?P=mark)(?![A-Za-z0-9])"
)


def read_org(text: str, prose: Prose) -> None:
    prose.add_wrapped(_lines(text, prose))


def _lines(text: str, prose: Prose) -> Iterator[tuple[str, int]]:
    own = " ".join(_OWN_STATES.findall(text)).split()
    states = _STATES | {state.partition("(")[0] for state in own}
    hidden: list[str] = []  # the lines of the block or drawer that is open
    for number, whole in enumerate([*text.split("\n"), "* "], 1):
        line = whole.strip(" \t")
        if stars := _HEADLINE.match(whole):
            if hidden:  # a headline ends every block
                sentences = "".join(filter(is_sentence, hidden))
                prose.warn_unclosed(hidden[0][:20], number - len(hidden), sentences)
                hidden = []
            title = _TAGS.sub("", whole[stars.end() - 1 :].rstrip()).strip()
            first, _, rest = title.partition(" ")
            line = GAP + (rest if first in states else title) + GAP
        elif hidden:
            hidden.append(line)
            if line.lower().startswith(_HIDDEN_END[hidden[0][0]]):
                hidden = []
            line = ""
        elif _HIDDEN_START.match(line):
            hidden, line = [] if "\\end{" in line else [line], ""
        elif keyword := _KEYWORD.match(line):
            line = GAP + (keyword[1] or "") + GAP
        elif _NO_PROSE.match(line):
            line = ""
        elif line.startswith("|"):
            line = line.replace("|", GAP)
        elif item := _ITEM.match(line):
            line = GAP + line[item.end() :]
        yield without_seams(_INLINE.sub(_words, line)), number


def _words(markup: re.Match[str]) -> str:
    if inner := markup["label"] or markup["stressed"] or markup["radio"]:
        return SEAM + _INLINE.sub(_words, inner) + SEAM
    if markup["note"]:
        return GAP + _INLINE.sub(_words, markup["note"]) + GAP
    target = markup["target"] or ""
    # A link without a label shows its target, which is prose if it names a headline.
    return target.lstrip("*") if has_japanese(target) and not re.search("[:/]", target) else GAP
