"""`tuikkc convert`: kana or romaji in, Japanese out, a line at a time."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tuikkc.cli.lines import allow_leading_dash, count, print_json, text
from tuikkc.cli.options import add_engine_options, open_engine, tell
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.messages import _, speaking
from tuikkc.text.encoding import decode_arrivals, unify_line_ends
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.ime.converter import Converter

_LONGEST_BATCHED = 300


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _("A line of ASCII is romaji; in any other line, Latin letters stay.")
    parser.add_argument(
        "text", nargs="*", type=text, metavar="TEXT", help=_("default: each line of standard input")
    )
    parser.add_argument(
        "--context", default="", type=text, metavar="TEXT", help=_("the text before each line")
    )
    parser.add_argument(
        "--nbest", type=count, default=1, metavar="N", help=_("print the N best conversions")
    )
    parser.add_argument("--method", choices=("statistical", "two-bunsetsu"))
    parser.add_argument("--explain", action="store_true", help=_("show why each was chosen"))
    parser.add_argument("--json", action="store_true", help=_("print one JSON object a line"))
    add_engine_options(parser)
    allow_leading_dash(parser)


def run(args: argparse.Namespace) -> None:
    from tuikkc.ime.converter import Converter

    lines = _lines(args.text)
    with Converter(engine=open_engine(args)) as converter:
        _tell_notices(converter)
        for number, line in enumerate(_prepared(converter, lines, args.context)):
            if args.json:
                _print_fields(converter, line, args)
                continue
            if number and (args.nbest > 1 or args.explain):
                print()
            _print_text(converter, line, args)
        _tell_notices(converter)


def _prepared(converter: "Converter", arrivals: Iterable[list[str]], context: str) -> Iterator[str]:
    """Each line, with those that have arrived together searched together."""
    from tuikkc.convert.sentence_converter import TOGETHER
    from tuikkc.ime.converter import cleaned
    from tuikkc.ime.session import CONTEXT_LENGTH

    for lines in arrivals:
        for first in range(0, len(lines), TOGETHER):
            batch = lines[first : first + TOGETHER]
            # Romaji is left out: its reading is not known until it has been converted.
            kana = [cleaned(line) for line in batch if len(line) <= _LONGEST_BATCHED]
            readings = [line for line in kana if not line.isascii()]
            converter.engine.converter.prepare([(r, context[-CONTEXT_LENGTH:]) for r in readings])
            yield from batch


def _lines(texts: list[str]) -> Iterable[list[str]]:
    if texts:
        return [[line for given in texts for line in unify_line_ends(given).split("\n")]]
    if sys.stdin is None:
        raise UsageError(_("no TEXT was given, and standard input is closed"))
    if sys.stdin.isatty():
        tell(_("type a line of kana or romaji to convert; Ctrl-D ends"))
    return decode_arrivals(sys.stdin.buffer)


def _tell_notices(converter: "Converter") -> None:
    for notice in converter.engine.user.notices():
        tell(notice)


def _print_text(converter: "Converter", line: str, args: argparse.Namespace) -> None:
    explanation = _explanation(converter, line, args.context) if args.explain else []
    if args.nbest > 1:
        print(*converter.candidates(line, args.context, args.nbest), sep="\n")
    else:
        for phrase in converter.phrases(line, args.context):
            sys.stdout.write(phrase.surface)
        print()
    for step in explanation:
        print(" ", printable(step))
    sys.stdout.flush()  # whoever sent this line may be waiting for the answer


def _print_fields(converter: "Converter", line: str, args: argparse.Namespace) -> None:
    phrases = [
        {"reading": phrase.reading, "surface": phrase.surface}
        for phrase in converter.phrases(line, args.context)
    ]
    output = "".join(phrase["surface"] for phrase in phrases)
    best = converter.candidates(line, args.context, args.nbest) if args.nbest > 1 else [output]
    with speaking("en"):  # what scripts read does not depend on the language
        why = {"explanation": _explanation(converter, line, args.context)} if args.explain else {}
    print_json({"input": line, "output": output, "phrases": phrases, "candidates": best, **why})


def _explanation(converter: "Converter", line: str, context: str) -> list[str]:
    from tuikkc.ime.session import MAX_COMPOSITION

    reading = converter.reading(line, context)
    if len(reading) > MAX_COMPOSITION:
        message = _("--explain takes up to {most} kana, not {count}")
        raise TuikkcError(message.format(most=MAX_COMPOSITION, count=len(reading)))
    return converter.engine.converter.explain(reading, context) if reading else []
