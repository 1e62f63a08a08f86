"""Counting a corpus's numbers for `convert/numerals`: `python -m tuikkc.build.numbers CORPUS`."""

import argparse
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out
from tuikkc.convert.numerals import counters
from tuikkc.convert.numerals.frequencies import COUNTS, MOST_DIGITS, SIZES, shape, size
from tuikkc.convert.numerals.spelling import NUMERAL, Style, plain_digits, spell
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm.models import Models, models_folder
from tuikkc.settings.schema import Settings

_PER_FILE = 1_000_000  # characters, so that no source outweighs the others
_MEASURED = 3000  # characters of each file that are cut into words, for their mean length
_OWN_COUNT = 30  # a value or an idiom that is rarer is not told from the others
_IDIOM = 0.15  # the share in digits below which 一番 or 一部 is a word in its own right


def _sample(path: Path) -> str:
    text = "".join(part for part in documents_of(path) if not is_held_out(part))
    return "\n".join(text.split("\n")[:: len(text) // _PER_FILE + 1])


def _numbers(text: str) -> Counter[tuple[int, str, bool]]:
    """Each value with its counter, if any, and whether it is in kanji."""
    names = "|".join(sorted(counters.readings(), key=len, reverse=True))
    found: Counter[tuple[int, str, bool]] = Counter()
    for match in re.finditer(f"(?<![!-~数何])({NUMERAL.pattern})({names}|)", text):
        digits, in_kanji = plain_digits(match[1]), not match[1][0].isdecimal()
        # Without a counter, a kanji is more often part of a word: 一緒, 統一.
        if digits.isdigit() and digits[0] != "0" and len(digits) <= MOST_DIGITS:
            found[int(digits), match[2], in_kanji] += bool(match[2]) or not in_kanji
    return found


def count(texts: list[str]) -> dict[str, Any]:
    lexicon, boundaries = SystemLexicon.open(), Models.open(models_folder(Settings())).boundaries
    measured = "".join(text[:_MEASURED] for text in texts)
    words = sum(map(len, texts)) * len(boundaries.words(measured)) // len(measured)
    found = _numbers("\n".join(texts))
    values: Counter[int] = Counter()
    sizes, idioms = [0] * SIZES, set()
    by_counter = {counter: [0] * SIZES for counter in counters.readings()}
    for (value, counter, in_kanji), times in found.items():
        in_digits = found[value, counter, False]
        if in_kanji and times >= _OWN_COUNT and in_digits < _IDIOM * (times + in_digits):
            surface = spell(value, Style.KANJI) + counter
            if entries := lexicon.spelled(surface):
                readings = map(lexicon.reading, entries)
                idioms |= {(surface, r) for r in readings if counters.number_read(r, counter)}
                continue
        values[value] += times
        sizes[size(value)] += times
        if counter:
            by_counter[counter][size(value)] += times
    shapes: Counter[str] = Counter()
    for value, times in values.items():
        shapes[shape(value)] += times * (times < _OWN_COUNT)
    return {
        "words": words,
        "sizes": sizes,
        "values": {value: times for value, times in sorted(values.items()) if times >= _OWN_COUNT},
        "shapes": dict(sorted(shapes.items())),
        "counters": by_counter,
        "idioms": sorted(idioms),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, metavar="CORPUS_DIR")
    counts = count([_sample(path) for path in corpus_files(parser.parse_args().corpus)])
    rows = [f'"{name}": {json.dumps(part, ensure_ascii=False)}' for name, part in counts.items()]
    COUNTS.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
