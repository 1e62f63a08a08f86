import os
import stat

import pytest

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
