"""Choosing each boundary so that the next one or two bunsetsu are as long as can be."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tuikkc.convert.bunsetsu import grammar
from tuikkc.convert.bunsetsu.bunsetsu_forms import Form, Forms
from tuikkc.convert.bunsetsu.unknown import unknown_form
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import SYMBOL, Phrase, Word
from tuikkc.messages import N_, _

_SECTION = re.compile(r"((?:[^\W_]|〆|(?<=\d)[.,](?=\d))+)")
_OPENING = "「『（(【〈《［[｛{“‘"
_MOST_CUTS = 4  # the right boundary is at most three dependent words before the longest form's


class Pair(NamedTuple):
    first: Form
    second: Form | None

    @property
    def end(self) -> int:
        return (self.second or self.first).end


class Step(NamedTuple):
    """One boundary: the pairs that were compared, the chosen one first, and why it won."""

    start: int
    pairs: list[Pair]
    reason: str


class LongestMatch:
    """With `span` 2, the two-bunsetsu longest match; with 1, the longest single bunsetsu."""

    def __init__(self, lexicon: SystemLexicon, span: int = 2) -> None:
        if span not in (1, 2):
            raise ValueError(f"span must be 1 or 2, not {span}")
        self._lexicon, self._span = lexicon, span

    def convert(self, reading: str) -> list[Phrase]:
        """The phrases' readings join to `reading`. Marks stay with the phrase beside them."""
        phrases: list[Phrase] = []
        opening = ""
        for index, part in enumerate(_SECTION.split(reading)):
            if index % 2:
                for step in self._steps(part):
                    form = step.pairs[0].first
                    typed = opening + part[step.start : form.end]
                    phrases.append(Phrase(typed, _marks(opening) + form.words))
                    opening = ""
            else:
                closing = part.rstrip(_OPENING) if phrases else ""
                opening = part[len(closing) :]
                if closing:
                    typed, words, _ = phrases[-1]
                    phrases[-1] = Phrase(typed + closing, words + _marks(closing))
        return [*phrases, Phrase(opening, _marks(opening))] if opening else phrases

    def explain(self, reading: str) -> list[str]:
        """For each boundary the choice and its reason, then each pair with its length."""
        lines = []
        for text in _SECTION.findall(reading):
            for start, pairs, reason in self._steps(text):
                lines.append(f"{text[start : pairs[0].first.end]}: {_(reason)}")
                for pair in pairs:
                    forms = [form for form in pair if form]
                    starts = start, pair.first.end
                    typed = "|".join(text[at : f.end] for at, f in zip(starts, forms, strict=False))
                    written = "|".join("".join(w.surface for w in form.words) for form in forms)
                    mark = "*" if pair is pairs[0] else " "
                    lines.append(f"  {mark} {pair.end - start:2}  {typed}  {written}")
        return lines

    def _steps(self, text: str) -> Iterator[Step]:
        forms, start = Forms(self._lexicon, text), 0
        while start < len(text):
            step = self._step(forms, start)
            yield step
            start = step.pairs[0].first.end

    def _step(self, forms: Forms, start: int) -> Step:
        firsts = forms.at(start)[:_MOST_CUTS]
        if not firsts:
            pair = Pair(unknown_form(forms, start), None)
            return Step(start, [pair], N_("an unknown word, cut by the dependent words after it"))
        alone = [Pair(first, None) for first in firsts]
        if firsts[0].end == len(forms.text):
            return Step(start, alone[:1], N_("reaches the end"))
        if self._span == 1:
            return Step(start, alone, N_("the longest bunsetsu"))
        pairs = [Pair(first, after[0]) for first in firsts if (after := forms.at(first.end))]
        if not pairs:
            return Step(start, alone, N_("the longest bunsetsu, since none has a second after it"))
        pairs.sort(key=lambda pair: (-pair.end, _is_bare(pair.first), pair.first.end))
        if len(pairs) == 1 or pairs[0].end > pairs[1].end:
            reason = N_("the longest pair")
        elif _is_bare(pairs[0].first) != _is_bare(pairs[1].first):
            reason = N_("a tie, and the other is a bare noun")
        else:
            reason = N_("a tie, and this is the shorter first bunsetsu")
        return Step(start, pairs + [p for p in alone if not forms.at(p.first.end)], reason)


def _is_bare(form: Form) -> bool:
    return grammar.is_noun(form.words[-1])


def _marks(text: str) -> tuple[Word, ...]:
    return (Word(text, text, SYMBOL, SYMBOL, "unknown"),) if text else ()
