"""Counters, and the sound changes where a numeral meets one: いち + ほん is いっぽん.

The changes follow from the counter's first sound and the numeral's last element. Reading a number
undoes them, and leaves the plain numeral to `readings`.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tuikkc.convert.numerals.readings import numerals_ending

# A surface and its reading. Other counters still follow a numeral, as the dictionary's words.
_COUNTERS = """
    円/えん 年/ねん 月/がつ 日/にち 時/じ 分/ふん 秒/びょう 時間/じかん 分間/ふんかん
    秒間/びょうかん 日間/にちかん 週/しゅう 週間/しゅうかん ヶ月/かげつ か月/かげつ カ月/かげつ
    年間/ねんかん 年度/ねんど 年代/ねんだい 年生/ねんせい 周年/しゅうねん 世紀/せいき 泊/はく
    晩/ばん 期/き 人/にん 人前/にんまえ 名/めい 歳/さい 才/さい 代/だい 世/せい 世帯/せたい
    組/くみ 個/こ 本/ほん 枚/まい 台/だい 冊/さつ 匹/ひき 頭/とう 羽/わ 杯/はい 足/そく 着/ちゃく
    軒/けん 戸/こ 棟/とう 隻/せき 機/き 基/き 両/りょう 通/つう 件/けん 社/しゃ 校/こう 店/てん
    店舗/てんぽ 室/しつ 部屋/へや 席/せき 箱/はこ 袋/ふくろ 皿/さら 粒/つぶ 切れ/きれ 束/たば
    缶/かん 錠/じょう 滴/てき 品/ひん 食/しょく 株/かぶ 口/くち 便/びん 曲/きょく 作/さく 首/しゅ
    句/く 編/へん 巻/かん 部/ぶ 回/かい 度/ど 番/ばん 位/い 等/とう 級/きゅう 段/だん 号/ごう
    階/かい 丁目/ちょうめ 番地/ばんち 章/しょう 節/せつ 条/じょう 項/こう 話/わ 問/もん 行/ぎょう
    列/れつ 字/じ 文字/もじ 語/ご 版/はん 点/てん 票/ひょう 勝/しょう 敗/はい 戦/せん 試合/しあい
    発/はつ 歩/ほ 周/しゅう 球/きゅう 区/く 倍/ばい 割/わり 桁/けた 種/しゅ 種類/しゅるい
    色/しょく 通り/とおり 層/そう 面/めん 例/れい 箇所/かしょ か所/かしょ カ国/かこく か国/かこく
    畳/じょう 坪/つぼ 次/じ %/ぱーせんと パーセント/ぱーせんと ページ/ぺーじ ポイント/ぽいんと
    セット/せっと ドル/どる ユーロ/ゆーろ セント/せんと メートル/めーとる キロ/きろ センチ/せんち
    ミリ/みり キロメートル/きろめーとる グラム/ぐらむ キログラム/きろぐらむ トン/とん
    リットル/りっとる カロリー/かろりー インチ/いんち バイト/ばいと ビット/びっと
"""
# The last elements of a numeral that end in っ before a counter, by the counter's first kana.
_BEFORE_S_OR_T = {"いっ": "いち", "はっ": "はち", "じゅっ": "じゅう", "じっ": "じゅう"}
_BEFORE_K_OR_P = _BEFORE_S_OR_T | {"ろっ": "ろく", "ゃっ": "ゃく"}
_S_OR_T, _K_OR_P, _H = "さしすせそたちつてと", "かきくけこぱぴぷぺぽ", "はひふへほ"
# After ん, an h becomes p (さんぷん), and these counters may be voiced (さんぼん, さんがい).
_VOICED = {
    "本": "ぼん", "匹": "びき", "杯": "ばい", "票": "びょう", "階": "がい", "軒": "げん",
    "足": "ぞく", "羽": "ば", "箱": "ばこ",
}  # fmt: skip
# Four and nine have shorter forms before some counters: よにん, しがつ, くじ.
_SHORT_FORMS = {"よ": "よん", "し": "よん", "く": "きゅう"}
_TAKING = {
    "よ": "円 年 年間 年度 年代 年生 時 時間 人 人前 次 畳 字 段",
    "し": "月",
    "く": "月 日 日間 時 時間 年 年間 人",
}
# Counters that are counted ひと, ふた in the native way.
_NATIVE = "晩 組 部屋 箱 袋 皿 粒 切れ 束 缶 株 口 桁 通り 坪"
_DAYS = "ふつか みっか よっか いつか むいか なのか ようか ここのか とおか"
_THINGS = "ひとつ ふたつ みっつ よっつ いつつ むっつ ななつ やっつ ここのつ"
_BOUND = _BEFORE_K_OR_P | {"よっ": "よん", "よ": "よん", "く": "きゅう"}
_BOUND_ENDS = tuple(_BOUND)
_LAST_KANA = frozenset("ちにんごくなうっよし")  # of a numeral in any form
# Above these, a counter's homophone is meant: 四百台 and not 四百代.
_HIGHEST = {"月": 12, "時": 30, "代": 130, "階": 200, "世": 100, "丁目": 100, "割": 10}


class Counted(NamedTuple):
    """A numeral and its counter, at the end of a text."""

    length: int  # of both, in kana
    value: int
    counter: str  # its surface
    sound: str  # the counter's reading here: ぽん in いっぽん. Empty in ひとり, which has no joint.


class _Joint(NamedTuple):
    """One way in which a counter's sound joins a numeral."""

    counter: str
    ending: str  # how the numeral ends before it: いっ
    plain: str  # how it would end alone: いち


@cache
def readings() -> dict[str, str]:
    """Each counter's plain reading, by its surface."""
    return dict(row.split("/") for row in _COUNTERS.split()) | {"つ": "つ"}


def bound_numerals_ending(text: str) -> list[tuple[int, int]]:
    """`numerals_ending` for ten and above in a form that needs a counter: にじゅっ, じゅうよ."""
    if not text.endswith(_BOUND_ENDS):
        return []
    ending = next(filter(text.endswith, _BOUND))
    return [found for found in _undone(text, ending, _BOUND[ending]) if found[1] >= 10]


def _undone(text: str, ending: str, plain: str) -> list[tuple[int, int]]:
    found = numerals_ending(text.removesuffix(ending) + plain)
    return [(length + len(ending) - len(plain), value) for length, value in found]


def _joints_of(counter: str, reading: str) -> Iterator[tuple[str, _Joint]]:
    first, hardened = reading[0], reading
    yield reading, _Joint(counter, "", "")
    if first in _H or counter == "羽":
        hardened = chr(ord(first if first in _H else "は") + 2) + reading[1:]  # ほ to ぽ
        yield hardened, _Joint(counter, "ん", "ん")
    if counter in _VOICED:
        yield _VOICED[counter], _Joint(counter, "ん", "ん")
    if hardened[0] in _S_OR_T + _K_OR_P:
        for ending, plain in (_BEFORE_S_OR_T if first in _S_OR_T else _BEFORE_K_OR_P).items():
            yield hardened, _Joint(counter, ending, plain)
    for ending, plain in _SHORT_FORMS.items():
        if counter in _TAKING[ending].split():
            yield reading, _Joint(counter, ending, plain)


def _irregular() -> Iterator[tuple[str, int, str]]:
    """The native numerals, which are one word with their counter: a reading, a value, a counter."""
    yield from (
        ("ひとり", 1, "人"),
        ("ふたり", 2, "人"),
        ("はたち", 20, "歳"),
        ("ついたち", 1, "日"),
    )
    days = [*zip(_DAYS.split(), range(2, 11), strict=True), ("はつか", 20)]
    for reading, value in days:
        yield from ((reading, value, "日"), (reading + "かん", value, "日間"))
    for value, reading in enumerate(_THINGS.split(), 1):
        yield reading, value, "つ"
    for counter in _NATIVE.split():
        for value, numeral in enumerate(("ひと", "ふた"), 1):
            yield numeral + readings()[counter], value, counter


class Counters:
    """Finds the numbers that end a text. Where none does, that takes a few look-ups."""

    def __init__(self) -> None:
        self._joints: dict[str, list[_Joint]] = {}
        for counter, reading in readings().items():
            if counter != "つ":
                for sound, joint in _joints_of(counter, reading):
                    self._joints.setdefault(sound, []).append(joint)
        for sound, counter in (("か", "日"), ("かかん", "日間")):  # じゅうよっか
            self._joints[sound] = [_Joint(counter, "よっ", "よん")]
        self._whole = {reading: (value, counter) for reading, value, counter in _irregular()}
        self._lengths: dict[str, set[int]] = {}  # by the last kana
        for sound in (*self._joints, *self._whole):
            self._lengths.setdefault(sound[-1], set()).add(len(sound))

    def ending(self, text: str) -> list[Counted]:
        found = []
        for length in self._lengths.get(text[-1:], ()):
            if len(sound := text[-length:]) < length:
                continue
            if sound in self._whole:
                found.append(Counted(length, *self._whole[sound], ""))
            if sound in self._joints and text[-length - 1 : -length] in _LAST_KANA:
                found += self._joined(text[:-length], sound)
        return found

    def _joined(self, before: str, sound: str) -> Iterator[Counted]:
        for counter, ending, plain in self._joints[sound]:
            if before.endswith(ending):
                for length, value in _undone(before, ending, plain):
                    if value <= _HIGHEST.get(counter, value):
                        yield Counted(length + len(sound), value, counter, sound)


counters = cache(Counters)


def number_read(reading: str, counter: str) -> int | None:
    """The value, if all of `reading` is a numeral with this counter, or with none for ""."""
    found = [(n.length, n.value) for n in counters().ending(reading) if n.counter == counter]
    return dict(found if counter else numerals_ending(reading)).get(len(reading))
