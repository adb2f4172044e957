"""Sorts the days of a schedule into those that are held, those that may stay, and those that must change."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay, check_day
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules.sites import turns_by_place
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.frozen import FrozenPrefix, PinnedDriver, Scope
from planner_gui.editing.changes import nearest_domicile
from planner_gui.editing.fixes import left_alone
from planner_gui.model.itinerary import steps_of
from planner_gui.model.network import Load
from planner_gui.model.schedule import Day
from planner_gui.planning.replanning.frozen_prefix import begun_part

_MOST_HANDLINGS = 60  # a day with more is beyond the kernels


class OldDay(NamedTuple):
    """A day as a route. It is `sound` if it may stay as it is written, at that `cost`."""

    checked: CheckedDay
    home: int
    events: tuple[int, ...]
    cost: float
    sound: bool


@dataclass(frozen=True, slots=True)
class WarmStart:
    verdict: Verdict
    scope: Scope
    held: frozenset[str]
    days: tuple[OldDay, ...]
    changes_left: int | None  # once the days that must change have

    @property
    def sunk(self) -> float:
        """The cost of the miles in the frozen rows, which the routes leave out."""
        return sum(day.checked.figures.cost - day.cost for day in self.days)


def warm_start_of(verdict: Verdict, max_changes: int | None = None, freeze: int | None = None) -> WarmStart:
    """Where more days must change than `max_changes` allows, those with the fewest errors are held as they are."""
    held = left_alone(verdict) | {day.day.driver for day in verdict.days if len(day.handlings) > _MOST_HANDLINGS}
    faulty = {finding.driver for finding in verdict.findings if finding.is_error}
    held |= {day.day.driver for day in verdict.days if verdict.spare_empties(day) and day.day.driver not in faulty}
    begun: dict[str, FrozenPrefix] = {}
    for day in verdict.days:
        if freeze is not None and day.start < freeze and day.day.driver not in held:
            if part := begun_part(day, freeze, verdict):
                begun[day.day.driver] = part
            else:
                held.add(day.day.driver)
    while True:
        sorter = _Sorter(verdict, held, begun)
        days = sorter.days()
        changing = sorted((day.checked for day in days if not day.sound), key=sorter.urgency)
        too_many = changing[max_changes:] if max_changes is not None else []
        more = (sorter.tied | {day.day.driver for day in too_many}) - held
        if not more:
            break
        held = held | (sorter.tied - held or more)
    homes = tuple(day.home for day in verdict.days if day.day.driver in held)
    settled = [day.day for day in verdict.days if day.day.driver in held]
    settled += [Day(seat.driver, seat.frozen.rows) for seat in sorter.pinned_drivers if seat.frozen]
    turns = {place: [turn[:2] for turn in turns] for place, turns in turns_by_place(settled).items()}
    scope = Scope(tuple(sorter.loads), tuple(sorter.pinned_drivers), homes, freeze or 0, turns)
    left = None if max_changes is None else max_changes - len(changing)
    return WarmStart(verdict, scope, frozenset(held), tuple(days), left)


class _Sorter:
    def __init__(self, verdict: Verdict, held: set[str], begun: dict[str, FrozenPrefix]) -> None:
        self.verdict = verdict
        self.network = verdict.network
        self.held = held
        self.begun = begun
        self.loads: list[Load] = []
        self.pinned_drivers: list[PinnedDriver] = []
        self.number: dict[Handling, int] = {}  # of the load, for the handlings that the routes keep
        self.tied: set[str] = set()  # drivers who must be held since they share a load with one who is
        self.faulty = Counter(finding.driver for finding in verdict.findings if finding.is_error)
        self.unsound = set(self.faulty)
        for load in self.network.loads.values():
            self._sort(load, verdict.handled.get(load.id, []))

    def urgency(self, day: CheckedDay) -> tuple[bool, int]:
        return not day.handlings, -self.faulty[day.day.driver]

    def _is_settled(self, part: Handling) -> bool:
        begun = self.begun.get(part.driver)
        return part.driver in self.held or (begun is not None and part.first_row.start < begun.rows[-1].end)

    def _sort(self, load: Load, parts: list[Handling]) -> None:
        hauls = [part for part in parts if part.yard_time is None]
        drivers = {part.driver for part in parts}
        rules = {finding.rule for finding in self.verdict.load_findings.get(load.id, ())}
        yard_apart = any(part not in hauls and part.driver != hauls[0].driver for part in parts if hauls)
        if len(hauls) > 1 and not rules and not yard_apart:
            self._keep_relay(load, hauls)
        elif any(map(self._is_settled, parts)) or (yard_apart and not rules and not drivers & self.unsound):
            loose = {part.driver for part in parts if not self._is_settled(part)}
            (self.unsound if "load.duplicate" in rules else self.tied).update(loose)
        else:
            whole = [part for part in parts if (part.origin, part.destination) == (load.origin, load.destination)]
            kept = min(whole, key=lambda part: part.driver in self.faulty, default=None)
            self.unsound |= drivers - {kept.driver if kept and not yard_apart else None}
            self.number |= {kept: len(self.loads)} if kept else {}
            self.loads.append(load)

    def _keep_relay(self, load: Load, hauls: list[Handling]) -> None:
        """Each hand-over stays where it is. Its spare time goes to the drivers who can still use it."""
        margin = self.network.settings.relay_margin
        tick = self.network.settings.unit.tick
        eavl = load.eavl
        for haul, onward in zip(hauls, [*hauls[1:], None], strict=True):
            larr = load.larr
            if onward:
                share = 0.0 if self._is_settled(haul) else 1.0 if self._is_settled(onward) else 0.5
                larr = haul.dropped + int(share * max(0, onward.taken - margin - haul.dropped) / tick) * tick
            if not self._is_settled(haul):
                self.number[haul] = len(self.loads)
                ends = {"origin": haul.origin, "destination": haul.destination}
                self.loads.append(replace(load, **ends, eavl=eavl, larr=larr, handed_over=haul is not hauls[0]))  # type: ignore[arg-type]
            eavl = larr + margin

    def days(self) -> list[OldDay]:
        homes = list(self.network.domiciles)
        free = [d for d in self.verdict.days if d.day.driver not in self.held]
        self._mark_surplus(free)
        days = []
        for day in free if homes else ():
            driver = day.day.driver
            home = nearest_domicile(day, self.network)
            events = self._events(day)
            cost = day.figures.cost
            pinned = [e >> 1 for e in events if not e & 1 and self.loads[e >> 1].id in self.verdict.pins.loads]
            if begun := self.begun.get(driver):
                last = begun.rows[-1]
                pinned = [len(self.loads), *pinned]
                events = (2 * len(self.loads), *events)
                self.loads.append(Load("", last.destination, last.destination, last.end, last.end, ""))
                cost -= check_day(replace(day.day, activities=begun.rows), self.network).figures.mileage_cost
            number = len(homes) + len(self.pinned_drivers) if pinned else homes.index(home.location)
            self.pinned_drivers += [PinnedDriver(driver, home, tuple(pinned), begun)] * bool(pinned)
            days.append(OldDay(day, number, events, cost, driver not in self.unsound))
        return days

    def _mark_surplus(self, free: list[CheckedDay]) -> None:
        """Above maxDr the lightest days must go, and above minDr the idle ones."""
        staff = Counter(day.home for day in self.verdict.days)
        for day in sorted(free, key=lambda day: (day.day.driver not in self.unsound, len(day.handlings))):
            home = self.network.domiciles.get(day.home)
            stays = day.day.driver in self.begun or any(h.load in self.verdict.pins.loads for h in day.handlings)
            limit = None if home is None or stays else home.max_drivers if day.handlings else home.min_drivers
            if limit is not None and staff[day.home] > limit:
                self.unsound.add(day.day.driver)
                staff[day.home] -= 1

    def _events(self, day: CheckedDay) -> tuple[int, ...]:
        position = {id(row): index for index, step in enumerate(steps_of(day.day.activities)) for row in step.rows}
        placed = []
        for handling in day.handlings:
            if (number := self.number.get(handling)) is not None:
                placed.append((position[id(handling.first_row)], 0, 2 * number))
                placed += [(position[id(handling.last_row)], 1, 2 * number + 1)] * (handling.yard_time is None)
        return tuple(event for *_, event in sorted(placed))
