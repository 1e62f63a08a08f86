from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from tuikkc.convert.suggestion import Suggestion
from tuikkc.ime.view import Span, View
from tuikkc.settings.schema import Settings
from tuikkc.text.width import width
from tuikkc.ui.floating_panes import FloatingPanes, Popup, overlaid


def rows_of(*tails):
    return [Suggestion("", tail, list) for tail in tails]


def typing(text, dictionary, documents=()):
    spans = [Span(text, "typed")]
    return View(
        "composing", spans=spans, dictionary=rows_of(*dictionary), documents=rows_of(*documents)
    )


def places(view, row, column, columns):
    found = []
    for char in view.preedit:
        if column + width(char) > columns:
            row, column = row + 1, 0
        found.append((row, column))
        column += width(char)
    return found


def place(view, row, column, panes=None, size=(80, 24), has_documents=False):
    panes = panes or FloatingPanes(Settings())
    preedit = places(view, row, column, size[0])
    return panes.place(view, preedit, *size, has_documents=has_documents)


def texts(lines):
    return ["".join(text for _, text in line) for line in lines]


def test_the_window_is_under_the_phrase_and_as_large_as_its_rows():
    popup = place(typing("げん", ["現", "現在"], ["源氏"]), 3, 40)
    assert texts(popup.lines) == [
        "+- Your documents -------+- Dictionary ---+",
        "|   源氏                 |   現           |",
        "|                        |   現在         |",
        "+------------------------+----------------+",
    ]
    assert popup.row == 4
    assert popup.column + width("|   源氏                 |   ") == 40


def test_without_documents_only_the_dictionary_floats():
    assert texts(place(typing("げん", ["現"]), 0, 0).lines)[1] == "|   現           |"


def test_nothing_floats_between_compositions():
    assert place(View(dictionary=rows_of("です")), 0, 0) is None


def test_near_the_bottom_it_is_above_and_stays_there_when_it_gets_shorter():
    panes = FloatingPanes(Settings())
    first = place(typing("げ", "一二三四五六七"), 19, 10, panes)
    assert first.row + len(first.lines) == 19
    assert place(typing("げん", "一"), 19, 10, panes)[:2] == first[:2]


def test_the_dictionary_stays_still_while_the_rows_beside_it_change():
    panes, columns = FloatingPanes(Settings()), set()
    for documents in ([], ["源氏物語の作者は紫式部"], ["源"], []):
        popup = place(typing("げん", ["現"], documents), 0, 44, panes, has_documents=True)
        columns.add(popup.column + width(texts(popup.lines)[1].partition("現")[0]))
    assert columns == {44}


def test_entering_the_left_pane_moves_nothing():
    panes, view = FloatingPanes(Settings()), typing("げん", ["現"], ["源氏"])
    before = place(view, 0, 0, panes)
    after = place(replace(view, state="choosing", pane="documents", position=(1, 20)), 0, 0, panes)
    assert before[:2] == after[:2]
    assert texts(after.lines)[-1] == texts(before.lines)[-1]


def test_it_follows_the_focused_phrase():
    spans = [Span("今日は", "converted"), Span("晴れ", "focused")]
    view = View("converting", spans=spans, dictionary=rows_of("晴れ"), pane="dictionary")
    popup = place(view, 0, 10)
    assert popup.column + texts(popup.lines)[1].index("晴") == 16


TAILS = st.lists(st.text("aあ○🍣\x1b", min_size=1, max_size=40), max_size=7)
KEYS = st.lists(st.tuples(st.text("あk", min_size=1, max_size=19), TAILS, TAILS), max_size=4)


@given(KEYS, st.integers(40, 120), st.integers(8, 30), st.data())
def test_it_is_a_rectangle_on_the_screen_that_spares_the_composition(keys, columns, rows, data):
    panes = FloatingPanes(Settings())
    row, column = data.draw(st.tuples(st.integers(0, rows - 2), st.integers(0, columns - 2)))
    for text, dictionary, documents in keys:
        view = typing(text, ["現", *dictionary[1:]], documents)
        popup = place(view, row, column, panes, (columns, rows))
        [cells] = set(map(width, texts(popup.lines)))
        assert 0 <= popup.column <= columns - cells
        assert 0 <= popup.row <= rows - len(popup.lines)
        covered = range(popup.row, popup.row + len(popup.lines))
        assert not any(at in covered for at, _ in places(view, row, column, columns))


def test_a_wide_character_cut_by_the_window_becomes_a_blank():
    lines = [[("", "あい"), ("typed", "うえお")], [("", "a")], [("", "abcdefgh")]]
    popup = Popup(0, 3, [[("frame", "|--|")]] * 3)
    assert texts(overlaid(lines, popup, 1)) == ["あ |--| お", "a  |--|", "abc|--|h"]
