"""Japanese input for any prompt_toolkit application."""

import asyncio
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from prompt_toolkit import Application, PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.filters import Always, Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPress, KeyPressEvent, merge_key_bindings
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import BufferControl, Container, HSplit
from prompt_toolkit.layout.processors import Processor

from tuikkc.ime.view import View
from tuikkc.ui import status
from tuikkc.ui.buffer_field import Field, FocusedBuffer, PreeditProcessor, takes_text
from tuikkc.ui.toolkit_keys import ESCAPE_SECONDS, key_name, key_presses, read_modern_keys
from tuikkc.ui.widget_display import Footer, WithFloatingPanes

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

POLL_SECONDS = 0.2
_CONTEXT = 400  # characters before the cursor
_ESCAPES = 3  # enough to leave a candidate list, the conversion and the composition
_NOT_KEYS = (Keys.CPRResponse, Keys.SIGINT)


class JapaneseInput:
    """Call `attach`, or place `key_bindings`, `processor` and `panes` yourself.

    Text goes to the focused buffer, unless that is read-only or a password. After `attach` the
    panes follow the `layout` setting; `panes` always stays where you put it.
    """

    def __init__(self, method: "InputMethod | None" = None) -> None:
        if method is None:
            from tuikkc.ime.method import InputMethod

            method = InputMethod()
        self.method = method
        self.on_key: Callable[[str, View], None] | None = None
        self.field: Field = FocusedBuffer()
        self.messages = status.Messages()
        self.key_bindings = KeyBindings()
        self.processor: Processor = PreeditProcessor(lambda: self.method.view)
        self.panes: Container = self._footer(with_panes=True).container

        self._passed: KeyPress | None = None  # on its way to the application's own bindings
        self._poller: asyncio.Task[None] | None = None
        # Eager, so that it comes before the application's bindings and Esc does not wait.
        self.key_bindings.add(
            Keys.Any, filter=Condition(self._wants_key), eager=True, save_before=lambda _: False
        )(self._on_key_press)

    def attach(self, target: PromptSession[Any] | Application[Any]) -> None:
        """Give every buffer of `target` Japanese input, with the panes and a line of hints."""
        app = target.app if isinstance(target, PromptSession) else target
        for window in app.layout.find_all_windows():
            if isinstance(control := window.content, BufferControl):
                if self.processor not in (processors := control.input_processors or []):
                    control.input_processors = [*processors, self.processor]
                if isinstance(target, PromptSession):  # which would fill the rest of the screen
                    window.dont_extend_height = Always()
        body = app.layout.container
        if self.method.engine.settings.layout == "cursor":
            app.layout.container = WithFloatingPanes(body, self._footer(with_panes=False))
        else:
            app.layout.container = HSplit([body, self.panes])
        app.key_bindings = merge_key_bindings(
            [app.key_bindings or KeyBindings(), self.key_bindings]
        )
        app.ttimeoutlen = ESCAPE_SECONDS
        read_modern_keys(app.input)

    def press(self, key: str) -> View:
        """Act as if `key` were typed in the running application."""
        view = self.handle(key)
        if not view.used:
            keys = get_app().key_processor
            self._pass(key_presses(key))
            if not keys.key_buffer:  # else a key is being handled, and this one is next
                keys.process_keys()
        get_app().invalidate()
        return view

    def handle(self, key: str) -> View:
        """Give `key` to the input method and its text to `field`. An unused key is the caller's."""
        self.messages.drop_read()
        if not self.method.view.spans:
            # A field's text may have been pasted, or typed in private mode in an earlier run.
            self.method.context_filter.log_only_commits = True
            self.method.context = self.field.before(_CONTEXT)
        action = self.method.action(key)
        if action == "reconvert" and (selected := self.field.selected()):
            self.field.insert("")
            view = self._apply(self.method.reconvert(selected))
        else:
            view = self._apply(self.method.press(key), action)
        if self.on_key:
            self.on_key(key, view)
        return view

    def paste(self, text: str) -> bool:
        """Join `text` to the composition. False if it is the caller's to insert."""
        return self._apply(self.method.insert(text)).used

    def flush(self) -> None:
        """Commit the composition."""
        self._apply(self.method.flush())

    def reset(self) -> None:
        """Drop the composition and start afresh on the same engine, as after a failure."""
        old = self.method
        self.method = type(old)(engine=old.engine)
        self.method.enabled = old.enabled

    def poll(self) -> bool:
        """Take up the engine's progress and notices. True if the screen should be drawn again."""
        if self.method.view.state in ("choosing", "converting"):
            return False  # the candidates must not change under the user's hand
        changed = self.method.engine.poll()
        if changed:
            self._apply(self.method.refresh())
        notices = self.method.engine.user.notices()
        for notice in notices:
            self.messages.add(notice)
        return changed or bool(notices)

    def name_key(self, event: KeyPressEvent) -> str | None:
        """The key's name. Esc and a letter are one key, with Alt, only if that key is bound."""
        name, waiting = key_name(event.key_sequence[0]), event.key_processor.input_queue
        if name == "esc" and waiting and self.method.action(f"m-{waiting[0].data}"):
            return f"m-{waiting.popleft().data}"
        return "enter" if name == "c-j" and not self.method.action(name) else name

    def _apply(self, view: View, action: str | None = None) -> View:
        if view.committed or view.erase or view.spans:  # typing replaces the selection
            self.field.insert(view.committed, view.erase)
        self.messages.add(view.message, action)
        return view

    def _wants_key(self) -> bool:
        pending = get_app().key_processor.key_buffer
        if len(pending) != 1 or pending[0] is self._passed or pending[0].key in _NOT_KEYS:
            return False
        return takes_text()

    def _on_key_press(self, event: KeyPressEvent) -> None:
        press = event.key_sequence[0]
        if name := self.name_key(event):
            if self.handle(name).used:
                return
        elif press.key is Keys.BracketedPaste and self.paste(press.data):
            return
        if name == "c-c":  # abandoned text must not be learned: back to kana, then discard
            for _ in range(_ESCAPES):
                if self.method.view.spans:
                    self._apply(self.method.press("esc"))
        if self.method.view.spans:  # the application is about to act on its text or cursor
            self.flush()
        if event.arg_present:
            event.key_processor.arg = str(event.arg)
        self._pass(key_presses(name) if name and name.startswith("m-") else [press])

    def _pass(self, presses: list[KeyPress]) -> None:
        self._passed = presses[0]
        get_app().key_processor.feed_multiple(presses, first=True)

    def _footer(self, *, with_panes: bool) -> Footer:
        return Footer(
            lambda: self.method, self.messages, self._start_polling, with_panes=with_panes
        )

    def _start_polling(self) -> None:
        if self._poller is None or self._poller.done():
            self._poller = get_app().create_background_task(self._keep_polling())

    async def _keep_polling(self) -> None:
        while True:
            await asyncio.sleep(POLL_SECONDS)
            if self.poll():
                get_app().invalidate()
