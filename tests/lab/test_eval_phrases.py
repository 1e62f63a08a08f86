import json
import unicodedata

import pytest

from tuikkc.cli.main import main
from tuikkc.lab.eval.phrase_boundaries import compare

ITEM = {
    "id": "a",
    "reading": "かぞくとはなれてくらす",
    "answers": ["家族と離れて暮らす"],
    "phrases": ["かぞくと", "はなれて", "くらす"],
}


def write(path, *rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(map(json.dumps, rows)))
    return str(path)


def test_precision_recall_and_bunsetsu():
    wanted = ["あい", "うえ", "おか", "きく"]
    cuts = compare([["あい", "う", "え", "おかきく"]], [wanted])
    assert cuts == pytest.approx((200 / 3, 200 / 3, 200 / 3, 25))


def test_boundaries_beside_punctuation_do_not_count():
    assert compare([["あい", "、うえ", "お", "。"]], [["あい、", "うえ", "お。"]]) == (100,) * 4


def test_the_command_compares_every_method_and_peer(tmp_path, capsys):
    items = write(tmp_path / "set.jsonl", {**ITEM, "id": "skipped"}, ITEM)
    write(tmp_path / "other/set.jsonl", {"id": "a", "phrases": ["かぞくと", "はなれてくらす"]})
    assert main(["eval", "phrases", items, "--skip", "1", "--peer", str(tmp_path / "other")]) == 0
    rows = {row[1]: row[2:] for row in map(str.split, capsys.readouterr().out.splitlines())}
    assert rows["other"] == ["1", "100.00", "50.00", "66.67", "33.33"]
    assert rows["two-bunsetsu"][3] == rows["statistical"][3] == "100.00"
    assert float(rows["one-bunsetsu"][3]) < 100


def test_decomposed_kana_give_the_same_figures(tmp_path, capsys):
    outputs = []
    for form in ("NFC", "NFD"):
        path = tmp_path / "set.jsonl"
        path.write_text(unicodedata.normalize(form, json.dumps(ITEM, ensure_ascii=False)), "utf-8")
        assert main(["eval", "phrases", str(path)]) == 0
        outputs.append(capsys.readouterr().out)
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize(
    ("phrases", "saved", "message"),
    [
        (None, None, "no items with phrases"),
        (["かぞくと"], None, "item a: needs phrases that join"),
        (7, None, "item a: needs phrases that join"),
        (ITEM["phrases"], None, "holds no outputs"),
        (ITEM["phrases"], {"id": "a"}, "'phrases' is missing"),
        (ITEM["phrases"], {"id": "b", "phrases": []}, "item a: needs phrases"),
    ],
)
def test_unusable_input_is_named(tmp_path, capsys, phrases, saved, message):
    items = write(tmp_path / "set.jsonl", {**ITEM, "phrases": phrases})
    if saved:
        write(tmp_path / "other/set.jsonl", saved)
    assert main(["eval", "phrases", items, "--peer", str(tmp_path / "other")]) == 1
    assert message in capsys.readouterr().err
