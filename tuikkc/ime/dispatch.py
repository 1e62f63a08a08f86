"""From a key to what it does in the present state."""

import unicodedata
from collections.abc import Callable
from functools import partial

from tuikkc.errors import TuikkcError
from tuikkc.ime import choosing, composing, converting, idle
from tuikkc.ime.session import MAX_COMPOSITION, Session
from tuikkc.ime.transliterations import FORMS
from tuikkc.ime.view import State
from tuikkc.settings.language import Text
from tuikkc.text.kana import has_kanji
from tuikkc.text.printable import printable

PRIVATE_ON = Text(
    "Private mode: nothing is logged or learned", "プライベートモード: 記録も学習もしません"
)
PRIVATE_OFF = Text("Private mode is off", "プライベートモードを終了しました")
SET_CHOSEN = Text("Documents: {}", "文書セット: {}")
NO_OTHER_SET = Text(
    "There is no other set of documents: tuikkc docs add --set NAME PATH",
    "他の文書セットがありません: tuikkc docs add --set 名前 パス",
)

# In the middle of a composition these must not reach the text behind it.
_EDITING_KEYS = frozenset(
    ("space", "enter", "tab", "s-tab", "esc", "bs", "del", "c-del", "home", "end", "pgup", "pgdn")
) | {held + arrow for held in ("", "s-", "c-") for arrow in ("up", "down", "left", "right")}


def _switch_private(session: Session) -> None:
    session.engine.private = not session.engine.private
    if not session.engine.private:
        session.context = ""  # or the next record would hold private words as those before it
    session.tell(PRIVATE_ON if session.engine.private else PRIVATE_OFF)


def _next_set(session: Session) -> None:
    engine = session.engine
    engine.user.document_lists.reload()
    names = engine.user.document_lists.sets()
    if len(names) < 2:
        session.tell(NO_OTHER_SET)
        return
    current = engine.user.document_set or engine.user.document_lists.current
    name = names[(names.index(current) + 1) % len(names) if current in names else 0]
    engine.use_documents(name)
    if session.state in ("composing", "choosing"):
        composing.update(session)
    session.tell(SET_CHOSEN, name)
    if not engine.private:
        try:
            engine.user.document_lists.choose(name)
        except TuikkcError as error:
            session.message = str(error)


_SHARED: dict[str, Callable[[Session], object]] = {
    "private": _switch_private,
    "next-set": _next_set,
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


def insert(session: Session, text: str) -> None:
    session.just_committed = False
    text = unicodedata.normalize("NFC", text)
    fits = len(session.composer.text) + len(text) <= MAX_COMPOSITION and printable(text) == text
    if not (session.composer.text and fits and session.settings.mixed_input):
        commit(session)
        session.reset()
        session.just_committed = False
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
    elif refused or session.state != "composing":
        session.keys -= 1  # this key belongs to the next composition
        commit(session)
        session.keys = 1
    if refused:
        idle.pass_through(session, key)
    else:
        composing.type_key(session, key)
