from hypothesis import given
from hypothesis import strategies as st

from tuikkc.convert.suggestion import Suggestion
from tuikkc.ime.view import Span, View
from tuikkc.text.width import width
from tuikkc.ui.panes import pane_lines

TYPED = [Span("げん", "typed")]


def row(tail, head="", **more):
    return Suggestion(head, tail, list, **more)


def drawn(view, columns=80, rows=4, has_documents=True, ambiguous=1):
    lines = pane_lines(view, columns, rows, has_documents=has_documents, ambiguous=ambiguous)
    return ["".join(text for _, text in line) for line in lines]


def test_nothing_is_numbered_until_a_pane_is_entered():
    view = View("composing", spans=TYPED, documents=[row("源氏", count=12)], dictionary=[row("現")])
    left, right = drawn(view)[1].split("|")
    assert (left.split(), right.split()) == (["源氏", "x12"], ["現"])


def test_the_highlighted_candidate_shows_its_file_and_line():
    found = [row("源氏"), row("源氏の君", locate=lambda: "/home/me/essay.txt:12")]
    view = View(spans=TYPED, documents=found, pane="documents", selected=1, position=(2, 9))
    title, first, second, _ = drawn(view)
    assert "essay.txt:12" in title
    assert "2/9" in title
    assert first.startswith(" 1 源氏")
    assert second.startswith(">2 源氏の君")


def test_a_short_pane_scrolls_to_the_highlight():
    view = View(spans=TYPED, dictionary=list(map(row, "一二三四五")), pane="dictionary", selected=4)
    assert [line.split("|")[1].strip() for line in drawn(view, rows=3)[1:]] == ["4 四", ">5 五"]


def test_a_long_head_gives_way_to_the_new_part():
    view = View(spans=TYPED, documents=[row("源氏の君", head="むかし" * 9 + "あるところに")])
    assert drawn(view, columns=41)[1].startswith("   ..ころに源氏の君")


def test_without_documents_the_pane_says_how_to_add_some():
    assert "tuikkc docs add" in drawn(View(), has_documents=False)[2]


TEXTS = st.text("aあ○🍣\x1b\n\u3099", max_size=30)
ROWS = st.lists(st.builds(row, TEXTS, TEXTS, label=TEXTS), max_size=4)


@given(ROWS, ROWS, st.integers(3, 90), st.integers(1, 6), st.sampled_from([1, 2]))
def test_every_line_fills_the_width_and_holds_no_control(left, right, columns, rows, ambiguous):
    view = View(spans=TYPED, documents=left, dictionary=right, pane="documents", position=(1, 40))
    lines = drawn(view, columns, rows, ambiguous=ambiguous)
    assert [width(line, ambiguous) for line in lines] == [columns] * rows
    assert not set("\x1b\n") & set("".join(lines))


def test_without_panes_the_candidates_take_the_whole_width():
    view = View("converting", spans=TYPED, dictionary=[row("現"), row("源")], pane="dictionary")
    lines = pane_lines(view, 30, 3, has_documents=False, both=False)
    assert ["".join(text for _, text in line).rstrip(" -") for line in lines] == [
        "- Dictionary",
        ">1 現",
        " 2 源",
    ]


def test_the_documents_own_part_of_a_row_has_its_own_style():
    view = View(spans=TYPED, documents=[row("源氏の君", head="今日は")])
    line = pane_lines(view, 80, 2, has_documents=True)[1]
    assert {("head", "今日は"), ("match", "源氏の君")} <= set(line)
