"""Properties of reading keys, for any keys."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc import Converter, InputMethod
from tuikkc.engine.engine import Engine

PIECES = [
    "git",
    "docker",
    "README",
    ".md",
    "utf-8",
    "wo",
    "no",
    "ha",
    "de",
    "tukau",
    "settei",
    "arimassu",
    "n",
    "nn",
    "k",
    "x",
    "-",
    ",",
    "3",
    "Vim",
]
keys = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)


@pytest.fixture
def reader():
    return Engine().converter.keys


@given(keys)
def test_no_key_is_lost_or_changed_by_finding_words_and_repairing(reader, keys):
    composer = reader.composer()
    for key in keys:
        reader.type(composer, key)
    assert composer.keys == keys
    composer.settle()
    assert reader.settled(composer, "").literal().keys == keys


@pytest.mark.parametrize(
    "keys", ["kyouhadockerdenginxnosetteiwonaoshita", "README.mdwonaosu", "kininarimadu"]
)
def test_the_library_reads_romaji_as_the_keyboard_does(keys):
    with Converter() as converter, InputMethod(private=True) as method:
        views = [method.press(key) for key in [*keys, "space"]]
        assert converter.convert(keys) == views[-1].preedit


def test_a_word_stays_on_the_screen_once_it_is_shown():
    with InputMethod(private=True) as method:
        shown = [method.press(key).preedit for key in "kyouhadockerdenginxnosetteiwonaoshita"]
    for word in ("docker", "nginx"):
        seen = [word in text for text in shown]
        assert seen[-1]
        assert seen == sorted(seen)
