"""Make docs/screen.svg from the running editor: `python docs/screenshot.py`. Needs pyte."""

import sys
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from support.terminal import TUIKKC, Terminal  # noqa: E402

COLUMNS, ROWS = 76, 14
DOCUMENT = ROOT / "userdocs" / "osaka.txt"
COMMITTED = "gonndouhangatakofukuteinikihatta. \r\rkyounoosusumeha \r"
TYPING = "fuku"

CELL, LINE, MARGIN = 9, 22, 14  # pixels
BACKGROUND, FOREGROUND = "#1d2128", "#e3e6ea"
COLOURS = {"cyan": "#6cc7d9", "green": "#98c379", "brown": "#e5c07b", "brightblack": "#8a93a1"}
FONTS = "Menlo, Consolas, 'DejaVu Sans Mono', 'Hiragino Sans', 'Noto Sans CJK JP', monospace"


def capture():
    with tempfile.TemporaryDirectory() as home:
        command = [*TUIKKC, "--docs", DOCUMENT, "diary.txt"]
        env = {"TUIKKC_HOME": home, "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
        with Terminal(command, COLUMNS, ROWS, env, cwd=home) as terminal:
            terminal.wait_for(lambda: DOCUMENT.name in terminal.text)
            terminal.wait_for(lambda: "indexing" not in terminal.text)
            terminal.send(COMMITTED + TYPING)
            terminal.wait_for("はふく")
            while terminal.pump(0.5):
                pass
            return terminal.screen


def run_of_cells(style, cells, top):
    """Each character is placed by itself, so that the columns hold in any font."""
    colour, bold, underline, reverse = style
    ink = COLOURS.get(colour, FOREGROUND)
    left, length = MARGIN + cells[0][0] * CELL, len(cells) * CELL
    if reverse:
        yield f'<rect x="{left}" y="{top}" width="{length}" height="{LINE}" fill="{ink}"/>'
    if underline:
        yield f'<rect x="{left}" y="{top + LINE - 2}" width="{length}" height="1" fill="{ink}"/>'
    if shown := [(column, text) for column, text in cells if text.strip()]:
        spans = "".join(
            f'<tspan x="{MARGIN + column * CELL}">{escape(text)}</tspan>' for column, text in shown
        )
        weight = ' font-weight="bold"' * bold
        yield f'<text y="{top + 16}" fill="{BACKGROUND if reverse else ink}"{weight}>{spans}</text>'


def svg(screen):
    width, height = COLUMNS * CELL + 2 * MARGIN, ROWS * LINE + 2 * MARGIN
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
        f' height="{height}" font-family="{FONTS}" font-size="15.5" xml:lang="ja">'
    )
    yield "<title>The tuikkc editor</title>"
    yield f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>'
    for row in range(ROWS):
        cells = [(column, screen.buffer[row][column]) for column in range(COLUMNS)]
        for style, run in groupby(cells, lambda cell: style_of(cell[1])):
            texts = [(column, cell.data) for column, cell in run]
            yield from run_of_cells(style, texts, MARGIN + row * LINE)
    left, top = MARGIN + screen.cursor.x * CELL, MARGIN + screen.cursor.y * LINE
    yield f'<rect x="{left}" y="{top}" width="2" height="{LINE}" fill="{FOREGROUND}"/>'
    yield "</svg>"


def style_of(cell):
    return cell.fg, cell.bold, cell.underscore, cell.reverse


if __name__ == "__main__":
    (ROOT / "docs" / "screen.svg").write_text("\n".join(svg(capture())) + "\n", encoding="utf-8")
