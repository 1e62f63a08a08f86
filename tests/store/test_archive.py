import pytest
from support.documents import xlsx, zipped

from tuikkc.errors import TuikkcError
from tuikkc.store import archive
from tuikkc.store.workbook import Row, read_workbook
from tuikkc.store.xml_stream import XmlHandler, parse_xml


def test_a_workbook_gives_each_cell_in_its_column():
    rows = (
        '<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2"><f>1+1</f><v>2</v></c><c r="E2"/></row>'
        '<row><c t="e"><v>#N/A</v></c></row><row><c t="inlineStr"><is><t>沢</t></is></c></row>'
    )
    workbook = read_workbook(xlsx(rows, "<si><t>峠_x000D_</t></si>"), "a")
    assert workbook.rows == [Row("一覧", 2, ["", "峠\r", "", "2"]), Row("一覧", 4, ["沢"])]


@pytest.mark.parametrize("cell", ['<c t="s"><v>0</v></c>', '<c r="XFD1"><v>1</v></c>'])
def test_a_small_sheet_cannot_stand_for_a_huge_one(cell):
    with pytest.raises(TuikkcError, match="would unpack to"):
        read_workbook(xlsx(f"<row>{cell}</row>" * 999, f"<si><t>{'峠' * 30_000}</t></si>"), "a")


def test_the_limit_is_for_all_parts_together():
    with archive.open_archive(zipped({"a": "x" * 600}), "a", "damaged", limit=1000) as opened:
        assert len(opened.read("A")) == 600
        with pytest.raises(TuikkcError, match="would unpack to"):
            opened.read("a")


def test_too_many_parts_are_refused(monkeypatch):
    monkeypatch.setattr(archive, "MAX_PARTS", 2)
    with pytest.raises(TuikkcError, match="more than 2 parts"):
        read_workbook(zipped(dict.fromkeys("abc", "")), "a")


def test_an_endless_tag_is_refused():
    with pytest.raises(TuikkcError, match="a tag of more than 4 MB"):
        parse_xml([b"<a><b c='", *[b"x" * 2**20] * 12], XmlHandler(), "a")
