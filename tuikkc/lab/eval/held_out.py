"""Make a tuning set of the corpus's documents that training leaves out."""

import argparse
import json
import random
import re
from pathlib import Path

from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.messages import _
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

_TYPABLE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー・、。「」！？]{{4,60}}")
_READING = re.compile(f"[{HIRAGANA}ー・、。「」！？]{{4,80}}")
_CONTEXT = 3  # sentences
_NAME = re.compile(f"[{KATAKANA}][{KATAKANA}ー]{{2,8}}")
_NAME_IN_TEXT = re.compile(f"(?<![{KATAKANA}ー]){_NAME.pattern}(?=[はがのにをとでも、])")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS_DIR")
    parser.add_argument("--files", default="*", metavar="PATTERN", help=_("only such files"))
    names = _("put a name from this word list that tuikkc does not know into each sentence")
    parser.add_argument("--names", type=Path, metavar="FILE", help=names)
    parser.epilog = _("Prints the set. Its readings are model-labelled, by tuikkc's own analysis.")


def run(args: argparse.Namespace) -> None:
    from tuikkc.build.training.corpus_files import (
        corpus_files,
        documents_of,
        is_held_out,
        read_lines,
    )

    files = [path for path in corpus_files(args.corpus) if path.match(args.files)]
    names = _unknown_names(read_lines(args.names)) if args.names else None
    with fresh_engine() as engine:
        for path in progress(files, "files"):
            lines = "".join(filter(is_held_out, documents_of(path))).split("\n")
            for number, line in enumerate(lines):
                if names is not None:
                    has_place = names and _NAME_IN_TEXT.search(line)
                    line = _NAME_IN_TEXT.sub(names.pop(), line, 1) if has_place else ""
                if _TYPABLE.fullmatch(line):
                    reading = "".join(phrase.reading for phrase in engine.converter.analyse(line))
                    context = "\n".join([*lines[max(number - _CONTEXT, 0) : number], ""])
                    item = {"id": f"{path.name}:{number}", "reading": reading, "answers": [line]}
                    if _READING.fullmatch(reading):
                        print(json.dumps(item | {"context": context}, ensure_ascii=False))


def _unknown_names(rows: list[str]) -> list[str]:
    """Shuffled. A set needs them, since the dictionary has nearly all the words of the corpus."""
    fields = {field for row in rows for field in row.split("\t") if _NAME.fullmatch(field)}
    names = sorted(name for name in fields if not SystemLexicon.open().spelled(name))
    random.Random(0).shuffle(names)
    return names
