"""Gathering the records of a study into CSV tables and a page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lab.study import record
from tuikkc.lab.study.design import read_design
from tuikkc.lab.study.folder import Roster, changes
from tuikkc.lab.study.page import SIMULATED, page
from tuikkc.lab.study.record import Record, Trial
from tuikkc.lab.study.schedule import balanced_orders
from tuikkc.lab.study.tables import Tables, write_csv
from tuikkc.messages import Choice, _, speaking
from tuikkc.store.files import replacing


class Report(NamedTuple):
    files: list[Path]
    warnings: list[str]


def write_report(study: Path, *, simulated: bool, language: Choice = "auto") -> Report:
    """The figures come from the records alone, whatever has become of the design since."""
    if language == "auto":
        with suppress(TuikkcError):  # which the report warns of
            language = read_design(study).language
    with speaking(language):
        return _write(study, simulated=simulated)


def _write(study: Path, *, simulated: bool) -> Report:
    roster = Roster(study, simulated=simulated)
    records = [record.read(path) for path in roster.headers()]
    if not any(trial.start.round for one in records for trial in one.trials):
        command = "simulate" if simulated else "run"
        problem = _("{folder} has no measured trials yet: `tuikkc study {command}` records them")
        raise TuikkcError(problem.format(folder=roster.folder, command=command))
    warnings = [_(SIMULATED)] * simulated + list(_doubts(records))
    title = ""
    try:
        design = read_design(study)
        title = design.title
        if changed := changes(records[-1].header.design, design.summary()):
            warning = _("The design has changed since these sessions, in {parts}.")
            warnings.append(warning.format(parts=changed))
    except TuikkcError as error:
        warning = _("The records could not be compared with the design: {cause}")
        warnings.append(warning.format(cause=error))

    tables, plots = Tables(records), None
    if find_spec("matplotlib"):
        from tuikkc.lab.study.plots import Plots

        plots = Plots(tables)
    else:
        warnings.append(
            _("There are no plots, as matplotlib is missing: install tuikkc's `report` extra.")
        )

    folder = study / ("report-simulated" if simulated else "report")
    files = []
    for name, rows in {
        "trials": tables.trials,
        "participants": tables.participants,
        "summary": tables.summary,
        "differences": tables.differences,
        "choices": tables.choices,
        "answers": tables.answers,
        "keys": tables.keys(),
    }.items():
        path = folder / f"{name}.csv"
        if rows:
            write_csv(path, rows)
            files.append(path)
        else:  # an earlier report's may hold someone who has withdrawn since
            path.unlink(missing_ok=True)
    files.append(folder / "report.html")
    with replacing(files[-1]) as file:
        file.write(page(tables, title, warnings, plots).encode(errors="replace"))
    return Report(files, warnings)


def _doubts(records: Sequence[Record]) -> Iterator[str]:
    """What a reader should know before trusting the figures."""
    headers = [one.header for one in records]
    for one in records:
        yield from one.notices[:3]
    for old, new in pairwise(headers):
        if changed := changes(old.design, new.design):
            yield _(
                "The design changed between {earlier} and {later}, in {parts}."
                " Their trials are pooled here; participants.csv tells the designs apart."
            ).format(earlier=old.participant, later=new.participant, parts=changed)
    if len(versions := sorted({header.tuikkc for header in headers})) > 1:
        warning = _("The sessions ran on different releases of tuikkc: {versions}.")
        yield warning.format(versions=", ".join(versions))
    if older := [one.header.participant for one in records if any(map(_is_older, one.trials))]:
        yield _(
            "An earlier tuikkc recorded trials of {who}. They have no personal_share, and its"
            " conversions may have differed from today's."
        ).format(who=", ".join(older))
    if unfinished := [one.header.participant for one in records if not one.finished]:
        warning = _("Not finished: {who}. The trials completed so far are counted.")
        yield warning.format(who=", ".join(unfinished))
    orders = len(balanced_orders(len(headers[-1].conditions)))
    used = Counter((header.slot - 1) % orders for header in headers)
    if missing := orders * max(used.values()) - len(headers):
        yield _(
            "The {orders} orders of conditions are not equally used, so practice and fatigue may"
            " favour one condition. Sessions needed to balance them: {missing}."
        ).format(orders=orders, missing=missing)


def _is_older(trial: Trial) -> bool:
    return trial.end is not None and trial.end.general is None
