import os

import pytest

from tuikkc.cli.main import main
from tuikkc.documents.lists import DocumentLists, Entry, list_files
from tuikkc.errors import TuikkcError


@pytest.fixture
def notes(tmp_path, monkeypatch):
    folder = tmp_path / "notes"
    (folder / "old").mkdir(parents=True)
    for name in ("b.txt", "a.txt", "old/c.md"):
        (folder / name).write_text(f"{name}の**本文**\n")
    monkeypatch.chdir(folder)
    return folder


def test_sets_are_remembered(home, notes):
    shelf = DocumentLists(home)
    shelf.add(notes / "a.txt")
    shelf.add(notes / "old/../b.txt")
    shelf.add(notes / "old", "小説")
    shelf.switch(notes / "a.txt", False)
    assert DocumentLists(home).entries() == [Entry(notes / "a.txt", False), Entry(notes / "b.txt")]
    assert DocumentLists(home).paths() == [notes / "b.txt"]
    shelf.choose("小説")
    assert (DocumentLists(home).sets(), DocumentLists(home).paths()) == (
        ["default", "小説"],
        [notes / "old"],
    )
    assert shelf.path.stat().st_mode & 0o777 == 0o600
    with pytest.raises(TuikkcError, match=r"no set of documents is named work \(default, 小説\)"):
        shelf.paths("work")


def test_two_instances_keep_each_others_changes(home, notes):
    one, other = DocumentLists(home), DocumentLists(home)
    one.add(notes / "a.txt")
    other.add(notes / "b.txt")
    assert DocumentLists(home).paths() == [notes / "a.txt", notes / "b.txt"]


def test_private_changes_are_not_written(home, notes):
    shelf = DocumentLists(home, private=True)
    shelf.add(notes)
    shelf.reload()
    assert shelf.paths() == [notes]
    assert not home.data.exists()


def test_a_name_that_is_not_utf8_comes_back(home, notes):
    path = notes / os.fsdecode("メモ.txt".encode("cp932"))
    path.write_text("本文")
    DocumentLists(home).add(path)
    assert DocumentLists(home).paths() == [path]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b'{"version": 2}', "newer"), (b'{"version": 1, "se', "damaged"), (b"[]", "damaged")],
)
def test_an_unusable_shelf_is_left_untouched(home, notes, content, cause):
    home.data.mkdir()
    (home.data / "shelf.json").write_bytes(content)
    shelf = DocumentLists(home)
    assert shelf.paths() == []
    assert [cause in notice for notice in shelf.notices] == [True]
    with pytest.raises(TuikkcError, match=cause):
        shelf.add(notes)
    assert shelf.path.read_bytes() == content


def test_walking_a_folder(notes):
    (notes / "old/loop").symlink_to(notes)
    (notes / "twice.txt").symlink_to(notes / "a.txt")
    (notes / "self").symlink_to(notes / "self")
    (notes / ".git").mkdir()
    for name in (".git/HEAD", "a.txt~", "~$report.docx"):
        (notes / name).write_text("x")
    os.mkfifo(notes / "pipe")
    files, notices = list_files([notes, notes / "b.txt", notes / "gone\x1b[2J"])
    assert files == [notes / "a.txt", notes / "b.txt", notes / "old/c.md"]
    assert [notice.removeprefix(f"{notes}/")[:8] for notice in notices] == [
        *("pipe is ", "self: To", "gone?[2J")
    ]


def test_the_command(notes, capsys):
    def docs(*words):
        status = main(["docs", *words])
        out, err = capsys.readouterr()
        return out.replace(f"{notes}/", "") if status == 0 else err

    docs("add", "a.txt", "b.txt")
    docs("add", "--set", "work", "old")
    docs("off", "b.txt")
    (notes / "a.txt").unlink()
    assert docs("list") == (
        "default (current)\n  a.txt  (missing)\n  b.txt  (1 kB, off)\nwork\n  old  (1 file, 1 kB)\n"
    )
    docs("remove", "a.txt")
    docs("use", "work")
    assert docs("list", "--set", "default") == "b.txt  (1 kB, off)\n"
    assert docs("text", "old") == "old/c.mdの本文\n"
    (notes / "photo.jpg").write_bytes(bytes(100))
    assert docs("add", "photo.jpg") == "tuikkc: photo.jpg is a binary file, not text\n"
    assert docs("add", "a.txt") == "tuikkc: a.txt: No such file or directory\n"
    assert "not among the documents of the set work" in docs("remove", "b.txt")


def test_a_path_that_was_never_added_is_named(home, tmp_path):
    lists = DocumentLists(home)
    for change in (lists.remove, lambda path: lists.switch(path, on=False)):
        with pytest.raises(TuikkcError, match="is not among the documents"):
            change(tmp_path / "a.txt")


def test_a_linked_list_is_written_through_its_link(home, tmp_path):
    lists, target = DocumentLists(home), tmp_path / "dotfiles.json"
    lists.add(tmp_path)
    lists.path.rename(target)
    lists.path.symlink_to(target)
    lists.switch(tmp_path, on=False)
    assert lists.path.is_symlink() and '"on": false' in target.read_text()
