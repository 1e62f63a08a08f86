"""Finding the command, and turning mistakes into one line and an exit status.

A command is a module with `configure(parser)` and `run(args) -> int | None`.
"""

import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec

from tuikkc import __version__
from tuikkc.cli.parser import Parser
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.messages import N_, _
from tuikkc.messages.standard_library import strerror
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.collector import RareCollections
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

COMMANDS = {
    "convert": N_("convert kana or romaji, a line at a time"),
    "predict": N_("show the two panes for a reading"),
    "replay": N_("play keys through the input method"),
    "wrap": N_("type Japanese into any terminal program"),
    "docs": N_("add, list or remove remembered documents"),
    "dict": N_("edit, import or export the user dictionary"),
    "romaji": N_("print a romaji table, as a start for your own"),
    "log": N_("show or erase what has been learned"),
    "retrain": N_("rebuild the personal models from the log"),
    "demo": N_("show what personalization does"),
    "study": N_("design, run and report a usability study"),
    "eval": N_("measure accuracy, personalization and typing effort"),
    "train": N_("train the language models on a corpus"),
    "completion": N_("print a completion script for a shell"),
}


def parser_for(command: str | None) -> Parser:
    """The parser of a command, or of the editor for None. Imports that command alone."""
    module = import_module(f"tuikkc.cli.{command or 'edit'}")
    if command:
        parser = Parser(f"tuikkc {command}", description=_(COMMANDS[command]), allow_abbrev=False)
    else:
        commands = [f"  {name:<12}{_(about)}" for name, about in COMMANDS.items()]
        parser = Parser(
            "tuikkc",
            description=_("Type Japanese in the terminal. Without a command, opens the editor."),
            epilog="\n".join([_("commands:"), *commands]),
            allow_abbrev=False,
        )
    parser.add_argument(
        "--version",
        action="version",
        version=f"tuikkc {__version__}",
        help=_("show program's version number and exit"),
    )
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
    # For the language alone. A command that needs the settings reports a mistake in them.
    with suppress(TuikkcError, OSError):
        load_settings(Home.default())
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
        if error.errno != errno.ENOMEM:
            where = f"{error.filename}: " if error.filename else ""
            return _fail(f"{where}{strerror(error)}", 1)
    except KeyboardInterrupt:
        return 130
    except ImportError as error:
        if "failed to map segment" not in str(error):  # a library that finds no room to load
            raise
    except MemoryError:
        pass
    # Outside the handlers, so that the traceback's data is freed before anything is printed.
    return _fail(_("out of memory: try a smaller file, or raise the memory limit"), 1)


def program() -> int:
    """`main` in a process of our own. Nearly nothing that we make is in a cycle, so looking for
    cycles often, and again on leaving, would only slow the start and the keys. So would TLS, which
    a program without a network has no use for.
    """
    RareCollections()
    sys.modules.setdefault("ssl", None)  # type: ignore[arg-type]  # asyncio loads it if it can
    if find_spec("_md5"):  # Python has its own hashes, so OpenSSL's would only take 4 MB
        sys.modules.setdefault("_hashlib", None)  # type: ignore[arg-type]
    status = main()
    gc.freeze()
    return status


def _fail(message: str, status: int) -> int:
    print(f"tuikkc: {printable(message)}", file=sys.stderr)
    return status
