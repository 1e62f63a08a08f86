"""Phrase boundaries of the longest-match methods, the statistical method and other converters.

Boundaries beside punctuation are left out. Sets differ on what a bunsetsu is (one keeps compounds
whole, another splits them), so methods can be compared only within one set.
"""

import argparse
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from tuikkc.convert.bunsetsu import LongestMatch
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.lab.eval.harness import add_set_options, fresh_engine, print_table, progress
from tuikkc.lab.eval.sets import Item, read_rows, read_set
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase
from tuikkc.messages import _


class Cuts(NamedTuple):
    """In percent."""

    precision: float
    recall: float
    f: float
    right: float  # of the bunsetsu, those with both ends found and no cut inside


def configure(parser: argparse.ArgumentParser) -> None:
    add_set_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.skip < 0:
        raise UsageError(_("--skip must be 0 or more, not {count}").format(count=args.skip))
    sets = {path: _labelled(path, args.skip) for path in args.sets}
    peers = [(peer, _peer_cuts(peer, sets)) for peer in args.peer]
    rows: list[list[object]] = [["set", "system", "items", "P", "R", "F", "bunsetsu right"]]
    one, two = (LongestMatch(SystemLexicon.open(), span) for span in (1, 2))
    with fresh_engine() as engine:
        methods: dict[str, Callable[[Item], list[Phrase]]] = {
            "one-bunsetsu": lambda item: one.convert(item.reading),
            "two-bunsetsu": lambda item: two.convert(item.reading),
            "statistical": lambda item: engine.converter.convert(
                item.reading, "" if args.no_context else item.context
            ),
        }
        for path, items in sets.items():
            wanted = [item.phrases or [] for item in items]
            for name, convert in methods.items():
                given = [[p.reading for p in convert(item)] for item in progress(items, name)]
                rows.append([path.stem, name, len(items), *compare(given, wanted)])
            for peer, cuts in peers:
                if path in cuts:
                    name = peer.resolve().name
                    rows.append([path.stem, name, len(items), *compare(cuts[path], wanted)])
    print_table(rows, names=2)


def _labelled(path: Path, skip: int) -> list[Item]:
    items = [item for item in read_set(path)[skip:] if item.phrases]
    if not items:
        message = _("{path} holds no items with phrases")
        if skip:
            message = _("{path} holds no items with phrases after the first {count}")
        raise TuikkcError(message.format(path=path, count=skip))
    for item in items:
        _check(item.phrases, item, path)
    return items


def _peer_cuts(peer: Path, sets: dict[Path, list[Item]]) -> dict[Path, list[list[str]]]:
    cuts = {}
    for path, items in sets.items():
        if (file := peer / path.name).exists():
            saved = dict(read_rows(file, lambda fields: (str(fields["id"]), fields["phrases"])))
            cuts[path] = [_check(saved.get(item.id), item, file) for item in items]
    if not cuts:
        raise TuikkcError(_("{path} holds no outputs named as the sets are").format(path=peer))
    return cuts


def _check(phrases: Any, item: Item, path: Path) -> list[str]:
    """Only lengths are compared: a converter may give the reading's marks in another width."""
    are_texts = isinstance(phrases, list) and all(isinstance(text, str) for text in phrases)
    if are_texts and sum(map(len, phrases)) == len(item.reading):
        return list(phrases)
    message = _("{path}, item {id}: needs phrases that join to its reading")
    raise TuikkcError(message.format(path=path, id=item.id))


def compare(given: Iterable[Sequence[str]], wanted: Iterable[Sequence[str]]) -> Cuts:
    """Sentence by sentence. Boundaries beside punctuation are free, so they are left out."""
    hits = made = labelled = whole = bunsetsu = 0
    for ours, theirs in zip(given, wanted, strict=True):
        text = "".join(theirs)
        counted = {at for at in range(1, len(text)) if text[at - 1 : at + 1].isalnum()}
        ends = [0, *accumulate(map(len, theirs))]
        found, true = counted.intersection(accumulate(map(len, ours))), counted.intersection(ends)
        hits, made, labelled = hits + len(found & true), made + len(found), labelled + len(true)
        wrong = found ^ true
        whole += sum(wrong.isdisjoint(range(start, end + 1)) for start, end in pairwise(ends))
        bunsetsu += len(theirs)
    shares = (hits, made), (hits, labelled), (2 * hits, made + labelled), (whole, bunsetsu)
    return Cuts(*(100 * part / max(total, 1) for part, total in shares))
