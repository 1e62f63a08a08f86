"""The input method as its callers see it: keys in, view out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Self

from tuikkc.engine.engine import Engine
from tuikkc.ime import composing, dispatch, idle
from tuikkc.ime.key_names import CHARACTER_NAMES
from tuikkc.ime.keymap import keymap
from tuikkc.ime.other_readings import is_repair
from tuikkc.ime.session import CONTEXT_LENGTH, Session
from tuikkc.ime.view import Span, State, View
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

_HINTS: dict[State, str] = {
    "off": "toggle",
    "idle": "next-words toggle undo reconvert private next-set",
    "composing": "convert predict commit discard katakana latin",
    "choosing": "commit pick next other-pane back fix forget",
    "converting": "next pick commit phrase-right shrink extend back fix katakana forget",
}


def user_engine(docs: Sequence[str | PathLike[str]], private: bool) -> Engine:
    """An engine with the user's own settings."""
    settings = load_settings(Home.default())
    paths = [docs] if isinstance(docs, str | PathLike) else docs
    settings = replace(settings, private=settings.private or private)
    return Engine(settings, docs=[Path(path) for path in paths])


class InputMethod:
    """Give it each key; draw the `View` that it returns. It knows no terminal."""

    def __init__(
        self,
        docs: Sequence[str | PathLike[str]] = (),
        *,
        private: bool = False,
        engine: Engine | None = None,
    ) -> None:
        self.engine = engine or user_engine(docs, private)
        if private:
            self.engine.private = True
        # While this is false every key passes through, and a composition waits unseen.
        self.enabled = True
        self._keymap = keymap(self.engine.settings, self.engine.home)
        self._session = Session(self.engine)
        self.context_filter = self._session.context_filter

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def context(self) -> str:
        """The text before the cursor. A front end that knows it sets it before each key."""
        return self._session.context

    @context.setter
    def context(self, text: str) -> None:
        self._session.context = self.context_filter.usable(
            text[-CONTEXT_LENGTH:], private=self.engine.private
        )

    @property
    def view(self) -> View:
        """The present view, with nothing to erase, commit or tell."""
        self._session.begin()
        return self._view()

    def action(self, key: str) -> str | None:
        """What `key` would do now."""
        return self._keymap[self._state].get(key)

    def press(self, key: str) -> View:
        """`key` is one character or a name such as "space", "c-u" or "f7"."""
        session, key = self._session, CHARACTER_NAMES.get(key, key)
        session.begin()
        action = self.action(key)
        if action == "toggle":
            if self.enabled:
                dispatch.leave(self._session)
            self.enabled = not self.enabled
        elif self.enabled:
            dispatch.press(session, key, action)
        else:
            # What is typed with Japanese off may be a password, so it is never context.
            self.context_filter.typed_off(key if len(key) == 1 else "")
            idle.pass_through(session, "")
        return self._answer()

    def insert(self, text: str) -> View:
        """Pasted text joins the composition. Where it cannot, the view is not `used`."""
        self._session.begin()
        if self.enabled:
            dispatch.insert(self._session, text)
            if self.engine.private:
                self.context_filter.written(text, private=True)
        else:
            self.context_filter.typed_off(text)
            idle.pass_through(self._session, "")
        return self._answer()

    def reconvert(self, text: str) -> View:
        """Convert `text`, which the caller has removed. Esc gives it back as committed."""
        self._session.begin()
        dispatch.leave(self._session)
        idle.reconvert(self._session, text)
        self.enabled |= self._session.conversion is not None
        return self._answer()

    def flush(self) -> View:
        """Commit what is there."""
        self._session.begin()
        dispatch.leave(self._session)
        return self._answer()

    def refresh(self) -> View:
        """Take up documents that have been indexed or switched since the last key."""
        self._session.begin()
        if self._session.state == "composing":
            composing.update(self._session)
        return self._answer()

    def compare(self) -> tuple[str, str]:
        """The present input, or else the last, without and with documents and learning."""
        session = self._session
        composer, context = session.composer, session.context
        if not composer.text and session.commits:
            composer = session.commits[-1].composer
            context = context.removesuffix(session.commits[-1].text)
        typed = composer.part()
        typed.settle()
        if not typed.text:
            return "", ""
        general = surface_of(self.engine.general().converter.convert(typed.text, context))
        return general, surface_of(self.engine.converter.convert(typed.text, context))

    def hints(self) -> list[tuple[str, str]]:
        """The keys worth showing now, each with its action, the most useful first."""
        state, menu, composer = self._state, self._session.menu, self._session.composer
        keys = {action: key for key, action in reversed(self._keymap[state].items())}
        if menu.pane:
            keys["pick"] = f"1-{len(menu.page(menu.pane))}"
        if not menu.rows["dictionary"]:
            keys.pop("next-words", None)
        actions = _HINTS[state].split()
        if state == "composing" and (composer.latin or composer.last_word):
            actions.insert(0, "switch-latin")
        if menu.pane and menu.highlighted.locate:
            actions.insert(2, "source")
        return [(keys[action], action) for action in actions if action in keys]

    def bindings(self) -> dict[State, list[tuple[str, list[str]]]]:
        """Each state's actions with their keys."""
        listed: dict[State, dict[str, list[str]]] = {state: {} for state in self._keymap}
        for state, keys in self._keymap.items():
            for key, action in keys.items():
                listed[state].setdefault(action, []).append(key)
        return {state: list(actions.items()) for state, actions in listed.items()}

    def close(self) -> None:
        self.engine.close()

    @property
    def _state(self) -> State:
        return self._session.state if self.enabled else "off"

    def _answer(self) -> View:
        session = self._session
        if notices := self.engine.user.notices():
            session.message = "; ".join(filter(None, [session.message, *notices]))
        return self._view()

    def _view(self) -> View:
        session, menu, on = self._session, self._session.menu, self.enabled
        segments = session.conversion.segments if session.conversion else ()
        spans, cursor, repaired = _preedit(session) if on else ([], 0, [])
        return View(
            state=self._state,
            used=session.used,
            erase=session.erase,
            committed=session.committed,
            spans=spans,
            cursor=cursor,
            documents=menu.page("documents") if on else (),
            dictionary=menu.page("dictionary") if on else (),
            pane=menu.pane if on else None,
            selected=menu.row_on_page,
            position=menu.position,
            private=self.engine.private,
            message=printable(session.message),
            readings=[segment.first.reading for segment in segments] or (),
            repaired=repaired or (),
        )


def _preedit(session: Session) -> tuple[list[Span], int, list[int]]:
    """The spans, the cursor's place in them, and which of them were repaired."""
    if conversion := session.conversion:
        spans = [
            Span(
                printable(phrase.surface, ""), "focused" if at == conversion.focus else "converted"
            )
            for at, phrase in enumerate(conversion.phrases)
        ]
        repaired = [at for at, phrase in enumerate(conversion.phrases) if is_repair(phrase)]
        return spans, sum(len(span.text) for span in spans[: conversion.focus + 1]), repaired
    if session.menu.pane:
        text = printable(session.menu.highlighted.surface, "")
        return [Span(text, "focused")], len(text), []
    if session.live:
        runs = [(mark, surface_of(run)) for mark, run in groupby(session.live, is_repair)]
        spans = [Span(printable(text, ""), "converted") for _, text in runs]
        repaired = [at for at, (mark, _) in enumerate(runs) if mark]
        return spans, sum(len(span.text) for span in spans), repaired
    text = session.composer.text
    return [Span(text, "typed")] if text else [], session.composer.cursor, []
