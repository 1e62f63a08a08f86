"""What a participant does, in order: counterbalanced conditions, and the phrases of each."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from tuikkc.lab.study.design import Condition, Design
from tuikkc.lab.study.stimuli import Stimulus


class Task(NamedTuple):
    """A trial to be done. Practice is round 0, and is numbered apart."""

    round: int
    number: int
    stimulus: Stimulus


class Block(NamedTuple):
    position: int  # from 1
    condition: Condition
    tasks: list[Task]


def balanced_orders(count: int) -> list[list[int]]:
    """Williams's Latin square: each condition stands equally often at each position, and straight
    after each other condition. For an odd count that takes the square and its mirror image.
    """
    first = [(at + 1) // 2 if at % 2 else -at // 2 % count for at in range(count)]
    rows = [[(condition + shift) % count for condition in first] for shift in range(count)]
    return rows + [row[::-1] for row in rows] if count % 2 and count > 1 else rows


def schedule(design: Design, slot: int) -> list[Block]:
    """The blocks of the participant with this slot, counted from 1.

    Each position has one set of phrases for everybody, so that the square also gives every
    condition every set equally often. The order within a set is each participant's own.
    """
    orders = balanced_orders(len(design.conditions))
    pool = _dealt(design.phrases, design.seed)
    size = design.practice + design.trials
    blocks = []
    for position, condition in enumerate(orders[(slot - 1) % len(orders)]):
        share = [pool[(position * size + at) % len(pool)] for at in range(size)]
        tasks = [Task(0, n, stimulus) for n, stimulus in enumerate(share[: design.practice], 1)]
        for round_ in range(1, design.rounds + 1):
            stimuli = _shuffled(share[design.practice :], design.seed, slot, round_)
            first = (round_ - 1) * design.trials + 1
            tasks += [Task(round_, n, stimulus) for n, stimulus in enumerate(stimuli, first)]
        blocks.append(Block(position + 1, design.conditions[condition], tasks))
    return blocks


def _shuffled(phrases: Sequence[Stimulus], *seed: int) -> list[Stimulus]:
    """By a hash, since Python does not promise that `random.shuffle` stays the same."""
    return sorted(phrases, key=lambda p: hashlib.sha256(f"{seed}{p.text}".encode()).digest())


def _dealt(phrases: Sequence[Stimulus], seed: int) -> list[Stimulus]:
    """Shuffled, with each group spread evenly, so that any stretch has its share of each."""
    groups: dict[str, list[Stimulus]] = {}
    for phrase in _shuffled(phrases, seed):
        groups.setdefault(phrase.group, []).append(phrase)
    placed = [
        ((at + 0.5) / len(group), name, phrase)
        for name, group in groups.items()
        for at, phrase in enumerate(group)
    ]
    return [phrase for _, _, phrase in sorted(placed)]
