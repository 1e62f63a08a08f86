"""A few spellings say something about the others."""

import numpy as np

from tuikkc.engine.engine import Engine
from tuikkc.learning.habits import Habits
from tuikkc.lexicon.word import surface_of


def shift(votes, reading, stem):
    """Towards the spelling with more kanji."""
    table = Habits.open()
    words = [(each.reading, each.stems[1]) for each in table.variables]
    return table.shifts(table.count_corrections(votes))[words.index((reading, stem))]


def test_no_evidence_shifts_nothing():
    table = Habits.open()
    assert np.allclose(table.gains(table.count_corrections([])), 0)


def test_corrections_move_words_that_were_never_corrected():
    kanji = [("でき", "出来", 1), ("いただ", "頂", 1), ("ため", "為", 1)]
    kana = [(reading, reading, times) for reading, _, times in kanji]
    assert shift(kanji, "こと", "事") > 0.5
    assert shift(kana, "こと", "事") < 0


def test_a_page_shows_a_habit_for_words_that_it_lacks(tmp_path):
    page = tmp_path / "page.txt"
    page.write_text(
        "明日は出席出来ます。資料を送って下さい。確認して頂く為に、先に連絡致します。\n"
        "御協力を有難う御座います。其の他は全て同じ様に進めて居ります。\n"
        "話す事は沢山有るが、時間が無い。又、何故か殆ど誰も来ない。\n" * 4,
        encoding="utf-8",
    )
    readings = ["こまったときはよぶ", "よくわかりました", "さらにすすめる", "ぜひきてほしい"]

    def kanji(engine):
        text = "".join(surface_of(engine.converter.convert(reading)) for reading in readings)
        return {character for character in text if character >= "一"}

    assert kanji(Engine(docs=[page])) > kanji(Engine())
