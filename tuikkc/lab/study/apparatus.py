"""The input method of one participant under one condition."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from tuikkc.engine.engine import Engine
from tuikkc.ime.method import InputMethod
from tuikkc.ime.session import Session
from tuikkc.ime.view import View
from tuikkc.lab.study.design import Condition
from tuikkc.lab.study.general import Situation, copied, general_first
from tuikkc.lab.study.record import Commit
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation, standing
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home

# These would change the condition in the middle of a trial.
_BARRED = ("private", "next-set")


class _WatchedEngine(Engine):
    def __init__(self, settings: Settings, documents: list[Path], home: Home) -> None:
        super().__init__(settings, docs=documents, home=home)
        self.commits: list[Commit] = []
        # The left pane offers what this engine has seen committed. When a part is resumed, give
        # it the commits from before the break too.
        for confirmation in standing(Log(home).read().records) if settings.learning else ():
            self.panes.left.add(confirmation)

    def confirm(self, confirmation: Confirmation) -> None:
        c = confirmation
        offered, confirmed = surface_of(c.offered), surface_of(c.confirmed)
        self.commits.append(Commit(c.how, c.pane or "", c.rank + 1, c.input, offered, confirmed))
        super().confirm(confirmation)


class Apparatus(InputMethod):
    """The real input method, which also tells what each key did. It knows only `home`."""

    def __init__(self, condition: Condition, home: Home) -> None:
        self._watched = _WatchedEngine(condition.settings, condition.documents, home)
        super().__init__(engine=self._watched)
        self.last_action = ""
        self.on_press: Callable[[str, View], None] | None = None
        self._general = Session(self._watched.general())
        self._situations: list[Situation] = []

    @property
    def last_commits(self) -> list[Commit]:
        return self._watched.commits

    def press(self, key: str) -> View:
        self.last_action = self.action(key) or ""
        self._watched.commits = []
        composer, context = self._session.composer, self.context
        view = self.view if self.last_action in _BARRED else super().press(key)
        for commit in self.last_commits:
            if commit.how != "typed":  # a copy, since undo would let the participant edit it
                in_part = view.state == "converting"
                self._situations.append(Situation(commit, copied(composer), context, in_part))
        if self.on_press:
            self.on_press(key, view)
        return view

    def general_firsts(self) -> list[str]:
        """For each choice since the last call, what would have come first without documents and
        learning. This converts, so call it between trials, when no clock runs.
        """
        situations, self._situations = self._situations, []
        return [general_first(self._general, situation) for situation in situations]

    def hints(self) -> list[tuple[str, str]]:
        return [(key, action) for key, action in super().hints() if action not in _BARRED]


def log_size(home: Home) -> int:
    path = Log(home).path
    return path.stat().st_size if path.exists() else 0


def unlearn(home: Home, size: int) -> None:
    """Return to what was known when the log had this size. No engine may have `home` open."""
    if log_size(home) > size:
        shutil.rmtree(home.learned, ignore_errors=True)
        os.truncate(Log(home).path, size)
