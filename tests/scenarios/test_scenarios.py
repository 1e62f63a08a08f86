"""Plays the .txt files beside this one. Each scenario starts with "== TITLE" and an empty home.

    set NAME = VALUE    a line of settings.toml
    document TEXT       a line of the user's documents
    word READING WORD [CLASS]   an entry of the user dictionary
    before TEXT         the text that is already there
    type KEYS           keys, as `tuikkc replay` takes them
    paste TEXT          a paste
    select TEXT         reconvert a selection
    choose TEXT         move down the list until TEXT is highlighted
    restart             close the input method and open another

These say what must be there. A lone "-" is nothing, ⏎ a line end and ␣ a space.

    text TEXT           the application's text
    preedit TEXT        or phrase by phrase, with the focus in brackets: 本を|[読む]
    state, pane, message    those fields of the view; a message need only contain TEXT
    repaired A B        the phrases that are marked as repaired
    label TEXT          of the highlighted row
    unused              the last key was left to the application
    left A B, right A B     rows on the page of that pane; "!A" is not there
    log HOW:TEXT ...    the confirmations that stand in the log
    readings A B        their readings
"""

from pathlib import Path

import pytest

from tuikkc import InputMethod
from tuikkc.ime.key_names import parse_keys
from tuikkc.ime.text_field import TextField
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import standing
from tuikkc.lexicon.user import UserDictionary
from tuikkc.lexicon.word import surface_of


def scenarios():
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        for scenario in path.read_text("utf-8").split("\n== ")[1:]:
            title, *lines = scenario.splitlines()
            steps = [line.split(maxsplit=1) for line in lines if line and line[0] != "#"]
            yield pytest.param(steps, id=f"{path.stem}: {title}")


class Player:
    def __init__(self, home):
        self.home = home
        self.documents = home.config / "document.txt"
        self.field = self.view = None
        self.starting_text = ""
        home.config.mkdir()

    def start(self):
        if not self.field:
            method = InputMethod([self.documents] if self.documents.exists() else [])
            self.field = TextField(method, self.starting_text)
        return self.field

    def restart(self, _=""):
        if self.field:
            self.field.method.close()
        self.field = None

    def set(self, line):
        with (self.home.config / "settings.toml").open("a", encoding="utf-8") as file:
            print(line, file=file)

    def document(self, line):
        with self.documents.open("a", encoding="utf-8") as file:
            print(line, file=file)

    def word(self, fields):
        UserDictionary(self.home).add(*fields.split())

    def before(self, text):
        self.starting_text = text

    def type(self, keys):
        for key in parse_keys(keys):
            self.view = self.start().press(key)

    def paste(self, text):
        self.view = self.start().apply(self.field.method.insert(text.replace("⏎", "\n")))

    def select(self, text):
        self.view = self.start().apply(self.field.method.reconvert(text.replace("⏎", "\n")))

    def choose(self, surface):
        if not self.view.pane:
            self.type("<space>")
        for _ in range(self.view.position[1]):
            if getattr(self.view, self.view.pane)[self.view.selected].surface == surface:
                return
            self.type("<space>")
        pytest.fail(f"{surface} is not among the candidates")

    def text(self, expected):
        assert self.field.text.replace("\n", "⏎").replace(" ", "␣") == expected

    def preedit(self, expected):
        if "[" in expected:
            spans = [f"[{text}]" if style == "focused" else text for text, style in self.view.spans]
            assert "|".join(spans) == expected
        else:
            assert self.view.preedit == expected

    def state(self, expected):
        assert self.view.state == expected

    def pane(self, expected):
        assert (self.view.pane or "") == expected

    def message(self, expected):
        assert expected in self.view.message

    def repaired(self, expected):
        assert [self.view.spans[at].text for at in self.view.repaired] == expected.split()

    def label(self, expected):
        assert getattr(self.view, self.view.pane)[self.view.selected].label == expected

    def readings(self, expected):
        records = standing(Log(self.home).read().records)
        assert ["".join(p.reading for p in r.confirmed) for r in records] == expected.split()

    def unused(self, _):
        assert not self.view.used

    def left(self, expected):
        self.rows(self.view.documents, expected)

    def right(self, expected):
        self.rows(self.view.dictionary, expected)

    def rows(self, pane, expected):
        surfaces = [row.surface for row in pane]
        assert expected or not surfaces
        for row in expected.split():
            assert (row.lstrip("!") in surfaces) != row.startswith("!"), (row, surfaces)

    def log(self, expected):
        records = standing(Log(self.home).read().records)
        assert [f"{r.how}:{surface_of(r.confirmed)}" for r in records] == expected.split()


@pytest.mark.parametrize("steps", list(scenarios()))
def test_scenario(steps, home):
    player = Player(home)
    for command, *rest in steps:
        print(command, *rest)  # a failure then shows how far it got
        getattr(player, command)("" if rest in ([], ["-"]) else rest[0])
    player.restart()
