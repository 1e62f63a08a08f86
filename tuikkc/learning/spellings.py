"""Corrections to another spelling (出来る to できる) or another form of a name (斎藤 to 齋藤).

The models have found the right word there, so they go on choosing the word, and it is then written
the user's way. That reaches every sentence, and cannot displace any other word.
"""

import time
from collections import Counter
from typing import Any, NamedTuple

from tuikkc.learning import lemmas, stored
from tuikkc.learning.constants import CONSTANTS
from tuikkc.learning.corrections import Correction, is_respelling, text_of
from tuikkc.learning.habits import Habits
from tuikkc.learning.lemmas import Lemma
from tuikkc.learning.lessons import LIFETIME, among_latest
from tuikkc.learning.revision import Revision
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import has_kanji, kanji_of

# Someone who corrects both ways uses both spellings, and is better served by the n-grams. So the
# latest spelling must outweigh the others this many times, while each correction wears those down.
_LEAD, _WEAR = 3.0, 0.6
_ACCEPTED = 0.4  # of a correction
_PER_READING = 4
_HABIT = 2  # rules; one alone says too little about other words


class Rule(NamedTuple):
    time: float
    votes: dict[str, float]  # corrections to each of the word's spellings, by stem
    wanted: str  # the stem that was chosen last
    is_name: bool
    correction: stored.Stored  # the last one

    @property
    def holds(self) -> bool:
        own = self.votes[self.wanted]
        return self.is_name or own >= 1 + _LEAD * (sum(self.votes.values()) - own) - 1e-6

    def is_about(self, *stems: str) -> bool:
        """Whether these are spellings of its word. きた may be 来た or 着た, which are two."""
        kanji = [(a, b) for a in self.votes for b in stems if has_kanji(a) and has_kanji(b)]
        shared = not self.votes.keys().isdisjoint(stems)
        return shared and all(lemmas.differ_in_kana_only(*pair) for pair in kanji)

    @property
    def taught(self) -> Correction:
        return Correction(*map(stored.words, stored.unpacked(self.correction)))


def _chosen_lemma(correction: Correction) -> Lemma:
    """Cut as the rejected word is, whose class the models chose."""
    old, new = correction.rejected[0], correction.chosen[0]
    lemma = lemmas.lemma_of(old)
    ending = old.reading[len(lemma.reading) :]
    return lemma._replace(surface=new.surface.removesuffix(ending))


def _uses(word: Word, stem: str, uses: Counter[tuple[str, str]]) -> int:
    """Of its inflected forms. `stem` is the reading of what they share."""
    ending = word.reading[len(stem) :]
    lemma = lemmas.lemma_of(word)._replace(surface=word.surface.removesuffix(ending), reading=stem)
    forms = {*lemmas.forms(lemma), word.surface}
    return sum([uses[form, stem + form[len(lemma.surface) :]] for form in forms])


class Spellings:
    def __init__(self, saved: Any = ()) -> None:
        self._rules: dict[str, list[Any]] = dict(saved)  # by the stem's reading, the latest last
        self._bonuses: dict[int, float] | None = None

    def save(self) -> Any:
        return {
            reading: [(*rule[:-1], stored.packed(rule[-1])) for rule in rules]
            for reading, rules in stored.latest(self._rules)
        }

    def __bool__(self) -> bool:
        return bool(self._rules)

    def learn(self, correction: Correction, when: float) -> None:
        old, new = lemmas.lemma_of(correction.rejected[0]), _chosen_lemma(correction)
        is_name, votes, others = correction.kind == "name", {old.surface: 0.0}, []
        for rule in map(Rule._make, self._rules.pop(old.reading, [])):
            if rule.is_name == is_name and (is_name or rule.is_about(old.surface, new.surface)):
                votes |= rule.votes
            else:
                others.append(rule)
        votes = {stem: count * _WEAR for stem, count in votes.items()} | {
            new.surface: votes.get(new.surface, 0) + 1
        }
        rule = Rule(when, votes, new.surface, is_name, correction)
        self._rules[old.reading] = [*others[1 - _PER_READING :], rule]
        self._bonuses = None

    def note_use(self, word: Word) -> None:
        """Count a word that was accepted as offered, or only the rarer spelling gets votes."""
        lemma = lemmas.lemma_of(word)
        for rule in map(Rule._make, self._rules.get(lemma.reading, ())):
            if lemma.surface != rule.wanted and lemma.surface in rule.votes and not rule.holds:
                rule.votes[lemma.surface] += _ACCEPTED
                self._bonuses = None

    def weigh_against(self, uses: Counter[tuple[str, str]]) -> None:
        """Given how often a careful user has confirmed each (surface, reading), doubt the rules
        that one correction made against their habit. A second correction brings such a rule back.
        """
        for reading, made in self._rules.items():
            for rule in map(Rule._make, made):
                if sum(rule.votes.values()) == 1 and not rule.is_name:
                    old, new = (_uses(words[0], reading, uses) for words in rule.taught[1:3])
                    if old >= _LEAD * max(new, 1):
                        rule.votes[min(rule.votes, key=rule.votes.__getitem__)] = _ACCEPTED
        self._bonuses = None

    def take_back(self, correction: Correction) -> None:
        """A correction to another word ends a rule that wrote the rejected one in its place."""
        chosen = text_of(correction.chosen)
        for lemma in [each for word in correction.rejected for each in lemmas.lemmas_of(word)]:
            made = self._rules.get(lemma.reading, [])
            made[:] = [
                rule
                for rule in map(Rule._make, made)
                if rule.wanted != lemma.surface
                or not any(stem in chosen for stem in rule.votes if stem != rule.wanted)
            ]

    def bonuses(self) -> dict[int, float]:
        """By key, what the spellings of other words gain from the habit that the rules show."""
        if self._bonuses is None:
            rules = [(kana, Rule(*rule)) for kana, made in self._rules.items() for rule in made]
            votes = [(kana, *vote) for kana, rule in rules for vote in rule.votes.items()]
            self._bonuses = {}
            if len(rules) >= _HABIT:
                table = Habits.open()
                gains = table.gains(table.count_corrections(votes)) * CONSTANTS["spelling habits"]
                pairs = zip(table.keys.tolist(), gains.round(1).tolist(), strict=True)
                self._bonuses = {key: gain for key, gain in pairs if gain}
        return self._bonuses

    def knows(self, word: Word) -> bool:
        return any(
            Rule(*rule).wanted == lemma.surface
            for lemma in lemmas.lemmas_of(word)
            for rule in self._rules.get(lemma.reading, ())
        )

    def apply(self, revision: Revision) -> None:
        for at in range(revision.first, len(revision.words)):
            for lemma in lemmas.lemmas_of(revision.words[at]):
                for rule in reversed(self._rules.get(lemma.reading, ())):
                    if lemma.surface != rule[2]:
                        self._apply(Rule(*rule), lemma, at, revision)

    def _apply(self, rule: Rule, lemma: Lemma, at: int, revision: Revision) -> None:
        if not rule.holds or rule.time < time.time() - LIFETIME:
            return
        word = (_renamed if rule.is_name else _respelled)(rule, lemma, at, revision)
        if not word:
            return
        change, gap = revision.change(at, at + 1, (word,)), revision.referee.gap
        if among_latest(lemma.reading, self._rules):
            # The kana may be another word here: 電話が鳴る says nothing of 春になる.
            sure = rule.is_name or has_kanji(lemma.surface) or not has_kanji(word.surface)
            fits = sure or gap(change) <= max(gap(rule.taught), 0) + CONSTANTS["margin: spelling"]
            fits = fits and (rule.is_name or not revision.is_far_from(rule.taught))
        else:
            # The n-grams have it by now, and know if the user writes both, or another kind of text.
            fits = revision.usual() and (rule.is_name or gap(change) <= CONSTANTS["margin: alone"])
        if fits:
            revision.replace(at, at + 1, (word,))


def _renamed(rule: Rule, lemma: Lemma, at: int, revision: Revision) -> Word | None:
    word, taught = revision.words[at], rule.taught
    change = revision.change(at, at + 1, (word._replace(surface=rule.wanted),))
    titled = bool(change.after) and lemmas.is_title(change.after[0])
    if not (lemmas.is_name(word) or (titled and lemmas.can_be_name(word))):
        return None
    if _other_names(change) - _other_names(taught):  # 斎藤茂吉 is somebody else
        return None
    if titled and lemmas.is_name(word):  # 斉藤部長 can only be the same name in another form
        return taught.chosen[0]
    change = change._replace(chosen=taught.chosen)
    allowed = max(revision.referee.gap(taught), 0) + CONSTANTS["margin: name"]
    return taught.chosen[0] if revision.referee.gap(change) <= allowed else None


def _other_names(change: Correction) -> set[str]:
    return {w.surface for w in change.before[-1:] + change.after[:1] if lemmas.is_name(w)}


def _respelled(rule: Rule, lemma: Lemma, at: int, revision: Revision) -> Word | None:
    word, wanted = revision.words[at], rule.wanted
    # The rule for 綺麗 to きれい also covers キレイ, but that for 分かる to わかる not 解る.
    known = any(
        lemmas.differ_in_kana_only(stem, lemma.surface)
        and has_kanji(stem) >= has_kanji(lemma.surface)
        for stem in rule.votes
    )
    new = word._replace(surface=wanted + word.surface[len(lemma.surface) :])
    if not known or "固有" in lemmas.class_name(word) or not is_respelling(word, new):
        return None
    taught = rule.taught.rejected[0]
    if lemmas.lemma_of(taught).inflection != lemma.inflection:
        return None
    # Auxiliaries are more often in kana. So 食べてみる says nothing of 映画を見る, nor the reverse.
    more_kanji = len(kanji_of(new.surface)) - len(kanji_of(word.surface))
    if more_kanji * (lemmas.is_auxiliary(word) - lemmas.is_auxiliary(taught)) > 0:
        return None
    if not has_kanji(wanted) and _in_compound(revision.words, at):
        return None
    return new


def _in_compound(words: list[Word], at: int) -> bool:
    """A noun in kanji beside another keeps its kanji: 時 in 障害時."""

    def is_noun(word: Word) -> bool:
        name = lemmas.class_name(word)
        return name.startswith("名詞") and "副詞可能" not in name and has_kanji(word.surface)

    word = words[at]
    beside = words[max(at - 1, 0) : at] + words[at + 1 : at + 2]
    alone = "副詞可能" in lemmas.class_name(word) and "接尾" not in lemmas.class_name(word)
    joins = lemmas.class_name(word).startswith("名詞") and len(word.surface) == 1 and not alone
    return joins and has_kanji(word.surface) and any(map(is_noun, beside))
