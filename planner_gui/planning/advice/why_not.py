"""For a load that nobody carries: the rule that blocks it, and the smallest changes that would let it in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.verdict import Verdict, check
from planner_gui.duties.duty import Duty, events_of
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, apply, blocked_for, day_of, duty_of, new_driver
from planner_gui.editing.fixes import left_alone, with_room
from planner_gui.editing.insertion import out_of_reach, positions
from planner_gui.editing.relay_points import long_relays
from planner_gui.editing.trials import trials
from planner_gui.editing.unplanned import in_the_way, why_unplanned
from planner_gui.model.amendment_kinds import amended, in_words
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Load
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import Sentence, listed, say
from planner_gui.planning.advice.suggestions import Suggestion

_LONGEST = 12 * HOUR  # of a change to a window or a day
_MOST_REMEDIES = 4
_NEAREST = 3  # domiciles whose longest day is tried


@dataclass(frozen=True, slots=True)
class WhyNot:
    load: str
    rule: str
    reason: str
    remedies: tuple[Suggestion, ...]  # the smallest first


def missing_loads(verdict: Verdict) -> list[str]:
    """With no schedule, those that no driver could serve."""
    network = verdict.network
    absent = (load for load in network.loads.values() if load.id not in verdict.handled)
    return [load.id for load in absent if verdict.schedule or obstacle(load, network)]


def why_not(verdict: Verdict, name: str) -> WhyNot:
    verdict = verdict if verdict.schedule else check(verdict.network, Schedule(()))
    load = verdict.network.loads[name]
    blocked = obstacle(load, verdict.network)
    trier = _Trier(verdict, load)
    if not blocked and (given := trier.piece(())):
        return WhyNot(name, "load.missing", "Nothing blocks it.", (given,))
    found = (trier.piece(changes) for changes in trier.small_changes())
    remedies = [piece for piece in (*found, trier.relay(), trier.new_domicile()) if piece]
    rule = blocked.rule if blocked else in_the_way(load, verdict) or "domicile.drivers"
    return WhyNot(name, rule, why_unplanned(load, verdict), tuple(remedies[:_MOST_REMEDIES]))


def _least(tick: int, works: Callable[[int], object]) -> int | None:
    if not works(_LONGEST):
        return None
    low = -1
    high = _LONGEST // tick
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(middle * tick) else (middle, high)
    return high * tick


class _Trier:
    def __init__(self, verdict: Verdict, load: Load) -> None:
        self.verdict = verdict
        self.network = verdict.network
        self.load = load
        # An existing day matters only where no driver can be added for the load alone.
        full = self.network.domiciles.keys() - set(with_room(verdict))
        alone = left_alone(verdict)
        self.days = [day for day in verdict.days if day.home in full and day.day.driver not in alone]

    def _fits(self, changes: list[Amendment]) -> list[Callable[[Verdict], Change]]:
        """The edits that put the load on a legal day, under these changes."""
        network = amended(self.network, changes)
        verdict = replace(self.verdict, network=network)
        load = network.loads[self.load.id]
        events = events_of(load, network)

        def is_legal(duty: Duty) -> bool:
            return isinstance(legal_timing(duty, network, Wish()), Timing)

        homes = [
            place
            for place in with_room(verdict)
            if is_legal(Duty(network.domiciles[place], events, blocked_for(verdict)))
        ]
        if homes:
            return [partial(edits.add_driver, place=place, load=load.id) for place in homes]
        near = (day for day in self.days if not out_of_reach(verdict, day, load.id))
        able = next((day for day in near if any(map(is_legal, positions(duty_of(day, verdict), events)))), None)
        return [partial(edits.give, load=load.id, driver=able.day.driver)] if able else []

    def small_changes(self) -> Iterator[list[Amendment]]:
        load = self.load
        network = self.network
        tick = self.network.settings.unit.tick
        homes = sorted(
            network.domiciles.values(), key=lambda h: network.roads.quickest(h.location, load.origin, 1) or (1e12,)
        )
        levers: list[Callable[[int], Amendment]] = [
            partial(Amendment, kind, load.id) for kind in ("arriveLater", "readyEarlier")
        ]
        longer = [lambda by, h=home: Amendment("maxDay", h.location, h.max_day + by) for home in homes[:_NEAREST]]
        needed = [(_least(tick, lambda by, pull=lever: self._fits([pull(by)])), lever) for lever in (*levers, *longer)]  # type: ignore[misc]
        found = sorted(((by, lever(by)) for by, lever in needed if by is not None), key=lambda entry: entry[0])
        yield from _first_of_each(found)
        for home in homes:
            more = Amendment("maxDr", home.location, len(self.verdict.by_home.get(home.location, ())) + 1)
            if home.location not in with_room(self.verdict) and self._fits([more]):
                yield [more]
                return
        for place in dict.fromkeys((load.origin, load.destination)):
            if place in network.docked and self._fits([door := Amendment("moreDocks", place, 1)]):
                yield [door]
                return
        for lever in longer[: 0 if found else _NEAREST]:  # neither the window nor the day is enough by itself
            later = _least(tick, lambda by, pull=lever: self._fits([levers[0](by), pull(_LONGEST)]))  # type: ignore[misc]
            if later is not None:
                day = _least(tick, lambda by, pull=lever, first=levers[0](later): self._fits([first, pull(by)]))  # type: ignore[misc]  # noqa: B008
                yield [levers[0](later), lever(day or 0)]
                return

    def piece(self, changes: list[Amendment] | tuple[()]) -> Suggestion | None:
        ways = self._fits(list(changes))
        before = check(amended(self.network, changes), self.verdict.schedule, self.verdict) if ways else self.verdict
        best = next((t for t in trials(before, [partial(way, before) for way in ways]) if not t.faults), None)
        if best is None:
            return None
        words: list[Sentence] = [in_words(change, self.network) for change in changes] or [say("{}", best.change.label)]
        return self._piece(say("; ".join(["{}"] * len(words)), *words), tuple(changes), best.verdict)

    def _piece(self, what: Sentence, changes: tuple[Amendment, ...], after: Verdict) -> Suggestion:
        return Suggestion(f"Load {self.load.id} let in", what, changes, after, self.verdict)

    def relay(self) -> Suggestion | None:
        network = self.network
        for legs in long_relays(self.load, network) if obstacle(self.load, network) else ():
            after = self.verdict
            for leg in legs:
                duties = (
                    Duty(network.domiciles[place], events_of(leg, network), blocked_for(after))
                    for place in with_room(after)
                )
                timed = [(t, duty) for duty in duties if isinstance(t := legal_timing(duty, network, Wish()), Timing)]
                if timed:
                    (timing, duty) = min(timed, key=lambda entry: entry[0].cost)
                    driver = new_driver(after)
                    after = apply(after, Change("", {driver: day_of(driver, duty, timing, network)}))
            if after.errors < self.verdict.errors:
                return self._piece(
                    say("Relay it at {}", listed([network.place_name(leg.origin) for leg in legs[1:]])), (), after
                )
        return None

    def new_domicile(self) -> Suggestion | None:
        ends = [place for place in (self.load.origin, self.load.destination) if place not in self.network.domiciles]
        found = (self.piece([Amendment("openDomicile", place)]) for place in ends if self.network.domiciles)
        return next(filter(None, found), None)


def _first_of_each(found: list[tuple[int, Amendment]]) -> Iterator[list[Amendment]]:
    kinds = set()
    for _, change in found:
        if change.change not in kinds:
            kinds.add(change.change)
            yield [change]
