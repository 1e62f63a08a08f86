"""How indexing, starting and typing grow with the size of the documents.

    python tests/benchmarks/documents.py CORPUS SET.jsonl [--sizes 1 10 50]

CORPUS is a folder of Japanese text (.txt or .txt.xz), and SET.jsonl has the sentences to type.
Each measurement runs in a process of its own.
"""

import argparse
import json
import lzma
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPEATED = "あ" * 1_000_000


def write_documents(corpus, megabytes, path):
    """About the same amount from each file, as far as the small ones reach."""
    files = sorted(corpus.glob("*.txt*"), key=lambda file: file.stat().st_size)
    missing = int(megabytes * 10**6)
    with path.open("wb") as out:
        for done, file in enumerate(files):
            with (lzma.open if file.suffix == ".xz" else open)(file, "rb") as source:
                data = source.read(missing // (len(files) - done))
            missing -= out.write(data[: data.rfind(b"\n") + 1])
    if missing > megabytes * 10**5:
        sys.exit(f"{corpus} holds less than {megabytes} MB")


def index(path):
    from tuikkc.documents.active import ActiveDocuments
    from tuikkc.store.paths import Home, shipped

    began = time.perf_counter()
    ActiveDocuments(Home.default(), [path], models=shipped("models"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.perf_counter() - began, peak / (10**6 if sys.platform == "darwin" else 10**3)


def type_keys(path, readings):
    """Milliseconds for each key, from a cold start, through the whole input method."""
    from tuikkc.ime.method import InputMethod
    from tuikkc.text.romaji import to_romaji

    times = []
    with InputMethod([path] if path else [], private=True) as method:
        for reading in readings:
            for key in [*to_romaji(reading), "space", "enter"]:
                began = time.perf_counter()
                method.press(key)
                times.append((time.perf_counter() - began) * 1000)
    return statistics.median(times), statistics.quantiles(times, n=100)[98]


def apart(function, *arguments):
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def start(path):
    """Seconds from launch to both panes on stdout, at the median of five."""
    docs = ["--docs", path] if path else []
    times = []
    for _ in range(5):
        began = time.perf_counter()
        command = [sys.executable, "-m", "tuikkc", "predict", *docs, "kaigi"]
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def report(name, path, readings):
    seconds, peak = apart(index, path) if path else (0, 0)
    median, slow = apart(type_keys, path, readings)
    figures = f"{seconds:8.2f}{peak:9.0f}{start(path):9.2f}{median:12.2f}{slow:10.2f}"
    print(f"{name:<22}{figures}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("set", type=Path)
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10, 50], metavar="MB")
    parser.add_argument("--sentences", type=int, default=100)
    args = parser.parse_args()
    lines = args.set.read_text(encoding="utf-8").splitlines()[: args.sentences]
    readings = [json.loads(line)["reading"] for line in lines]

    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(TUIKKC_HOME=scratch, OPENBLAS_NUM_THREADS="1")
        path = Path(scratch, "documents.txt")
        print(f"{'documents':<22} index s  peak MB  start s  key ms p50   key p99")
        report("none", None, readings)
        for size in args.sizes:
            write_documents(args.corpus, size, path)
            report(f"{size:g} MB", path, readings)
        path.write_text(REPEATED, encoding="utf-8")
        report("one character, 3 MB", path, [REPEATED[:40], *readings])


if __name__ == "__main__":
    main()
