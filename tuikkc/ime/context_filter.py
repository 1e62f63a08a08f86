"""Keeping text that may be secret out of the context, and so out of the log.

A front end gives the text before the cursor as context, and a record of the log holds its last
words. After `hunter2` typed with Japanese off, です must not be logged as following `hunter2`.

Such text can be moved, pasted or brought back by undo, so it is known by its characters and not by
its place: the context starts after the last character that was ever typed that way.
"""

_RUN_LENGTH = 200  # less than a context, so that the run is found in it after a few deletions


class ContextFilter:
    def __init__(self) -> None:
        # For a field whose text comes from elsewhere too: a file may hold what was typed in
        # private mode yesterday. That text still guides conversion, but is never logged.
        self.log_only_commits = False
        self._typed_off: set[str] = set()
        self._typed_privately: set[str] = set()
        self._run = ""  # the commits that lead up to the cursor, which the log has anyway

    def typed_off(self, text: str) -> None:
        """Note text that was typed or pasted while Japanese was off."""
        self._typed_off.update(text)
        self._run = ""

    def written(self, text: str, *, private: bool) -> None:
        """Note text that the input method has put before the cursor."""
        if private:
            self._typed_privately.update(text)
        self._run = "" if private else (self._run + text)[-_RUN_LENGTH:]

    def usable(self, before: str, *, private: bool) -> str:
        """The end of the text before the cursor that may serve as context."""
        self._follow(before)
        withheld = self._typed_off if private else self._typed_off | self._typed_privately
        start = len(before) - len(self._run) if withheld else 0
        while start and before[start - 1] not in withheld:
            start -= 1
        return before[start:]

    def loggable(self, context: str) -> str:
        """The end of `context` that a record of the log may hold."""
        self._follow(context)
        return self._run if self.log_only_commits else context

    def _follow(self, before: str) -> None:
        while not before.endswith(self._run):  # some was deleted, or the cursor has moved
            self._run = self._run[:-1]
