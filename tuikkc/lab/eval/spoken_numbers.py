"""How numbers are read aloud, written out as a textbook's tables.

This shares nothing with the converter's grammar, so that a mistake there shows in the measure.
"""

from random import Random

_ONES = ["", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう"]
_TENS = ["", "じゅう", *(one + "じゅう" for one in _ONES[2:])]
_HUNDREDS = [
    "", "ひゃく", "にひゃく", "さんびゃく", "よんひゃく", "ごひゃく", "ろっぴゃく", "ななひゃく",
    "はっぴゃく", "きゅうひゃく",
]  # fmt: skip
_THOUSANDS = [
    "", "せん", "にせん", "さんぜん", "よんせん", "ごせん", "ろくせん", "ななせん", "はっせん",
    "きゅうせん",
]  # fmt: skip

# After one to ten, and after a hundred, a thousand and ten thousand, of which only the last kana
# is given. `|` separates readings that are both in use.
_TABLES = {
    "円": "いちえん にえん さんえん よえん ごえん ろくえん ななえん はちえん きゅうえん じゅうえん"
    " くえん んえん んえん",
    "人": "いちにん ににん さんにん よにん ごにん ろくにん ななにん|しちにん はちにん きゅうにん"
    " じゅうにん くにん んにん んにん",
    "年": "いちねん にねん さんねん よねん ごねん ろくねん ななねん|しちねん はちねん"
    " きゅうねん|くねん じゅうねん くねん んねん んねん",
    "月": "いちがつ にがつ さんがつ しがつ ごがつ ろくがつ しちがつ はちがつ くがつ じゅうがつ",
    "日": "いちにち ににち さんにち よっか ごにち ろくにち しちにち|ななにち はちにち くにち"
    " じゅうにち",
    "時": "いちじ にじ さんじ よじ ごじ ろくじ しちじ はちじ くじ じゅうじ",
    "時間": "いちじかん にじかん さんじかん よじかん ごじかん ろくじかん ななじかん はちじかん"
    " くじかん じゅうじかん くじかん",
    "分": "いっぷん にふん さんぷん よんぷん ごふん ろっぷん ななふん はっぷん|はちふん きゅうふん"
    " じゅっぷん|じっぷん",
    "歳": "いっさい にさい さんさい よんさい ごさい ろくさい ななさい はっさい きゅうさい"
    " じゅっさい|じっさい",
    "個": "いっこ にこ さんこ よんこ ごこ ろっこ ななこ はっこ|はちこ きゅうこ じゅっこ っこ んこ",
    "回": "いっかい にかい さんかい よんかい ごかい ろっかい ななかい はっかい|はちかい きゅうかい"
    " じゅっかい っかい んかい",
    "階": "いっかい にかい さんがい|さんかい よんかい ごかい ろっかい ななかい はちかい きゅうかい"
    " じゅっかい",
    "件": "いっけん にけん さんけん よんけん ごけん ろっけん ななけん はっけん|はちけん きゅうけん"
    " じゅっけん っけん んけん んけん",
    "ヶ月": "いっかげつ にかげつ さんかげつ よんかげつ ごかげつ ろっかげつ ななかげつ はちかげつ"
    " きゅうかげつ じゅっかげつ",
    "本": "いっぽん にほん さんぼん よんほん ごほん ろっぽん ななほん はっぽん きゅうほん"
    " じゅっぽん|じっぽん っぽん んぼん",
    "匹": "いっぴき にひき さんびき よんひき ごひき ろっぴき ななひき はっぴき きゅうひき"
    " じゅっぴき っぴき んびき",
    "杯": "いっぱい にはい さんばい よんはい ごはい ろっぱい ななはい はっぱい きゅうはい"
    " じゅっぱい",
    "票": "いっぴょう にひょう さんびょう|さんぴょう よんひょう ごひょう ろっぴょう ななひょう"
    " はっぴょう きゅうひょう じゅっぴょう っぴょう んびょう|んぴょう んびょう|んぴょう",
    "冊": "いっさつ にさつ さんさつ よんさつ ごさつ ろくさつ ななさつ はっさつ きゅうさつ"
    " じゅっさつ くさつ んさつ",
    "点": "いってん にてん さんてん よんてん ごてん ろくてん ななてん はってん きゅうてん"
    " じゅってん くてん",
}
_UNCHANGING = {"枚": "まい", "台": "だい", "秒": "びょう", "名": "めい", "ページ": "ぺーじ"}
_NATIVE = {
    "人": {1: "ひとり", 2: "ふたり"},
    "日": {
        1: "ついたち", 2: "ふつか", 3: "みっか", 4: "よっか", 5: "いつか", 6: "むいか", 7: "なのか",
        8: "ようか", 9: "ここのか", 10: "とおか", 20: "はつか",
    },
}  # fmt: skip


def _below_myriad(value: int, before_myriad: bool = False) -> str:
    thousands, hundreds, tens, ones = map(int, f"{value:04}")
    first = "いっせん" if before_myriad and thousands == 1 else _THOUSANDS[thousands]
    return first + _HUNDREDS[hundreds] + _TENS[tens] + _ONES[ones]


def aloud(value: int) -> str:
    """Without a counter."""
    text = ""
    if trillions := value // 10**12:
        text = _below_myriad(trillions, True)
        if trillions % 10 in (1, 8) or (trillions % 10 == 0 and trillions % 100):
            text = text[:-1] + "っ"
        text += "ちょう"
    for size, name in ((10**8, "おく"), (10**4, "まん")):
        if group := value // size % 10_000:
            text += _below_myriad(group, True) + name
    return text + _below_myriad(value % 10_000)


def with_counter(value: int, counter: str, random: Random) -> str:
    if value in _NATIVE.get(counter, ()):
        return _NATIVE[counter][value]
    if counter in _UNCHANGING:
        return aloud(value) + _UNCHANGING[counter]
    table, zeros = _TABLES[counter].split(), len(str(value)) - len(str(value).rstrip("0"))
    if zeros >= 8:  # 億 and 兆 change nothing
        return aloud(value) + table[4].removeprefix("ご")
    if zeros == 0:
        head, row = aloud(value).removesuffix(_ONES[value % 10]), table[value % 10 - 1]
    elif zeros == 1:
        head, row = aloud(value).removesuffix("じゅう"), table[9]
    else:
        head, row = aloud(value)[:-1], table[min(8 + zeros, 12)]
    return head + random.choice(row.split("|"))
