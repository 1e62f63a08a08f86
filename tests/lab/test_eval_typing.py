import json

import pytest

from tuikkc.cli.main import main

WORDS = [["記録", "きろく"], ["の", "の"], ["雫鳴峠", "しずくなりとうげ"], ["。", "。"]]
TEXT = "".join(surface for surface, _ in WORDS)


@pytest.fixture
def folder(tmp_path):
    item = {"id": "1", "reading": "".join(kana for _, kana in WORDS), "answers": [TEXT]}
    (tmp_path / "ame.docs.txt").write_text(f"{TEXT}\n" * 5)
    for part in ("typed", "test"):
        (tmp_path / f"ame.{part}.jsonl").write_text(json.dumps(item | {"words": WORDS}) + "\n")
    return tmp_path


def test_documents_save_keys_and_move_the_curves(folder, home, capsys):
    plot = folder / "curves.svg"
    assert main(["eval", "typing", str(folder), "--sizes", "0", "--plot", str(plot)]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    keys, without, with_documents = (cells for cells in lines if cells[:1] == ["ame"])
    space, both = float(keys[2]), float(keys[6])
    assert both < space / 2
    assert float(keys[7].rstrip("%")) == pytest.approx(100 * (1 - both / space), abs=0.5)
    assert (without[2:4], without[-1]) == (["3", "1"], "0.00")
    assert with_documents[-2:] == ["100.00", "100.00"]
    assert "mean rank" in plot.read_text()
    assert not home.data.exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--sentences", "0"], "above 0"), (["--writer", "nobody"], "nobody.docs.txt")],
)
def test_a_mistake_is_named(folder, capsys, options, cause):
    assert main(["eval", "typing", str(folder), *options]) != 0
    assert cause in capsys.readouterr().err
