"""Saving, opening and leaving, with a question before any text is lost."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.errors import TuikkcError
from tuikkc.settings.language import Text
from tuikkc.text.encoding import Decoded
from tuikkc.ui.editor.dialogs import Choice, PathPrompt, Question, nothing
from tuikkc.ui.editor.recovery import Left
from tuikkc.ui.editor.text_file import TextFile, Unencodable

if TYPE_CHECKING:
    from tuikkc.ui.editor.editor import Editor

OPEN = Text("Open", "開くファイル")
SAVE_AS = Text("Save as", "保存するファイルの名前")
SAVED = Text("Saved {}", "{} を保存しました")
NOT_SAVED = Text("Not saved: {}", "保存できません: {}")
SAVE_FIRST = Text("The text has unsaved changes. Save them?", "変更を保存しますか？")
OVERWRITE = Text("{} exists. Overwrite it?", "{} はすでにあります。上書きしますか？")
CHANGED = Text(
    "{} has changed on the disk. Overwrite it?",
    "{} はほかで変更されています。上書きしますか？",
)
AS_UTF8 = Text("{}. Save as UTF-8?", "{}。UTF-8 で保存しますか？")
RECOVER = Text(
    "Unsaved text of {} was left at {}. Recover it?",
    "{} の保存されていないテキスト ({}) があります。復元しますか？",
)
WAITING = Text(
    "Unsaved text of {} can be recovered by opening it.",
    "{} を開くと、保存されていないテキストを復元できます。",
)
UNTITLED = Text("(untitled)", "(無題)")
YES, NO = Text("yes", "はい"), Text("no", "いいえ")
SAVE, DISCARD = Text("save", "保存"), Text("discard", "破棄")
RESTORE, LATER = Text("recover", "復元"), Text("later", "あとで")

Then = Callable[[], object]


def save(editor: "Editor", then: Then = nothing) -> None:
    if editor.file.path is None:
        save_as(editor, then)
    else:
        _confirm_and_write(editor, editor.file, CHANGED, then)


def save_as(editor: "Editor", then: Then = nothing) -> None:
    def named(path: Path) -> None:
        if _same(path, editor.file.path):
            save(editor, then)
        else:
            _confirm_and_write(editor, TextFile(path, editor.file.content), OVERWRITE, then)

    editor.show(PathPrompt(SAVE_AS, named, str(editor.file.path or "")))


def open_another(editor: "Editor") -> None:
    def named(path: Path) -> None:
        editor.load(TextFile.open(path))
        offer_recovery(editor)

    _unless_unsaved(editor, lambda: editor.show(PathPrompt(OPEN, named)))


def leave(editor: "Editor") -> None:
    if editor.prints and editor.file.path is None:  # the text is not lost, but printed
        editor.finish(0)
    else:
        _unless_unsaved(editor, lambda: editor.finish(0))


def abandon(editor: "Editor") -> None:
    """Leave as Ctrl-C does: nothing is printed, and the caller sees a failure."""
    _unless_unsaved(editor, lambda: editor.finish(130))


def offer_recovery(editor: "Editor") -> None:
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
        editor.tell(WAITING, copies[0].path or "tuikkc " + editor.say(UNTITLED))


def _offer(editor: "Editor", left: Left) -> None:
    def recover() -> None:
        try:
            file = editor.file if _same(left.path, editor.file.path) else _opened(left.path)
        except TuikkcError as error:  # the text matters more than its file
            editor.tell(str(error))
            file = TextFile()
        editor.load(file)
        unsaved = editor.autosave.recovery.take(left)
        editor.draft.replace(0, len(editor.draft.text), unsaved.text)
        editor.draft.move(unsaved.cursor)

    def discard() -> None:
        editor.autosave.recovery.take(left)
        editor.autosave.reset()
        offer_recovery(editor)

    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(min(max(left.time, 0), time.time())))
    text = editor.say(RECOVER, left.path or editor.say(UNTITLED), when)
    # No letter answers: someone who starts typing at once must not discard anything.
    answers = {"enter": Choice(RESTORE, recover), "del": Choice(DISCARD, discard)}
    editor.show(Question(text, answers, LATER, otherwise=editor.press))


def _unless_unsaved(editor: "Editor", then: Then) -> None:
    if not editor.modified:
        then()
        return
    answers = {"y": Choice(SAVE, lambda: save(editor, then)), "n": Choice(DISCARD, then)}
    editor.show(Question(editor.say(SAVE_FIRST), answers))


def _confirm_and_write(editor: "Editor", file: TextFile, question: Text, then: Then) -> None:
    if file.changed_on_disk():
        answers = {"y": Choice(YES, lambda: _write(editor, file, then)), "n": Choice(NO, nothing)}
        editor.show(Question(editor.say(question, file.path), answers))
    else:
        _write(editor, file, then)


def _write(editor: "Editor", file: TextFile, then: Then) -> None:
    try:
        file.save(editor.draft.text)
    except Unencodable as error:
        in_utf8 = replace(file, content=Decoded(""))
        answers = {
            "y": Choice(YES, lambda: _write(editor, in_utf8, then)),
            "n": Choice(NO, nothing),
        }
        editor.show(Question(editor.say(AS_UTF8, error), answers))
    except TuikkcError as error:
        editor.tell(NOT_SAVED, error)
        save_as(editor, then)
    else:
        editor.file = file
        editor.autosave.reset()
        editor.tell(SAVED, file.path)
        then()


def _opened(path: Path | None) -> TextFile:
    return TextFile.open(path) if path else TextFile()


def _same(one: Path | None, other: Path | None) -> bool:
    if one is None or other is None:
        return one is other
    return os.path.realpath(one) == os.path.realpath(other)
