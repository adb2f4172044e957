"""What differs between two checked schedules. Drivers are paired by their work, not by their IDs."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.model.journeys import window_on_clock
from planner_gui.model.network import Load
from planner_gui.model.pairing import best_pairs, shared_work
from planner_gui.model.wording import counted, natural_order

UNCHANGED = "unchanged"
RETIMED = "retimed"
CHANGED = "changed"
REMOVED = "removed"
ADDED = "added"
_STATES = (UNCHANGED, RETIMED, CHANGED, REMOVED, ADDED)

# What two days gain as a pair, on top of about 1,000 for each load that they share. These only break ties.
_WEIGHT_OF_SAME_HOME = 100
_WEIGHT_OF_SAME_ROWS = 4
_WEIGHT_OF_SAME_DRIVER = 1


class DriverPair(NamedTuple):
    """An old day and the new one that has most of its work. Either may be missing."""

    old: CheckedDay | None
    new: CheckedDay | None
    state: str

    @property
    def either(self) -> CheckedDay:
        """The new day, or else the old one."""
        return next(day for day in (self.new, self.old) if day)

    @property
    def homes(self) -> tuple[str, str]:
        """The old domicile and the new. A missing day stands at its partner's."""
        return (self.old or self.either).home, self.either.home


class MovedLoad(NamedTuple):
    """A load whose drivers differ between the two schedules. A schedule with none does not carry it."""

    load: str
    origin: str
    destination: str
    old: tuple[str, ...]
    new: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class ScheduleComparison:
    """Two checked schedules, with their days paired and the loads that changed hands."""

    old: Verdict
    new: Verdict
    old_title: str = "Old"
    new_title: str = "New"

    @cached_property
    def _trailer_of(self) -> dict[Handling, Hashable]:
        """A trailer is known by its load where both sides name loads, and otherwise by its places and window."""
        both_name_loads = any(self.old.handled) and any(self.new.handled)
        trailers: dict[Handling, Hashable] = {}
        for day in (*self.old.days, *self.new.days):
            for handling in day.handlings:
                if both_name_loads and handling.load:
                    trailers[handling] = handling.load
                else:
                    window = window_on_clock(handling.first_row.earl, handling.first_row.larr)
                    trailers[handling] = handling.origin, handling.destination, window
        return trailers

    def _work(self, day: CheckedDay) -> list[Hashable]:
        """The day's trailers, each once. Days with none have the same work if they have the same home."""
        if not day.handlings:
            return [("idle", day.home)]
        return list(dict.fromkeys(self._trailer_of[handling] for handling in day.handlings))

    @cached_property
    def pairs(self) -> list[DriverPair]:
        """All days of both sides: by new domicile, with the days that came from another last, and then by driver."""
        old_work = {day: self._work(day) for day in self.old.days}
        new_work = {day: self._work(day) for day in self.new.days}
        shared = shared_work(old_work, new_work)
        partner = best_pairs({(old, new): weight + _likeness(old, new) for (old, new), weight in shared.items()})
        pairs = [DriverPair(day, partner.get(day), self._state(day, partner.get(day))) for day in old_work]
        pairs += [DriverPair(None, day, ADDED) for day in new_work.keys() - set(partner.values())]
        return sorted(pairs, key=self._order)

    def _order(self, pair: DriverPair) -> tuple[Any, ...]:
        old_home, new_home = pair.homes
        by_new_home = self.new.network.place_name(new_home), new_home
        by_old_home = old_home != new_home, self.old.network.place_name(old_home), old_home
        return by_new_home, by_old_home, natural_order(pair.either.day.driver), pair.state

    def domicile_of(self, pair: DriverPair) -> str:
        """The name of the pair's domicile, or of both where they differ."""
        old_home, new_home = pair.homes
        verdict = self.new if pair.new else self.old
        name = verdict.network.place_name(new_home)
        return name if old_home == new_home else f"{name} (was {self.old.network.place_name(old_home)})"

    def _state(self, old: CheckedDay, new: CheckedDay | None) -> str:
        if new is None:
            return REMOVED
        if set(self._work(old)) != set(self._work(new)) or old.home != new.home:
            return CHANGED
        return UNCHANGED if _rows(old) == _rows(new) else RETIMED

    @cached_property
    def moves(self) -> list[MovedLoad]:
        """The loads that do not stay within their pairs of days."""
        handlings: dict[Hashable, list[Handling]] = defaultdict(list)  # by trailer, as are the next two
        old_drivers: dict[Hashable, dict[int, str]] = defaultdict(dict)  # by the position of their pair
        new_drivers: dict[Hashable, dict[int, str]] = defaultdict(dict)
        for position, pair in enumerate(self.pairs):
            for day, drivers in ((pair.old, old_drivers), (pair.new, new_drivers)):
                if day is None:
                    continue
                for handling in day.handlings:
                    trailer = self._trailer_of[handling]
                    drivers[trailer][position] = day.day.driver
                    handlings[trailer].append(handling)
        moves = []
        for trailer, own in handlings.items():
            old = old_drivers[trailer]
            new = new_drivers[trailer]
            if old.keys() != new.keys():
                moves.append(self._moved_load(own, tuple(old.values()), tuple(new.values())))
        return sorted(moves, key=lambda move: natural_order(move.load))

    def _moved_load(self, handlings: list[Handling], old: tuple[str, ...], new: tuple[str, ...]) -> MovedLoad:
        first = handlings[0]
        required = self.new.network.loads.get(first.load or "") or self.old.network.loads.get(first.load or "")
        ends: Load | Handling = required or first
        carriers_label, _ = first.first_row.label
        name = next((handling.load for handling in handlings if handling.load), carriers_label or "")
        return MovedLoad(load=name, origin=ends.origin, destination=ends.destination, old=old, new=new)

    def count(self, state: str) -> int:
        return sum(pair.state == state for pair in self.pairs)

    @property
    def headline(self) -> str:
        days = ", ".join(f"{self.count(state):,} {state}" for state in _STATES if self.count(state))
        moved = counted(sum(bool(move.old and move.new) for move in self.moves), "load")
        summary = difference(self.old, self.new)
        return f"{summary[0].upper()}{summary[1:]}. Days: {days or 'none'}. {moved} changed driver."


def _likeness(old: CheckedDay, new: CheckedDay) -> int:
    weight = 0
    if old.home == new.home:
        weight += _WEIGHT_OF_SAME_HOME
    if _rows(old) == _rows(new):
        weight += _WEIGHT_OF_SAME_ROWS
    if old.day.driver == new.day.driver:
        weight += _WEIGHT_OF_SAME_DRIVER
    return weight


def _rows(day: CheckedDay) -> list[tuple[object, ...]]:
    """What the day does and when, however its turns are cut into rows, and whether its trailers are full or empty."""
    rows: list[tuple[object, ...]] = [(day.start,)]
    last_code = None
    for row in day.day.activities:
        if row.code == "TA" and last_code == "TA":
            rows.pop()
        code = "F" if row.has_trailer else row.code
        rows.append((code, row.origin, row.destination, row.end))
        last_code = row.code
    return rows


def difference(old: Verdict, new: Verdict) -> str:
    """`4 drivers fewer, -$1,210.50`."""
    parts = []
    more_loads = _num_loads_handled(new) - _num_loads_handled(old)
    if more_loads and old.network.loads and new.network.loads:
        parts.append(_more_or_fewer(more_loads, "load"))
    more_drivers = new.total.drivers - old.total.drivers
    parts.append(_more_or_fewer(more_drivers, "driver") if more_drivers else "as many drivers")
    if old.priced and new.priced:
        more_cost = round(new.total.cost, 2) - round(old.total.cost, 2)
        parts.append(new.network.settings.money(more_cost, signed=True))
    return ", ".join(parts)


def _num_loads_handled(verdict: Verdict) -> int:
    return len(verdict.handled.keys() & verdict.network.loads.keys())


def _more_or_fewer(change: int, noun: str) -> str:
    word = "more" if change > 0 else "fewer"
    return f"{counted(abs(change), noun)} {word}"
