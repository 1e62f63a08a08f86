import random
import re
from itertools import product

import pytest

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.align import align
from tuikkc.lexicon.mixed import FILE, MixedLexicon, search_key, search_keys
from tuikkc.lexicon.system import COMPILED, LONGEST, SystemLexicon
from tuikkc.text.kana import KANJI

GIVEN = re.compile(f"[{KANJI}ァ-ヶ]")


@pytest.fixture(scope="module")
def lexicon():
    return SystemLexicon.open()


@pytest.fixture(scope="module")
def mixed():
    return MixedLexicon.open()


def whole(mixed, typed):
    return dict(mixed.ending(typed)).get(len(typed), [])


def spellings(word):
    return set(map("".join, product(*map(set, align(word.surface, word.reading)))))


def random_mixtures(lexicon, count, seed):
    chance = random.Random(seed)
    while count:
        entry = chance.randrange(len(lexicon))
        typed = "".join(map(chance.choice, align(*lexicon.word(entry)[:2])))
        if GIVEN.search(typed) and len(typed) <= LONGEST:
            count -= 1
            yield entry, typed


@pytest.mark.parametrize(
    ("typed", "surface"),
    [
        ("かん字", "漢字"),
        ("へん換", "変換"),
        ("百ぱつ百ちゅう", "百発百中"),
        ("ひゃっ発ひゃく中", "百発百中"),
        ("もみじ狩り", "紅葉狩り"),
        ("紅葉がり", "紅葉狩り"),
        ("ひと々", "人々"),
        ("けしゴム", "消しゴム"),
        ("コンぴゅーた", "コンピュータ"),
    ],
)
def test_a_mixture_finds_its_word(lexicon, mixed, typed, surface):
    assert surface in map(lexicon.surface, whole(mixed, typed))


@pytest.mark.parametrize(
    ("typed", "excess"), [("へん換", "変化"), ("変か", "変換"), ("書き換え", "書換え")]
)
def test_excess_hits_are_removed(lexicon, mixed, typed, excess):
    found = set(map(lexicon.surface, whole(mixed, typed)))
    assert found
    assert excess not in found


def test_every_suffix_with_a_kanji_is_looked_up_and_no_other(lexicon, mixed):
    found = {length: set(map(lexicon.surface, hits)) for length, hits in mixed.ending("をかん字")}
    assert "字" in found[1]
    assert "漢字" in found[3]
    assert all(length > 2 for length, _ in mixed.ending("変かん"))
    assert mixed.ending("へんかん") == mixed.ending("") == mixed.ending("猫\0") == []


def test_no_spelling_is_left_out(lexicon, mixed):
    for entry, typed in random_mixtures(lexicon, 3000, seed=1):
        assert entry in dict(mixed.ending("、" + typed))[len(typed)]
        assert search_key(typed) in search_keys(*lexicon.word(entry)[:2])


def test_look_ups_agree_with_listing_every_spelling(lexicon, mixed):
    surfaces = [lexicon.surface(entry) for entry in range(len(lexicon))]
    compared = 0
    for _, typed in random_mixtures(lexicon, 12, seed=2):
        entries = range(len(surfaces))
        for char in GIVEN.findall(typed):
            entries = [entry for entry in entries if char in surfaces[entry]]
        if len(entries) > 3000:
            continue
        listed = {entry: spellings(lexicon.word(entry)) for entry in entries}
        assert sorted(whole(mixed, typed)) == [e for e in entries if typed in listed[e]]
        begun = [e for e in entries if any(way.startswith(typed) for way in listed[e])]
        assert sorted(mixed.starting(typed, 10**6)) == begun
        compared += 1
    assert compared >= 8


def test_completions_come_commonest_first(lexicon, mixed):
    found = mixed.starting("へん換", 5)
    assert len(found) == 5
    assert lexicon.surface(found[0]) == "変換"
    assert lexicon.rarity[found].tolist() == sorted(lexicon.rarity[found].tolist())


def test_a_key_is_added_only_where_the_natural_reading_differs():
    assert search_keys("漢字", "かんじ") == ["かんじ"]
    keys = search_keys("百発百中", "ひゃっぱつひゃくちゅう")
    assert keys[0] == "ひゃっぱつひゃくちゅう"
    assert search_key("百ぱつ百ちゅう") in keys


def test_a_very_long_word_has_a_bounded_number_of_keys():
    surface, reading = "百発" * 40, "ひゃっぱつ" * 40
    keys = search_keys(surface, reading)
    assert len(keys) <= 4096
    assert {reading, search_key(surface)} <= set(keys)


def test_the_size_stays_within_the_papers_ratio():
    sizes = {path.name: path.stat().st_size for path in COMPILED.iterdir()}
    plain = sum(sizes.values()) - sizes["mixed.bin"] - sizes["sounds.bin"]
    assert (plain + sizes[FILE]) / plain < 1.8


def test_a_missing_table_is_named(lexicon, tmp_path):
    with pytest.raises(TuikkcError, match=r"mixed\.bin is missing"):
        MixedLexicon(lexicon, tmp_path)
