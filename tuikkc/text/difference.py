"""Where two texts differ."""


def shared_start(first: str, other: str) -> int:
    """How many characters both start with."""
    low, high = 0, min(len(first), len(other))
    while low < high:  # by halves, since comparing strings is far quicker than a loop over them
        middle = (low + high + 1) // 2
        low, high = (middle, high) if first[:middle] == other[:middle] else (low, middle - 1)
    return low


def difference(first: str, other: str) -> tuple[int, int]:
    """The stretch of `first` outside which `other` is the same."""
    start = shared_start(first, other)
    return start, len(first) - shared_start(first[start:][::-1], other[start:][::-1])
