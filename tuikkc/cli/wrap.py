"""`tuikkc wrap`: Japanese input for any terminal program."""

import argparse
import os
from functools import partial
from typing import TYPE_CHECKING

from tuikkc.cli.options import add_engine_options, settings_from, tell
from tuikkc.errors import TuikkcError
from tuikkc.ime.keymap import keymap
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

WRAPPER_VARIABLE = "TUIKKC_WRAP"  # the wrapper's process id, for the programs inside it


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] [-- COMMAND...]"
    add_engine_options(parser)
    parser.add_argument(
        "command",
        nargs=argparse.REMAINDER,
        metavar="COMMAND",
        help=_("the program to run, with its arguments (default: your shell)"),
    )


def run(args: argparse.Namespace) -> int:
    from tuikkc.ui.wrap.band import with_visible_pages
    from tuikkc.ui.wrap.loader import Loader
    from tuikkc.ui.wrap.program import CannotRun, Program
    from tuikkc.ui.wrap.raw_terminal import Terminal
    from tuikkc.ui.wrap.relay import Relay
    from tuikkc.ui.wrap.router import Router

    if _inside_wrapper():
        message = _("already inside tuikkc wrap (if not, unset {variable})")
        raise TuikkcError(message.format(variable=WRAPPER_VARIABLE))
    settings = settings_from(args)
    # The input method opens later, when it is too late to stop for a mistake in these.
    keymap(settings, Home.default())
    for path in args.docs:
        path.stat()
    command = args.command[1:] if args.command[:1] == ["--"] else args.command
    command = command or [os.environ.get("SHELL") or "/bin/sh"]
    environment = {**os.environ, WRAPPER_VARIABLE: str(os.getpid())}
    environment.pop("LINES", None)  # curses would believe it rather than the pty

    terminal = Terminal()
    size, fixed = terminal.size(), settings.layout == "fixed"
    try:
        program = Program(command, environment, terminal.modes, size.less(1 if fixed else 0))
    except CannotRun as error:
        tell(str(error))
        return error.status
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    settings = with_visible_pages(settings, size) if fixed else settings
    router = Router(program, size, settings, Loader(partial(_open_method, settings, args)))
    try:
        return Relay(terminal, program, router).run()
    finally:
        router.close()
        if router.failure:
            tell(_("Japanese input failed: {cause}").format(cause=router.failure))


def _open_method(settings: Settings, args: argparse.Namespace) -> "InputMethod":
    from tuikkc.engine.engine import Engine
    from tuikkc.ime.method import InputMethod

    engine = Engine(settings, docs=args.docs, document_set=args.set, background=True)
    return InputMethod(engine=engine)


def _inside_wrapper() -> bool:
    """A tmux server keeps the variable after its wrapper has gone, so the process must exist."""
    try:
        os.kill(int(os.environ.get(WRAPPER_VARIABLE, "")), 0)
    except (ValueError, OverflowError, ProcessLookupError):
        return False
    except PermissionError:  # another user's, as after su
        pass
    return True
