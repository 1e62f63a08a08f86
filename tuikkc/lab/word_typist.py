"""The automatic typing of Tanaka-Ishii et al., section 5: a word, then the longest good row.

The typist types a word's whole reading and takes the longest right row among the top five of each
pane. If there is none, up to two more words follow, and then Space. Of two rows that are equally
long the higher is taken, and then the left.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from tuikkc.ime.method import InputMethod
from tuikkc.lab.aligned_sentence import Sentence
from tuikkc.lab.correcting import Corrector, Keyboard
from tuikkc.lab.typist import Row, right_rows, take
from tuikkc.lexicon.system import SystemLexicon

TOP = 5
_MOST_WORDS = 3  # typed to narrow the rows down, before giving up on the panes


@dataclass
class Counts:
    """Punctuation is typed, but counts as neither a word nor a conversion."""

    words: int = 0
    conversions: int = 0  # choices, and one for each word that no row gave
    choices: int = 0
    ranks: int = 0  # summed over the choices
    left_choices: int = 0
    unknown: int = 0  # words that the dictionary lacks
    unknown_entered: int = 0  # of those, the ones that a row gave


def is_unknown(surface: str, reading: str) -> bool:
    lexicon = SystemLexicon.open()
    return all(lexicon.reading(entry) != reading for entry in lexicon.spelled(surface))


def type_by_words(method: InputMethod, words: Sequence[Sequence[str]], counts: Counts) -> None:
    """Enter a sentence, given as (surface, reading) pairs, and add what it took to `counts`."""
    sentence = Sentence(
        "".join(word[0] for word in words), "".join(word[1] for word in words), words
    )
    keyboard = Keyboard(method, sentence)
    done = 0
    while done < len(words):
        start = sentence.word_ends[done - 1] if done else 0
        row, typed = None, 0
        for number, word in enumerate(words[done : done + _MOST_WORDS], 1):
            if typed and not (_is_word(word) and _is_word(words[done])):
                break
            keyboard.type(word[1])
            typed = number
            if row := _longest(keyboard, sentence, start, sentence.word_ends[done + typed - 1]):
                break
        if row:
            take(keyboard, row)
            typed = sentence.word_ends.index(row.end) + 1 - done
        else:
            end = sentence.word_ends[done + typed - 1]
            Corrector(keyboard, sentence, start, end, left_pane=False).convert()
        if keyboard.view.state != "idle":
            keyboard.do("commit")
        _count([word for word in words[done : done + typed] if _is_word(word)], row, counts)
        done += typed


def _is_word(word: Sequence[str]) -> bool:
    return any(map(str.isalpha, word[0]))


def _longest(keyboard: Keyboard, sentence: Sentence, start: int, typed: int) -> Row | None:
    """Of rows as long as each other the higher is taken, and of those the left."""
    rows = right_rows(keyboard.view, ("documents", "dictionary"), sentence, start)
    whole = [r for r in rows if r.number < TOP and r.end >= typed and r.end in sentence.word_ends]
    return max(whole, key=lambda row: (row.end, -row.number), default=None)


def _count(words: Sequence[Sequence[str]], row: Row | None, counts: Counts) -> None:
    unknown = sum(is_unknown(word[0], word[1]) for word in words)
    counts.words += len(words)
    counts.unknown += unknown
    if not row:
        counts.conversions += len(words)
    elif words:
        counts.conversions += 1
        counts.choices += 1
        counts.ranks += row.number + 1
        counts.left_choices += row.pane == "documents"
        counts.unknown_entered += unknown
