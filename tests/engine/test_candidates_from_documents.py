"""A candidate list takes the documents' words, and none of their scraps."""

import pytest

from tuikkc.engine.engine import Engine
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.paths import shipped
from tuikkc.text.kana import has_kanji

FILLER = "朝から雨が降っていた。駅まで歩いて電車に乗った。私は友人の家を訪ねた。\n"


def listed(tmp_path, text, reading):
    (path := tmp_path / "a.txt").write_text((FILLER + text + "\n") * 3, encoding="utf-8")
    return [phrase.surface for phrase in Engine(docs=[path]).converter.candidates(reading, FILLER)]


@pytest.mark.parametrize(
    ("text", "reading", "scrap"),
    [
        ("切符を買う。財布を出す。", "さいふを", "切符を"),
        ("司会を頼んだ。次回を待つ。", "じかいを", "司会を"),
        ("その時上を見た。時間を計る。", "じかんを", "時上を"),
        ("母は薬を飲んだ。早く帰る。", "はやく", "は薬"),
        ("その男は来た。お母さんの声だ。", "おかあさんの", "男かあさんの"),
    ],
)
def test_a_string_that_can_only_be_misread_so_is_not_listed(tmp_path, text, reading, scrap):
    assert scrap not in listed(tmp_path, text, reading)


@pytest.mark.parametrize(
    ("text", "reading", "word"),
    [
        ("その場処を探す。場所を変える。場所を選ぶ。場所を取る。", "ばしょを", "場処を"),
        ("蒼鱗剤を飲む。蒼鱗剤を売る。霜鱗剤を売る。", "そうりんざいを", "霜鱗剤を"),
        ("｜本気《まじ》で言う。マジで困る。マジで眠い。マジで寒い。", "まじで", "本気で"),
    ],
    ids=["another spelling", "a new term", "ruby"],
)
def test_a_word_of_the_documents_is_listed_when_it_is_not_first(tmp_path, text, reading, word):
    assert word in listed(tmp_path, text, reading)[1:9]


@pytest.mark.parametrize("sample", ["chat.txt", "clinical.txt", "osaka.txt"])
def test_no_list_offers_a_common_word_under_a_reading_that_it_lacks(sample):
    engine, lexicon = Engine(docs=[shipped("userdocs") / sample]), SystemLexicon.open()
    lines = (shipped("userdocs") / sample).read_text(encoding="utf-8").split()[1:7]
    readings = [phrase.reading for line in lines for phrase in engine.converter.analyse(line)]
    assert len(readings) > 10
    for reading in readings:
        for phrase in engine.converter.candidates(reading, lines[0])[1:]:
            for word in phrase.words:
                if word.source == "substring" and has_kanji(word.surface):
                    assert not any(lexicon.rarity[e] < 96 for e in lexicon.spelled(word.surface))


@pytest.mark.parametrize(
    ("text", "reading", "rows"),
    [
        ("薬を注入する。宙に浮く。", "ちゅうに", ["宙に"]),
        ("入学した。医学を学ぶ。", "いがく", ["医学"]),
        ("司会を頼んだ。次回を待つ。", "じかいを", ["次回を"]),
        ("母は薬を飲んだ。早く帰る。", "はやく", ["早く"]),
        ("先日、蒼鱗剤を飲んだ。", "そうりんざいを", ["蒼鱗剤を"]),
        ("これはお茶だ。", "おちゃ", ["お茶"]),
    ],
)
def test_beside_a_list_the_left_pane_has_only_what_is_wholly_read_so(tmp_path, text, reading, rows):
    (path := tmp_path / "a.txt").write_text((FILLER + text + "\n") * 3, encoding="utf-8")
    assert [row.surface for row in Engine(docs=[path]).panes.in_documents(reading)] == rows
