"""`first_right_share` and `personal_share`, from keys given to the real input method."""

import pytest
from support.study import read_table, write_study

from tuikkc.cli.main import main
from tuikkc.lab.study import record, report
from tuikkc.lab.study.design import read_design
from tuikkc.lab.study.folder import Roster
from tuikkc.lab.study.measures import choices, measure, right_at_first
from tuikkc.lab.study.procedure import Copy, Session, edit


@pytest.fixture
def study(tmp_path):
    return tmp_path / "study"


def typed(study, *trials, condition="", watch=lambda method: None):
    """Each trial is words: romaji, or the name of a key in <>."""
    write_study(study, f'[[condition]]\nname = "A"\n{condition}', trials=len(trials))
    roster, design = Roster(study, simulated=False), read_design(study)
    roster.enrol("P1", design)
    script = iter(trials)
    for step in Session(roster.path("P1"), design).steps():
        if isinstance(step, Copy):
            for word in next(script).split():
                for key in [word[1:-1]] if word.startswith("<") else word:
                    view = step.method.press(key)
                    step.draft.insert(view.committed, view.erase)
                    edit(step.draft, key, view)
                    step.note(key, view, 1.0, 0.0)
            watch(step.method)
            step.end(2.0)
    return record.read(roster.path("P1")).trials


CONVERSIONS = {
    "nihongo <space> <enter>": [True],
    "nihongo <space> neko <space> <enter>": [True, True],  # typing on commits
    "kikai <space> <space> <enter>": [False],
    "kikai <space> <space> <up> <enter>": [True],  # the list was only looked at
    "kikai <space> <f7> <enter>": [False],
    "nekogasuki <space> <s-left> <s-right> <enter>": [False],  # the same text, but resized
    "neko <space> <s-right> <enter>": [True],  # there was nothing to extend over
    "kikai <space> <esc> <esc> neko <space> <enter>": [False, True],
    "nekogasuki <space> <c-n> <enter>": [True],  # a phrase at a time
    "nekogasuki <space> <c-n> <space> <enter>": [False],
    "kikai <space> <enter> <f5> <space> <enter>": [False],  # undone and changed
    "kikai <space> <enter> <f5> <enter>": [True],
    "neko <f7> <enter> neko <enter> niho <tab> <enter>": [],  # no Space
}


def test_what_is_right_at_the_first_space(study):
    trials = typed(study, *CONVERSIONS, condition="learning = false")
    assert dict(zip(CONVERSIONS, map(right_at_first, trials), strict=True)) == CONVERSIONS
    shares = [measure(trial)["first_right_share"] for trial in trials]
    assert (shares[0], shares[2], shares[7], shares[-1]) == (100, 0, 50, None)


def test_a_live_conversion_needs_no_space(study):
    (trial,) = typed(
        study, "nihongo <enter> kikai <space> <space> <enter>", condition="live = true"
    )
    assert right_at_first(trial) == [True, False]


def test_a_name_from_the_documents_is_personal_and_a_common_word_is_not(study, tmp_path):
    (tmp_path / "notes.txt").write_text("篠杜峡へ行く。篠杜峡は遠い。篠杜峡の秋。" * 3, "utf-8")
    name, common, in_parts = typed(
        study,
        "sinomorikyou <tab> <enter> <enter> nihongo <space> <enter> no <enter>",
        "nihongo <s-tab> <enter>",
        "nekogasuki <space> <c-n> <enter>",
        condition='learning = false\ndocuments = ["../notes.txt"]',
    )
    assert name.transcribed.startswith("篠杜峡")
    assert [choice.general == choice.confirmed for choice in choices(name)] == [False, True]
    assert [measure(trial)["personal_share"] for trial in (name, common, in_parts)] == [50, 0, 0]
    assert [choice.general for choice in choices(in_parts)] == ["猫が", "好き"]


def test_what_learning_puts_first_is_personal(study):
    taught, again = typed(study, "kikai <space> <space> <enter>", "kikai <space> <enter>")
    assert again.transcribed == taught.transcribed
    assert choices(again)[0].general == choices(taught)[0].offered
    assert (measure(again)["first_right_share"], measure(again)["personal_share"]) == (100, 100)


def test_no_key_waits_for_the_general_conversion(study, monkeypatch):
    from tuikkc.lab.study import apparatus

    asked, during_keys = [], []
    monkeypatch.setattr(apparatus, "general_first", lambda *args: asked.append(args) or "")
    typed(study, "neko <space> <enter>", watch=lambda method: during_keys.extend(asked))
    assert (len(during_keys), len(asked)) == (0, 1)


def test_the_new_columns_come_last(study, monkeypatch):
    monkeypatch.setattr(report, "find_spec", lambda name: None)
    typed(study, "nihongo <space> <enter>")
    assert main(["study", "report", str(study)]) == 0
    (row,) = read_table(study / "report" / "trials.csv")
    assert list(row)[-3:] == ["max_latency", "first_right_share", "personal_share"]
    assert list(row.values())[-2:] == ["100", "0"]
    assert list(read_table(study / "report" / "participants.csv")[0])[-2:] == list(row)[-2:]
