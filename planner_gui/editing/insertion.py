"""Where a load could go on a driver's day, and what that would cost or break."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, Event, events_of, segments_of
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing.changes import CannotEdit, duty_of
from planner_gui.model.network import Network
from planner_gui.model.time_limit import require_time

# The rules that `legal_timing` gives as obstacles, from the one that it finds first to the one that it finds last.
# The later a duty fails, the nearer it is to being legal. A rule that is not listed counts as the nearest miss of all.
KNOWN_OBSTACLES = (
    "trailer.combination",
    "arc.none",
    "site.trailer",
    "site.doubles",
    "window.late",
    "day.too-long",
    "break.window",
    "driving.total",
    "driving.break",
    "domicile.hours",
    "site.closed",
    "dock.capacity",
)
_STAGE_OF_OBSTACLE = {rule: stage for stage, rule in enumerate(KNOWN_OBSTACLES)}
_STAGE_OF_OTHER_OBSTACLES = len(KNOWN_OBSTACLES)
_LEGAL_STAGE = _STAGE_OF_OTHER_OBSTACLES + 1
_COST_DIGITS = 6  # costs that agree to so many decimals are a tie, which the earlier position wins


class DutyOffer(NamedTuple):
    """The cheapest legal duty and its timing; or the nearest miss, and the rule that stops it."""

    duty: Duty
    timing: Timing | None
    rule: str | None = None


def events_to_move(verdict: Verdict, load_id: str) -> tuple[Event, ...]:
    """The load's events. If a driver has it, they keep the further cells of its row."""
    network = verdict.network
    if load_id not in network.loads:
        raise CannotEdit(f"Load {load_id} is not in Requirements.")
    handlings = verdict.handled.get(load_id)
    row = handlings[-1].first_row if handlings else None
    return events_of(network.loads[load_id], network, row)


def positions(duty: Duty, events: tuple[Event, ...]) -> Iterator[Duty]:
    """Every way to put a load in that never has more than two trailers, or that keeps the load's events together."""
    old = duty.events
    aboard = _trailers_aboard(old)
    is_hauled = events[-1].is_drop
    for take in range(len(old) + 1):
        yield Duty(duty.home, (*old[:take], *events, *old[take:]), duty.blocked)
        if not is_hauled:
            continue
        for drop in range(take + 1, len(old) + 1):
            if max(aboard[take : drop + 1]) > 1:
                break
            with_later_drop = (*old[:take], *events[:-1], *old[take:drop], events[-1], *old[drop:])
            yield Duty(duty.home, with_later_drop, duty.blocked)


def _trailers_aboard(events: Sequence[Event]) -> list[int]:
    """How many trailers the driver has before each event, and after the last."""
    count = 0
    counts = [count]
    for event in events:
        if event.is_drop:
            count -= 1
        elif event.task.yard is None:
            count += 1
        counts.append(count)
    return counts


def best_of(duties: Iterable[Duty], network: Network, wish: Wish) -> DutyOffer | None:
    """The cheapest legal duty. If none is legal, the one with the least work among those that fail last."""
    best = None
    best_stage = -1
    best_score = 0.0
    for duty in duties:
        timing = legal_timing(duty, network, wish)
        if isinstance(timing, str):
            stage = _STAGE_OF_OBSTACLE.get(timing, _STAGE_OF_OTHER_OBSTACLES)
            if stage < best_stage:
                continue
            segments, _ = segments_of(duty, network)
            score = float(sum(segment.length for segment in segments))
            offer = DutyOffer(duty, timing=None, rule=timing)
        else:
            stage = _LEGAL_STAGE
            score = round(timing.cost, _COST_DIGITS)
            offer = DutyOffer(duty, timing)
        if stage > best_stage or score < best_score:
            best = offer
            best_stage = stage
            best_score = score
    return best


def offer_of(
    verdict: Verdict, day: CheckedDay, load: str, wanted: Callable[[Duty], bool] = lambda _: True
) -> DutyOffer | None:
    """The best position for the load on this day, among the duties that are `wanted`."""
    duties = positions(duty_of(day, verdict).without(load), events_to_move(verdict, load))
    return best_of(filter(wanted, duties), verdict.network, Wish(day.start))


def out_of_reach(verdict: Verdict, day: CheckedDay, load_id: str) -> bool:
    """A quick test: no day could hold both this load and the driver's others."""
    network = verdict.network
    load = network.loads[load_id]
    home = network.domiciles.get(day.home)
    there = network.roads.quickest(day.home, load.origin, trailers=1)
    back = network.roads.quickest(load.destination, day.home, trailers=1)
    haul = network.roads.quickest(load.origin, load.destination, trailers=1)
    if home is None or not (there and haul and back):
        return False

    latest_start = load.larr - haul.time - there.time
    earliest_end = load.eavl + haul.time + back.time
    for handling in day.handlings:
        other_id = handling.load
        if other_id and other_id != load_id and other_id in network.loads:
            other = network.loads[other_id]
            latest_start = min(latest_start, other.larr)
            earliest_end = max(earliest_end, other.eavl)
    round_trip = there.time + haul.time + back.time
    return max(earliest_end - latest_start, round_trip) > home.max_day


def hint_for(verdict: Verdict, day: CheckedDay, load: str) -> float | str:
    """What the load would add to the driver's price, or the rule that stops it."""
    require_time()
    if out_of_reach(verdict, day, load):
        return "day.too-long"
    offer = offer_of(verdict, day, load)
    if offer and offer.timing:
        return offer.timing.cost - day.figures.cost
    if offer and offer.rule:
        return offer.rule
    return "arc.none"
