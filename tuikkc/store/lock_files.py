"""A lock made of plain files, for file systems without flock, such as some network homes.

Each contender creates a claim, `.NAME.HOST-PID-RANDOM.lock`, and then lists the folder. It holds
the lock if no other living process has a claim; otherwise it withdraws and tries again. No name is
used twice, so the claim of a dead process can be removed without a race.
"""

import errno
import os
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tuikkc.messages import _

# A claim from another machine may be a dead one, and we cannot tell. So the wait has an end.
PATIENCE_SECONDS = 10.0


@contextmanager
def claimed(lock: Path, *, wait: bool) -> Iterator[None]:
    """Raises BlockingIOError without `wait`, and TimeoutError when the patience runs out."""
    host = f"{zlib.crc32(os.fsencode(os.uname().nodename)):08x}"
    own = lock.with_name(f"{lock.stem}.{host}-{os.getpid()}-{os.urandom(4).hex()}.lock")
    deadline = time.monotonic() + PATIENCE_SECONDS
    try:
        while True:
            own.touch(0o600)
            if not (rival := _rival(lock, own, host)):
                break
            own.unlink()
            if not wait:
                raise BlockingIOError(errno.EAGAIN, os.strerror(errno.EAGAIN), str(lock))
            if time.monotonic() > deadline:
                advice = _(
                    "another tuikkc holds the lock {path}; if none is running, delete that file,"
                    " or set TUIKKC_HOME to a folder on a local disk"
                )
                raise TimeoutError(errno.ETIMEDOUT, advice.format(path=rival))
            time.sleep(0.002 + os.urandom(1)[0] / 10_000)  # at random, or two would meet again
        yield
    finally:
        with suppress(OSError):
            own.unlink()


def _rival(lock: Path, own: Path, host: str) -> Path | None:
    claim = re.compile(re.escape(lock.stem) + r"\.([0-9a-f]{8})-(\d{1,9})-[0-9a-f]{8}\.lock")
    for name in os.listdir(lock.parent):
        if name != own.name and (found := claim.fullmatch(name)):
            if found[1] != host or _is_running(int(found[2])):
                return lock.with_name(name)
            lock.with_name(name).unlink(missing_ok=True)
    return None


def _is_running(pid: int) -> bool:
    try:
        os.kill(pid, 0)  # signal 0 only asks
    except OSError as error:
        return error.errno != errno.ESRCH
    return True
