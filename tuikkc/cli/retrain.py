"""`tuikkc retrain`: rebuild the personal models from the log now."""

import argparse

from tuikkc.cli.options import tell
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "This also happens by itself, in the background, every 300 confirmations."


def run(args: argparse.Namespace) -> None:
    from tuikkc.learning.retraining import retrain

    home = Home.default()
    summary = retrain(home, load_settings(home))
    for notice in summary.notices:
        tell(notice)
    print(
        f"retrained on {summary.confirmations:,} confirmations: {summary.words:,} words, "
        f"{summary.new_words:,} of them new to the dictionary"
    )
