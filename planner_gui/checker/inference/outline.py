"""A day as its listed legs, and the stays between them."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.checker.homes import first_domicile, rules_for
from planner_gui.checker.inference.stays import Stay
from planner_gui.model.hours import Period
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.network import Domicile, Load, Network
from planner_gui.model.schedule import BREAK_CODES, Activity, Day


class YardJob(NamedTuple):
    """The yard work of a load that no row lists, given to one stay of a day."""

    stay: int  # its position
    load: Load


class Drive(NamedTuple):
    """A listed leg, and the time in it that could go to breaks."""

    step: Step
    spare: int  # beyond the time that its road takes


@dataclass(frozen=True, slots=True)
class Outline:
    """What is fixed of a day before its gaps are filled. Drive `i` runs from stay `i` to stay `i + 1`."""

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
    """`day` has only what its sheet lists. `no_door` says, by place, when other drivers hold all doors."""
    steps = steps_of(day.activities)
    moves = [step for step in steps if step.is_move]
    listed: list[list[Activity]] = [[]]  # the rows of each stay
    for step in steps:
        if step.is_move:
            listed.append([])
        else:
            listed[-1] += step.rows
            if step.odd_row:
                listed[-1].append(step.odd_row)
    stays = [
        _stay(before, rows, after, network, unlisted)
        for before, rows, after in zip([None, *moves], listed, [*moves, None], strict=True)
    ]
    if no_door:
        for stay in stays:
            stay.no_door = no_door.get(stay.place, ())
    for job in jobs:
        stays[job.stay].yard_work.append(job.load)
    first = steps[0]
    last = steps[-1]
    if first.code == "SW" or not moves:
        stays[0].start = first.start
    if last.code == "FW" or not moves:
        stays[-1].end = last.end
    home = first_domicile((day.domicile, first.origin, last.destination), network) or first.origin
    rules = rules_for(home, network)
    sign_on = rules.sign_on if rules else 0
    sign_off = rules.sign_off if rules else 0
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
    """The stay between two moves. The first has none `before` it, and the last none `after`."""
    if before:
        place = before.destination
    elif after and not listed:
        place = after.origin
    else:
        place = listed[0].origin
    nearest_move = after or before
    neighbour = nearest_move.first if nearest_move else listed[0]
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
    if move is None:
        return set()
    return {network.loads[row.load] for row in move.trailers if row.load and row.load in network.loads}


def _spare(move: Step, network: Network) -> int:
    """The time beyond that of its road. With no road to say otherwise, a leg is all driving."""
    types = network.types_of(row.load for row in move.trailers)
    way = network.roads.quickest(move.origin, move.destination, _configuration(move), types)
    return max(0, move.length - way.time) if way else 0
