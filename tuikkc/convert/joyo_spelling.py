"""The setting `spelling = "joyo"`: words outside the jōyō table are written in kana.

The models choose among words in their usual spelling, so the context still tells 揃える from its
rivals. Only then is the chosen word rewritten, as そろえる.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from rapidfuzz.distance import OSA

from tuikkc.convert.suggestion import Suggestion, rewritten
from tuikkc.lexicon import classes
from tuikkc.lexicon.align import Unit, align
from tuikkc.lexicon.joyo import JoyoTable
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.text.kana import has_kanji, is_hiragana, kanji_of, to_hiragana, to_katakana

_NAME_MARGIN = 1.0  # nats; a word that is nearly as often a name as anything else is taken for one
_MIXTURE_MARGIN = 2.5  # nats that 改ざん may be rarer than 改竄
_LOAN_MARGIN = 3.0  # nats that a loanword's katakana are commoner than its kanji or hiragana
_FAMOUS = (
    12.0  # the rarity up to which part of a word is a name: 日本 in 全日本, not 琢磨 in 切磋琢磨
)
_UNREADABLE = re.compile("[0-9A-Za-z０-９Ａ-Ｚａ-ｚ〇]")  # the table cannot say how these are read


class JoyoSpelling:
    def __init__(self, lexicon: SystemLexicon, is_own: Callable[[Word], bool]) -> None:
        """`is_own` says whether the user chose or registered a word, which then stays."""
        self._lexicon, self._is_own, self._table = lexicon, is_own, JoyoTable.open()
        self._names = classes.having("名詞,固有名詞")
        self._exempt = classes.having("名詞,固有名詞", "名詞,数", "記号")
        self._titles = classes.having("名詞,接尾,人名")
        self._written = lru_cache(maxsize=1 << 11)(self._write)

    def phrases(self, phrases: Sequence[Phrase]) -> list[Phrase]:
        return list(map(self._phrase, phrases))

    def candidates(self, phrases: Sequence[Phrase]) -> list[Phrase]:
        """Each respelled in its place, and right after it as it was: そろえる, 揃える."""
        return [each for phrase in phrases for each in (self._phrase(phrase), phrase)]

    def rows(self, rows: Sequence[Suggestion]) -> list[Suggestion]:
        return rewritten(rows, self.phrases)

    def _phrase(self, phrase: Phrase) -> Phrase:
        words = list(phrase.words)
        for at, word in enumerate(words):
            if word.source != "dictionary" or self._exempt[word.left] or self._exempt[word.right]:
                continue
            surface = self._written(word.surface, word.reading)
            if surface == word.surface or self._is_own(word):
                continue
            # Kanji that were typed are meant, and what stands before さん is a name.
            given = any(kanji in phrase.reading for kanji in kanji_of(word.surface))
            titled = at + 1 < len(words) and self._titles[words[at + 1].left]
            if not (given or (titled and self._rarity(*word[:2], name=True) < math.inf)):
                words[at] = word._replace(surface=surface)
        return phrase._replace(words=tuple(words))

    def _write(self, surface: str, reading: str, is_part: bool = False) -> str:
        """A word's spelling within the table."""
        if not has_kanji(surface) or not is_hiragana(reading) or _UNREADABLE.search(surface):
            return surface
        if self._table.allows(surface, reading) or self._is_misread(surface, reading):
            return surface
        if self._is_name(surface, reading, _FAMOUS if is_part else math.inf):
            return surface
        units = align(surface, reading)
        if parts := self._parts(units):
            return "".join([self._write(*part, is_part=True) for part in parts])
        kana = "".join([read if has_kanji(written) else written for written, read in units])
        as_native = min(self._rarity(surface, reading), self._rarity(kana, reading))
        as_loan = self._rarity(to_katakana(reading), reading)
        if as_loan + _LOAN_MARGIN < as_native or ("ー" in reading and "ー" not in surface):
            return to_katakana(reading)  # 珈琲 is コーヒー
        return self._half_in_kana(surface, reading, kana) or kana

    def _half_in_kana(self, surface: str, reading: str, kana: str) -> str | None:
        """Half a compound goes into kana only where people do write so: 改ざん, but not 驚がく."""
        lexicon, kanji = self._lexicon, set(kanji_of(surface))
        limit = self._rarity(surface, reading) + _MIXTURE_MARGIN
        for entry in lexicon.lookup(reading):  # the commonest first
            other = lexicon.surface(entry)
            if other in (kana, reading) or lexicon.rarity.item(entry) / 8 > limit:
                break
            is_mixture = has_kanji(other) and kanji > set(kanji_of(other))
            if is_mixture and other == to_hiragana(other) and self._table.allows(other, reading):
                return other
        return None

    def _parts(self, units: list[Unit]) -> tuple[Unit, Unit] | None:
        """The two words that a longer one most likely consists of: 醤油|味, 取り|揃える."""
        best, least = None, math.inf
        for at in range(1, len(units)):
            head, tail = _joined(units[:at]), _joined(units[at:])
            # One kanji is a prefix only before a compound: 全|日本, but not 有|難う or 綺|麗.
            if len(head[0]) == 1 and has_kanji(head[0]) and len(kanji_of(tail[0][:2])) < 2:
                continue
            if (rarity := self._rarity(*head) + self._rarity(*tail)) < least:
                best, least = (head, tail), rarity
        return best

    def _is_misread(self, surface: str, reading: str) -> bool:
        """The dictionary gives 続く for つずく too. Kana would only keep the slip."""
        readings = map(self._lexicon.reading, self._lexicon.spelled(surface))
        return any(
            right[0] == reading[0]
            and len(reading) > 2
            and OSA.distance(right, reading) == 1
            and self._table.allows(surface, right)
            for right in readings
        )

    def _is_name(self, surface: str, reading: str, rarest: float) -> bool:
        """Mozc files many names as plain nouns too."""
        as_name = self._rarity(surface, reading, name=True)
        return len(surface) > 1 and as_name < min(
            self._rarity(surface, reading) + _NAME_MARGIN, rarest
        )

    def _rarity(self, surface: str, reading: str, *, name: bool = False) -> float:
        lexicon = self._lexicon
        homophones = lexicon.lookup(reading)
        for entry in lexicon.spelled(surface):
            if entry in homophones and (not name or self._names[lexicon.left.item(entry)]):
                return float(lexicon.rarity.item(entry) / 8)
        return math.inf


def _joined(units: list[Unit]) -> Unit:
    return "".join([written for written, _ in units]), "".join([read for _, read in units])
