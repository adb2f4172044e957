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
from planner_gui.model.pairing import best_pairs, shared_work
from planner_gui.model.wording import counted, natural_order

UNCHANGED = "unchanged"
RETIMED = "retimed"
CHANGED = "changed"
REMOVED = "removed"
ADDED = "added"


class DriverPair(NamedTuple):
    """An old day and the new one that has most of its work. Either may be missing."""

    old: CheckedDay | None
    new: CheckedDay | None
    state: str

    @property
    def either(self) -> CheckedDay:
        return next(day for day in (self.new, self.old) if day)

    @property
    def homes(self) -> tuple[str, str]:
        """The old domicile and the new. A missing day stands at its partner's."""
        return (self.old or self.either).home, self.either.home


class MovedLoad(NamedTuple):
    """A load that has other drivers now. A side with none did not carry it."""

    load: str
    origin: str
    destination: str
    old: tuple[str, ...]
    new: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class ScheduleComparison:
    old: Verdict
    new: Verdict
    old_title: str = "Old"
    new_title: str = "New"

    @cached_property
    def _keys(self) -> dict[Handling, Hashable]:
        """A trailer is known by its load where both sides say it, and otherwise by its places and window."""
        by_id = all(any(verdict.handled) for verdict in (self.old, self.new))
        return {
            part: (by_id and part.load) or (part.origin, part.destination, window_on_clock(*part.first_row[6:8]))
            for verdict in (self.old, self.new)
            for day in verdict.days
            for part in day.handlings
        }

    def _work(self, day: CheckedDay) -> dict[Hashable, None]:
        return dict.fromkeys(self._keys[part] for part in day.handlings) or {("idle", day.home): None}

    @cached_property
    def pairs(self) -> list[DriverPair]:
        """By new domicile, with the days that came from another last, and then by driver."""
        old, new = ({day: self._work(day) for day in verdict.days} for verdict in (self.old, self.new))
        weights = {
            (a, b): weight + 100 * (a.home == b.home) + 4 * (_rows(a) == _rows(b)) + (a.day.driver == b.day.driver)
            for (a, b), weight in shared_work(old, new).items()
        }
        partner = best_pairs(weights)
        pairs = [DriverPair(day, partner.get(day), self._state(day, partner.get(day))) for day in old]
        pairs += [DriverPair(None, day, ADDED) for day in new.keys() - set(partner.values())]
        return sorted(pairs, key=self._order)

    def _order(self, pair: DriverPair) -> tuple[Any, ...]:
        old_home, new_home = pair.homes
        of_the_new = self.new.network.place_name(new_home), new_home
        of_the_old = old_home != new_home, self.old.network.place_name(old_home), old_home
        return of_the_new, of_the_old, natural_order(pair.either.day.driver), pair.state

    def domicile_of(self, pair: DriverPair) -> str:
        """Names both, where they differ."""
        old_home, new_home = pair.homes
        name = (self.new if pair.new else self.old).network.place_name(new_home)
        return name if old_home == new_home else f"{name} (was {self.old.network.place_name(old_home)})"

    def _state(self, old: CheckedDay, new: CheckedDay | None) -> str:
        if new is None:
            return REMOVED
        if self._work(old).keys() != self._work(new).keys() or old.home != new.home:
            return CHANGED
        return UNCHANGED if _rows(old) == _rows(new) else RETIMED

    @cached_property
    def moves(self) -> list[MovedLoad]:
        lines: dict[Hashable, tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
        parts: dict[Hashable, list[Handling]] = defaultdict(list)
        for line, pair in enumerate(self.pairs):
            for side, day in enumerate((pair.old, pair.new)):
                for part in day.handlings if day else ():
                    lines[self._keys[part]][side].add(line)
                    parts[self._keys[part]].append(part)
        moves = []
        for key, (before, after) in lines.items():
            if before != after:
                part = parts[key][0]
                load = self.new.network.loads.get(part.load or "") or self.old.network.loads.get(part.load or "")
                old = (day.day.driver for line in sorted(before) if (day := self.pairs[line].old))
                new = (day.day.driver for line in sorted(after) if (day := self.pairs[line].new))
                name = next((each.load for each in parts[key] if each.load), part.first_row.label[0] or "")
                moves.append(MovedLoad(name, (load or part).origin, (load or part).destination, tuple(old), tuple(new)))
        return sorted(moves, key=lambda move: natural_order(move.load))

    def count(self, state: str) -> int:
        return sum(pair.state == state for pair in self.pairs)

    @property
    def headline(self) -> str:
        days = ", ".join(
            f"{self.count(s):,} {s}" for s in (UNCHANGED, RETIMED, CHANGED, REMOVED, ADDED) if self.count(s)
        )
        moved = counted(sum(bool(move.old and move.new) for move in self.moves), "load")
        summary = difference(self.old, self.new)
        return f"{summary[0].upper()}{summary[1:]}. Days: {days or 'none'}. {moved} changed driver."


def _rows(day: CheckedDay) -> list[tuple[object, ...]]:
    """However the turns are cut into rows, and whether a trailer is full or empty."""
    rows: list[tuple[object, ...]] = []
    for row in day.day.activities:
        if row.code == "TA" and rows and rows[-1][0] == "TA":
            rows.pop()
        rows.append(("F" if row.has_trailer else row.code, row.origin, row.destination, row.end))
    return [(day.start,), *rows]


def difference(old: Verdict, new: Verdict) -> str:
    """`4 drivers fewer, -$1,210.50`."""

    def change(number: int, noun: str) -> str:
        return f"{counted(abs(number), noun)} {'more' if number > 0 else 'fewer'}"

    drivers = new.total.drivers - old.total.drivers
    loads = len(new.handled.keys() & new.network.loads.keys()) - len(old.handled.keys() & old.network.loads.keys())
    parts = [change(loads, "load")] * bool(loads and old.network.loads and new.network.loads)
    parts.append(change(drivers, "driver") if drivers else "as many drivers")
    parts += [new.network.settings.money(round(new.total.cost, 2) - round(old.total.cost, 2), signed=True)] * (
        old.priced and new.priced
    )
    return ", ".join(parts)
