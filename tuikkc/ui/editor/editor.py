"""What each key does in the editor, and what happens between keys."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import N_, _
from tuikkc.store.recovery_format import Unsaved
from tuikkc.text.printable import printable
from tuikkc.ui.editor import saving
from tuikkc.ui.editor.dialogs import Dialog, Prompt, pass_on
from tuikkc.ui.editor.documents_menu import show_documents
from tuikkc.ui.editor.draft import LINE_END
from tuikkc.ui.editor.help import show_help
from tuikkc.ui.editor.state import EditorState
from tuikkc.ui.editor.text_file import TextFile
from tuikkc.ui.editor.word_registration import add_word
from tuikkc.ui.widget import JapaneseInput

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

_NO_COPY = N_(
    "The text holds what was typed in private mode, so no recovery copy is kept until you save."
)


class Command(NamedTuple):
    label: str  # in English, as the catalogue knows it
    act: Callable[["Editor"], object]
    commits: bool = True  # whether a composition is committed first


class Editor(EditorState):
    def start(self) -> None:
        self.input.poll()
        self.started = True
        saving.offer_recovery(self)

    def restart(self, method: "InputMethod") -> None:
        """Go on with an empty text and another input method."""
        self.show(None)
        self.input.method.close()
        self.input, self.comparison = JapaneseInput(method), None
        self.load(TextFile())

    def press(self, key: str) -> None:
        with self._watching_privacy(), self._surviving_faults():
            if self.dialog:
                self._press_in(self.dialog, key)
            else:
                self._press_in_text(key)
            if self.comparison and self.input.method.view.spans:
                self.comparison = self.input.method.compare()

    def paste(self, text: str) -> None:
        with self._watching_privacy(), self._surviving_faults():
            self._paste(text.encode("utf-8", "replace").decode())  # bytes that were not UTF-8

    def tick(self) -> bool:
        """Do what is due between keys. True if the screen has changed."""
        with self._surviving_faults():
            news = self._keep_copy()
            self.tell(news)
            return self.input.poll() or bool(news)
        return True

    def close(self, *, keep_copy: bool) -> bool:
        """False if a recovery copy was due and could not be written."""
        if not self.started:
            return True
        kept = True
        if not keep_copy:
            self.autosave.reset()
        elif self._may_copy() and (self.modified or self._preedit()):
            kept = self.autosave.leave(self._unsaved())
        self.input.method.close()
        return kept

    def _press_in(self, dialog: Dialog, key: str) -> None:
        if isinstance(dialog, Prompt) and self.input.handle(key).used:
            return
        self.input.messages.drop_read()
        if then := dialog.press(key):
            self.input.flush()
            self.show(None)
            if then is pass_on:
                self._press_in_text(key)
            else:
                then()

    def _press_in_text(self, key: str) -> None:
        if key == "c-c" and self._preedit():
            key = "esc"
        command = COMMANDS.get(key)
        if command and not self.input.method.action(key):
            self.input.messages.drop_read()
            if command.commits:
                self.input.flush()
            command.act(self)
        elif not self.input.handle(key).used:
            self.input.flush()
            if key in ("enter", "tab"):
                self.draft.insert("\n" if key == "enter" else "\t")
            elif key == "esc":
                self.draft.anchor = self.comparison = None
                self.input.messages.clear()
            elif not self.viewport.press(key):
                self.draft.press(key)

    def _paste(self, text: str) -> None:
        if isinstance(self.dialog, Prompt):
            if not self.input.paste(text):
                self.dialog.draft.insert(printable(text, ""))
        elif not self.dialog and not self.input.paste(text):
            self.draft.insert(text)

    @contextmanager
    def _watching_privacy(self) -> Iterator[None]:
        """Mark the edits that hold private text, and say so when they stop the recovery copy."""
        was_private, could_copy = self.private, self._may_copy()
        # A composition that private mode has seen stays private until it ends.
        self.draft.private = was_private or (self.draft.private and bool(self._preedit()))
        yield
        self.draft.private &= bool(self._preedit())
        if (was_private or could_copy) and not (self.private or self._may_copy()):
            self.tell(_(_NO_COPY))

    @contextmanager
    def _surviving_faults(self) -> Iterator[None]:
        """A bug must not end the editor: the text may have no other copy."""
        text, preedit = self.draft.text, self._preedit()
        try:
            yield
        except TuikkcError as error:
            self.tell(str(error))
        except Exception as error:
            self.input.reset()
            if preedit and self.draft.text is text:
                self.draft.insert(preedit)
            message = _("tuikkc has a fault: {}. Your text is here, and can be saved.")
            self.tell(message.format(repr(error)))

    def _may_copy(self) -> bool:
        return not (self.private or self.draft.private or self.draft.has_private_text)

    def _keep_copy(self) -> str:
        if self.private:
            return ""
        if self.modified or self._preedit():
            return self.autosave.update(self._unsaved()) if self._may_copy() else ""
        self.draft.has_private_text = False
        self.autosave.reset()
        return ""

    def _preedit(self) -> str:
        return "" if isinstance(self.dialog, Prompt) else self.input.method.view.preedit

    def _unsaved(self) -> Unsaved:
        text, cursor = self.draft.text, self.draft.cursor
        if preedit := self._preedit():
            text, cursor = text[:cursor] + preedit + text[cursor:], cursor + len(preedit)
        return Unsaved(text, cursor, self.file.path, self.file.base)

    def _help(self) -> None:
        show_help(self, {key: command.label for key, command in COMMANDS.items()})

    def _select_all(self) -> None:
        self.draft.move(0)
        self.draft.move(len(self.draft.text), select=True)

    def _copy(self) -> None:
        if selected := self.draft.selected():
            self.clipboard = LINE_END.sub("\n", selected)
            self.clipboard_is_private = self.draft.has_private_text

    def _copy_or_abandon(self) -> None:
        if self.draft.selected():
            self._copy()
            self.draft.anchor = None
        else:
            saving.abandon(self)

    def _cut(self) -> None:
        self._copy()
        self.draft.insert("")

    def _paste_clipboard(self) -> None:
        if self.clipboard:
            self.draft.private |= self.clipboard_is_private
            self._paste(self.clipboard)

    def _toggle_comparison(self) -> None:
        self.comparison = None if self.comparison else self.input.method.compare()


_DOCUMENTS = Command(N_("documents"), show_documents)
COMMANDS = {
    "f1": Command(N_("help"), Editor._help, commits=False),
    "c-s": Command(N_("save"), saving.save),
    "c-q": Command(N_("quit"), saving.leave),
    "c-d": _DOCUMENTS,
    "f11": _DOCUMENTS,
    "c-w": Command(N_("add a word"), add_word),
    "f12": Command(N_("compare"), Editor._toggle_comparison, commits=False),
    "c-o": Command(N_("open"), saving.open_another),
    "c-r": Command(N_("save as"), saving.save_as),
    "c-z": Command(N_("undo"), lambda editor: editor.draft.undo()),
    "c-y": Command(N_("redo"), lambda editor: editor.draft.redo()),
    "c-a": Command(N_("select all"), Editor._select_all),
    "c-c": Command(N_("copy, or abandon"), Editor._copy_or_abandon),
    "c-x": Command(N_("cut"), Editor._cut),
    "c-v": Command(N_("paste"), Editor._paste_clipboard, commits=False),
}
