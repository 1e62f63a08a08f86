"""A beam search over keys for the Latin words among them: gitwotukau is gitをつかう.

Each key either goes on as romaji, scored by the n-gram model of readings, or belongs to a Latin
word, scored by the model of those. A key adds a column, and columns outlive a Backspace.
"""

import math
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from tuikkc.lm.kana_ngram import HISTORY, LATIN, START, tokens_of
from tuikkc.lm.key_models import KeyModels
from tuikkc.text.composer import FIXED_ASCII, Spans
from tuikkc.text.difference import shared_start
from tuikkc.text.romaji_rules import Table

# In nats.
_STRANDED = 10.0  # a letter that gives no kana: about what a slip costs
_WAITING = 1.0  # what a letter that waits for its vowel is expected to cost
_AFTER_ENGLISH = 4.0  # for kana after nothing but several Latin words: "I like sushi"
_MARGIN, _WORD_MARGIN = 10.0, 13.0  # over the best; a word pays at its start and gains later
_WIDTH = 6
_STEADY = 3.0  # by which another reading must win before the text on the screen changes
_SHOWN = 24  # characters at the end of a text that tell readings apart
_SPACE = chr(FIXED_ASCII + ord(" "))  # typed after a Latin word, so another one follows


class Rival(NamedTuple):
    """A reading that lost to another by `behind` at the stroke `at`, and went on alike."""

    behind: float
    at: int
    words: Spans


class Guess(NamedTuple):
    """A way to read the strokes so far."""

    rank: float  # `cost` and an estimate for what is unfinished
    cost: float
    history: str  # the last tokens of the n-gram model
    waiting: str  # romaji that has given no kana yet
    start: int  # of the Latin word that is being typed, or -1
    text: str  # the end of what it shows, without `waiting`
    shown_before: str  # the end of what it showed before the last key
    words: Spans  # the finished ones
    rivals: tuple[Rival, ...]


class _Step(NamedTuple):
    tokens: str
    text: str
    waiting: str
    cost: float  # of stranded letters


class LatinSearch:
    def __init__(self, models: KeyModels, table: Table, capitals_are_latin: bool) -> None:
        self._models, self._table, self._capitals_are_latin = models, table, capitals_are_latin
        self._step = lru_cache(maxsize=1 << 10)(self._make_step)
        self.reset()

    def reset(self) -> None:
        self._strokes = ""
        self._columns = [[Guess(0, 0, START, "", -1, "", "", (), ())]]

    def while_typing(self, strokes: str, shown: str) -> Spans:
        """The words to show. `shown` was on the screen before the last key, and is favoured."""
        shown = shown[-_SHOWN:]
        best = min(self._seek(strokes), key=lambda g: g.rank + _STEADY * (g.shown_before != shown))
        return best.words if best.start < 0 else (*best.words, (best.start, len(strokes)))

    def finished(self, strokes: str) -> list[Spans]:
        """The likely placings of words when no key follows, best first."""
        guesses = [guess for guess in self._seek(strokes) if guess.start < 0]
        steps = [self._step(guess.waiting, "") for guess in guesses]
        texts = [g.history + step.tokens + "\n" for g, step in zip(guesses, steps, strict=True)]
        costs = zip(guesses, steps, self._models.kana.costs(texts), strict=True)
        ranked = sorted([(g.cost + step.cost + cost, g) for g, step, cost in costs])
        least, best = ranked[0]
        found = [(cost - least, guess.words) for cost, guess in ranked]
        for behind, at, words in best.rivals:
            found.append((behind, words + tuple([w for w in best.words if w[0] >= at])))
        return list(dict.fromkeys([words for behind, words in sorted(found) if behind < _MARGIN]))

    def _seek(self, strokes: str) -> list[Guess]:
        same = len(self._strokes)
        if not strokes.startswith(self._strokes):
            same = shared_start(strokes, self._strokes)
            del self._columns[same + 1 :]
        self._strokes = strokes
        for at in range(same, len(strokes)):
            self._columns.append(self._pruned(self._extended(self._columns[at], at), at + 1))
        return self._columns[-1]

    def _make_step(self, waiting: str, stroke: str) -> _Step:
        """What a stroke gives after the waiting keys. One that is empty or no key ends them."""
        if stroke and stroke.isascii():
            done, rest = self._table.read(waiting + stroke)
        else:
            done, rest = self._table.settle(waiting), ()
        kept = [text for keys, text in done if not (keys == text and keys.isalpha())]
        tokens, text = tokens_of("".join(kept)), "".join([piece.text for piece in done])
        if not stroke.isascii():
            stroke = chr(code) if 0 <= (code := ord(stroke) - FIXED_ASCII) < 128 else stroke
            tokens += LATIN if stroke.isascii() and stroke.isalpha() else tokens_of(stroke)
            text += stroke
        cost = _STRANDED * (len(done) - len(kept))
        return _Step(tokens, text, "".join([piece.keys for piece in rest]), cost)

    def _extended(self, column: list[Guess], at: int) -> list[Guess]:
        strokes, key = self._strokes, self._strokes[at]
        is_letter = key.isascii() and key.isalpha()
        must_be_word = is_letter and (
            (key.isupper() and self._capitals_are_latin) or strokes[at - 1 : at] == _SPACE
        )
        moves: list[tuple[Guess, _Step, int]] = []  # each with the start of its word
        for guess in column:
            if guess.start >= 0:
                moves.append((guess, _Step("", "", "", 0), guess.start))
                continue
            if not must_be_word:
                moves.append((guess, self._step(guess.waiting, key), -1))
            if is_letter:
                step = self._step(guess.waiting, "")
                after_word = guess.history[-1] == LATIN and not step.tokens
                if must_be_word or not (step.cost or after_word):
                    cost = step.cost + _MARGIN * after_word
                    moves.append((guess, _Step(step.tokens + LATIN, step.text, "", cost), at))
        texts = [guess.history + step.tokens for guess, step, _ in moves]
        asked = [text for text in texts if len(text) > HISTORY]
        costs = dict(zip(asked, self._models.kana.costs(asked), strict=True)) if asked else {}
        found = []
        for (guess, step, start), tokens in zip(moves, texts, strict=True):
            cost = guess.cost + step.cost + costs.get(tokens, 0.0)
            shown = (guess.text + guess.waiting)[-_SHOWN:]
            history, text = tokens[-HISTORY:], guess.text[-_SHOWN:] + step.text
            words, rivals = guess.words, guess.rivals
            if start < 0:
                if tokens[HISTORY:] > "ぁ" and " " in guess.text and guess.text.isascii():
                    cost += _AFTER_ENGLISH
                rank = cost + _WAITING * len(step.waiting)
                found.append(
                    Guess(rank, cost, history, step.waiting, -1, text, shown, words, rivals)
                )
                continue
            whole, begun = self._models.latin.costs(strokes[start : at + 1])
            text += key
            if begun < math.inf:
                found.append(
                    Guess(cost + begun, cost, history, "", start, text, shown, words, rivals)
                )
            if whole < math.inf:
                cost, words = cost + whole, (*words, (start, at + 1))
                found.append(Guess(cost, cost, history, "", -1, text, shown, words, rivals))
        return found

    @staticmethod
    def _pruned(guesses: list[Guess], at: int) -> list[Guess]:
        """The best of each state. One that is outside a word always stays, to take any key."""
        guesses.sort(key=itemgetter(0))
        least = guesses[0].rank
        outside: dict[tuple[str, str], Guess] = {}
        inside: dict[int, Guess] = {}
        for guess in guesses:
            behind = guess.rank - least
            if guess.start >= 0:
                if behind < _WORD_MARGIN and len(inside) < _WIDTH:
                    inside.setdefault(guess.start, guess)
            elif behind < _MARGIN or not outside:
                if better := outside.get(state := guess[2:4]):
                    rival = Rival(guess.rank - better.rank, at, guess.words)
                    outside[state] = better._replace(rivals=(*better.rivals, rival))
                elif len(outside) < _WIDTH:
                    outside[state] = guess
        return [*outside.values(), *inside.values()]
