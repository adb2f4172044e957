"""A day as its listed legs, and the stays between them."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.checker.inference.stays import Stay
from planner_gui.checker.rules.work_rules import rules_for
from planner_gui.model.hours import Period
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.network import Domicile, Load, Network
from planner_gui.model.schedule import BREAK_CODES, Activity, Day


class YardJob(NamedTuple):
    stay: int
    load: Load


class Drive(NamedTuple):
    step: Step
    spare: int  # beyond the time that its road takes


@dataclass(frozen=True, slots=True)
class Outline:
    """Drive `i` runs from stay `i` to stay `i + 1`."""

    day: Day
    stays: list[Stay]
    drives: list[Drive]
    rules: Domicile | None
    sign_on: int | None  # None where it is not to be inferred
    sign_off: int | None
    infers_breaks: bool


def outline_of(
    day: Day,
    network: Network,
    unlisted: Container[str],
    jobs: Sequence[YardJob] = (),
    no_door: Mapping[str, Sequence[Period]] | None = None,
) -> Outline:
    """`day` has only what its sheet lists."""
    steps = steps_of(day.activities)
    moves = [step for step in steps if step.is_move]
    listed: list[list[Activity]] = [[]]
    for step in steps:
        if step.is_move:
            listed.append([])
        else:
            listed[-1] += filter(None, (*step.rows, step.odd_row))
    stays = [
        _stay(before, rows, after, network, unlisted)
        for before, rows, after in zip([None, *moves], listed, [*moves, None], strict=True)
    ]
    for stay in stays:
        stay.no_door = (no_door or {}).get(stay.place, ())
    for job in jobs:
        stays[job.stay].yard_work.append(job.load)
    first = steps[0]
    last = steps[-1]
    if first.code == "SW" or not moves:
        stays[0].start = first.start
    if last.code == "FW" or not moves:
        stays[-1].end = last.end
    places = day.domicile, first.origin, last.destination
    rules = rules_for(next((place for place in places if place and place in network.domiciles), first.origin), network)
    sign_on, sign_off = (rules.sign_on, rules.sign_off) if rules else (0, 0)
    return Outline(
        day=day,
        stays=stays,
        drives=[Drive(step, _spare(step, network)) for step in moves],
        rules=rules,
        sign_on=sign_on if "SW" in unlisted and first.code != "SW" else None,
        sign_off=sign_off if "FW" in unlisted and last.code != "FW" else None,
        infers_breaks="B1" in unlisted and not any(step.code in BREAK_CODES for step in steps),
    )


def _stay(
    before: Step | None, listed: list[Activity], after: Step | None, network: Network, unlisted: Container[str]
) -> Stay:
    place = before.destination if before else listed[0].origin if listed else after.origin if after else ""
    neighbour = after.first if after else before.first if before else listed[0]
    stay = Stay(
        place=place,
        leaves_from=after.origin if after else place,
        start=before.end if before else None,
        end=after.start if after else None,
        row=neighbour.sheet_row,
        listed=listed,
    )
    reached = network.locations.get(stay.place)
    left = network.locations.get(stay.leaves_from)
    if reached:
        stay.hours = reached.hours
    if before and reached:
        stay.wash = reached.wash if "WA" in unlisted else 0
        stay.turn_in = reached.turn_in[_configuration(before)] if "TA" in unlisted else 0
    if after and left and "TA" in unlisted:
        stay.turn_out = left.turn_out[_configuration(after)]
    coming = _loads(before, network)
    going = _loads(after, network)
    for load in coming - going:
        stay.drop_by = min(stay.drop_by, load.larr)
        stay.hands_over |= load.destination != place
    for load in going - coming:
        stay.take_from = max(stay.take_from, load.eavl)
        stay.hands_over |= load.origin != stay.leaves_from
    return stay


def _configuration(move: Step) -> int:
    return min(len(move.trailers), 2)


def _loads(move: Step | None, network: Network) -> set[Load]:
    return {load for row in move.trailers if (load := network.loads.get(row.load or ""))} if move else set()


def _spare(move: Step, network: Network) -> int:
    """With no roads to say otherwise, a leg is all driving."""
    types = network.types_of(row.load for row in move.trailers)
    way = network.roads.quickest(move.origin, move.destination, _configuration(move), types)
    return max(0, move.length - way.time) if way else 0
