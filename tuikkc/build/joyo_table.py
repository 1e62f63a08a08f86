"""Writing lexicon/joyo.txt from the jōyō table (常用漢字表).

    python -m tuikkc.build.joyo_table joyo-readings.tsv.xz

The source has a row for each reading: the reading with its okurigana, the kanji, 音, 訓 or 付表
(the appendix of whole words), and the table's examples. The result is committed.
"""

import argparse
import lzma
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from tuikkc.build.kanji_table import absorbed, sound_changes
from tuikkc.lexicon.align import align
from tuikkc.lexicon.joyo import HEADER, TABLE, JoyoTable
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import kanji_of

_CREDIT = "# From 常用漢字表 (Cabinet Notice No. 2 of 2010); see NOTICE. Do not edit."
_TYPED_FORMS = str.maketrans(
    "𠮟塡剝頰", "叱填剥頬"
)  # the table allows these, and most fonts have them
# The stems of 来る, and readings from the table's column of remarks, which the source lacks.
_MORE_READINGS = {
    "来": "き こ",
    "十": "じゅっ",
    "雨": "さめ",
    "側": "かわ",
    "頰": "ほほ",
    "各": "おの",
}


def make_table(rows: Iterable[list[str]], lexicon: SystemLexicon) -> str:
    readings: dict[str, set[str]] = defaultdict(set)
    words: dict[str, list[str]] = defaultdict(list)  # whole words, with any readings given
    for reading, kanji, kind, examples, *_ in rows:
        if kind == "付表":
            words[kanji].append(reading)
            continue
        reading = reading or _reading_in(examples.partition("、")[0], kanji, lexicon)
        for form in {kanji, kanji.translate(_TYPED_FORMS)}:
            readings[form].update(_in_words(reading, kanji, examples.split("、")))
        for example in examples.split("、"):
            words.setdefault(example, [])

    # The examples hold the sound changes that no rule gives, such as 合点 and 磁石.
    regular = JoyoTable(_format(readings))
    for word, given in words.items():
        known = [lexicon.reading(entry) for entry in lexicon.spelled(word)]
        for reading in [reading for reading in given if reading in known] or known[:1] or given:
            if not regular.allows(word, reading) and (given or len(kanji_of(word)) > 1):
                stem, stem_reading = _without_okurigana(word, reading)
                readings[stem].update([stem_reading, *sound_changes(stem_reading, doubles=False)])
                readings[stem].add(reading)  # 最寄駅 leaves the okurigana of 最寄り unwritten
    return _format(readings)


def _in_words(reading: str, kanji: str, examples: list[str]) -> Iterator[str]:
    """What the kanji alone may stand for: 受ける gives う, うけ (受付) and so on."""
    # The source does not mark where the okurigana start, but its examples show it.
    endings = (reading[start:] for start in range(1, len(reading)))
    ending = next((e for e in endings if any(kanji + e in word for word in examples)), "")
    stem, more = reading.removesuffix(ending), _MORE_READINGS.get(kanji, "").split()
    for plain in filter(None, (stem, *absorbed(f"{stem}.{ending}"), *more)):
        yield from (plain, *sound_changes(plain, doubles=True))


def _reading_in(word: str, kanji: str, lexicon: SystemLexicon) -> str:
    """For the few rows of the source that have an example but no reading."""
    entries = lexicon.spelled(word)
    return dict(align(word, lexicon.reading(entries[0]))).get(kanji, "") if entries else ""


def _without_okurigana(word: str, reading: str) -> tuple[str, str]:
    """手伝う as 手伝, so that 手伝っ is covered too."""
    while len(reading) > 1 and word[-1] == reading[-1]:
        word, reading = word[:-1], reading[:-1]
    return word, reading


def _format(readings: dict[str, set[str]]) -> str:
    lines = [" ".join([text, *sorted(readings[text])]) for text in sorted(readings)]
    return "\n".join([HEADER, _CREDIT, *lines, ""])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="joyo-readings.tsv.xz")
    source = lzma.decompress(parser.parse_args().source.read_bytes()).decode()
    rows = [line.split("\t") for line in source.splitlines()]
    TABLE.write_text(make_table(rows, SystemLexicon.open()), encoding="utf-8")
