"""The prose of Markdown, by the CommonMark parser markdown-it-py.

We add rules for what GitHub, Obsidian, Jupyter and blogs add: mathematics, footnotes, wiki links.
"""

import html
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, reference
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from tuikkc.documents.formats.html import read_html
from tuikkc.documents.formats.prose import GAP, JAPANESE, URL, Prose, is_sentence
from tuikkc.messages import _

_MAX_NESTING = 60  # a list in a list takes two levels
_CHUNK = 4000  # characters. The parser takes quadratic time within a paragraph.

_FRONT_MATTER = re.compile(r"(---|\+\+\+) *\n(?=[\w\"-]+ *[:=]).{0,10000}?\n\1 *$", re.S | re.M)
_MATH_START = re.compile(r"\$\$|\\begin\{(\w+\*?)\}")
# A footnote, or a line such as "[注]: 雨天は中止", which CommonMark takes for a link's definition.
_NOT_A_REFERENCE = re.compile(rf"\[\^|\[[^\]]*+\]: *+[^\s/.#:]*[{JAPANESE}][^/.]*+$")
_EXTENSION = re.compile(
    r"\$\$[^$]{1,1000}+\$\$"
    r"|\$(?=[^$\n]{0,300}\\|[ -#%-~]{1,300}+\$)[^\s$][^$\n]{0,300}+(?<!\s)\$(?!\d)"
    r"|!\[\[[^\[\]]{1,200}+\]\]|\[\[(?:[^\[\]|]{1,200}+\|)?(?P<page>[^\[\]]{1,200}+)\]\]"
    r"|(?P<mark>\[\^[^\[\]]{1,50}+\]:?|\[![A-Za-z]{1,20}+\][+-]?|\[[ xX]\] "
    r"|==(?=[^\0-\x7f])|(?<=[^\0-\x7f])==)"
    r"|\{(?P<base>[^{}|\s]{1,30}+)\|(?P<reading>[ぁ-ヺー|]{1,60}+)\}"
    r"|\{[{%][^{}]{0,500}+[%}]\}|\{[#.:][^{}]{1,200}+\}|\{[a-z:]{1,20}+\}(?=`)"
)
_MAY_HAVE_MARKUP = re.compile(r"[\\`*_~\[<&${=]")
_DIRECTIVE = re.compile(
    r"^(?::{3,}+ ?[!-~]*+|!!! \w++|#{1,6}+(?=[^\0-\x7f])|(?:import|export) [ -~]++$)", re.M
)
_TABLE = re.compile(r"^\||^:?-++:? *+\|", re.MULTILINE)
# CommonMark leaves the stars in **「これ」**は, because a bracket stands inside them.
_LEFT_OVER = re.compile(r"\*\*++|~~|(?<![ -~])[*_]++(?=[^\0-\x7f])|(?<=[^\0-\x7f])[*_]++(?![ -~])")
_URL = re.compile(URL)


def read_markdown(text: str, prose: Prose) -> None:
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    env: dict[str, Any] = {"blocks": [], "prose": prose}
    _keep_blocks(_block_parser().parse(text, env), env)
    for kind, content, number in env["blocks"]:
        if kind == "inline":
            _read_paragraph(content, number, env)
        elif kind == "html_block":
            read_html(_LEFT_OVER.sub("", content), prose, first=number)
        else:  # indented code, or a note that is indented under its title
            for offset, line in enumerate(content.split("\n")):
                if is_sentence(line):
                    _read_paragraph(line.strip(), number + offset, env)


@cache
def _block_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": _MAX_NESTING})
    parser.core.ruler.enableOnly(["normalize", "block"])  # paragraphs are parsed one by one
    parser.block.ruler.before("code", "release", _release)
    parser.block.ruler.before("fence", "math", _math, {"alt": ["paragraph"]})
    parser.block.ruler.at("reference", _reference)
    return parser


@cache
def _inline_parser() -> MarkdownIt:
    # Each level of brackets that is allowed costs another pass over a text of [[[[[.
    parser = MarkdownIt("commonmark", {"maxNesting": 5}).enable("strikethrough")
    parser.inline.ruler.after("text", "extension", _extension)
    return parser


def _release(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """Between blocks, let go of the tokens so far, which take 50 times the memory of their text."""
    if state.level == 0:
        _keep_blocks(state.tokens, state.env)
        state.tokens.clear()
    return False


def _keep_blocks(tokens: list[Token], env: Any) -> None:
    prose: Prose = env["prose"]
    for token in tokens:
        first, end = token.map or (0, 0)
        if token.type in ("inline", "html_block", "code_block"):
            env["blocks"].append((token.type, token.content, first + 1))
        elif token.type == "fence":
            lines = token.content.splitlines()
            if re.match(r"\{(?:note|tip|warning|important|admonition)", token.info):  # MyST
                env["blocks"].append(("code_block", token.content, first + 2))
            elif end - first - 1 <= len(lines):  # no line of the block is a closing fence
                # In a list or a quotation it ends early, and most likely holds only code.
                lost = filter(is_sentence, lines) if token.level else lines
                prose.warn_unclosed(token.markup[:3], first + 1, "".join(lost))
        elif token.nesting > 0 and token.level == _MAX_NESTING - 1:
            message = _("{name}, line {line}: text that is nested too deeply is left out")
            prose.warnings.append(message.format(name=prose.name, line=first + 1))


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]]


def _reference(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    line = _line(state, first)[:500]
    is_prose = "]:" not in line or _NOT_A_REFERENCE.match(line)
    return not is_prose and reference(state, first, last, silent)


def _math(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A displayed formula. One that is never closed ends at an empty line or a sentence."""
    line = _line(state, first)
    opener = _MATH_START.match(line)
    if not opener or silent:
        return bool(opener)
    closer = f"\\end{{{opener[1]}}}" if opener[1] else "$$"
    number, line = first, line[opener.end() :]
    while closer not in line and "。" not in line:
        if number + 1 == last or state.isEmpty(number + 1):
            line = ""
            break
        number += 1
        line = _line(state, number)
    token = state.push("inline", "", 0)
    token.content, token.map = line.split(closer, 1)[-1], [number, number + 1]
    state.line = number + 1
    return True


def _extension(state: StateInline, silent: bool) -> bool:
    found = _EXTENSION.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        words = found["page"] or found["base"] or ("" if found["mark"] else GAP)
        state.push("text_special", "", 0).content = words + "\n" * found[0].count("\n")
        if found["base"]:
            state.env["prose"].ruby.append((found["base"], found["reading"].replace("|", "")))
    state.pos = found.end()
    return True


def _read_paragraph(content: str, number: int, env: dict[str, Any]) -> None:
    prose: Prose = env["prose"]
    is_table = _TABLE.search(content)
    for chunk in _chunks(_DIRECTIVE.sub("", content)):
        tokens: list[Token] = []
        if _MAY_HAVE_MARKUP.search(chunk):
            _inline_parser().inline.parse(chunk, _inline_parser(), env, tokens)
        texts = [_text(token) for token in tokens] or [_URL.sub(GAP, chunk)]
        if is_table:
            texts = [text.replace("|", GAP) for text in texts]
        if any(token.type == "html_inline" for token in tokens):
            read_html("".join(map(_as_html, tokens, texts)), prose, first=number)
        else:
            lines = "".join(texts).split("\n")
            prose.add_wrapped((line.lstrip(" "), number + at) for at, line in enumerate(lines))
        number += chunk.count("\n")


def _chunks(content: str) -> Iterator[str]:
    at = 0
    while len(content) - at > _CHUNK:
        ends = (content.rfind(mark, at, at + _CHUNK) + 1 for mark in "\n。 ")
        end = next(filter(None, ends), at + _CHUNK)
        yield content[at:end]
        at = end
    yield content[at:]


def _text(token: Token) -> str:
    if token.type == "text":
        return _LEFT_OVER.sub("", _URL.sub(GAP, token.content))
    if token.type == "text_special":  # an escape, an entity, or one of our extensions
        return token.content
    breaks = {"softbreak": "\n", "hardbreak": GAP + "\n", "code_inline": GAP, "image": GAP}
    return breaks.get(token.type, "")


def _as_html(token: Token, text: str) -> str:
    if token.type == "html_inline":
        return token.content
    return html.escape(text).replace(GAP, "<br>").replace("\n", "<br>\n")
