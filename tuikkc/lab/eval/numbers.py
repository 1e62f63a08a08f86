"""Random numbers with common counters, typed in kana, alone and inside sentences."""

import argparse
import re
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.score import normal
from tuikkc.lab.eval.spoken_numbers import with_counter
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _

# Each counter's highest value, and two model-written sentences with * for the number.
_COUNTERS = {
    "円": (10**14 - 1, "ごうけいは*です", "よさんを*にふやした"),
    "人": (10**7 - 1, "かいじょうに*があつまった", "じんこうは*です"),
    "年": (2100, "あれから*がすぎた", "このてらは*にたてられた"),
    "月": (12, "らいねんの*にひっこす", "しけんは*にあります"),
    "日": (31, "しめきりはこんげつの*です", "らいげつ*にとどく"),
    "時": (24, "あしたは*にしゅうごうです", "かいぎは*からはじまる"),
    "時間": (999, "さぎょうに*かかった", "もう*もねていない"),
    "分": (99, "えきまで*かかります", "でんしゃが*おくれた"),
    "秒": (99, "きろくは*だった", "あと*でおわる"),
    "歳": (99, "ことしで*になります", "かれは*でなくなった"),
    "個": (9999, "りんごを*かった", "ぶひんが*たりない"),
    "回": (9999, "じっけんを*くりかえした", "これで*めです"),
    "階": (60, "びるの*にすんでいる", "えれべーたーで*まであがる"),
    "件": (99_999, "といあわせが*あった", "けんさくけっかは*です"),
    "ヶ月": (36, "かんせいまで*かかる", "にゅうしゃして*になる"),
    "本": (9999, "えんぴつを*かった", "さくらのきが*ある"),
    "匹": (9999, "さかなが*つれた", "ねこを*かっている"),
    "杯": (99, "こーひーを*のんだ", "ごはんを*たべた"),
    "票": (999_999, "せんきょで*をかくとくした", "さんせいは*だった"),
    "冊": (9999, "ほんを*よんだ", "ぞうしょは*あります"),
    "点": (999, "てすとで*をとった", "へいきんは*でした"),
    "枚": (9999, "しゃしんを*とった", "かみが*ひつようです"),
    "台": (99_999, "くるまが*うれた", "ぱそこんを*どうにゅうした"),
    "名": (9999, "さんかしゃは*でした", "ていいんは*です"),
    "ページ": (999, "しりょうの*をひらく", "ぜんぶで*ある"),
}  # fmt: skip
_MOST = 20_000  # numbers; many more could not all be different
_SPELLINGS = str.maketrans({"才": "歳", "か": "ヶ", "カ": "ヶ", "ヵ": "ヶ"})
_HOMOPHONES = {"回": "階", "階": "回", "台": "代", "杯": "敗倍", "個": "戸", "件": "軒", "票": "秒"}
_DIGITS = "〇一二三四五六七八九"


class Number(NamedTuple):
    value: int
    counter: str
    reading: str


class Case(NamedTuple):
    number: Number
    typed: str

    @property
    def alone(self) -> bool:
        return self.typed == self.number.reading


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--count", type=int, default=2000, metavar="N", help=_("how many numbers (default: 2000)"))
    add("--seed", type=int, default=0, metavar="N", help=_("another seed gives other numbers"))
    add("--errors", action="store_true", help=_("print each wrong conversion"))


def random_numbers(count: int, random: Random) -> Iterator[Number]:
    """All different. Each length is drawn equally often, and half of the numbers are round."""
    seen: set[tuple[int, str]] = set()
    while len(seen) < count:
        counter = random.choice(list(_COUNTERS))
        highest = _COUNTERS[counter][0]
        digits = random.randint(1, len(str(highest)))
        value = random.randint(10 ** (digits - 1), min(10**digits - 1, highest))
        if random.random() < 0.5:
            value -= value % 10 ** random.randrange(digits)
        if (value, counter) not in seen:
            seen.add((value, counter))
            yield Number(value, counter, with_counter(value, counter, random))


def random_cases(count: int, random: Random) -> list[Case]:
    """Each number alone, and in a sentence."""
    numbers = list(random_numbers(min(count, _MOST), random))
    cases = [Case(number, number.reading) for number in numbers]
    for number in numbers:
        sentence = random.choice(_COUNTERS[number.counter][1:])
        cases.append(Case(number, sentence.replace("*", number.reading)))
    return cases


def _value(numeral: str) -> int:
    """Of 三万五千, 3万5000 or 35000, or -1. The largest unit parts it in two."""
    for unit, size in zip("兆億万千百十", (10**12, 10**8, 10**4, 1000, 100, 10), strict=True):
        if unit in numeral:
            high, _unit, low = numeral.partition(unit)
            times, rest = _value(high or "1"), _value(low or "0")
            return times * size + rest if times > 0 and 0 <= rest < size else -1
    return int(numeral) if numeral.isdecimal() else _DIGITS.find(numeral) if not numeral[1:] else -1


def is_right(case: Case, output: str) -> bool:
    """The output has this number, in one style, and its counter.

    Alone, nothing tells 五十台 from 五十代, so either will do; but 誤解 for 五回 is wrong.
    """
    number, alone = case.number, case.alone
    counters = [number.counter]
    if alone and number.value < 100:
        counters += _HOMOPHONES.get(number.counter, "")
    text = normal(output).replace(",", "")
    for found in re.finditer(f"[0-9{_DIGITS}十百千万億兆]+", text):
        rest = text[found.end() :].translate(_SPELLINGS)
        one_style = not (
            re.search("[0-9]", found[0]) and re.search("[一二三四五六七八九十百]", found[0])
        )
        if one_style and _value(found[0]) == number.value and rest.startswith(tuple(counters)):
            return not alone or (found.start() == 0 and rest in counters)
    return False


def run(args: argparse.Namespace) -> None:
    cases = random_cases(max(args.count, 1), Random(args.seed))
    with fresh_engine() as engine:
        outputs = engine.converter.convert_all([(case.typed, "") for case in cases])
        groups: dict[tuple[str, str], list[bool]] = {}
        for case in progress(cases, "numbers"):
            right = is_right(case, output := surface_of(next(outputs)))
            for values in ("all", "1 to 10" if case.number.value <= 10 else "above 10"):
                typed = "alone" if case.alone else "in sentences"
                groups.setdefault((typed, values), []).append(right)
            if args.errors and not right:
                print(case.typed, output, f"{case.number.value}{case.number.counter}", sep="\t")
    rows = [[*name, len(r), 100 * sum(r) / len(r)] for name, r in sorted(groups.items())]
    print_table([["typed", "values", "items", "right"], *rows], names=2)
