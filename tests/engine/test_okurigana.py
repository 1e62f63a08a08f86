import pytest
from support.indexes import index_of

from tuikkc import Converter
from tuikkc.engine.engine import Engine
from tuikkc.engine.okurigana import Okurigana
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import surface_of

FILLER = "朝から雨が降っていた。駅まで歩いて電車に乗った。私は友人の家を訪ねた。\n"


def converted(tmp_path, text, typed):
    (tmp_path / "a.txt").write_text(FILLER + text, encoding="utf-8")
    with Converter(docs=[tmp_path / "a.txt"]) as converter:
        return converter.convert(typed, context=FILLER)


@pytest.mark.parametrize(
    ("text", "typed", "expected"),
    [
        ("新らしい本を買った。新らしい家に移った。", "あたらしいくつをはく", "新らしい靴を履く"),
        ("理由は明かだ。それは明かに違う。明かな嘘だ。", "あきらかなあやまりだ", "明かな誤りだ"),
        ("式を行なった。会を行なった。", "じっけんをおこなった", "実験を行なった"),
    ],
)
def test_a_word_takes_the_documents_okurigana(tmp_path, text, typed, expected):
    assert converted(tmp_path, "", typed) != expected
    assert converted(tmp_path, text, typed) == expected


@pytest.mark.parametrize(
    ("text", "typed", "expected"),
    [
        ("新らしい|本|と|新しい|家|。|" * 3, "あたらしいくつをはく", "新しい靴を履く"),
        ("山|を|見る|。|" * 3, "しゃしんをみせる", "写真を見せる"),
        ("細い|道|だ|。|" * 3, "こまかいすながある", "細かい砂がある"),
        ("新らしい|本|だ|。|" * 3, "新しいくつをはく", "新しい靴を履く"),
    ],
    ids=["the rarer spelling", "another verb", "another adjective", "typed in kanji"],
)
def test_other_okurigana_are_left_alone(text, typed, expected):
    okurigana = Okurigana(index_of(text), SystemLexicon.open())
    assert surface_of(okurigana.phrases(Engine().converter.convert(typed))) == expected
