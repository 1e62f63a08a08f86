"""Random numbers with common counters, typed in kana, alone and inside sentences."""

import argparse
import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

from tuikkc.convert.numerals.source import Numerals, Weights
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.score import closest, normal
from tuikkc.lab.eval.sets import read_set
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
    about = _("fit the weights of numbers, with these sets as the other sentences")
    add("--fit", nargs="+", type=Path, metavar="SET", help=about)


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


def _fit(engine: Engine, cases: list[Case], sets: list[Path]) -> None:
    """Coordinate descent on the wrong numbers, plus the edits that other sentences need."""

    def convert(weights: Weights, inputs: list[tuple[str, str]]) -> list[str]:
        engine.converter.statistical.lattice.numerals = Numerals(weights)
        engine.converter.connect()
        return list(map(surface_of, engine.converter.convert_all(inputs)))

    # Only a few sentences depend on the weights. Two extreme settings find them.
    items = [item for path in sets for item in read_set(path)]
    inputs = [(item.reading, item.context) for item in items]
    eager, shy = (convert(Weights(x, 0, x, x, x, 0), inputs) for x in (-5, 30))
    items = [item for item, one, other in zip(items, eager, shy, strict=True) if one != other]
    inputs = [(case.typed, "") for case in cases] + [(i.reading, i.context) for i in items]

    @cache
    def loss(weights: Weights) -> int:
        outputs = convert(weights, inputs)
        wrong = sum(not is_right(*pair) for pair in zip(cases, outputs, strict=False))
        edits = sum(closest(*pair)[0] for pair in zip(items, outputs[len(cases) :], strict=True))
        print(*(f"{k}={v:g}" for k, v in weights._asdict().items()), wrong, edits, flush=True)
        return wrong + edits

    best = Weights()
    for step, name, sign in product((2, 1), Weights._fields, (1, -1)):
        step_of_one = sign * step * (0.25 if name == "size" else 1)
        while loss(tried := best._replace(**{name: getattr(best, name) + step_of_one})) < loss(
            best
        ):
            best = tried
    print(best)


def run(args: argparse.Namespace) -> None:
    random = Random(args.seed)
    numbers = list(random_numbers(min(max(args.count, 1), _MOST), random))
    cases = [Case(number, number.reading) for number in numbers]
    for number in numbers:
        sentence = random.choice(_COUNTERS[number.counter][1:])
        cases.append(Case(number, sentence.replace("*", number.reading)))
    with fresh_engine() as engine:
        if args.fit:
            _fit(engine, cases, args.fit)
            return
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
