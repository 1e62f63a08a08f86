import contextlib
import io
import plistlib
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.cli.main import main
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user import Entry, UserDictionary, exchange
from tuikkc.lexicon.user.entry import make_entry
from tuikkc.lexicon.user.inflection import CLASSES, OKURI_ARI, SUPPRESSED

WORDS = [
    Entry("さぎもり", "鷺森", "姓"),
    Entry("きそうしょり", "帰巣処理", "名詞サ変"),
    Entry("もふる", "モフる", "動詞ラ行五段"),
]
MOZC = (
    "# 注\nさぎもり\t鷺森\t姓\t\n\nきそうしょり\t帰巣処理\t名詞サ変\nもふる\tモフる\t動詞ラ行五段\n"
)
MS_IME = (
    "!Microsoft IME Dictionary Tool\n!Version:\n!Format:WORDLIST\n\n"
    "さぎもり\t鷺森\t姓\nきそうしょり\t帰巣処理\tさ変名詞\nもふ\tモフ\tら行五段\n"
)
ATOK = (
    "!!ATOK_TANGO_TEXT_HEADER_1\n!一覧出力\n"
    "ｻｷﾞﾓﾘ\t鷺森\t固有人姓*\t\tしない\nキソウショリ\t帰巣処理\t9\nもふる\tモフる\tラ行五段$\n"
)
KOTOERI = '// 注\n"さぎもり","鷺森","姓"\n'
KOTOERI += '"きそうしょり","帰巣処理","サ変名詞"\n"もふる", "モフる", "ラ行五段"\n'
SKK = r""";; -*- coding: utf-8 -*-
;; okuri-ari entries.
もふr /モフ/[る/モフ/]/
;; okuri-nasi entries.
さぎもり /鷺森;架空の姓/[鷺]/
ちょう> /超/
>けい /系/
ao /(concat "and\057or")/(株)/
だい#かい /第#1回/
きょう /(skk-current-date)/(shell-command "true")/
う゛ぁいす /ヴァイス/(skk-ignore-dic-word "万力")/
"""


def read(data):
    return exchange.read(data, "a")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
@pytest.mark.parametrize(
    ("kind", "text"),
    [("Mozc", MOZC), ("MS-IME", MS_IME), ("ATOK", ATOK), ("CSV", KOTOERI)],
    ids=["mozc", "ms-ime", "atok", "kotoeri"],
)
def test_each_format_is_recognised(kind, text, encoding, end):
    assert read(text.replace("\n", end).encode(encoding)) == exchange.Imported(kind, WORDS)


@pytest.mark.parametrize("encoding", ["utf-8", "euc_jp", "euc_jis_2004"])
def test_skk(encoding):
    found = read(SKK.encode(encoding))
    assert (found.format, found.problems, found.programs) == ("SKK", [], 3)
    assert found.entries == [
        Entry("もふr", "モフ", OKURI_ARI),
        Entry("さぎもり", "鷺森", "名詞", "架空の姓"),
        Entry("さぎもり", "[鷺]"),
        Entry("ちょう", "超", "接頭語"),
        Entry("けい", "系", "接尾一般"),
        Entry("ao", "and/or", "短縮よみ"),
        Entry("ao", "(株)", "短縮よみ"),
        Entry("ゔぁいす", "ヴァイス"),
        Entry("ゔぁいす", "万力", SUPPRESSED),
    ]


@pytest.mark.parametrize("form", [plistlib.FMT_XML, plistlib.FMT_BINARY])
def test_macos(form):
    items = [
        {"shortcut": "さぎもり", "phrase": "鷺森"},
        {"shortcut": "おせ", "phrase": "お世話になっております"},
        {"shortcut": "しょめい", "phrase": "二行の\n署名"},
        {"phrase": "読みなし"},
    ]
    found = read(plistlib.dumps(items, fmt=form))
    assert found.entries == [
        Entry("さぎもり", "鷺森"),
        Entry("おせ", items[1]["phrase"], "短縮よみ"),
    ]
    assert [problem[3:].partition(":")[0] for problem in found.problems] == ["item 3", "item 4"]


def test_gboard_and_a_spreadsheet_with_titles():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("dictionary.txt", "# Gboard Dictionary version:1\nさぎもり\t鷺森\tja-JP\n")
    sheet = "読み,単語,品詞\r\n,,\r\nさぎもり,鷺森,\r\n".encode("cp932")
    quoted = '"さぎもり"\t"鷺森"\t""\n'.encode()
    for data in (archive.getvalue(), sheet, quoted, "さぎもり;鷺森".encode()):
        assert (read(data).entries, read(data).problems) == ([Entry("さぎもり", "鷺森")], [])


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


@pytest.mark.parametrize("rest", ["ja\t姓", "ja-JP\t姓", "ja_JP\t姓", "zh-Hant-TW\t姓", "\t姓"])
def test_gboards_language_is_no_word_class(rest):
    assert read(zipped({"dictionary.txt": f"さぎもり\t鷺森\t{rest}\n"})).entries == WORDS[:1]


@pytest.mark.parametrize(
    "text",
    [
        "単語,読み\n沼ヶ洞,ぬまがほら\nNubo,ぬぼ\n",
        "用語集,2026年\n\nNo.,表記 ,フリガナ(全角)\n1,沼ヶ洞,ヌマガホラ\n2,Nubo,ヌボ\n",
        "Part of speech\tWord\tReading\n名詞\t沼ヶ洞\tぬまがほら\n\tNubo\tぬぼ\n",
        'sep=;\n語句;担当;よみ\n沼ヶ洞;"二行の\n記入";ぬまがほら\n語句;担当;よみ\nNubo;;ぬぼ\n',
        ",沼ヶ洞,ぬまがほら\n,Nubo,ぬぼ\n",
        "管理番号,製品名,ふりがな\n7,沼ヶ洞,ぬまがほら\n8,Nubo,ぬぼ\n",
        "用語\t用語の読み\n沼ヶ洞\tぬまがほら\nNubo\tぬぼ\n",
    ],
)
def test_the_header_or_else_the_cells_say_which_column_is_which(text):
    entries = [Entry("ぬまがほら", "沼ヶ洞"), Entry("ぬぼ", "Nubo")]
    assert (read(text.encode()).entries, read(text.encode()).problems) == (entries, [])


def test_an_entry_that_looks_like_a_header_is_kept():
    assert len(read("あ\t亜\nかな\t漢字\n".encode()).entries) == 2
    assert len(read("かな\t漢字\t名詞\nあ\t亜\t名詞\n".encode()).entries) == 2
    assert len(read("input\tインプット\nあ\t亜\n".encode()).entries) == 2
    assert len(read("佳奈,かな\n亜,あ\n黄泉,よみ\n伊,い\n".encode()).entries) == 4


def test_katakana_before_its_reading_is_the_word():
    assert read("ヌボラ,ぬぼら\n".encode()).entries == [Entry("ぬぼら", "ヌボラ")]


def test_a_cell_of_two_lines_is_one_bad_row():
    found = read('単語,読み\n"鷺\n森",さぎもり\n亜,あ\n'.encode())
    assert (found.entries, len(found.problems)) == ([Entry("あ", "亜")], 1)


def test_a_workbook():
    def row(number, *cells):
        texts = "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in cells)
        return f'<row r="{number}">{texts}</row>'

    rows = (
        row(1, "単語", "品詞", "読み") + row(2, "鷺森", "姓", "さぎもり") + row(4, "霧", "", "霧ヶ")
    )
    link = '<Relationship Id="a" Type="x/worksheet" Target="s.xml"/>'
    found = read(
        zipped(
            {
                "xl/workbook.xml": '<workbook><sheet name="名簿" r:id="a"/></workbook>',
                "xl/_rels/workbook.xml.rels": f"<Relationships>{link}</Relationships>",
                "xl/s.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
            }
        )
    )
    assert found.entries == WORDS[:1]
    assert found.problems[0].startswith("a, sheet 名簿, row 4: the reading 霧ヶ has kanji")


@pytest.mark.parametrize("separator", "\t,")
@pytest.mark.parametrize("header", ["", "input output", "入力 出力 次の入力", "ローマ字 ひらがな"])
def test_a_romaji_table_is_not_taken_for_words(separator, header):
    rows = [header, "ta た", "ti ち", "tu つ", "tz たん", "tk ちん", "tt っ t", "; っ"]
    with pytest.raises(TuikkcError, match="romaji table"):
        read("\n".join(rows).replace(" ", separator).encode())


@pytest.mark.parametrize(
    "data",
    [
        b"<plist>" + b"<array>" * 1000,
        b"<plist><array>" + b"<a/>" * 1_100_000,
        b"<?xml version='1.0'?><!DOCTYPE p [<!ENTITY a 'b'>]><plist><array/></plist>",
        zipped({"dictionary.txt": bytes(30_000_000)}),
    ],
    ids=["deep", "wide", "entities", "bomb"],
)
def test_excess_is_refused(data):
    with pytest.raises(TuikkcError, match=r"too much|too large|damaged"):
        read(data)


PIECES = [*'あ亜,;"\t\n#/ (', "読み", "単語", "ja", "verb", "する", "<plist>", "<array>", "<dict>"]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_gives_entries_or_a_message(text):
    with contextlib.suppress(TuikkcError):
        assert all(make_entry(*entry) == entry for entry in read(text.encode()).entries)


def test_export_replaces_a_file_only_when_told_to(tmp_path, capsys):
    path = tmp_path / "thesis.txt"
    path.write_text("thesis")
    path.chmod(0o640)
    main(["dict", "add", "あ", "亜"])
    assert (main(["dict", "export", str(path)]), path.read_text()) == (1, "thesis")
    assert "--force" in capsys.readouterr().err
    assert main(["dict", "export", "--force", str(path)]) == 0
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("あ\t亜\t名詞\n", 0o640)
    path.chmod(0o440)
    assert main(["dict", "export", "--force", str(path)]) == 1


def test_bad_lines_are_named_and_good_ones_taken():
    lines = ["一つだけ", "鷺森\tさぎもり\t姓", "あ\t\t名詞", "あ\t亜\t珍詞", "あ\t\x1b[2J\t名詞"]
    found = read((MOZC + "\n".join(lines)).encode() + "\nあ\t亜".encode()[:-1])
    assert found.entries == WORDS
    assert [problem.partition(":")[0] for problem in found.problems] == [
        f"a, line {number}" for number in range(6, 12)
    ]


@pytest.mark.parametrize(
    "data",
    [
        "ただの文章です。\n".encode(),
        "さぎもり,姓\nぬぼら,地名\n".encode(),
        bytes(99),
        b"<?xml version='1.0'?><plist><arr",
        b"bplist00",
        b"PK\x03\x04",
    ],
    ids=["prose", "no-words", "binary", "cut-xml", "cut-plist", "cut-zip"],
)
def test_what_is_no_dictionary_is_refused(data):
    with pytest.raises(TuikkcError, match=r"^a\b"):
        read(data)


AWKWARD = 'あゔ漢ｱ🍣a/;"\\()[]#!,> '
TEXTS = st.text(AWKWARD, min_size=1, max_size=6).filter(str.strip)
ENTRIES = st.lists(
    st.builds(
        make_entry,
        st.text("あゔーx#!;", min_size=1, max_size=4).map(lambda reading: reading + "ん"),
        TEXTS,
        st.sampled_from([name for name in CLASSES if name != OKURI_ARI]),
        st.just("") | TEXTS,
    ),
    min_size=1,
    unique_by=lambda entry: entry[:2],
)


@given(ENTRIES, st.sampled_from(["mozc", "ms-ime"]))
def test_tabbed_exports_import_back_equal(entries, kind):
    data, left_out = exchange.write([*entries, Entry("もふr", "モフ", OKURI_ARI)], kind)
    assert (read(data).entries, left_out) == (entries, 1)


@given(ENTRIES)
def test_skk_exports_import_back_equal_but_for_classes(entries):
    def said(entries):
        return {(e.reading, e.word, e.word_class == SUPPRESSED or e.comment) for e in entries}

    assert said(read(exchange.write(entries, "skk")[0]).entries) == said(entries)


def test_an_skk_file_survives_export_whole():
    entries = read(SKK.encode()).entries
    assert sorted(read(exchange.write(entries, "skk")[0]).entries) == sorted(entries)


def test_the_command(home, tmp_path, capsys, monkeypatch):
    def run(*words):
        return main(["dict", *words]), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_bytes((MS_IME + "だめ\n").encode("utf-16"))
    assert run("import", "a.txt")[2].splitlines() == [
        "tuikkc: a.txt, line 8: not a reading and a word with a tab or a comma between them",
        "tuikkc: a.txt (MS-IME): added 3 entries, 1 bad",
    ]
    assert "added 0 entries, 3 already there" in run("import", "a.txt")[2]
    assert run("add", "emoi", "エモい", "adjective")[0] == 0
    assert run("add", "漢字", "かんじ")[0] == 2
    assert run("remove", "sagimori")[0] == 0
    assert run("remove", "さぎもり", "鷺森")[0] == 1
    assert run("list", "モ")[1] == "もふる\tモフる\t動詞ラ行五段\nえもい\tエモい\t形容詞\n"
    assert run("export", "--format", "ms-ime", "b.txt")[0] == 0
    assert read((tmp_path / "b.txt").read_bytes()).entries == UserDictionary(home).entries()
    assert run("export", "no/such.txt") == (
        1,
        "",
        "tuikkc: cannot write no/such.txt: No such file or directory\n",
    )
