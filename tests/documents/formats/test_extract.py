import base64
import quopri
import random
import unicodedata

import jaconv
import pytest
from support.documents import docx

from tuikkc.documents.formats.detection import MAX_BYTES
from tuikkc.documents.formats.extract import extract
from tuikkc.errors import TuikkcError
from tuikkc.store.paths import shipped

CLEAN = "ガラスのコップでパンを焼く。\n\n九時〜十時、ぼくはベランダにいた。\n"


def prose(document):
    lines = document.text.split("\n")
    assert len(lines) == len(document.lines)
    return [(n, line) for n, line in zip(document.lines, lines, strict=True) if line.strip()]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc_jp", "iso2022_jp_ext"])
@pytest.mark.parametrize("spell", [str, jaconv.z2h])
def test_any_way_of_saving_gives_the_clean_text(read, spell, encoding, end):
    assert read("a.txt", spell(CLEAN).replace("\n", end).encode(encoding)).text == CLEAN


def test_decomposed_kana_are_composed_and_the_kanji_of_names_stay(read):
    assert (
        read("a.txt", unicodedata.normalize("NFD", CLEAN) + "\ufa19田").text == CLEAN + "\ufa19田"
    )


def test_escape_sequences_and_controls_are_left_out(read):
    text = "赤い\x1b[31m文字\x1b[0mと\x1b]0;題\x07鐘\x07と\u202e逆\u200b向き\x9b\n次\tの行"
    assert read("a.txt", text).text == "赤い文字と鐘 と逆向き \n次 の行"


def test_a_cut_character_costs_only_itself(read):
    assert read("a.txt", "最後まで読める".encode()[:-1]).text == "最後まで読め "


@pytest.mark.parametrize("name", ["a.md", "A.MD", "a.Markdown"])
def test_markdown(read, name):
    text = """---
title: 題名
---
# 見出し #

**「強調」**は[リンク](https://example.com/a_(b) "題")と`コード`と![絵](a.png)です。
```python
print("コード")
```
- [x] 項目の~~一~~つ
    - 入れ子の_項目_
      ~~~
      入れ子のコード
      ~~~

> 引用&amp;<b>太字</b>[^1] <!-- 注釈の
続き --> 後ろ

    字下げのコード

| 列一 | 列二 |
|:--|--:|

[参照]: https://example.com
<ruby>蓮池<rt>はすいけ</rt></ruby>の snake_case と 2 * 3 と\\*星
<script>
隠れる
</script>
"""
    document = read(name, text)
    assert prose(document) == [
        (4, "見出し"),
        *[(6, "「強調」はリンクと"), (6, "と"), (6, "です。")],
        (10, "項目の一つ"),
        (11, "入れ子の項目"),
        (16, "引用&太字 後ろ"),
        *[(21, "列一"), (21, "列二")],
        (25, "蓮池の snake_case と 2 * 3 と*星"),
    ]
    assert document.ruby == [("蓮池", "はすいけ")]


@pytest.mark.parametrize("name", ["a.html", "A.HTM", "saved-page"])
def test_html(read, name):
    page = """<!DOCTYPE html><html><head><meta charset="utf-8"><title>題</title>
<style>p { content: "飾り" }</style><script>if (a < b) alert("台本")</script></head>
<body><![wrong[ x ]]><!-- 注釈 --><p title="a>b">長い文が
   途中で<b>折れ</b>ている&#12290;<br>次の行
<pre><code>コード</code></pre>
<li><ruby>蓮<rp>（</rp><rt>ハス</rt><rp>）</rp>池<rt>いけ</ruby>のふち"""
    document = read(name, page.encode("cp932"))  # the declared encoding is often stale
    assert prose(document) == [
        (1, "題"),
        (3, "長い文が途中で折れている。"),
        (4, "次の行"),
        (6, "蓮池のふち"),
    ]
    assert document.ruby == [("蓮", "はす"), ("池", "いけ")]


def test_a_page_in_a_foreign_encoding_is_read_by_its_label(read):
    assert (
        read("a.html", '<meta charset="gbk"><p>ガラスの本文'.encode("gbk")).text == "ガラスの本文"
    )


@pytest.mark.parametrize("name", ["a.docx", "A.DOCX"])
def test_docx(read, name):
    body = (
        "<w:p><w:r><w:t>一つの</w:t></w:r><w:del><w:r><w:delText>消した</w:delText></w:r></w:del>"
        "<w:r><w:instrText>PAGE</w:instrText><w:t>段落</w:t></w:r></w:p>"
        "<w:p><w:r><w:ruby><w:rt><w:r><w:t>はすいけ</w:t></w:r></w:rt>"
        "<w:rubyBase><w:r><w:t>蓮池</w:t></w:r></w:rubyBase></w:ruby><w:t>のふち</w:t></w:r></w:p>"
    )
    document = read(name, docx(body))
    assert prose(document) == [(1, "一つの段落"), (2, "蓮池のふち")]
    assert document.ruby == [("蓮池", "はすいけ")]


def test_bombs_are_refused(read):
    with pytest.raises(TuikkcError, match="would unpack to 30 MB"):
        read("a.docx", docx(" " * 30_000_000))
    with pytest.raises(TuikkcError, match="damaged"):
        read("a.docx", docx("<w:t>&a;</w:t>", '<!DOCTYPE d [<!ENTITY a "あ">]>'))


def test_a_damaged_docx_is_read_or_refused_but_never_crashes(read):
    whole, chance, refused = docx("<w:p><w:t>本文</w:t></w:p>"), random.Random(1), 0
    for at in range(len(whole)):
        try:
            text = read("a.docx", whole[:at] + chance.randbytes(1) + whole[at + 1 :]).text
        except TuikkcError:
            refused += 1
        else:
            assert text == "本文"
    assert refused


def message(body, charset="iso-2022-jp", transfer="7bit", kind="text/plain"):
    subject = base64.b64encode("Re: 打合せの件".encode("iso2022_jp")).decode()
    head = (
        f"From: a@example.com\nSubject: =?ISO-2022-JP?B?{subject}?=\n"
        f"Content-Type: {kind}; charset={charset}\nContent-Transfer-Encoding: {transfer}\n\n"
    )
    return head.encode() + body


BODY = "承知しました。\n> 相手の文\n①の髙橋です。\n-----Original Message-----\n前の文\n"


@pytest.mark.parametrize(
    "source",
    [
        message(BODY.encode("cp932"), "shift_jis", "8bit"),
        message(BODY.encode(), "iso-2022-jp", "8bit").replace(b"\n", b"\r\n"),
        message(base64.encodebytes(BODY.encode()), "utf-8", "base64"),
        message(quopri.encodestring(BODY.encode("cp932")), "x-no-such", "quoted-printable"),
        message(
            "承知しました。<blockquote>相手の文</blockquote>①の髙橋です。".encode(),
            *("utf-8", "8bit", "text/html"),
        ),
        message(
            "承知し \nました。\n①の髙橋です。".encode(),
            *("utf-8", "8bit", "text/plain; format=flowed; delsp=yes"),
        ),
    ],
    ids=["cp932", "mislabelled", "base64", "unknown-charset", "html", "flowed"],
)
def test_mail(read, source):
    assert read("A.EML", source).text == "打合せの件\n承知しました。\n①の髙橋です。"


@pytest.mark.parametrize("name", ["a.mbox", "Sent"])
def test_mbox_without_attachments_or_repeated_alternatives(read, name):
    separator = b"From a@example.com Mon Jan  5 10:00:00 2026\n"
    parts = """Content-Type: multipart/mixed; boundary=A

--A
Content-Type: multipart/alternative; boundary=B

--B

二通目です。
--B
Content-Type: text/html

<p>二通目です。
--B--
--A
Content-Disposition: attachment

添付です。
--A--
"""
    first = message("一通目です。\n\n".encode("iso2022_jp"))
    document = read(name, separator + first + separator + parts.encode())
    assert prose(document) == [(3, "打合せの件"), (7, "一通目です。"), (17, "二通目です。")]


@pytest.mark.parametrize(
    "old",
    [
        "________________________________\n差出人: 相手\n送信日時: 4月1日\n宛先: 私\n件名: 前",
        "From: 相手\nSent: Wednesday\nTo: 私\nSubject: 前",
        "*差出人：* 相手\n*日付：* 4月1日\n*件名：* 前",
        "-------- 転送メッセージ --------",
    ],
)
@pytest.mark.parametrize("kind", ["text/plain", "text/html"])
def test_a_reply_ends_at_the_headers_of_the_old_message(lines, old, kind):
    body = f"差出人: の欄も見ます。\n\n{old}\n\n相手の文です。"
    body = body.replace("\n", "<br>") if kind == "text/html" else body
    source = message(body.encode(), "utf-8", "8bit", kind)
    assert lines("a.eml", source) == "打合せの件 ¦ 差出人: の欄も見ます。"


@pytest.mark.parametrize(
    "subject", ["=?UTF-8?B?5bOg5?=", "=?UTF-8?Q?=FF=FE=00?=", "=?ISO-2022-JP?B?あ?=", "=?\0?Q?a?="]
)
def test_a_bad_subject_does_not_cost_the_body(read, subject):
    assert read("a.eml", f"Subject: {subject}\n\n本文です。").text.endswith("本文です。")


def test_a_message_that_cannot_be_read_is_named_and_the_rest_are_read(read):
    start = b"From a@example.com Mon Jan  5 10:00:00 2026\n"
    broken = b"Content-Type: multipart/mixed; boundary=A\n\nno parts\n"
    document = read("a.mbox", start + broken + start + message("蒟蒻".encode("cp932"), "sjis"))
    assert document.text.endswith("蒟蒻") and "line 1: a message" in document.warnings[0]


def test_aozora(read):
    rule = "-" * 55
    text = f"""題
{rule}
【テキスト中に現れる記号について】
《》：ルビ
（例）朧野《おぼろの》
{rule}
［＃８字下げ］一［＃「一」は中見出し］
朧野《おぼろの》の里の丁度｜裏山《うらやま》に、※［＃「特のへん＋廴＋聿」、第3水準1-87-71］陀《かんだ》と※［＃「口＋世」、U+546D、12-3］がいた。

底本：「架空全集」
"""
    document = read("a.txt", text.replace("\n", "\r\n").encode("cp932"))
    assert prose(document) == [(1, "題"), (7, "一"), (8, "朧野の里の丁度裏山に、犍陀と呭がいた。")]
    assert document.ruby == [("朧野", "おぼろの"), ("裏山", "うらやま"), ("犍陀", "かんだ")]


def test_a_diary_that_mentions_aozora_bunko_keeps_its_brackets(lines):
    assert (
        lines("a.txt", "青空文庫で小説《月の港》を読んだ。") == "青空文庫で小説《月の港》を読んだ。"
    )


def test_brackets_that_are_not_ruby_stay(read):
    document = read(
        "a.txt", "映画《月の港》と、その《つづき》を霧灯台《きりとうだい》で見た。\n底本：なし"
    )
    assert document.text == "映画《月の港》と、その《つづき》を霧灯台で見た。\n底本：なし"
    assert document.ruby == [("霧灯台", "きりとうだい")]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.png", b"\x89PNG\r\n\x1a\n" + bytes(100), "binary"),
        ("a.xlsx", docx(""), "not an Excel workbook"),
        ("a.txt", b"%PDF-1.7\n", "PDF"),
        ("a.docx", "ただの文".encode(), "not a Word document"),
        ("\x1b[2J.bin", bytes(100), r"\?\[2J.bin is a binary"),
    ],
    ids=["image", "zip", "pdf", "docx", "escape"],
)
def test_what_cannot_be_read_is_named(read, name, content, cause):
    with pytest.raises(TuikkcError, match=cause):
        read(name, content)


def test_a_file_above_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "a.txt").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(TuikkcError, match="201 MB; the limit for documents is 200 MB"):
        extract(tmp_path / "a.txt")


def test_the_samples_are_marked_as_made_up():
    samples = [extract(path).text for path in shipped("userdocs").iterdir()]
    assert len(samples) == 5
    assert all("創作" in text.partition("\n")[0] and len(text) > 1900 for text in samples)
