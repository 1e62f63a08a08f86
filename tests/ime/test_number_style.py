from random import Random

from tuikkc.engine.engine import Engine
from tuikkc.ime.number_style import NumberStyle
from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon.word import surface_of

PIECES = [
    "3がつ",
    "はつかに",
    "さんぜんえんを",
    "はらって、",
    "じゅうななにんで",
    "ほんを",
    "よむ。",
]


def test_a_growing_conversion_is_styled_as_a_whole_one_is(home):
    engine, style, chance = Engine(), NumberStyle(home, learning=True), Random(0)
    reading = "".join(chance.choices(PIECES, k=25))
    for end in [*range(1, len(reading)), *chance.choices(range(1, len(reading)), k=20)]:
        phrases = engine.converter.draft(reading[:end])
        assert style.as_it_grows(phrases) == style.apply(phrases)


def test_a_new_habit_reaches_the_start_of_a_long_conversion(home):
    engine, style = Engine(), NumberStyle(home, learning=True)
    phrases = engine.converter.draft("さんぜんえんを" + "はらって、ほんをよむ。" * 3)
    before = surface_of(style.as_it_grows(phrases))
    offered = engine.converter.convert("ごひゃくえん")
    for chosen in style.in_each_style(offered):
        style.learn(Confirmation("ごひゃくえん", (), tuple(offered), tuple(chosen)))
    assert surface_of(style.as_it_grows(phrases)) == surface_of(style.apply(phrases)) != before
