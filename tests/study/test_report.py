import base64
import re
import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from support.study import read_table, timed, write_record, write_study

from tuikkc.cli.main import main
from tuikkc.lab.study import report
from tuikkc.lab.study.tables import cell

SIX = "あいうえおか"  # five timed characters, so 300 / seconds a minute


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setattr(report, "find_spec", lambda name: None)


@pytest.fixture
def study(tmp_path):
    """Characters a minute under A and B: a 45 and 60, b 50 and 75, c 60 and 80, d 100 and none."""
    study = write_study(tmp_path / "study")
    seconds = {"a": ([10, 5], [5]), "b": ([6], [4]), "c": ([5], [3.75]), "d": ([3], [])}
    for name, times in seconds.items():
        trials = [timed(SIX, 100, round=0)]
        for position, condition in enumerate("AB", 1):
            trials += [
                timed(SIX, time, condition=condition, position=position, number=number)
                for number, time in enumerate(times[position - 1], 1)
            ]
        write_record(study, name, trials, [("A", "cpm", 3), ("B", "cpm", 5)], finished=name != "d")
    return study


def rows(study, table, **wanted):
    found = read_table(study / "report" / f"{table}.csv")
    return [row for row in found if wanted.items() <= row.items()]


def test_means_are_over_participants_and_differences_within_them(study, no_matplotlib, capsys):
    assert main(["study", "report", str(study)]) == 0
    assert [row["cpm"] for row in rows(study, "trials", participant="a")] == ["3", "30", "60", "60"]
    assert [row["cpm"] for row in rows(study, "participants", participant="a")] == ["45", "60"]
    (summary,) = rows(study, "summary", measure="cpm", condition="A")
    assert (summary["n"], summary["mean"]) == ("4", "63.75")
    # The differences are 15, 25 and 20: 20 +- 4.303 * 5 / sqrt(3).
    (paired,) = rows(study, "differences", measure="cpm", condition="B", baseline="A")
    found = [float(paired[name]) for name in ("n", "mean", "low", "high", "dz", "p")]
    assert found == pytest.approx([3, 20, 7.579, 32.421, 4, 0.0202], abs=1e-3)
    assert rows(study, "differences", measure="q_cpm")[0]["mean"] == "2"
    page, told = (study / "report" / "report.html").read_text("utf-8"), capsys.readouterr().err
    assert "20.0 [7.58, 32.4]" in page
    for warning in ("Not finished: d.", "matplotlib is missing"):
        assert warning in page
        assert warning in told


def test_doubts_about_the_design_are_on_the_page(study, no_matplotlib):
    write_record(write_study(study, seed=2), "e", [timed(SIX, 5)])
    write_study(study, seed=2, practice=1)
    warnings = " ".join(report.write_report(study, simulated=False).warnings)
    assert "changed between d and e, in seed (was 1)" in warnings
    assert "changed since these sessions, in practice (was 0)" in warnings
    assert "Sessions needed to balance them: 1." in warnings
    assert [row["design"] for row in rows(study, "participants", condition="A")] == [*"11112"]


def test_the_records_are_enough_for_a_report(study, no_matplotlib):
    (study / "design.toml").unlink()
    assert "could not be compared" in " ".join(report.write_report(study, simulated=False).warnings)
    assert len(rows(study, "participants")) == 7


def test_one_who_has_withdrawn_is_gone_from_the_next_report(tmp_path, no_matplotlib):
    study = write_study(tmp_path / "study")
    write_record(study, "stays", [timed(SIX, 1)])
    leaves = write_record(study, "leaves", [timed(SIX, 1)], [("A", "comment", "猫")])
    report.write_report(study, simulated=False)
    assert rows(study, "answers", participant="leaves")
    shutil.rmtree(leaves.parent)
    report.write_report(study, simulated=False)
    assert not any(b"leaves" in path.read_bytes() for path in (study / "report").iterdir())


def test_simulated_typists_are_never_pooled_with_people(study, no_matplotlib, capsys):
    path = write_record(study, "sim01", [timed(SIX, 1)], simulated=True)
    assert main(["study", "report", str(study)]) == 0
    assert "simulated typists are left out" in capsys.readouterr().err
    assert {row["simulated"] for row in rows(study, "trials")} == {"FALSE"}

    assert main(["study", "report", str(study), "--simulated"]) == 0
    assert "no person took part" in (study / "report-simulated" / "report.html").read_text("utf-8")
    for table in (study / "report-simulated").glob("*.csv"):
        assert all(row["simulated"] == "TRUE" for row in read_table(table))

    shutil.move(path.parent, study / "participants")
    assert main(["study", "report", str(study)]) == 1
    assert "is a simulated typist's record" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@A1", "＝１", "＋", "－１", "＠", " \t=1"])
def test_text_never_becomes_a_formula(text):
    assert cell(text) == f"'{text}"


def test_numbers_and_plain_text_stay_as_they_are():
    assert [cell(value) for value in (-1.5, -2, "a=1", "猫")] == ["-1.5", -2, "a=1", "猫"]


class Parsed(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_typed_text_stays_text(tmp_path):
    typed, name = '=1<script>"猫",</script>', "<b>$x^$欄"
    conditions = f'[[condition]]\nname = "A"\n[[condition]]\nname = "{name}"'
    study = write_study(tmp_path / "study", conditions, title="<i>題")
    for who, seconds in ("a", 1), ("b", 2):
        trials = [timed(SIX, seconds, typed), timed(SIX, 3, condition=name, position=2)]
        write_record(study, who, trials, [("A", "comment", typed), ("A", '"><u>', seconds)])
    files = report.write_report(study, simulated=False).files

    assert all(path.stat().st_mode & 0o077 == 0 for path in (*files, study / "report"))
    assert (study / "report" / "trials.csv").read_bytes().startswith(b"\xef\xbb\xbfparticipant,")
    assert rows(study, "trials")[0]["transcribed"] == f"'{typed}"
    assert rows(study, "answers")[0]["answer"] == rows(study, "keys")[1]["text"] == f"'{typed}"
    page = Parsed(files[-1].read_text("utf-8"))
    assert page.tags.isdisjoint({"script", "b", "i", "u", "link"})
    assert typed in page.text
    assert len(page.sources) > 15
    for source in page.sources:
        svg = base64.b64decode(re.fullmatch(r"data:image/svg\+xml;base64,(.+)", source)[1])
        assert name in "".join(ElementTree.fromstring(svg).itertext())


def test_a_study_without_trials_says_what_to_do(tmp_path, capsys):
    assert main(["study", "report", str(write_study(tmp_path / "study"))]) == 1
    assert "no measured trials yet: `tuikkc study run`" in capsys.readouterr().err


def test_a_japanese_report_has_japanese_plots_and_the_same_tables(study):
    def tables():
        return {path.name: path.read_bytes() for path in (study / "report").glob("*.csv")}

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(report, "find_spec", lambda name: None)
        assert main(["study", "report", str(study), "--language", "en"]) == 0
    english = tables()
    write_study(study, language="ja")
    assert main(["study", "report", str(study)]) == 0
    assert tables() == english
    html = (study / "report" / "report.html").read_text("utf-8")
    assert '<html lang="ja">' in html
    plots = [base64.b64decode(data).decode() for data in re.findall(r'base64,([^"]*)', html)]
    # As text, which the browser draws. Outlines would be from matplotlib's fonts, without kanji.
    assert "入力速度 (文字/分)</text>" in plots[0]
    shown = re.sub(r"<style.*?</style>|<[^>]*>", " ", html + "".join(plots), flags=re.DOTALL)
    assert not re.findall("[A-Za-z]{2,} [a-z]{2,}", shown)
