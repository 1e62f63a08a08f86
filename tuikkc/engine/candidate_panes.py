"""The rows of the two panes: the documents' on the left, the dictionary's on the right."""

from collections.abc import Callable, Sequence
from functools import partial

from tuikkc.convert.completer import Completer
from tuikkc.convert.suggestion import Suggestion, rewritten
from tuikkc.engine.document_pane import DocumentPane
from tuikkc.engine.personal_converter import PersonalConverter
from tuikkc.engine.user_data import UserData
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.lm.collocations import Collocation
from tuikkc.settings.schema import Settings

_USER_WORD_FAVOUR = 6.0


class CandidatePanes:
    def __init__(self, settings: Settings, converter: PersonalConverter, user: UserData) -> None:
        self._settings, self._converter, self._user = settings, converter, user
        self.completer = Completer(converter.statistical, self._own_completions)
        self.left = DocumentPane(converter.statistical, user.documents)

    def in_documents(self, reading: str, context: str = "") -> list[Suggestion]:
        return self.left.exact(reading, context, 3 * self._settings.page_size)

    def suggest(
        self, reading: str, pending: Sequence[str] = (), context: str = "", settled: str = "",
        restyle: Callable[[list[Phrase]], list[Phrase]] = list,
    ) -> tuple[list[Suggestion], list[Suggestion]]:  # fmt: skip
        """The two panes.

        `pending` has the kana that waiting letters may become, and `settled` what they become if
        no key follows: ん for n. `restyle` gives a conversion the user's widths and numerals.
        """
        draft, spelling = self._converter.draft, self._converter.spelling
        phrases, limit = restyle(draft(reading, context)), self._settings.page_size
        documents = self.left.suggest(spelling.phrases(phrases), pending, context, limit)
        # The conversion without those letters is not what was typed: nihon is not 二歩.
        conversion = [] if pending else phrases
        if settled and reading:
            conversion = restyle(draft(reading + settled, context))
        shown = {row.surface for row in documents}
        rows = self.completer.rows(reading, tuple(pending), context, conversion, limit, shown)
        if surface_of(phrases) != self._converter.statistical.decode(reading, context).first().text:
            # The rows come from the search, which knows neither corrections nor styles.
            chosen = partial(self._converter.with_choices, reading=reading, context=context)
            rows = rewritten(rows, lambda found: restyle(chosen(found)))
        return self._allowed(documents), spelling.rows(rows)

    def _allowed(self, rows: list[Suggestion]) -> list[Suggestion]:
        if words := {surface for _, surface in self._user.dictionary.suppressed}:
            return [row for row in rows if not any(word in row.tail for word in words)]
        return rows

    def _own_completions(self, prefix: str) -> list[tuple[Collocation, float]]:
        found = self._user.learner.history.completions(prefix)
        if self._user.dictionary:
            words = self._user.dictionary.completions(prefix, 3, bulk=False)
            found += [(Collocation.of([word]), _USER_WORD_FAVOUR) for word in words]
            imported = self._user.dictionary.completions(prefix, 3)[len(words) :]
            found += [(Collocation.of([word]), -_USER_WORD_FAVOUR) for word in imported]
        return found

    def next_words(self, context: str) -> list[Suggestion]:
        rows = self.completer.next_words(context, self._settings.page_size)
        return self._converter.spelling.rows(rows)
