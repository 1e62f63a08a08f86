"""What the editor holds: the file, the text, the input method and the open dialog.

Commands such as saving work on this. editor.py, which knows the commands, builds on it.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.ui.editor.autosave import Autosave
from tuikkc.ui.editor.dialogs import Dialog, Prompt
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.editor.text_file import TextFile
from tuikkc.ui.editor.viewport import Viewport
from tuikkc.ui.floating_panes import FloatingPanes
from tuikkc.ui.widget import JapaneseInput

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod


class EditorState:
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
        self.settings, self.prints = settings, prints
        self.autosave = Autosave(home)
        self.floating_panes = FloatingPanes(settings)
        self.dialog: Dialog | None = None
        self.comparison: tuple[str, str] | None = None  # on show while it is not None
        self.clipboard = ""
        self.clipboard_is_private = False
        self.status: int | None = None  # the exit status, once the user has left
        self.started = False
        self._open_method = open_method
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

    def load(self, file: TextFile) -> None:
        self.file, self.draft = file, Draft(file.content.text)
        self.viewport = Viewport(self.draft, self.settings.ambiguous_width)
        self.autosave.reset()
        if self.started:
            self.input.field = self.draft

    def show(self, dialog: Dialog | None) -> None:
        """A prompt borrows the input method, and gives it back switched as it was."""
        method = self.input.method
        if isinstance(self.dialog, Prompt):
            self.input.field, method.enabled = self.draft, self._was_enabled
        self.dialog = dialog
        if isinstance(dialog, Prompt):
            self._was_enabled = method.enabled
            self.input.field, method.enabled = dialog.draft, dialog.japanese

    def tell(self, message: str) -> None:
        self.input.messages.add(message)

    def finish(self, status: int) -> None:
        self.status = status
