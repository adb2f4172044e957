"""Sorts the days of a schedule into those that are held, those that may stay, and those that must change."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay, check_day
from planner_gui.checker.rules.sites import turns_by_place
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.frozen import FrozenPrefix, PinnedDriver, Scope
from planner_gui.editing.changes import nearest_domicile
from planner_gui.editing.fixes import left_alone
from planner_gui.model.itinerary import steps_of
from planner_gui.model.network import Load
from planner_gui.model.schedule import Day
from planner_gui.planning.replanning.frozen_prefix import frozen_prefix_of
from planner_gui.planning.replanning.open_loads import OpenLoads
from planner_gui.solver.kernels.events import drop_of, is_drop, load_of, take_of
from planner_gui.solver.solution import Route

_MOST_HANDLINGS = 60  # a day with more is beyond the kernels

WorkKey = tuple[int, frozenset[int]]  # a route's depot, and its events in any order


def work_of(route: Route) -> WorkKey:
    return route.depot, frozenset(route.events)


class OldDay(NamedTuple):
    """A day of the existing schedule that is not held."""

    checked: CheckedDay
    route: Route  # at the cost of the day as it is written; an idle day has no events
    may_stay: bool  # as it is written

    @property
    def driver(self) -> str:
        return self.checked.day.driver


@dataclass(frozen=True, slots=True)
class ReferenceRoutes:
    """The routes of the days that may stay as they are, and how many of them must."""

    routes: tuple[Route, ...]
    min_kept: int

    def num_kept(self, routes: Sequence[Route]) -> int:
        """How many of them are among these routes."""
        return len(set(self.routes).intersection(routes))


@dataclass(frozen=True, slots=True)
class WarmStart:
    """An existing schedule, as the planner starts from it."""

    verdict: Verdict
    scope: Scope
    held: frozenset[str]  # the drivers whose days come back row for row, and which the solver never sees
    days: tuple[OldDay, ...]  # of all other drivers
    changes_left: int | None  # of the limit, after the days that must change; None where there is no limit

    @property
    def frozen_mileage_cost(self) -> float:
        """The cost of the miles in the frozen rows, which the routes leave out."""
        return sum(day.checked.figures.cost - day.route.cost for day in self.days)

    def days_by_work(self) -> dict[WorkKey, OldDay]:
        """The days that may stay and are not idle."""
        return {work_of(day.route): day for day in self.days if day.may_stay and day.route.events}

    def references(self) -> ReferenceRoutes:
        routes = tuple(day.route for day in self.days_by_work().values())
        min_kept = 0 if self.changes_left is None else max(0, len(routes) - self.changes_left)
        return ReferenceRoutes(routes, min_kept)


def warm_start_of(
    verdict: Verdict, max_changes: int | None = None, freeze: int | None = None, also_held: Collection[str] = ()
) -> WarmStart:
    """Where more days must change than `max_changes` allows, those with the fewest errors are held as they are."""
    held = _always_held(verdict).union(also_held)
    frozen: dict[str, FrozenPrefix] = {}
    if freeze is not None:
        begun = [day for day in verdict.days if day.start < freeze and day.day.driver not in held]
        for day in begun:
            if prefix := frozen_prefix_of(day, freeze, verdict):
                frozen[day.day.driver] = prefix
            else:
                held.add(day.day.driver)

    # A day that is held settles its loads, and that may hold further days or spare them a change.
    while True:
        old_routes = _OldRoutes(verdict, held, frozen)
        changing = _most_urgent_first([day for day in old_routes.days if not day.may_stay], verdict)
        beyond_limit = set() if max_changes is None else {day.driver for day in changing[max_changes:]}
        newly_held = (old_routes.tied - held) or beyond_limit
        if not newly_held:
            break
        held = held | newly_held

    return WarmStart(
        verdict=verdict,
        scope=old_routes.scope(not_before=freeze or 0),
        held=frozenset(held),
        days=tuple(old_routes.days),
        changes_left=None if max_changes is None else max_changes - len(changing),
    )


def _always_held(verdict: Verdict) -> set[str]:
    """The drivers who are left alone, and those whose days no route can stand for."""
    with_errors = {finding.driver for finding in verdict.findings if finding.is_error}
    held = set(left_alone(verdict))
    for day in verdict.days:
        has_legal_empties = bool(verdict.spare_empties(day)) and day.day.driver not in with_errors
        if has_legal_empties or len(day.handlings) > _MOST_HANDLINGS:
            held.add(day.day.driver)
    return held


def _most_urgent_first(days: Sequence[OldDay], verdict: Verdict) -> list[OldDay]:
    """Those with the most errors come first, and the idle ones last."""
    errors = Counter(finding.driver for finding in verdict.findings if finding.is_error)
    return sorted(days, key=lambda day: (not day.checked.handlings, -errors[day.driver]))


class _OldRoutes:
    """The days that are not held, as routes over the open loads."""

    def __init__(self, verdict: Verdict, held: Collection[str], frozen: Mapping[str, FrozenPrefix]) -> None:
        open_loads = OpenLoads(verdict, held, frozen)
        self.tied = open_loads.tied
        self._verdict = verdict
        self._network = verdict.network
        self._held = held
        self._frozen = frozen
        self._numbers = open_loads.numbers
        self._must_change = open_loads.must_change
        self._loads = open_loads.loads  # grows by a mark for each day that has begun
        self._pinned_drivers: list[PinnedDriver] = []

        free_days = [day for day in verdict.days if day.day.driver not in held]
        self._mark_surplus(free_days)
        self.days: list[OldDay] = []
        if self._network.domiciles:
            for day in free_days:
                may_stay = day.day.driver not in self._must_change
                self.days.append(OldDay(day, self._add_route(day), may_stay))

    def scope(self, not_before: int) -> Scope:
        held_days = [day for day in self._verdict.days if day.day.driver in self._held]
        settled = [day.day for day in held_days]
        settled += [Day(pinned.driver, pinned.frozen.rows) for pinned in self._pinned_drivers if pinned.frozen]
        return Scope(
            loads=tuple(self._loads),
            pinned_drivers=tuple(self._pinned_drivers),
            held_at=tuple(day.home for day in held_days),
            not_before=not_before,
            held_turns={place: [turn.period for turn in turns] for place, turns in turns_by_place(settled).items()},
        )

    def _mark_surplus(self, free_days: list[CheckedDay]) -> None:
        """Above maxDr the lightest days must go, and above minDr the idle ones. Those that must change go first."""
        num_drivers = Counter(day.home for day in self._verdict.days)
        for day in sorted(free_days, key=lambda day: (day.day.driver not in self._must_change, len(day.handlings))):
            home = self._network.domiciles.get(day.home)
            has_pinned_load = any(handling.load in self._verdict.pins.loads for handling in day.handlings)
            if home is None or has_pinned_load or day.day.driver in self._frozen:
                continue
            limit = home.max_drivers if day.handlings else home.min_drivers
            if limit is not None and num_drivers[day.home] > limit:
                self._must_change.add(day.day.driver)
                num_drivers[day.home] -= 1

    def _add_route(self, day: CheckedDay) -> Route:
        """The day's route. A driver who has begun or has pinned loads is added as a depot of their own."""
        driver = day.day.driver
        home = nearest_domicile(day, self._network)
        events = self._events(day)
        cost = day.figures.cost
        taken = [load_of(event) for event in events if not is_drop(event)]
        pinned_loads = [load for load in taken if self._loads[load].id in self._verdict.pins.loads]

        frozen = self._frozen.get(driver)
        if frozen:
            mark = len(self._loads)
            self._loads.append(_mark_at_end_of(frozen))
            pinned_loads.insert(0, mark)
            events.insert(0, take_of(mark))
            cost -= check_day(replace(day.day, activities=frozen.rows), self._network).figures.mileage_cost

        if pinned_loads:
            depot = len(self._network.domiciles) + len(self._pinned_drivers)
            self._pinned_drivers.append(
                PinnedDriver(driver=driver, home=home, loads=tuple(pinned_loads), frozen=frozen)
            )
        else:
            depot = list(self._network.domiciles).index(home.location)
        return Route(depot, tuple(events), cost)

    def _events(self, day: CheckedDay) -> list[int]:
        """The events of the handlings that the day keeps, in their order. Within one step, takes come before drops."""
        step_of_row = {id(row): index for index, step in enumerate(steps_of(day.day.activities)) for row in step.rows}
        step_of_event = {}
        for handling in day.handlings:
            load = self._numbers.get(handling)
            if load is None:
                continue
            step_of_event[take_of(load)] = step_of_row[id(handling.first_row)]
            if handling.yard_time is None:
                step_of_event[drop_of(load)] = step_of_row[id(handling.last_row)]
        return sorted(step_of_event, key=lambda event: (step_of_event[event], is_drop(event), event))


def _mark_at_end_of(frozen: FrozenPrefix) -> Load:
    """A load of no length, which ties a route to the place and the time at which the frozen rows end."""
    last = frozen.rows[-1]
    return Load(id="", origin=last.destination, destination=last.destination, eavl=last.end, larr=last.end, trailer="")
