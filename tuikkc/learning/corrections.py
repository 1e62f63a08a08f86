"""The words that the user replaced in a conversion, and what kind of change each was."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Literal, NamedTuple

from tuikkc.learning import lemmas
from tuikkc.learning.lessons import Stretch, is_learnable
from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon.word import NUMBER, Phrase, Word
from tuikkc.text.kana import has_kanji, is_converted, is_katakana

Words = tuple[Word, ...]
Kind = Literal["word", "spelling", "name"]

REACH = 6  # words on either side that are kept with a correction
# The least `kanji_share` with which kana and kanji count as two spellings of one word. Kana can
# stand for several words, so turning all of it into one kanji needs more.
TO_KANJI, _TO_KANA = 0.5, 0.15
_UNINFLECTED = ("名詞", "副詞", "接続詞")


class Correction(NamedTuple):
    before: Words
    rejected: Words
    chosen: Words  # with the same reading as `rejected`
    after: Words

    @property
    def kind(self) -> Kind:
        if len(self.chosen) > 1 or len(self.rejected) > 1:
            return "word"
        old, new = self.rejected[0], self.chosen[0]
        titled = bool(self.after) and lemmas.is_title(self.after[0])
        if (titled and lemmas.can_be_name(old)) or (lemmas.is_name(old) and _is_only_name(new)):
            return "name"
        return "spelling" if is_respelling(old, new) else "word"


def _is_only_name(word: Word) -> bool:
    found = list(lemmas.entries(word.surface, word.reading))
    return lemmas.is_name(word) or (
        bool(found) and all("固有" in lemmas.class_name(w) for w in found)
    )


def is_respelling(old: Word, new: Word) -> bool:
    """Whether `new` is the word `old` in another spelling: できる for 出来る, ゴミ for ごみ."""
    if not lemmas.differ_in_kana_only(old.surface, new.surface):
        return False
    if has_kanji(old.surface) == has_kanji(new.surface):
        loanwords = is_katakana(old.surface) and is_katakana(new.surface)
        return loanwords or (same_part(old, new) is not None and not _is_particle(old))
    if has_kanji(old.surface):
        return same_part(old, new) is not None and lemmas.kanji_share(old) >= _TO_KANA
    kanji = same_part(old, new)
    return kanji is not None and lemmas.kanji_share(kanji) >= TO_KANJI and len(old.surface) > 1


def _is_particle(word: Word) -> bool:
    return len(word.surface) == 1 and not has_kanji(word.surface)


def same_part(old: Word, new: Word) -> Word | None:
    """`new` as a common word of the dictionary with the part of speech of `old`, if it is one.

    Nouns and adverbs count as one, since the dictionary is unsure of many: 是非, たくさん.
    """
    part = lemmas.part_of_speech(old.left)
    parts = _UNINFLECTED if part in _UNINFLECTED else (part,)
    found = [
        word
        for word in lemmas.entries(new.surface, new.reading)
        if lemmas.part_of_speech(word.left) in parts and "固有" not in lemmas.class_name(word)
    ]
    return min(found, key=lambda word: word.left != old.left, default=None)


def split(phrases: Iterable[Phrase]) -> list[Word]:
    return [part for phrase in phrases for word in phrase.words for part in lemmas.parts(word)]


def corrections(confirmation: Confirmation, stretches: Sequence[Stretch]) -> Iterator[Correction]:
    """Each with the confirmed words round it."""
    for stretch in stretches:
        if stretch.replaced is None:
            continue
        offered, phrases = split(stretch.replaced), confirmation.confirmed
        chosen = _cut_like(split(stretch.phrases), offered)
        offered = _cut_like(offered, chosen)
        earlier = [*map(lemmas.usual_word, confirmation.before), *split(phrases[: stretch.at])]
        later = split(phrases[stretch.at + len(stretch.phrases) :][:REACH])
        for start, old, new in _differences(offered, chosen):
            before, after = earlier + chosen[:start], chosen[start + len(new) :] + later
            # The style of numbers is a habit of its own, which the input method keeps.
            if all(map(is_learnable, old + new)) and NUMBER not in (old[0].left, new[0].left):
                yield Correction(_learnable(before[-REACH:]), old, new, _learnable(after[:REACH]))


def _cut_like(words: list[Word], others: list[Word]) -> list[Word]:
    """Cut each word that spans several of `others` where it plainly agrees with them.

    F6 makes one word わたしは of 私|は, and the dictionary has という beside と|云う.
    """
    starts = {
        kana: at for at, kana in enumerate(accumulate((w.reading for w in others), initial=""))
    }
    result, kana = [], ""
    for word in words:
        first, end = starts.get(kana), starts.get(kana := kana + word.reading)
        spanned = others[first:end] if first is not None and end and is_learnable(word) else []
        result += _pieces(word, spanned) if len(spanned) > 1 else [word]
    return result


def _pieces(word: Word, spanned: list[Word]) -> list[Word]:
    if word.surface == word.reading and word.source == "unknown":
        pairs = [(each.reading, each) for each in spanned]
    else:
        middle = max(spanned, key=lambda each: (is_converted(each.surface), len(each.surface)))
        at = spanned.index(middle)
        head, tail = text_of(spanned[:at]), text_of(spanned[at + 1 :])
        surface = word.surface[len(head) : len(word.surface) - len(tail)]
        if not surface or head + surface + tail != word.surface:
            return [word]
        pairs = [(surface if each is middle else each.surface, each) for each in spanned]
    pieces = [like._replace(surface=surface) for surface, like in pairs]
    known = [
        w if w == like else same_part(like, w) for w, like in zip(pieces, spanned, strict=True)
    ]
    return [each for each in known if each] if all(known) else [word]


def _learnable(words: list[Word]) -> Words:
    """With a plain 1 for each number or date, since digits may be secrets."""
    return tuple(w if is_learnable(w) else w._replace(surface="1", reading="1") for w in words)


def _differences(old: list[Word], new: list[Word]) -> Iterator[tuple[int, Words, Words]]:
    """The shortest runs with one reading and two surfaces, each after its place in `new`."""
    old_ends = {kana: at for at, kana in enumerate(accumulate(w.reading for w in old), 1)}
    whole = "".join([w.reading for w in old]) == "".join([w.reading for w in new])
    old_start = new_start = 0
    for new_end, kana in enumerate(accumulate(word.reading for word in new), 1):
        old_end = old_ends.get(kana)
        # When a longer row is taken, the last word on offer was only half typed.
        if old_end is None or (old_end == len(old) and not whole):
            continue
        rejected, chosen = tuple(old[old_start:old_end]), tuple(new[new_start:new_end])
        if rejected and text_of(rejected) != text_of(chosen):
            yield new_start, rejected, chosen
        old_start, new_start = old_end, new_end


def text_of(words: Iterable[Word]) -> str:
    return "".join([word.surface for word in words])


def reading_of(words: Iterable[Word]) -> str:
    return "".join([word.reading for word in words])
