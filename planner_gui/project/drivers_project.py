"""An open night of drivers' work: its data, its schedule if it has one, and its scenarios."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Self

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.analysis.scenarios import effect_of
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.listed import as_listed
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.project import recovery_format, verdict_text
from planner_gui.project.base import NO_FIGURE, Patched, Project, SummaryFigure, rows_on_the_clock
from planner_gui.project.drivers_comparison import DriversComparison
from planner_gui.project.drivers_patching import patched_files
from planner_gui.project.written_changes import amendment_of
from planner_gui.reports import export as exports
from planner_gui.reports.export import PageProgress
from planner_gui.reports.json_form import verdict_json

_LONGEST_UNIT = 10  # letters of the distance unit that the summary has room for
_MEANINGS = {
    "Drivers": "Working days in the schedule",
    "Loads carried": "Required loads that a driver has",
    "Price": "Wages, distance and the fixed cost of each driver",
    "Distance": "Of all legs",
    "Hours paid": "With the guarantee, and without unpaid breaks",
    "Overtime": "Hours paid beyond minDay",
    "Empty": "The share of the distance with no trailer",
    "Doubles": "The share of the distance with two trailers",
    "Utilisation": "Driving, turning, washing and yard work, as a share of the hours paid",
}


@dataclass(frozen=True, slots=True)
class DriversProject(Project):
    """The project of `linehaul plan`. Its verdict holds the data and the schedule, with all edits to them."""

    scenarios_as_read: tuple[Scenario, ...] = ()

    plan_noun: ClassVar[str] = "schedule"
    comparison_note: ClassVar[str] = (
        "Drivers are matched by their work, not by their IDs. A file with no data is read with this one's."
    )

    @property
    def kind(self) -> str:
        return "plan"

    @property
    def cost(self) -> float:
        return self.verdict.total.cost

    @property
    def unplanned_reasons(self) -> Mapping[str, str]:
        return {}  # they are in the `Outcome` of a run

    def summary(self) -> list[SummaryFigure]:
        texts = _known_figures(self.verdict)
        return [SummaryFigure(title, texts.get(title, NO_FIGURE), meaning) for title, meaning in _MEANINGS.items()]

    def to_json(self) -> dict[str, Any]:
        return verdict_json(self.verdict, self.notices)

    def to_lines(self) -> Iterator[str]:
        yield from verdict_text.findings_lines(self.verdict)
        yield from verdict_text.totals_lines(self.verdict)

    def require_export(self, what: str) -> None:
        """A schedule has them all."""

    def write_export(self, what: str, path: Path, title: str, progress: PageProgress) -> None:
        exports.export(what, path, self.verdict, self.notices, title, progress)

    def pages(self, what: str) -> Iterator[Any]:
        from planner_gui.reports.pdf import document  # matplotlib is slow to import

        return document.figures(what, self.verdict, self.notices, self.title)

    def write_copy(self, path: Path, unplanned: Mapping[str, str]) -> None:
        exports.save_schedule(path, self.verdict, unplanned, self.scenarios)

    @property
    def has_own_file(self) -> bool:
        schedule = self.verdict.schedule
        is_from_a_sheet = schedule is None or schedule.source is not None
        return is_from_a_sheet and bool(self.contents)

    def patched(self) -> Patched:
        return patched_files(self, self.scenarios_as_read)

    def gist(self) -> object:
        schedule = self.verdict.schedule
        if schedule and schedule.unlisted:  # what is inferred may be inferred otherwise, but to the same verdict
            return _legs_on_the_clock(schedule), self.verdict.errors, schedule.accepted, len(self.scenarios)
        accepted = schedule.accepted if schedule else None
        return rows_on_the_clock(schedule), accepted, [scenario.name for scenario in self.scenarios]

    def unsaved_work(self) -> dict[str, Any]:
        return recovery_format.drivers_work(self.verdict, self.scenarios)

    def under_saved(self, name: str) -> Self:
        return self.under(self.scenario_named(name))

    def under_changes(self, changes: Sequence[str]) -> Self:
        amendments = tuple(amendment_of(text, self.verdict.network) for text in changes)
        return self.under(Scenario(", ".join(changes), amendments))

    def under(self, scenario: Scenario) -> Self:
        """The scenario's data, with its plan if it has one, and otherwise the current schedule. Raises InputError."""
        effect = effect_of(scenario, self.verdict)
        if effect.refusal:
            raise InputError([Problem(f'The scenario "{scenario.name}" does not fit the data. {effect.refusal}')])
        return type(self)(self.paths, effect.planned or effect.now, notices=())

    def scenario_named(self, name: str) -> Scenario:
        """Raises InputError."""
        for scenario in self.scenarios:
            if scenario.name.casefold() == name.casefold():
                return scenario
        known = ", ".join(f'"{scenario.name}"' for scenario in self.scenarios)
        hint = f"There are {known}." if known else "The files hold none."
        raise InputError([Problem(f'There is no scenario "{name}". {hint}')])

    def _comparison(self, new: Self, old_title: str, new_title: str) -> DriversComparison:
        return DriversComparison(ScheduleComparison(self.verdict, new.verdict, old_title, new_title))


def _known_figures(verdict: Verdict) -> dict[str, str]:
    """The figures of the summary that can be given, by title."""
    network = verdict.network
    texts = {}
    if network.loads:
        carried = len(verdict.handled.keys() & network.loads.keys())
        texts["Loads carried"] = f"{carried:,} of {len(network.loads):,}"
    if verdict.schedule is None:
        return texts
    total = verdict.total
    if verdict.priced:
        texts["Price"] = network.settings.money(total.cost)
    return texts | {
        "Drivers": f"{total.drivers:,}",
        "Distance": f"{total.miles:,.0f} {network.settings.distance_unit[:_LONGEST_UNIT]}",
        "Hours paid": f"{total.paid / HOUR:,.1f}",
        "Overtime": f"{total.overtime / HOUR:,.1f}",
        "Empty": f"{total.empty_share:.0%}",
        "Doubles": f"{total.doubles_share:.0%}",
        "Utilisation": f"{total.utilisation:.0%}",
    }


def _legs_on_the_clock(schedule: Schedule) -> list[list[tuple[str, str, int, int]]]:
    """The places and clock times of the legs of each day that has any, without the drivers' IDs."""
    listed_rows = {day.driver: as_listed(day, schedule.unlisted).activities for day in schedule.days}
    days = []
    for rows in listed_rows.values():
        legs = {(row.origin, row.destination, row.start % DAY, row.end % DAY) for row in rows if row.is_move}
        if legs:
            days.append(sorted(legs))
    return sorted(days)
