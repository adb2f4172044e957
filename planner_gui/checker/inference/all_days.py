"""Fills all days of a schedule, and settles what they share: yard work that no row lists, and doors."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from planner_gui.checker.days import check_day
from planner_gui.checker.inference.one_day import Filling, fill
from planner_gui.checker.inference.outline import YardJob, outline_of
from planner_gui.checker.inference.params import PARAMS
from planner_gui.checker.inference.periods import length_of
from planner_gui.checker.inference.stays import Stay
from planner_gui.checker.rules import sites
from planner_gui.model.clock import DAY
from planner_gui.model.hours import Period
from planner_gui.model.listed import as_listed, is_listed
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import ALL_BUT_LEGS, Day, Schedule

_StayKey = tuple[int, int]  # the position of a day in the schedule, and of a stay in that day


class _Overuse(NamedTuple):
    """A time in which a site has too few doors."""

    turns: list[sites.Turn]  # all at that site
    start: int
    end: int
    doors_short: int


def with_gaps_filled(schedule: Schedule, network: Network, settled: Collection[int], is_new_data: bool) -> Schedule:
    """The schedule with whole days. `settled` holds the identities of those that are filled already for this data."""
    filler = _Filler(schedule, network)
    for number, day in enumerate(schedule.days):
        if id(day) not in settled:
            filler.fill(number, day, is_new_data)
    if "OV" in schedule.unlisted:
        filler.add_yard_work()
    if network.docked and "TA" in schedule.unlisted:
        filler.share_doors()
    # A day that comes out the same keeps its identity, so that it need not be checked again.
    days = (old if new == old else new for new, old in zip(filler.days, schedule.days, strict=True))
    return replace(schedule, days=tuple(days))


def can_be_legal(day: Day, network: Network) -> bool:
    """Whether a day that lists only its legs has a legal filling, leaving aside what it shares with other days."""
    return not fill(outline_of(day, network, ALL_BUT_LEGS), network, explains=False).faults


class _Filler:
    """The days of a schedule while they are being filled. Each is known by its position, `number`."""

    def __init__(self, schedule: Schedule, network: Network) -> None:
        self.network = network
        self.unlisted = schedule.unlisted
        self.days = list(schedule.days)
        # These three hold only the days that are filled here, and so may be filled again in another way.
        self.listed: dict[int, Day] = {}
        self.faults: dict[int, int] = {}
        self.jobs: dict[int, list[YardJob]] = {}

    def fill(self, number: int, day: Day, is_new_data: bool) -> None:
        """A day that an edit has laid out whole and legal stands as it is, and is itself a legal filling.

        Under new data it is filled afresh, unless that makes it illegal.
        """
        listed = as_listed(day, self.unlisted)
        is_whole = listed.activities != day.activities and self._is_faultless(day)
        if not listed.activities or (is_whole and not is_new_data):
            self._keep(number, day)
            return
        filling = fill(outline_of(listed, self.network, self.unlisted), self.network)
        if is_whole and filling.broken:
            self._keep(number, day)
            return
        self.listed[number] = listed
        self._take(number, filling, [])

    def _is_faultless(self, day: Day) -> bool:
        return all(finding.rule == "arc.slow" for finding in check_day(day, self.network).findings)

    def _keep(self, number: int, day: Day) -> None:
        """Keeps the day as it is, with the rows that its sheet does not list marked as inferred."""
        rows = (row if is_listed(row, self.unlisted) else row._replace(inferred=True) for row in day.activities)
        self.days[number] = replace(day, activities=tuple(rows))

    def _refill(self, number: int, jobs: list[YardJob], no_door: dict[str, list[Period]] | None = None) -> Filling:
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

    def _stays_for(self, load: Load) -> list[_StayKey]:
        """The stays with room for the load's yard work.

        Those of its own drivers come first; then those between two legs, since the others make the day longer.
        """
        departures = [row.start for day in self.days for row in day.activities if row.load == load.id and row.is_move]
        if load.hauled and not departures:
            return []
        due = min([load.larr, *departures])
        ranked = []
        for number, day in self.listed.items():
            if not any(load.origin in (row.origin, row.destination) for row in day.activities):
                continue
            is_other_driver = all(row.load != load.id for row in day.activities)
            for position, stay in enumerate(outline_of(day, self.network, self.unlisted).stays):
                is_in_time = not departures or (stay.end or stay.start or 0) <= due
                if stay.place == load.origin and is_in_time and _has_room(stay, load, due):
                    is_at_an_end = stay.start is None or stay.end is None
                    ranked.append(((is_other_driver, is_at_an_end), (number, position)))
        return [key for _, key in sorted(ranked)]

    def _place(self, load: Load, stays: list[_StayKey]) -> bool:
        """Puts the yard work into the first of the stays where it adds no fault, if there is one."""
        for number, position in stays[: PARAMS.most_stays_tried]:
            jobs = [*self.jobs[number], YardJob(position, load)]
            filling = self._refill(number, jobs)
            if filling.faults <= self.faults[number]:
                self._take(number, filling, jobs)
                return True
        return False

    def _place_instead_of_another(self, load: Load, choices: dict[Load, list[_StayKey]]) -> None:
        """Ejects one other spell of yard work from a day, if that then finds a stay again."""
        for number, position in choices[load][: PARAMS.most_stays_tried]:
            old_filling = Filling(self.days[number], broken=[], faults=self.faults[number])
            old_jobs = self.jobs[number]
            for ejected in old_jobs:
                jobs = [job for job in old_jobs if job is not ejected]
                jobs.append(YardJob(position, load))
                filling = self._refill(number, jobs)
                if filling.faults > old_filling.faults:
                    continue
                self._take(number, filling, jobs)
                if self._place(ejected.load, choices[ejected.load]):
                    return
                self._take(number, old_filling, old_jobs)

    def share_doors(self) -> None:
        """Turns that find no door move within their stays, one driver at a time, for as long as that helps."""
        for _ in range(PARAMS.door_rounds):
            crowded = dict.fromkeys(self._crowded_days())
            if not crowded:
                return
            for number in crowded:
                time_short = self._door_time_short()
                old = self.days[number]
                new = self._refill(number, self.jobs[number], self._no_door(number)).day
                self.days[number] = new
                if self._count_errors(new) > self._count_errors(old) or self._door_time_short() > time_short:
                    self.days[number] = old

    def _count_errors(self, day: Day) -> int:
        """The day's own errors, and the windows that it misses."""
        checked = check_day(day, self.network)
        count = sum(finding.is_error for finding in checked.findings)
        for handling in checked.handlings:
            load = self.network.loads.get(handling.load or "")
            if load and (handling.taken < load.eavl or handling.dropped > load.larr):
                count += 1
        return count

    def _overuses(self) -> Iterator[_Overuse]:
        for place, turns in sites.turns_by_place(self.days).items():
            docks = self.network.docked.get(place)
            if not docks:
                continue
            first = min(turn.start for turn in turns)
            last = max(turn.end for turn in turns)
            for stretch in docks.stretches((turn.period for turn in turns), first, last):
                if stretch.is_over:
                    yield _Overuse(turns, stretch.start, stretch.end, doors_short=stretch.used - (stretch.doors or 0))

    def _door_time_short(self) -> int:
        """The seconds at a door that are wanted and not to be had, over all sites."""
        return sum((overuse.end - overuse.start) * overuse.doors_short for overuse in self._overuses())

    def _crowded_days(self) -> Iterator[int]:
        """The days that are in a turn while doors are short, and may be refilled. The last to come is first."""
        numbers = {self.days[number].driver: number for number in self.listed}
        for overuse in self._overuses():
            for turn in sorted(overuse.turns, reverse=True):
                if turn.start < overuse.end and overuse.start < turn.end and turn.driver in numbers:
                    yield numbers[turn.driver]

    def _no_door(self, number: int) -> dict[str, list[Period]]:
        """When the other drivers hold all doors, by each place of this day."""
        day = self.days[number]
        turns = sites.turns_by_place(other for other in self.days if other is not day)
        first = day.activities[0].start - DAY
        last = day.activities[-1].end + DAY
        places = {place for row in day.activities for place in (row.origin, row.destination)}
        return {
            place: docks.full((turn.period for turn in turns.get(place, ())), first, last)
            for place, docks in self.network.docked.items()
            if place in places
        }


def _has_room(stay: Stay, load: Load, due: int) -> bool:
    """Whether the stay has free time for the load's yard work, from its eavl until it is `due`."""
    clipped = [(max(start, load.eavl), min(end, due)) for start, end in stay.free()]
    in_window = [(start, end) for start, end in clipped if start <= end]
    return bool(in_window) and (load.yard_work or 0) <= min(length_of(in_window), stay.spare)
