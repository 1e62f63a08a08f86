import shutil
from pathlib import Path

import pytest
from support.study import TWO_CONDITIONS, timed, write_record, write_study

from tuikkc.errors import TuikkcError, UsageError
from tuikkc.lab.study import record
from tuikkc.lab.study.design import read_design
from tuikkc.lab.study.folder import Roster, participant_id
from tuikkc.lab.study.measures import measure


@pytest.fixture
def study(tmp_path):
    return write_study(tmp_path / "study")


@pytest.mark.parametrize(
    "name",
    ["", " ", ".", "..", "../x", "a/b", "/tmp/x", "a\\b", "．．／x", "-x", "a\0", "a b", "x" * 33],
)
def test_an_id_cannot_name_another_place(name):
    with pytest.raises(UsageError, match="cannot be a participant's ID"):
        participant_id(name)


def test_ids_as_people_type_them():
    assert [participant_id(name) for name in ("Ｐ０１ ", "参加者-3")] == ["P01", "参加者-3"]


def test_ids_that_differ_only_in_case_are_refused(study):
    write_record(study, "P01", [])
    with pytest.raises(TuikkcError, match="there is a participant P01"):
        Roster(study, simulated=False).check("p01", read_design(study), design_changed=False)


def test_the_next_person_takes_the_slot_of_one_who_withdrew(study):
    paths = [write_record(study, name, []) for name in "abc"]
    assert [record.read_header(path).slot for path in paths] == [1, 2, 3]
    shutil.rmtree(paths[1].parent)
    assert [record.read_header(write_record(study, name, [])).slot for name in "de"] == [2, 4]


def test_a_cut_anywhere_loses_only_the_trial_in_hand(study):
    path = write_record(study, "a", [timed("猫", 1), timed("海", 1, number=2)], finished=False)
    data = path.read_bytes()
    second = data.rindex(b'{"type": "trial"')
    again = timed("海", 2, number=2)
    for size in range(second, len(data) - 1, 17):
        path.write_bytes(data[:size])
        assert [trial.transcribed for trial in record.read(path).trials] == ["猫"]
        for event in (again.start, *again.keys, again.end):
            record.append(path, event)
        assert [measure(trial)["seconds"] for trial in record.read(path).trials] == [1, 2]
        assert path.read_bytes().startswith(data[:size])


@pytest.mark.parametrize("damage", [b"\xff\x00junk", b'"time": "1",', b'"time": NaN,'])
def test_a_damaged_key_costs_its_trial_and_is_named(study, damage):
    path = write_record(study, "a", [timed("猫", 1), timed("海", 1, number=2)])
    path.write_bytes(path.read_bytes().replace(b'"time": 1,', damage, 1))
    found = record.read(path)
    assert [trial.transcribed for trial in found.trials] == ["海"]
    assert found.notices == [f"{path}: line 3 is damaged and was skipped"]


def test_a_newer_record_is_refused(study):
    path = write_record(study, "a", [])
    path.write_bytes(path.read_bytes().replace(b'"version": 2', b'"version": 3'))
    with pytest.raises(TuikkcError, match="is of version 3, and needs a newer tuikkc"):
        Roster(study, simulated=False).check("a", read_design(study), design_changed=False)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"seed": 5}, r"seed \(was 1\)"),
        ({"consent": "Other words"}, "consent"),
        ({"phrases": "海\n"}, "phrases"),
        ({"conditions": TWO_CONDITIONS + "learning = false"}, "settings of B"),
    ],
)
def test_a_changed_design_is_noticed(study, change, named):
    write_record(study, "a", [])
    roster, changed = Roster(study, simulated=False), read_design(write_study(study, **change))
    with pytest.raises(TuikkcError, match=f"since a began, in {named}:.*--design-changed"):
        roster.check("b", changed, design_changed=False)
    roster.check("b", changed, design_changed=True)
    with pytest.raises(TuikkcError, match="since a began"):
        roster.check("a", changed, design_changed=True)
    shutil.copytree(roster.folder / "a" / "design", study, dirs_exist_ok=True)
    roster.check("a", read_design(study), design_changed=False)


def test_a_changed_document_is_noticed_and_a_moved_study_is_not(study, tmp_path):
    (study / "notes.txt").write_text("猫", "utf-8")
    write_study(study, TWO_CONDITIONS + 'documents = ["notes.txt"]')
    write_record(study, "a", [])
    moved = study.rename(tmp_path / "moved")
    Roster(moved, simulated=False).check("a", read_design(moved), design_changed=False)
    (moved / "notes.txt").write_text("犬", "utf-8")
    with pytest.raises(TuikkcError, match="in documents of B"):
        Roster(moved, simulated=False).check("a", read_design(moved), design_changed=False)


def test_a_copied_record_is_not_counted_twice(study):
    folder = write_record(study, "a", []).parent
    shutil.copytree(folder, folder.with_name("a-backup"))
    with pytest.raises(TuikkcError, match="is the record of a"):
        Roster(study, simulated=False).headers()


def test_a_new_pilot_never_removes_a_person(study):
    path = write_record(study, "a", [])
    path.parent.parent.rename(study / "simulated")
    with pytest.raises(TuikkcError, match="is a person's record"):
        Roster(study, simulated=True).clear_simulated()
    assert (study / "simulated" / "a" / path.name).exists()


def test_the_sample_of_version_1_still_opens():
    found = record.read(Path(__file__).with_name("record-v1.jsonl"))
    assert (found.notices, found.finished) == ([], True)
    assert [(trial.attempt, bool(trial.end)) for trial in found.attempts] == [(1, False), (2, True)]
    (trial,) = found.trials
    measured = measure(trial)
    assert (trial.transcribed, measured["keys"], measured["erased_reading"]) == ("日本語", 11, 1)
    assert trial.keys[-3].view.dictionary[0].surface == "日本語"
    assert found.answers == {"A": {"ease": 4}}


def test_the_sample_of_version_2_still_opens():
    found = record.read(Path(__file__).with_name("record-v2.jsonl"))
    assert (found.notices, found.finished, found.header.defaults["layout"]) == ([], True, "cursor")
    measured = measure(found.trials[0])
    assert (measured["first_right_share"], measured["personal_share"]) == (0, 100)
