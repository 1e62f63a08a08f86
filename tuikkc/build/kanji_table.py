"""Writing lexicon/kanji.txt: KANJIDIC2's readings, weighted by aligning the dictionary.

    python -m tuikkc.build.kanji_table /usr/share/edict/kanjidic2.xml.gz

The table is committed, so that installing needs no KANJIDIC2. Run this when either source changes.
"""

import argparse
import gzip
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from tuikkc.lexicon import classes
from tuikkc.lexicon.align import Aligner, Unit
from tuikkc.lexicon.kanji import COST_SCALE, HEADER, TABLE, KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import KANJI, has_kanji, is_hiragana, to_hiragana

Weights = dict[str, dict[str, float]]  # kanji -> reading -> weight

_CREDIT = "# From KANJIDIC2 (EDRDG, CC BY-SA) and Mozc's dictionary; see NOTICE. Do not edit."
_VOICED = dict(
    zip(
        "かきくけこさしすせそたちつてとはひふへほ",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼ",
        strict=True,
    )
)
_ALSO_VOICED = dict(zip("はひふへほちつ", "ぱぴぷぺぽじず", strict=True))
_CONTINUATIVE = dict(zip("うくぐすつぬぶむる", "いきぎしちにびみり", strict=True))
_KANJI_RUN = re.compile(f"[{KANJI}]+")

# What a reading weighs before any word is seen, in words of middling frequency.
_LISTED, _CHANGED, _UNLISTED = 0.3, 0.01, 0.001
_MIDDLING = 17.0  # -ln P of such a word
_COMMON = 17.5
_FLATTENING = 0.7  # so that a kanji's one common word does not silence its others
_FEWEST_WORDS = 3  # to believe a reading that KANJIDIC2 lacks


class Character(NamedTuple):
    """What KANJIDIC2 says of a kanji."""

    on: list[str]
    kun: list[str]  # with a dot before the okurigana
    in_names: list[str]
    standard: str  # jis208, jis213 or jis212


class Sample(NamedTuple):
    """A dictionary word."""

    surface: str
    reading: str
    rarity: float  # -ln P
    is_name: bool


def read_kanjidic(path: Path) -> dict[str, Character]:
    characters = {}
    with gzip.open(path) as file:
        for _, node in ElementTree.iterparse(file):
            if node.tag != "character":
                continue
            on, kun, in_names = (
                [to_hiragana(found.text or "").strip("-") for found in node.iterfind(query)]
                for query in (
                    ".//reading[@r_type='ja_on']",
                    ".//reading[@r_type='ja_kun']",
                    ".//nanori",
                )
            )
            codes = {code.get("cp_type") for code in node.iterfind(".//cp_value")}
            standard = next((name for name in ("jis208", "jis213") if name in codes), "jis212")
            characters[node.findtext("literal", "")] = Character(on, kun, in_names, standard)
            node.clear()
    return characters


def sound_changes(reading: str, *, doubles: bool) -> Iterator[str]:
    """はつ gives ばつ and ぱつ, and with `doubles` also はっ, ばっ and ぱっ."""
    heads = [table[reading[0]] for table in (_VOICED, _ALSO_VOICED) if reading[0] in table]
    yield from (head + reading[1:] for head in heads)
    if doubles and len(reading) > 1 and reading[-1] in "つちくき":
        yield from (head + reading[1:-1] + "っ" for head in (reading[0], *heads))


def absorbed(kun: str) -> Iterator[str]:
    """The readings with unwritten okurigana, as in 受付 and 書留."""
    stem, _, ending = kun.partition(".")
    yield from (stem + ending[:end] for end in range(1, len(ending) + 1))
    if ending[-1:] in _CONTINUATIVE:
        yield stem + ending[:-1] + _CONTINUATIVE[ending[-1]]


def _priors(character: Character, *, in_names: bool) -> dict[str, float]:
    stems = [kun.partition(".")[0] for kun in character.kun]
    others = [reading for kun in character.kun for reading in absorbed(kun)]
    others += character.in_names if in_names else []
    changed = _CHANGED if character.standard == "jis208" else _UNLISTED
    priors: dict[str, float] = {}
    for readings, weight, weight_changed in (
        (others, _UNLISTED, _UNLISTED),
        (stems + character.on, _LISTED, changed),
    ):
        for reading in filter(is_hiragana, readings):
            priors[reading] = weight
            for form in sound_changes(reading, doubles=reading in character.on):
                priors[form] = max(priors.get(form, 0), weight_changed)
    return priors


def _format(weights: Weights, counts: Mapping[Unit, int], jukujikun: Iterable[Unit]) -> str:
    lines = []
    for kanji in sorted(weights, key=lambda kanji: (-sum(weights[kanji].values()), kanji)):
        if readings := sorted(weights[kanji].items(), key=lambda pair: (-pair[1], pair[0])):
            total = sum(weight for _, weight in readings)
            representative = max(readings, key=lambda pair: counts.get((kanji, pair[0]), 0))[0]
            costs = [f"{kana}:{COST_SCALE * math.log(total / w):.0f}" for kana, w in readings]
            lines.append(" ".join([kanji, representative, *costs]))
    irregular = "".join(f"{surface} {reading}\n" for surface, reading in jukujikun)
    return "\n\n".join([f"{HEADER}\n{_CREDIT}", "\n".join(lines), irregular])


def _aligner(weights: Weights, jukujikun: Iterable[Unit] = ()) -> Aligner:
    return Aligner(KanjiReadings(_format(weights, {}, jukujikun).encode()))


def _weigh(
    priors: Weights, aligned: Iterable[tuple[Sample, Sequence[Unit]]]
) -> tuple[Weights, Counter[Unit]]:
    """Add each word's weight to the readings in it, and count the words of every unit."""
    weights = {kanji: dict(readings) for kanji, readings in priors.items()}
    counts: Counter[Unit] = Counter()
    for sample, units in aligned:
        weight = math.exp(_FLATTENING * (_MIDDLING - sample.rarity))
        counts.update(units)
        for written, read in units:
            if read in weights.get(written, ()):
                weights[written][read] += weight
    return weights, counts


def _jukujikun(samples: Sequence[Sample], ordinary: Weights) -> list[Unit]:
    """Common words whose kanji the ordinary readings do not explain."""
    common = [sample for sample in samples if sample.rarity <= _COMMON and not sample.is_name]
    common.sort(key=lambda sample: sample.rarity)
    found: dict[Unit, None] = {}
    for length in (2, 3, 4):  # the short first, so that 今日 explains 今日中
        aligner = _aligner(ordinary, found)
        for surface, reading, _, _ in common:
            if (run := _KANJI_RUN.match(surface)) and len(run[0]) == length:
                written, read = aligner.align(surface, reading)[0]
                if written == run[0] and is_hiragana(read) and len(read) <= 3 * length:
                    found[written, read] = None
    return list(found)


def make_table(characters: Mapping[str, Character], samples: Sequence[Sample]) -> str:
    used = set("".join(sample.surface for sample in samples))
    characters = {k: c for k, c in characters.items() if c.standard != "jis212" or k in used}
    priors = {kanji: _priors(known, in_names=True) for kanji, known in characters.items()}

    # Words that known readings explain give the first weights, with which the rest are aligned.
    aligner = _aligner(priors)
    first = [(sample, aligner.regular(*sample[:2])) for sample in samples]
    weights, _ = _weigh(priors, ((sample, units) for sample, units in first if units))
    # The readings of names would explain nearly anything: 大和 as やま + と.
    ordinary = {
        kanji: {reading: weights[kanji][reading] for reading in _priors(known, in_names=False)}
        for kanji, known in characters.items()
    }
    jukujikun = _jukujikun(samples, ordinary)

    aligner = _aligner(weights, jukujikun)
    unlisted: defaultdict[Unit, set[str]] = defaultdict(set)
    for surface, reading, _, _ in (sample for sample, units in first if not units):
        for written, read in aligner.align(surface, reading):
            if written in weights and read not in weights[written] and is_hiragana(read):
                unlisted[written, read].add("".join(filter(has_kanji, surface)))
    for (kanji, read), words in unlisted.items():
        if len(words) >= _FEWEST_WORDS and len(read) <= 4 and read[0] not in "っんゃゅょー":
            priors[kanji][read] = weights[kanji][read] = _UNLISTED

    aligner = _aligner(weights, jukujikun)
    weights, counts = _weigh(priors, ((sample, aligner.align(*sample[:2])) for sample in samples))
    attested = {
        kanji: {reading: weight for reading, weight in readings.items() if weight > _UNLISTED}
        or readings
        for kanji, readings in weights.items()
    }
    return _format(attested, counts, jukujikun)


def dictionary_samples() -> list[Sample]:
    """Each word with a kanji once, by its commonest entry; a name only if it is nothing else."""
    lexicon = SystemLexicon.open()
    names = classes.having("名詞,固有名詞")
    samples: dict[Unit, Sample] = {}
    for entry, eighths in enumerate(lexicon.rarity.tolist()):
        if has_kanji(lexicon.surface(entry)) and not lexicon.added[entry]:
            surface, reading, left, right, _ = lexicon.word(entry)
            sample = Sample(surface, reading, eighths / 8, names[left] or names[right])
            first = samples.get(sample[:2], sample)
            samples[sample[:2]] = first._replace(is_name=first.is_name and sample.is_name)
    return list(samples.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kanjidic", type=Path, help="kanjidic2.xml.gz")
    table = make_table(read_kanjidic(parser.parse_args().kanjidic), dictionary_samples())
    TABLE.write_text(table, encoding="utf-8")
