"""The editor on a pty: the first frame, Esc, a key's time to its frame, and resident memory.

Run: python tests/benchmarks/editor.py [SET.jsonl]
The readings of an evaluation set are then typed too, to see the memory once the caches are full.
"""

import json
import os
import re
import select
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.terminal import TUIKKC, Terminal

LINE = "吾輩は端末で日本語を書く。" * 6
FILES = {
    "empty": "",
    "9 MB": (LINE + "\n") * 38_000,
    "9 MB in one line": LINE * 38_000,
}
KEYS = "kyouhatennkigayoinodekouennwosannposita. \r" * 5
END_OF_FRAME = re.compile(rb"\x1b\[\d+;\d+H")  # the cursor is put in its place


def until_painted(terminal, key):
    """Seconds until the frame has arrived. pyte reads it afterwards, off the clock."""
    while terminal.pump(0.03):
        pass
    start, frame = time.perf_counter(), b""
    os.write(terminal.master, key.encode())
    while not END_OF_FRAME.search(frame):
        assert select.select([terminal.master], [], [], 10)[0], f"no frame after {key!r}"
        frame += os.read(terminal.master, 65536)
    return time.perf_counter() - start


def peak_megabytes(terminal):
    status = Path(f"/proc/{terminal.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6


def long_session(items, folder, sentences=300):
    readings = [json.loads(line)["reading"] for line in items.read_text().splitlines()[:sentences]]
    env = {"TUIKKC_HOME": str(folder), "LC_ALL": "C"}
    with Terminal([*TUIKKC, folder / "text.txt"], env=env) as terminal:
        for number, reading in enumerate(readings):
            kana = re.sub("[^ぁ-んー、。]", "", reading)
            terminal.send(f"{kana}  \r\x1e\r#{number}#\x1e")
            terminal.wait_for(f"#{number}#")
        print(f"{len(readings)} sentences: at most {peak_megabytes(terminal):.0f} MB")


def measure(name, folder):
    path = folder / "text.txt"
    path.write_text(FILES[name], encoding="utf-8")
    start = time.perf_counter()
    with Terminal([*TUIKKC, path], env={"TUIKKC_HOME": str(folder), "LC_ALL": "C"}) as terminal:
        terminal.wait_for(lambda: END_OF_FRAME.search(terminal.output))
        first_frame = time.perf_counter() - start
        cpu = int(Path(f"/proc/{terminal.process.pid}/schedstat").read_text().split()[0]) / 1e9
        terminal.send("\x1b[1;5Fa")
        terminal.wait_for("Space convert")
        first_key = time.perf_counter() - start
        escape = until_painted(terminal, "\x1b")
        keys = [1000 * until_painted(terminal, key) for key in KEYS]
        memory = peak_megabytes(terminal)
    print(
        f"{name:<18} first frame {first_frame:.2f} s ({cpu:.2f} s of CPU), "
        f"first key shown {first_key:.2f} s, "
        f"Esc {1000 * escape:.0f} ms, key median {median(keys):.1f} ms, "
        f"p99 {quantiles(keys, n=100)[-1]:.1f} ms, at most {memory:.0f} MB"
    )


if __name__ == "__main__":
    for name in FILES:
        with tempfile.TemporaryDirectory() as folder:
            measure(name, Path(folder))
    for items in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            long_session(Path(items), Path(folder))
