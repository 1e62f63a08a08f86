import pytest

from tuikkc.build.joyo_table import make_table
from tuikkc.convert.joyo_spelling import JoyoSpelling
from tuikkc.convert.suggestion import Suggestion
from tuikkc.lexicon import classes
from tuikkc.lexicon.joyo import JoyoTable
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word, surface_of


def spelling(*own):
    return JoyoSpelling(SystemLexicon.open(), lambda word: word.surface in own)


def phrase(surface, reading):
    return Phrase.of(surface, reading, "dictionary")


def pairs(text):
    return [tuple(item.split("=")) for item in text.split()]


WITHIN = (
    "皿=さら 発表=はっぴょう 受付=うけつけ 反応=はんのう 人々=ひとびと 今朝=けさ 腕時計=うでどけい "
)
WITHIN += (
    "手伝っ=てつだっ 来=こ 叱る=しかる 真冬=まふゆ 全日本=ぜんにほん 続く=つずく 数ヶ月=すうかげつ"
)
OUTSIDE = "綺麗=きれい=きれい 想い=おもい=おもい 斡旋=あっせん=あっせん 驚愕=きょうがく=きょうがく "
OUTSIDE += "漏洩=ろうえい=漏えい 味噌汁=みそしる=みそ汁 取り揃え=とりそろえ=取りそろえ "
OUTSIDE += "珈琲=こーひー=コーヒー"


@pytest.mark.parametrize(("surface", "reading"), pairs(WITHIN))
def test_words_within_the_table_stay(surface, reading):
    assert surface_of(spelling().phrases([phrase(surface, reading)])) == surface


@pytest.mark.parametrize(("surface", "reading", "written"), pairs(OUTSIDE))
def test_words_outside_it_go_into_kana(surface, reading, written):
    assert surface_of(spelling().phrases([phrase(surface, reading)])) == written


def test_names_typed_kanji_and_the_users_words_stay():
    surname = classes.find("名詞,固有名詞,人名,姓")
    kept = [
        Phrase("かじ", (Word("梶", "かじ", surname, surname),)),
        Phrase("き麗", phrase("綺麗", "きれい").words),
        Phrase.of("醤油", "しょうゆ", "user"),
        phrase("嘘", "うそ"),
    ]
    assert spelling("嘘").phrases(kept) == kept


def test_the_kanji_follow_their_kana_in_a_list():
    listed = spelling().candidates([phrase("嘘", "うそ")])
    assert [each.surface for each in listed] == ["うそ", "嘘"]


def test_completions_that_become_alike_are_one_row():
    def row(surface):
        return Suggestion(
            "皿が", surface, lambda: [phrase("皿が", "さらが"), phrase(surface, "きれい")]
        )

    (only,) = spelling().rows([row("綺麗"), row("きれい")])
    assert (only.head, only.tail, surface_of(only.phrases)) == ("皿が", "きれい", "皿がきれい")


def test_the_table_is_made_from_readings_and_examples():
    rows = [
        ["うける", "受", "訓", "受ける、受付"],
        ["つける", "付", "訓", "付ける"],
        ["ことし", "今朝", "付表", ""],  # a wrong reading in the source
    ]
    table = JoyoTable(make_table(rows, SystemLexicon.open()))
    assert table.allows("受付", "うけつけ")
    assert table.allows("今朝", "けさ")
    assert not table.allows("受", "じゅ")
