"""`tuikkc train`: the models, from a folder of text."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _


def _weight(text: str) -> tuple[str, float]:
    pattern, number = text.rpartition("=")[::2]
    try:
        if pattern and 0.01 <= float(number) <= 100:
            return pattern, float(number)
    except ValueError:
        pass
    message = _("{text!r} is not PATTERN=NUMBER, from 0.01 to 100")
    raise argparse.ArgumentTypeError(message.format(text=text))


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS_DIR", help=_("a folder of .txt and .xz files"))
    add("-o", "--output", type=Path, default=Path("models"), metavar="DIR",
        help=_("default: models"))  # fmt: skip
    add("--tune", action="append", default=[], type=Path, metavar="SET",
        help=_("a tuning set; files that resemble it count more (repeatable)"))  # fmt: skip
    add("--weight", action="append", default=[], type=_weight, metavar="PATTERN=NUMBER",
        help=_("how much the files with such names count, against 1 (repeatable)"))  # fmt: skip
    add("--words", type=Path, metavar="DIR",
        help=_("a folder of word lists, for names, English words and set phrases"))  # fmt: skip
    parser.epilog = _(
        'To use the result, put models = "DIR" in the settings. '
        "After an interruption, the same command goes on where it stopped."
    )


def run(args: argparse.Namespace) -> None:
    if not find_spec("numba"):
        raise TuikkcError(_("training needs numba: install tuikkc with its `train` extra"))
    from tuikkc.build.training.pipeline import Training
    from tuikkc.lab.eval.sets import read_set

    # The recurrent model's two threads need the interpreter thousands of times a second, briefly.
    sys.setswitchinterval(1e-4)
    tuning = ["".join(item.answers[0] + "\n" for item in read_set(path)) for path in args.tune]
    training = Training(args.corpus, args.output, tuning, dict(args.weight), args.words)
    training.train(lambda file: print(_("making {file}").format(file=file), file=sys.stderr))
    print(args.output)
