"""The stage of Fix all that finds a driver for each load that has none."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty
from planner_gui.duties.timing import Wish
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, duty_of, laid_again
from planner_gui.editing.fix_all.mender import Mender
from planner_gui.editing.fixes import left_alone, with_room
from planner_gui.editing.insertion import best_of, events_to_move, out_of_reach, positions
from planner_gui.editing.params import FIX_ALL_PARAMS
from planner_gui.editing.trials import Trial
from planner_gui.model.network import Load, Network
from planner_gui.model.time_limit import OutOfTime, require_time, time_limit


class _Ejection(NamedTuple):
    """A driver who could take a missing load in place of one of their own."""

    added_cost: float  # to this driver's day
    driver: str
    ejected_load: str
    duty: Duty  # with the missing load, and without the ejected one


def place_missing_loads(mender: Mender) -> None:
    """Every load is offered to the days as they stand before any gets more effort, or a new driver."""
    loads = mender.verdict.network.loads
    missing = [loads[finding.load or ""] for finding in mender.errors_of("load.missing")]
    missing.sort(key=lambda load: load.eavl)
    _place_each(mender, missing, mender.give_to_a_taker)
    _place_each(mender, missing, partial(_place_by_any_means, mender))
    _remove_emptied_drivers(mender)


def _place_each(mender: Mender, loads: Sequence[Load], place: Callable[[str], bool]) -> None:
    # Many loads differ in nothing but their IDs. Once one has failed, the others wait until the schedule changes.
    failed_in: dict[Load, Verdict] = {}
    for load in loads:
        without_id = replace(load, id="", row=0)
        if load.id in mender.verdict.handled or failed_in.get(without_id) is mender.verdict:
            continue
        if not place(load.id):
            failed_in[without_id] = mender.verdict


def _place_by_any_means(mender: Mender, load: str) -> bool:
    """On a day as it stands, on one that makes room, or else with a new driver."""
    if mender.give_to_a_taker(load):
        return True
    with suppress(OutOfTime), time_limit(mender.is_in_a_hurry):
        if _make_room(mender, load):
            return True
    verdict = mender.verdict
    places = [place for place in with_room(verdict) if not _is_too_far(place, load, verdict.network)]
    return mender.do_best_legal(partial(edits.add_driver, verdict, place, load) for place in places)


def _is_too_far(place: str, load: str, network: Network) -> bool:
    """Whether the drive from the domicile to the load is by itself longer than a day."""
    way = network.roads.backwards.quickest(network.loads[load].origin, place, trailers=1)
    return way is None or way.time > network.domiciles[place].max_day


def _make_room(mender: Mender, load: str) -> bool:
    """Finds a driver who could take the load in place of one that somebody else can take."""
    verdict = mender.verdict
    ejections = sorted(_ejections(verdict, load), key=lambda each: (each.added_cost, each.driver, each.ejected_load))
    for _, driver, ejected_load, duty in ejections[: FIX_ALL_PARAMS.max_ejections]:
        takers = mender.takers(ejected_load)
        if not takers:
            continue
        taker = takers[0].driver
        days = dict(edits.give(verdict, ejected_load, taker).days)
        days[driver] = laid_again(verdict.day_of[driver], duty, verdict.network)
        label = f"Give load {ejected_load} to driver {taker}, so that driver {driver} can take load {load}"
        if mender.do_if_legal(Change(label, days)):
            return True
    return False


def _ejections(verdict: Verdict, load: str) -> Iterator[_Ejection]:
    events = events_to_move(verdict, load)
    for day in verdict.days:
        require_time()
        driver = day.day.driver
        if out_of_reach(verdict, day, load) or driver in left_alone(verdict):
            continue
        duty = duty_of(day, verdict)
        for other in duty.loads:
            offer = best_of(positions(duty.without(other), events), verdict.network, Wish(day.start))
            if offer and offer.timing and _may_be_ejected(verdict, other):
                added_cost = offer.timing.cost - day.figures.cost
                yield _Ejection(added_cost=added_cost, driver=driver, ejected_load=other, duty=offer.duty)


def _may_be_ejected(verdict: Verdict, load: str) -> bool:
    """Not if it is unknown, pinned, or shared between drivers."""
    if load not in verdict.network.loads or load in verdict.pins.loads:
        return False
    return len({handling.driver for handling in verdict.handled[load]}) == 1


def _remove_emptied_drivers(mender: Mender) -> None:
    """Removes each driver whom Fix all has left with no load, unless that adds an error."""
    for driver in sorted(mender.changed_drivers):
        day = mender.verdict.day_of.get(driver)
        if day is None or day.handlings:
            continue
        removal = edits.remove_driver(mender.verdict, driver)
        if Trial.of(mender.verdict, removal).errors <= 0:
            mender.do(replace(removal, label=f"Remove driver {driver}, who has no load left"))
