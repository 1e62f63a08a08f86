"""From a position in the joined documents back to a file and a line."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.text.printable import printable


def place_arrays(codes: Array, files: Sequence[tuple[str, Sequence[int]]]) -> dict[str, Array]:
    """`files` has each file's name, and the number in that file of each line that it gave."""
    numbers = [np.asarray(lines, np.int32) for _, lines in files]
    return {
        "line_ends": np.flatnonzero(codes == ord("\n")).astype(np.int32),
        "line_numbers": np.concatenate([np.zeros(0, np.int32), *numbers]),
        "file_ends": np.cumsum([len(lines) for lines in numbers], dtype=np.int32),
        "file_names": np.frombuffer(json.dumps([name for name, _ in files]).encode(), np.uint8),
    }


def place(arrays: Mapping[str, Array], position: int) -> str:
    """FILE:LINE, with the file named from the working folder if it lies below that."""
    line = int(arrays["line_ends"].searchsorted(np.int32(position)))
    file = int(arrays["file_ends"].searchsorted(np.int32(line), side="right"))
    path = Path(json.loads(arrays["file_names"].tobytes())[file])
    with suppress(ValueError, OSError):
        path = path.relative_to(Path.cwd())
    return printable(f"{path}:{arrays['line_numbers'][line]}")
