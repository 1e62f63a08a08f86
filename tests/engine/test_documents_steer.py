import pytest

from tuikkc.engine.engine import Engine
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import surface_of
from tuikkc.store.paths import shipped

FILLER = "朝から雨が降っていた。駅まで歩いて電車に乗った。会議は昼前に終わった。\n"


def engine_with(tmp_path, text):
    path = tmp_path / "notes.txt"
    path.write_text(text, encoding="utf-8")
    return Engine(docs=[path])


@pytest.mark.parametrize("others", ["", "classical.txt"])
@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("霧ヶ瀬", "きりがせ"),
        ("蒼鱗剤", "そうりんざい"),
        ("鴉羽根", "からすばね"),
        ("逆位相鍵", "ぎゃくいそうけん"),
    ],
)
def test_a_word_seen_once_converts_inside_a_sentence(tmp_path, word, reading, others):
    assert not SystemLexicon.open().spelled(word)
    typed = f"きのうは{reading}についてしらべた"
    assert word not in surface_of(Engine().converter.convert(typed))
    more = (shipped("userdocs") / others).read_text(encoding="utf-8") if others else ""
    engine = engine_with(tmp_path, f"{FILLER}{more}先日、{word}の話を聞いた。\n")
    assert surface_of(engine.converter.convert(typed)) == f"昨日は{word}について調べた"


def test_a_short_word_seen_once_beats_scraps_of_the_dictionary(tmp_path):
    assert not SystemLexicon.open().spelled("枝処")
    more = (shipped("userdocs") / "classical.txt").read_text(encoding="utf-8")
    engine = engine_with(tmp_path, f"{more}これは枝処である。\n")
    assert surface_of(engine.converter.convert("あたらしいえだしょをつかう")) == "新しい枝処を使う"
    assert engine.user.documents.index.is_term("枝処")
    assert not any(map(engine.user.documents.index.is_term, ["枝", "処で", "処理"]))


def test_such_a_word_is_marked_as_a_substring(tmp_path):
    engine = engine_with(tmp_path, f"{FILLER}先日、蒼鱗剤の話を聞いた。\n")
    first = engine.converter.candidates("そうりんざいを")[0]
    assert first.surface == "蒼鱗剤を"
    assert first.words[0].source == "substring"


def test_the_writers_spelling_is_followed(tmp_path):
    text = "".join(f"{who}は歩く事が出来る。\n{who}も読む事が出来た。\n" for who in "私彼姉父母兄")
    assert (
        surface_of(Engine().converter.convert("あねははしることができる")) == "姉は走ることができる"
    )
    assert (
        surface_of(engine_with(tmp_path, text).converter.convert("あねははしることができる"))
        == "姉は走る事が出来る"
    )


@pytest.mark.parametrize("sample", sorted(shipped("userdocs").iterdir()), ids=lambda p: p.name)
def test_ordinary_text_is_left_alone(sample):
    readings = ["らいしゅうのかいぎはごごからです", "せいふはけいざいたいさくをはっぴょうした"]
    general, personal = Engine(), Engine(docs=[sample])
    for reading in readings:
        assert surface_of(personal.converter.convert(reading)) == surface_of(
            general.converter.convert(reading)
        )


@pytest.mark.parametrize("text", ["あ", "\n\n語\n", "abc", "😀" * 50])
def test_a_tiny_or_odd_document_does_no_harm(tmp_path, text):
    assert (
        surface_of(engine_with(tmp_path, text).converter.convert("にほんごをかく"))
        == "日本語を書く"
    )


def test_backspacing_and_retyping_find_the_same_substrings(tmp_path):
    engine = engine_with(tmp_path, f"{FILLER}先日、蒼鱗剤の話を聞いた。\n")
    reading = "きのうのあさからずっとかんがえていたのはそうりんざい"
    for text in (reading, "べつ", reading[:-1], reading[:-4] + "ん", reading[:3], reading):
        phrases = engine.converter.convert(text)
    assert surface_of(phrases).endswith("蒼鱗剤")
