import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.errors import TuikkcError
from tuikkc.text.encoding import decode, decode_labelled, decode_lines, read_text

TEXT = "romaji first\n今日はコーヒーを飲んだ。\n\n表示できる能力\n"
ENCODINGS = [
    *["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
    *["cp932", "euc_jp", "iso2022_jp"],
]


class Trickle(io.RawIOBase):
    """A pipe that delivers a few bytes at a time."""

    def __init__(self, data, size):
        self.rest, self.size = data, size

    def read(self, _):
        chunk, self.rest = self.rest[: self.size], self.rest[self.size :]
        return chunk


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_encoding_and_line_end_reads_the_same(tmp_path, encoding, end):
    data = TEXT.replace("\n", end).encode(encoding)
    (tmp_path / "a").write_bytes(data)
    assert read_text(tmp_path / "a") == TEXT
    for size in (1, 7, 1000):
        assert list(decode_lines(Trickle(data, size))) == TEXT.splitlines()
    decoded = decode(data, "a")
    assert decoded.encode(decoded.text + "末") == (TEXT.replace("\n", end) + "末").encode(encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp", "iso2022_jp"])
@pytest.mark.parametrize("text", ["あ", "るか", "山田", "東京都", "テスト", "にほんご"])
def test_short_texts(text, encoding):
    assert decode(text.encode(encoding), "a").text == text
    assert list(decode_lines(io.BytesIO(text.encode(encoding)))) == [text]


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ("ｶﾀｶﾅﾀﾞｹﾉﾌﾞﾝｼｮｳﾃﾞｽﾈ".encode("cp932"), "ｶﾀｶﾅﾀﾞｹﾉﾌﾞﾝｼｮｳﾃﾞｽﾈ"),
        ("①の髙橋さん".encode("cp932"), "①の髙橋さん"),
        ("①のあと".encode("euc_jis_2004"), "①のあと"),
        ("あとｶﾅ".encode("iso2022_jp_ext"), "あとｶﾅ"),
        (b"\x1b$B-!$N\x1b(B", "①の"),
        ("色\x1b[31mと\0を含む長めの文".encode(), "色\x1b[31mと\0を含む長めの文"),
        (b"x" * 200_000 + "遅れて来る".encode("cp932"), "x" * 200_000 + "遅れて来る"),
        (b"", ""),
    ],
    ids=lambda value: str(len(value)),
)
def test_files_beyond_the_plain_standards(data, text):
    assert decode(data, "a").text == text


def test_unchanged_lines_keep_their_bytes():
    ibm = b"\xfb\xfc" + "橋さん\r\n".encode("cp932")  # Python itself writes 髙 as EE E0
    decoded = decode(ibm, "a")
    assert decoded.encode(decoded.text) == ibm
    assert decoded.encode(decoded.text + "追記") == ibm + "追記".encode("cp932")


def test_a_character_that_the_encoding_lacks_is_named():
    with pytest.raises(TuikkcError, match="line 2: cp932 has no 🍣"):
        decode("すし".encode("cp932"), "a").encode("すし\n🍣")


@pytest.mark.parametrize(
    "data",
    [
        random.Random(1).randbytes(5000),
        bytes(1000),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01",
        "résumés of naïve cafés".encode("latin-1"),
    ],
    ids=["random", "zeros", "image", "latin-1"],
)
def test_what_is_not_japanese_text_is_refused(data):
    with pytest.raises(TuikkcError, match=r"^a is (a binary file|not text)"):
        decode(data, "a", lenient=True)


def test_damaged_utf8_is_not_taken_for_cp932():
    data = "こんにちは\n".encode() + "さようなら".encode()[:-1]
    with pytest.raises(TuikkcError, match="a, line 2"):
        decode(data, "a")
    assert decode(data, "a", lenient=True).text == "こんにちは\nさような\ufffd"
    lines = decode_lines(io.BytesIO(data))
    assert next(lines) == "こんにちは"
    with pytest.raises(TuikkcError, match="line 2"):
        next(lines)


def test_a_line_is_given_before_the_next_is_read():
    stream = Trickle("abc\nあ\nい\n".encode(), 4)
    lines = decode_lines(stream)
    assert (next(lines), next(lines), stream.rest) == ("abc", "あ", "い\n".encode())


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (
            b"\xb5\xdc\xf9\xf5\xa4\xc8\xfc\xe2\xcc\xda\xa4\xce\xad\xea\xad\xf5\n",
            "宮﨑と髙木の㈱√\n",
        ),
        (b"\x1b$B5\\yu$H|bLZ$N-j\x1b(B\n", "宮﨑と髙木の㈱\n"),
        ("郄と♥のあいだ\n".encode("euc_jis_2004"), "郄と♥のあいだ\n"),  # Windows has no ♥
        ("郄とあいだ\n".encode("iso2022_jp_2004"), "郄とあいだ\n"),
    ],
    ids=["cp51932", "cp50220", "euc-jis-2004", "iso-2022-jp-2004"],
)
def test_rows_89_to_92_are_windows_kanji_unless_the_file_is_jis_x_0213(data, text):
    assert decode(data, "a").text == text
    assert list(decode_lines(Trickle(data, 3))) == text.splitlines()


def test_a_cut_character_does_not_turn_windows_kanji_into_others():
    data = b"\xfc\xe2" + "木さんがこちらへいらっしゃいました".encode("euc_jp")[:-1]
    assert decode(data, "a", lenient=True).text.startswith("髙木さん")


def test_a_stream_may_turn_out_to_be_jis_x_0213():
    stream = Trickle("はじめ\nあとで♥\n".encode("euc_jis_2004"), 7)
    assert list(decode_lines(stream)) == ["はじめ", "あとで♥"]


# Lines that decoding and encoding again would change, and lines that are the same but for bytes.
ODD_LINES = {
    "cp932": [b"\xfb\xfc\x82\xa0", b"\xee\xe0\x82\xa0", b"\x87\x90\x82\xa2", b"\xfa\x4a", b""],
    "euc_jp": [b"\x8f\xa2\xb7", b"~", b"\x8f\xec\xbf\xa4\xa2", b"\xad\xa1\xfc\xe2", b"\xad\xf0"],
    "iso2022_jp": [
        *(b'\x1b$@$"\x1b(J', b'\x1b$B$"\x1b(B', b"\x1b$B-!|b\x1b(B", b"C:\\~", b""),
        *(b"\x1b(I12\x1b(B", b"\x1b$B$$\x1b(J\\100"),
    ],
}


@given(st.sampled_from(list(ODD_LINES)), st.sampled_from(["\n", "\r\n"]), st.data())
def test_editing_some_lines_keeps_the_bytes_of_all_others(encoding, end, draw):
    old = draw.draw(st.lists(st.sampled_from(ODD_LINES[encoding]), min_size=2, max_size=8))
    old.insert(0, "ひらがなのはじまりです".encode(encoding))
    decoded = decode(end.encode().join(old), "a")
    edited = draw.draw(st.sets(st.integers(0, len(old) - 1), min_size=1, max_size=2))
    lines = decoded.text.split(end)
    for number in edited:
        lines[number] = f"②の髙{number}\\"
    data = decoded.encode(end.join(lines))
    assert decode(data, "a").text == end.join(lines)
    new = data.split(end.encode())
    assert all(new[number] == line for number, line in enumerate(old) if number not in edited)


@pytest.mark.parametrize(
    ("encoding", "added"), [("euc_jp", b"\xad\xa2\xf9\xf5"), ("iso2022_jp", b'\x1b$B-"yu\x1b(B')]
)
def test_a_file_takes_windows_characters_but_does_not_move_to_jis_x_0213(encoding, added):
    decoded = decode("もとの行\n".encode(encoding), "a")
    assert decoded.encode("もとの行\n②﨑") == decoded.data + added
    with pytest.raises(TuikkcError, match=f"line 2: {encoding} has no ♥"):
        decoded.encode("もとの行\n♥")


def test_deleting_the_line_that_shifted_to_jis_roman_keeps_the_yen_sign():
    decoded = decode(b'\x1b$B$"\x1b(J\n\\100\n', "a")
    assert decode(decoded.encode("¥100\nい"), "a").text == "¥100\nい"


@pytest.mark.parametrize("text", ["鸚鵡", "薔薇", "蒟蒻"])
@pytest.mark.parametrize(
    ("label", "encoding"),
    [("Shift_JIS", "cp932"), ("x-sjis", "cp932"), ("Windows-31J", "cp932"), ("EUC-JP", "euc_jp")],
)
def test_a_label_settles_what_the_bytes_cannot(label, encoding, text):
    assert decode_labelled(text.encode(encoding), label, "a") == text


@pytest.mark.parametrize("label", ["Shift_JIS", "EUC-JP", "ISO-2022-JP", "latin-1", "punycode"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp", "iso2022_jp"])
def test_a_stale_label_is_not_followed(label, encoding):
    assert decode_labelled("あいうえおの歌".encode(encoding), label, "a") == "あいうえおの歌"
