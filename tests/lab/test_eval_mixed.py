import json
from unittest.mock import patch

import pytest

from tuikkc.cli.main import main
from tuikkc.lab.eval import mixed_input
from tuikkc.lab.eval.mixed_input import RATES, clause_errors, mixture
from tuikkc.lab.eval.sets import Item
from tuikkc.lexicon.align import matches

WORDS = [("今日", "きょう"), ("は", "は"), ("コーヒー", "こーひー"), ("と", "と"),
         ("紅茶", "こうちゃ"), ("を", "を"), ("飲む", "のむ"), ("。", "。")]  # fmt: skip
SURFACE, READING = map("".join, zip(*WORDS, strict=True))


@pytest.mark.parametrize("words", [WORDS, None])
def test_mixtures_go_from_the_reading_to_the_text_and_only_gain_kanji(words):
    item = Item("a", READING, [SURFACE], words=words)
    for seed in range(20):
        typed = [mixture(item, rate, seed) for rate in RATES]
        assert (typed[0], typed[-1]) == (READING, SURFACE)
        assert all(matches(text, SURFACE, READING) for text in typed)
        assert all("コーヒー" in text or "こーひー" in text for text in typed)
        kept = [set(text) - set(READING) for text in typed]
        assert all(map(set.issubset, kept, kept[1:]))


def test_a_kanji_is_kept_at_the_rate():
    item = Item("a", READING, [SURFACE], words=WORDS)
    kept = sum("茶" in mixture(item, 0.25, seed) for seed in range(1000))
    assert 210 < kept < 290


@pytest.mark.parametrize(
    ("output", "errors"),
    [
        ("雨だが、行く！", 0),
        ("飴だが、行く!", 1),
        ("飴だが、逝く!", 2),
        ("あ、雨だが、行く", 0),
        ("", 2),
    ],
)
def test_clause_errors(output, errors):
    assert clause_errors(output, "雨だが、行く!") == (errors, 2)


def test_the_command_reports_errors_and_sizes_and_plots(tmp_path, capsys):
    # No converter would choose this answer, so it is wrong exactly until its kanji is given.
    item = {"id": 1, "reading": "これは、さかな。", "answers": ["これは、肴。"]}
    (tmp_path / "set.jsonl").write_text(json.dumps(item))
    plot = tmp_path / "mixed.svg"
    assert main(["eval", "mixed", str(tmp_path / "set.jsonl"), "--plot", str(plot)]) == 0
    rows = {line.split()[0]: line.split() for line in capsys.readouterr().out.split("\n") if line}
    assert (rows["set"][1], rows["set"][2], rows["set"][-1]) == ("2", "50.00", "0.00")
    assert 1 < float(rows["representative"][-1]) < 1.8 < float(rows["every"][-1])
    assert "Clauses with an error" in plot.read_text()


def test_fitting_trusts_finished_text_more_the_more_of_it_is_in_kana(tmp_path, monkeypatch):
    monkeypatch.setattr(mixed_input, "PRIOR_FILE", tmp_path / "prior.json")
    found = []
    for answer in ("ネコが好きです", "ネコがすきです"):
        words = [["ネコ", "ねこ"], ["が", "が"], [answer[3:5], "すき"], ["です", "です"]]
        item = {"id": 1, "reading": "ねこがすきです", "answers": [answer], "words": words}
        (tmp_path / "set.jsonl").write_text(json.dumps(item))
        with patch.dict(mixed_input.PRIOR):
            assert main(["eval", "mixed", str(tmp_path / "set.jsonl"), "--fit"]) == 0
        found.append(json.loads((tmp_path / "prior.json").read_text())["as written"])
    assert found[0] < found[1]
