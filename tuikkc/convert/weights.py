"""The features of a conversion and their weights. A conversion's cost is the weighted sum."""

import json
from functools import cache
from pathlib import Path

from tuikkc.lexicon import classes
from tuikkc.text.kana import has_kanji

FILE = Path(__file__).with_suffix(".json")  # written by `tuikkc eval weights`
WEIGHTS: dict[str, float] = json.loads(FILE.read_bytes())
NAMES = list(WEIGHTS)
(
    # What each model charges, in nats. The last two are -ln P(reading | surface).
    DICTIONARY, CONNECTION, WORD_NGRAM, CHARACTER_NGRAM, RECURRENT, READING, LONG_READING,
    # For words that the recurrent model, or even the dictionary, does not know.
    RARE, RARE_RARITY, UNKNOWN, UNKNOWN_SPELLING,
    # How far the corpus's count of a word can be trusted: 元寇 is common, but in one source only.
    CORPUS_RARITY, FEW_SOURCES, FEW_PASSAGES,
    # Counts of characters, and of words.
    HIRAGANA, KATAKANA, KANJI, DIGIT, OTHER_CHARACTER,
    COMMON_WORD, PARTICLE, PREDICATE, NAME, AFFIX, NUMBER,
    # The text before the input has the word, or its kanji; or the same sentence has those.
    SAID_BEFORE, KANJI_BEFORE, REPEATED,
    # How well the text ends there.
    LAST_CLASS, LAST_CHARACTER,
    # The second pass, which sees the words on both sides.
    NEIGHBOURS, PAIRS,
    # Slips, and all that is personal. These are costs already, so the weight is 1.
    OTHER,
) = range(len(NAMES))  # fmt: skip
MODELS = [DICTIONARY, WORD_NGRAM, CHARACTER_NGRAM, RECURRENT]  # each is a whole -ln P(word)
SCALE = 1.1  # the sum of their weights: what a nat costs, and so the unit of all personal costs


@cache
def class_feature(word_class: int) -> int:
    name = classes.names()[word_class]
    kinds = {
        "助": PARTICLE, "動詞": PREDICATE, "形容詞": PREDICATE, "名詞,固有名詞": NAME,
        "名詞,接尾": AFFIX, "接頭詞": AFFIX, "名詞,数": NUMBER,
    }  # fmt: skip
    return next((kinds[kind] for kind in kinds if name.startswith(kind)), COMMON_WORD)


@cache
def script_count(character: str) -> tuple[int, float]:
    return _script(character), 1


def _script(character: str) -> int:
    if character.isdecimal():
        return DIGIT
    if "\u3041" <= character < "\u3100" and character != "・":
        return HIRAGANA if character < "\u30a0" else KATAKANA
    return KANJI if has_kanji(character) else OTHER_CHARACTER
