"""The documents menu: adding, removing and switching documents, samples and named sets."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.store.paths import shipped
from tuikkc.ui.editor.dialogs import Choice, Item, Menu, PathPrompt, Prompt
from tuikkc.ui.editor.state import EditorState


def show_documents(editor: EditorState) -> None:
    _DocumentsMenu(editor).show()


class _DocumentsMenu:
    def __init__(self, editor: EditorState) -> None:
        self._editor = editor
        self._engine = editor.input.method.engine
        self._lists = self._engine.user.document_lists
        self._menu: Menu | None = None
        if not editor.private:
            self._lists.reload()

    @property
    def _set(self) -> str:
        name = self._engine.user.document_set
        return name if name and name in self._lists.sets() else self._lists.current

    def show(self) -> None:
        add = Choice(_("add"), partial(self._ask_path, self._set))
        items = [
            Item(_("Add a file or folder"), {"enter": add}, " +  "),
            *self._own(),
            Item(_("Samples (made up)"), {}),
            *self._samples(),
            Item(_("Sets"), {}),
            *self._sets(),
            Item(_("Make a new set"), {"enter": Choice(_("add"), self._ask_set)}, " +  "),
        ]
        title = (
            _("Documents (private: for this run only)") if self._editor.private else _("Documents")
        )
        self._menu = Menu(title, items, self._menu.selected if self._menu else 0)
        self._editor.show(self._menu)

    def _own(self) -> list[Item]:
        items = []
        for path in self._engine.user.docs:
            drop = self._choice(_("remove"), partial(self._drop, path))
            items.append(Item(_shown(path) + _(" (this run)"), {"del": drop}, "[x] "))
        for path, on in self._lists.entries(self._set):
            if path not in _sample_paths():
                choices = {
                    "enter": self._choice(
                        _("on/off"), partial(self._lists.switch, path, not on, self._set)
                    ),
                    "del": self._choice(_("remove"), partial(self._lists.remove, path, self._set)),
                }
                text = _shown(path) + ("" if os.path.exists(path) else _(" (missing)"))
                items.append(Item(text, choices, "[x] " if on else "[ ] "))
        return items

    def _samples(self) -> list[Item]:
        items = []
        for path in _sample_paths():
            on = path in self._lists.paths(self._set)
            switch = partial(self._lists.remove if on else self._lists.add, path, self._set)
            items.append(
                Item(
                    path.name,
                    {"enter": self._choice(_("on/off"), switch)},
                    "[x] " if on else "[ ] ",
                )
            )
        return items

    def _sets(self) -> list[Item]:
        return [
            Item(
                name,
                {"enter": self._choice(_("use"), partial(self._choose, name))},
                "(*) " if name == self._set else "( ) ",
            )
            for name in self._lists.sets()
        ]

    def _choice(self, label: str, change: Callable[[], object]) -> Choice:
        return Choice(label, partial(self._apply, change))

    def _apply(self, change: Callable[[], object]) -> None:
        try:
            change()
            self._engine.use_documents(self._set)
        except TuikkcError as error:
            self._editor.tell(str(error))
        self.show()

    def _ask_path(self, set_name: str) -> None:
        def add(path: Path) -> None:
            self._lists.add(path, set_name)
            if set_name != self._set:
                self._choose(set_name)

        self._editor.show(
            PathPrompt(_("Add a file or folder"), lambda path: self._apply(partial(add, path)))
        )

    def _ask_set(self) -> None:
        """A set lasts as long as it holds something, so its first document is asked for too."""
        self._editor.show(Prompt(_("Name of the new set"), self._ask_path, japanese=False))

    def _choose(self, name: str) -> None:
        self._lists.choose(name)
        self._engine.use_documents(self._lists.current)

    def _drop(self, path: Path) -> None:
        self._engine.use_documents(
            self._set, [kept for kept in self._engine.user.docs if kept != path]
        )


def _sample_paths() -> list[Path]:
    return sorted(Path(os.path.abspath(shipped("userdocs"))).glob("[!.]*"))


def _shown(path: Path) -> str:
    home = Path(os.path.expanduser("~"))
    return f"~/{path.relative_to(home)}" if home in path.parents[:-1] else str(path)
