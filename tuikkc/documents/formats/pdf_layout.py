"""From the characters on PDF pages back to paragraphs.

A PDF knows only where each character is drawn. Japanese is wrapped anywhere, even inside 柚鈴橋, so
a line that fills its column is joined to the next one, also from page to page.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from tuikkc.documents.formats.prose import has_japanese
from tuikkc.text.kana import HIRAGANA, KATAKANA

GUESSED_SPACE = "\0"  # a gap that PDFium takes for a space

# Distances are in ems, the size of the type.
_SAME_LINE = 0.6  # how far a character may stand off its line
_CELL_GAP = 1.4  # a wider gap in a line is between cells or columns
_RAGGED = 2.2  # how much a full line may fall short, when punctuation or a word did not fit
_INDENT = 3.5
_LEADING = 3.0
_RUBY_SIZE = 0.7  # of the text around it
_MARGIN = 0.1  # of the page's height

_RUBY = re.compile(f"(?![ \0ぁぃぅぇぉっゃゅょァィゥェォッャュョー]+$)[{HIRAGANA}{KATAKANA}ー \0]+")
_HIRAGANA = re.compile(f"[{HIRAGANA}]")
_ENDED = re.compile(r"[。．！？!?.:：][」』）)]?$")
_ITEM = re.compile(r"[・•●○■□◆◇※①-⑳\uf000-\uf8ff]|[-*] |[(（]?\d{1,2}[.．)）](?!\d)")
_BULLET = re.compile("^[•\uf000-\uf8ff]")  # Word's bullets are private characters of a font
_CANNOT_BEGIN = "をんっゃゅょッャュョー々、。，．」』）"
_PAGE_NUMBER = re.compile(r"[-–— ]*+(?:[pP]\.|Page)? ?\d++(?: ?/ ?\d++)? ?(?:ページ|頁)?[-–— ]*+")
_SOFT_HYPHENS = "\x02\xad\ufffe"  # PDFium's marks for a hyphen that ends a line


class Glyph(NamedTuple):
    """A character and its box. y grows downwards."""

    text: str
    left: float
    top: float
    right: float
    bottom: float


class Line(NamedTuple):
    """`start` and `end` are along the line, and `across` grows from one line to the next."""

    text: str
    vertical: bool
    start: float
    end: float
    across: float
    size: float
    marginal: bool = False  # a running head or foot


def page_lines(glyphs: list[Glyph], height: float) -> list[Line]:
    lines = _in_reading_order([_line(*run) for run in _runs(_without_ruby(glyphs))])
    lines = [line for line in lines if not _PAGE_NUMBER.fullmatch(line.text)]
    return [
        line._replace(marginal=True) if _is_marginal(line, lines, height) else line
        for line in lines
    ]


def paragraphs(pages: Iterable[list[Line]]) -> Iterator[tuple[str, int]]:
    """Each with the page where it begins. Running heads come last, once each."""
    body: list[Line] = []
    numbers: list[int] = []
    heads: dict[str, int] = {}
    for number, lines in enumerate(pages, 1):
        for line in lines:
            if line.marginal:
                heads.setdefault(line.text, number)
            else:
                body.append(line)
                numbers.append(number)
    pieces: list[str] = []
    for at, line in enumerate(body):
        pieces.append(line.text.rstrip(_SOFT_HYPHENS))
        if at + 1 == len(body) or not _goes_on(body, at, numbers[at] != numbers[at + 1]):
            yield _BULLET.sub("", "".join(pieces)), numbers[at + 1 - len(pieces)]
            pieces = []
        elif line.text[-1].isascii() and line.text[-1] > " " and body[at + 1].text[0].isascii():
            pieces[-1] += " "
    yield from heads.items()


def _size(glyph: Glyph) -> float:
    return max(glyph.right - glyph.left, glyph.bottom - glyph.top)


def _without_ruby(glyphs: list[Glyph]) -> list[Glyph]:
    """Ruby is a run of small kana, drawn before, after or in the middle of its line."""
    sizes = Counter(round(_size(glyph)) for glyph in glyphs if glyph.text > "\u3400")
    small = _RUBY_SIZE * sizes.most_common(1)[0][0] if sizes else 0
    kept: list[Glyph] = []
    end = 0
    for is_small, group in groupby(glyphs, lambda glyph: _size(glyph) < small):
        run = list(group)
        end += len(run)
        if is_small and _RUBY.fullmatch("".join([glyph.text for glyph in run])):
            before = _step(kept[-1], run[0]) if kept else ""
            after = _step(run[-1], glyphs[end]) if end < len(glyphs) else ""
            if not before or before != after:  # or else they are small words within the line
                continue
        kept += run
    return kept


def _runs(glyphs: list[Glyph]) -> Iterator[tuple[list[Glyph], str, bool]]:
    """The glyphs of each line, its text, and whether it runs downwards."""
    run: list[Glyph] = []
    text: list[str] = []
    direction = space = ""
    for glyph in glyphs:
        if glyph.text in (" ", GUESSED_SPACE):
            space = max(space, glyph.text)
            continue
        step = _step(run[-1], glyph, direction) if run else ""
        if run and (not step or direction not in ("", step)):
            yield run, "".join(text), direction == "down"
            run, text, step = [], [], ""
        # Justified Japanese, and the thin gap around ABC in it, look like spaces too.
        if run and (space == " " or (space and max(run[-1].text, glyph.text) < "\u2e80")):
            text.append(" ")
        run.append(glyph)
        text.append(glyph.text)
        direction, space = step, ""
    if run:
        yield run, "".join(text), direction == "down"


def _step(last: Glyph, glyph: Glyph, direction: str = "") -> str:
    """The direction, right or down, in which `glyph` follows `last` in a line, if it does."""
    size = max(_size(last), _size(glyph))
    right = (glyph.left + glyph.right - last.left - last.right) / 2
    down = (glyph.top + glyph.bottom - last.top - last.bottom) / 2
    if direction == "down":
        # Two digits may stand side by side, and 、 and 。 sit in a corner of their square.
        is_near = abs(right) < size and -size / 2 < down
        return "down" if is_near and glyph.top - last.bottom < _CELL_GAP * size else ""
    if abs(down) < _SAME_LINE * size and (right >= abs(down) or (direction and right > -size / 2)):
        return "right" if glyph.left - last.right < _CELL_GAP * size else ""
    if abs(right) < _SAME_LINE * size and down > 0:
        return "down" if glyph.top - last.bottom < _SAME_LINE * size else ""
    return ""


def _line(run: list[Glyph], text: str, vertical: bool) -> Line:
    first, last, middle = run[0], run[-1], run[len(run) // 2]
    # The box of a Japanese character is an em wide. That of a Latin letter may be much smaller.
    sizes = [_size(glyph) for glyph in run if glyph.text > "\u3040"]
    size = median(sizes) if sizes else max(map(_size, run))
    if vertical:
        return Line(text, True, first.top, last.bottom, -(middle.left + middle.right) / 2, size)
    return Line(text, False, first.left, last.right, (middle.top + middle.bottom) / 2, size)


def _in_reading_order(lines: list[Line]) -> list[Line]:
    """PDFium sorts what begins at one height from left to right, but columns go the other way."""
    blocks: list[list[Line]] = []
    start = end = 0.0
    for line in lines:
        if (
            blocks
            and blocks[-1][0].vertical
            and line.vertical
            and start < line.end
            and line.start < end
        ):
            blocks[-1].append(line)
            start, end = min(start, line.start), max(end, line.end)
        else:
            blocks.append([line])
            start, end = line.start, line.end
    for block in blocks:
        backwards = sum(b.across < a.across - a.size / 2 for a, b in pairwise(block))
        if backwards >= len(block) / 3:
            block.sort(key=lambda line: line.across)
    return [line for block in blocks for line in block]


def _is_marginal(line: Line, lines: list[Line], height: float) -> bool:
    if line.vertical or _MARGIN < -line.across / (height or 1) < 1 - _MARGIN:
        return False
    near = (
        not other.vertical and line.size / 2 < abs(other.across - line.across) < 2 * line.size
        for other in lines
    )
    longest = max(other.end - other.start for other in lines)
    return line.end - line.start < 0.8 * longest and not any(near)


def _goes_on(body: list[Line], at: int, page_ends: bool) -> bool:
    """Whether the line at `at` was wrapped, so that the next one belongs to its sentence."""
    line, following = body[at], body[at + 1]
    if _ENDED.search(line.text[-2:]) or _ITEM.match(following.text):
        return False
    if len(following.text) == 1 and following.text in _CANNOT_BEGIN:  # hung outside the column
        return True
    both_japanese = has_japanese(line.text) and has_japanese(following.text)
    if both_japanese and not 0.85 < following.size / (line.size or 1) < 1.18:
        return False
    if len(following.text) > 1 and following.vertical != line.vertical:
        return False
    advance = following.across - line.across
    in_next_column = page_ends or advance < -line.size / 2 or following.start > line.end + line.size
    if len(following.text) == 1 and line.vertical:  # a lone character has no direction
        return _is_full(body, at)
    if not page_ends and abs(advance) < line.size / 2 and not line.vertical:
        return False  # the next cell of a row
    if in_next_column:
        is_next = len(line.text) >= 10
    else:
        is_next = advance < _LEADING * line.size and _aligned(line, following)
    if is_next and following.text[0] in _CANNOT_BEGIN:
        return True
    # Short lines of equal length are the cells of a table, unless they read as a sentence.
    both = line.text + following.text
    is_text = len(line.text) >= 20 or (has_japanese(both) and bool(_HIRAGANA.search(both)))
    return is_next and is_text and _is_full(body, at)


def _aligned(line: Line, other: Line) -> bool:
    return line.vertical == other.vertical and abs(line.start - other.start) < _INDENT * line.size


def _is_full(body: list[Line], at: int) -> bool:
    """Whether a line is about as long as the longest of its neighbours."""
    line = body[at]
    near = [line, *(other for other in body[max(0, at - 3) : at + 4] if _aligned(line, other))]
    edge = max(other.end for other in near)
    share = 0.1 if has_japanese(line.text[-1]) else 0.2  # a Latin word is moved down whole
    slack = max(_RAGGED * line.size, share * (edge - line.start))
    # Simple programs wrap after so many characters, whatever their widths.
    counted = len(line.text) >= max(20, *(len(other.text) for other in near))
    return len(line.text) >= 4 and (counted or line.end >= edge - slack)
