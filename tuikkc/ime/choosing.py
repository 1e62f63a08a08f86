"""While a row of a pane is highlighted, before any conversion."""

from collections.abc import Callable, Sequence

from tuikkc.ime import composing
from tuikkc.ime.session import Session
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import _
from tuikkc.text.printable import printable

# The actions that move the highlight, here and in a phrase's candidate list.
MOVES: dict[str, Callable[[Session], object]] = {
    "next": lambda session: session.menu.move(1),
    "previous": lambda session: session.menu.move(-1),
    "next-page": lambda session: session.menu.turn(1),
    "previous-page": lambda session: session.menu.turn(-1),
    "other-pane": lambda session: session.menu.other_pane(),
}


def commit(session: Session) -> None:
    menu = session.menu
    taken, pane, rank = menu.highlighted, menu.pane, menu.index
    menu.enter("dictionary")  # whose top row is what the system had first
    # Taking 競って for せって is no correction of the completion 設定 above it.
    is_finished = taken.reading == session.composer.text
    rivals = (row for row in menu.page(menu.pane or "dictionary") if row.reading == taken.reading)
    first = next(rivals, menu.highlighted) if is_finished else menu.highlighted
    session.commit("prediction", taken.phrases, first.phrases, pane, rank)


def fix(session: Session) -> None:
    composer = session.composer
    composer.replace(0, len(composer.text), printable(session.menu.highlighted.surface, ""))
    composing.update(session)


def forget_phrases(session: Session, phrases: Sequence[Phrase]) -> bool:
    forgotten = session.engine.forget(phrases)
    message = _("Forgotten: {}") if forgotten else _("{} was not learned, so it stays")
    session.message = message.format(surface_of(phrases))
    return forgotten


def _forget(session: Session) -> None:
    suggestion = session.menu.highlighted
    phrases, head = list(suggestion.phrases), suggestion.head
    # The head is only the conversion of what came before: the user has nothing against it.
    while len(phrases) > 1 and head.startswith(phrases[0].surface):
        head = head.removeprefix(phrases.pop(0).surface)
    if forget_phrases(session, phrases):
        composing.update(session)


def _back(session: Session) -> None:
    session.menu.leave()


ACTIONS = MOVES | {"commit": commit, "back": _back, "fix": fix, "forget": _forget}
