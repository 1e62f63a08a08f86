import pytest

from tuikkc.convert.obscene import is_obscene
from tuikkc.engine.engine import Engine
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.word import surface_of
from tuikkc.text.kana import to_hiragana
from tuikkc.text.romaji import continuations


@pytest.fixture
def engine():
    return Engine()


def right_pane(engine, reading, pending="", context=""):
    return engine.panes.suggest(reading, continuations(pending) if pending else (), context)[1]


@pytest.mark.parametrize(
    ("reading", "pending", "wanted"),
    [
        ("よろ", "s", "よろしくお願いします"),
        ("ありが", "", "ありがとうございます"),
        ("とうきょう", "t", "東京タワー"),
        ("あしたはとしょか", "", "明日は図書館"),
        ("にゅう力", "s", "入力する"),
    ],
)
def test_completions(engine, reading, pending, wanted):
    assert wanted in [row.surface for row in right_pane(engine, reading, pending)]


@pytest.mark.parametrize(
    ("reading", "first", "junk"),
    [("にほんごをにゅうりょ", "日本語を入力", "日本語を入呂"), ("せって", "設定", "セッテ")],
)
def test_the_word_being_typed_leads_and_junk_is_left_out(engine, reading, first, junk):
    surfaces = [row.surface for row in right_pane(engine, reading)]
    assert surfaces[0] == first
    assert junk not in surfaces


@pytest.mark.parametrize("reading", ["せって", "かい", "とうき", "ほんをよむ"])
def test_a_conversion_that_is_a_real_word_stays_in_the_top_three(engine, reading):
    conversion = surface_of(engine.converter.convert(reading))
    assert conversion in [row.surface for row in right_pane(engine, reading)[:3]]


def test_no_two_completions_read_alike(engine):
    rows = [row for row in right_pane(engine, "わたしはおも") if row.reading != "わたしはおも"]
    assert len({row.reading for row in rows}) == len(rows) > 2
    assert all(row.reading.startswith("わたしはおも") for row in rows)
    assert all(surface_of(row.phrases) == row.surface for row in rows)


def test_the_text_before_the_cursor_ranks_completions(engine):
    assert right_pane(engine, "びょう", context="熱が出たので")[0].surface.startswith("病院")


def test_next_words(engine):
    assert "お願いします" in [row.surface for row in engine.panes.next_words("よろしく")]


def test_nothing_obscene_is_volunteered_but_it_converts(engine):
    for prefix in ("せっく", "おっぱ", "ちん", "おな"):
        assert not any(is_obscene(row.surface) for row in right_pane(engine, prefix))
    assert surface_of(engine.converter.convert("せっくす")) == "セックス"
    assert not any(
        map(is_obscene, ["パチンコ", "運行", "ファックス", "アナログ", "ピエロが", "死ねば"])
    )


@pytest.mark.parametrize("reading", ["こう", "かん", "ひん"])
def test_candidates_have_every_single_kanji_and_both_kana(engine, reading):
    found = [phrase.surface for phrase in engine.converter.candidates(reading)]
    assert len(found) == len(set(found))
    assert {kanji for kanji, _ in KanjiReadings.open().kanji(reading)} <= set(found)
    assert sum(to_hiragana(surface) == reading for surface in found[:14]) == 2


def test_the_first_page_has_homophones_and_nothing_made_up(engine):
    page = [phrase.surface for phrase in engine.converter.candidates("きしゃの")[:5]]
    assert {"記者の", "汽車の", "貴社の"} <= set(page)
    assert all(surface.endswith(("の", "ノ")) and len(surface) <= 4 for surface in page)


def test_the_text_after_a_phrase_ranks_its_candidates(engine):
    assert engine.converter.candidates("あつい", after="壁")[0].surface == "厚い"
    assert engine.converter.candidates("あつい", after="夏")[0].surface == "暑い"
