"""What a long log and a large user dictionary cost: at the start, at each key, and in accuracy.

    python tests/benchmarks/log.py SET.jsonl TYPED.jsonl... [--sizes 30000 300000] [--skk FILE]

SET.jsonl has the sentences to type and to score. The logs are made of the sentences of the
TYPED.jsonl files (which need `words`), over again if they are too few. Each measurement runs in a
process of its own.
"""

import argparse
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path


def read_items(path):
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def apart(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def seconds(*words):
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "tuikkc", *words], check=True, capture_output=True)
    return time.perf_counter() - began


def write_log(paths, size):
    from tuikkc.convert.phrases import phrase_starts
    from tuikkc.learning.log.log_file import Log
    from tuikkc.learning.log.records import Confirmation
    from tuikkc.lexicon.system import SystemLexicon
    from tuikkc.lexicon.word import Phrase, Word
    from tuikkc.store.paths import Home

    lexicon = SystemLexicon.open()

    def word(surface, reading):
        entry = next((e for e in lexicon.spelled(surface) if e in lexicon.lookup(reading)), None)
        return Word(surface, reading, source="unknown") if entry is None else lexicon.word(entry)

    def phrases(item):
        words = [word(*pair) for pair in item["words"]]
        parts = (words[a:b] for a, b in itertools.pairwise([*phrase_starts(words), len(words)]))
        return tuple(Phrase("".join(w.reading for w in part), tuple(part)) for part in parts)

    sentences = itertools.cycle(phrases(item) for path in paths for item in read_items(path))
    before, batch, start = (), [], time.time() - size * 60
    for number, confirmed in zip(range(size), sentences, strict=False):
        reading = "".join(phrase.reading for phrase in confirmed)
        # Every third is a correction, of a first phrase that was offered as kana.
        kana = Phrase.of(confirmed[0].reading, confirmed[0].reading, "unknown")
        offered = confirmed if number % 3 else (kana, *confirmed[1:])
        batch.append(Confirmation(reading, before, offered, confirmed, time=start + number * 60))
        before = tuple(word.surface for word in confirmed[-1].words)
        if len(batch) == 1000 or number == size - 1:
            Log(Home.default()).append(*batch)
            batch.clear()


def type_keys(items):
    """Milliseconds for each key and for each commit, which is logged: here, and in an empty home.

    The two take turns at each sentence, so that noise hits both.
    """
    from tuikkc import InputMethod
    from tuikkc.engine.engine import Engine
    from tuikkc.store.paths import Home
    from tuikkc.text.romaji import to_romaji

    def press(method, key):
        began = time.perf_counter()
        method.press(key)
        return (time.perf_counter() - began) * 1000

    with tempfile.TemporaryDirectory() as empty:
        methods = InputMethod(), InputMethod(engine=Engine(home=Home.under(Path(empty))))
        keys, commits = ([], []), ([], [])
        for number, item in enumerate(items):
            for at in (number % 2, 1 - number % 2):
                typed = [*to_romaji(item["reading"]), "space"]
                keys[at].extend(press(methods[at], key) for key in typed)
                commits[at].append(press(methods[at], "enter"))
    return keys, commits


def error_rate(items):
    from rapidfuzz.distance.Levenshtein import distance

    from tuikkc import Converter

    converter, errors, length = Converter(), 0, 0
    for item in items:
        output = converter.convert(item["reading"], context=item.get("context", ""))
        wrong, answer = min((distance(output, answer), answer) for answer in item["answers"])
        errors, length = errors + wrong, length + len(answer)
    return errors / length


def report(name, items, extra=""):
    start = min(seconds("replay", "--private", "a") for _ in range(3))
    keys, commits = apart(type_keys, items)
    median, empty = map(statistics.median, keys)
    worst, commit = statistics.quantiles(keys[0], n=100)[98], statistics.median(commits[0])
    typing = f"key {median:.2f} ms ({median / empty:.2f} of an empty home's; 99%: {worst:.1f})"
    print(f"{name:<24}start {start:.2f} s  {typing}  commit {commit:.1f} ms  {extra}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("set", type=Path)
    parser.add_argument("typed", type=Path, nargs="+")
    parser.add_argument("--sizes", type=int, nargs="*", default=[30_000, 300_000])
    parser.add_argument("--skk", type=Path, help="a dictionary to import, such as SKK-JISYO.L")
    parser.add_argument("--sentences", type=int, default=100, help="how many to type")
    parser.add_argument("--scored", type=int, default=1000, help="how many to score, with --skk")
    args = parser.parse_args()
    items = read_items(args.set)
    typed, scored = items[: args.sentences], items[: args.scored]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    def fresh_home():
        home = tempfile.TemporaryDirectory()
        os.environ["TUIKKC_HOME"] = home.name
        return home

    with fresh_home():
        report("empty home", typed)
    for size in args.sizes:
        with fresh_home():
            apart(write_log, args.typed, size)
            took = seconds("retrain")
            each = f"retraining {took:.1f} s ({took / size * 10**6:.0f} µs each)"
            report(f"{size:,} confirmations", typed, each)
    if args.skk:
        with fresh_home():
            before = apart(error_rate, scored)
            took = seconds("dict", "import", str(args.skk))
            change = f"CER {before:.2%} -> {apart(error_rate, scored):.2%}"
            report(args.skk.name, typed, f"import {took:.1f} s  {change}")


if __name__ == "__main__":
    main()
