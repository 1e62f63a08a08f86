"""The F1 page, made from the keys that are really bound."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tuikkc.ime.key_names import show
from tuikkc.ime.labels import ACTIONS
from tuikkc.ime.view import State
from tuikkc.settings.language import Text
from tuikkc.settings.toml_file import settings_path
from tuikkc.ui.canvas import Line
from tuikkc.ui.editor.dialogs import Page, Room
from tuikkc.ui.status import line_width, wrapped

if TYPE_CHECKING:
    from tuikkc.ui.editor.editor import Editor

TITLE = Text("Help", "ヘルプ")
INTRODUCTION = Text(
    "Type romaji, press Space to convert and Enter to commit. Or press Tab and take a phrase from "
    "the panes: your own documents on the left, the dictionary on the right.",
    "ローマ字で入力し、Space で変換、Enter で確定します。Tab を押すと候補欄から選べます。"
    "左の欄はあなたの文書の語句、右の欄は辞書の語です。",
)
EDITOR = Text("Editor", "エディタ")
SELECT = Text("select (any arrow)", "選択 (各矢印キー)")
SETTINGS = Text("Settings: {}", "設定ファイル: {}")
STATES: dict[State, Text] = {
    "idle": Text("Between compositions", "入力していないとき"),
    "composing": Text("While typing", "入力中"),
    "choosing": Text("In a pane", "候補欄の中"),
    "converting": Text("While converting", "変換中"),
}

_KEY_CELLS = 18
_DIGITS = "1-9"
_Entry = tuple[list[str], Text]  # keys, and what they do


def show_help(editor: "Editor") -> None:
    method = editor.input.method
    keys: dict[Text, list[str]] = {}
    for key, command in editor.commands.items():
        keys.setdefault(command.label, []).append(key)
    own = [(names, label) for label, names in keys.items()] + [(["s-right"], SELECT)]
    bindings = method.bindings()
    sections = {
        title: [(names, ACTIONS[action]) for action, names in bindings[state] if names]
        for state, title in STATES.items()
    }
    for state in ("choosing", "converting"):
        sections[STATES[state]].insert(0, ([_DIGITS], ACTIONS["pick"]))
    # The keys for what the user is doing now come first.
    now = [STATES[method.view.state]] if method.view.spans else []
    sections = {title: sections[title] for title in now} | {EDITOR: own} | sections
    footer = editor.say(SETTINGS, settings_path(method.engine.home))

    def lines(room: Room) -> list[Line]:
        page = _paragraph(editor.say(INTRODUCTION), room)
        for title, entries in sections.items():
            page += [[], [("title", " " + editor.say(title))], *_table(entries, room)]
        return [*page, [], *_paragraph(footer, room)]

    editor.show(Page(TITLE, lines))


def _paragraph(text: str, room: Room) -> list[Line]:
    return [[("", " " + row)] for row in wrapped(text, room.columns - 2, room.ambiguous)]


def _table(entries: list[_Entry], room: Room) -> Iterator[Line]:
    """In two columns where they fit."""
    cells: list[Line] = []
    for keys, label in entries:
        first, *others = (key if key == _DIGITS else show(key) for key in keys)
        for name in others:
            if len(f"{first} {name}") <= _KEY_CELLS:
                first += f" {name}"
        cells.append([("key", f"  {first:<{_KEY_CELLS}} "), ("", label.of(room.language))])
    half = room.columns // 2
    while cells:
        line = cells.pop(0)
        gap = half - line_width(line, room.ambiguous)
        if cells and gap >= 0 and line_width(cells[0], room.ambiguous) <= half:
            line = [*line, ("", " " * gap), *cells.pop(0)]
        yield line
