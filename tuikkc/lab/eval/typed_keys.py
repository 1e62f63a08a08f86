"""Type each item's keys, then Space and Enter: sentences right, Latin words and false repairs.

Nothing is learned and no context is given. An item has `keys` and a `kind` besides the usual
fields, and the keys of every kind but "slip" are right as they stand.
"""

import argparse
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from tuikkc.ime.method import InputMethod
from tuikkc.ime.view import View
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.score import normal, score
from tuikkc.lab.eval.sets import Item, read_rows
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.latin import LATIN_WORD

SLIP = "slip"
_PENDING = re.compile("[a-z]{1,3}$")


class TypedItem(NamedTuple):
    item: Item
    keys: str
    kind: str


class Outcome(NamedTuple):
    text: str
    repaired: bool
    retractions: int  # times that a Latin word on the screen went back to kana


def read_typed(path: Path) -> list[TypedItem]:
    def parse(fields: dict[str, Any]) -> TypedItem:
        answers, keys = fields["answers"], fields["keys"]
        if not (isinstance(answers, list) and answers and isinstance(keys, str) and keys):
            raise ValueError(_("an item needs its keys, and a list of answers"))
        item = Item(str(fields["id"]), str(fields["reading"]), list(map(str, answers)))
        return TypedItem(item, keys, str(fields["kind"]))

    return read_rows(path, parse)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("set", type=Path, metavar="SET", help=_("a JSON Lines file of items with their keys"))
    add("--off", action="store_true", help=_("switch Latin words and repairs off"))
    add("--every", type=int, default=1, metavar="N", help=_("take every Nth item only"))


def run(args: argparse.Namespace) -> None:
    items = read_typed(args.set)[:: max(args.every, 1)]
    # The panes change nothing that Space gives, and take most of the time.
    settings = Settings(private=True, panes=False, latin_words=not args.off, repairs=not args.off)
    with fresh_engine(settings) as engine:
        method = InputMethod(engine=engine)
        outcomes = [type_keys(method, each.keys) for each in progress(items, args.set.name)]
    report(items, outcomes)


def type_keys(method: InputMethod, keys: str) -> Outcome:
    method.context = ""
    views = [method.press(key) for key in keys]
    shown = [len(re.findall("[A-Za-z]{3,}", _PENDING.sub("", view.preedit))) for view in views]
    ends: list[View] = [method.press("space"), method.press("enter")]
    text = "".join([view.committed for view in views + ends]).strip()
    return Outcome(text, bool(ends[0].repaired), sum(b < a for a, b in pairwise(shown)))


def report(items: Sequence[TypedItem], outcomes: Sequence[Outcome]) -> None:
    pairs = list(zip(items, outcomes, strict=True))
    rows: list[list[object]] = [["kind", "items", "right %", "CER %", "repaired %"]]
    for kind in dict.fromkeys(each.kind for each in items):
        own = [pair for pair in pairs if pair[0].kind == kind]
        result = score([each.item for each, _o in own], {e.item.id: o.text for e, o in own})
        repaired = sum(outcome.repaired for _e, outcome in own) / len(own)
        rows.append([kind, len(own), 100 * result.accuracy, 100 * result.cer, 100 * repaired])
    print_table(rows)
    correct = [pair for pair in pairs if pair[0].kind != SLIP]
    found = wanted = common = 0
    for each, outcome in correct:
        ours, theirs = (
            Counter(LATIN_WORD.findall(normal(text)))
            for text in (outcome.text, each.item.answers[0])
        )
        found, wanted = found + ours.total(), wanted + theirs.total()
        common += (ours & theirs).total()
    false, count = sum(outcome.repaired for _e, outcome in correct), max(len(correct), 1)
    retractions = sum(outcome.retractions for _e, outcome in correct)
    print(f"\nOf the {len(correct)} sentences without a slip:")
    print(
        f"{wanted} Latin words, precision {common / max(found, 1):.1%},"
        f" recall {common / max(wanted, 1):.1%}"
    )
    print(f"{false} repaired ({false / count:.2%})")
    print(f"{retractions} times a Latin word on the screen went back to kana")
