"""The options of every command that converts, and the engine that they describe."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.engine.engine import Engine


def add_docs_option(parser: argparse.ArgumentParser, about: str) -> None:
    about = _("{help} (repeatable)").format(help=about)
    parser.add_argument(
        "--docs", action="append", default=[], type=Path, metavar="PATH", help=about
    )


def add_engine_options(parser: argparse.ArgumentParser) -> None:
    add_docs_option(parser, _("a file or folder of your own writing, for this run"))
    parser.add_argument("--set", metavar="NAME", help=_("the named set of documents to use"))
    parser.add_argument(
        "--private", action="store_true", help=_("use what is known, write nothing")
    )


def settings_from(args: argparse.Namespace) -> Settings:
    settings = load_settings(Home.default())
    return replace(
        settings,
        private=settings.private or args.private,
        method=getattr(args, "method", None) or settings.method,
    )


def open_engine(args: argparse.Namespace, *, background: bool = False) -> "Engine":
    """With `background`, documents are indexed while the user types, not before."""
    from tuikkc.engine.engine import Engine

    return Engine(settings_from(args), docs=args.docs, document_set=args.set, background=background)


def tell(message: str) -> None:
    print(f"tuikkc: {printable(message)}", file=sys.stderr)
