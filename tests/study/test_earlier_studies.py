"""A study that an earlier release began goes on as it began."""

import shutil
from pathlib import Path

import pytest
from support.study import read_table, write_record, write_study

from tuikkc.cli.main import main
from tuikkc.lab.study import report
from tuikkc.lab.study.design import digest, read_design
from tuikkc.lab.study.folder import Roster
from tuikkc.lab.study.questionnaire import SCALES

SAMPLE = Path(__file__).with_name("record-v1.jsonl")
CONDITION = """
[[question]]
name = "ease"
text = "Was it easy?"
steps = 5
[[condition]]
name = "A"
page_size = 3
"""


@pytest.fixture
def study(tmp_path):
    """The design that the sample of version 1 was recorded under, with that record."""
    study = write_study(tmp_path / "study", CONDITION, "日本語,にほんご\n", trials=1)
    (study / "participants" / "scripted").mkdir(parents=True)
    shutil.copy(SAMPLE, study / "participants" / "scripted" / "record.jsonl")
    return study


def behaviour(study):
    settings = read_design(study).conditions[0].settings
    return settings.layout, settings.latin_words, settings.repairs


def test_it_keeps_its_behaviour_for_old_and_new_participants(study):
    assert behaviour(study) == ("fixed", False, False)
    assert 'layout = "fixed"' in read_design(study).notices[0]
    for participant in ("scripted", "next"):
        Roster(study, simulated=False).check(participant, read_design(study), design_changed=False)
    write_record(study, "next", [])
    shutil.rmtree(study / "participants" / "scripted")  # who has withdrawn
    assert behaviour(study) == ("fixed", False, False)
    shutil.rmtree(study / "participants")
    assert behaviour(study) == ("cursor", True, True)


def test_asking_for_the_new_behaviour_is_a_change_of_design(study, capsys):
    write_study(study, CONDITION + 'layout = "cursor"', "日本語,にほんご\n", trials=1)
    assert behaviour(study) == ("cursor", False, False)
    assert main(["study", "run", str(study), "--participant", "next"]) == 1
    assert "in settings of A" in capsys.readouterr().err


def test_its_report_leaves_empty_what_cannot_be_known(study, monkeypatch, capsys):
    monkeypatch.setattr(report, "find_spec", lambda name: None)
    assert main(["study", "report", str(study)]) == 0
    (row,) = read_table(study / "report" / "trials.csv")
    assert (row["first_right_share"], row["personal_share"]) == ("100", "")
    warnings = capsys.readouterr().err
    assert "An earlier tuikkc recorded trials of scripted" in warnings
    assert "changed" not in warnings


def test_the_built_in_questions_have_not_changed_in_either_language():
    """Their words are part of a design. An edit in ja.po would stop every study under way."""
    questions = [[q.text, q.low, q.high] for scale in SCALES.values() for q in scale]
    assert digest(questions) == "8b02d2422fc4"
