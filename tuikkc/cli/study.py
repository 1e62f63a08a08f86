"""`tuikkc study`: design, run, replay and report a usability study."""

import argparse
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.cli.options import tell
from tuikkc.errors import TuikkcError, UsageError
from tuikkc.messages import _, speaking
from tuikkc.settings.toml_file import load_settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.lab.study.design import Design
    from tuikkc.lab.study.display import Display

MAX_TYPISTS = 200


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")

    def action(name: str, about: str) -> argparse.ArgumentParser:
        sub = actions.add_parser(name, help=about, description=about, allow_abbrev=False)
        sub.add_argument("folder", type=Path, metavar="DIR", help=_("the study's folder"))
        return sub

    action("init", _("write a design and a phrase set that run as they are"))

    sub = action("run", _("run a participant's session, or resume it"))
    sub.add_argument(
        "--participant", required=True, metavar="ID", help=_("such as P01; not a name")
    )
    sub.add_argument(
        "--design-changed",
        action="store_true",
        help=_("start a new participant although the design has changed since the last"),
    )

    sub = action("replay", _("play recorded trials back; into a pipe, list their keys"))
    sub.add_argument("--participant", required=True, metavar="ID", help=_("whose trials"))
    sub.add_argument("--condition", metavar="NAME", help=_("only this condition"))
    sub.add_argument("--trial", type=int, metavar="N", help=_("only this measured trial"))
    sub.add_argument("--speed", type=float, default=1.0, metavar="X", help=_("2 is twice as fast"))

    sub = action("report", _("write CSV tables and an HTML page of plots"))
    sub.add_argument("--simulated", action="store_true", help=_("report the pilot, not the people"))
    sub.add_argument(
        "--language",
        choices=("en", "ja"),
        default="auto",
        help=_("the language of the page (default: the design's, or else your own)"),
    )

    sub = action("simulate", _("pilot the design with a simulated typist"))
    sub.add_argument(
        "--participants",
        type=int,
        metavar="N",
        help=_("how many typists (default: every order of conditions, and at least 4)"),
    )


def run(args: argparse.Namespace) -> int:
    if args.action in ("run", "replay"):
        from tuikkc.ui.event_loop import Signalled

        try:
            (_run if args.action == "run" else _replay)(args)
        except Signalled as signalled:  # every key is in the record already
            return signalled.status
    else:
        {"init": _init, "report": _report, "simulate": _simulate}[args.action](args)
    return 0


def _init(args: argparse.Namespace) -> None:
    from tuikkc.lab.study.folder import initialise

    for path in initialise(args.folder):
        print(printable(str(path)))


def _run(args: argparse.Namespace) -> None:
    from tuikkc.lab.study import record
    from tuikkc.lab.study.folder import Roster, participant_id
    from tuikkc.ui.terminal import open_terminal

    participant, design = participant_id(args.participant), _design(args.folder)
    roster = Roster(args.folder, simulated=False)
    path = roster.path(participant)
    roster.check(participant, design, design_changed=args.design_changed)
    if path.exists() and record.read(path).finished:
        raise TuikkcError(
            _("{participant} has finished already: give the next person a new ID").format(
                participant=participant
            )
        )
    if not sys.stdin.isatty():
        raise TuikkcError(_("a session needs a terminal; `tuikkc study simulate` does not"))
    with open_terminal() as terminal, speaking(design.language):
        from tuikkc.lab.study.live_session import LiveSession

        sitting = LiveSession(roster, participant, design, _display())
        sitting.run(terminal)
    for notice in sitting.session.notices:
        tell(notice)
    if not path.exists():
        tell(
            _("{participant} did not consent, and nothing was saved").format(
                participant=participant
            )
        )
    elif record.read(path).finished:
        tell(
            _("{participant} has finished; the record is {path}").format(
                participant=participant, path=path
            )
        )
    else:
        tell(
            _("{participant} has stopped, and all is saved; the same command resumes").format(
                participant=participant
            )
        )


def _replay(args: argparse.Namespace) -> None:
    from tuikkc.lab.study import playback, record
    from tuikkc.lab.study.folder import Roster, participant_id
    from tuikkc.ui.terminal import open_terminal

    if not 0 < args.speed < math.inf:
        raise UsageError(_("--speed must be more than 0"))
    participant = participant_id(args.participant)
    paths = [Roster(args.folder, simulated=kind).path(participant) for kind in (False, True)]
    path = next(filter(Path.exists, paths), None)
    if not path:
        raise TuikkcError(
            _("{folder} has no participant {participant}").format(
                folder=args.folder, participant=participant
            )
        )
    found = record.read(path)
    for notice in found.notices:
        tell(notice)
    trials = playback.select(found, args.condition, args.trial)
    if sys.stdout.isatty() and sys.stdin.isatty():
        with open_terminal() as terminal:
            playback.Player(found.header, trials, _display(), args.speed).run(terminal)
    else:
        print(*playback.transcript(found.header, trials), sep="\n")


def _report(args: argparse.Namespace) -> None:
    from tuikkc.lab.study.folder import Roster
    from tuikkc.lab.study.report import write_report

    if not args.folder.is_dir():
        raise TuikkcError(_("there is no folder {path}").format(path=args.folder))
    people = Roster(args.folder, simulated=False).headers()
    pilot = Roster(args.folder, simulated=True).folder.is_dir()
    report = write_report(
        args.folder, simulated=args.simulated or (pilot and not people), language=args.language
    )
    if people and pilot and not args.simulated:
        tell(_("the simulated typists are left out; --simulated reports on them"))
    for warning in report.warnings:
        tell(warning)
    for path in report.files:
        print(printable(str(path)))


def _simulate(args: argparse.Namespace) -> None:
    from tuikkc.lab.study.simulate import Pilot

    if args.participants is not None and not 1 <= args.participants <= MAX_TYPISTS:
        raise UsageError(_("--participants must be from 1 to {most}").format(most=MAX_TYPISTS))
    pilot = Pilot(args.folder, _design(args.folder))
    pilot.run(args.participants)
    for notice in pilot.notices:
        tell(notice)
    for line in pilot.summary():
        print(printable(line))


def _design(folder: Path) -> "Design":
    from tuikkc.lab.study.design import read_design

    design = read_design(folder)
    for notice in design.notices:
        tell(notice)
    return design


def _display() -> "Display":
    """Of the researcher's own settings, only `language` and `ambiguous_width` reach a study."""
    from tuikkc.lab.study.display import Display

    return Display(load_settings(Home.default()).ambiguous_width)
