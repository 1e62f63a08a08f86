"""While romaji is being typed and nothing is highlighted."""

from collections.abc import Callable
from functools import partial

from tuikkc.convert.keystrokes.reader import is_english
from tuikkc.ime.conversion import Conversion
from tuikkc.ime.menu import Menu
from tuikkc.ime.session import MAX_COMPOSITION, Session
from tuikkc.ime.view import Pane
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.messages import _
from tuikkc.text.composer import Composer, last_kana
from tuikkc.text.kana import has_kanji, to_hiragana


def update(session: Session) -> None:
    """Bring the panes, and the live conversion, up to date with the composition."""
    composer, settings = session.composer, session.settings
    if not composer.text:
        session.reset()
        return
    session.conversion, session.live = None, []
    if settings.panes:
        rows = session.candidates.panes(composer, session.context)
        session.menu = Menu(settings.page_size, *rows)
    else:
        session.close_menu()
    if settings.live and composer.cursor == len(composer.text) and not session.live_paused:
        session.live = session.candidates.live(composer, session.context)
        if (pending := composer.pending) and not last_kana(composer.table, pending):
            session.live.append(_as_typed(pending))


def type_key(session: Session, key: str) -> None:
    if len(session.composer.text) >= MAX_COMPOSITION and not _joins_pending(session.composer):
        session.composer.settle()
        phrases = session.candidates.read(session.composer, session.context)[1]
        session.commit("conversion", phrases, phrases)
    session.engine.converter.keys.type(session.composer, key)
    update(session)


def _joins_pending(composer: Composer) -> bool:
    """Whether the next key may finish a kana. A key that is held down never does."""
    return bool(composer.pending) and len(composer.text) < MAX_COMPOSITION + 3


def space(session: Session) -> None:
    """In Latin text the first Space is a space, and a second converts.

    After kana and a capitalized word it may be either: これはVim ends there, and これはVisual goes
    on. So it converts, and becomes a space if a letter or a digit follows.
    """
    composer = session.composer
    before = composer.text[: composer.cursor]
    if not before.endswith(" ") if composer.latin else composer.table.takes(composer.pending, " "):
        type_key(session, " ")
    elif is_english(composer) and not before.endswith(" "):
        type_space(session)
    else:
        if (
            before.endswith(" ")
            and len(composer.text) > 1
            and (composer.latin or composer.finds_words)
        ):
            composer.backspace()
        word = composer.last_word
        convert(session)
        spaced = before.removesuffix(word).endswith(" ")
        session.space_converted = (
            bool(word) and (spaced or not word.islower()) and before[-1] != " "
        )


def type_space(session: Session) -> None:
    """End the Latin word before the cursor with a space."""
    composer = session.composer
    if composer.last_word:
        composer.switch_latin()
    composer.insert(" ")
    update(session)


def convert(session: Session) -> Conversion:
    session.composer.settle()
    conversion = _show(session, *session.candidates.read(session.composer, session.context))
    notes = []
    for index, segment in enumerate(conversion.segments):
        if segment.is_repaired:
            typed = conversion.typed.part(*conversion.span(index)).literal().text
            notes.append(
                _("Read {typed} as {meant}").format(typed=typed, meant=segment.first.reading)
            )
    session.message = "; ".join(notes)
    return conversion


def convert_as_shown(session: Session) -> Conversion:
    """Without looking for slips, since the user is about to say how the keys are to be written."""
    composer = session.composer
    composer.settle()
    return _show(session, composer, session.candidates.convert(composer.text, session.context))


def _show(session: Session, typed: Composer, phrases: list[Phrase]) -> Conversion:
    session.conversion = Conversion(session.candidates, session.context, typed.part(), phrases)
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
