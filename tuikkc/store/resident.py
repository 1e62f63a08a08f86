"""Keeping the resident size of a long-running process within a budget.

Linux maps a file's neighbouring pages along with each one that is read, so a few sentences make
the whole lexicon and all the models resident, though little of them is in use. Handing those pages
back loses nothing: they stay in the system's file cache, and are mapped again when they are read.
"""

import mmap
from contextlib import suppress
from pathlib import Path
from weakref import WeakSet

BUDGET = 175_000_000  # bytes; one more sentence on top of it stays under 200 MB

_mappings: WeakSet[mmap.mmap] = WeakSet()


def track(mapping: mmap.mmap) -> None:
    """`mapping` must be of a file, and read-only."""
    _mappings.add(mapping)


def trim(budget: int = BUDGET) -> None:
    """Hand the mapped pages back if the process is over `budget`. Call it between sentences."""
    if resident_bytes() > budget:
        # RuntimeError: an indexing thread has just mapped a file. The next call will do.
        with suppress(OSError, RuntimeError):
            for mapping in list(_mappings):
                mapping.madvise(mmap.MADV_DONTNEED)


def resident_bytes() -> int:
    """0 where the system does not say."""
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0
