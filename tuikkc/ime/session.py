"""All that the input method remembers between keys, and the steps that every state shares."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from tuikkc.engine.engine import Engine
from tuikkc.ime.candidate_lists import Candidates
from tuikkc.ime.context_filter import ContextFilter
from tuikkc.ime.conversion import Conversion
from tuikkc.ime.menu import Menu
from tuikkc.ime.view import Pane, State
from tuikkc.learning.log.records import Confirmation, How
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.text.composer import Composer
from tuikkc.text.printable import printable

CONTEXT_LENGTH = 400
MAX_COMPOSITION = 1000  # characters; at this length it is converted and committed
_UNDO_DEPTH = 10


class Commit(NamedTuple):
    """What it takes to undo one."""

    confirmation: Confirmation
    text: str
    composer: Composer
    conversion: Conversion | None


class Session:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.settings = engine.settings
        self.candidates = Candidates(engine)
        self.context = ""
        self.context_filter = ContextFilter()
        self.commits: deque[Commit] = deque(maxlen=_UNDO_DEPTH)
        self.just_committed = False
        # Whether this key, and whether the one before it, was a Space that may yet be a space.
        self.space_converted = self.space_may_be_typed = False
        self.leaving = (
            False  # a commit on the way out of Japanese is no verdict on what was offered
        )
        self.reset()
        self.begin()

    def reset(self) -> None:
        """Nothing is being typed."""
        settings = self.settings
        self.composer = self.engine.converter.keys.composer()
        self.conversion: Conversion | None = None
        self.menu = Menu(settings.page_size)
        self.live: list[Phrase] = []  # in live mode, the conversion that is shown
        self.live_paused = False
        self.keys = 0

    def begin(self) -> None:
        """Start the answer to a key."""
        self.used = True
        self.erase = 0
        self.committed = ""
        self.message = ""

    @property
    def state(self) -> State:
        if self.conversion:
            return "converting"
        if self.menu.pane:
            return "choosing"
        return "composing" if self.composer.text else "idle"

    def close_menu(self) -> None:
        self.menu = Menu(self.settings.page_size)

    def write(self, text: str) -> None:
        self.committed += text
        self.context_filter.written(text, private=self.engine.private)
        self.context = (self.context + text)[-CONTEXT_LENGTH:]

    def take_back(self, length: int) -> None:
        """Have the front end delete the characters before the cursor."""
        self.erase += length
        self.context = self.context[:-length]

    def commit(
        self,
        how: How,
        confirmed: Sequence[Phrase],
        offered: Sequence[Phrase] = (),
        pane: Pane | None = None,
        rank: int = 0,
    ) -> None:
        """Commit in place of the whole composition, and log it."""
        confirmation = Confirmation(
            input=self.composer.text,
            before=self.engine.converter.words_before(self.context_filter.loggable(self.context)),
            offered=() if self.leaving else tuple(offered),
            confirmed=tuple(confirmed),
            how=how,
            pane=pane,
            rank=rank,
            keys=self.keys,
        )
        self.engine.confirm(confirmation)
        if not self.engine.private:
            self.candidates.habits.learn(confirmation)
            self.candidates.number_style.learn(confirmation)
        text = printable(surface_of(confirmed), "")
        self.commits.append(Commit(confirmation, text, self.composer, self.conversion))
        self.write(text)
        self.reset()
        self.just_committed = True

    def withdraw(self) -> Commit | None:
        """Unlearn the last commit, if the cursor still stands right after its text."""
        if not self.commits or not self.context.endswith(self.commits[-1].text[-CONTEXT_LENGTH:]):
            return None
        commit = self.commits.pop()
        self.engine.undo(commit.confirmation.id)
        self.candidates.habits.reset()
        self.candidates.number_style.reset()
        return commit
