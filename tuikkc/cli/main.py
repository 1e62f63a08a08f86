"""Finding the command, and turning mistakes into one line and an exit status.

A command is a module with `configure(parser)` and `run(args) -> int | None`.
"""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from tuikkc import __version__
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.text.printable import printable

COMMANDS = {
    "convert": "convert kana or romaji, a line at a time",
    "predict": "show the two panes for a reading",
    "replay": "play keys through the input method",
    "wrap": "type Japanese into any terminal program",
    "docs": "add, list or remove remembered documents",
    "dict": "edit, import or export the user dictionary",
    "log": "show or erase what has been learned",
    "retrain": "rebuild the personal models from the log",
    "demo": "show what personalization does",
    "study": "design, run and report a usability study",
    "eval": "measure accuracy, personalization and typing effort",
    "train": "train the language models on a corpus",
    "completion": "print a completion script for a shell",
}
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see `{self.prog} --help`)")


def parser_for(command: str | None) -> Parser:
    """The parser of a command, or of the editor for None. Imports that command alone."""
    module = import_module(f"tuikkc.cli.{command or 'edit'}")
    if command:
        parser = Parser(f"tuikkc {command}", description=COMMANDS[command], allow_abbrev=False)
    else:
        parser = Parser(
            "tuikkc",
            description="Type Japanese in the terminal. Without a command, opens the editor.",
            epilog="commands:\n" + "\n".join(f"  {n:<12}{about}" for n, about in COMMANDS.items()),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
    parser.add_argument("--version", action="version", version=f"tuikkc {__version__}")
    module.configure(parser)
    parser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    command = words.pop(0) if words and words[0] in COMMANDS else None
    # The matrices are small: more threads cost start-up time and gain nothing.
    if command != "wrap":  # whose program must get the user's environment unchanged
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        args = parser_for(command).parse_args(words)
        status = args.run(args)
        sys.stdout.flush()
        return int(status or 0)
    except TuikkcError as error:
        return _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        return 141
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        return _fail(f"{where}{error.strerror or error}", 1)
    except KeyboardInterrupt:
        return 130


def program() -> int:
    """`main` in a process of our own. Nearly nothing that we make is in a cycle, so looking for
    cycles often, and again on leaving, would only slow the start and the keys.
    """
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main()
    gc.freeze()
    return status


def _fail(message: str, status: int) -> int:
    print(f"tuikkc: {printable(message)}", file=sys.stderr)
    return status
