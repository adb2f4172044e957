"""Turns routes into the next state of an existing schedule, with its driver IDs and its untouched days."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.editing.changes import in_place_of, new_driver
from planner_gui.model.pairing import best_pairs, shared_work
from planner_gui.model.schedule import Day, Schedule
from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.warm_start import OldDay, WarmStart, work_of
from planner_gui.planning.to_schedule import timed_routes
from planner_gui.solver.docks.occupancy import Rows, RowsByRoute
from planner_gui.solver.incumbents import HALF_A_CENT
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, evaluated


class _Match(NamedTuple):
    """A planned route, and the old day that has the same work."""

    route: Route
    old: OldDay


class _NewDay(NamedTuple):
    """A route that is written anew, with its rows."""

    route: Route
    rows: Rows
    home: str


def next_schedule(
    instance: Instance, routes: Sequence[Route], warm_start: WarmStart, laid: RowsByRoute | None = None
) -> Schedule:
    """Old drivers keep their order, and added ones follow. The routes that are `laid` have their rows already."""
    verdict = warm_start.verdict
    routes = _without_orphaned_legs(instance, routes, warm_start)
    staying, new_routes = _staying_and_new(instance, routes, warm_start, laid)
    staying += _staying_idle(instance, routes, warm_start)
    timed = timed_routes(instance, new_routes, [day.route for day in staying], laid)
    new_days = [_NewDay(route, rows, instance.homes[route.depot].location) for route, rows in timed]

    untouched = warm_start.held | {day.driver for day in staying}
    old_ids = _old_ids(instance, new_days, [day for day in warm_start.days if day.driver not in untouched])
    unused_numbers = count(int(new_driver(verdict)))
    days = {day.day.driver: day.day if day.day.driver in untouched else None for day in verdict.days}
    for index, new in enumerate(new_days):
        driver = old_ids.get(index) or str(next(unused_numbers))
        pinned = instance.pinned_driver(new.route.depot)
        num_frozen = len(pinned.frozen.rows) if pinned and pinned.frozen else 0
        old = verdict.day_of[driver].day if driver in verdict.day_of else None
        days[driver] = in_place_of(old, Day(driver, new.rows, new.home), num_frozen)
    return replace(verdict.schedule or Schedule(()), days=tuple(day for day in days.values() if day is not None))


def _without_orphaned_legs(instance: Instance, routes: Sequence[Route], warm_start: WarmStart) -> list[Route]:
    """A leg of a kept relay is of no use once another leg of it is left out. Under a limit on changes it stays."""
    if warm_start.changes_left is not None:
        return list(routes)
    broken = _broken_relays(instance, routes, warm_start)
    result = []
    for route in routes:
        orphans = [load for load in route.loads if instance.loads[load].id in broken]
        if not orphans:
            result.append(route)
        elif len(orphans) < len(route.loads):
            shortened = evaluated(instance.data, [route.without(orphans)], new_scratch(0))
            result.append(shortened[0] if shortened else route)
    return result


def _broken_relays(instance: Instance, routes: Sequence[Route], warm_start: WarmStart) -> set[str]:
    """The IDs of the loads that have several legs to plan, of which the routes lack one."""
    num_legs = Counter(load.id for load in warm_start.scope.loads if load.id)
    planned_loads = [instance.loads[load] for route in routes for load in route.loads]
    planned = {(load.id, load.origin) for load in planned_loads}
    legs = [load for load in warm_start.scope.loads if num_legs[load.id] > 1]
    return {leg.id for leg in legs if (leg.id, leg.origin) not in planned}


def _staying_and_new(
    instance: Instance, routes: Sequence[Route], warm_start: WarmStart, laid: RowsByRoute | None
) -> tuple[list[OldDay], list[Route]]:
    """A day with the same work stays as written, unless it is worth timing again and a change can be spared."""
    old_days = warm_start.days_by_work()
    matches = [_Match(route, old_days[work_of(route)]) for route in routes if work_of(route) in old_days]
    new_routes = [route for route in routes if work_of(route) not in old_days]

    retimed = _moved_by_doors(matches, laid) if laid else _cheaper_if_retimed(matches, instance)
    if warm_start.changes_left is not None:
        num_changed = len(old_days) - len(matches)
        retimed = retimed[: max(0, warm_start.changes_left - num_changed)]
    retimed_drivers = {match.old.driver for match in retimed}
    staying = [match.old for match in matches if match.old.driver not in retimed_drivers]
    return staying, new_routes + [match.route for match in retimed]


def _moved_by_doors(matches: Sequence[_Match], laid: RowsByRoute) -> list[_Match]:
    return [match for match in matches if laid.get(match.route) is not match.old.checked.day.activities]


def _cheaper_if_retimed(matches: Sequence[_Match], instance: Instance) -> list[_Match]:
    """The matches whose routes cost less than the days as they are written, the greatest saving first."""
    feasible = evaluated(instance.data, [match.route for match in matches], new_scratch(0))
    new_costs = {(route.depot, route.events): route.cost for route in feasible}

    def saving(match: _Match) -> float:
        old_cost = match.old.route.cost
        return old_cost - new_costs.get((match.route.depot, match.route.events), old_cost)

    return sorted((match for match in matches if saving(match) > HALF_A_CENT), key=saving, reverse=True)


def _staying_idle(instance: Instance, routes: Sequence[Route], warm_start: WarmStart) -> list[OldDay]:
    """The old idle days that still make up a domicile's minimum.

    So under a limit, an idle driver counts as a change only where the planner needs the place.
    """
    num_drivers = Counter(route.depot for route in routes)
    staying = []
    for day in warm_start.days:
        depot = day.route.depot
        if day.may_stay and not day.route.events and num_drivers[depot] < instance.data.depots[depot]["min_drivers"]:
            staying.append(day)
            num_drivers[depot] += 1
    return staying


def _old_ids(instance: Instance, new_days: Sequence[_NewDay], replaced: Sequence[OldDay]) -> dict[int, str]:
    """By index, the ID of the old day that each new one is most like. A named person never changes domicile."""
    pinned_ids = {}
    for index, day in enumerate(new_days):
        if pinned := instance.pinned_driver(day.route.depot):
            pinned_ids[index] = pinned.driver
    matcher = _IdMatcher(
        instance,
        old={day.driver: day.checked for day in replaced if day.driver not in pinned_ids.values()},
        new={index: day for index, day in enumerate(new_days) if index not in pinned_ids},
    )
    return pinned_ids | matcher.match()


class _IdMatcher:
    """Pairs new days, by index, with the drivers of old ones."""

    def __init__(self, instance: Instance, old: Mapping[str, CheckedDay], new: Mapping[int, _NewDay]) -> None:
        self._old = old
        self._new = new
        old_loads = {driver: dict.fromkeys(part.load for part in day.handlings) for driver, day in old.items()}
        new_loads = {index: [instance.loads[load].id for load in day.route.loads] for index, day in new.items()}
        self._shared = shared_work(old_loads, new_loads)
        self._ids: dict[int, str] = {}

    def match(self) -> dict[int, str]:
        """First by the work that days of one domicile share, then within the domicile, and then anywhere."""
        at_home = {
            (driver, index): work for (driver, index), work in self._shared.items() if self._is_home(driver, index)
        }
        self._ids = {index: driver for driver, index in best_pairs(at_home).items()}
        self._match_rest(self._is_home)
        self._match_rest(lambda driver, _: not self._old[driver].day.name)
        return self._ids

    def _is_home(self, driver: str, index: int) -> bool:
        return self._old[driver].home == self._new[index].home

    def _match_rest(self, may_take: Callable[[str, int], bool]) -> None:
        """Each day that has no ID yet takes the likest of the free drivers who may take it."""
        taken = set(self._ids.values())
        free = [driver for driver in self._old if driver not in taken]
        for index in self._new:
            if index in self._ids:
                continue
            if able := [driver for driver in free if may_take(driver, index)]:
                self._ids[index] = self._likest(able, index)
                free.remove(self._ids[index])

    def _likest(self, drivers: Sequence[str], index: int) -> str:
        """The driver who shares the most work with the new day, and then the one who starts nearest to it."""
        start = self._new[index].rows[0].start

        def unlikeness(driver: str) -> tuple[float, int]:
            return -self._shared.get((driver, index), 0), abs(self._old[driver].start - start)

        return min(drivers, key=unlikeness)
