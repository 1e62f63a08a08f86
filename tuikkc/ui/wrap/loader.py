"""Opening the input method in the background, so that the program's prompt need not wait."""

import sys
from collections.abc import Callable
from importlib import import_module
from threading import Thread
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod


class Loader:
    def __init__(self, open_method: Callable[[], "InputMethod"]) -> None:
        self.started = False
        self._open_method = open_method
        self._outcome: InputMethod | Exception | None = None
        self._thread = Thread(target=self._load, daemon=True)

    @property
    def done(self) -> bool:
        return self._outcome is not None

    def start(self) -> None:
        if not self.started:
            self.started = True
            self._thread.start()

    def result(self) -> "InputMethod":
        """Waits, and raises what opening raised."""
        self.start()
        self._thread.join()
        if isinstance(self._outcome, Exception):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome

    def _load(self) -> None:
        # Keys are relayed meanwhile, and each would wait this long for the interpreter's lock.
        interval = sys.getswitchinterval()
        sys.setswitchinterval(0.0002)
        try:
            import_module("tuikkc.ui.wrap.model.emulator")  # pyte, which is slow to import too
            self._outcome = self._open_method()
        except Exception as error:
            self._outcome = error
        finally:
            sys.setswitchinterval(interval)
