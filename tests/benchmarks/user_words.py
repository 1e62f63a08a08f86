"""What registered words win, and what they break, at the shipped prices and at others.

    python tests/benchmarks/user_words.py SET... [--vary]

A simulated user registers odd spellings of 200 common names, 100 made-up words, and set phrases
and surnames under the readings of 100 common words. "broken" counts the sentences of the sets that
were right before and are not now. Some of them do hold one of those names.
"""

import argparse
from pathlib import Path
from random import Random

import numpy as np

from tuikkc.engine.user_words import Prices, UserWords
from tuikkc.lab.eval.harness import fresh_engine, print_table
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import read_set
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user import Entry
from tuikkc.lexicon.user.dictionary import Batch
from tuikkc.lexicon.word import NOUN, surface_of
from tuikkc.text.kana import is_hiragana

KANJI = "鷺杜邊齋嶋﨑峯瀧槇曾穗冨眞惠濱籐"
KANA = (
    "あいうおかきくけこさしすそたちつとなぬねのはひふへほまみむもやゆよらりるれろわがぐざずだばぼぽ"
)
SENTENCES = {
    "names": ["*さんにあいました", "きのう*さんとはなした", "たんとうの*です", "*がきました"],
    "words": ["*をつかう", "あたらしい*がとどいた", "これは*です", "*のせっていをかえる"],
    "phrases": ["では、*"],
}


def common_readings(word_classes, count, random):
    lexicon = SystemLexicon.open()
    entries = np.flatnonzero(np.isin(lexicon.left, word_classes))
    readings = map(
        lexicon.reading, entries[lexicon.rarity[entries].argsort()[: 10 * count]].tolist()
    )
    return random.sample(sorted({r for r in readings if len(r) > 1 and is_hiragana(r)}), count)


def registered(random):
    def spelling():
        return "".join(random.sample(KANJI, 2))

    def made_up():
        return "".join(random.choices(KANA, k=random.randint(3, 5)))

    common = common_readings([NOUN, 1841, 1909, 12, 2591], 100, random)
    return {
        "names": [Entry(r, spelling(), "人名") for r in common_readings([1922, 1923], 200, random)],
        "words": [Entry(made_up(), spelling()) for _ in range(100)],
        "phrases": [Entry(made_up(), f"{spelling()}の件でご連絡します") for _ in range(50)],
        "others": [Entry(r, f"{spelling()}の件でお世話になっております") for r in common[:50]]
        + [Entry(r, spelling(), "姓") for r in common[50:]],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--vary", action="store_true", help="also each price lower and higher")
    args = parser.parse_args()
    groups, tried = registered(Random(0)), {"shipped": Prices()}
    for name, price in Prices()._asdict().items() if args.vary else ():
        for other in (price * 0.7, price * 1.3):
            tried[f"{name}={other:.1f}"] = Prices()._replace(**{name: other})
    entries = [entry for group in groups.values() for entry in group]
    items = [item for path in args.sets for item in read_set(path)]
    with fresh_engine() as engine:

        def convert(readings):
            return map(surface_of, engine.converter.convert_all([(r, "") for r in readings]))

        def right(items):
            outputs = convert(item.reading for item in items)
            return [
                i for i, output in zip(items, outputs, strict=True) if not closest(i, output)[0]
            ]

        items = right([item for item in items if any(e.reading in item.reading for e in entries)])
        engine.user.dictionary.add_imported([Batch("simulated", entries)])
        rows = [["prices", *(f"{kind} won %" for kind in SENTENCES), f"broken of {len(items)}"]]
        for name, UserWords.prices in tried.items():
            engine.converter.connect()
            rows.append([name])
            for kind, sentences in SENTENCES.items():
                pairs = [(e, s.replace("*", e.reading)) for e in groups[kind] for s in sentences]
                outputs = convert(typed for _, typed in pairs)
                rows[-1].append(100 * np.mean([e.word in next(outputs) for e, _ in pairs]))
            rows[-1].append(len(items) - len(right(items)))
    print_table(rows)


if __name__ == "__main__":
    main()
