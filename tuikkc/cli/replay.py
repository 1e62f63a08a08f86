"""`tuikkc replay`: keys through the real input method, which learns from them as from typing."""

import argparse

from tuikkc.cli.lines import allow_leading_dash, pane_fields, print_json, text
from tuikkc.cli.options import add_engine_options, open_engine, tell
from tuikkc.ime.key_names import parse_keys
from tuikkc.messages import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _(
        "Keys without a character have names: <space> <enter> <tab> <esc> <bs> <del> <up> <down> "
        "<left> <right> <s-left> <f7> <c-u> and so on; <lt> is <. A key that the input method "
        "does not use acts as at the end of a text: Space, Tab and Enter type, Backspace deletes."
    )
    parser.add_argument(
        "keys", type=text, metavar="KEYS", help=_("such as 'nihongo<space><enter>'")
    )
    parser.add_argument(
        "--context", default="", type=text, metavar="TEXT", help=_("the text before the cursor")
    )
    parser.add_argument("--method", choices=("statistical", "two-bunsetsu"))
    parser.add_argument(
        "--json", action="store_true", help=_("also print the preedit and the panes")
    )
    add_engine_options(parser)
    allow_leading_dash(parser)


def run(args: argparse.Namespace) -> None:
    keys = parse_keys(args.keys)
    from tuikkc.ime.method import InputMethod
    from tuikkc.ime.text_field import TextField

    with InputMethod(engine=open_engine(args)) as method:
        field = TextField(method, args.context)
        kept = len(args.context)  # reconversion and Backspace can reach into the context
        for key in keys:
            length = len(field.text)
            view = field.press(key)
            kept = min(kept, length - view.erase, len(field.text))
            if view.message:
                tell(view.message)
        for notice in method.engine.user.notices():
            tell(notice)
        committed, view = field.text[kept:], method.view
        if not args.json:
            print(committed)
            return
        print_json(
            {
                "committed": committed,
                "preedit": view.preedit,
                "documents": pane_fields(view.documents),
                "dictionary": pane_fields(view.dictionary),
                "state": view.state,
                "phrases": [span.text for span in view.spans],
                "pane": view.pane,
                "selected": view.selected if view.pane else None,
            }
        )
