"""`tuikkc train`: the models, from a folder of text."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from tuikkc.errors import TuikkcError


def _weight(text: str) -> tuple[str, float]:
    pattern, _, number = text.rpartition("=")
    try:
        if pattern and 0.01 <= float(number) <= 100:
            return pattern, float(number)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not PATTERN=NUMBER, from 0.01 to 100")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS_DIR", help="a folder of .txt and .xz files")
    add("-o", "--output", type=Path, default=Path("models"), metavar="DIR", help="default: models")
    add("--weight", action="append", default=[], type=_weight, metavar="PATTERN=NUMBER",
        help="how much the files with such names count, against 1 (repeatable)")  # fmt: skip
    parser.epilog = 'To use the result, put models = "DIR" in the settings.'


def run(args: argparse.Namespace) -> None:
    if not find_spec("numba"):
        raise TuikkcError("training needs numba: install tuikkc with its `train` extra")
    from tuikkc.build.training.corpus_files import SOURCE_WEIGHTS
    from tuikkc.build.training.pipeline import train

    # The recurrent model's thread needs the interpreter thousands of times a second, briefly.
    sys.setswitchinterval(1e-4)
    own = dict(args.weight)
    train(args.corpus, args.output, own | SOURCE_WEIGHTS | own)  # the user's patterns come first
    print(args.output)
