import pytest

from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import ANY, NOUN, NUMBER


@pytest.fixture
def lexicon():
    return SystemLexicon.open()


def test_the_whole_dictionary_is_there(lexicon):
    assert len(lexicon) - lexicon.added.sum() == 1_290_224
    # These two overflow the count of MeCab's leaves.
    counts = [sum(not lexicon.added[e] for e in lexicon.lookup(r)) for r in ("こうじ", "ゆうき")]
    assert counts == [296, 259]


@pytest.mark.parametrize(("surface", "can_end"), [("書く", True), ("を", True), ("書か", False)])
def test_a_form_that_needs_an_ending_is_unfit_to_end_an_input(lexicon, surface, can_end):
    assert lexicon.can_end[lexicon.word(lexicon.spelled(surface)[0]).right] == can_end


def test_every_entry_is_found_by_its_reading_and_by_its_surface(lexicon):
    for entry in range(0, len(lexicon), 1009):
        word = lexicon.word(entry)
        assert entry in lexicon.lookup(word.reading)
        assert entry in lexicon.starting(word.reading[:3])
        assert entry in lexicon.spelled(word.surface)


def test_words_that_end_a_text_come_commonest_first(lexicon):
    found = {
        len(backwards): lexicon.surface(lexicon.lookup(backwards[::-1])[0])
        for backwards in lexicon.readings_ending("あのにほんご")
    }
    assert found[4] == "日本語"


def test_classes_have_their_parts_of_speech(lexicon):
    names = classes.names()
    assert (len(names), names[NOUN], names[NUMBER]) == (
        ANY + 1,
        "名詞,一般",
        "名詞,数,アラビア数字",
    )
    assert names[lexicon.word(lexicon.lookup("を")[0]).left].startswith("助詞,格助詞")
