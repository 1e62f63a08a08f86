"""The zipped formats: Office, OpenDocument and EPUB."""

import pytest
from support.documents import docx, epub, odt, pptx, written, xlsx, zipped

from tuikkc.errors import TuikkcError


def test_a_text_box_does_not_cut_the_sentence_that_holds_it(lines):
    box = "<w:txbxContent><w:p><w:t>枠の中</w:t></w:p></w:txbxContent>"
    twice = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    body = f"<w:p><w:t>朧</w:t>{twice}<w:t>沢へ</w:t><w:tab/><w:t>欄</w:t></w:p>"
    assert lines("a.docx", docx(body)) == "枠の中 ¦ 朧沢へ ¦ 欄"


def test_words_older_ruby_is_a_field(read):
    field = (
        r"<w:fldChar/><w:instrText>EQ \* jc2 \o\ad(\s\up 9(</w:instrText>"
        "<w:instrText>おぼろ),朧)</w:instrText><w:fldChar/>"
    )
    document = read("a.docx", docx(f"<w:p>{field}<w:t>の夜</w:t></w:p>"))
    assert (document.text, document.ruby) == ("朧の夜", [("朧", "おぼろ")])


def test_slides_come_in_the_order_of_the_show_with_their_notes(read):
    first, second, note = (f"<a:p><a:t>{text}</a:t></a:p>" for text in ("初め", "次", "話すこと"))
    document = read("a.pptx", pptx([first, second], note))
    assert (document.text, list(document.lines)) == ("初め\n話すこと\n次", [1, 1, 2])


def test_excels_phonetic_guides_are_readings_and_not_text(read):
    shared = '<si><t>𠮷野の朧沢</t><rPh sb="4" eb="6"><t>オボロザワ</t></rPh><phoneticPr/></si>'
    document = read("a.xlsx", xlsx('<row r="7"><c r="C7" t="s"><v>0</v></c></row>', shared))
    assert (document.text, list(document.lines)) == ("𠮷野の朧沢", [7])
    assert document.ruby == [("朧沢", "おぼろざわ")]


def test_opendocument(read):
    body = (
        "<text:tracked-changes><text:p>消した</text:p></text:tracked-changes><text:h>題</text:h>"
        "<text:p><text:ruby><text:ruby-base>朧沢</text:ruby-base><text:ruby-text>おぼろざわ"
        "</text:ruby-text></text:ruby><text:note><text:note-citation>1</text:note-citation>"
        '<text:p>脚注</text:p></text:note>へ<text:s text:c="999999999"/>行く</text:p>'
    )
    for name, content in (("a.odt", odt(body)), ("a.fodt", f"<a>{body}</a>")):
        document = read(name, content)
        assert (document.text, document.ruby) == ("題\n脚注\n朧沢へ 行く", [("朧沢", "おぼろざわ")])


def test_a_book_is_read_in_the_order_of_its_spine(read):
    document = read("a.epub", epub(["<p><ruby>朧<rt>おぼろ</rt></ruby>の章</p>", "<p>次の章</p>"]))
    assert (document.text, document.ruby) == ("朧の章\n次の章", [("朧", "おぼろ")])


@pytest.mark.parametrize("name", ["a.docx", "a.pptx", "a.xlsx", "a.epub"])
def test_an_archive_is_known_without_its_extension(lines, name):
    assert lines("download", written(name, ["峠を越えた。"])) == "峠を越えた。"


LOCKED = '<encryption><CipherReference URI="OPS/text/%E7%AB%A00.xhtml"/></encryption>'
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.epub", epub(["x"], {"META-INF/encryption.xml": LOCKED}), "DRM"),
        ("a.odt", zipped({"META-INF/manifest.xml": "<encryption-data/>"}), "password"),
        ("a.xlsx", COMPOUND, "password"),
        ("a.xls", COMPOUND, r"save it as \.xlsx"),
        ("a.pages", zipped({"Index": ""}), r"save it as \.docx"),
        ("a.zip", zipped({"a.txt": "峠"}), "unpack it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_opened_says_why(read, name, content, cause):
    with pytest.raises(TuikkcError, match=cause):
        read(name, content)


PACKERS = {
    "a.docx": docx,
    "a.pptx": lambda xml: pptx([xml]),
    "a.xlsx": xlsx,
    "a.odt": odt,
    "a.epub": lambda xml: epub([xml]),
}


@pytest.mark.parametrize("name", PACKERS)
@pytest.mark.parametrize(
    ("piece", "count", "cause"),
    [("<a>", 300, "nested more than 256"), ("<>", 2_100_000, "2,000,000 tags")],
)
def test_every_zipped_format_has_the_limits(read, name, piece, count, cause):
    with pytest.raises(TuikkcError, match=cause):
        read(name, PACKERS[name](piece * count))
