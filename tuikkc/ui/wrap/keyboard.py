"""Keys through the input method: what the program gets in their place."""

from collections.abc import Callable
from typing import TYPE_CHECKING
from unicodedata import category

from tuikkc.text.printable import printable
from tuikkc.ui.status import Messages
from tuikkc.ui.wrap.program import Program

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod
    from tuikkc.ime.view import View

_DELETING = ("undo", "reconvert")
_LONGEST_ERASURE = 400  # the input method's context


def erases_singly(text: str) -> bool:
    """Whether every program takes one Backspace for each character of `text`.

    They disagree on combining marks, joined emoji, skin tones and flags.
    """
    return not any(
        category(char) in ("Mn", "Mc", "Me", "Cf")
        or char in "ﾞﾟ"
        or "\U0001f1e6" <= char <= "\U0001f1ff"
        or "\U0001f3fb" <= char <= "\U0001f3ff"
        for char in text
    )


class Keyboard:
    """We cannot see the program's text. So undo and reconversion delete only what we know stands
    before its cursor: the text that we sent last, to the same job, with nothing after it.
    """

    def __init__(self, method: "InputMethod", program: Program, send: Callable[[bytes], None]):
        self.method = method
        self.messages = Messages()
        self._program = program
        self._send = send
        self._erasable = ""
        self._erasable_in = 0  # a process group

    @property
    def composing(self) -> bool:
        return self.method.view.state not in ("idle", "off")

    def press(self, key: str) -> bool:
        """False if the key is the program's."""
        method = self.method
        if method.action(key) == "toggle":  # switching is the router's business
            return False
        if key == "c-c" and not method.action(key):  # it cancels here as it does there
            for _ in range(3):  # from a list to kana to nothing
                if self.composing:
                    self._deliver(method.press("esc"))
        if method.action(key) in _DELETING:
            same_job = self._erasable_in == self._program.foreground()
            if not (self._erasable and same_job and method.context.endswith(self._erasable)):
                self.interrupt()
                return False
            method.context = self._erasable
        return self._deliver(method.press(key)).used

    def insert(self, text: str) -> bool:
        """Text from another input method. False if it is the program's."""
        return self._deliver(self.method.insert(text)).used

    def interrupt(self) -> None:
        """Commit what is there, before something that the input method will not see."""
        self._deliver(self.method.flush())
        self._erasable = self.method.context = ""

    def lose_place(self) -> None:
        """The program's cursor may have moved. A composition goes on."""
        self._erasable = ""
        if not self.composing:
            self.interrupt()

    def hints(self) -> list[tuple[str, str]]:
        """Without the toggle key, and without keys that would go to the program."""
        hidden = ("toggle",) if self._erasable else ("toggle", *_DELETING)
        return [(key, action) for key, action in self.method.hints() if action not in hidden]

    def poll(self) -> bool:
        """Take up the engine's news. True while it is indexing, and so has more to come."""
        engine = self.method.engine
        if not self.composing:
            engine.poll()
        for notice in engine.user.notices():
            self.messages.add(notice)
        return engine.user.documents.progress is not None

    def _deliver(self, view: "View") -> "View":
        self.messages.drop_read()
        self.messages.add(view.message)
        if erase := min(view.erase, len(self._erasable)):
            self._send(self._program.erase_key() * erase)
            self._erasable = self._erasable[:-erase]
        if view.committed:
            # A line end from a document or a dictionary would run a command.
            text = printable(view.committed, "")
            self._send(text.encode())
            job = self._program.foreground()
            before = self._erasable if job == self._erasable_in else ""
            exact = text == view.committed and erases_singly(text)
            self._erasable = (before + text)[-_LONGEST_ERASURE:] if exact else ""
            self._erasable_in = job
        if not view.used:
            self._erasable = ""
        return view
