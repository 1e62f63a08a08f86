from hypothesis import given
from hypothesis import strategies as st

from tuikkc.text.width import width
from tuikkc.ui.status import Messages, wrapped


def test_a_latin_word_stays_whole_and_no_row_starts_with_a_full_stop():
    assert wrapped("入力してEnterを押します。次へ", 10, 1) == [
        "入力して",
        "Enterを押",
        "します。次",
        "へ",
    ]
    assert wrapped("あいうえお。", 10, 1) == ["あいうえ", "お。"]


@given(st.text("ab あ。「○", max_size=60), st.integers(2, 30), st.sampled_from([1, 2]))
def test_rows_fit_and_lose_only_spaces(text, cells, ambiguous):
    rows = wrapped(text, cells, ambiguous)
    assert all(width(row, ambiguous) <= cells for row in rows)
    assert "".join(rows).replace(" ", "") == text.replace(" ", "")


def test_a_message_that_is_too_long_shows_its_start_and_that_there_is_more():
    messages = Messages()
    messages.add("diary.txt:12: " + "長い文。" * 20)
    first, last = (text for ((_, text),) in messages.lines(30, 2, 1))
    assert first.startswith(" diary.txt:12: 長い文。")
    assert last.endswith("..")
