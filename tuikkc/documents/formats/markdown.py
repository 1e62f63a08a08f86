"""The prose of Markdown.

A CommonMark parser would leave the stars in **「これ」**は, which its writer means as emphasis,
and is too slow for megabytes. Every pattern here is bounded, so time is linear.
"""

import html
import re

_FRONT_MATTER = re.compile(r"(---|\+\+\+) *\n(?=[\w\"-]+ *[:=]).{0,10000}?\n\1 *$", re.S | re.M)
_QUOTE = re.compile(r"(?: {0,3}> ?)*+")
_ITEM = re.compile(r" *+(?:[-+*]|\d{1,9}[.)]) ++(?:\[[ xX]\] )?")
_FENCE = re.compile(r" *+(`{3,}+(?!.*`)|~{3,}+|\$\$$)")
_HIDDEN = re.compile(r" *+<(script|style|pre)\b", re.IGNORECASE)
_NO_PROSE = re.compile(r"[-=*_|: ]*+$| *+\[[^\]^]++\]: | *+:::")
_HEADING = re.compile(r" *+(?:#{1,6}+(?!\w*[A-Za-z])|\[\^[^\]]++\]:|\[![A-Z]++\])")
_RUBY = re.compile(
    r"<ruby>(?:<rb>)?([^<]{1,30})(?:</rb>)?(?:<rp>.</rp>)?<rt>([^<]{1,50})</rt>(?:<rp>.</rp>)?</ruby>"
)
_TARGET = r"\((?:[^()]|\([^()]{0,200}+\)){0,2000}+\)"
_INLINE = re.compile(
    r"(?=[\\`!\[<h*_~])(?:"
    r"\\(?P<escaped>[!-/:-@\[-`{-~])"
    r"|(?P<gap>(?P<ticks>`{1,3}+).{1,500}?(?P=ticks)|<code>.{0,500}?</code>"  # code
    rf"|!\[[^\[\]]{{0,500}}+\]{_TARGET}|<?https?://[!-~]++|<br ?/?>)"
    r"|\[\[(?:[^\[\]|]{1,200}+\|)?(?P<page>[^\[\]]{1,200}+)\]\]"
    r"|\[\^[^\[\]]{1,50}+\]"  # a footnote's mark
    rf"|\[(?P<link>(?:[^\[\]]|\[[^\[\]]{{0,200}}+\]){{0,500}}+)\](?:{_TARGET}|\[[^\[\]]{{0,100}}+\])"
    r"|</?[A-Za-z][^<>]{0,1000}+>"
    r"|(?<![ \d])\*++|\*++(?![ \d])|\*\*++|~~|(?<![A-Za-z0-9])_++|_++(?![A-Za-z0-9])"
    r")"
)


def read_markdown(text: str) -> tuple[str, list[tuple[str, str]]]:
    """The text, each line in its place, and the ruby of <ruby> tags."""
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    ruby = _RUBY.findall(text)
    lines = _RUBY.sub(lambda tag: tag[1], text).split("\n")
    closer = ""  # of the code block or comment that is open
    in_list = in_paragraph = False
    for number, whole in enumerate(lines):
        lines[number] = ""
        line = whole.expandtabs(4)
        line = line[_end(_QUOTE, line) :].rstrip(" ")
        if closer == "-->" and closer in line:
            closer, line = "", line.partition(closer)[2]
        elif closer:
            if closer in line.lower() if closer[0] == "<" else _closes(line, closer):
                closer = ""
            continue
        indented = line.startswith("    ")
        if not line or (indented and not in_list and not in_paragraph):
            in_paragraph = False
            continue
        marker = _end(_ITEM, line)
        in_list = bool(marker) or (in_list and (in_paragraph or line.startswith(" ")))
        line = line[marker:]
        if fence := _FENCE.match(line):
            closer, in_paragraph = fence[1], False
        elif hidden := _HIDDEN.match(line):
            closer = f"</{hidden[1].lower()}>"
            closer = "" if closer in line.lower() else closer
        elif not _NO_PROSE.match(line):
            if heading := _end(_HEADING, line):
                line = line[heading:].rstrip("#")
            in_paragraph = not heading
            lines[number], closer = _uncommented(_INLINE.sub(_words, line))
    return "\n".join(lines), ruby


def _end(pattern: re.Pattern[str], line: str) -> int:
    match = pattern.match(line)
    return match.end() if match else 0


def _closes(line: str, fence: str) -> bool:
    return line.lstrip().startswith(fence) and not line.strip(fence[0] + " ")


def _words(markup: re.Match[str]) -> str:
    if markup["link"]:
        return _INLINE.sub(_words, markup["link"])
    # A gap keeps the words around it from reading as neighbours.
    return " " if markup["gap"] else markup["escaped"] or markup["page"] or ""


def _uncommented(line: str) -> tuple[str, str]:
    """The finished line, and the closer of a comment that it leaves open."""
    first, *comments = line.split("<!--")
    line = first + "".join([comment.partition("-->")[2] for comment in comments])
    if line.startswith("|") or " | " in line:
        line = " ".join(line.replace("|", " ").split())
    line = html.unescape(line).replace("\n", " ").rstrip("\\").strip(" ")
    return line, "-->" if comments and "-->" not in comments[-1] else ""
