"""When the recovery copy is written: soon after each change, and never in the way of a key."""

import time
from concurrent.futures import Future, ThreadPoolExecutor

from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.store.paths import Home
from tuikkc.store.recovery_format import Unsaved
from tuikkc.ui.editor.recovery import ErasedMeanwhile, Recovery

_CHARACTERS_A_SECOND = 200_000  # a long text is copied less often
_RETRY_SECONDS = 1.0


class Autosave:
    def __init__(self, home: Home) -> None:
        self.recovery = Recovery(home)
        self._erased = False
        self._kept: str | None = None  # the text in the copy, or on its way there
        self._due = 0.0
        self._failing = False
        self._writer = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None

    def update(self, unsaved: Unsaved) -> str:
        """Start writing `unsaved` if it is new. Returns what to tell of an earlier write."""
        if self._writing and not self._writing.done():
            return ""
        news = self._finish()
        if not self._erased and unsaved.text != self._kept and time.monotonic() >= self._due:
            self._kept = unsaved.text
            self._due = time.monotonic() + len(unsaved.text) / _CHARACTERS_A_SECOND
            self._writing = self._writer.submit(self.recovery.keep, unsaved)
        return news

    def leave(self, unsaved: Unsaved) -> bool:
        """Bring the copy up to date, and leave it for the next start. False if that failed."""
        self._finish()
        self._due = 0
        self.update(unsaved)
        self._finish()
        self.recovery.release()
        return not self._failing

    def reset(self) -> None:
        """Nothing is unsaved any more."""
        self._finish()
        self.recovery.discard()
        self._erased, self._kept, self._due = False, None, 0

    def _finish(self) -> str:
        writing, self._writing = self._writing, None
        if writing is None:
            return ""
        was_failing, self._failing = self._failing, False
        try:
            writing.result()
        except ErasedMeanwhile:
            self._erased = True
            return _("Text was erased from the recovery copy, so none is kept until you save.")
        except OSError as error:
            # The disk may have room again soon, so the same text is tried again.
            self._failing, self._kept = True, None
            self._due = max(self._due, time.monotonic() + _RETRY_SECONDS)
            message = _("No recovery copy can be kept ({}): save often.")
            return "" if was_failing else message.format(strerror(error))
        return _("A recovery copy is being kept again.") if was_failing else ""
