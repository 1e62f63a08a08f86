import os
import stat
import time

import pytest
from support.indexes import offered

from tuikkc.documents import file_scan, index_cache, indexer, refresher
from tuikkc.documents.active import ActiveDocuments
from tuikkc.documents.index_cache import IndexCache
from tuikkc.errors import TuikkcError
from tuikkc.store.paths import shipped


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "writing"
    folder.mkdir()
    (folder / "tale.txt").write_text("はじめに。\n\n源氏は紅葉を見た。\n")
    return folder


@pytest.fixture
def opened(home, monkeypatch):
    monkeypatch.setattr(refresher, "INTERVAL", 0.01)
    libraries = []

    def open_library(*paths, **options):
        libraries.append(ActiveDocuments(home, paths, models=shipped("models"), **options))
        return libraries[-1]

    yield open_library
    for library in libraries:
        library.close()


@pytest.fixture
def builds(monkeypatch):
    """The builds that have been made in this process."""
    made, build = [], indexer.build
    monkeypatch.setattr(indexer, "build", lambda *given: made.append(given) or build(*given))
    return made


def wait(library, condition):
    deadline = time.monotonic() + 120
    while library.poll() or not condition():
        assert time.monotonic() < deadline, library.notices
        time.sleep(0.005)


def has(library, surface):
    return bool(library.index and library.index.count(surface))


def caches(home):
    return sorted(IndexCache(home).folder.glob("*.index"))


def test_documents_give_candidates_with_their_places(opened, folder, monkeypatch):
    library = opened(folder)
    monkeypatch.chdir(folder)
    assert "源氏" in offered(library.index, "げ", "n")
    assert library.index.locate("紅葉") == "tale.txt:3"
    assert (library.names, library.notices, library.status) == (["writing"], [], "")


def test_a_rare_dictionary_word_is_found_by_its_whole_reading(opened, folder):
    (folder / "more.txt").write_text("今夜は宿直の番です。")
    assert "宿直" in offered(opened(folder).index, "との")


def test_no_paths_and_no_text_give_no_index(opened, folder):
    (folder / "tale.txt").write_text("\n \n")
    assert opened().index is None
    assert opened(folder).index is None


def test_a_second_start_uses_the_cache(opened, folder, home, builds):
    opened(folder)
    assert has(opened(folder), "源氏")
    assert len(builds) == 1
    assert [stat.S_IMODE(file.stat().st_mode) for file in caches(home)] == [0o600]


@pytest.mark.parametrize("background", [False, True])
def test_changed_moved_and_deleted_files_are_noticed(opened, folder, background):
    library = opened(folder, background=background)
    wait(library, lambda: has(library, "源氏"))
    (folder / "tale.txt").write_text("平家は海を見た。")
    wait(library, lambda: has(library, "平家") and not has(library, "源氏"))
    (folder / "tale.txt").rename(folder / "war.txt")
    wait(library, lambda: library.index and library.index.locate("平家").endswith("war.txt:1"))
    (folder / "war.txt").unlink()
    folder.rmdir()
    wait(library, lambda: library.index is None and "missing" in "".join(library.notices))


def test_a_change_that_keeps_size_and_date_is_noticed(opened, folder):
    file = folder / "tale.txt"
    opened(folder)
    status = file.stat()
    file.write_text(file.read_text().replace("源氏", "平家"))
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert has(opened(folder), "平家")


def test_in_the_background_the_index_arrives_through_poll(opened, folder, home, builds):
    library = opened(folder, background=True)
    assert (library.index, library.status) == (None, "indexing 0%")
    wait(library, lambda: library.progress is None)
    assert has(library, "源氏") and len(caches(home)) == 1
    assert builds == []  # another process did the work


def test_the_working_folder_cannot_plant_code_in_the_indexer(opened, folder, monkeypatch):
    (folder / "json.py").write_text("raise SystemExit(9)")
    monkeypatch.chdir(folder)
    library = opened(folder / "tale.txt", background=True)
    wait(library, lambda: library.progress is None)
    assert has(library, "源氏")


def test_an_indexer_that_dies_is_reported(folder):
    dying = indexer.Indexer()
    dying.stop()
    with pytest.raises(TuikkcError, match="ended with status -9"):
        dying.build([folder / "tale.txt"], shipped("models"), print)


def test_a_skipped_file_is_named_once(opened, folder):
    (folder / "photo\x1b.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    library = opened(folder)
    (folder / "new.txt").write_text("平家")
    wait(library, lambda: has(library, "平家"))
    assert len(library.notices) == 1 and "photo?.png" in library.notices[0]


def test_files_without_prose_share_one_line(opened, folder):
    for number in range(100):
        (folder / f"{number}.jpg").write_bytes(b"\xff\xd8")
    (folder / "tool.py").write_text("print(1)")
    (folder / "empty.txt").touch()
    (folder / "cut.md").write_text("題\n```\n残りの文")
    for _ in ("built", "cached"):
        warning, count = opened(folder).notices
        assert "cut.md, line 2" in warning and "skipped 101 files" in count


def test_an_index_of_earlier_readers_is_built_again(opened, folder, home, builds, monkeypatch):
    opened(folder)
    (earlier := IndexCache(home).folder / "0123.2.index").write_text("源氏")
    monkeypatch.setattr(file_scan, "READERS_VERSION", file_scan.READERS_VERSION + 1)
    opened(folder)
    assert len(builds) == 2 and not earlier.exists()


@pytest.mark.parametrize("damage", ["empty", "cut", "header", "body"])
def test_a_damaged_cache_is_built_again(opened, folder, home, builds, damage):
    # Large enough for the file format to check only samples of its arrays.
    (folder / "long.txt").write_text("長い話が続く。" * (50_000 if damage == "body" else 1))
    opened(folder).close()
    (file,) = caches(home)
    data = file.read_bytes()
    file.unlink()
    file.write_bytes(
        {
            "empty": b"",
            "cut": data[: len(data) // 2],
            "header": data.replace(b'"signature"', b'"signatura"'),
            "body": data[:500_000] + b"\xff" * 64 + data[500_064:],
        }[damage]
    )
    assert has(opened(folder), "源氏")
    assert len(builds) == 2


@pytest.mark.parametrize("background", [False, True])
def test_private_mode_writes_nothing(opened, folder, home, background):
    library = opened(folder, private=True, background=background)
    wait(library, lambda: library.progress is None)
    assert has(library, "源氏")
    assert not home.data.exists()


def test_turning_private_stops_the_writing(opened, folder, home):
    library = opened(folder)
    before = [(file, file.stat().st_mtime_ns) for file in caches(home)]
    library.private = True
    (folder / "secret.txt").write_text("平家")
    wait(library, lambda: has(library, "平家"))
    assert [(file, file.stat().st_mtime_ns) for file in caches(home)] == before


def test_a_cache_folder_that_cannot_be_written_is_survived(opened, folder, home):
    home.data.mkdir()
    home.cache.write_text("a file, which stops root as well")
    library = opened(folder)
    assert has(library, "源氏")
    assert len(library.notices) == 1 and "cannot keep the index" in library.notices[0]


def test_stale_caches_are_pruned(opened, folder, home, monkeypatch):
    files = [folder / f"{name}.txt" for name in ("gone", "old", "kept")]
    for file in files:
        file.write_text("源氏")
        opened(file).close()
    stored = IndexCache(home)
    files[0].unlink()
    os.utime(stored._file([files[1]]), (0, 0))
    opened(folder).close()
    assert [bool(stored.load([file], thorough=True)) for file in files] == [False, False, True]
    monkeypatch.setattr(index_cache, "MOST", 1)
    opened(files[2])
    assert len(caches(home)) == 1
    stored.discard(files[2])
    assert caches(home) == []


def test_paths_that_are_taken_away_stop_being_offered_at_once(opened, folder):
    (folder / "war.txt").write_text("平家")
    library = opened(folder / "tale.txt", background=True)
    wait(library, lambda: has(library, "源氏"))
    library.set_paths([folder / "war.txt"])
    assert library.poll() and not has(library, "源氏")
    wait(library, lambda: has(library, "平家"))


def test_too_much_text_is_refused_before_it_is_read(opened, folder, builds):
    for name in "ab":
        with (folder / f"{name}.txt").open("wb") as file:
            file.write("長い話。".encode() * 1000)
            file.truncate(file_scan.MAX_BYTES // 2 + 1)
    with pytest.raises(TuikkcError, match="200 MB"):
        opened(folder)
    library = opened(folder, background=True)
    wait(library, lambda: library.notices)
    assert "200 MB" in library.notices[0] and builds == []
    (folder / "a.txt").unlink()
    (folder / "b.txt").unlink()
    wait(library, lambda: has(library, "源氏"))


def test_a_large_binary_file_does_not_count_against_the_limit(opened, folder):
    with (folder / "film.mp4").open("wb") as file:
        file.truncate(2 * file_scan.MAX_BYTES)
    assert has(opened(folder), "源氏")


@pytest.mark.parametrize(
    "text", ["あ" * 60_000, "亜" * 60_000, "あい" * 30_000, "a", "😀\n。"], ids=len
)
def test_text_that_is_not_prose_is_indexed(opened, folder, text):
    (folder / "tale.txt").write_text(text)
    library = opened(folder)
    assert library.index.count(text[0]) == text.count(text[0])
    assert all(len(surface) <= 30 for surface in offered(library.index, "ああ"))
    assert all(0 < share < 1 for share in library.model.shares)
