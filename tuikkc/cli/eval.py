"""`tuikkc eval`: each measurement is a module of `tuikkc.lab.eval`."""

import argparse
from importlib import import_module

_MEASUREMENTS = {  # each with its module
    "accuracy": "accuracy",
    "personal": "with_documents",
    "typing": "typing_effort",
    "learning": "learning_curves",
    "mixed": "mixed_input",
    "phrases": "phrase_boundaries",
    "numbers": "numbers",
    "number-weights": "number_weight_fitting",
    "corrections": "correction_reach",
    "correction-cases": "correction_cases",
    "habits": "habit_fitting",
    "constants": "constant_fitting",
    "typed": "typed_keys",
    "key-weights": "key_weight_fitting",
    "held-out": "held_out",
    "weights": "weight_fitting",
}


def configure(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(metavar="MEASUREMENT", required=True)
    for name, module_name in _MEASUREMENTS.items():
        module = import_module(f"tuikkc.lab.eval.{module_name}")
        about = (module.__doc__ or "").partition("\n")[0].replace("%", "%%")
        command = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        module.configure(command)
        command.set_defaults(measure=module.run)


def run(args: argparse.Namespace) -> None:
    args.measure(args)
