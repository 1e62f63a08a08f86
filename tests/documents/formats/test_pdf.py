import pytest
from support.documents import drawn, pdf, typeset

from tuikkc.errors import TuikkcError

STORY = ["朝早くに家を出て、霧の深い朧沢の吊り橋をゆっくり渡り、𠮷野の茶屋で休んだ。", "雨が来た。"]


@pytest.mark.parametrize("vertical", [False, True])
def test_lines_are_joined_inside_words_and_across_pages(read, vertical):
    document = read("a.pdf", typeset(STORY, width=14, height=2, vertical=vertical))
    assert (document.text.split("\n"), list(document.lines)) == (STORY, [1, 2])


def test_headings_cells_ruby_and_running_heads_stay_out_of_the_sentences(lines):
    head = drawn("山の記", 60, 800)
    first = drawn("峠の話", 60, 740) + drawn("霧の深い朝に、私たちは谷あいの朧", 60, 724)
    second = drawn("ざわ", 60, 749, 5) + drawn("沢を渡って、向こう岸に着いた。", 60, 740)
    cells = [("地点", 60, 700), ("天気", 120, 700), ("北岸", 60, 684), ("快晴", 120, 684)]
    document = pdf([head + first, head + second + "".join(drawn(*cell) for cell in cells)])
    assert lines("a.pdf", document) == (
        "峠の話 ¦ 霧の深い朝に、私たちは谷あいの朧沢を渡って、向こう岸に着いた。"
        " ¦ 地点 ¦ 天気 ¦ 北岸 ¦ 快晴 ¦ 山の記"
    )


def test_radicals_that_stand_for_kanji_are_read_as_those(read):
    assert read("a.txt", "⽔と⻑い⽇︒").text == "水と長い日。"


def test_a_page_without_text_is_named(read):
    document = read("a.pdf", pdf([drawn("峠道", 60, 700), "0 0 99 99 re f", ""]))
    assert document.text == "峠道" and "page 2 is a picture" in document.warnings[0]


def test_a_font_without_unicode_gives_a_message_and_no_garbage(read):
    with pytest.raises(TuikkcError, match="font without Unicode"):
        read("a.pdf", pdf([drawn("峠を越えた", 60, 700)], "Identity-H"))
