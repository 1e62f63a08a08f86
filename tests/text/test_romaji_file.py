import pytest

from tuikkc.errors import TuikkcError
from tuikkc.settings.key_table import table_for
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.romaji_file import format_rows, is_romaji_table, parse_rows, read_rows
from tuikkc.text.romaji_rules import Row
from tuikkc.text.romaji_table import kana_table, own_table, table

CLEAN = 'ka\tか\ntt\tっ\tt\n#\tぁ\n"\tふ\nvu\tゔ\n~\t〜\n'
ROWS = [Row(*row.split("=")) for row in ["ka=か", "tt=っ=t", "#=ぁ", '"=ふ', "vu=ゔ", "~=〜"]]
SAVED = {
    "clean": CLEAN.encode(),
    "Notepad": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "cp932": CLEAN.replace("ゔ", "う゛").encode("cp932"),
    "remarks": f"私の表\n入力\t出力\t次の入力\n\n# か行\n{CLEAN}\t\t\n#おわり".encode(),
    "padded": CLEAN.replace("\n", " \t\t\n").encode(),
    "notes": CLEAN.replace("か\n", "か\t\tよく使う\n").encode(),
    "quoted": CLEAN.replace('"', '""""').encode(),
    "commas": CLEAN.replace('"', '""""').replace("\t", ",").encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_table_as_people_save_it(tmp_path, data):
    (tmp_path / "table.txt").write_bytes(data)
    assert read_rows(tmp_path / "table.txt") == ROWS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("ki き", "needs keys, a tab"),
        ("\tき", "no keys"),
        ("ki\t\x1b[2J", "control character"),
        ("k\tき\tk", "never end"),
        ("ki\t" + "き" * 101, "100 characters"),
    ],
)
def test_a_bad_row_is_named_by_its_line(row, cause):
    with pytest.raises(TuikkcError, match=f"mine, line 3: .*{cause}"):
        parse_rows(f"a\tあ\n\n{row}\n", "mine")


def test_what_is_no_table_is_refused(tmp_path):
    (tmp_path / "empty").write_text("# nothing\n")
    (tmp_path / "huge").write_text("a\tあ\n" * 400_000)
    (tmp_path / "turned").write_text("あ\ta\nか\tka\n")
    causes = {"empty": "no row", "huge": "2 MB", ".": "a file", "gone": "names", "turned": "first"}
    for name, cause in causes.items():
        with pytest.raises(TuikkcError, match=cause):
            table_for(Settings(romaji_table=name), Home.under(tmp_path))


@pytest.mark.parametrize("chosen", [table(), kana_table()])
def test_a_printed_table_loads_as_itself(chosen):
    text = format_rows(chosen.rows.values())
    loaded = own_table(parse_rows(text, "printed"))
    assert (loaded.rows, loaded.is_usual) == (chosen.rows, chosen.is_usual)
    assert is_romaji_table(text)


def test_a_word_list_is_no_romaji_table():
    assert not is_romaji_table("やまだ\t山田\t姓\n" * 9)
    assert not is_romaji_table("yamada\t山田\n" * 9)


def test_the_settings_choose_the_table(tmp_path):
    home = Home.under(tmp_path)
    (tmp_path / "mine.txt").write_text("t\tと\n")
    assert table_for(Settings(romaji_table="mine.txt"), home).rows["t"].text == "と"
    assert table_for(Settings(input="kana"), home).rows["t"].text == "か"
    assert table_for(Settings(), home).rows["ta"].text == "た"
