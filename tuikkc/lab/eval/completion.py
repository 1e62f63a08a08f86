"""How often the right pane offers what the writer went on to write, and fitting its weights."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from tuikkc.convert.completion_ranking import WEIGHTS, WEIGHTS_FILE
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.log_linear import Choices, fit, store_weights
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _
from tuikkc.text.romaji import to_romaji

_FURTHEST = 12  # kana of a sentence
_DECAY = 1.0


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("a JSON Lines file of items"))
    add("--items", type=int, metavar="N", help=_("use only the first N items of each set"))
    add("--fit", action="store_true", help=_("fit the weights on these sets, and store them"))
    parser.epilog = _(
        "Each sentence is typed a kana at a time, up to the twelfth. From a word's second kana on, "
        "a row is right if the sentence begins with it and it finishes that word."
    )


def stops(item: Item, first: int = 2) -> Iterator[tuple[str, str, str]]:
    """Where in its word a stop is, the kana typed, and the text up to the end of that word.

    The stops of a word begin at its `first` kana.
    """
    if not item.words:
        raise TuikkcError(_("the item {id} has no `words`").format(id=item.id))
    start, text = 0, ""
    for surface, reading in item.words:
        end, text = start + len(reading), text + surface
        for typed in range(start + first, min(end, _FURTHEST) + 1):
            yield "end of a word" if typed == end else "inside a word", item.reading[:typed], text
        start = end


def _is_right(row: str, item: Item, text: str) -> bool:
    return item.answers[0].startswith(row) and row.startswith(text)


def _measure(engine: Engine, items: Sequence[Item]) -> None:
    ranks: dict[str, list[float]] = {"inside a word": [], "end of a word": []}
    for item in progress(items, "completion"):
        for place, typed, text in stops(item):
            right = [_is_right(row.surface, item, text) for row in engine.panes.suggest(typed)[1]]
            ranks[place].append(right.index(True) + 1 if any(right) else np.inf)
    rows: list[list[object]] = [["stop", "stops", "first", "top 3", "top 7"]]
    for place, found in ranks.items():
        shares = [
            100 * sum(rank <= top for rank in found) / max(len(found), 1) for top in (1, 3, 7)
        ]
        rows.append([place, len(found), *shares])
    print_table(rows)


def examples(engine: Engine, items: Sequence[Item]) -> Iterator[Choices]:
    """The options at each key where one is right. A typist also stops after は and after `k`."""
    completer, table = engine.panes.completer, engine.converter.keys.table
    for item in progress([part for whole in items for part in _parts(whole)], "completion"):
        before = ""
        for _place, typed, text in stops(item, 1):
            states = [(typed, tuple[str, ...](), engine.converter.draft(typed, item.context))]
            if len(keys := to_romaji(typed[-1])) == 2 and (waiting := table.continuations(keys[0])):
                states.append((before, waiting, []))
            before = typed
            for reading, pending, conversion in states:
                options = completer.options(reading, pending, item.context, conversion)
                right = np.array([_is_right(option.surface, item, text) for option in options])
                if right.any():
                    first = surface_of(conversion)
                    yield Choices(
                        np.array([completer.ranking.features(o, first) for o in options]), right
                    )


def _parts(item: Item) -> Iterator[Item]:
    """The sentence with no text before it, and its second half after its first."""
    yield item._replace(context="")
    if len(words := item.words or []) > 1:
        done, rest = words[: len(words) // 2], words[len(words) // 2 :]
        surface, reading = ("".join(column) for column in zip(*rest, strict=True))
        yield Item(item.id, reading, [surface], item.context + "".join(s for s, _ in done), rest)


def run(args: argparse.Namespace) -> None:
    items = [item for path in args.sets for item in read_set(path)[: args.items]]
    with fresh_engine() as engine:
        if not args.fit:
            _measure(engine, items)
        elif lists := list(examples(engine, items)):
            weights = fit(lists, np.zeros(len(WEIGHTS)), _DECAY)
            store_weights(WEIGHTS_FILE, WEIGHTS, weights)
            print_table(list(zip(WEIGHTS, weights.tolist(), strict=True)))
        else:
            raise TuikkcError(_("no item has a right row to fit weights on"))
