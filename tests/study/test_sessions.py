"""Whole sessions through the real input method: on a pty, and with the simulated typist."""

import os
import signal

import pytest
from support.study import TWO_CONDITIONS, read_table, write_study
from support.terminal import TUIKKC, Terminal

from tuikkc.cli.main import main
from tuikkc.lab.study import record, report
from tuikkc.lab.study.measures import measure
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import standing
from tuikkc.store.paths import Home

ONE = '[[condition]]\nname = "A"\n'
QUESTIONS = """
[[question]]
name = "ease"
text = "Was it easy?"
steps = 7
[[question]]
name = "comment"
text = "Anything else?"
"""
JAPANESE = "日本語,にほんご\n"


def session(study, participant="P1", **options):
    return Terminal([*TUIKKC, "study", "run", study, "--participant", participant], **options)


def play(terminal, *steps):
    for screen, keys in steps:
        terminal.wait_for(screen)
        terminal.send(keys)


def read(study, participant="P1"):
    return record.read(study / "participants" / participant / "record.jsonl")


def learned(study, position=1):
    log = Log(Home.under(study / "participants" / "P1" / f"home-{position}"))
    return [confirmation.input for confirmation in standing(log.read().records)]


def test_a_whole_session_and_its_replay(tmp_path, home):
    study = write_study(
        tmp_path / "study",
        TWO_CONDITIONS + QUESTIONS,
        JAPANESE,
        trials=1,
        show_reading=True,
        instructions="Copy the phrase.",
    )
    with session(study) as terminal:
        play(terminal, ("Do you agree?", "y"), ("Copy the phrase.", "\r"), ("Part 1 of 2", "\r"))
        # An Enter on nothing, a paste and the key of private mode all do nothing.
        play(terminal, ("にほんご", "\r\x1b[200~日本語\x1b[201~\x1bORnihongo \r\r"))
        play(terminal, ("Now some", "\r"), ("Was it easy?", "\r96\r"), ("Anything", "hai\r\r"))
        play(terminal, ("Part 2 of 2", "\r"), ("にほんご", "a\r\r"))
        play(terminal, ("less than half", "\x7fnihongo"), ("Dictionary", " \r\r"))
        play(terminal, ("Now some", "\r"), ("Was it easy?", "\t"), ("Anything", "\r"))
        play(terminal, ("Thank you", "\r"))
        assert terminal.wait() == 0

    found = read(study)
    first, second = found.trials
    assert (found.finished, first.transcribed, second.transcribed) == (True, "日本語", "日本語")
    assert found.answers == {
        "A": {"ease": 6, "comment": "はい"},
        "B": {"ease": None, "comment": None},
    }
    assert [key.key for key in first.keys] == ["f3", *"nihongo", "space", "enter"]
    times = [key.time for key in first.keys]
    assert times == sorted(set(times))
    assert not first.keys[-3].view.dictionary
    assert second.keys[-3].view.dictionary[0].surface == "日本語"
    measured = measure(second)
    assert (measured["erased_text"], measured["conversions"], measured["mean_rank"]) == (1, 1, 1)
    assert (learned(study, 1), learned(study, 2)) == (["にほんご"], ["あ", "にほんご"])
    assert not home.data.exists()
    assert all(p.stat().st_mode & 0o077 == 0 for p in (study / "participants").rglob("*"))
    assert main(["study", "run", str(study), "--participant", "P1"]) == 1

    replay = [*TUIKKC, "study", "replay", study, "--participant", "P1", "--condition", "B"]
    with Terminal([*replay, "--speed", "100"]) as terminal:
        play(terminal, ("13/13", "\x1b[D\x1b[D"))
        terminal.wait_for("11/13")
        assert "> にほんご" in terminal.lines
        assert any("|   日本語" in line for line in terminal.lines)
        terminal.send("q")
        assert terminal.wait() == 0


def test_a_killed_session_resumes_at_its_trial_with_every_key_kept(tmp_path, capsys):
    study = write_study(tmp_path / "study", ONE, JAPANESE, practice=1, break_every=1)
    with session(study) as terminal:
        play(terminal, ("agree", "y"), ("Part 1", "\r"), ("Practice 1 of 1", "nihongo \r\r"))
        play(terminal, ("That was the practice", "\r"), ("Phrase 1 of 2", "neko\rsu"))
        terminal.wait_for("ねこす")
        with session(study) as second:
            assert second.wait() == 1
            assert "running in another terminal" in second.text
        os.kill(terminal.process.pid, signal.SIGKILL)
    assert learned(study) == ["にほんご", "ねこ"]

    with session(study) as terminal:
        play(terminal, ("Welcome back", "\r"), ("Part 1", "\r"), ("Phrase 1 of 2", "nihongo \r\r"))
        play(terminal, ("Rest for", "\r"), ("Phrase 2 of 2", "\x03"))
        assert terminal.wait() == 0
        assert "the same command resumes" in terminal.text
    _, killed, again, untouched = read(study).attempts
    assert ([key.key for key in killed.keys], killed.end) == ([*"neko", "enter", *"su"], None)
    assert (again.attempt, again.transcribed, untouched.keys) == (2, "日本語", [])
    assert learned(study) == ["にほんご", "にほんご"]

    assert main(["study", "replay", str(study), "--participant", "P1", "--trial", "1"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "P1  A  trial 1  interrupted: 日本語"
    assert lines[7].endswith("u       ねこ[す]")


def test_a_long_consent_must_be_seen_to_its_end_and_declining_saves_nothing(tmp_path):
    consent = "\n".join(f"第{number}条" for number in range(12))
    study = write_study(tmp_path / "study", consent=consent)
    with session(study, columns=40, rows=10, env={"LC_ALL": "ja_JP.UTF-8"}) as terminal:
        play(terminal, ("続き", "y "), ("第11条", ""), ("同意しない", "n"))
        assert terminal.wait() == 0
    assert not (study / "participants").exists()


@pytest.fixture
def pilot(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(report, "find_spec", lambda name: None)

    def run(conditions, phrases, typists, **settings):
        study = write_study(tmp_path / "study", conditions, phrases, **settings)
        assert main(["study", "simulate", str(study), "--participants", str(typists)]) == 0
        output = capsys.readouterr()
        assert main(["study", "report", str(study)]) == 0
        return read_table(study / "report-simulated" / "trials.csv"), output

    return run


def test_learning_stays_within_a_participant_and_a_condition(pilot):
    conditions = "".join(
        f'[[condition]]\nname = "{name}"\npanes = false\nlearning = {learning}\n'
        for name, learning in [("A", "true"), ("B", "true"), ("off", "false")]
    )
    trials, output = pilot(conditions, "篠杜峡,しのもりきょう\n", 2, trials=1, rounds=2)
    assert "no person took part" in output.out
    assert len(trials) == 12
    assert {row["transcribed"] for row in trials} == {"篠杜峡"}
    (untaught,) = {int(r["keys"]) for r in trials if r["round"] == "1" or r["condition"] == "off"}
    taught = [int(r["keys"]) for r in trials if r["round"] == "2" and r["condition"] != "off"]
    assert max(taught) < untaught


def test_documents_reach_only_their_condition_and_the_researchers_words_none(pilot, tmp_path):
    (tmp_path / "notes.txt").write_text("篠杜峡へ行く。篠杜峡は遠い。篠杜峡の秋。", "utf-8")
    conditions = ONE + '[[condition]]\nname = "B"\ndocuments = ["../notes.txt"]'
    assert main(["docs", "add", str(tmp_path / "notes.txt")]) == 0
    assert main(["dict", "add", "しのもりきょう", "篠杜峡"]) == 0
    (without, with_documents), _ = pilot(conditions, "篠杜峡,しのもりきょう\n", 1, trials=1)
    assert int(with_documents["keys"]) < len("sinomorikyou") + 2 < int(without["keys"])


def test_a_pilot_finds_readings_names_what_it_cannot_type_and_replaces_the_last(pilot):
    pilot(ONE, JAPANESE, 2, trials=1)
    trials, output = pilot(ONE, "日本語\n猫 好き,ねこ すき\n", 1)
    assert "under A, 猫 好き was not typed" in output.err
    assert [(row["participant"], row["transcribed"]) for row in trials] == [("sim01", "日本語")]
