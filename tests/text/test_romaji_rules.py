import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.text.romaji_rules import Row, Table
from tuikkc.text.romaji_table import kana_table, own_table, table


def made_of(rows):
    return own_table([Row(*row.split("=")) for row in rows.split()])


def text_of(chosen, keys):
    return "".join(piece.text for piece in chosen.settle(keys))


SHORTCUTS = made_of("a=あ ka=か kz=かん kp=こう ;=っ q=ん ta=た tt=たち X=ヶ")
SHIFTS = made_of(
    " ".join(
        f"{key}={kana}"
        for key, kana in zip("abcefghijmnop", "はさにしとたくいうるっのり", strict=True)
    )
    + " l=゛ ka=あ kr=ふ fkt=ちょ"
)


def test_keys_wait_while_a_longer_row_may_follow():
    assert table().read("kyakkan") == ((("kya", "きゃ"), ("k", "っ"), ("ka", "か")), (("n", "n"),))
    assert text_of(table(), "kan") == "かん"
    assert text_of(table(), "kanky") == "かんky"


def test_a_table_of_ones_own_replaces_ours():
    assert text_of(SHORTCUTS, "kzkpka;tatt") == "かんこうかったたち"
    assert text_of(SHORTCUTS, "ni") == "ni"
    assert SHORTCUTS.continuations("k") == ("か", "こう")
    assert (SHORTCUTS.is_romaji, SHORTCUTS.is_usual) == (True, False)


def test_capitals_are_small_letters_unless_the_table_has_them():
    assert text_of(SHORTCUTS, "KAX") == "かヶ"
    assert SHORTCUTS.takes("", "X")
    assert not SHORTCUTS.takes("", "K")


def test_a_kana_layout_shows_its_kana_while_a_mark_may_follow():
    assert SHIFTS.read("a") == ((), (("a", "は"),))
    assert text_of(SHIFTS, "alkrl") == "ばぶ"
    assert not SHIFTS.is_romaji


def test_keys_that_led_nowhere_are_read_by_the_shorter_rows():
    assert text_of(SHIFTS, "fkt") == "ちょ"
    assert text_of(SHIFTS, "fka") == "とあ"


def test_pending_text_need_not_be_keys():
    layout = made_of("s==か d==☆ かl=が ☆s=を a=は")
    assert layout.read("as") == ((("a", "は"),), (("s", "か"),))
    assert text_of(layout, "sldssas") == "がをかはか"


def test_the_jis_kana_layout():
    assert text_of(kana_table(), "t@Zb4w@f[|wE¥~0\\_>") == "がっこうでぱーてぃーをわろろ。"
    assert text_of(kana_table("，．"), "4@<,3@") == "ゔ，ねあ゛"


def test_free_keys_give_the_usual_punctuation_and_taken_keys_are_left_alone():
    chosen = own_table([Row(",", "ね"), Row("q", "、"), Row("z/", "・")], "，．", "／")
    assert text_of(chosen, ",q.?/z/") == "ね，．？／・"


@pytest.mark.parametrize("chosen", [table(), kana_table()])
@given(st.text("かがぱっんなやあきょー。", max_size=8))
def test_spelled_kana_are_typed_back(chosen, kana):
    assert text_of(chosen, chosen.spell(kana)) == kana


FEW = st.text("abか", max_size=3)


@given(st.lists(st.builds(Row, FEW.filter(bool), FEW, FEW), min_size=1), st.text("abcA"))
def test_any_table_ends_keeps_every_key_and_reads_the_same_a_key_at_a_time(rows, keys):
    chosen, done, waiting = Table(rows), (), ""
    for key in keys:
        more, rest = chosen.read(waiting + key)
        done, waiting = done + more, "".join(piece.keys for piece in rest)
    assert done + chosen.settle(waiting) == chosen.settle(keys)
    assert "".join(piece.keys for piece in chosen.settle(keys)) == keys
