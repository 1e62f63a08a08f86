"""Tables, JSON, programs and chats."""

import pytest


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", '地点,記録\n朧沢,"晴れ,のち\n""雨"""\n'),
        ("a.CSV", '四月\n\n地点;記録;\r\n朧沢; "晴れ,のち\r\n""雨""";1,5\r\n'.encode("cp932")),
        ("a.tsv", '地点\t記録\n朧沢\t"晴れ,のち\n""雨"""\n'),
        ("a.txt", '地点\t記録\r\n朧沢\t"晴れ,のち\n""雨"""\r\n'.encode("utf-16")),
    ],
)
def test_each_cell_is_a_line(lines, name, content):
    assert lines(name, content).endswith('地点 ¦ 記録 ¦ 朧沢 ¦ 晴れ,のち ¦ "雨"')


def test_commas_in_figures_do_not_hide_the_delimiter(lines):
    assert lines("a.csv", "峠;1,200円;晴れ\n沢;1,300円;<b>雨\n") == "峠 ¦ 晴れ ¦ 沢 ¦ 雨"


def test_a_stray_quotation_mark_does_not_join_the_rest_of_a_table(lines):
    assert lines("a.csv", '峠,"晴れ\n沢,雨\n') == "峠 ¦ 晴れ ¦ 沢 ¦ 雨"


@pytest.mark.parametrize("name", ["a.json", "a.ndjson", "export"])
def test_json(lines, name):
    source = (
        '{"題": "\\u6727\\u6ca2\\n\\ud842\\udfb7\\u91ce", "日": "2026年4月1日", "url": "https://a/b"}\n'
        '{"m": "{name}さんが<b>%d</b>件", "inner": "{\\"a\\": \\"中の文\\"}", "cut": "途中で'
    )
    assert lines(name, source) == "朧沢 ¦ 𠮷野 ¦ さんが ¦ 件 ¦ 中の文 ¦ 途中で"


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.py", 'def 関数(x):\n    """:param x: 峠を越える"""\n    print(f"雨量={x:.1f}\\n")'),
        ("a.c", '#include <a.h>\n/*\n * 峠を越える\n */\nint 変数 = printf("雨量:%5.1f\\n");'),
        ("A.CPP", '// TODO(a): 峠を越える\nauto s = u8"\\t雨量";'),
        ("a.cs", '/// <summary>峠を越える</summary>\nvar 変数 = $"雨量{x}";'),
        ("a.java", '/** @return 峠を越える */ void 試験() { f("\\u96e8\\u91cf"); }'),
        ("a.js", "// 峠を越える\nconst 変数 = `雨量${x}`.replace(/[ぁ-ん]/, '');"),
        ("a.tsx", "const A = () => <p>峠を越える</p>;\nconst B = <b title='雨量' />;"),
        ("a.go", '// Cross 峠を越える\nvar 変数 = fmt.Sprintf("雨量 %v")'),
        ("a.rs", '/// 峠を越える `cross()`\nfn 関数() { println!("雨量{}", 1); }'),
        ("a.rb", '# 峠を越える\n変数 = "雨量#{x}"'),
        ("a.php", '<?php // 峠を越える\n$変数 = 1; ?><p class="a">雨量</p>'),
        ("a.swift", '// MARK: - 峠を越える\nlet 変数 = "雨量\\(x)"'),
        ("a.kt", '// 峠を越える\nval a = "雨量$x"'),
        ("a.sh", "#!/bin/sh\n# 峠を越える\necho 雨量 > $OUT"),
        ("a.sql", "-- 峠を越える\nSELECT 列名 FROM 表名 WHERE a = '雨量';"),
        ("a.css", '/* 峠を越える */ a::after { content: "雨量" }'),
        ("a.R", '# 峠を越える\nx <- "雨量"'),
        ("a.m", "% 峠を越える\nx = 1; % 雨量\n"),
        ("a.yaml", "# 峠を越える\nname: 雨量\n"),
        ("a.toml", '# 峠を越える\nname = "雨量"\n'),
        ("a.properties", "# 峠を越える\nname=\\u96e8\\u91cf\n"),
        ("a.vue", "<template><p>峠を越える</p>{{ x }}雨量</template>"),
        ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n<i>峠を越える</i>\n雨量\n"),
        ("Makefile", "# 峠を越える\nall:\n\t@echo '雨量'\n"),
        ("run", "#!/bin/sh\n# 峠を越える\necho '雨量' >&2"),
    ],
)
def test_a_program_gives_the_japanese_of_its_comments_and_strings(lines, name, source):
    assert lines(name, source) == "峠を越える ¦ 雨量"


def test_a_lexer_that_loses_its_way_loses_no_strings(lines):
    assert lines("a.kt", 'val 峠 = "雨量"\nval a = "水位"').endswith("雨量 ¦ 水位")


def test_a_comment_keeps_the_latin_words_of_its_sentence(lines):
    sentence = "API を 1.5 秒おきにWi-Fiで呼ぶ。"
    assert lines("a.py", f"# {sentence}") == sentence


@pytest.mark.parametrize("name", ["memo.2026", "memo.log", "memo.diary", "README"])
def test_other_names_are_plain_text(lines, name):
    assert lines(name, "a = 峠, b") == "a = 峠, b"


CHATS = {
    "ios": "\ufeff[LINE] 朧 沢子とのトーク履歴\r\n保存日時：2026/04/03 21:00\r\n"
    "\r\nR8/04/01(水)\r\n"
    '09:01\t朧 沢子\t"おはよう\n10:30 に峠で"\r\n09:02\t峠\t[ボイスメッセージ]\r\n'
    "09:03\t\t峠がメッセージの送信を取り消しました\r\n09:04\t峠\t☎ 不在着信\r\n09:05\t峠\t了解\r\n",
    "android": "[LINE] 山の会のトーク履歴\n保存日時：2026/4/3 9:00\n\n2026/4/1(水)\n"
    "午前9:00\t峠が参加しました。\n午前9:01\t朧 沢子\tおはよう\n10:30 に峠で\n"
    "午後1:02\t峠\t[位置情報] 架空町1-1\n午後1:03\t峠\t了解(moon grin)\n",
    "english": "[LINE] Chat history with 峠\nSaved on: 04/03/2026, 21:00\n\nWed, 04/01/2026\n"
    "9:01 AM\t朧 沢子\tおはよう\n10:30 に峠で\n9:02 AM\t峠\t[Sticker]\n9:03 AM\t峠\t了解\n",
    "pc": "2026.04.01 水曜日\n09:01 朧 沢子 おはよう\n10:30 に峠で\n09:02 朧 沢子 スタンプ\n"
    "2026.04.02 木曜日\n09:03 峠 画像\n09:03 峠がメッセージの送信を取り消しました\n"
    "09:04 峠 通話時間 0:42\n09:05 峠 了解\n",
}


@pytest.mark.parametrize("program", CHATS)
def test_a_chat_gives_the_names_and_what_was_written(lines, program):
    prose = lines("talk.txt", CHATS[program]).replace("10:30 ", "")
    assert prose == "朧 沢子 ¦ おはよう ¦ に峠で ¦ 峠 ¦ 了解"


def test_a_diary_with_dates_and_times_is_not_a_chat(read):
    diary = "2026/04/01(水)\n09:00 起床\n写真\n"
    assert read("a.txt", diary).text == diary
