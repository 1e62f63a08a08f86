"""`tuikkc retrain`: rebuild the personal models from the log now."""

import argparse

from tuikkc.cli.options import tell
from tuikkc.messages import _
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _("This also happens by itself, in the background, every 300 confirmations.")


def run(args: argparse.Namespace) -> None:
    from tuikkc.learning.retraining import retrain

    home = Home.default()
    summary = retrain(home, load_settings(home))
    for notice in summary.notices:
        tell(notice)
    message = _(
        "retrained on {confirmations:,} confirmations: {words:,} words, "
        "{new_words:,} of them new to the dictionary"
    )
    print(message.format(**summary._asdict()))
