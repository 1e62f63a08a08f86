"""Draw cases for `eval corrections` from a corpus, by rule."""

import argparse
import lzma
import random
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

from tuikkc.engine.engine import Engine
from tuikkc.lab.aligned_sentence import can_be_typed
from tuikkc.lab.eval.correction_reach import Case, Row
from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.learning import lemmas
from tuikkc.learning.corrections import Correction, corrections, text_of
from tuikkc.learning.lessons import stretches
from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import _
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA, has_kanji, is_hiragana

_LETTERS = f"{HIRAGANA}{KATAKANA}{KANJI}ー"
_CLAUSE = re.compile(f"(?<![^、。「\n])[{_LETTERS}]{{5,18}}(?=[、。」！？\n])")
_RUN = f"[{KATAKANA}{KANJI}ー]+"
_BEFORE, _AFTER = (
    re.compile(f"({_RUN})[{HIRAGANA}]{{0,2}}$"),
    re.compile(f"[{HIRAGANA}]{{0,2}}({_RUN})"),
)
_BYTES = 2_000_000  # from the start of each file
_ROWS = 4  # of each sort in a case


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS_DIR")
    add("--cases", type=int, default=200, metavar="N", help=_("how many to draw (default 200)"))
    add("--seed", type=int, default=0, help=_("another seed gives other cases"))
    add(
        "--by-phrase", action="store_true", help=_("type only the phrase, after the text before it")
    )
    parser.epilog = _(
        "A case is a clause that converts with one wrong word. It should reach clauses with the "
        "same pair of words, or with the same word if only its spelling was wrong, and leave "
        "clauses with its homophones alone. The readings are model-labelled."
    )


def opening_of(path: Path, size: int) -> str:
    """About the first `size` bytes of a corpus file."""
    with lzma.open(path) if path.suffix.lower() == ".xz" else path.open("rb") as file:
        return file.read(size).decode(errors="ignore")


class _Drawer:
    def __init__(self, engine: Engine, clauses: list[str], by_phrase: bool) -> None:
        self._converter, self._by_phrase = engine.converter, by_phrase
        self._text = "\n".join(["", *clauses, ""])
        self._drawn: Counter[bool] = Counter()  # by whether only the spelling was wrong
        self._analyse = lru_cache(maxsize=4096)(engine.converter.analyse)

    def case(self, clause: str) -> Case:
        """Empty unless the clause converts with just one wrong word."""
        found = self._errors(clause)
        if len(found) != 1 or len(found[0].chosen + found[0].rejected) != 2:
            return []
        respelled = lemmas.differ_in_kana_only(
            found[0].chosen[0].surface, found[0].rejected[0].surface
        )
        if respelled and self._drawn[True] >= self._drawn[False]:  # or nine in ten would be so
            return []
        self._drawn[respelled] += 1
        rows = [
            *self._rows("teach", [clause], found[0].chosen[0].surface),
            *self._others(found[0], clause),
        ]
        return list({row[1:]: row for row in reversed(rows)}.values())[::-1]

    def _errors(self, clause: str) -> list[Correction]:
        phrases = self._analyse(clause)
        reading = "".join([phrase.reading for phrase in phrases])
        if not can_be_typed(reading):
            return []
        offered = tuple(self._converter.convert(reading))
        confirmation = Confirmation(reading, (), offered, tuple(phrases))
        return list(corrections(confirmation, list(stretches(confirmation))))

    def _others(self, correction: Correction, clause: str) -> Iterator[Row]:
        old, new = correction.rejected[0], correction.chosen[0]
        old_stem, new_stem = (
            lemmas.lemma_of(w).surface if has_kanji(w.surface) else w.surface for w in (old, new)
        )
        if lemmas.differ_in_kana_only(old.surface, new.surface) or lemmas.is_name(old):
            yield from self._rows("spread", self._having(new.surface), new.surface, new.reading)
            for other in self._converter.candidates(new.reading)[:5]:
                if has_kanji(other.surface) and other.surface not in (old.surface, new.surface):
                    stem = other.surface
                    if not lemmas.differ_in_kana_only(
                        stem, max(old.surface, new.surface, key=has_kanji)
                    ):
                        yield from islice(
                            self._rows("keep", self._having(stem), stem, new.reading), 2
                        )
            return
        before, after = (
            _BEFORE.search(text_of(correction.before)),
            _AFTER.match(text_of(correction.after)),
        )
        inflects, kana = bool(lemmas.lemma_of(new).inflection), new.reading[:1]
        left, right = before[0] if before else "", after[0] if after else ""
        pair = (left, "") if left and (inflects or not right) else ("", right * (not inflects))
        if any(pair):
            yield from self._rows("spread", self._having(new_stem.join(pair)), new_stem, kana)
        wanted = [old_stem, left[-1:] + old_stem, old_stem + right[:1]]
        searches = [self._having(text) for text in wanted]
        for near in filter(None, (before, after)):  # the same neighbour, in another relation
            searches.append(iter([each for each in self._having(old_stem) if near[1] in each]))
        for clauses in searches:
            others = (each for each in clauses if not any(pair) or old_stem.join(pair) not in each)
            yield from islice(self._rows("keep", others, old_stem, kana), _ROWS - 1)
        yield from self._rows("elsewhere", self._having(new_stem), new_stem, kana)

    def _having(self, text: str) -> Iterator[str]:
        at = 0
        for _number in range(2000):
            if (at := self._text.find(text, at + 1)) < 0:
                return
            yield self._text[self._text.rfind("\n", 0, at) + 1 : (at := self._text.find("\n", at))]

    def _rows(
        self, kind: str, clauses: Iterator[str] | list[str], stem: str, kana: str = ""
    ) -> Iterator[Row]:
        """Of the first few clauses, those where `stem` is a word, or its stem, read as `kana`."""
        for clause in islice(clauses, _ROWS + 2 * (kind == "spread")):
            phrases = self._analyse(clause)
            at = next((n for n, p in enumerate(phrases) if _holds(p, stem, kana)), None)
            if at is None or not all(is_hiragana(phrase.reading) for phrase in phrases):
                continue
            # A clause with another error could not come out right, whatever was learned.
            errors = self._errors(clause) if kind in ("spread", "elsewhere") else ()
            if all(
                text_of(error.chosen).startswith(stem) and len(error.chosen) == 1
                for error in errors
            ):
                typed = phrases[at : at + 1] if self._by_phrase else phrases
                context = surface_of(phrases[:at]) if self._by_phrase else ""
                yield Row(kind, "".join([p.reading for p in typed]), surface_of(typed), context)


def _holds(phrase: Phrase, stem: str, kana: str) -> bool:
    words = [part for word in phrase.words for part in lemmas.parts(word)]
    return any(
        stem in (word.surface, lemmas.lemma_of(word).surface) and word.reading.startswith(kana)
        for word in words
    )


def run(args: argparse.Namespace) -> None:
    from tuikkc.build.training.corpus_files import corpus_files

    texts = (opening_of(path, _BYTES) for path in corpus_files(args.corpus))
    clauses = sorted({clause for text in texts for clause in _CLAUSE.findall(text)})
    random.Random(args.seed).shuffle(clauses)
    with fresh_engine() as engine:
        drawer = _Drawer(engine, clauses, args.by_phrase)
        cases = (
            case for case in map(drawer.case, clauses) if len(case) > 3 and case[0].kind == "teach"
        )
        for case in progress(islice(cases, args.cases), "cases"):
            print("".join(["\t".join(row).rstrip() + "\n" for row in case]), flush=True)
