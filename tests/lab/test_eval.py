import json
from pathlib import Path
from unittest.mock import patch

import pytest

from tuikkc.cli.main import main
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.score import score
from tuikkc.lab.eval.sets import Item
from tuikkc.lab.eval.simulated_user import by_phrase, corrected
from tuikkc.lexicon.word import surface_of

PEOPLE = [("私", "わたし"), ("兄", "あに"), ("父", "ちち"), ("母", "はは"), ("先生", "せんせい")]
VERBS = [
    ("読む", "よむ"),
    ("書く", "かく"),
    ("話す", "はなす"),
    ("歩く", "あるく"),
    ("走る", "はしる"),
]


def write_rows(path, rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    return str(path)


def item(number, words):
    surface, reading = ("".join(column) for column in zip(*words, strict=True))
    return {"id": str(number), "reading": reading, "answers": [surface], "words": words}


@pytest.fixture
def writers(tmp_path):
    """One writer, who spells こと and できる in kanji."""
    ending = [("事", "こと"), ("が", "が"), ("出来る", "できる"), ("。", "。")]
    sentences = [[who, ("も", "も"), verb, *ending] for verb in VERBS for who in PEOPLE]
    items = [item(number, words) for number, words in enumerate(sentences)]
    write_rows(tmp_path / "a.typed.jsonl", items[:20] * 6)
    write_rows(tmp_path / "a.test.jsonl", items[20:])
    text = "\n".join(each["answers"][0] for each in items[:20])
    (tmp_path / "a.docs.txt").write_text(text, encoding="utf-8")
    return str(tmp_path)


def row(output, name):
    (line,) = [line for line in output.splitlines() if line.startswith(name + "  ")]
    return line.removeprefix(name).split()


def test_scores_worked_out_on_paper():
    items = [
        Item("a", "", ["記者の汽車", "貴社の汽車"]),
        Item("b", "", ["ＡＢ"]),
        Item("c", "", ["雨だ"]),
    ]
    result = score(items, {"a": "貴社の記者だ", "b": "AB"})
    # a: 3 edits from its second answer and 3 in common; b: right; c: missing, so 2 edits.
    assert result == pytest.approx((3, 1 / 3, 5 / 9, 5 / 8, 5 / 9, 10 / 17))


def test_accuracy_beside_a_peer(tmp_path, capsys):
    items = [item(1, [("日本語", "にほんご")]), item(2, [("講演", "こうえん")])]
    path = write_rows(tmp_path / "set.jsonl", items)
    write_rows(tmp_path / "other" / "set.jsonl", [{"id": "1", "output": "日本五"}])
    assert main(["eval", "accuracy", path, "--peer", str(tmp_path / "other")]) == 0
    _, ours, theirs = (line.split() for line in capsys.readouterr().out.splitlines())
    assert (ours[2:5], ours[-3:]) == (["2", "50.00", "40.00"], ["100.00", "40.00", "0.00"])
    assert theirs[1:5] == ["other", "2", "0.00", "60.00"]


def test_a_bad_line_of_a_set_is_named(tmp_path, capsys):
    path = write_rows(tmp_path / "set.jsonl", [item(1, [("雨", "あめ")]), {"id": 2}])
    assert main(["eval", "accuracy", path]) == 1
    assert "line 2: the field 'reading' is missing" in capsys.readouterr().err


def test_documents_lower_the_error_rate(writers, capsys):
    assert main(["eval", "personal", writers]) == 0
    output = capsys.readouterr().out
    without, with_documents, _ = map(float, row(output, "a"))
    assert with_documents < without / 2
    assert output.count("stochastic") == output.count("deterministic") == 3


def test_only_users_who_correct_teach_anything(writers, tmp_path, capsys):
    users = ["--user", "system", "--user", "realistic", "--user", "by phrase"]
    assert main(["eval", "learning", writers, *users, "--plot", str(tmp_path / "c.svg")]) == 0
    output = capsys.readouterr().out
    assert float(row(output, "system")[-1]) == 0
    assert float(row(output, "realistic")[-1]) > 50
    assert float(row(output, "by phrase")[-1]) > 50
    assert "Coverage" in (tmp_path / "c.svg").read_text()


def test_fitting_moves_the_weights_towards_the_answers(writers, capsys):
    from tuikkc.convert.weights import WEIGHTS

    assert main(["eval", "weights", f"{writers}/a.test.jsonl"]) == 0
    fitted = json.loads("{" + capsys.readouterr().out.strip().rstrip(",") + "}")
    assert fitted["hiragana"] - fitted["kanji"] > WEIGHTS["hiragana"] - WEIGHTS["kanji"] + 0.1


def test_fitting_the_search_narrows_a_beam_that_easy_text_does_not_need(writers):
    from tuikkc.convert.beam import BEAM, ESTIMATE, FIRST_LOOK
    from tuikkc.lab.eval.search_fitting import fitted_beam, fitted_estimate
    from tuikkc.lab.eval.sets import read_set

    converter, items = Engine().converter.statistical, read_set(Path(writers, "a.test.jsonl"))
    estimate = fitted_estimate(converter, items)
    assert estimate["recurrent"] == pytest.approx(ESTIMATE["recurrent"], abs=0.3)
    with patch.dict(FIRST_LOOK):
        beam = fitted_beam(converter, items[:2], BEAM._asdict() | FIRST_LOOK)
    assert 0 < beam["start_margin"] < BEAM.start_margin
    assert 0 < beam["rough_margin"] < BEAM.rough_margin


def test_a_simulated_correction_keeps_the_right_phrases():
    engine, words = Engine(), [("私", "わたし"), ("は", "は"), ("蒼鱗", "そうりん"), ("だ", "だ")]
    wanted = Item("", "わたしはそうりんだ", ["私は蒼鱗だ"], words=words)
    offered = engine.converter.convert(wanted.reading)
    chosen = corrected(offered, wanted)
    assert (chosen[0], surface_of(chosen)) == (offered[0], "私は蒼鱗だ")
    assert [part.reading for part in by_phrase(wanted)] == ["わたしは", "そうりんだ"]
