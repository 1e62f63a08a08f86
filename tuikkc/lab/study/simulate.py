"""A pilot: the design's sessions with the simulated typist in the participant's place."""

from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from tuikkc.errors import TuikkcError
from tuikkc.ime.view import View
from tuikkc.lab.study import record
from tuikkc.lab.study.design import Design
from tuikkc.lab.study.folder import Roster
from tuikkc.lab.study.page import SIMULATED
from tuikkc.lab.study.procedure import Copy, Session, edit
from tuikkc.lab.study.schedule import balanced_orders
from tuikkc.lab.study.tables import Tables
from tuikkc.lab.typist import Typist
from tuikkc.messages import _
from tuikkc.store.files import locked

# Assumed, not measured. Any key but a letter follows a look at the screen.
LETTER_SECONDS = 0.2
OTHER_KEY_SECONDS = 0.6
READING_SECONDS = 2.0

_FEWEST_TYPISTS = 4


class Pilot:
    def __init__(self, study: Path, design: Design) -> None:
        self.design = design
        self.roster = Roster(study, simulated=True)
        self.notices: dict[str, None] = {}  # each once, in order

    def run(self, typists: int | None) -> None:
        """Replaces the last pilot."""
        design = self.design
        orders = len(balanced_orders(len(design.conditions)))
        typists = typists or -(-_FEWEST_TYPISTS // orders) * orders
        each = len(design.conditions) * (design.practice + design.trials * design.rounds)
        progress = tqdm(total=typists * each, desc=_("simulated trials"), disable=None, leave=False)
        with locked(self.roster.folder / "pilot"), progress:
            self.roster.clear_simulated()
            for number in range(1, typists + 1):
                name = f"sim{number:02}"
                self.roster.enrol(name, design)
                session = Session(self.roster.path(name), design)
                for step in session.steps():
                    if isinstance(step, Copy):
                        self._type(step)
                        progress.update()
                self.notices |= dict.fromkeys(session.notices)

    def summary(self) -> Iterator[str]:
        tables = Tables([record.read(path) for path in self.roster.headers()])
        yield _(SIMULATED)
        means = {(row["measure"], row["condition"]): row["mean"] for row in tables.summary}
        for name in tables.conditions:
            if ("kspc", name) in means:
                line = _(
                    "{name}: {kspc:.2f} keys per character, {count:.2f} conversions per phrase"
                )
                yield line.format(
                    name=name, kspc=means["kspc", name], count=means["conversions", name]
                )
        line = _("Records of {count} simulated typists are in {folder}")
        yield line.format(count=len(tables.records), folder=self.roster.folder)

    def _type(self, copy: Copy) -> None:
        method, start = copy.method, copy.start
        clock = READING_SECONDS

        def on_press(key: str, view: View) -> None:
            nonlocal clock
            is_letter = len(key) == 1 and not key.isdigit()
            clock += LETTER_SECONDS if is_letter else OTHER_KEY_SECONDS
            copy.draft.insert(view.committed, view.erase)
            edit(copy.draft, key, view)
            copy.note(key, view, clock, 0.0)

        reading = start.reading or "".join(
            p.reading for p in method.engine.converter.analyse(start.text)
        )
        method.on_press = on_press
        try:
            Typist(method, "both" if method.engine.settings.panes else "space").type(
                start.text, reading
            )
        except TuikkcError as error:
            notice = _("under {condition}, {phrase} was not typed: {cause}")
            notice = notice.format(condition=start.condition, phrase=start.text, cause=error)
            self.notices[notice] = None
            if method.view.spans:
                method.press("enter")
        method.on_press = None
        method.press("enter")
        copy.end(clock + OTHER_KEY_SECONDS)
