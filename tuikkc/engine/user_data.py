"""All that is known about the user, and keeping it in step with the files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from tuikkc.documents.active import ActiveDocuments
from tuikkc.documents.lists import DocumentLists
from tuikkc.errors import TuikkcError
from tuikkc.learning.learner import Learner
from tuikkc.lexicon.user.dictionary import UserDictionary
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home


class UserData:
    """The user dictionary, the documents, and what was learned from the log."""

    def __init__(self, home: Home, settings: Settings, models: Path, background: bool) -> None:
        self._settings, self._private = settings, settings.private
        self.dictionary = UserDictionary(home, private=self._private)
        self.learner = Learner(home, settings)
        self.document_lists = DocumentLists(home, private=self._private)
        self.documents = ActiveDocuments(
            home,
            [],
            models=models,
            private=self._private,
            background=background,
        )
        self.docs: list[Path] = []  # given for this run alone
        self.document_set: str | None = None
        self._told: set[str] = set()
        self._latin: dict[str, dict[str, float]] = {}
        self._latin_from: tuple[object, ...] = ()

    @property
    def private(self) -> bool:
        return self._private

    @private.setter
    def private(self, private: bool) -> None:
        self._private = self.documents.private = private
        self.document_lists.private = self.dictionary.private = private

    def use_documents(
        self, document_set: str | None = None, docs: Sequence[Path] | None = None
    ) -> None:
        """Use a named set, or the same as before, and `docs` in place of this run's own."""
        if docs is not None:
            for path in docs:
                if Path(path) not in self.docs and not Path(path).expanduser().exists():
                    raise TuikkcError(_("{path}: no such file or folder").format(path=path))
            self.docs = list(map(Path, docs))
        paths = [*self.docs, *self.document_lists.paths(document_set or self.document_set)]
        self.document_set = document_set or self.document_set
        self.documents.set_paths(paths if self._settings.documents else [])

    def latin_words(self) -> Mapping[str, Mapping[str, float]]:
        """The words in Latin letters that the documents have or that were confirmed: by the form in
        lower case, each spelling with its count. The same object comes until they change.
        """
        index, vocabulary = self.documents.index, self.learner.history.vocabulary
        if self._latin_from != (index, vocabulary, vocabulary.latin_uses):
            self._latin_from, self._latin = (index, vocabulary, vocabulary.latin_uses), {}
            for counts in (index.latin_words if index else {}, vocabulary.latin_words):
                for word, count in counts.items():
                    spellings = self._latin.setdefault(word.lower(), {})
                    spellings[word] = spellings.get(word, 0) + count
        return self._latin

    def notices(self) -> list[str]:
        """What the user should be told, each thing once."""
        fresh = []
        for part in (self.learner, self.dictionary, self.document_lists, self.documents):
            while part.notices:
                if (notice := part.notices.pop(0)) not in self._told:
                    self._told.add(notice)
                    fresh.append(notice)
        return fresh
