"""Confirmations, written briefly."""

from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon.word import Phrase, Word


def phrases(text):
    """`山田/やまだ+さん 来る/くる`: spaces part phrases, + parts words, / gives a reading."""
    result = []
    for phrase in text.split():
        pairs = [word.partition("/") for word in phrase.split("+")]
        words = tuple(Word(surface, reading or surface) for surface, _, reading in pairs)
        result.append(Phrase("".join(word.reading for word in words), words))
    return tuple(result)


def confirmation(text, offered=None, **fields):
    confirmed = phrases(text)
    return Confirmation(
        input="".join(phrase.reading for phrase in confirmed),
        offered=confirmed if offered is None else phrases(offered),
        confirmed=confirmed,
        **fields,
    )


def files_holding(home, text):
    """Every file of a home that has `text` in it, in any form that tuikkc stores text in."""
    forms = [text.encode(encoding) for encoding in ("utf-8", "utf-32-le", "unicode_escape")]
    files = [path for path in home.data.rglob("*") if path.is_file()]
    return [path.name for path in files if any(form in path.read_bytes() for form in forms)]
