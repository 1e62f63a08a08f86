"""Whole strings between romaji and kana, as the composer would type them."""

import re
from functools import cache

from tuikkc.text.composer import Composer
from tuikkc.text.romaji_table import DOUBLING, table

# Only the last few characters can still change, so a long line is composed in short pieces.
_PIECE = 200


def to_kana(
    romaji: str, punctuation: str = "、。", slash: str = "・", capitals: str = "latin"
) -> str:
    """By our own table, key for key: no Latin word is looked for, and no slip repaired."""
    composer, done = Composer(table(punctuation, slash), capitals), []
    for piece in re.findall(rf"(?s).{{1,{_PIECE}}}(?:\S{{0,20}}\s)?", romaji):
        type_line(composer, piece)
        if composer.cursor > 2 * _PIECE:
            done.append(composer.text[:_PIECE])
            composer = composer.part(_PIECE)
    composer.settle()
    return "".join(done) + composer.text


def type_line(composer: Composer, keys: str) -> None:
    """Latin mode, which a capital starts, ends at the next word that reads as romaji."""
    for word in re.findall(r"\s+|\S+", keys):
        spaced = composer.latin and composer.text[-1:].isspace() and word.islower()
        if spaced and not any(k == text and k.isalpha() for k, text in composer.table.settle(word)):
            composer.switch_latin()
        for key in word:
            composer.type(key)


def to_romaji(kana: str) -> str:
    """The shortest usual keys for hiragana and punctuation. Other characters stay as they are."""
    spellings, units = _spellings()
    spelled: list[str] = []
    following = ""  # the first key of what comes next
    for unit in reversed(units.findall(kana)):
        if unit == "ん" and following and following not in "aiueoyn'":
            keys = "n"
        elif unit == "っ" and following in DOUBLING and spelled[-1] != following:
            keys = following
        else:
            keys = spellings.get(unit, unit)
        spelled.append(keys)
        following = keys[0]
    return "".join(reversed(spelled))


def continuations(pending: str) -> tuple[str, ...]:
    """The kana that pending letters may become: "n" gives ん, な, に and so on."""
    return table().continuations(pending)


@cache
def _spellings() -> tuple[dict[str, str], re.Pattern[str]]:
    spellings = {"ん": "nn", "，": ",", "．": ".", "／": "/"}
    for keys, kana, pending in sorted(table().rows.values(), key=lambda row: len(row.keys)):
        if not pending:
            spellings.setdefault(kana, keys)
    longer = sorted((kana for kana in spellings if len(kana) > 1), key=len, reverse=True)
    return spellings, re.compile("|".join([*longer, "."]), re.DOTALL)
