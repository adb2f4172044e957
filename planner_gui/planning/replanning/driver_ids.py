"""Turns routes into the next state of an existing schedule, with its driver IDs and its untouched days."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from planner_gui.editing.changes import in_place_of, new_driver
from planner_gui.model.pairing import best_pairs, shared_work
from planner_gui.model.schedule import Activity, Day, Schedule
from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.warm_start import OldDay, WarmStart
from planner_gui.planning.to_schedule import timed_routes
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, evaluated

_CENT = 0.005
Timed = tuple[Route, tuple[Activity, ...]]


def next_schedule(
    instance: Instance, routes: Sequence[Route], warm_start: WarmStart, laid: RowsByRoute | None = None
) -> Schedule:
    verdict = warm_start.verdict
    routes = _without_orphans(instance, routes, warm_start)
    staying, new = _staying(instance, routes, warm_start, laid)
    timed = timed_routes(instance, new, [Route(day.home, day.events) for day in staying], laid)
    kept = warm_start.held | {day.checked.day.driver for day in staying}
    names = _names(instance, timed, [day for day in warm_start.days if day.checked.day.driver not in kept])
    numbers = count(int(new_driver(verdict)))
    days = {day.day.driver: day.day if day.day.driver in kept else None for day in verdict.days}
    for index, (route, rows) in enumerate(timed):
        driver = names.get(index) or str(next(numbers))
        seat = instance.pinned_driver(route.depot)
        old = verdict.day_of[driver].day if driver in verdict.day_of else None
        frozen = len(seat.frozen.rows) if seat and seat.frozen else 0
        days[driver] = in_place_of(old, Day(driver, rows, instance.homes[route.depot].location), frozen)
    return replace(verdict.schedule or Schedule(()), days=tuple(filter(None, days.values())))


def _without_orphans(instance: Instance, routes: Sequence[Route], warm_start: WarmStart) -> list[Route]:
    """A leg of a kept relay is of no use once another leg of it is left out."""
    legs = Counter(load.id for load in warm_start.scope.loads if load.id)
    planned = {(instance.loads[n].id, instance.loads[n].origin) for route in routes for n in route.loads}
    broken = {load.id for load in warm_start.scope.loads if legs[load.id] > 1 and (load.id, load.origin) not in planned}
    result = []
    for route in routes:
        orphans = [load for load in route.loads if instance.loads[load].id in broken]
        if not orphans or warm_start.changes_left is not None:
            result.append(route)
        elif len(orphans) < len(route.loads):
            result += evaluated(instance.data, [route.without(orphans)], new_scratch(0)) or [route]
    return result


def _staying(
    instance: Instance, routes: Sequence[Route], warm_start: WarmStart, laid: RowsByRoute | None
) -> tuple[list[OldDay], list[Route]]:
    """A day with the same loads stays as written, unless a new timing saves money and a change can be spared."""
    sound = {(day.home, frozenset(day.events)): day for day in warm_start.days if day.sound and day.events}
    alike = [(sound[key], route) for route in routes if (key := (route.depot, frozenset(route.events))) in sound]
    new = [route for route in routes if (route.depot, frozenset(route.events)) not in sound]
    costs = {route[:2]: route.cost for route in evaluated(instance.data, [route for _, route in alike], new_scratch(0))}
    savings = [(day.cost - costs.get(route[:2], day.cost), day, route) for day, route in alike]
    if laid:  # the doors have decided it
        savings = [(float(laid.get(route) is not day.checked.day.activities), day, route) for day, route in alike]
    savings.sort(key=lambda entry: -entry[0])
    room = len(alike) if warm_start.changes_left is None else max(0, warm_start.changes_left - len(sound) + len(alike))
    retimed = sum(saving > _CENT for saving, *_ in savings[:room])
    staying = [day for _, day, _ in savings[retimed:]]
    new = new + [route for *_, route in savings[:retimed]]
    staff = Counter(route.depot for route in routes)
    for day in warm_start.days:
        # Under a limit, an idle driver counts as a change only where the planner needs the place.
        if day.sound and not day.events and staff[day.home] < instance.data.depots[day.home]["min_drivers"]:
            staying.append(day)
            staff[day.home] += 1
    return staying, new


def _names(instance: Instance, timed: Sequence[Timed], free: Sequence[OldDay]) -> dict[int, str]:
    """Each new day takes the ID of the old one that it is most like. A named person never changes domicile."""
    names = {
        index: seat.driver for index, (route, _) in enumerate(timed) if (seat := instance.pinned_driver(route.depot))
    }
    old = {day.checked.day.driver: day.checked for day in free if day.checked.day.driver not in names.values()}
    new = {index: day for index, day in enumerate(timed) if index not in names}

    def at_home(driver: str, index: int) -> bool:
        return old[driver].home == instance.homes[new[index][0].depot].location

    work = shared_work(
        {driver: dict.fromkeys(part.load for part in day.handlings) for driver, day in old.items()},
        {index: [instance.loads[load].id for load in route.loads] for index, (route, _) in new.items()},
    )
    names |= {
        index: driver for driver, index in best_pairs({pair: w for pair, w in work.items() if at_home(*pair)}).items()
    }
    for anywhere in (False, True):
        left = [driver for driver in old if driver not in set(names.values())]
        for index in [index for index in new if index not in names]:
            able = [driver for driver in left if (not old[driver].day.name if anywhere else at_home(driver, index))]
            if able:
                start = new[index][1][0].start
                names[index] = min(able, key=lambda d: (-work.get((d, index), 0), abs(old[d].start - start)))
                left.remove(names[index])
    return names
