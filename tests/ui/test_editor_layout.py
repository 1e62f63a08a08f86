"""Where the editor's panes are."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.editing import in_process, press, shown

from tuikkc.ime.view import Span, View
from tuikkc.text.width import width
from tuikkc.ui.canvas import STYLES
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.editor.screen import draw
from tuikkc.ui.editor.viewport import Viewport

SENTENCE = "asitanokaigihagogosanjikaradainikaigisitudeokonaimasu"


def opened(tmp_path, home, text, **settings):
    path = tmp_path / "a.txt"
    path.write_text(text)
    running = in_process(path, home, **settings)
    press(running, "<c-end>")
    return running


def title_of_panes(lines):
    (row,) = (row for row, line in enumerate(lines) if "+- Dictionary" in line)
    return row, width(lines[row].partition("+- Dictionary")[0])


def test_the_candidates_start_under_the_phrase(tmp_path, home):
    running = opened(tmp_path, home, "一行目\n二行目の終わりに")
    press(running, "tenki")
    lines = shown(running)
    assert lines[2] == "二行目の終わりにてんき"
    assert width(lines[4].partition("天気")[0]) == width("二行目の終わりに")


@pytest.mark.parametrize("size", [(80, 24), (40, 10)])
@pytest.mark.parametrize("text", ["あ" * 18, "x" + "あ" * 36, "前の行\n" * 40, "長" * 999], ids=len)
def test_the_panes_touch_the_composition_never_cover_it_and_seldom_move(tmp_path, home, size, text):
    running, places = opened(tmp_path, home, text), []
    for key in SENTENCE:
        press(running, key)
        lines = shown(running, *size)
        preedit = running.input.method.view.preedit
        assert preedit in "".join(lines)
        assert all(width(line) <= size[0] for line in lines)
        if running.input.method.view.dictionary:
            framed = [row for row, line in enumerate(lines) if "|" in line or "+-" in line]
            cursor_row = draw(running, *size).cursor[0]
            assert min(abs(row - cursor_row) for row in framed) <= 2 + width(preedit) // size[0]
            places.append(title_of_panes(lines))
    assert len(places) > 40
    assert sum(old != new for old, new in itertools.pairwise(places)) <= 4


def test_next_words_take_an_empty_row_and_never_hide_text(tmp_path, home):
    running = opened(tmp_path, home, "\n下の行")
    press(running, "<c-home>kyouha<space><enter>")
    word = running.input.method.view.dictionary[0].surface
    assert shown(running)[1:3] == ["今日は", "下の行"]
    assert word in shown(running)[-1]
    press(running, "<c-end><enter>kyouha<space><enter>")
    assert running.input.method.view.dictionary[0].surface in shown(running)[4]


def test_a_prompt_s_title_stays_in_sight(tmp_path, home):
    running = opened(tmp_path, home, "")
    press(running, "<c-w>tango")
    lines = shown(running)
    assert "Add a word" in lines[-3]
    assert lines[-4].strip().startswith(("+-", "|"))


def test_the_fixed_layout_keeps_the_panes_at_the_bottom(tmp_path, home):
    running = opened(tmp_path, home, "", layout="fixed")
    for script in ("", "tenki"):
        press(running, script)
        lines = shown(running)
        assert lines[15].startswith("- Your documents")
        assert lines[2:15] == [""] * 13
    assert "No documents yet" in lines[16]
    assert "天気" in lines[16]


def test_a_repaired_phrase_is_marked_without_relying_on_colour():
    spans = [Span("明日", "focused"), Span("駅に", "converted"), Span("行く", "converted")]
    view = View("converting", spans=spans, repaired=[0, 2])
    (line,) = Viewport(Draft(), 1).draw(view, 40, 1).lines
    assert ["italic" in STYLES[style] for style, _ in line] == [True, False, True]
    assert "reverse" in STYLES[line[0][0]]


def wrapped_rows(text, columns):
    lines = Viewport(Draft(text), 1).draw(View(), columns, 99).lines
    return [line[0][1] for line in lines if line]


def test_closing_punctuation_starts_no_row():
    assert wrapped_rows("あいうえ。かきく。」け", 9) == ["あいう", "え。かき", "く。」け"]


@given(st.text("aあ。」", min_size=1, max_size=40), st.integers(3, 12))
def test_wrapped_rows_fit_and_lose_nothing(text, columns):
    rows = wrapped_rows(text, columns)
    assert "".join(rows) == text
    assert all(0 < width(row) < columns for row in rows)


def test_a_short_message_does_not_move_the_text(tmp_path, home):
    running = opened(tmp_path, home, "".join(f"{number}\n" for number in range(50)))
    before = shown(running)
    press(running, "<f5>")
    assert shown(running)[1:-2] == before[1:-2]
    assert "No commit" in shown(running)[-2]
