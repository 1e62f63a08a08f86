"""What is typed with Japanese off or in private mode stays out of every byte of the home."""

import random

import pytest
from prompt_toolkit import PromptSession
from prompt_toolkit.history import InMemoryHistory
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from support import editing as keys
from support.editing import ctrl, in_process, pasted, press

from tuikkc import InputMethod, JapaneseInput
from tuikkc.cli.main import main
from tuikkc.learning.log.log_file import Log

# The open text has none of these characters, so that any two of a secret give it away.
OFF, PRIVATE, PASTED = "QZXJ", "ぬぺぽ", "鰐齧"
SECRET_STEPS = [
    f"<c-^>{OFF}<c-^>",
    f"<c-^>{OFF} {OFF}<left><c-^>",
    "<f3>nupepo<enter><f3>",
    "<f3>nupepo<f3><enter>",  # committed after private mode has ended
]
OPEN_STEPS = ["desu<enter>", "tenki<space><enter>", "ka<tab><enter>", "<space>", "<enter>"]
MOVES = ["<left>", "<right>", "<end>", "<home>", "<bs>", "<c-z>", "<c-y>", "<c-a><c-x>", "<c-v>"]
ENCODINGS = ("utf-8", "utf-16-le", "utf-32-le", "unicode_escape", "cp932")


def leaks(home, *secrets):
    pairs = [secret[at : at + 2] for secret in secrets for at in range(len(secret) - 1)]
    # Two bytes would turn up in any large array by chance.
    texts = [text for text in (*secrets, *pairs) if len(text.encode()) >= 4]
    forms = {text.encode(encoding) for text in texts for encoding in ENCODINGS}
    files = [path for path in home.data.rglob("*") if path.is_file()]
    return [path.name for path in files if any(form in path.read_bytes() for form in forms)]


@pytest.mark.parametrize("seed", range(2))
def test_any_editing_over_two_runs_leaves_no_secret(tmp_path, home, seed):
    chance, path = random.Random(seed), tmp_path / "a.txt"
    for steps in (SECRET_STEPS + OPEN_STEPS + MOVES, OPEN_STEPS + MOVES):
        running = in_process(path, home)
        for _ in range(30):
            press(running, chance.choice(steps))
            if chance.random() < 0.1 and steps[0] in SECRET_STEPS:
                switch = chance.choice(["<f3>", "<c-^>"])
                press(running, switch)
                running.paste(PASTED)
                press(running, switch)
            if chance.random() < 0.5:
                press(running, chance.choice(OPEN_STEPS[:3]))
        press(running, "<c-s>")
        running.close(keep_copy=False)
    assert main(["retrain"]) == 0
    assert len(Log(home).read().records) > 15
    assert leaks(home, OFF, PRIVATE, PASTED) == []


@pytest.mark.parametrize(
    "script",
    [
        "<f3>nupepo<enter><f3>",
        "<f3>nupepo<f3>",
        "<f3>nupepo<f3><enter>",
        "<f3>nupepo<enter><f3><c-z>|<c-y>",
        "<f3>nupepo<enter><f3><c-a><c-x>|<c-v>",
        "<f3>nupepo<enter><c-a><bs><f3><c-s>|<c-z>",
    ],
)
def test_private_text_reaches_no_recovery_copy(tmp_path, home, script):
    running = in_process(tmp_path / "a.txt", home)
    for part in script.split("|"):
        press(running, part)
        running.tick()
    assert PRIVATE in keys.shown(running)[1]
    running.close(keep_copy=True)
    assert leaks(home, PRIVATE) == []


def test_the_context_skips_a_secret_and_keeps_the_file_s_japanese(tmp_path, home):
    path = tmp_path / "a.txt"
    path.write_text("合言葉は")
    running = in_process(path, home)
    press(running, f"<end><c-^>{OFF}<c-^>d")
    assert running.input.method.context == ""
    press(running, "<esc>" + "<left>" * len(OFF) + "d")
    assert running.input.method.context == "合言葉は"


def test_the_words_before_a_commit_are_logged_if_they_were_committed(home):
    press(in_process(None, home), f"<c-^>{OFF}<c-^>neko<enter>desu<enter><bs>ne<enter>")
    confirmations = [record for record in Log(home).read().records if hasattr(record, "before")]
    assert ["".join(record.before) for record in confirmations] == ["", "ねこ", "ねこで"]


@pytest.mark.parametrize(
    "typed", [keys.TOGGLE + OFF + keys.TOGGLE, pasted(OFF), keys.UP, ctrl("e")], ids=repr
)
def test_a_prompt_logs_nothing_typed_off_pasted_or_recalled(home, typed):
    with InputMethod() as method, create_pipe_input() as keyboard:
        session = PromptSession(
            input=keyboard, output=DummyOutput(), history=InMemoryHistory([OFF])
        )
        JapaneseInput(method).attach(session)
        keyboard.send_text(typed + "desu\r\r")
        assert session.prompt(default=OFF).endswith(OFF + "です")
    assert len(Log(home).read().records) == 1
    assert leaks(home, OFF) == []


def test_a_program_that_sets_the_context_itself_leaks_nothing(home):
    text = ""
    with InputMethod() as method:
        for key in ["c-^", *OFF, "c-^", *"desu", "enter"]:
            method.context = text
            view = method.press(key)
            text += view.committed if view.used else key
    assert text == OFF + "です"
    assert leaks(home, OFF) == []
