"""No command replaces or shortens a file that the user did not ask it to change."""

import json
import random
from contextlib import suppress

import pytest
from support.editing import in_process, press

from tuikkc.cli.main import main

ITEM = json.dumps({"id": "1", "reading": "ねこ", "context": "", "answers": ["猫"]}) + "\n"
FILES = {
    "thesis.txt": "論文の本文です。猫の話をします。\n",
    "words.tsv": "ねこ\t寝子\t名詞\n",
    "set.jsonl": ITEM,
    "study.toml": "# my own notes\n",
    "folder/set.jsonl": ITEM,
}
# Each is given every file and folder above, as someone might by mistake.
COMMANDS = [
    "dict export {}",
    "dict export --format skk {}",
    "dict import {}",
    "docs add {}",
    "docs text {}",
    "docs remove {}",
    "convert --docs {} ねこ",
    "study init {}",
    "study report {}",
    "eval accuracy set.jsonl --save {}",
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "work"
    (folder / "folder").mkdir(parents=True)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    (folder / "link.txt").symlink_to("thesis.txt")
    monkeypatch.chdir(folder)
    return folder


def contents(folder):
    return {name: (folder / name).read_text() for name in FILES}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_path_given_by_mistake_is_left_as_it_was(folder, command):
    main(["dict", "add", "いぬ", "戌"])
    for path in (*FILES, "link.txt", "folder", "."):
        with suppress(SystemExit):
            main(command.format(path).split())
        assert contents(folder) == FILES, path
    assert (folder / "link.txt").is_symlink()


def test_erasing_and_undoing_touch_no_document_or_imported_file(folder, home):
    running = in_process(folder / "thesis.txt", home)
    press(running, "neko<space><enter>")
    running.close(keep_copy=True)
    for command in (
        "docs add .",
        "dict import words.tsv",
        "log forget 猫",
        "dict undo",
        "retrain",
        "log clear -y",
    ):
        assert main(command.split()) == 0, command
        assert contents(folder) == FILES, command


@pytest.mark.parametrize("seed", range(2))
def test_the_editor_overwrites_another_file_only_after_a_yes(folder, home, seed):
    chance, running = random.Random(seed), in_process(None, home, documents=False)
    steps = ["a<enter>", "<c-s>", "<enter>", "<esc>", "n", "<c-q>", "<c-z>"]
    steps += [f"<c-r><c-u>{name}<enter>" for name in ("thesis.txt", "link.txt", "./words.tsv")]
    steps += ["<c-r><c-u>new.txt<enter>"]
    for _ in range(100):
        press(running, chance.choice(steps))
    assert contents(folder) == FILES
    press(running, "<esc><esc><esc><c-r><c-u>link.txt<enter>y")
    assert (folder / "thesis.txt").read_text() == running.draft.text
