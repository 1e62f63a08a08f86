"""`tuikkc predict`: the two panes for the start of a reading."""

import argparse

from tuikkc.cli.lines import allow_leading_dash, count, pane_fields, print_json, text
from tuikkc.cli.options import add_engine_options, open_engine, tell
from tuikkc.messages import _
from tuikkc.text.printable import printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text",
        type=text,
        metavar="TEXT",
        help=_("kana or romaji; '' for the words after --context"),
    )
    parser.add_argument(
        "--context", default="", type=text, metavar="TEXT", help=_("the text before the cursor")
    )
    parser.add_argument(
        "--rows", type=count, metavar="N", help=_("rows a pane (default: one page)")
    )
    parser.add_argument("--json", action="store_true", help=_("print one JSON object"))
    add_engine_options(parser)
    allow_leading_dash(parser)


def run(args: argparse.Namespace) -> None:
    from tuikkc.ime.converter import Converter

    with Converter(engine=open_engine(args)) as converter:
        documents, dictionary = converter.predict(args.text, args.context, args.rows)
        for notice in converter.engine.user.notices():
            tell(notice)
        if args.json:
            print_json({"documents": pane_fields(documents), "dictionary": pane_fields(dictionary)})
            return
        for title, pane in (("documents", documents), ("dictionary", dictionary)):
            print(f"{title}:")
            for number, row in enumerate(pane, 1):
                notes = filter(None, [row.reading, row.label, f"x{row.count}" if row.count else ""])
                print(printable(f"  {number} {row.surface}  ({', '.join(notes)})"))
