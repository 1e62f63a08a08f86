import errno
import fcntl
import os
import stat
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tuikkc.store import lock_files
from tuikkc.store.files import locked, replacing, save_file

ACL, DEFAULT_ACL = "system.posix_acl_access", "system.posix_acl_default"
NOBODY = 0xFFFFFFFF
# user::rw- user:4321:rw- group::--- mask::rw- other::---, as Linux stores it
ENTRIES = [(1, 6, NOBODY), (2, 6, 4321), (4, 0, NOBODY), (16, 6, NOBODY), (32, 0, NOBODY)]
SHARED_WITH_ONE = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *e) for e in ENTRIES)


def replace(path, data):
    with replacing(path) as file:
        file.write(data)


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except (AttributeError, OSError):
        pytest.skip(f"the file system has no {name}")


def metadata(path):
    status = path.stat()
    attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_mode, status.st_uid, status.st_gid, attributes


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "memo.txt"
    path.write_bytes(b"the old text")
    return path


@pytest.mark.parametrize("write", [replace, save_file])
@pytest.mark.parametrize("exists", [True, False])
def test_a_chain_of_links_is_written_through(write, exists, path, tmp_path):
    if not exists:
        path.unlink()
    (tmp_path / "near").symlink_to(path.name)
    (tmp_path / "far").symlink_to("near")
    write(tmp_path / "far", b"new")
    assert path.read_bytes() == b"new"
    assert (tmp_path / "far").is_symlink()
    assert sorted(os.listdir(tmp_path)) == ["far", "memo.txt", "near"]


@pytest.mark.parametrize("write", [replace, save_file])
def test_a_link_to_a_pipe_leaves_the_pipe(write, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to("pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write(tmp_path / "link", b"new")
    assert os.read(reader, 9) == b"new"
    os.close(reader)


@pytest.mark.parametrize("write", [replace, save_file])
def test_owner_acl_and_attributes_stay(write, path):
    set_attribute(path, "user.tag", b"blue")
    set_attribute(path, ACL, SHARED_WITH_ONE)
    if os.geteuid() == 0:
        os.chown(path, 1234, 5678)
    before, inode = metadata(path), path.stat().st_ino
    write(path, b"new")
    assert metadata(path) == before
    assert path.stat().st_ino != inode  # in one step, not in place


def test_the_folder_s_default_acl_does_not_open_an_old_file(path):
    set_attribute(path.parent, DEFAULT_ACL, SHARED_WITH_ONE)
    before = metadata(path)
    save_file(path, b"new")
    assert metadata(path) == before


@pytest.mark.parametrize("data", [b"", b"short", b"a text that is longer than the old one"])
def test_hard_links_see_the_new_text(path, tmp_path, data):
    (tmp_path / "twin").hardlink_to(path)
    save_file(path, data)
    assert (tmp_path / "twin").read_bytes() == path.read_bytes() == data
    assert len(os.listdir(tmp_path)) == 2


@pytest.mark.parametrize(
    ("call", "number"),
    [("setxattr", errno.EPERM), ("replace", errno.EBUSY), ("open", errno.EACCES)],
)
def test_what_cannot_be_replaced_is_written_in_place(path, monkeypatch, call, number):
    set_attribute(path, "user.tag", b"blue")
    before = metadata(path), path.stat().st_ino
    with monkeypatch.context() as patch:
        patch.setattr(os, call, failing(number))
        save_file(path, b"new")
    assert (metadata(path), path.stat().st_ino) == before
    assert path.read_bytes() == b"new"


@pytest.mark.parametrize("room", [0, 3, 20])
def test_a_disk_that_fills_during_a_write_in_place_leaves_the_old_text(path, monkeypatch, room):
    path.with_name("twin").hardlink_to(path)
    real, calls = os.pwrite, iter(range(1000))

    def fills_once(descriptor, data, offset):
        return (failing(errno.ENOSPC) if next(calls) == room else real)(
            descriptor, data[:1], offset
        )

    monkeypatch.setattr(os, "pwrite", fills_once)
    with pytest.raises(OSError, match="No space"):
        save_file(path, b"x" * 25)
    assert path.read_bytes() == b"the old text"


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    with pytest.raises(PermissionError):
        save_file(path, b"new")


@pytest.mark.parametrize("write", [replace, save_file])
def test_the_folder_is_synced_after_the_rename(write, path, monkeypatch):
    synced = []

    def note(descriptor):
        synced.append((stat.S_ISDIR(os.fstat(descriptor).st_mode), path.read_bytes()))

    monkeypatch.setattr(os, "fsync", note)
    write(path, b"new")
    assert synced == [(False, b"the old text"), (True, b"new")]


@pytest.fixture
def no_flock(monkeypatch):
    monkeypatch.setattr(fcntl, "flock", failing(errno.ENOLCK))


def test_without_flock_writers_still_take_turns(no_flock, path):
    path.write_text("0")

    def add_one(_):
        with locked(path):
            path.write_text(str(int(path.read_text()) + 1))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(60)))
    assert path.read_text() == "60"


def test_without_flock_a_held_lock_is_refused_or_named(no_flock, path, monkeypatch):
    monkeypatch.setattr(lock_files, "PATIENCE_SECONDS", 0)
    with locked(path):
        with pytest.raises(BlockingIOError), locked(path, wait=False):
            pass
        with pytest.raises(TimeoutError, match="TUIKKC_HOME"), locked(path):
            pass


def test_without_flock_a_dead_process_s_lock_is_taken_over(no_flock, path):
    dies = (
        "import os, pathlib, sys; from tuikkc.store.lock_files import claimed\n"
        "with claimed(pathlib.Path(sys.argv[1]), wait=False): os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", dies, path.with_name(".memo.txt.lock")], check=True)
    (claim,) = path.parent.glob(".memo.txt.*.lock")
    with locked(path, wait=False):
        assert not claim.exists()
