import json

import numpy as np
import pytest

from tuikkc.cli.main import main
from tuikkc.convert.completion_ranking import WEIGHTS
from tuikkc.lab.eval.completion import stops
from tuikkc.lab.eval.harness import fresh_engine
from tuikkc.lab.eval.sets import Item
from tuikkc.lexicon.word import surface_of

WORDS = [("日本語", "にほんご"), ("を", "を"), ("入力", "にゅうりょく")]


def test_stops_begin_at_a_words_second_kana():
    item = Item("1", "にほんごをにゅうりょく", ["日本語を入力"], "")._replace(words=WORDS)
    found = list(stops(item))
    assert found[:4] == [
        ("inside a word", "にほ", "日本語"),
        ("inside a word", "にほん", "日本語"),
        ("end of a word", "にほんご", "日本語"),
        ("inside a word", "にほんごをにゅ", "日本語を入力"),
    ]
    assert len(found) == 8


def test_only_a_row_that_the_sentence_begins_with_is_right(tmp_path, capsys):
    rows = [
        {"id": text, "reading": "ほん", "answers": [text], "words": [[text, "ほん"]]}
        for text in ("本", "犬")
    ]
    (tmp_path / "set.jsonl").write_text("\n".join(map(json.dumps, rows)))
    assert main(["eval", "completion", str(tmp_path / "set.jsonl")]) == 0
    last = capsys.readouterr().out.splitlines()[-1].split()
    assert (last[-4], last[-1]) == ("2", "50.00")


@pytest.mark.parametrize(
    ("reading", "pending"), [("せって", ()), ("にほんごを", ("か", "き")), ("ありがため", ())]
)
def test_the_features_that_are_fitted_add_up_to_the_cost_that_ranks(reading, pending):
    with fresh_engine() as engine:
        completer = engine.panes.completer
        conversion = [] if pending else engine.converter.draft(reading)
        options = completer.options(reading, pending, "", conversion)
        features = [completer.ranking.features(o, surface_of(conversion)) for o in options]
    assert any(option.item for option in options)
    costs = np.dot(features, list(WEIGHTS.values()))
    assert costs == pytest.approx([option.cost for option in options], abs=0.02)
