"""What the left pane says is true, whatever is typed."""

import random

import pytest

from tuikkc import InputMethod
from tuikkc.lexicon.word import surface_of
from tuikkc.text.romaji import to_romaji

# Words with their readings. A + joins those that make one phrase.
NAMES = ["苦沙弥/くしゃみ", "迷亭/めいてい", "寒月/かんげつ", "主人/しゅじん", "坊主/ぼうず"]
NAMES += [
    "蛸福亭/たこふくてい",
    "葉仁和/はにわ",
    "猫賀屋/ねこがや",
]
PLACES = ["書斎/しょさい", "学校/がっこう", "中学/ちゅうがく", "温泉/おんせん", "停車場/ていしゃば"]
VERBS = ["笑った/わらった", "話している/はなしている", "眠る/ねむる", "食事/しょくじ+をした/をした"]


def sentence(chance):
    parts = [chance.choice(NAMES), "は/は", chance.choice(PLACES), "で/で", chance.choice(VERBS)]
    return [word.split("/") for part in parts for word in part.split("+")]


@pytest.fixture
def sentences():
    chance = random.Random(0)
    return [sentence(chance) for _ in range(60)]


@pytest.fixture
def text(sentences):
    return "".join("".join(word for word, _ in words) + "。\n" for words in sentences)


@pytest.fixture
def method(tmp_path, text):
    (tmp_path / "tale.txt").write_text(text, encoding="utf-8")
    with InputMethod([tmp_path / "tale.txt"], private=True) as method:
        yield method


def typing(method, reading):
    """Each view on the way, after which the composition is dropped."""
    yield from map(method.press, to_romaji(reading))
    method.press("esc")


@pytest.fixture
def rows(method):
    chance = random.Random(1)
    readings = ["".join(kana for _, kana in sentence(chance)) for _ in range(8)]
    readings += ["きょうは" + reading for reading in readings[:3]]
    found = [row for each in readings for view in typing(method, each) for row in view.documents]
    assert len(found) > 300
    assert any(row.head for row in found)
    return found


def test_the_documents_part_is_in_the_documents_and_a_count_is_that_of_the_row(rows, text):
    for row in rows:
        assert row.tail in text
        assert row.count in (0, text.count(row.surface)), row.surface
        assert bool(row.count) != bool(row.head)


def test_no_row_ends_inside_a_word(rows):
    words = [word.split("/")[0] for part in NAMES + PLACES + VERBS for word in part.split("+")]
    ends = (*words, "は", "で", "を", "た", "話して", "。")
    assert [(row.head, row.tail) for row in rows if not row.tail.endswith(ends)] == []


def test_no_match_starts_inside_the_word_being_typed(method):
    for word in NAMES + PLACES:
        for view in typing(method, word.split("/")[1]):
            assert [row.surface for row in view.documents if row.head] == [], view.preedit


def test_a_row_goes_on_from_a_finished_phrase(method):
    *_, view = typing(method, "きょうはめいて")
    assert ("今日は", "迷亭") in [(row.head, row.tail[:2]) for row in view.documents]


def test_a_rows_words_spell_it(rows):
    assert all(surface_of(row.phrases) == row.surface for row in rows[::7])


@pytest.mark.parametrize(
    ("row", "typed", "reading"),
    [
        ("鷺杜先生", "さぎもり", "さぎもりせんせい"),
        ("蒼月君", "そうげつ", "そうげつくん"),
        ("苦沙弥君", "くしゃみ", "くしゃみくん"),
    ],
)
def test_the_untyped_end_is_read_by_the_dictionarys_words(tmp_path, row, typed, reading):
    (tmp_path / "a.txt").write_text(f"{row}が来た。{row}は笑った。{row}と話す。", encoding="utf-8")
    with InputMethod([tmp_path / "a.txt"], private=True) as method:
        *_, view = typing(method, typed)
        assert {each.surface: each.reading for each in view.documents}[row] == reading


def test_one_key_shows_the_file_and_the_sentence(method, text):
    for key in "meite":
        method.press(key)
    view = method.press("tab")
    place, quoted = method.press("f4").message.split(": ")
    name, line = place.split(":")
    assert name.endswith("tale.txt")
    assert view.documents[0].surface in quoted
    assert quoted == text.splitlines()[int(line) - 1]


def test_the_right_pane_repeats_a_left_row_only_at_its_top(method):
    views = [view for word in PLACES for view in typing(method, word.split("/")[1])]
    assert any(view.documents and view.dictionary[3:] for view in views)
    for view in views:
        shown = {row.surface for row in view.documents}
        assert [row.surface for row in view.dictionary[4:] if row.surface in shown] == []


@pytest.mark.parametrize(("typed", "first"), [("おちゃをの", "飲んだ"), ("でんしゃにの", "乗った")])
def test_rows_that_the_documents_count_alike_are_ranked_by_what_can_follow(tmp_path, typed, first):
    (tmp_path / "a.txt").write_text("もう飲んだ\nもう乗った\n" * 4, encoding="utf-8")
    with InputMethod([tmp_path / "a.txt"], private=True) as method:
        *_, at_letter, at_kana = typing(method, typed)  # の could also be a particle
        assert at_letter.documents[0].tail == at_kana.documents[0].tail == first
