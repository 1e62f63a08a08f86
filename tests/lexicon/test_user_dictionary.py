import pytest

from tuikkc import Converter
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user import Entry, UserDictionary
from tuikkc.lexicon.user.dictionary import Batch
from tuikkc.lexicon.user.entry import make_entry
from tuikkc.lexicon.user.inflection import find_class, forms
from tuikkc.lexicon.user.verbs import verb_class
from tuikkc.text.kana import is_hiragana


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
    for form in forms(reading, word, verb_class(find_class(word_class), reading, word)):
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
        (("ぞもぐ", "憎具ぐ", "verb"), "ぞもいだ", "憎具いだ"),
        (("えもしい", "笑桃しい", "adjective"), "えもしかった", "笑桃しかった"),
        (("め", "me@example.com", "短縮よみ"), "め", "me@example.com"),
        (("め", "me@example.com", "短縮よみ"), "めがいたい", "目が痛い"),
        (("き", "樹々"), "きのうのてんき", "昨日の天気"),
        (("よろしく", "よろしくお願い申し上げます"), "よろしく", "よろしくお願い申し上げます"),
        (("よろしく", "よろしくお願い申し上げます"), "ははによろしく", "母によろしく"),
        (("ごよね", "ご用命をお願いします"), "では、ごよね", "では、ご用命をお願いします"),
        (("じゅうしょ", "架空町1-2-3"), "じゅうしょをかく", "住所を書く"),
        (("なまえ", "田中"), "なまえをかく", "名前を書く"),
        (("はい", "拝井", "姓"), "はい、そうです", "はい、そうです"),
        (("はやし", "早矢仕", "姓"), "はやしさんにあう", "早矢仕さんに会う"),
        (("はやし", "早矢仕", "姓"), "はやしのなかをあるく", "林の中を歩く"),
        (("たく", "多玖", "名"), "たくさんたべた", "たくさん食べた"),
        (("ふわ～る", "浮和留"), "ふわ〜るのみせ", "浮和留の店"),
        (("なぬ？", "何奴"), "なぬ？", "何奴"),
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
    assert dictionary.add_imported([Batch("a", entries + entries, "bulk")]) == [(6, True)]
    assert dictionary.add_imported([Batch("a", entries)]) == [(0, False)]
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
    entries = [Entry("き", "木"), Entry("きそうしょり", "帰巣処理")]
    dictionary.add_imported([Batch("a", entries, is_history=True)])
    assert dictionary.entries(bulk=False) == [Entry("きそうしょり", "帰巣処理")]


@pytest.mark.parametrize(
    ("reading", "word", "word_class"),
    [
        *[("でぃする", "ディスる", "ラ行五段"), ("こぴーする", "コピーする", "サ変")],
        *[("だべる", "駄弁る", "ラ行五段"), ("ちきる", "チキる", "ラ行五段")],
        *[
            ("ばてる", "バテる", "一段"),
            ("ぬまみる", "沼見る", "一段"),
            ("ぞべる", "憎べる", "一段"),
        ],
        *[("ぬまずる", "沼ずる", "ザ変"), ("ぬまずる", "ヌマズる", "ラ行五段")],
        *[("とんでくる", "飛んで来る", "カ変"), ("ぬままじる", "沼交じる", "ラ行五段")],
    ],
)
def test_a_verbs_class_follows_from_how_it_is_written(reading, word, word_class):
    assert make_entry(reading, word, "verb").word_class == f"動詞{word_class}"


def test_latin_readings_match_the_keys(dictionary):
    entries = [
        Entry("tel", "000-0000", "短縮よみ"),
        Entry("chi", "【中】"),
        Entry("ぬぼ", "Nubo社"),
    ]
    dictionary.add_imported([Batch("a", entries)])
    assert surfaces(dictionary.leading("てl", "tel")) == ["000-0000"]
    assert surfaces(dictionary.leading("ち", "chi")) == ["【中】"]
    assert dictionary.leading("ち", "ti") == []
    assert (ending(dictionary, "あのchi"), ending(dictionary, "mochi")) == ({(3, "【中】")}, set())
    assert set(dictionary.latin_words()) == {"chi", "Nubo"}


def test_a_dictionary_that_the_first_release_wrote_opens_whole(home):
    own = ["ほわ~ん\t帆和庵\t固有名詞\t注", "でぃする\tディスる\t動詞サ変", "tel\t000\t短縮よみ"]
    lists = {"dictionary": own, "dictionary-bulk": ["@ぬぼ\t沼保商会\t名詞", "かk\t書\t送りあり"]}
    home.data.mkdir(parents=True)
    for name, rows in lists.items():
        text = "\n".join(["# tuikkc user dictionary, version 1", *rows, ""])
        (home.data / f"{name}.tsv").write_text(text, "utf-8")
    dictionary = UserDictionary(home)
    assert (len(dictionary.entries()), dictionary.notices) == (5, [])
    typed = "howa~nn\ndhisuranai\ntel\n@nubo"
    assert Converter().convert(typed) == "帆和庵\nディスらない\n000\n沼保商会"


def filler(count):
    return [
        Entry("ぬぺ" + "".join("かきくけこさしすせそ"[int(d)] for d in str(n)), f"見本{n}")
        for n in range(count)
    ]


def test_a_large_personal_list_behaves_as_a_small_one(dictionary, home):
    entries = [Entry("にこ", "(^_^)", "顔文字"), Entry("さいとう", "齋藤", "姓")]
    assert dictionary.add_imported([Batch("a", entries + filler(3000))]) == [(3002, False)]
    assert Converter().convert("にこ\nさいとうさん") == "(^_^)\n齋藤さん"
    assert not (home.data / "dictionary.tsv").exists()
    assert (dictionary.remove_bulk(), dictionary.entries()) == (3002, [])


def test_a_list_that_takes_many_common_readings_is_a_general_dictionary(dictionary):
    lexicon = SystemLexicon.open()
    readings = filter(is_hiragana, map(lexicon.reading, range(0, len(lexicon), 200)))
    entries = [Entry(reading, "某") for reading in dict.fromkeys(["きょう", *readings])]
    entries += [Entry("@ぬぼ", "沼保商会"), Entry("ぬぼおね", "お願いします", "短縮よみ")]
    entries += [Entry("にこ", "(^_^)", "顔文字"), Entry("tel", "000-0000")]
    assert dictionary.add_imported([Batch("a", entries)])[0].general
    assert Converter().convert("にこ\ntel") == "(^_^)\n000-0000"
    assert Converter().convert("きょう\n@ぬぼ\nぬぼおね") == "今日\n沼保商会\nお願いします"


def test_undo_takes_back_each_import_and_leaves_what_was_added_by_hand(dictionary, home):
    first, second, third = Entry("あ", "亜"), Entry("い", "伊"), Entry("う", "宇")
    dictionary.add(*first)
    dictionary.add_imported([Batch("a", [first, second, third]), Batch("b", filler(3), "bulk")])
    dictionary.add_imported([Batch("c", filler(5))])
    dictionary.add_imported([Batch("nothing new", [first])])
    dictionary.add(*third)
    assert UserDictionary(home).undo() == (["c"], 2)
    assert dictionary.undo() == (["a", "b"], 4)
    assert dictionary.entries() == [first, third]
    with pytest.raises(TuikkcError, match="no import"):
        dictionary.undo()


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
