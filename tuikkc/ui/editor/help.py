"""The F1 page, made from the keys that are really bound."""

from collections.abc import Iterator, Mapping

from tuikkc.ime.key_names import show
from tuikkc.ime.view import State
from tuikkc.messages import N_, _
from tuikkc.settings.toml_file import settings_path
from tuikkc.ui.canvas import Line
from tuikkc.ui.editor.dialogs import Page, Room
from tuikkc.ui.editor.state import EditorState
from tuikkc.ui.status import action_label, line_width, wrapped

_INTRODUCTION = N_(
    "Type romaji, press Space to convert and Enter to commit. Or press Tab and take a phrase from "
    "the panes: your own documents on the left, the dictionary on the right."
)
_STATES: dict[State, str] = {
    "idle": N_("Between compositions"),
    "composing": N_("While typing"),
    "choosing": N_("In a pane"),
    "converting": N_("While converting"),
}

_KEY_CELLS = 18
_DIGITS = "1-9"
_Entry = tuple[list[str], str]  # keys, and what they do


def show_help(editor: EditorState, commands: Mapping[str, str]) -> None:
    """`commands` has the label of each of the editor's own keys, in English."""
    method = editor.input.method
    keys: dict[str, list[str]] = {}
    for key, label in commands.items():
        keys.setdefault(_(label), []).append(key)
    own = [(names, label) for label, names in keys.items()]
    own.append((["s-right"], _("select (any arrow)")))
    bindings = method.bindings()
    sections = {
        _(title): [(names, action_label(action)) for action, names in bindings[state] if names]
        for state, title in _STATES.items()
    }
    for state in ("choosing", "converting"):
        sections[_(_STATES[state])].insert(0, ([_DIGITS], action_label("pick")))
    # The keys for what the user is doing now come first.
    now = [_(_STATES[method.view.state])] if method.view.spans else []
    sections = {title: sections[title] for title in now} | {_("Editor"): own} | sections
    footer = _("Settings: {}").format(settings_path(method.engine.home))

    def lines(room: Room) -> list[Line]:
        page = _paragraph(_(_INTRODUCTION), room)
        for title, entries in sections.items():
            page += [[], [("title", " " + title)], *_table(entries, room)]
        return [*page, [], *_paragraph(footer, room)]

    editor.show(Page(_("Help"), lines))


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
        cells.append([("key", f"  {first:<{_KEY_CELLS}} "), ("", label)])
    half = room.columns // 2
    while cells:
        line = cells.pop(0)
        gap = half - line_width(line, room.ambiguous)
        if cells and gap >= 0 and line_width(cells[0], room.ambiguous) <= half:
            line = [*line, ("", " " * gap), *cells.pop(0)]
        yield line
