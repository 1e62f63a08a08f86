import gzip

import pytest

from tuikkc.build.kanji_table import Sample, make_table, read_kanjidic
from tuikkc.lexicon.kanji import KanjiReadings

READINGS = {
    "発": "ハツ",
    "表": "ヒョウ",
    "受": "う.ける",
    "付": "つ.ける",
    "今": "コン",
    "日": "ニチ",
}
SAMPLES = [
    Sample("発表", "はっぴょう", 10, False),
    Sample("表", "ひょう", 16, False),
    Sample("表する", "ひょうする", 16, False),
    Sample("受付", "うけつけ", 12, False),
    Sample("今日", "きょう", 9, False),
    Sample("日発", "ぬめぬめ", 9, True),
]


@pytest.fixture
def table(tmp_path):
    characters = "".join(
        f"<character><literal>{kanji}</literal><cp_value cp_type='jis208'/>"
        f"<reading r_type='{'ja_kun' if '.' in kana else 'ja_on'}'>{kana}</reading></character>"
        for kanji, kana in READINGS.items()
    )
    path = tmp_path / "kanjidic2.xml.gz"
    path.write_bytes(gzip.compress(f"<kanjidic2>{characters}</kanjidic2>".encode()))
    return KanjiReadings(make_table(read_kanjidic(path), SAMPLES).encode())


def test_sound_changes_are_added_and_unwritten_okurigana_only_where_a_word_has_them(table):
    assert set(dict(table.readings("発"))) == {"はつ", "ばつ", "ぱつ", "はっ", "ばっ", "ぱっ"}
    assert set(dict(table.readings("受"))) == {"う", "うけ"}


def test_probabilities_follow_frequency_and_the_representative_the_number_of_words(table):
    assert table.readings("表")[0][0] == "ぴょう"
    assert table.representative("表") == "ひょう"


def test_jukujikun_come_from_common_words_that_are_not_names(table):
    assert table.irregular() == (("今日", "きょう"),)
