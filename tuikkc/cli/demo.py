"""`tuikkc demo`: the editor types by itself, to show what tuikkc can do."""

import argparse
import tempfile
from pathlib import Path

from tuikkc.cli.options import add_docs_option, settings_from, tell
from tuikkc.errors import UsageError
from tuikkc.messages import _
from tuikkc.ui.terminal import open_terminal


def configure(parser: argparse.ArgumentParser) -> None:
    add_docs_option(
        parser, _("your own writing in place of the sample; sentences are held out of it")
    )
    parser.add_argument(
        "--speed", type=float, default=1, metavar="TIMES", help=_("2 is twice as fast (default: 1)")
    )
    parser.add_argument(
        "--private", action="store_true", help=_("changes nothing: the demonstration keeps nothing")
    )


def run(args: argparse.Namespace) -> int:
    if not 0.1 <= args.speed <= 1000:
        raise UsageError(_("--speed must be from 0.1 to 1000"))
    settings = settings_from(args)
    with open_terminal() as terminal, tempfile.TemporaryDirectory(prefix="tuikkc-demo-") as folder:
        if args.docs:
            tell(_("reading and indexing the documents"))
        from tuikkc.lab.demo.stage import perform

        status, results = perform(terminal, Path(folder), settings, args.docs, args.speed)
    for block in results:
        print(*block, "", sep="\n")
    return status
