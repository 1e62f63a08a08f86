"""How far one correction reaches, by its kind."""

import pytest

from tuikkc.cli.main import main
from tuikkc.engine.engine import Engine
from tuikkc.ime.method import InputMethod
from tuikkc.lab.eval.correction_reach import KANA_ONLY, Row, converted, correct_by_keys
from tuikkc.learning.retraining import retrain
from tuikkc.learning.snapshot import snapshot_path


def rows(text):
    return [Row("", *pair.split("=")) for pair in text.split()]


def teach(engine, text):
    method = InputMethod(engine=engine)
    for row in rows(text):
        assert converted(engine, row) != row.text
        assert correct_by_keys(method, row)
    return method


def wrong(engine, text):
    return [got for row in rows(text) if (got := converted(engine, row)) != row.text]


CASES = {  # the correction, what it should reach, and what it should leave alone
    "another word": (
        "ふかさをはかる=深さを量る",
        "ふかさをはかった=深さを量った ふかさをはかりました=深さを量りました",
        "こうじょうをはかる=向上を図る きょりをはかる=距離を測る",
    ),
    "another spelling": (
        "およぐことができる=泳ぐことが出来る",
        "よやくができた=予約が出来た だれでもできます=誰でも出来ます",
        "えきでまつ=駅で待つ",
    ),
    "a spelling whose kana are also another word": (
        "いぬがいる=犬が居る",
        "ねこがいる=猫が居る",
        "ごはんをたべている=ご飯を食べている",
    ),
    "a spelling in katakana": (
        "ねこがいる=ネコがいる",
        "ねこをみた=ネコを見た",
        "よくねこんでいる=よく寝込んでいる",
    ),
    "a name that the dictionary lists with its title": (
        "さいとうさんをまつ=齊藤さんを待つ",
        "さいとうかちょうがいる=齊藤課長がいる",
        "さいとをみる=サイトを見る",
    ),
    "a name": (
        "わたなべさんにあう=渡邊さんに会う",
        "わたなべくんがきた=渡邊君が来た わたなべせんせいのはなし=渡邊先生の話",
        "なべをあらう=鍋を洗う",
    ),
}


@pytest.mark.parametrize("later", ["at once", "replayed", "retrained"])
@pytest.mark.parametrize(("taught", "reached", "kept"), CASES.values(), ids=CASES)
def test_a_correction_reaches_its_own_kind_and_nothing_else(home, later, taught, reached, kept):
    engine = Engine(KANA_ONLY)
    assert len(wrong(engine, reached)) == len(rows(reached))
    teach(engine, taught)
    if later != "at once":
        engine.close()
        snapshot_path(home).unlink(missing_ok=True)
        if later == "retrained":
            retrain(home, KANA_ONLY)
        engine = Engine(KANA_ONLY)
    assert wrong(engine, f"{taught} {reached} {kept}") == []


@pytest.mark.parametrize(("taught", "reached", "kept"), CASES.values(), ids=CASES)
def test_undo_gives_back_exactly_the_earlier_conversions(taught, reached, kept):
    engine, sentences = Engine(KANA_ONLY), rows(f"{taught} {reached} {kept}")
    before = [converted(engine, row) for row in sentences]
    teach(engine, taught).press("f5")
    for each in (engine, Engine(KANA_ONLY)):
        assert [converted(each, row) for row in sentences] == before


def test_choosing_the_kanji_again_ends_a_rule_that_wrote_them_in_kana():
    engine = Engine(KANA_ONLY)
    teach(engine, "ともだちにあう=友達にあう せんせいにあう=先生に会う")
    assert wrong(engine, "ともだちにあう=友達にあう ははにあう=母に会う") == []


def test_the_measure_counts_what_is_reached_and_kept(tmp_path, capsys):
    kinds = zip(("teach", "spread", "keep"), CASES["another word"], strict=True)
    lines = [f"{kind}\t{row.reading}\t{row.text}\r\n" for kind, text in kinds for row in rows(text)]
    lines.append("spread\tあめがふる\t飴が降る\r\n")  # which has nothing to do with the correction
    (tmp_path / "cases.tsv").write_bytes("".join(lines).encode("cp932"))
    assert main(["eval", "corrections", str(tmp_path / "cases.tsv")]) == 0
    counts = [line.split()[-4:-1] for line in capsys.readouterr().out.splitlines()[1:]]
    assert counts == [["1", "1", "0"], ["2", "2", "0"], ["3", "2", "1"]]
