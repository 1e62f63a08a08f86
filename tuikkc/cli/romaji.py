"""`tuikkc romaji`: print a romaji table, as a start for one's own."""

import argparse
import sys

from tuikkc.messages import _
from tuikkc.settings.key_table import table_for
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home
from tuikkc.text.romaji_file import format_rows
from tuikkc.text.romaji_table import kana_table, table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _(
        "The table is in Google Japanese Input's format. Save it, edit it, and name the file "
        "in the setting romaji_table."
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--kana", action="store_true", help=_("print the JIS kana layout instead"))
    which.add_argument(
        "--current",
        action="store_true",
        help=_("print the table that the settings choose, as tuikkc has read it"),
    )


def run(args: argparse.Namespace) -> None:
    if args.current:
        home = Home.default()
        chosen = table_for(load_settings(home), home)
    else:
        chosen = kana_table() if args.kana else table()
    sys.stdout.write(format_rows(chosen.rows.values()))
