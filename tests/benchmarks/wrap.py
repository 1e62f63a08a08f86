"""The cost of `tuikkc wrap`, beside a bare pty relay (Python's pty.spawn) in the same run."""

import argparse
import os
import random
import select
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from ptys import TUIKKC, Pty, spread, status_field

RELAYS = {
    "bare relay": [sys.executable, "-c", "import pty, sys; pty.spawn(sys.argv[1:])"],
    "tuikkc wrap": [*TUIKKC, "wrap", "--"],
}
ECHO = ["sh", "-c", "stty raw -echo; printf READY; exec cat"]


class Scrolled(Pty):
    """A terminal whose cursor is at the start of its last row, as it is after a flood."""

    def read(self, timeout):
        if not select.select([self.fd], [], [], timeout)[0]:
            return b""
        data = os.read(self.fd, 65536)
        if len(data) < 500 and b"\x1b[6n" in data:
            os.write(self.fd, b"\x1b[24;1R")
        return data


def wait_until_idle(pty):
    """The wrapper loads its models in the background after the prompt."""
    pty.until(b"READY")
    time.sleep(0.5)
    while activity(pty, 0.5)[0]:
        pass
    pty.until_quiet(0.05)


def activity(pty, seconds):
    """CPU seconds used and times woken, over all threads, while nothing is sent."""

    def totals():
        pid = pty.process.pid
        ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        tasks = [f"task/{task}/status" for task in os.listdir(f"/proc/{pid}/task")]
        woken = sum(status_field(pid, "voluntary_ctxt_switches", task) for task in tasks)
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), woken

    before = totals()
    time.sleep(seconds)
    return [now - then for now, then in zip(totals(), before, strict=True)]


def keys(count):
    times = {name: [] for name in RELAYS}
    with Pty(RELAYS["bare relay"] + ECHO) as bare, Pty(RELAYS["tuikkc wrap"] + ECHO) as wrapped:
        ptys = dict(zip(RELAYS, (bare, wrapped), strict=True))
        for pty in ptys.values():
            wait_until_idle(pty)
        for _ in range(count):
            for name, pty in ptys.items():
                sent = pty.send(b"a")
                times[name].append(pty.until(b"a") - sent)
        print(f"a key and its echo, Japanese off ({count} keys)")
        for name in RELAYS:
            print(f"  {name:<12} {spread(times[name])}")
        added = median(times["tuikkc wrap"]) - median(times["bare relay"])
        print(f"  added at the median: {1000 * added:.3f} ms")

        wrapped.until_quiet(1)
        print("idle for 3 s")
        print("  off: {:.2f} s of CPU, woken {} times".format(*activity(wrapped, 3)))
        wrapped.send(b"\x1e")
        wrapped.until_quiet(1.5)  # the mark at the cursor comes and goes
        print("  on:  {:.2f} s of CPU, woken {} times".format(*activity(wrapped, 3)))


def coloured_lines(size):
    """Like `ls --color` or a compiler's log: a colour every 25 bytes or so, and some Japanese."""
    chance = random.Random(0)
    words = ["src/main.c:120:", "warning:", "unused variable", "日本語の出力", "test_parser ... ok"]
    colours = ["01;31", "32", "01;34", "38;5;208", "38;2;90;200;250"]
    block = "".join(
        " ".join(f"\x1b[{chance.choice(colours)}m{w}\x1b[0m" for w in chance.sample(words, 3))
        + "\n"
        for _ in range(1000)
    ).encode()
    return block * (size // len(block) + 1)


def plain_lines(size):
    return b"".join(b"%d plain text, as from a log\n" % n for n in range(size // 33))


def frames(size):
    """Like top or an editor that scrolls: every row is addressed and drawn again."""
    rows = coloured_lines(1).splitlines()[:24]
    frame = b"".join(b"\x1b[%d;1H%b\x1b[K" % row for row in enumerate(rows, 1))
    return (b"\x1b[?25l" + frame + b"\x1b[?25h") * (size // len(frame))


def throughput(megabytes, rounds, folder):
    path = folder / "output"
    script = 'printf READY; while read go; do cat "$0"; printf FINISHED; done'
    print(f"{megabytes} MB of output, in MB/s (median of {rounds})")
    with ExitStack() as stack:
        ptys = [stack.enter_context(Pty([*r, "sh", "-c", script, path])) for r in RELAYS.values()]
        for pty in ptys:
            wait_until_idle(pty)
        for kind in (coloured_lines, plain_lines, frames):
            size = path.write_bytes(kind(megabytes * 10**6))
            speeds = [[], []]
            for _ in range(rounds):
                for pty, found in zip(ptys, speeds, strict=True):
                    sent = pty.send(b"\r")
                    found.append(size / 1e6 / (pty.until(b"FINISHED") - sent))
                    pty.until_quiet(0.3)
            bare, ours = map(median, speeds)
            print(
                f"  {kind.__name__:<15} bare {bare:.1f}  wrap {ours:.1f}  ratio {ours / bare:.2f}"
            )


def flood(megabytes, folder):
    """Memory over a flood of output, and the first composing key straight after each tenth."""
    path = folder / "output"
    path.write_bytes(coloured_lines(megabytes * 10**5))
    script = 'printf READY; while read go; do cat "$0"; echo FINISHED; done'
    with Scrolled([*RELAYS["tuikkc wrap"], "sh", "-c", script, path]) as pty:
        wait_until_idle(pty)
        pty.send(b"\x1e")
        resident, waits = [], []
        for _ in range(11):  # the first warms the dictionary up
            pty.send(b"\r")
            pty.until(b"FINISHED")
            sent = pty.send(b"a")
            waits.append(pty.until("あ".encode()) - sent)
            pty.send(b"\x7f")
            pty.until_quiet(0.3)
            resident.append(status_field(pty.process.pid, "VmRSS") / 1000)
    print(f"{megabytes} MB of coloured output, Japanese on")
    print(f"  resident: {resident[0]:.1f} MB before, {resident[-1]:.1f} MB after")
    print(f"  the first composing key: median {median(waits):.3f} s, at most {max(waits):.3f} s")


def prompt(rounds):
    times = {name: [] for name in RELAYS}
    for _ in range(rounds):
        for name, relay in RELAYS.items():
            with Pty([*relay, "env", "PS1=READY", "bash", "--norc"]) as pty:
                times[name].append(pty.until(b"READY") - pty.started)
    print(f"from start to bash's prompt (median of {rounds})")
    for name in RELAYS:
        print(f"  {name:<12} {median(times[name]):.3f} s")


def main():
    parts = ("keys", "throughput", "flood", "prompt")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=parts, help="run this part (repeatable)")
    parser.add_argument("--keys", type=int, default=2000, help="how many keys to time")
    parser.add_argument("--megabytes", type=int, default=50, help="how much output to pass")
    parser.add_argument("--flood", type=int, default=1000, help="megabytes to watch memory over")
    parser.add_argument("--rounds", type=int, default=5, help="how often to repeat the rest")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TUIKKC_HOME"] = folder
        for part in args.only or parts:
            if part == "keys":
                keys(args.keys)
            elif part == "throughput":
                throughput(args.megabytes, args.rounds, Path(folder))
            elif part == "flood":
                flood(args.flood, Path(folder))
            else:
                prompt(args.rounds)


if __name__ == "__main__":
    main()
