"""How fast tuikkc types, paints, starts and converts, beside Mozc in the same run.

parts:
  keys       a key and Space through InputMethod, until both panes are ready
  documents  the same with --docs loaded
  length     the same kana as the 20th and as the 200th of a composition
  screen     a key to the painted screen on a pty, and resident memory
  start      the editor's first frame, and its first conversion
  convert    sentences a second through `tuikkc convert`
  stream     time and memory for one long line without punctuation

The two take turns at each sentence, so that noise hits both. Mozc's times include its helper's
pipe and socket, as they do for anyone who types with it; tuikkc runs in its caller's process.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import ExitStack
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from time import perf_counter

import mozc
from ptys import TUIKKC, Pty, percentile, spread, status_field

from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.sets import read_set
from tuikkc.lab.eval.typed_keys import read_typed
from tuikkc.text.romaji import to_romaji

PAINT_PAUSE = 0.03  # this long without output ends a frame


class Tuikkc:
    """InputMethod, with the same calls as `Mozc`."""

    def __init__(self, method):
        self.method = method

    def press(self, key):
        view = self.method.press(key)
        return view.preedit, [row.surface for row in (*view.documents, *view.dictionary)]

    def discard(self):
        while self.method.view.spans:
            self.method.press("esc")


def open_peers(stack, docs=()):
    from tuikkc import InputMethod

    peers = {"tuikkc": Tuikkc(stack.enter_context(InputMethod(docs)))}
    if mozc.installed():
        peers["Mozc"] = stack.enter_context(mozc.Mozc())
    for peer in peers.values():  # the first keys pay for opening files, which `start` measures
        for key in [*"junnbiunndou", "space"]:
            peer.press(key)
        peer.discard()
    return peers


def in_turns(peers, number):
    """Neither always goes first."""
    return list(peers.items())[:: 1 if number % 2 else -1]


def keys_of(reading):
    return to_romaji(reading).replace(" ", "")


def timed(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def hiragana(items):
    return re.sub("[^ぁ-ゖー]", "", "".join(item.reading for item in items))


def keys(items, args, docs=()):
    times = defaultdict(list)
    with ExitStack() as stack:
        peers = open_peers(stack, docs)
        for number, item in enumerate(items):
            peers["tuikkc"].method.context = item.context
            for name, peer in in_turns(peers, number):
                times["key", name] += [timed(peer.press, key) for key in keys_of(item.reading)]
                times["Space", name].append(timed(peer.press, "space"))
                peer.discard()
        memory = {"tuikkc": os.getpid()}
        if "Mozc" in peers:
            memory["Mozc"] = peers["Mozc"].server.pid
        memory = {name: status_field(pid, "VmHWM") / 1000 for name, pid in memory.items()}
    loaded = ", ".join(path.name for path in docs) or "no documents"
    print(f"{len(items)} sentences, {len(times['key', 'tuikkc'])} keys, {loaded}")
    for what in ("key", "Space"):
        for name in peers:
            print(f"  {what:<6}{name:<7}{spread(times[what, name])}")
        if "Mozc" in peers:
            ours, theirs = times[what, "tuikkc"], times[what, "Mozc"]
            middle, slow = (percentile(ours, p) / percentile(theirs, p) for p in (50, 99))
            print(f"  {what:<6}ratio  median {middle:7.2f}     p99 {slow:7.2f}")
    print("  most resident memory:", ", ".join(f"{n} {mb:.0f} MB" for n, mb in memory.items()))


def documents(items, args):
    if args.docs:
        keys(items, args, args.docs)
    else:
        print("documents: not measured without --docs")


def length(items, args):
    """Ten kana are timed after the 15, and after the 195, that come before them in the text."""
    text = cycle(hiragana(items))
    times = defaultdict(list)
    with ExitStack() as stack:
        peers = open_peers(stack)
        for number in range(max(len(items) // 10, 2)):
            passage = "".join(islice(text, 205))
            for name, peer in in_turns(peers, number):
                for before in (15, 195)[:: 1 if number // 2 % 2 else -1]:
                    for key in keys_of(passage[195 - before : 195]):
                        peer.press(key)
                    times[name, before] += [timed(peer.press, k) for k in keys_of(passage[195:])]
                    peer.discard()
    print("a key by its place in the composition")
    for name in peers:
        print(f"  {name:<7}at the  20th kana  {spread(times[name, 15])}")
        print(f"  {name:<7}at the 200th kana  {spread(times[name, 195])}")
        print(
            f"  {name:<7}ratio of medians {median(times[name, 195]) / median(times[name, 15]):.2f}"
        )


def screen(items, args):
    items = items[: args.screen_sentences]
    docs = [word for path in args.docs for word in ("--docs", path)]
    if docs:  # index them now, so that the front ends find them in the cache
        subprocess.run([*TUIKKC, "predict", *docs, "a"], stdout=subprocess.DEVNULL, check=True)
    front_ends = {"editor": [], "editor with documents": docs} if docs else {"editor": []}
    front_ends["wrap"] = ["wrap", "--", "sh", "-c", "echo READY; exec cat"]
    print(f"a key to the last byte of its frame on a pty ({len(items)} sentences, committed)")
    for name, words in front_ends.items():
        with Pty([*TUIKKC, *words]) as pty:
            if name == "wrap":
                pty.until(b"READY")
                pty.send(b"\x1e")
            pty.until("[あ]".encode())
            pty.send(b"nihongo ")
            pty.until("日本語".encode())
            pty.send(b"\r")
            pty.until_quiet(1)
            times, unpainted = [], 0
            for key in "".join(keys_of(item.reading) + " \r\r" for item in items):
                sent = pty.send(key.encode())
                if pty.read(2):
                    first = perf_counter()
                    times.append((pty.until_quiet(PAINT_PAUSE) or first) - sent)
                else:
                    unpainted += 1
            memory = status_field(pty.process.pid, "VmHWM") / 1000
        print(f"  {name:<22}{spread(times)}  most resident memory {memory:.0f} MB")
        if unpainted:
            print(f"    {unpainted} keys painted nothing within 2 s")


def start(items, args):
    frames, conversions = [], []
    for _ in range(args.rounds):
        with Pty(TUIKKC) as pty:
            frames.append(pty.until("[あ]".encode()) - pty.started)
            pty.send(b"nihongo ")
            conversions.append(pty.until("日本語".encode()) - pty.started)
    print(f"the editor's start (median of {args.rounds})")
    print(f"  first frame {median(frames):.3f} s, first conversion {median(conversions):.3f} s")


def convert(items, args):
    seconds = defaultdict(float)
    pipe = subprocess.PIPE
    with ExitStack() as stack:
        process = stack.enter_context(
            subprocess.Popen([*TUIKKC, "convert"], stdin=pipe, stdout=pipe)
        )

        def ask(reading):
            process.stdin.write(f"{reading}\n".encode())
            process.stdin.flush()
            if not process.stdout.readline():
                sys.exit("tuikkc convert ended early")

        ask("じゅんび")
        peer = stack.enter_context(mozc.Mozc()) if mozc.installed() else None
        for item in items:
            seconds["tuikkc"] += timed(ask, item.reading)
            if peer:
                seconds["Mozc"] += timed(peer.convert, item.reading)
                peer.discard()
    whole, _ = run_convert("".join(f"{item.reading}\n" for item in items))
    print(f"converting {len(items)} whole sentences")
    for name, total in seconds.items():
        print(f"  {name:<7}{len(items) / total:.0f} a second, once started")
    print(f"  tuikkc {len(items) / whole:.0f} a second, from starting the command to its end")


def run_convert(text):
    """The seconds and the most resident megabytes that `tuikkc convert` takes."""
    with tempfile.TemporaryFile() as file:
        file.write(text.encode())
        file.seek(0)
        began = perf_counter()
        process = subprocess.Popen([*TUIKKC, "convert"], stdin=file, stdout=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit("tuikkc convert failed")
    return perf_counter() - began, usage.ru_maxrss / 1000


def stream(items, args):
    print("one line without punctuation")
    startup = median(run_convert("あ\n")[0] for _ in range(3))
    for kilobytes in (args.kilobytes / 4, args.kilobytes / 2, args.kilobytes):
        kana = int(kilobytes * 1000 / 3)
        seconds, memory = run_convert("".join(islice(cycle(hiragana(items)), kana)) + "\n")
        each = 1000 * (seconds - startup) / kana
        print(f"  {kilobytes:5.0f} kB {seconds:6.2f} s  {each:.3f} ms a kana  {memory:.0f} MB")


def sentences(args):
    items = read_set(args.set)
    if not args.typed:
        return items[: args.sentences]
    pairs = zip(items, read_typed(args.set), strict=True)
    items = [item._replace(reading=typed.keys) for item, typed in pairs]
    return items[:: max(len(items) // args.sentences, 1)][: args.sentences]  # all their kinds


PARTS = {part.__name__: part for part in (keys, documents, length, screen, start, convert, stream)}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("set", type=Path, help="sentences, as `tuikkc eval accuracy` reads them")
    parser.add_argument("--docs", action="append", default=[], type=Path, metavar="PATH")
    parser.add_argument("--only", action="append", choices=PARTS, help="this part (repeatable)")
    parser.add_argument("--sentences", type=int, default=300, help="the first N of the set")
    parser.add_argument("--typed", action="store_true", help="press the items' own keys")
    parser.add_argument("--screen-sentences", type=int, default=20, help="of those, for `screen`")
    parser.add_argument("--rounds", type=int, default=9, help="for `start`")
    parser.add_argument("--kilobytes", type=int, default=100, help="for `stream`")
    parser.add_argument("--part", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.part:
        PARTS[args.part](sentences(args), args)
        return
    if not mozc.installed():
        print("Mozc is not installed, so tuikkc is measured alone", file=sys.stderr)
    # Each part has a process and a home of its own: no cache is warm from another, nothing learned.
    for part in args.only or PARTS:
        with tempfile.TemporaryDirectory() as home:
            environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "TUIKKC_HOME": home}
            if status := subprocess.call(
                [sys.executable, *sys.argv, "--part", part], env=environment
            ):
                sys.exit(status)


if __name__ == "__main__":
    try:
        main()
    except (TuikkcError, OSError) as error:
        sys.exit(str(error))
