"""While romaji is being typed and nothing is highlighted."""

from collections.abc import Callable
from functools import partial

from tuikkc.ime.conversion import Conversion
from tuikkc.ime.menu import Menu
from tuikkc.ime.session import MAX_COMPOSITION, Session
from tuikkc.ime.view import Pane
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.composer import Composer
from tuikkc.text.kana import has_kanji, to_hiragana


def update(session: Session) -> None:
    """Bring the panes, and the live conversion, up to date with the composition."""
    composer, settings = session.composer, session.settings
    if not composer.text:
        session.reset()
        return
    at_end = composer.cursor == len(composer.text)
    pending = composer.pending if at_end else ""
    reading = composer.text[: len(composer.text) - len(pending)]
    session.conversion, session.live = None, []
    if settings.panes:
        rows = session.candidates.suggest(reading, pending, session.context)
        session.menu = Menu(settings.page_size, *rows)
    else:
        session.close_menu()
    if settings.live and at_end and not session.live_paused:
        if pending == "n":  # as Enter would have it
            reading, pending = reading + "ん", ""
        session.live = session.candidates.convert(reading, session.context) if reading else []
        session.live += [_as_typed(pending)] if pending else []


def type_key(session: Session, key: str) -> None:
    if len(session.composer.text) >= MAX_COMPOSITION and not _joins_pending(session.composer):
        session.composer.settle()
        phrases = session.candidates.convert(session.composer.text, session.context)
        session.commit("conversion", phrases, phrases)
    session.composer.type(key)
    update(session)


def _joins_pending(composer: Composer) -> bool:
    """Whether the next key may finish a kana. A key that is held down never does."""
    return bool(composer.pending) and len(composer.text) < MAX_COMPOSITION + 3


def space(session: Session) -> None:
    """In Latin text the first Space is a space, and a second converts."""
    composer = session.composer
    if composer.latin:
        if composer.text[composer.cursor - 1 : composer.cursor] != " ":
            type_key(session, " ")
            return
        if len(composer.text) > 1:
            composer.backspace()
    convert(session)


def convert(session: Session) -> Conversion:
    session.composer.settle()
    phrases = session.candidates.convert(session.composer.text, session.context)
    session.conversion = Conversion(session.candidates, session.context, phrases)
    session.close_menu()
    return session.conversion


def commit(session: Session) -> None:
    session.composer.settle()
    text = session.composer.text
    if session.live:
        session.commit("conversion", session.live, session.live)
        return
    # Kanji that were fixed or pasted need their readings before they can be learned.
    phrases = session.engine.converter.analyse(text, session.context) if has_kanji(text) else []
    session.commit("typed", phrases if surface_of(phrases) == text else [_as_typed(text)])


def _as_typed(text: str) -> Phrase:
    is_word = any(character.isalpha() for character in text)
    return Phrase(
        text, (Word(text, to_hiragana(text), source="unknown" if is_word else "special"),)
    )


def _discard(session: Session) -> None:
    if session.live and surface_of(session.live) != session.composer.text:
        session.live, session.live_paused = [], True  # the first Esc goes back to kana
    else:
        session.reset()


def _predict(panes: tuple[Pane, ...], session: Session) -> None:
    session.menu.enter(*panes)


def _edit(change: Callable[[Composer], None], session: Session) -> None:
    change(session.composer)
    update(session)


ACTIONS: dict[str, Callable[[Session], object]] = {
    "convert": convert,
    "predict": partial(_predict, ("documents", "dictionary")),
    "predict-dictionary": partial(_predict, ("dictionary", "documents")),
    "commit": commit,
    "discard": _discard,
    "backspace": partial(_edit, Composer.backspace),
    "delete": partial(_edit, Composer.delete),
    "left": partial(_edit, lambda composer: composer.move_to(composer.cursor - 1)),
    "right": partial(_edit, lambda composer: composer.move_to(composer.cursor + 1)),
    "home": partial(_edit, lambda composer: composer.move_to(0)),
    "end": partial(_edit, lambda composer: composer.move_to(len(composer.text))),
    "switch-latin": partial(_edit, Composer.switch_latin),
}
