import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.build.mozc import Dictionary
from tuikkc.build.system_lexicon import write_lexicon
from tuikkc.convert.bunsetsu import LongestMatch
from tuikkc.lexicon.system import STEP, SystemLexicon
from tuikkc.lexicon.word import surface_of

# Reading, surface and word class. Of homophones, the first is the commoner.
WORDS = """
そういう そういう 2659  そうい 創意 1851  そう そう 21  いう いう 814  いく 行く 731
ざっし 雑誌 1851  くふう 工夫 1841  かぞく 家族 1851  かぞく 華族 1851  げんご 言語 1851
はなれ 離れ 701  なれ 慣れ 701  あっ 合っ 825  にあっ 似合っ 825  かか 書か 725
こくみん 国民 1851  にほん 日本 1851  はな 花 1851  しょ 諸 2600  じん 人 1949  さつ 冊 2011
を を 379  と と 371  は は 283  に に 372  の の 433  て て 348  た た 142  ない ない 204
する する 633  ます ます 240
"""


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    fields = WORDS.split()
    rows = zip(fields[::3], fields[1::3], map(int, fields[2::3]), strict=True)
    rows = sorted(rows, key=lambda row: row[0])
    readings = [row[0] for row in rows]
    distinct = sorted(set(readings))
    classes = np.array([row[2] for row in rows], np.uint16)
    source = Dictionary(
        distinct,
        np.array([*map(readings.index, distinct), len(rows)]),
        [row[1] for row in rows],
        classes,
        classes,
        np.array([200 * (at - readings.index(kana)) for at, kana in enumerate(readings)], np.int16),
        SystemLexicon.open().connection[:-1, :-1] * np.int16(STEP),
    )
    folder = tmp_path_factory.mktemp("lexicon")
    write_lexicon(source, folder)
    return SystemLexicon(folder)


def cut(lexicon, text, span=2):
    return "|".join(phrase.surface for phrase in LongestMatch(lexicon, span).convert(text))


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("そういうざっしを", "そういう|雑誌を"),
        ("そういくふうを", "創意|工夫を"),
        ("かぞくとはなれて", "家族と|離れて"),
        ("げんごにあった", "言語に|合った"),
    ],
)
def test_the_papers_examples(small, reading, expected):
    assert cut(small, reading) == expected


def test_one_bunsetsu_swallows_the_start_of_the_next(small):
    assert cut(small, "かぞくとはなれて", span=1) == "家族とは|慣れて"


def test_a_bunsetsu_cannot_end_in_a_form_that_needs_an_ending(small):
    assert cut(small, "かかない") == "書かない"
    assert cut(small, "かか") == "カカ"


def test_a_dependent_word_must_connect(small):
    assert cut(small, "なれます") == "慣れます"
    assert cut(small, "ざっします") == "雑誌|マス"


def test_only_an_action_noun_takes_suru(small):
    assert cut(small, "くふうする") == "工夫する"
    assert cut(small, "ざっしする") == "雑誌|する"


def test_affixes_join_words_of_two_kanji_and_counters_numbers(small):
    assert cut(small, "しょこくみんとにほんじんの12さつを") == "諸国民と|日本人の|12冊を"
    assert cut(small, "はなじん") == "花|ジン"


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("ぺんぎんとのかぞく", "ペンギンとの|家族"),
        ("ぽちたかぞく", "ポチた|家族"),  # た may follow ち, which ends a continuative form
        ("ぽすたをいう", "ポスタを|いう"),  # but not す
    ],
)
def test_an_unknown_word_ends_at_a_dependent_word(small, reading, expected):
    assert cut(small, reading) == expected


def test_marks_stay_with_their_phrase(small):
    assert cut(small, "「かぞくと」、「ざっしを」。") == "「家族と」、|「雑誌を」。"


def test_explain_shows_the_pairs_and_the_rule_that_decided(small):
    assert LongestMatch(small).explain("げんごにあった") == [
        "げんごに: a tie, and the other is a bare noun",
        "  *  7  げんごに|あった  言語に|合った",
        "     7  げんご|にあった  言語|似合った",
        "あった: reaches the end",
        "  *  3  あった  合った",
    ]


def test_the_whole_dictionary_and_mixed_input():
    lexicon = SystemLexicon.open()
    assert cut(lexicon, "そういうざっしをよむ") == "そういう|雑誌を|読む"
    assert cut(lexicon, "かん字にへん換する") == "漢字に|変換する"


@given(
    st.text("かぞくとはなれてのをっゃー、「」 \n家換鬱カナA1._😀", max_size=30), st.integers(1, 2)
)
def test_nothing_is_lost_or_changed(text, span):
    phrases = LongestMatch(SystemLexicon.open(), span).convert(text)
    assert "".join(phrase.reading for phrase in phrases) == text
    assert all(phrase.reading and phrase.surface for phrase in phrases)
    written = iter(surface_of(phrases))
    assert all(char in written for char in text if char in "家換鬱カナ、「」😀")
