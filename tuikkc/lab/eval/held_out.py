"""Make a tuning set of the corpus's documents that training leaves out."""

import argparse
import json
import re
from pathlib import Path

from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.messages import _
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

_TYPABLE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー・、。「」！？]{{4,60}}")
_READING = re.compile(f"[{HIRAGANA}ー・、。「」！？]{{4,80}}")
_CONTEXT = 3  # sentences


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS_DIR")
    parser.add_argument("--files", default="*", metavar="PATTERN", help=_("only such files"))
    parser.epilog = _("Prints the set. Its readings are model-labelled, by tuikkc's own analysis.")


def run(args: argparse.Namespace) -> None:
    from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out

    files = [path for path in corpus_files(args.corpus) if path.match(args.files)]
    with fresh_engine() as engine:
        for path in progress(files, "files"):
            lines = "".join(filter(is_held_out, documents_of(path))).split("\n")
            for number, line in enumerate(lines):
                if _TYPABLE.fullmatch(line):
                    reading = "".join(phrase.reading for phrase in engine.converter.analyse(line))
                    context = "\n".join([*lines[max(number - _CONTEXT, 0) : number], ""])
                    item = {"id": f"{path.name}:{number}", "reading": reading, "answers": [line]}
                    if _READING.fullmatch(reading):
                        print(json.dumps(item | {"context": context}, ensure_ascii=False))
