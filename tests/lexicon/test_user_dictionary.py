import pytest

from tuikkc import Converter
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user import Entry, UserDictionary
from tuikkc.lexicon.user.inflection import find_class, forms


@pytest.fixture
def dictionary(home):
    return UserDictionary(home)


def surfaces(words):
    return [word.surface for word in words]


def ending(dictionary, text):
    return {(length, word.surface) for length, word, _ in dictionary.ending(text)}


@pytest.mark.parametrize(
    ("reading", "word", "word_class"),
    [
        *[("あらう", "洗う", "godan"), ("みがく", "磨く", "godan"), ("およぐ", "泳ぐ", "godan")],
        *[("はなす", "話す", "godan"), ("かつ", "勝つ", "godan"), ("しぬ", "死ぬ", "godan")],
        *[("あそぶ", "遊ぶ", "verb"), ("よむ", "読む", "verb"), ("はしる", "走る", "godan")],
        *[("たべる", "食べる", "verb"), ("たかい", "高い", "adjective")],
        *[("しんずる", "信ずる", "ザ変動詞"), ("くる", "来る", "カ変動詞")],
    ],
)
def test_forms_and_classes_are_those_of_the_system_dictionary(reading, word, word_class):
    lexicon = SystemLexicon.open()
    for form in forms(reading, word, find_class(word_class, reading)):
        theirs = {lexicon.word(entry)[:3] for entry in lexicon.lookup(form.reading)}
        # 来る has classes of its own, each right after the general one.
        assert (form.surface, form.reading, form.left + (word == "来る")) in theirs


def test_an_empty_dictionary_writes_nothing(dictionary, home):
    assert not dictionary
    assert (
        dictionary.ending("あ") == dictionary.lookup("あ") == dictionary.completions("あ", 5) == []
    )
    assert not home.data.exists()


def test_words_are_found_inflected_mixed_and_by_their_start(dictionary, home):
    dictionary.add("もふる", "モフる", "動詞")
    dictionary.add("キソウショリ", "帰巣処理")
    for instance in (dictionary, UserDictionary(home)):
        assert ending(instance, "ねこをもふっ") == {(3, "モフっ")}
        assert ending(instance, "猫をモフら") == {(3, "モフら")}
        assert ending(instance, "その帰そうしょ理") == {(6, "帰巣処理")}
        assert ending(instance, "その気そうしょり") == set()
        assert surfaces(instance.lookup("き巣処理")) == ["帰巣処理"]
        assert surfaces(instance.completions("も", 5)) == ["モフる"]
    assert {path.stat().st_mode & 0o777 for path in home.data.rglob("*.*")} == {0o600}


def test_the_word_added_last_leads_its_reading(dictionary):
    for word in ("鷺森", "鷺守", "鷺森"):
        dictionary.add("さぎもり", word)
        assert min(dictionary.ending("さぎもり"), key=lambda found: found[2])[1].surface == word
    assert surfaces(dictionary.lookup("さぎもり")) == ["鷺森", "鷺守"]


@pytest.mark.parametrize(
    ("entry", "reading", "expected"),
    [
        (("き", "樹々"), "き", "樹々"),
        (("とうきょう", "闘京", "地名"), "とうきょう", "闘京"),
        (("さいとう", "齋藤", "姓"), "さいとうさん", "齋藤さん"),
        (("ぞぐ", "憎具ぐ", "verb"), "ぞいだ", "憎具いだ"),
        (("えもしい", "笑桃しい", "adjective"), "えもしかった", "笑桃しかった"),
        (("め", "me@example.com", "短縮よみ"), "め", "me@example.com"),
        (("め", "me@example.com", "短縮よみ"), "めがいたい", "目が痛い"),
        (("き", "樹々"), "きのうのてんき", "昨日の天気"),
    ],
)
def test_an_added_word_wins_its_reading_and_no_more(dictionary, entry, reading, expected):
    dictionary.add(*entry)
    assert Converter().convert(reading) == expected


def test_a_suppressed_word_is_in_no_list(dictionary):
    def offered():
        engine = Engine()
        rows = [
            *engine.converter.convert("きしゃ"),
            *engine.converter.candidates("きしゃ"),
            *engine.panes.suggest("きしゃ")[1],
        ]
        return "記者" in surfaces(rows)

    assert offered()
    dictionary.add("きしゃ", "記者", "never")
    assert not offered()


def test_an_abbreviation_stays_out_of_sentences(dictionary):
    dictionary.add("め", "me@example.com", "abbreviation")
    assert dictionary.ending("だめ") == []
    assert surfaces(dictionary.lookup("め")) == ["me@example.com"]
    assert dictionary.leading("め") == dictionary.lookup("め")


def test_suppressing_and_wanting_again(dictionary, home):
    dictionary.add("さぎもり", "鷺森")
    dictionary.add("さぎもり", "鷺森", "never")
    assert UserDictionary(home).suppressed == {("さぎもり", "鷺森")}
    assert dictionary.lookup("さぎもり") == dictionary.ending("さぎもり") == []
    dictionary.add("さぎもり", "鷺森")
    assert (dictionary.suppressed, surfaces(dictionary.lookup("さぎもり"))) == (set(), ["鷺森"])


def test_a_bulk_import_only_fills_gaps(dictionary):
    entries = [
        *[Entry("にほんご", "日本語"), Entry("かk", "書", "送りあり"), Entry("の", "之之")],
        Entry("にょう", "女"),
        *[Entry("きそうしょり", "帰巣処理"), Entry("ぞもふr", "ゾモフ", "送りあり")],
    ]
    assert dictionary.merge(entries + entries, bulk=True) == 6
    assert dictionary.merge(entries, bulk=False) == 0
    assert dictionary.entries() == entries
    assert (
        dictionary.lookup("にほんご") == dictionary.lookup("かく") == dictionary.ending("の") == []
    )
    assert (dictionary.ending("にょう"), surfaces(dictionary.lookup("にょう"))) == ([], ["女"])
    assert surfaces(dictionary.lookup("の")) == ["之之"]
    assert ending(dictionary, "ぞもふり") == {(4, "ゾモフり")}
    dictionary.add("きそうしょり", "寄装処理")
    (_, _, own), (_, _, bulk) = dictionary.ending("きそうしょり")
    assert own < bulk
    assert dictionary.remove("かk", "書") == [entries[1]]
    assert dictionary.remove_bulk() == 5
    assert dictionary.entries() == [Entry("きそうしょり", "寄装処理")]


def test_of_an_skk_history_only_unknown_words_become_the_users_own(dictionary):
    dictionary.merge(
        [Entry("き", "木"), Entry("きそうしょり", "帰巣処理")], bulk=False, history=True
    )
    assert dictionary.entries(bulk=False) == [Entry("きそうしょり", "帰巣処理")]


def test_instances_see_and_keep_each_others_words(dictionary, home):
    other = UserDictionary(home)
    assert not other.refresh()
    dictionary.add("あ", "亜")
    assert other.refresh()
    assert surfaces(other.lookup("あ")) == ["亜"]
    dictionary.add("い", "伊")
    other.add("う", "宇")
    assert [entry.word for entry in dictionary.entries()] == ["亜", "伊", "宇"]


def test_a_file_edited_by_hand_keeps_its_bad_lines(dictionary, home):
    dictionary.add("あ", "亜")
    path = home.data / "dictionary.tsv"
    path.write_bytes(path.read_bytes() + b"\xff\xfe junk\r\n" + "い\t伊\r\n".encode())
    assert dictionary.refresh()
    assert dictionary.notices == [f"{path}: skipped the damaged line 3"]
    assert surfaces(dictionary.lookup("い")) == ["伊"]
    dictionary.add("う", "宇")
    assert b"\xff\xfe junk\n" in path.read_bytes()


@pytest.mark.parametrize(
    ("content", "cause"),
    [("# tuikkc user dictionary, version 2\nあ\t亜\n", "newer"), ("\0\0\0\0", "first line")],
)
def test_an_unusable_file_is_left_untouched(home, content, cause):
    home.data.mkdir()
    (home.data / "dictionary.tsv").write_text(content)
    dictionary = UserDictionary(home)
    assert [cause in notice for notice in dictionary.notices] == [True]
    for change in (lambda: dictionary.add("い", "伊"), lambda: dictionary.remove("あ")):
        with pytest.raises(TuikkcError, match=cause):
            change()
    assert (home.data / "dictionary.tsv").read_text() == content


def test_a_cache_damaged_anywhere_is_made_again(dictionary, home):
    dictionary.add("もふる", "モフる", "動詞")
    cache = home.cache / "dictionary.bin"
    whole = cache.read_bytes()
    for at in range(0, len(whole), 37):
        cache.unlink()
        cache.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
        assert ending(UserDictionary(home), "もふっ") == {(3, "モフっ")}


def test_private_mode_writes_no_cache(dictionary, home):
    dictionary.add("あ", "亜")
    (home.cache / "dictionary.bin").unlink()
    assert surfaces(UserDictionary(home, private=True).lookup("あ")) == ["亜"]
    assert list(home.cache.iterdir()) == []
