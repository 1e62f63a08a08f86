"""The whole screen: a title bar, the text, messages, a dialog, the panes and the hints."""

from collections.abc import Sequence

from tuikkc.ime.view import View
from tuikkc.messages import N_, _
from tuikkc.text.printable import printable
from tuikkc.text.width import shorten, width
from tuikkc.ui import status
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.dialogs import Prompt, Room
from tuikkc.ui.editor.editor import COMMANDS, Editor
from tuikkc.ui.editor.saving import UNTITLED
from tuikkc.ui.floating_panes import Place, Popup, overlaid
from tuikkc.ui.panes import pane_lines

_HOW_TO_ADD = N_("No documents yet.\nCtrl-D adds your\nown, or a sample.")
_ROOMY = 16  # rows
_NEWLINES = {"\r\n": "CRLF", "\r": "CR"}
_IDLE_HINTS = ("c-s", "c-q", "c-d")


def draw(editor: Editor, columns: int, rows: int) -> Picture:
    ambiguous, dialog = editor.settings.ambiguous_width, editor.dialog
    view = editor.input.method.view if editor.started else View(private=editor.settings.private)
    floats, in_prompt = editor.settings.layout == "cursor", isinstance(dialog, Prompt)
    free = max(rows - 2, 1)
    asked = dialog.draw(Room(columns, free, ambiguous, view)) if dialog else Picture([])
    free -= len(asked.lines)
    notes = _notes(editor, columns, min(free // 2, 6)) if editor.started else []
    if floats and not (notes or dialog) and rows >= _ROOMY:
        notes = [[]]  # kept free, so that a short message does not scroll the text
    free -= len(notes)
    fixed = [] if floats or (dialog and not in_prompt) else _fixed(editor, view, columns, free)
    free -= len(fixed)
    text = Picture([])
    if free > 0:
        text = editor.viewport.draw(View() if in_prompt else view, columns, free)
    body, below = [*text.lines, *notes], []
    top, (row, column) = (len(body), asked.cursor) if asked.cursor else (0, text.cursor or (0, 0))
    if floats and in_prompt:  # above the prompt's title, which says what is being asked
        places = [(len(body), at) for _row, at in asked.preedit]
        body = overlaid(body, _floating(editor, view, places, columns, len(body) + 1), ambiguous)
    elif floats and not dialog:
        body = overlaid(body, _floating(editor, view, text.preedit, columns, free), ambiguous)
        if row + 1 < len(body) and not status.line_width(body[row + 1], ambiguous):
            below = _next_words(editor, column, columns)
            body[row + 1] = below or body[row + 1]
    hints = _hints(editor, view, columns, next_words=floats and not below)
    lines = [_title(editor, view, columns), *body, *asked.lines, *fixed, hints]
    return Picture(lines, (1 + top + row, column))


def _has_documents(editor: Editor) -> bool:
    return not editor.started or bool(editor.input.method.engine.user.documents.names)


def _floating(
    editor: Editor, view: View, places: Sequence[Place], columns: int, rows: int
) -> Popup | None:
    has_documents = _has_documents(editor)
    return editor.floating_panes.place(view, places, columns, rows, has_documents=has_documents)


def _next_words(editor: Editor, column: int, columns: int) -> list[tuple[str, str]]:
    """One quiet row under the cursor. A window after every commit would hide the text."""
    if not editor.started:
        return []
    ambiguous = editor.settings.ambiguous_width
    hint = status.next_words(editor.input.method, min(columns - 8, 40), ambiguous)
    line = (
        [("head", text) for _style, text in status.hint_line([hint], columns, ambiguous)]
        if hint
        else []
    )
    indent = min(column - 1, columns - status.line_width(line, ambiguous))
    return [("", " " * indent), *line] if line else []


def _fixed(editor: Editor, view: View, columns: int, free: int) -> Sequence[Line]:
    # Without predictions, a conversion still needs its list of candidates.
    if not (editor.settings.panes or view.dictionary):
        return []
    return pane_lines(
        view,
        columns,
        min(editor.settings.page_size + 1, (free + 2) // 2, max(free - 1, 0)),
        has_documents=_has_documents(editor),
        both=editor.settings.panes,
        ambiguous=editor.settings.ambiguous_width,
        how_to_add=_HOW_TO_ADD,
    )


def _title(editor: Editor, view: View, columns: int) -> Line:
    ambiguous, file = editor.settings.ambiguous_width, editor.file
    name = printable(file.path.name) if file.path else _(UNTITLED)
    form = [file.content.encoding.upper(), _NEWLINES.get(editor.draft.newline, "")]
    private = status.private_mark(view)
    room = columns - status.line_width(private, ambiguous)
    indexing = status.indexing(editor.input.method) if editor.started else ""
    marks = f" {indexing} {status.mode_mark(view)} ".replace("  ", " ")
    room -= width(marks, ambiguous)
    left = f" {shorten(name, room - 3, ambiguous)}{' *' * editor.modified}"
    left += "".join(f"  {part}" for part in form if part not in ("UTF-8", ""))
    left = shorten(left, room, ambiguous)
    room -= width(left, ambiguous)
    documents = _documents(editor, room - 2) if editor.started and room > 14 else ""
    gap = " " * (room - width(documents, ambiguous))
    return [("bar", left + gap + documents + marks), *private]


def _documents(editor: Editor, cells: int) -> str:
    user, settings = editor.input.method.engine.user, editor.settings
    names = ", ".join(user.documents.names)
    if len(user.document_lists.sets()) > 1:
        names = f"({user.document_set or user.document_lists.current}) {names}"
    if names:
        return shorten(_("docs: {}").format(names), cells, settings.ambiguous_width)
    # The fixed left pane says this itself. A floating one is not shown without documents.
    advice = _("No documents yet: Ctrl-D adds some")
    wanted = settings.layout == "cursor" and settings.panes and settings.documents
    return advice if wanted and width(advice, settings.ambiguous_width) <= cells else ""


def _notes(editor: Editor, columns: int, rows: int) -> list[Line]:
    ambiguous = editor.settings.ambiguous_width
    lines: list[Line] = []
    if editor.comparison and not editor.dialog:
        title = _("Without and with your documents and learning")
        lines = [[("title", " " + title)], *_compared(editor, columns)]
        lines = lines[max(len(lines) - rows, 0) :]
    return [*editor.input.messages.lines(columns, rows - len(lines), ambiguous), *lines]


def _compared(editor: Editor, columns: int) -> list[Line]:
    """The two conversions, with what differs marked."""
    from difflib import SequenceMatcher

    ambiguous = editor.settings.ambiguous_width
    general, personal = (
        shorten(text, columns - 11, ambiguous, keep_end=True) for text in editor.comparison or ()
    )
    above, below = (
        [("note", f" {name}{' ' * (8 - width(name))} ")] for name in (_("general"), _("yours"))
    )
    for change, start, end, own_start, own_end in SequenceMatcher(
        None, general, personal
    ).get_opcodes():
        style = "" if change == "equal" else "selected"
        above.append((style, general[start:end]))
        below.append((style, personal[own_start:own_end]))
    return [above, below]


def _hints(editor: Editor, view: View, columns: int, *, next_words: bool) -> Line:
    def own(key: str) -> status.Hint:
        prints = key == "c-q" and editor.prints and editor.file.path is None
        return key, _("print and quit") if prints else _(COMMANDS[key].label)

    ambiguous = editor.settings.ambiguous_width
    hints = status.method_hints(editor.input.method) if editor.started else []
    last = [own("f1")]
    if editor.dialog and not (view.spans and isinstance(editor.dialog, Prompt)):
        hints, last = editor.dialog.hints(), []
    elif editor.dialog:
        last = []
    elif not view.spans:
        toggle = [hint for hint in hints if hint[0] == editor.settings.toggle_key]
        hints = list(dict.fromkeys([*map(own, _IDLE_HINTS), *toggle, *hints]))
        if next_words and editor.started:
            hints = status.with_next_words(hints, editor.input.method, columns // 3, ambiguous)
    return status.hint_line(hints, columns, ambiguous, last)
