import re

import pytest
from rapidfuzz.distance import Levenshtein
from support import editing as keys
from support.editing import ctrl
from support.terminal import TUIKKC, Terminal

from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lab.demo.material import CORRECTIONS, ENGLISH, SLIP, hold_out, sample
from tuikkc.store.paths import shipped
from tuikkc.text.romaji import to_romaji


def test_the_sample_does_not_hold_the_sentences():
    material = sample()
    text = material.documents[0].read_text()
    assert not any(sentence.text in text for sentence in material.sentences)


def test_held_out_sentences_leave_the_documents_and_the_rest_keeps_its_lines(tmp_path):
    path = shipped("userdocs") / "clinical.txt"
    material = hold_out([path], Engine(), tmp_path / "copies")
    original, copy = path.read_text(), material.documents[0].read_text()
    assert len(material.sentences) == 3
    for sentence in material.sentences:
        assert sentence.text in original
        assert sentence.text not in copy
    assert copy[: copy.index("症例五")].count("\n") == original[: original.index("症例五")].count(
        "\n"
    )


def test_documents_without_a_sentence_are_refused(tmp_path):
    (tmp_path / "a.txt").write_text("English only.")
    with pytest.raises(TuikkcError, match="no Japanese sentence"):
        hold_out([tmp_path / "a.txt"], Engine(), tmp_path)
    with pytest.raises(TuikkcError, match="missing"):
        hold_out([tmp_path / "b.txt"], Engine(), tmp_path)


def test_the_demonstration_plays_measures_and_leaves_nothing_behind(tmp_path, home):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with Terminal([*TUIKKC, "demo", "--speed", "1000"], env={"TMPDIR": str(scratch)}) as terminal:
        terminal.wait_for("Measured in this demonstration", timeout=240)
        terminal.wait_for("q quit")
        terminal.wait_for("The typist is simulated")
        shown = terminal.text
        terminal.send("q")
        assert terminal.wait() == 0
        lines = terminal.lines
    assert re.search(r"[a-z]+ gave 蛸福亭 \(without documents: (?!蛸福亭)", shown)
    number, sentence = re.search(r"osaka.txt:(\d+): (.*)", shown).groups()
    assert sentence.strip(" .") in sample().documents[0].read_text().split("\n")[int(number) - 1]
    assert "蛸福亭" in sentence
    for typed, wanted in (ENGLISH, SLIP):
        assert f"{typed} gave {wanted}" in shown
    (case,) = (case for case in CORRECTIONS if f"One correction, to {case.taught.text}" in shown)
    assert f"has become {case.alike.text}" in shown
    assert f"{case.unlike.text} is unchanged" in shown

    rows = re.findall(r"^ +With.*?(\d+) +(\d+|-) *$", shown, re.MULTILINE)
    (keys_without, errors_without), (keys_with, errors_with), (keys_panes, _) = rows
    sentences = sample().sentences
    for title, errors in (("Without documents", errors_without), ("With documents", errors_with)):
        first = [line.strip() for line in lines[lines.index(title) + 1 :][:3]]
        wanted = [sentence.text for sentence in sentences]
        assert sum(map(Levenshtein.distance, first, wanted)) == int(errors)
    assert int(errors_with) < int(errors_without)
    letters = sum(len(to_romaji(sentence.reading)) for sentence in sentences)
    assert int(keys_panes) < letters < int(keys_with) < int(keys_without)
    assert not home.data.exists()
    assert not list(scratch.iterdir())


def test_the_presenter_steps_takes_over_and_gives_back():
    command = [*TUIKKC, "demo", "--speed", "0.1", "--docs", shipped("userdocs") / "chat.txt"]
    with Terminal(command) as terminal:
        terminal.wait_for("Without documents, the typist wants")
        terminal.send("n" * 5)
        terminal.wait_for("same keys with chat.txt")
        terminal.send(keys.RIGHT * 2)
        terminal.wait_for(lambda: re.search(r"^ 6/7  [a-z-]{2}$", terminal.text, re.MULTILINE))
        terminal.wait_for("Space play")
        terminal.send("t" + ctrl("c") + "jibunnde")
        terminal.wait_for("じぶんで")
        terminal.send(ctrl("n"))
        terminal.wait_for("same keys with chat.txt")
        terminal.send("q")
        assert terminal.wait() == 0
