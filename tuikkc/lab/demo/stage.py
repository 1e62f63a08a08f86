"""Setting the demonstration up in a home of its own, so that the user's is left alone."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TextIO

from tuikkc.engine.engine import Engine
from tuikkc.ime.method import InputMethod
from tuikkc.lab.demo.material import hold_out, sample
from tuikkc.lab.demo.player import Player
from tuikkc.lab.demo.script import Setup
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.editor.text_file import TextFile


def perform(
    terminal: TextIO, folder: Path, own: Settings, docs: Sequence[Path], speed: float
) -> tuple[int, list[list[str]]]:
    """The exit status, and the blocks of the results. All files are made in `folder`."""
    settings = Settings(layout=own.layout, ambiguous_width=own.ambiguous_width)
    home, numbers = Home.under(folder / "home"), count()
    if docs:
        with closing(Engine(settings, home=home)) as engine:
            material = hold_out(docs, engine, folder / "documents")
    else:
        material = sample()

    def open_method(setup: Setup) -> InputMethod:
        documents, learning = setup
        fresh = Home.under(folder / str(next(numbers)))
        engine = Engine(
            replace(settings, learning=learning),
            docs=material.documents if documents else (),
            home=fresh._replace(cache=home.cache) if documents else fresh,  # indexed only once
        )
        return InputMethod(engine=engine)

    if docs:  # index them now, not in the middle of the show
        open_method(Setup(documents=True)).close()
    editor = Editor(TextFile(), settings, home, lambda: open_method(Setup()))
    player = Player(editor, terminal, material, open_method, speed)
    try:
        return player.run(), player.results(80)
    finally:
        editor.close(keep_copy=False)
