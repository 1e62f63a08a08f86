"""What the input method talks to: it holds the parts, and keeps them up to date."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tuikkc.engine.candidate_panes import CandidatePanes
from tuikkc.engine.personal_converter import PersonalConverter
from tuikkc.engine.user_data import UserData
from tuikkc.learning.log.records import Confirmation, Forget, Undo
from tuikkc.lexicon.word import Phrase
from tuikkc.lm.models import Models, models_folder
from tuikkc.settings.key_table import table_for
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.collector import RareCollections
from tuikkc.store.paths import Home


class Engine:
    """With `background`, documents are indexed while the user types; `poll` takes them up."""

    def __init__(
        self,
        settings: Settings | None = None,
        *,
        docs: Sequence[Path] = (),
        document_set: str | None = None,
        home: Home | None = None,
        background: bool = False,
    ) -> None:
        self.home = home or Home.default()
        self.settings = settings = settings or load_settings(self.home)
        self.models = Models.open(models_folder(settings))
        self.user = UserData(self.home, settings, self.models.folder, background)
        table = table_for(settings, self.home)
        self.converter = PersonalConverter(settings, self.models, self.user, table)
        self.panes = CandidatePanes(settings, self.converter, self.user)
        self._logged: deque[str] = deque(maxlen=1000)  # the ids that can be undone
        self._general: Engine | None = None
        self.use_documents(document_set, docs)
        self._collections = RareCollections()

    @property
    def private(self) -> bool:
        return self.user.private

    @private.setter
    def private(self, private: bool) -> None:
        self.user.private = private

    def use_documents(
        self, document_set: str | None = None, docs: Sequence[Path] | None = None
    ) -> None:
        self.user.use_documents(document_set, docs)
        self.converter.connect()

    def poll(self) -> bool:
        """Take up finished indexing and other instances' changes. True if anything is new."""
        index = self.user.documents.index
        shown = self.user.documents.poll()
        changed = self.user.learner.poll() | self.user.dictionary.refresh()
        if self.user.learner.erased:
            self.panes.left.forget("")
            self.user.learner.erased = False
        if changed or index is not self.user.documents.index:
            self.converter.connect()
        return shown or changed

    def close(self) -> None:
        self.user.documents.close()
        self._collections.close()
        if self._general:
            self._general.close()

    def general(self) -> "Engine":
        """The same without documents and learning."""
        if self._general is None:
            bare = replace(self.settings, documents=False, learning=False, private=True)
            self._general = Engine(bare, home=self.home)
        return self._general

    def confirm(self, confirmation: Confirmation) -> None:
        if not self.private:
            self.user.learner.record(confirmation)
            self._logged.append(confirmation.id)
            if self.settings.learning:
                self.panes.left.add(confirmation)
                self.converter.connect()

    def undo(self, confirmation_id: str) -> None:
        if confirmation_id in self._logged:  # even if private mode came on since
            self._logged.remove(confirmation_id)
            self.user.learner.record(Undo(confirmation_id))
            self.panes.left.remove(confirmation_id)
            self.converter.connect()

    def forget(self, phrases: Sequence[Phrase]) -> bool:
        """Unlearn a candidate. False if nothing was learned for it."""
        reading = "".join([phrase.reading for phrase in phrases])
        whole = Phrase(reading, tuple(word for phrase in phrases for word in phrase.words))
        known = [p for p in (whole, *reversed(phrases)) if self.user.learner.history.knows(p)]
        recent = self.panes.left.forget(whole.surface)
        if self.private or not (known or recent):
            return recent
        target = known[0] if known else whole
        self.user.learner.record(Forget(target.surface, target.reading))
        self.converter.connect()
        return True
