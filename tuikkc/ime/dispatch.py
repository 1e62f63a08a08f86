"""From a key to what it does in the present state."""

import unicodedata
from collections.abc import Callable
from functools import partial

from tuikkc.errors import TuikkcError
from tuikkc.ime import choosing, composing, converting, idle
from tuikkc.ime.session import MAX_COMPOSITION, Session
from tuikkc.ime.transliterations import FORMS
from tuikkc.ime.view import State
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji
from tuikkc.text.printable import printable

# In the middle of a composition these must not reach the text behind it.
_EDITING_KEYS = frozenset(
    ("space", "enter", "tab", "s-tab", "esc", "bs", "del", "c-del", "home", "end", "pgup", "pgdn")
) | {held + arrow for held in ("", "s-", "c-") for arrow in ("up", "down", "left", "right")}


def _switch_private(session: Session) -> None:
    if session.engine.private:
        leave(session)  # what was typed in private mode is committed in it
    session.engine.private = not session.engine.private
    if not session.engine.private:
        session.context = ""  # or the next record would hold private words as those before it
        session.message = _("Private mode is off")
    else:
        session.message = _("Private mode: nothing is logged or learned")


def _next_set(session: Session) -> None:
    engine = session.engine
    engine.user.document_lists.reload()
    names = engine.user.document_lists.sets()
    if len(names) < 2:
        session.message = _("There is no other set of documents: tuikkc docs add --set NAME PATH")
        return
    current = engine.user.document_set or engine.user.document_lists.current
    name = names[(names.index(current) + 1) % len(names) if current in names else 0]
    engine.use_documents(name)
    if session.state in ("composing", "choosing"):
        composing.update(session)
    session.message = _("Documents: {}").format(name)
    if not engine.private:
        try:
            engine.user.document_lists.choose(name)
        except TuikkcError as error:
            session.message = str(error)


def _show_source(session: Session) -> None:
    menu = session.menu
    rows = [menu.highlighted] if menu.pane else menu.page("documents")
    if rows and rows[0].locate:
        session.message = rows[0].source()
    else:
        session.message = _("This row is not from your documents")


_SHARED: dict[str, Callable[[Session], object]] = {
    "private": _switch_private,
    "next-set": _next_set,
    "source": _show_source,
    **{form: partial(converting.show_form, form) for form in FORMS},
}
_ACTIONS: dict[State, dict[str, Callable[[Session], object]]] = {
    "idle": idle.ACTIONS | _SHARED,
    "composing": composing.ACTIONS | _SHARED,
    "choosing": choosing.ACTIONS | _SHARED,
    "converting": converting.ACTIONS | _SHARED,
}


def press(session: Session, key: str, action: str | None) -> None:
    state = session.state
    after_commit, session.just_committed = session.just_committed, False
    if state == "idle":
        session.keys = 0
        if action == "next-words" and not session.menu.rows["dictionary"]:
            action = None
        if action != "next-words":
            session.close_menu()
        if key == "bs" and after_commit:
            session.withdraw()
    session.keys += 1
    session.space_may_be_typed, session.space_converted = session.space_converted, False
    if action == "convert" and key == "space":
        composing.space(session)
    elif action:
        _ACTIONS[state][action](session)
    elif len(key) == 1 and printable(key) == key:
        _type(session, key)
    elif state != "idle":
        session.used = key in _EDITING_KEYS
    elif key == "space" and session.settings.space == "full":
        session.write("\u3000")
    else:
        idle.pass_through(session, key)
    if session.just_committed:
        session.just_committed = session.state == "idle" and session.used
        if session.just_committed:
            idle.offer_next_words(session)


def commit(session: Session) -> None:
    """Commit what is shown, if anything is."""
    if session.state != "idle":
        _ACTIONS[session.state]["commit"](session)


def leave(session: Session) -> None:
    """Commit because something else must happen, which teaches nothing about the candidates."""
    session.leaving = True
    try:
        commit(session)
    finally:
        session.leaving = False
    session.reset()
    session.just_committed = False


def insert(session: Session, text: str) -> None:
    session.just_committed = False
    text = unicodedata.normalize("NFC", text)
    fits = len(session.composer.text) + len(text) <= MAX_COMPOSITION and printable(text) == text
    if not (session.composer.text and fits and session.settings.mixed_input):
        leave(session)
        idle.pass_through(session, text if len(text) == 1 else "")
        return
    if session.state == "converting":
        converting.fix(session, everything=True)
    elif session.state == "choosing":
        choosing.fix(session)
    session.composer.insert(text)
    composing.update(session)


def _type(session: Session, key: str) -> None:
    if session.menu.pick(key):
        if session.conversion:
            converting.take_highlighted(session)
            session.close_menu()
        else:
            choosing.commit(session)
        return
    refused = not session.settings.mixed_input and has_kanji(key)
    if session.state == "idle":
        session.engine.poll()
    elif session.space_may_be_typed and session.conversion and key.isascii() and key.isalnum():
        composing.type_space(session)
    elif refused or session.state != "composing":
        session.keys -= 1  # this key belongs to the next composition
        commit(session)
        session.keys = 1
    if refused:
        idle.pass_through(session, key)
    else:
        composing.type_key(session, key)
