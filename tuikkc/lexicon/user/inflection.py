"""The word classes that users choose from, and the forms that a word of each class has.

Classes go by Mozc's names. The numbers are those of the system dictionary's classes.
"""

import re
import unicodedata
from functools import lru_cache

from tuikkc.lexicon.word import NOUN, NUMBER, SYMBOL, Word
from tuikkc.text.kana import to_katakana

ABBREVIATION = "短縮よみ"
SUPPRESSED = "抑制単語"
OKURI_ARI = "送りあり"  # SKK's: the reading ends in the first letter of the okurigana, as in かk
PREFIX, SUFFIX = "接頭語", "接尾一般"
# These stand for a whole input. Inside a sentence, め for a mail address would be a nuisance.
WHOLE_INPUT = (ABBREVIATION, "顔文字")

_UNINFLECTED = {
    "名詞": NOUN, "固有名詞": 1920, "人名": 1921, "姓": 1923, "名": 1922, "組織": 1929,
    "地名": 1924, "名詞サ変": 1841, "名詞形動": 1931, "数": NUMBER, "アルファベット": 2643,
    "記号": SYMBOL, "副詞": 12, "連体詞": 2659, "接続詞": 2593, "感動詞": 2591, PREFIX: 2600,
    "助数詞": 2011, SUFFIX: 1949, "接尾人名": 1999, "接尾地名": 2019, "終助詞": 423,
    "句読点": 2658, "独立語": SYMBOL, "顔文字": SYMBOL, ABBREVIATION: NOUN,
}  # fmt: skip

Endings = list[tuple[str, int]]  # each with its class, the dictionary form's first


def _ichidan(lead: str) -> Endings:
    endings = ["る", "", "", "れ", "りゃ", "ん", "ろ", "よ", "よ"]
    numbers = [680, 694, 701, 645, 652, 659, 666, 673, 687]
    return [(lead + ending, number) for ending, number in zip(endings, numbers, strict=True)]


def _godan(row: str, before_ta: str, numbers: tuple[int, ...] = ()) -> Endings:
    """`row` is in the order a, i, u, e, o, and `before_ta` is the い of 書いた. Potential forms
    (書ける) are included.
    """
    a, i, u, e, o = tuple(row)
    endings = [u, a, i, e, e, o, i + "ゃ", before_ta]
    numbers = numbers or (837, 839, 842, 833, 836, 838, 834, 841)
    return [pair for pair in zip(endings, numbers, strict=True) if pair[0]] + _ichidan(e)


_INFLECTED: dict[str, Endings] = {
    "動詞ワ行五段": [
        ("う", 813), ("わ", 821), ("い", 829), ("え", 804), ("え", 809), ("お", 817), ("っ", 825),
        *_ichidan("え"),
    ],
    "動詞カ行五段": _godan("かきくけこ", "い", (723, 725, 727, 720, 722, 724, 721, 726)),
    "動詞ガ行五段": _godan("がぎぐげご", "い"),
    "動詞サ行五段": _godan("さしすせそ", ""),
    "動詞タ行五段": _godan("たちつてと", "っ"),
    "動詞ナ行五段": _godan("なにぬねの", "ん"),
    "動詞バ行五段": _godan("ばびぶべぼ", "ん"),
    "動詞マ行五段": _godan("まみむめも", "ん"),
    "動詞ラ行五段": [*_godan("らりるれろ", "っ"), ("ん", 835), ("ん", 840)],
    "動詞ハ行四段": [("ふ", 837), ("は", 839), ("ひ", 842), ("へ", 833), ("へ", 836)],
    "動詞一段": _ichidan(""),
    "動詞カ変": [
        ("くる", 609), ("こ", 613), ("き", 615), ("くれ", 598), ("こい", 605), ("こよ", 611),
    ],
    "動詞サ変": [
        ("する", 621), ("し", 625), ("し", 626), ("すれ", 617), ("しろ", 619), ("せよ", 620),
        ("しよ", 623), ("さ", 624), ("せ", 624), ("す", 622),
    ],
    "動詞ザ変": [("ずる", 621), ("ずれ", 617), ("ぜよ", 620), ("ぜ", 625), *_ichidan("じ")],
    "動詞ラ変": [("り", 642), ("ら", 643), ("り", 644), ("る", 640), ("れ", 639), ("れ", 641)],
    "形容詞": [
        ("い", 2425), ("く", 2454), ("かっ", 2449), ("けれ", 2398), ("けりゃ", 2403),
        ("かろ", 2434), ("から", 2439), ("かれ", 2420), ("き", 2413), ("", 2393),
    ],
}  # fmt: skip

CLASSES = (*_UNINFLECTED, *_INFLECTED, SUPPRESSED, OKURI_ARI)

# What MS-IME, ATOK, Kotoeri and English speakers call them. A number is ATOK's.
_OTHER_NAMES = {
    "名詞": "noun 普通名詞 一般名詞 副詞的名詞 代名詞 単漢字 その他自立語 品詞なし 1 41",
    "固有名詞": "proper-noun 固有一般 固有商品 その他の固有名詞 物品 7 8",
    "人名": "person 固有人他 その他の人名 4",
    "姓": "surname 固有人姓 2",
    "名": "given-name 固有人名 3",
    "組織": "organization 固有組織 組織名 社名 建築物 6",
    "地名": "place 固有地名 地名その他 国 県 郡 区 市 町 村 駅 5",
    "名詞サ変": "suru-noun サ変名詞 ザ変名詞 名詞ザ変 9 10",
    "名詞形動": "na-adjective 形容動詞 形動名詞 サ変形動名詞 サ変形動 名サ形動 形動タリ"
    " 11 12 39 40",
    "数": "数詞 数量 13",
    "アルファベット": "英字",
    "記号": "symbol",
    "副詞": "adverb サ変副詞 14",
    "連体詞": "15",
    "接続詞": "16",
    "感動詞": "interjection 17",
    PREFIX: "prefix 接頭詞 冠数詞 前置助数詞 19 20",
    "助数詞": "counter 数字列接尾語 22",
    SUFFIX: "suffix 接尾語 21",
    "接尾人名": "姓名接尾語 人名接尾語",
    "接尾地名": "地名接尾語",
    "終助詞": "42",
    "独立語": "慣用句 無品詞 18",
    "顔文字": "emoticon 70",
    ABBREVIATION: "abbreviation 短縮読み 短縮語 サジェストのみ",
    SUPPRESSED: "never 抑制",
    "動詞ワ行五段": "アワ行五段 アワ行 ワ行五段音便 アワ行ウ音便 31 43",
    "動詞カ行五段": "カ行促音便 23",
    "動詞ガ行五段": "24",
    "動詞サ行五段": "25",
    "動詞タ行五段": "26",
    "動詞ナ行五段": "27",
    "動詞バ行五段": "28",
    "動詞マ行五段": "29",
    "動詞ラ行五段": "30",
    "動詞ハ行四段": "32",
    "動詞一段": "ichidan 一段動詞 33",
    "動詞カ変": "カ変動詞 34",
    "動詞サ変": "サ変動詞 35",
    "動詞ザ変": "ザ変動詞 36",
    "動詞ラ変": "ラ変動詞 ラ行変格 45",
    "形容詞": "adjective i-adjective 37 38 68 69",
}
_BY_NAME = {to_katakana(name): name for name in CLASSES} | {
    to_katakana(other): name for name, others in _OTHER_NAMES.items() for other in others.split()
}
GODAN = {endings[0][0]: name for name, endings in _INFLECTED.items() if name.endswith("五段")}
# MS-IME and ATOK divide these finely: 形容詞ｶﾞﾙ, 副詞ﾆ, 地名接頭語, 時間助数詞.
_FAMILY = re.compile("^(?:形容動詞|形容詞|副詞)|(?:接頭語|接尾語|助数詞|代名詞|連体詞)$")
_ROWS = {
    "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ", "j": "じ",
    "t": "たちつてとっ", "c": "ち", "d": "だぢづでど", "n": "なにぬねのん", "h": "はひふへほ",
    "f": "ふ", "b": "ばびぶべぼ", "p": "ぱぴぷぺぽ", "m": "まみむめも", "y": "やゆよ",
    "r": "らりるれろ", "w": "わ", "a": "あ", "i": "い", "u": "う", "e": "え", "o": "お",
}  # fmt: skip


@lru_cache(256)
def find_class(name: str) -> str | None:
    """Our name for a class; or "verb" or "godan", which `verbs` narrows down for a given word."""
    name = to_katakana(unicodedata.normalize("NFKC", name)).strip().rstrip("*$+").lower()
    if name in ("verb", "動詞"):
        return "verb"
    if name in ("godan", "五段", "五段動詞", "動詞五段"):
        return "godan"
    for known in (name, f"動詞{name}", f"動詞{name}五段"):
        if known in _BY_NAME:
            return _BY_NAME[known]
    family = _FAMILY.search(name)
    return _BY_NAME[family[0]] if family else None


def dictionary_form(reading: str, word: str, word_class: str) -> tuple[str, str]:
    """Some dictionaries list a verb or adjective by its stem."""
    if word_class not in _INFLECTED:
        return reading, word
    ending = _INFLECTED[word_class][0][0]
    if reading.endswith(ending) and word.endswith((ending[-1], to_katakana(ending[-1]))):
        return reading, word
    return reading + ending, word + ending


def okurigana(letter: str) -> str:
    """The kana that the last letter of an okuri-ari reading stands for."""
    return _ROWS.get(letter, "")


def forms(reading: str, word: str, word_class: str) -> list[Word]:
    """The word in each of its forms, the dictionary form first."""
    if word_class in _UNINFLECTED:
        number = _UNINFLECTED[word_class]
        return [Word(word, reading, number, number, "user")]
    if word_class == OKURI_ARI:
        stem, written, endings = reading[:-1], word, _endings_from(reading[-1])
    elif word_class in _INFLECTED:
        endings = _INFLECTED[word_class]
        cut = -len(endings[0][0])
        stem, written = reading[:cut], word[:cut]
    else:
        return []
    # The 来 of やって来る stays while its sound changes.
    kept = word[-2] if word_class == "動詞カ変" and word.endswith("来る") else ""
    return [
        Word(written + kept + ending[len(kept) :], stem + ending, number, number, "user")
        for ending, number in endings
        if stem + ending and written + ending
    ]


@lru_cache
def _endings_from(letter: str) -> Endings:
    """SKK does not say how a word inflects, so it may be in any way that starts with `letter`."""
    row = okurigana(letter)
    regular = [e for name, e in _INFLECTED.items() if name.endswith("五段") or name == "形容詞"]
    endings = [pair for table in regular for pair in table if pair[0] and pair[0][0] in row]
    endings += [pair for kana in row if kana in "えじぜでへ" for pair in _ichidan(kana)]
    return list(dict.fromkeys(endings)) or [(kana, NOUN) for kana in row]
