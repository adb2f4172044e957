"""Where a load could go on a driver's day, and what that would cost or break."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, Event, events_of, segments_of
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing.changes import CannotEdit, duty_of
from planner_gui.model.network import Network
from planner_gui.model.time_limit import require_time

# From the fault that is found first to the one that is found last, which is the nearest miss.
_OBSTACLES = (
    *("trailer.combination", "arc.none", "site.trailer", "site.doubles", "window.late", "day.too-long", "break.window"),
    *("driving.total", "driving.break", "domicile.hours", "site.closed", "dock.capacity"),
)


class Offer(NamedTuple):
    """The cheapest legal duty and its timing; or the nearest miss, and the rule that stops it."""

    duty: Duty
    timing: Timing | None
    rule: str | None = None


def events_to_move(verdict: Verdict, name: str) -> tuple[Event, ...]:
    if name not in verdict.network.loads:
        raise CannotEdit(f"Load {name} is not in Requirements.")
    handlings = verdict.handled.get(name)
    return events_of(verdict.network.loads[name], verdict.network, handlings[-1].first_row if handlings else None)


def positions(duty: Duty, events: tuple[Event, ...]) -> Iterator[Duty]:
    """Every way to put a load in that never has more than two trailers, or that keeps the load's events together."""
    old = duty.events
    head, tail = (events[:-1], events[-1:]) if events[-1].is_drop else (events, ())
    aboard = [0]
    for event in old:
        aboard.append(aboard[-1] + (-1 if event.is_drop else event.job.yard is None))
    for take in range(len(old) + 1):
        for drop in range(take, len(old) + 1 if tail else take + 1):
            if drop > take and max(aboard[take : drop + 1]) > 1:
                break
            yield Duty(duty.home, (*old[:take], *head, *old[take:drop], *tail, *old[drop:]), duty.gates)


def best_of(duties: Iterable[Duty], network: Network, wish: Wish) -> Offer | None:
    best: tuple[tuple[int, float], Offer] | None = None
    for duty in duties:
        timing = legal_timing(duty, network, wish)
        if isinstance(timing, str):
            if best and best[0][0] < -_OBSTACLES.index(timing):
                continue
            work = sum(piece.length for piece in segments_of(duty, network)[0])
            candidate = (-_OBSTACLES.index(timing), float(work)), Offer(duty, None, timing)
        else:
            candidate = (-len(_OBSTACLES), round(timing.cost, 6)), Offer(duty, timing)
        best = candidate if best is None or candidate[0] < best[0] else best
    return best[1] if best else None


def offer_of(
    verdict: Verdict, day: CheckedDay, load: str, wanted: Callable[[Duty], bool] = lambda _: True
) -> Offer | None:
    duties = positions(duty_of(day, verdict).without(load), events_to_move(verdict, load))
    return best_of(filter(wanted, duties), verdict.network, Wish(day.start))


def out_of_reach(verdict: Verdict, day: CheckedDay, name: str) -> bool:
    """A quick test: no day could hold both this load and the driver's others."""
    network = verdict.network
    load = verdict.network.loads[name]
    home = network.domiciles.get(day.home)
    others = [network.loads[h.load] for h in day.handlings if h.load and h.load != name and h.load in network.loads]
    there, back = (network.roads.quickest(*ends, 1) for ends in ((day.home, load.origin), (load.destination, day.home)))
    haul = network.roads.quickest(load.origin, load.destination, 1)
    if home is None or not (there and haul and back):
        return False
    first = min([load.larr - haul.time - there.time, *(other.larr for other in others)])
    last = max([load.eavl + haul.time + back.time, *(other.eavl for other in others)])
    return max(last - first, there.time + haul.time + back.time) > home.max_day


def hint_for(verdict: Verdict, day: CheckedDay, load: str) -> float | str:
    """What the load would add to the driver's price, or the rule that stops it."""
    require_time()
    if out_of_reach(verdict, day, load):
        return "day.too-long"
    offer = offer_of(verdict, day, load)
    if offer and offer.timing:
        return offer.timing.cost - day.figures.cost
    return (offer.rule if offer else None) or "arc.none"
