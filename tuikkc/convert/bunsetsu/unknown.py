"""Cutting a word that the dictionary lacks, by the dependent words after it."""

from tuikkc.convert.bunsetsu.bunsetsu_forms import NEVER_FIRST, Form, Forms
from tuikkc.convert.bunsetsu.grammar import Kind
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import is_hiragana, to_hiragana, to_katakana

# The paper's table 2. Class A follows a noun; B to E follow an inflected form.
_CLASSES = {
    "A": "の に を は が だ で と も から です へ か"
    " まで や など だけ でも より らしい ばかり しか たる",
    "B": "ない う ん ず",  # after the irrealis
    "C": "て た ます ながら たら たり なく",  # the continuative
    "D": "し べき",  # the terminal
    "E": "ば",  # the hypothetical
}
_CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words.split()}
# Its table 1: the kana that those forms end in.
_ENDINGS = {
    "B": "かがさたなばまらわいきしちにびみりえせてねへめれおこそとのぼもろ",
    "C": "いきっぎしちにんびみりえせてねへめれじげぜ",
    "D": "くぐすつぬぶむるう",
    "E": "けげせてねべれえめ",
}


def unknown_form(forms: Forms, start: int) -> Form:
    """Katakana up to the first dependent word, and then the longest row of dependent words."""
    text = forms.text
    for at in range(start + 1, len(text)):
        if not is_hiragana(text[at]) and forms.at(at):  # a given kanji or digit starts a word
            return _katakana(text, start, at)
        tokens = forms.tokens(at, Kind.DEPENDENT)
        if tokens := [token for token in tokens if _may_follow(text[at - 1], token.word)]:
            stem = _katakana(text, start, at)
            for form in forms.complete(stem.plus(token) for token in tokens):
                if form.end == len(text) or text[form.end] not in NEVER_FIRST + "んっ":
                    return form
    return _katakana(text, start, len(text))


def _may_follow(kana: str, word: Word) -> bool:
    name = _CLASS_OF.get(word.reading)
    return name == "A" or (name is not None and kana in _ENDINGS[name])


def _katakana(text: str, start: int, end: int) -> Form:
    typed = text[start:end]
    return Form(end, (Word(to_katakana(typed), to_hiragana(typed), source="unknown"),), 0.0)
