"""`tuikkc [FILE]`: the editor, and `tuikkc --line`: a prompt that prints its text."""

import argparse
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.cli.options import add_engine_options, open_engine, settings_from, tell
from tuikkc.errors import UsageError
from tuikkc.messages import _
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable
from tuikkc.ui.terminal import open_terminal

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help=_("the file to edit; without one, the text is printed on leaving"),
    )
    parser.add_argument(
        "--line", action="store_true", help=_("ask for one line, below the cursor, and print it")
    )
    parser.add_argument(
        "--method", choices=("statistical", "two-bunsetsu"), help=_("how sentences are converted")
    )
    add_engine_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.line and args.file:
        raise UsageError(_("--line prints its text and takes no FILE"))
    return _ask_line(args) if args.line else _edit(args)


def _open_method(args: argparse.Namespace) -> "InputMethod":
    from tuikkc.ime.method import InputMethod

    return InputMethod(engine=open_engine(args, background=True))


def _ask_line(args: argparse.Namespace) -> int:
    with open_terminal() as terminal, closing(_open_method(args)) as method:
        from tuikkc.ui.event_loop import Signalled
        from tuikkc.ui.line_prompt import ask

        try:
            text = ask(method, terminal)
        except EOFError:
            return 1
        except Signalled as signalled:
            return signalled.status
    _print(text)
    return 0


def _edit(args: argparse.Namespace) -> int:
    with open_terminal() as terminal:
        from tuikkc.ui.editor.app import EditorApp
        from tuikkc.ui.editor.editor import Editor
        from tuikkc.ui.editor.text_file import TextFile

        file = TextFile.open(args.file) if args.file else TextFile()
        settings, home = settings_from(args), Home.default()
        editor = Editor(file, settings, home, lambda: _open_method(args), prints=not args.file)
        try:
            status = EditorApp(editor, terminal).run()
        except BaseException:
            editor.close(keep_copy=True)
            raise
    delivered = False
    try:
        # Text that has gone to a file is printed only for a caller that is waiting for it.
        if status == 0 and editor.prints and not (editor.file.path and sys.stdout.isatty()):
            _print(editor.draft.text)
        delivered = editor.status is not None
    finally:
        if not editor.close(keep_copy=not delivered):
            with suppress(OSError):  # the terminal may be gone
                tell(_("the unsaved text is lost: no recovery copy could be written"))
    return status


def _print(text: str) -> None:
    if sys.stdout.isatty():  # pasted control characters must not act on it
        text = "\n".join("\t".join(map(printable, row.split("\t"))) for row in text.split("\n"))
    print(text, end="\n" if text and not text.endswith("\n") else "", flush=True)
