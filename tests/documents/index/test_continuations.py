import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.indexes import index_of, offered, rows

from tuikkc.documents.index.continuations import Start, exact, suggest
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase
from tuikkc.text.kana import SENTENCE_ENDS
from tuikkc.text.romaji import continuations

TALE = (
    "源氏|の|君|は|物語|を|読ん|だ|。|源氏|の|君|は|紅葉|を|見|た|。|源氏|が|笑っ|た|。|\n|"
    "宮|は|玄関|で|笑っ|た|。|今日|も|物語|を|書い|た|。|人々|は|霞ヶ関|へ|行っ|た|。"
)


@pytest.fixture(scope="module")
def tale():
    return index_of(TALE)


@pytest.mark.parametrize(
    ("reading", "pending", "wanted"),
    [
        ("げ", "n", "源氏"),
        ("", "g", "源氏"),
        ("げ", "", "源氏"),
        ("げんじの", "k", "源氏の君は"),
        ("源じの", "", "源氏の君は"),
        ("もみ", "", "紅葉"),
        ("", "ky", "今日"),
        ("ひとび", "", "人々"),
        ("かすみが", "", "霞ヶ関"),
        ("げんか", "", "玄関"),  # which stands there only once
    ],
)
def test_a_prefix_finds_the_phrase(tale, reading, pending, wanted):
    assert wanted in offered(tale, reading, pending)


def test_pending_letters_rule_out_other_readings(tale):
    assert not offered(tale, "げ", "t")
    assert not any(surface.startswith("玄関") for surface in offered(tale, "げん", "j"))
    assert not any(surface.startswith("君") for surface in offered(tale, "", "ky"))


def test_a_word_is_not_matched_by_a_reading_it_never_has(tale):
    assert "物語を" in offered(tale, "もの")
    assert not offered(tale, "ぶつ")
    assert not offered(tale, "いま")


def test_a_word_that_the_dictionary_lacks_is_matched_kanji_by_kanji():
    assert not SystemLexicon.open().spelled("雫鳴峠")
    assert "雫鳴峠" in offered(index_of("あの|雫鳴峠|を|越え|た"), "しずくな")


def test_ruby_is_matched_from_its_first_kana():
    index = index_of("我が|強敵|よ", ruby=[("強敵", "ともがら")])
    assert "強敵" in offered(index, "とも")


def test_ruby_on_one_word_excuses_no_misreading_of_the_next():
    index = index_of("今日|は|幸い|だ|。|" * 3, ruby=[("今日", "きょう")])
    assert any("幸い" in row for row in offered(index, "きょうは", "s"))
    assert not any("幸い" in row for row in offered(index, "きょうは", "k"))


def test_candidates_do_not_start_inside_a_word():
    assert not offered(index_of("あの|かたつむり|だ"), "つむ")


def test_candidates_do_not_stop_inside_an_inflection():
    index = index_of("彼|は|言わ|れ|まし|た|。|また|言わ|れ|ませ|ん|。|そう|言わ|れ|た|。")
    assert set(offered(index, "いわ")) == {"言われました", "言われません", "言われた"}


def test_a_repeated_ending_is_offered_with_its_full_stop_too():
    index = index_of("ありません|。|花束|。|" * 5)
    assert offered(index, "あり") == ["ありません", "ありません。"]
    assert offered(index, "はな") == ["花束"]


def test_candidates_do_not_stop_at_a_prefix_or_a_comma():
    index = index_of("明日|、|お|寺|へ|。|明日|、|お|城|へ|。")
    assert offered(index, "あし") == ["明日"]


@given(
    st.lists(st.sampled_from([*"。！\n「」、のはっ", "雨", "雨雲", "あ", "アメ"]), max_size=40),
    st.sampled_from(["", "あ", "あめ", "雨", "あめ。", "の", "\0", "、"]),
    st.sampled_from(["", "m", "n"]),
    st.sampled_from(["", "。", "の", "雨の", "\0"]),
)
def test_rows_are_distinct_strings_of_one_sentence(words, reading, pending, context):
    found = rows(index_of("|".join(words)), reading, pending, context, limit=5)
    assert len({row.surface for row in found}) == len(found) <= 5
    for row in found:
        assert row.count == sum("".join(words).startswith(row.tail, at) for at in range(80)) > 0
        assert not set(row.surface) & set(SENTENCE_ENDS + "「」")


def test_the_text_before_the_cursor_ranks_the_rows():
    index = index_of("庭|の|花束|。|" * 3 + "川|の|花火|。|" * 3)
    assert offered(index, "はな", context="庭の")[0] == "花束"
    assert offered(index, "はな", context="川の")[0] == "花火"


def test_context_counts_up_to_four_characters():
    def first(before):
        marked = f"春|{before}|花束|。|" * 3 + f"夏|{before}|花火|。|" * 3
        return [offered(index_of(marked), "はな", context=s + before)[0] for s in "春夏"]

    assert first("の日の") == ["花束", "花火"]
    assert len(set(first("のよるの"))) == 1


def test_a_repeat_is_not_crowded_by_its_own_prefixes():
    index = index_of("会議|の|資料|を|印刷|する|。|" * 9 + "会社|。|会話|。|会計|。|" * 4)
    found = offered(index, "かい", limit=5)
    assert found[0] == "会議の資料を印刷する"
    assert {"会社", "会話", "会計"} <= set(found)


def test_a_common_word_stands_out_among_thousands_of_occurrences():
    endings = [f"{particle}|{noun}" for particle in "のはがをにもと" for noun in "山川海空雨雪花鳥"]
    index = index_of("".join(f"源氏|{ending}|。|" for ending in endings * 40) + "玄関|。")
    assert offered(index, "げ", "n")[0] == "源氏"
    assert "玄関" in offered(index, "げんか")


def test_a_later_start_keeps_the_head_and_its_phrases(tale):
    head = [Phrase.of("昨日", "きのう", "dictionary")]
    starts = [Start((), "きのうもみ", "", [tale]), Start(head, "もみ", "昨日", [tale])]
    asked = []

    def analyse(surface, typed):
        asked.append((surface, typed))
        return [Phrase.of(surface, "もみじ", "substring")]

    row = next(row for row in suggest([tale], starts, (), 7, analyse) if row.tail == "紅葉")
    assert (row.head, asked) == ("昨日", [])
    assert (row.reading, asked) == ("きのうもみじ", [("紅葉", "もみじ")])


@pytest.mark.parametrize(
    ("surface", "typed", "pending", "reading"),
    [
        ("源氏は", "げ", ("ん", "な"), "げんじ"),
        ("紅葉を", "こ", (), "こうよう"),
        ("紅葉を", "源", (), "源"),
        ("犍陀多は空", "かんだ", (), "かんだた"),
        ("を犍陀多は", "を", (), "をかんだた"),
    ],
)
def test_the_reading_is_carried_on_by_words_and_ruby(surface, typed, pending, reading):
    index = index_of("源氏|は|紅葉|を|犍|陀多|は|空", ruby=[("犍陀多", "かんだた")])
    assert index.read_on(surface, typed, pending) == reading


def test_a_head_that_the_documents_contradict_is_distrusted():
    index = index_of("源氏|の|。|山|の|。|" * 50)
    head = [Phrase.of("下", "げ", "dictionary")]
    starts = [Start(head, "", "下", [index]), Start((), "げ", "", [index])]
    found = [row.surface for row in suggest([index], starts, ("ん", "の"), 7, None)]
    assert sorted(found) == ["源氏", "源氏の", "源氏の。"]


def test_a_new_word_seldom_begins_inside_one_that_the_documents_have():
    index = index_of("よろしい|。|" * 9 + "さかい|。|" * 90)
    head = [Phrase.of("よろ", "よろ", "dictionary")]
    starts = [Start(head, "", "よろ", [index]), Start((), "よろ", "\n", [index])]
    found = suggest([index], starts, continuations("s"), 7, None)
    assert found[0].surface == "よろしい"


def test_another_kind_of_text_gives_its_usual_word_whatever_the_context():
    index = index_of("山|の|森|。|" * 9 + "白い|物|。|" * 30)
    assert offered(index, "も", context="山の")[0].startswith("森")
    assert offered(index, "も", context="山の", unlike=index)[0].startswith("物")


def test_several_indexes_share_the_page(tale):
    found = offered([tale, index_of("原稿|を|書く"), index_of("")], "げん")
    assert {"源氏", "原稿"} <= set(found)


def test_exact_matches_have_the_whole_reading():
    index = index_of("庭|の|橋|。|川|の|橋|。|朝|の|箸|。|柱|。|はしご")
    assert exact([index], "はし", "", 9) == [("橋", 2), ("箸", 1)]
    assert exact([index], "はし", "朝の", 1) == [("箸", 1)]
    assert exact([index], "", "", 9) == []


def test_a_row_knows_its_file_and_line():
    files = [("/notes/a.md", [3, 7]), ("/notes/b\x1b.txt", [1, 12])]
    built = index_of("序|\n|紅葉|\n|跋|\n|玄関", files=files)
    index = DocumentIndex(built.arrays())
    assert rows(index, "もみ")[0].locate() == "/notes/a.md:7"
    assert rows(index, "げん")[0].locate() == "/notes/b?.txt:12"
    assert rows(index_of("紅葉"), "もみ")[0].locate is None


def test_long_input_is_no_trouble():
    assert offered(index_of("あ|" * 3000), "あ" * 2000) == []
