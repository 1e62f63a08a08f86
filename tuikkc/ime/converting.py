"""After Space: moving between phrases, resizing them and choosing their candidates."""

from collections.abc import Callable
from functools import partial

from tuikkc.ime import choosing, composing
from tuikkc.ime.conversion import Conversion
from tuikkc.ime.menu import Menu
from tuikkc.ime.other_readings import joined
from tuikkc.ime.session import Session
from tuikkc.ime.transliterations import in_form
from tuikkc.text.printable import printable


def _conversion(session: Session) -> Conversion:
    assert session.conversion
    return session.conversion


def open_list(session: Session) -> None:
    """Show the focused phrase's candidates, with the present one highlighted."""
    conversion = _conversion(session)
    phrase, candidates = conversion.focused.phrase, conversion.alternatives()
    reading, before = conversion.focused.first.reading, conversion.before(conversion.focus)
    documents = session.engine.panes.in_documents(reading, before) if session.settings.panes else []
    session.menu = Menu(session.settings.page_size, documents, candidates)
    session.menu.enter("dictionary")
    surfaces = [candidate.surface for candidate in candidates]
    session.menu.move(surfaces.index(phrase.surface) if phrase.surface in surfaces else 0)


def take_highlighted(session: Session) -> None:
    conversion, menu = _conversion(session), session.menu
    phrases = menu.highlighted.phrases
    reading = phrases[0].reading if menu.pane == "dictionary" else conversion.focused.first.reading
    phrase = joined(phrases, reading)
    conversion.choose(phrase, menu.pane, menu.index)


def _browse(move: Callable[[Session], object], session: Session) -> None:
    if not session.menu.pane:
        open_list(session)
        if session.space_may_be_typed:  # two Spaces after a Latin word convert, and no more
            return
    move(session)
    take_highlighted(session)


def show_form(form: str, session: Session) -> None:
    """F6 to F10 act on the focused phrase, or before converting on all that was typed."""
    if conversion := session.conversion:
        # A Latin form that is asked for again goes on to its next case.
        shown = conversion.focused.phrase.surface if conversion.focused.chosen else ""
    elif session.composer.text:
        conversion, shown = composing.convert_as_shown(session), ""
        conversion.join()
    else:
        return
    typed = conversion.typed.part(*conversion.span(conversion.focus))
    conversion.choose(in_form(form, typed, shown))
    session.close_menu()


def commit(session: Session) -> None:
    conversion = _conversion(session)
    furthest = max(conversion.segments, key=lambda s: (s.rank, s.pane is not None))
    session.commit("conversion", *conversion.outcome(), furthest.pane, furthest.rank)


def _commit_first(session: Session) -> None:
    rest = _conversion(session)
    if len(rest.segments) == 1:
        commit(session)
        return
    first = rest.split_first()
    session.composer, session.conversion = first.typed.literal(), first
    commit(session)
    session.composer, session.conversion = rest.typed.literal(), rest


def _back(session: Session) -> None:
    if original := _conversion(session).original:
        session.write(original)
        session.reset()
    else:
        session.live_paused = True
        composing.update(session)


def fix(session: Session, *, everything: bool = False) -> None:
    """Write the focused phrase and the user's choices into the composition. The rest is kana."""
    conversion = _conversion(session)
    composer = conversion.typed.part()
    for index in reversed(range(len(conversion.segments))):
        segment = conversion.segments[index]
        if everything or conversion.original or segment.chosen or index == conversion.focus:
            composer.replace(*conversion.span(index), printable(segment.phrase.surface, ""))
    session.composer = composer.literal()
    composing.update(session)


def _forget(session: Session) -> None:
    conversion = _conversion(session)
    if choosing.forget_phrases(session, [conversion.focused.phrase]):
        conversion.renew()
        session.close_menu()


def _focus(place: Callable[[int, int], int], session: Session) -> None:
    conversion = _conversion(session)
    last = len(conversion.segments) - 1
    conversion.focus = max(0, min(place(conversion.focus, last), last))
    session.close_menu()


def _resize(characters: int, session: Session) -> None:
    _conversion(session).resize(characters)
    session.close_menu()


ACTIONS: dict[str, Callable[[Session], object]] = {
    **{action: partial(_browse, move) for action, move in choosing.MOVES.items()},
    "phrase-left": partial(_focus, lambda focus, last: focus - 1),
    "phrase-right": partial(_focus, lambda focus, last: focus + 1),
    "home": partial(_focus, lambda focus, last: 0),
    "end": partial(_focus, lambda focus, last: last),
    "shrink": partial(_resize, -1),
    "extend": partial(_resize, 1),
    "commit": commit,
    "commit-first": _commit_first,
    "back": _back,
    "fix": fix,
    "forget": _forget,
}
