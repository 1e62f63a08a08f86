"""The whole screen: a title bar, the text, messages, a dialog, the panes and the hints."""

from collections.abc import Sequence

from tuikkc.ime.view import View
from tuikkc.settings.language import Text
from tuikkc.text.printable import printable
from tuikkc.text.width import shorten, width
from tuikkc.ui import status
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.dialogs import Prompt, Room
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.editor.saving import UNTITLED
from tuikkc.ui.panes import pane_lines

HOW_TO_ADD = Text(
    "No documents yet.\nCtrl-D adds your\nown, or a sample.",
    "文書がありません\nCtrl-D で追加\n(見本もあります)",
)
DOCUMENTS = Text("docs: ", "文書: ")
WITHOUT, WITH = Text("general ", "一般  "), Text("yours   ", "あなた")
COMPARISON = Text(
    "Without and with your documents and learning", "文書と学習を使わない場合と使う場合"
)
PRINT = Text("print and quit", "出力して終了")

_NEWLINES = {"\r\n": "CRLF", "\r": "CR"}
_IDLE_HINTS = ("c-s", "c-q", "c-d")


def draw(editor: Editor, columns: int, rows: int) -> Picture:
    ambiguous, dialog = editor.settings.ambiguous_width, editor.dialog
    view = editor.input.method.view if editor.started else View(private=editor.settings.private)
    typing_in_dialog = isinstance(dialog, Prompt)
    free = max(rows - 2, 1)
    asked = Picture([])
    if dialog:
        asked = dialog.draw(Room(columns, free, ambiguous, editor.language, view))
        free -= len(asked.lines)
    notes = _notes(editor, columns, min(free // 2, 6)) if editor.started else []
    free -= len(notes)
    panes = [] if dialog and not typing_in_dialog else _panes(editor, view, columns, free)
    free -= len(panes)
    text = Picture([])
    if free > 0:
        text = editor.viewport.draw(View() if typing_in_dialog else view, columns, free)
    lines = [_title(editor, view, columns), *text.lines, *notes]
    top, (row, column) = (len(lines), asked.cursor) if asked.cursor else (1, text.cursor or (0, 0))
    lines += [*asked.lines, *panes, _hints(editor, view, columns)]
    return Picture(lines, (top + row, column))


def _title(editor: Editor, view: View, columns: int) -> Line:
    ambiguous, file = editor.settings.ambiguous_width, editor.file
    name = printable(file.path.name) if file.path else editor.say(UNTITLED)
    form = [file.content.encoding.upper(), _NEWLINES.get(editor.draft.newline, "")]
    private = status.private_mark(view, editor.language)
    room = columns - status.line_width(private, ambiguous)
    indexing = status.indexing(editor.input.method, editor.language) if editor.started else ""
    marks = f" {indexing} {status.mode_mark(view)} ".replace("  ", " ")
    room -= width(marks, ambiguous)
    left = f" {shorten(name, room - 3, ambiguous)}{' *' * editor.modified}"
    left += "".join(f"  {part}" for part in form if part not in ("UTF-8", ""))
    left = shorten(left, room, ambiguous)
    room -= width(left, ambiguous)
    documents = shorten(_documents(editor), room - 2, ambiguous) if room > 14 else ""
    gap = " " * (room - width(documents, ambiguous))
    return [("bar", left + gap + documents + marks), *private]


def _documents(editor: Editor) -> str:
    if not editor.started:
        return ""
    engine = editor.input.method.engine
    names = ", ".join(engine.user.documents.names)
    chosen = (
        f"({engine.user.document_set or engine.user.document_lists.current}) "
        if len(engine.user.document_lists.sets()) > 1
        else ""
    )
    return editor.say(DOCUMENTS) + chosen + names if chosen or names else ""


def _notes(editor: Editor, columns: int, rows: int) -> list[Line]:
    ambiguous = editor.settings.ambiguous_width
    lines: list[Line] = []
    if editor.comparison and not editor.dialog:
        lines = [[("title", " " + editor.say(COMPARISON))], *_compared(editor, columns)]
        lines = lines[max(len(lines) - rows, 0) :]
    return [*editor.input.messages.lines(columns, rows - len(lines), ambiguous), *lines]


def _compared(editor: Editor, columns: int) -> list[Line]:
    """The two conversions, with what differs marked."""
    from difflib import SequenceMatcher

    ambiguous = editor.settings.ambiguous_width
    general, personal = (
        shorten(text, columns - 11, ambiguous, keep_end=True) for text in editor.comparison or ()
    )
    above = [("note", f" {editor.say(WITHOUT)} ")]
    below = [("note", f" {editor.say(WITH)} ")]
    for change, start, end, own_start, own_end in SequenceMatcher(
        None, general, personal
    ).get_opcodes():
        style = "" if change == "equal" else "selected"
        above.append((style, general[start:end]))
        below.append((style, personal[own_start:own_end]))
    return [above, below]


def _panes(editor: Editor, view: View, columns: int, free: int) -> Sequence[Line]:
    # Without predictions, a conversion still needs its list of candidates.
    if not (editor.settings.panes or view.dictionary):
        return []
    return pane_lines(
        view,
        columns,
        min(editor.settings.page_size + 1, (free + 2) // 2, max(free - 1, 0)),
        editor.language,
        has_documents=not editor.started or bool(editor.input.method.engine.user.documents.names),
        both=editor.settings.panes,
        ambiguous=editor.settings.ambiguous_width,
        how_to_add=HOW_TO_ADD,
    )


def _hints(editor: Editor, view: View, columns: int) -> Line:
    def own(key: str) -> status.Hint:
        prints = key == "c-q" and editor.prints and editor.file.path is None
        return key, editor.say(PRINT if prints else editor.commands[key].label)

    hints = status.method_hints(editor.input.method, editor.language) if editor.started else []
    last = [own("f1")]
    if editor.dialog and not (view.spans and isinstance(editor.dialog, Prompt)):
        hints, last = [(key, editor.say(label)) for key, label in editor.dialog.hints()], []
    elif editor.dialog:
        last = []
    elif not view.spans:
        toggle = [hint for hint in hints if hint[0] == editor.settings.toggle_key]
        commands = [own(key) for key in _IDLE_HINTS if key in editor.commands]
        hints = list(dict.fromkeys([*commands, *toggle, *hints]))
    return status.hint_line(hints, columns, editor.settings.ambiguous_width, last)
