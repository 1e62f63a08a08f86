import os
import stat

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.editing import in_process, press

from tuikkc.errors import TuikkcError
from tuikkc.ui.editor.text_file import MAX_BYTES, TextFile, Unencodable


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp", "iso2022_jp"]
)
def test_the_encoding_and_every_line_end_are_kept(tmp_path, encoding):
    path, text = tmp_path / "a.txt", "ひらがなと漢字\r\nか行\nさ行\rおわり"
    path.write_bytes(text.encode(encoding))
    file = TextFile.open(path)
    file.save("追加" + file.content.text)
    assert path.read_bytes() == ("追加" + text).encode(encoding)


def test_an_unchanged_file_is_not_touched(tmp_path):
    path = tmp_path / "a.txt"
    data = "わたしは".encode("cp932") + b"\xfb\xfc"  # 髙 under the code that Python does not write
    path.write_bytes(data)
    before = path.stat()
    file = TextFile.open(path)
    file.save(file.content.text)
    assert path.read_bytes() == data
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_link_and_the_mode_are_kept(tmp_path):
    real, link = tmp_path / "real.txt", tmp_path / "link.txt"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real.name)
    TextFile.open(link).save("new")
    assert link.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)
    assert sorted(os.listdir(tmp_path)) == ["link.txt", "real.txt"]


def test_a_failed_save_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    path = tmp_path / "a.txt"
    path.write_bytes("あいうえお".encode("cp932"))
    file = TextFile.open(path)
    with pytest.raises(Unencodable, match="🍣"):
        file.save("🍣")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(TuikkcError, match="No space left"):
        file.save("かきくけこ")
    assert path.read_bytes() == "あいうえお".encode("cp932")
    assert os.listdir(tmp_path) == ["a.txt"]


def test_a_read_only_file_and_a_missing_folder_are_named(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("old")
    path.chmod(0o444)
    with pytest.raises(TuikkcError, match="read-only"):
        TextFile.open(path).save("new")
    with pytest.raises(TuikkcError, match="there is no folder"):
        TextFile.open(tmp_path / "no" / "a.txt").save("new")


def test_another_program_s_change_is_noticed(tmp_path):
    path = tmp_path / "a.txt"
    file = TextFile.open(path)
    file.save("mine")
    assert not file.changed_on_disk()
    path.write_text("someone else's")
    assert file.changed_on_disk()


def test_what_is_no_text_file_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "binary").write_bytes(bytes(range(32)) * 9)
    (tmp_path / "huge").touch()
    os.truncate(tmp_path / "huge", MAX_BYTES + 1)
    reasons = {"": "a folder", "pipe": "not a regular", "binary": "binary", "huge": "10 MB"}
    for name, reason in reasons.items():
        with pytest.raises(TuikkcError, match=reason):
            TextFile.open(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("あ" * (MAX_BYTES // 3 + 1), "10 MB"),
        ("\0\1" * 50, "binary"),
        ("\x1b$B$3$s\x1b(B", "taken for"),
    ],
    ids=["large", "binary", "misread"],
)
def test_the_editor_asks_before_saving_what_it_would_not_open(tmp_path, home, text, reason):
    path = tmp_path / "a.txt"
    path.write_text("もとの文です")
    running = in_process(path, home)
    press(running, "<c-a>")
    running.paste(text)
    press(running, "<c-s>")
    assert reason in running.dialog.text
    assert path.read_text() == "もとの文です"
    press(running, "y")
    assert path.read_text() == text


# For each encoding: its mark, a first line that identifies it, and lines in forms that an encoder
# would not choose, such as the second code of 髙 and ∵, or an older escape sequence.
OPENING = "これはひらがなのおおいぶんです"
ODD_LINES = {
    "utf-8": (b"\xef\xbb\xbf", ["か\u3099".encode(), "\ufeff神".encode()]),
    "utf-16-le": (b"\xff\xfe", ["𠮷ഊ".encode("utf-16-le")]),
    "utf-16-be": (b"\xfe\xff", ["𠮷ഊ".encode("utf-16-be")]),
    "cp932": (b"", [b"\xfb\xfc", b"\xee\xe0", b"\x87\x9a", b"\xfa\x5b", b"\x81\xe6", b"\xf0\x40"]),
    "euc_jp": (b"", [b"\x8f\xa2\xb7", b"\x8f\xec\xbf", b"\xad\xa1", b"\xfc\xe2", b"\x8e\xb1"]),
    "iso2022_jp": (
        b"",
        [
            b"\x1b$@$3\x1b(B",
            b"\x1b$B$3\x1b(B",
            b"\x1b$B-!\x1b(B",
            b"\x1b(Jabc\x1b(B",
            b"\x1b$B|b\x1b(B",
        ],
    ),
}


@pytest.mark.parametrize("encoding", ODD_LINES)
@given(data=st.data())
@settings(max_examples=25)
def test_unedited_lines_keep_their_bytes_through_several_saves(tmp_path, encoding, data):
    mark, odd = ODD_LINES[encoding]
    ends = st.sampled_from(["\n", "\r\n"]).map(lambda end: end.encode(encoding))
    rows = st.tuples(st.sampled_from(odd), ends).map(b"".join)
    raw = [(OPENING + "\n").encode(encoding), *data.draw(st.lists(rows, min_size=1, max_size=6))]
    path = tmp_path / "a.txt"
    path.write_bytes(mark + b"".join(raw))
    file = TextFile.open(path)
    lines = [line + "\n" for line in file.content.text.split("\n")[:-1]]
    for number in range(2):
        at, new = data.draw(st.integers(1, len(lines))), f"追加{number}\n"
        lines.insert(at, new)
        raw.insert(at, new.encode(encoding))
        file.save("".join(lines))
        assert path.read_bytes() == mark + b"".join(raw)
