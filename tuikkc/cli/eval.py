"""`tuikkc eval`: each measurement is a module of `tuikkc.lab.eval`."""

import argparse
from importlib import import_module

from tuikkc.messages import N_, _

_MEASUREMENTS = {  # each with its module and its help
    "accuracy": ("accuracy", N_("sentences right, and character error rates")),
    "personal": ("with_documents", N_("conversion with a writer's documents against none")),
    "typing": ("typing_effort", N_("keys and choices of simulated typists")),
    "learning": ("learning_curves", N_("learning curves of simulated users")),
    "mixed": ("mixed_input", N_("errors as more kanji are given in the input")),
    "phrases": ("phrase_boundaries", N_("phrase boundaries of each method")),
    "numbers": ("numbers", N_("random numbers with counters, typed in kana")),
    "completion": ("completion", N_("the rank of the word being typed in the right pane")),
    "corrections": ("correction_reach", N_("what one correction mends and breaks")),
    "correction-cases": ("correction_cases", N_("draw cases for `corrections` from a corpus")),
    "typed": ("typed_keys", N_("Latin words and slips, typed key by key")),
    "number-weights": ("number_weight_fitting", N_("fit the costs of numbers")),
    "habits": ("habit_fitting", N_("fit how spelling habits go together")),
    "constants": ("constant_fitting", N_("fit the constants of documents and learning")),
    "reranker": ("reranker_fitting", N_("train the second pass of documents and learning")),
    "key-weights": ("key_weight_fitting", N_("fit the weights of Latin words and repairs")),
    "held-out": ("held_out", N_("make a tuning set of text that training leaves out")),
    "search": ("search_fitting", N_("fit the estimates and the beam of the search")),
    "weights": ("weight_fitting", N_("fit the weights of conversion")),
}


def configure(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(metavar="MEASUREMENT", required=True)
    for name, (module_name, about) in _MEASUREMENTS.items():
        module = import_module(f"tuikkc.lab.eval.{module_name}")
        command = commands.add_parser(name, help=_(about), description=_(about), allow_abbrev=False)
        module.configure(command)
        command.set_defaults(measure=module.run)


def run(args: argparse.Namespace) -> None:
    args.measure(args)
