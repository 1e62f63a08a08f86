"""The documents menu: adding, removing and switching documents, samples and named sets."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.errors import TuikkcError
from tuikkc.settings.language import Text
from tuikkc.store.paths import shipped
from tuikkc.ui.editor.dialogs import Choice, Item, Menu, PathPrompt, Prompt

if TYPE_CHECKING:
    from tuikkc.ui.editor.editor import Editor

TITLE = Text("Documents", "文書")
TITLE_PRIVATE = Text("Documents (private: for this run only)", "文書 (プライベート: 今回のみ)")
ADD_PATH = Text("Add a file or folder", "ファイルやフォルダを追加")
NEW_SET = Text("Make a new set", "新しいセットを作る")
SET_NAME = Text("Name of the new set", "新しいセットの名前")
SAMPLES, SETS = Text("Samples (made up)", "見本 (創作)"), Text("Sets", "セット")
THIS_RUN, MISSING = Text(" (this run)", " (今回のみ)"), Text(" (missing)", " (見つかりません)")
SWITCH, REMOVE = Text("on/off", "オン/オフ"), Text("remove", "削除")
ADD, USE = Text("add", "追加"), Text("use", "使う")


def show_documents(editor: "Editor") -> None:
    _DocumentsMenu(editor).show()


class _DocumentsMenu:
    def __init__(self, editor: "Editor") -> None:
        self._editor = editor
        self._engine = editor.input.method.engine
        self._shelf = self._engine.user.document_lists
        self._menu: Menu | None = None
        if not editor.private:
            self._shelf.reload()

    @property
    def _set(self) -> str:
        name = self._engine.user.document_set
        return name if name and name in self._shelf.sets() else self._shelf.current

    def show(self) -> None:
        say = self._editor.say
        add = Choice(ADD, partial(self._ask_path, self._set))
        items = [
            Item(say(ADD_PATH), {"enter": add}, " +  "),
            *self._own(),
            Item(say(SAMPLES), {}),
            *self._samples(),
            Item(say(SETS), {}),
            *self._sets(),
            Item(say(NEW_SET), {"enter": Choice(ADD, self._ask_set)}, " +  "),
        ]
        title = TITLE_PRIVATE if self._editor.private else TITLE
        self._menu = Menu(title, items, self._menu.selected if self._menu else 0)
        self._editor.show(self._menu)

    def _own(self) -> list[Item]:
        say, items = self._editor.say, []
        for path in self._engine.user.docs:
            drop = self._choice(REMOVE, partial(self._drop, path))
            items.append(Item(_shown(path) + say(THIS_RUN), {"del": drop}, "[x] "))
        for path, on in self._shelf.entries(self._set):
            if path not in _sample_paths():
                choices = {
                    "enter": self._choice(
                        SWITCH, partial(self._shelf.switch, path, not on, self._set)
                    ),
                    "del": self._choice(REMOVE, partial(self._shelf.remove, path, self._set)),
                }
                text = _shown(path) + ("" if os.path.exists(path) else say(MISSING))
                items.append(Item(text, choices, "[x] " if on else "[ ] "))
        return items

    def _samples(self) -> list[Item]:
        items = []
        for path in _sample_paths():
            on = path in self._shelf.paths(self._set)
            switch = partial(self._shelf.remove if on else self._shelf.add, path, self._set)
            items.append(
                Item(path.name, {"enter": self._choice(SWITCH, switch)}, "[x] " if on else "[ ] ")
            )
        return items

    def _sets(self) -> list[Item]:
        return [
            Item(
                name,
                {"enter": self._choice(USE, partial(self._choose, name))},
                "(*) " if name == self._set else "( ) ",
            )
            for name in self._shelf.sets()
        ]

    def _choice(self, label: Text, change: Callable[[], object]) -> Choice:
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
            self._shelf.add(path, set_name)
            if set_name != self._set:
                self._choose(set_name)

        self._editor.show(PathPrompt(ADD_PATH, lambda path: self._apply(partial(add, path))))

    def _ask_set(self) -> None:
        """A set lasts as long as it holds something, so its first document is asked for too."""
        self._editor.show(Prompt(SET_NAME, self._ask_path, japanese=False))

    def _choose(self, name: str) -> None:
        self._shelf.choose(name)
        self._engine.use_documents(self._shelf.current)

    def _drop(self, path: Path) -> None:
        self._engine.use_documents(
            self._set, [kept for kept in self._engine.user.docs if kept != path]
        )


def _sample_paths() -> list[Path]:
    return sorted(Path(os.path.abspath(shipped("userdocs"))).glob("[!.]*"))


def _shown(path: Path) -> str:
    home = Path(os.path.expanduser("~"))
    return f"~/{path.relative_to(home)}" if home in path.parents[:-1] else str(path)
