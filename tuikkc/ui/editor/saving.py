"""Saving, opening, recovering and leaving, with a question before any text is lost."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import N_, _
from tuikkc.store.recovery_format import Unsaved
from tuikkc.text.encoding import Decoded
from tuikkc.ui.editor.dialogs import Choice, PathPrompt, Question, nothing
from tuikkc.ui.editor.recovery import Left
from tuikkc.ui.editor.state import EditorState
from tuikkc.ui.editor.text_file import NO_FILE, TextFile, Unencodable, WouldNotOpen

UNTITLED = N_("(untitled)")

Then = Callable[[], object]  # what to do once the text is safe


def save(editor: EditorState, then: Then = nothing) -> None:
    if editor.file.path is None:
        save_as(editor, then)
    else:
        question = _("{} has changed on the disk. Overwrite it?")
        _confirm_and_write(editor, editor.file, question, then)


def save_as(editor: EditorState, then: Then = nothing) -> None:
    def named(path: Path) -> None:
        if _same(path, editor.file.path):
            save(editor, then)
        else:
            question = _("{} exists. Overwrite it?")
            _confirm_and_write(editor, TextFile(path, editor.file.content), question, then)

    editor.show(PathPrompt(_("Save as"), named, str(editor.file.path or "")))


def open_another(editor: EditorState) -> None:
    def named(path: Path) -> None:
        editor.load(TextFile.open(path))
        offer_recovery(editor)

    _unless_unsaved(editor, lambda: editor.show(PathPrompt(_("Open"), named)))


def leave(editor: EditorState) -> None:
    if editor.prints and editor.file.path is None:  # the text is not lost, but printed
        editor.finish(0)
    else:
        _unless_unsaved(editor, lambda: editor.finish(0))


def abandon(editor: EditorState) -> None:
    """Leave as Ctrl-C does: nothing is printed, and the caller sees a failure."""
    _unless_unsaved(editor, lambda: editor.finish(130))


def offer_recovery(editor: EditorState) -> None:
    """Offer text left unsaved in this file. An editor without a file offers any."""
    if editor.private:  # taking or discarding a copy is writing
        return
    copies, notices = editor.autosave.recovery.left_behind()
    for notice in notices:
        editor.tell(notice)
    own = [left for left in copies if _same(left.path, editor.file.path)]
    if offered := own or (copies if editor.file.path is None else []):
        _offer(editor, offered[0])
    elif copies:
        name = copies[0].path or "tuikkc " + _(UNTITLED)
        editor.tell(_("Unsaved text of {} can be recovered by opening it.").format(name))


def _offer(editor: EditorState, left: Left) -> None:
    def discard() -> None:
        editor.autosave.recovery.take(left)
        editor.autosave.reset()
        offer_recovery(editor)

    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(min(max(left.time, 0), time.time())))
    if left.erased:
        text = _(
            "Unsaved text of {path} was left at {time}, and `tuikkc log forget` has since erased"
            " something from it. Recover it?"
        )
    else:
        text = _("Unsaved text of {path} was left at {time}. Recover it?")
    # No letter answers: someone who starts typing at once must not discard anything.
    answers = {
        "enter": Choice(_("recover"), lambda: _recover(editor, left)),
        "del": Choice(_("throw away"), discard),
    }
    question = text.format(path=left.path or _(UNTITLED), time=when)
    editor.show(Question(question, answers, _("later"), passes_keys=True))


def _recover(editor: EditorState, left: Left) -> None:
    try:
        path = editor.file.path if _same(left.path, editor.file.path) else left.path
        file = TextFile.open(path) if path else TextFile()
    except TuikkcError as error:  # the text matters more than its file
        editor.tell(str(error))
        file = TextFile()
    editor.load(file)
    unsaved = editor.autosave.recovery.take(left)
    editor.draft.replace(0, len(editor.draft.text), unsaved.text)
    editor.draft.move(unsaved.cursor)
    if editor.modified:
        file.base = _base_of(unsaved, file)  # so that saving asks if the file has changed since
    if file.changed_on_disk():
        warning = _("{} has changed since this text was left. Ctrl-Z shows the file as it is now.")
        editor.tell(warning.format(file.path))
    if unsaved.erased and not left.erased:  # while the question stood
        editor.tell(_("`tuikkc log forget` has erased something from this text."))


def _base_of(unsaved: Unsaved, file: TextFile) -> str:
    """A copy that does not name the file's state is compared with it by date."""
    if unsaved.base is not None:
        return unsaved.base
    try:
        status = os.stat(file.path or "")
    except OSError:
        return NO_FILE
    return NO_FILE if max(status.st_mtime, status.st_ctime) > unsaved.time else file.base


def _unless_unsaved(editor: EditorState, then: Then) -> None:
    if not editor.modified:
        then()
        return
    answers = {
        "y": Choice(_("save"), lambda: save(editor, then)),
        "n": Choice(_("throw away"), then),
    }
    editor.show(Question(_("The text has unsaved changes. Save them?"), answers, _("cancel")))


def _confirm_and_write(editor: EditorState, file: TextFile, question: str, then: Then) -> None:
    if file.changed_on_disk():
        _ask_and_write(editor, question.format(file.path), file, then)
    else:
        _write(editor, file, then)


def _ask_and_write(editor: EditorState, question: str, file: TextFile, then: Then) -> None:
    answers = {
        "y": Choice(_("yes"), lambda: _write(editor, file, then)),
        "n": Choice(_("no"), nothing),
    }
    editor.show(Question(question, answers, _("cancel")))


def _write(editor: EditorState, file: TextFile, then: Then) -> None:
    try:
        file.save(editor.draft.text)
    except Unencodable as error:
        question = _("{}. Save as UTF-8?").format(error)
        _ask_and_write(editor, question, replace(file, content=Decoded("")), then)
    except WouldNotOpen as error:
        question = _("The editor could not open this text again: {}. Save it anyway?")
        _ask_and_write(editor, question.format(error), replace(file, warned=True), then)
    except TuikkcError as error:
        editor.tell(_("Not saved: {}").format(error))
        save_as(editor, then)
    else:
        editor.file = file
        editor.draft.has_private_text = False
        editor.autosave.reset()
        editor.tell(_("Saved {}").format(file.path))
        then()


def _same(one: Path | None, other: Path | None) -> bool:
    if one is None or other is None:
        return one is other
    return os.path.realpath(one) == os.path.realpath(other)
