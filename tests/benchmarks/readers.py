"""Time and memory of the readers of documents, and of their refusals. It also fuzzes them.

    python tests/benchmarks/readers.py sizes [--sizes 1 10] [NAME ...]
    python tests/benchmarks/readers.py refusals [NAME ...]
    python tests/benchmarks/readers.py fuzz [--seconds 120] [NAME ...]

Seconds are processor time. Each measurement of size or refusal is a run of `tuikkc docs text`,
with start-up and the process that reads PDFs included.
"""

import argparse
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import documents, fuzzing

ZIPPED = {
    "docx": documents.docx,
    "pptx": lambda xml: documents.pptx([xml]),
    "xlsx": documents.xlsx,
    "odt": documents.odt,
    "epub": lambda xml: documents.epub([xml]),
}
XML_BOMBS = {
    "nested": lambda: "<a>" * 1_000_000,
    "tags": lambda: "<a/>" * 4_900_000,
    "size": lambda: " " * 100_000_000,
}
BOMBS = {
    f"{kind}.{suffix}": lambda pack=pack, xml=xml: pack(xml())
    for suffix, pack in ZIPPED.items()
    for kind, xml in XML_BOMBS.items()
} | {
    "nested.fodt": lambda: b"<a>" * 6_600_000,
    "attribute.docx": lambda: documents.docx(f'<a b="{"x" * 19_000_000}"/>'),
    "entities.docx": lambda: documents.docx("&a;", '<!DOCTYPE d [<!ENTITY a "&a;&a;">]>'),
    "parts.docx": lambda: documents.zipped(dict.fromkeys(map(str, range(60_000)), "")),
    "shared.xlsx": lambda: documents.xlsx(
        '<row><c t="s"><v>0</v></c></row>' * 100_000, f"<si><t>{'峠' * 30_000}</t></si>"
    ),
    "nested.ipynb": lambda: b"[" * 10_000_000,
    "size.pdf": lambda: documents.pdf([" " * 500_000_000]),
    "shapes.pdf": lambda: documents.pdf(["0 0 9 9 re f\n" * 5_000_000]),
}


def sentences(megabytes):
    chance = random.Random(1)
    nouns = ["".join(chr(chance.randrange(0x5000, 0x6000)) for _ in "ab") for _ in range(3000)]
    made, size = [], 0
    while size < megabytes * 10**6:
        words = (chance.choice(nouns) + chance.choice("のはがをにで") for _ in range(10))
        made.append("".join(words) + "なりました。")
        size += len(made[-1].encode())
    return made


def write(path, content):
    """In a process of its own: a child starts with its parent's peak of memory."""
    writer = multiprocessing.get_context("fork").Process(target=lambda: path.write_bytes(content()))
    writer.start()
    writer.join()


def run(path):
    """Seconds, peak MB, exit status, bytes of text, and the message."""
    with tempfile.TemporaryFile() as text:
        command = [sys.executable, "-m", "tuikkc", "docs", "text", path]
        with subprocess.Popen(command, stdout=text, stderr=subprocess.PIPE, text=True) as process:
            message = process.stderr.read().replace(f"{path.parent}/", "").strip()
            _, status, usage = os.wait4(process.pid, 0)
        peak = usage.ru_maxrss / (10**6 if sys.platform == "darwin" else 10**3)
        status = os.waitstatus_to_exitcode(status)
        return usage.ru_utime + usage.ru_stime, peak, status, text.tell(), message


def sizes(args, folder):
    print(f"{'':<10}" + "".join(f"{size:>7g} MB: s  peak MB" for size in args.sizes))
    for name in args.names or documents.WRITERS:
        print(f"{name:<10}", end="", flush=True)
        for size in args.sizes:
            write(folder / name, lambda n=name, s=size: documents.written(n, sentences(s)))
            seconds, peak, status, length, message = run(folder / name)
            if status or message or not 1 <= length / size / 10**6 < 1.02:
                sys.exit(f"{name} gave {length} bytes: {message}")
            print(f"{seconds:13.2f}{peak:9.0f}", end="", flush=True)
        print()


def refusals(args, folder):
    for name in args.names or BOMBS:
        write(folder / name, BOMBS[name])
        seconds, peak, status, _, message = run(folder / name)
        print(f"{name:<16}{seconds:6.2f} s{peak:5.0f} MB  status {status}  {message}", flush=True)


def fuzz(args, folder):
    """A failure is a traceback or two seconds on one file. That file is kept in this folder."""

    def hang(*_):
        raise KeyboardInterrupt("too slow")

    signal.signal(signal.SIGPROF, hang)
    for name in args.names or documents.WRITERS:
        chance, path = random.Random(f"{name} {args.seed}"), folder / name
        began, files, read, failures = processor_time(), 0, 0, 0
        while processor_time() - began < args.seconds:
            path.write_bytes(fuzzing.mutated(name, chance))
            files += 1
            signal.setitimer(signal.ITIMER_PROF, 2)
            try:
                read += fuzzing.check(path)
            except BaseException as error:
                if isinstance(error, KeyboardInterrupt) and not error.args:
                    raise
                failures += 1
                if failures <= 3:
                    Path(f"failure-{files}-{name}").write_bytes(path.read_bytes())
                    print(f"failure-{files}-{name}: {error!r}")
            signal.setitimer(signal.ITIMER_PROF, 0)
        spent = processor_time() - began
        print(
            f"{name:<10}{spent:5.0f} s{files:8} files{read:8} read{failures:5} failures", flush=True
        )


def processor_time():
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def main():
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("what", choices=["sizes", "refusals", "fuzz"])
    parser.add_argument("names", nargs="*", metavar="NAME", help="such as a.pdf (default: all)")
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10], metavar="MB")
    parser.add_argument("--seconds", type=float, default=120, help="of fuzzing, for each reader")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TUIKKC_HOME"] = scratch
        {"sizes": sizes, "refusals": refusals, "fuzz": fuzz}[args.what](args, Path(scratch))


if __name__ == "__main__":
    main()
