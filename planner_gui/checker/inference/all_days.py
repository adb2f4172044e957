"""Fills all days of a schedule, and settles what they share: yard work that no row lists, and doors."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from planner_gui.checker.days import check_day
from planner_gui.checker.inference.one_day import Filling, fill
from planner_gui.checker.inference.outline import YardJob, outline_of
from planner_gui.checker.inference.periods import length_of
from planner_gui.checker.rules import sites
from planner_gui.model.clock import DAY
from planner_gui.model.hours import Period
from planner_gui.model.listed import as_listed, is_listed
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import ALL_BUT_LEGS, Day, Schedule

_DOOR_ROUNDS = 8
_MOST_STAYS_TRIED = 30  # for one spell of yard work


def with_gaps_filled(schedule: Schedule, network: Network, settled: Collection[int], is_new_data: bool) -> Schedule:
    """`settled` holds the identities of the days that were filled already, for this network."""
    filler = _Filler(schedule, network)
    for number, day in enumerate(schedule.days):
        if id(day) not in settled:
            filler.fill(number, day, is_new_data)
    if "OV" in schedule.unlisted:
        filler.add_yard_work()
    if network.docked and "TA" in schedule.unlisted:
        filler.share_doors()
    days = (old if new == old else new for new, old in zip(filler.days, schedule.days, strict=True))
    return replace(schedule, days=tuple(days))


def can_be_legal(day: Day, network: Network) -> bool:
    """Of a day that lists only its legs, and leaving aside what it shares with other days."""
    return not fill(outline_of(day, network, ALL_BUT_LEGS), network, explains=False).faults


class _Filler:
    def __init__(self, schedule: Schedule, network: Network) -> None:
        self.network = network
        self.unlisted = schedule.unlisted
        self.days = list(schedule.days)
        self.listed: dict[int, Day] = {}  # of the days that are being filled, by their position
        self.faults: dict[int, int] = {}
        self.jobs: dict[int, list[YardJob]] = {}

    def fill(self, number: int, day: Day, is_new_data: bool) -> None:
        """A day that an edit has laid out whole and legal stands as it is, and is itself a legal filling."""
        listed = as_listed(day, self.unlisted)
        is_whole = listed.activities != day.activities and self._is_faultless(day)
        if listed.activities and (is_new_data or not is_whole):
            filling = fill(outline_of(listed, self.network, self.unlisted), self.network)
            if not (is_whole and filling.broken):
                self.listed[number] = listed
                self._take(number, filling, [])
                return
        self.days[number] = self._marked(day)

    def _is_faultless(self, day: Day) -> bool:
        return all(finding.rule == "arc.slow" for finding in check_day(day, self.network).findings)

    def _marked(self, day: Day) -> Day:
        rows = (row if is_listed(row, self.unlisted) else row._replace(inferred=True) for row in day.activities)
        return replace(day, activities=tuple(rows))

    def _filled(self, number: int, jobs: list[YardJob], no_door: dict[str, list[Period]] | None = None) -> Filling:
        return fill(outline_of(self.listed[number], self.network, self.unlisted, jobs, no_door), self.network)

    def _take(self, number: int, filling: Filling, jobs: list[YardJob]) -> None:
        self.days[number] = filling.day
        self.faults[number] = filling.faults
        self.jobs[number] = jobs

    def add_yard_work(self) -> None:
        """Each goes to a driver who is at its place with time to spare. The one with the least choice goes first."""
        done = {row.load for day in self.days for row in day.activities if row.is_yard_work}
        loads = [load for load in self.network.loads.values() if load.yard_work is not None and load.id not in done]
        choices = {load: self._stays_for(load) for load in loads}
        for load in sorted(loads, key=lambda load: len(choices[load])):
            if not self._place(load, choices[load]):
                self._place_instead_of_another(load, choices)

    def _stays_for(self, load: Load) -> list[tuple[int, int]]:
        """The days and their stays: those between two legs first, since the others make the day longer."""
        hauls = [row.start for day in self.days for row in day.activities if row.load == load.id and row.is_move]
        if load.hauled and not hauls:
            return []
        due = min([load.larr, *hauls])
        ranked = []
        for number, day in self.listed.items():
            if not any(load.origin in (row.origin, row.destination) for row in day.activities):
                continue
            has_the_load = any(row.load == load.id for row in day.activities)
            for position, stay in enumerate(outline_of(day, self.network, self.unlisted).stays):
                inside = [(max(start, load.eavl), min(end, due)) for start, end in stay.free()]
                room = length_of(period for period in inside if period[0] <= period[1])
                is_in_time = not hauls or (stay.end or stay.start or 0) <= due
                fits = (load.yard_work or 0) <= min(room, stay.spare)
                if stay.place == load.origin and is_in_time and fits and any(a <= b for a, b in inside):
                    is_at_an_end = stay.start is None or stay.end is None
                    ranked.append((not has_the_load, is_at_an_end, number, position))
        return [(number, position) for *_, number, position in sorted(ranked)]

    def _place(self, load: Load, stays: list[tuple[int, int]]) -> bool:
        for number, position in stays[:_MOST_STAYS_TRIED]:
            jobs = [*self.jobs[number], YardJob(position, load)]
            filling = self._filled(number, jobs)
            if filling.faults <= self.faults[number]:
                self._take(number, filling, jobs)
                return True
        return False

    def _place_instead_of_another(self, load: Load, choices: dict[Load, list[tuple[int, int]]]) -> None:
        for number, position in choices[load][:_MOST_STAYS_TRIED]:
            before = Filling(self.days[number], [], self.faults[number]), self.jobs[number]
            for other in before[1]:
                jobs = [*(job for job in before[1] if job is not other), YardJob(position, load)]
                filling = self._filled(number, jobs)
                if filling.faults <= before[0].faults:
                    self._take(number, filling, jobs)
                    if self._place(other.load, choices[other.load]):
                        return
                    self._take(number, *before)

    def share_doors(self) -> None:
        """Turns that find no door move within their stays, one driver at a time, for as long as that helps."""
        for _ in range(_DOOR_ROUNDS):
            crowded = list(self._crowded_days())
            for number in dict.fromkeys(crowded):
                before = self._overuse()
                old = self.days[number]
                new = self._filled(number, self.jobs[number], self._no_door(number)).day
                self.days[number] = new
                if self._errors(new) > self._errors(old) or self._overuse() > before:
                    self.days[number] = old
            if not crowded:
                break

    def _errors(self, day: Day) -> int:
        """With the windows that it misses."""
        checked = check_day(day, self.network)
        loads = ((self.network.loads.get(each.load or ""), each) for each in checked.handlings)
        missed = sum(each.taken < load.eavl or each.dropped > load.larr for load, each in loads if load)
        return missed + sum(finding.is_error for finding in checked.findings)

    def _over_full(self) -> Iterator[tuple[list[sites.Turn], int, int, int]]:
        """The turns at a site, with each time in which it has too few doors, and by how many."""
        for place, turns in sites.turns_by_place(self.days).items():
            if docks := self.network.docked.get(place):
                span = min(turn.start for turn in turns), max(turn.end for turn in turns)
                for stretch in docks.stretches((turn[:2] for turn in turns), *span):
                    if stretch.is_over:
                        yield turns, stretch.start, stretch.end, stretch.used - (stretch.doors or 0)

    def _overuse(self) -> int:
        return sum((end - start) * excess for _, start, end, excess in self._over_full())

    def _crowded_days(self) -> Iterator[int]:
        numbers = {self.days[number].driver: number for number in self.listed}
        for turns, start, end, _ in self._over_full():
            present = (turn.driver for turn in sorted(turns, reverse=True) if turn.start < end and start < turn.end)
            yield from (numbers[driver] for driver in present if driver in numbers)

    def _no_door(self, number: int) -> dict[str, list[Period]]:
        day = self.days[number]
        turns = sites.turns_by_place(other for other in self.days if other is not day)
        span = day.activities[0].start - DAY, day.activities[-1].end + DAY
        places = {place for row in day.activities for place in (row.origin, row.destination)}
        return {
            place: docks.full((turn[:2] for turn in turns.get(place, ())), *span)
            for place, docks in self.network.docked.items()
            if place in places
        }
