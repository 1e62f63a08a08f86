"""The editor's state, and what each key does to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.settings.language import Text, pick
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable
from tuikkc.ui.editor import saving
from tuikkc.ui.editor.autosave import Autosave
from tuikkc.ui.editor.dialogs import Dialog, Prompt
from tuikkc.ui.editor.documents_menu import show_documents
from tuikkc.ui.editor.draft import LINE_END, Draft
from tuikkc.ui.editor.help import show_help
from tuikkc.ui.editor.recovery import Unsaved
from tuikkc.ui.editor.text_file import TextFile
from tuikkc.ui.editor.viewport import Viewport
from tuikkc.ui.editor.word_registration import add_word
from tuikkc.ui.widget import JapaneseInput

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

NO_COPY = Text(
    "The text holds what was typed in private mode, so no recovery copy is kept until you save.",
    "プライベートモードで入力した文を含むため、保存するまで復元用のコピーを作りません。",
)
FAILURE = Text(
    "tuikkc has a fault: {}. Your text is here, and can be saved.",
    "tuikkc に不具合があります: {}。テキストは残っており、保存できます。",
)


class Command(NamedTuple):
    label: Text
    act: Callable[["Editor"], object]
    commits: bool = True  # whether a composition is committed first


class Editor:
    """With `prints`, the caller prints the text afterwards, so leaving does not lose it."""

    def __init__(
        self,
        file: TextFile,
        settings: Settings,
        home: Home,
        open_method: Callable[[], "InputMethod"],
        *,
        prints: bool = False,
    ) -> None:
        self.settings, self.language, self.prints = settings, pick(settings), prints
        self.commands = COMMANDS
        self.autosave = Autosave(home)
        self.dialog: Dialog | None = None
        self.comparison: tuple[str, str] | None = None  # on show while it is not None
        self.status: int | None = None  # the exit status, once the user has left
        self.started = False
        self._open_method = open_method
        self._clipboard = ""
        self._was_enabled = True  # outside the present prompt
        self.load(file)

    @cached_property
    def input(self) -> JapaneseInput:
        """Made on first use, so that the first frame does not wait for the engine."""
        japanese = JapaneseInput(self._open_method())
        japanese.field = self.draft
        return japanese

    @property
    def modified(self) -> bool:
        return self.draft.text != self.file.content.text

    @property
    def private(self) -> bool:
        return self.input.method.engine.private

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

    def load(self, file: TextFile) -> None:
        self.file, self.draft = file, Draft(file.content.text)
        self.viewport = Viewport(self.draft, self.settings.ambiguous_width)
        self.autosave.reset()
        if self.started:
            self.input.field = self.draft

    def press(self, key: str) -> None:
        with self._guarded():
            if self.dialog:
                self._press_in(self.dialog, key)
            else:
                self._press_in_text(key)
            if self.comparison and self.input.method.view.spans:
                self.comparison = self.input.method.compare()

    def paste(self, text: str) -> None:
        text = text.encode("utf-8", "replace").decode()  # bytes that were not UTF-8
        with self._guarded():
            if isinstance(self.dialog, Prompt):
                if not self.input.paste(text):
                    self.dialog.draft.insert(printable(text, ""))
            elif not self.dialog and not self.input.paste(text):
                self.draft.insert(text)

    def tick(self) -> bool:
        """Do what is due between keys. True if the screen has changed."""
        with self._guarded():
            problem = None if self.private else self._keep_copy()
            if problem:
                self.tell(problem)
            return self.input.poll() or bool(problem)
        return True

    def close(self, *, keep_copy: bool) -> None:
        if not self.started:
            return
        if not keep_copy:
            self.autosave.reset()
        elif not self.private and (self.modified or self._preedit()):
            self.autosave.leave(self._unsaved())
        self.input.method.close()

    def show(self, dialog: Dialog | None) -> None:
        method = self.input.method
        if isinstance(self.dialog, Prompt):
            self.input.field, method.enabled = self.draft, self._was_enabled
        self.dialog = dialog
        if isinstance(dialog, Prompt):
            self._was_enabled = method.enabled
            self.input.field, method.enabled = dialog.draft, dialog.japanese

    def say(self, text: Text, *values: object) -> str:
        return text.of(self.language).format(*values)

    def tell(self, message: Text | str, *values: object) -> None:
        self.input.messages.add(message if isinstance(message, str) else self.say(message, *values))

    def finish(self, status: int) -> None:
        self.status = status

    def _press_in(self, dialog: Dialog, key: str) -> None:
        if isinstance(dialog, Prompt) and self.input.handle(key).used:
            return
        self.input.messages.drop_read()
        if then := dialog.press(key):
            self.input.flush()
            self.show(None)
            then()

    def _press_in_text(self, key: str) -> None:
        if key == "c-c" and self._preedit():
            key = "esc"
        command = self.commands.get(key)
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

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Keep private text out of the recovery copy, and outlive a failure: the text may have
        no other copy.
        """
        was_private, text, preedit = self.private, self.draft.text, self._preedit()
        try:
            yield
        except TuikkcError as error:
            self.tell(str(error))
        except Exception as error:
            method = self.input.method
            self.input.method = type(method)(engine=method.engine)
            self.input.method.enabled = method.enabled
            if preedit and self.draft.text is text:
                self.draft.insert(preedit)
            self.tell(FAILURE, repr(error))
        if was_private and self.draft.text is not text:
            self.autosave.paused = True
        if was_private and not self.private and self.autosave.paused:
            self.tell(NO_COPY)

    def _keep_copy(self) -> Text | None:
        if self.modified or self._preedit():
            return self.autosave.update(self._unsaved())
        self.autosave.reset()
        return None

    def _preedit(self) -> str:
        return "" if isinstance(self.dialog, Prompt) else self.input.method.view.preedit

    def _unsaved(self) -> Unsaved:
        text, cursor = self.draft.text, self.draft.cursor
        if preedit := self._preedit():
            text, cursor = text[:cursor] + preedit + text[cursor:], cursor + len(preedit)
        return Unsaved(text, cursor, self.file.path)

    def _select_all(self) -> None:
        self.draft.move(0)
        self.draft.move(len(self.draft.text), select=True)

    def _copy_or_abandon(self) -> None:
        if selected := self.draft.selected():
            self._clipboard = LINE_END.sub("\n", selected)
            self.draft.anchor = None
        else:
            saving.abandon(self)

    def _cut(self) -> None:
        self._clipboard = LINE_END.sub("\n", self.draft.selected()) or self._clipboard
        self.draft.insert("")

    def _paste_clipboard(self) -> None:
        if self._clipboard:
            self.paste(self._clipboard)

    def _toggle_comparison(self) -> None:
        self.comparison = None if self.comparison else self.input.method.compare()


_DOCUMENTS = Command(Text("documents", "文書"), show_documents)
COMMANDS = {
    "f1": Command(Text("help", "ヘルプ"), show_help, commits=False),
    "c-s": Command(Text("save", "保存"), saving.save),
    "c-q": Command(Text("quit", "終了"), saving.leave),
    "c-d": _DOCUMENTS,
    "f11": _DOCUMENTS,
    "c-w": Command(Text("add a word", "単語登録"), add_word),
    "f12": Command(Text("compare", "比較"), Editor._toggle_comparison, commits=False),
    "c-o": Command(Text("open", "開く"), saving.open_another),
    "c-r": Command(Text("save as", "別名で保存"), saving.save_as),
    "c-z": Command(Text("undo", "元に戻す"), lambda editor: editor.draft.undo()),
    "c-y": Command(Text("redo", "やり直す"), lambda editor: editor.draft.redo()),
    "c-a": Command(Text("select all", "すべて選択"), Editor._select_all),
    "c-c": Command(Text("copy, or abandon", "コピー/中止"), Editor._copy_or_abandon),
    "c-x": Command(Text("cut", "切り取り"), Editor._cut),
    "c-v": Command(Text("paste", "貼り付け"), Editor._paste_clipboard, commits=False),
}
