"""The result of a run. Importing this needs no compiled code."""

from dataclasses import dataclass, replace

from planner_gui.checker.lone_load import obstacle
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.network import NEEDED_TO_PLAN, Load, Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import counted


@dataclass(frozen=True, slots=True)
class Draft:
    """What the planner hands over, before the checker has seen it. `others` are the rest of the curve."""

    schedule: Schedule
    bound: int | None
    seconds: float
    others: tuple[Schedule, ...] = ()


@dataclass(frozen=True, slots=True)
class Choice:
    """A checked plan: the cheapest that was seen with its number of drivers."""

    verdict: Verdict
    unplanned: dict[str, str]  # the reason, by load

    @property
    def drivers(self) -> int:
        return self.verdict.total.drivers

    @property
    def cost(self) -> float:
        return round(self.verdict.total.cost, 2)


@dataclass(frozen=True, slots=True)
class Outcome:
    verdict: Verdict
    unplanned: dict[str, str]
    bound: int | None
    seconds: float
    curve: tuple[Choice, ...]  # from the fewest drivers up, each cheaper than the one before

    @property
    def points(self) -> tuple[tuple[int, float], ...]:
        return tuple((choice.drivers, choice.cost) for choice in self.curve)

    def choose(self, drivers: int) -> "Outcome":
        """The cheapest plan of the curve with at most so many drivers."""
        within = [choice for choice in self.curve if choice.drivers <= drivers]
        if not within:
            raise ValueError(
                f"There is no plan with {counted(drivers, 'driver')}; the fewest found are {self.curve[0].drivers}."
            )
        return replace(self, verdict=within[-1].verdict, unplanned=within[-1].unplanned)

    @property
    def headline(self) -> str:
        drivers = self.verdict.total.drivers
        if self.bound is None:
            return counted(drivers, "driver")
        return f"{counted(drivers, 'driver')}; no schedule without relays can use fewer" + (
            f" than {self.bound:,}" if self.bound < drivers else ""
        )


def require_data(network: Network, work: str = "Planning") -> None:
    if lacking := network.lacks(*NEEDED_TO_PLAN):
        raise InputError(Problem(f"{work} needs the {part} sheet, and none was given.") for part in lacking)


def judge(network: Network, draft: Draft) -> Outcome:
    chosen, *others = (_checked(network, schedule) for schedule in (draft.schedule, *draft.others))
    curve = [chosen, *(other for other in others if len(other.unplanned) == len(chosen.unplanned))]
    bound = None if chosen.unplanned else draft.bound
    return Outcome(
        chosen.verdict, chosen.unplanned, bound, draft.seconds, tuple(sorted(curve, key=lambda c: c.drivers))
    )


def _checked(network: Network, schedule: Schedule) -> Choice:
    """A day that fails the check is left out, so that no illegal day is ever shown."""
    verdict = check(network, schedule)
    if failed := {finding.driver for finding in verdict.findings if finding.is_error and finding.driver}:
        verdict = check(network, Schedule(tuple(day for day in schedule.days if day.driver not in failed)).renumbered())
    lost = {row.load for day in schedule.days if day.driver in failed for row in day.activities}
    unplanned = {
        load.id: "Its day failed the check; please report this." if load.id in lost else why_unplanned(load, verdict)
        for load in network.loads.values()
        if load.id not in verdict.handled
    }
    return Choice(verdict, unplanned)


def why_unplanned(load: Load, verdict: Verdict) -> str:
    network = verdict.network
    if reason := obstacle(load, network):
        return f"No driver can serve it: {reason.text()}."
    able = [home for home in network.domiciles.values() if obstacle(load, network, [home]) is None]
    full = [
        home
        for home in able
        if home.max_drivers is not None and len(verdict.by_home.get(home.location, ())) >= home.max_drivers
    ]
    if len(full) < len(able):
        return "No day was found for it: it fits only if a break interrupts a turn or its yard work."
    homes = ", ".join(f"{network.place_name(home.location)} ({home.max_drivers})" for home in full)
    return f"It fits into no planned day, and every domicile that could serve it is at its maxDr: {homes}."
