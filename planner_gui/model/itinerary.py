"""A day's rows understood as stops and the legs between them.

A cell that disagrees with all its neighbours is outvoted here and noted as a slip, so that one typing
error is reported once and the rest of the day is judged as it was meant.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from planner_gui.model.schedule import ROAD, TRAILER_CODES, Activity, Day


@dataclass(slots=True)
class Step:
    """One thing that the driver does: one row, or the rows of a double."""

    code: str
    origin: str
    destination: str
    start: int
    end: int
    rows: list[Activity]
    is_move: bool
    odd_row: Activity | None = None  # repeats this step, but is no true second trailer
    doubtful: bool = False  # it runs backwards, so its length says nothing

    @property
    def length(self) -> int:
        return self.end - self.start if self.end > self.start else 0

    @property
    def first(self) -> Activity:
        return self.rows[0]

    @property
    def all_rows(self) -> list[Activity]:
        """With the odd one."""
        return [*self.rows, self.odd_row] if self.odd_row and self.odd_row not in self.rows else self.rows

    @property
    def trailers(self) -> list[Activity]:
        return self.rows if self.is_move and self.code in TRAILER_CODES else []


@dataclass(slots=True)
class Stop:
    place: str  # where the driver arrives
    leaves_from: str  # differs only where the driver jumps
    steps: list[Step] = field(default_factory=list)

    def time_in(self, code: str) -> int:
        return sum(step.length for step in self.steps if step.code == code)


@dataclass(slots=True)
class Leg:
    origin: str
    destination: str
    steps: list[Step]  # with the breaks and waits on the road
    moves: list[Step]
    trailers: list[Activity]

    @property
    def configuration(self) -> int:
        return min(len(self.trailers), 2)

    @property
    def departure(self) -> int:
        return self.steps[0].start

    @property
    def arrival(self) -> int:
        return self.steps[-1].end

    @property
    def driven(self) -> int:
        return sum(move.length for move in self.moves)


class Slip(NamedTuple):
    """A row that is in the wrong place."""

    step: Step
    expected: str
    actual: str
    at_end: bool  # its destination is wrong, not its origin
    outvoted: bool


@dataclass(slots=True)
class Itinerary:
    """Leg `i` runs from stop `i` to stop `i + 1`."""

    day: Day
    steps: list[Step]
    stops: list[Stop]
    legs: list[Leg]
    slips: list[Slip]

    @property
    def start(self) -> int:
        return self.steps[0].start

    @property
    def end(self) -> int:
        return self.steps[-1].end

    def run_length(self, code: str, from_end: bool = False) -> int:
        """The time in the unbroken run of `code` rows that opens, or closes, the day."""
        total = 0
        for step in reversed(self.steps) if from_end else self.steps:
            if step.code != code:
                break
            total += step.length
        return total


def itinerary_of(day: Day) -> Itinerary:
    steps = steps_of(day.activities)
    stops = [Stop("", "")]
    legs = []
    for run in _road_runs(steps):
        moves = [step for step in run if step.is_move]
        if moves:
            trailers = max((move.trailers for move in moves), key=len) if len(moves) > 1 else moves[0].trailers
            legs.append(Leg(moves[0].origin, moves[-1].destination, run, moves, trailers))
            stops.append(Stop("", ""))
        else:
            stops[-1].steps += run
    slips: list[Slip] = []
    for index, stop in enumerate(stops):
        _settle(stop, legs[index - 1] if index else None, legs[index] if index < len(legs) else None, slips)
    return Itinerary(day, steps, stops, legs, slips)


def steps_of(activities: tuple[Activity, ...]) -> list[Step]:
    steps: list[Step] = []
    for index, row in enumerate(activities):
        is_move = row.is_move
        last = steps[-1] if steps else None
        if last and (row.start == last.start or row.end == last.end):
            agreement = sum(mine == theirs for mine, theirs in zip(row[1:5], last.first[1:5], strict=True))
            if is_move and row.code in TRAILER_CODES and last.trailers and agreement >= 3:
                last.rows.append(row)
                if agreement == 3:
                    _follow_better_row(steps, row, activities[index + 1] if index + 1 < len(activities) else None)
                continue
            if row[:6] == last.first[:6] and row.end > row.start and not row.has_trailer:
                last.odd_row = row
                continue
        steps.append(Step(row.code, row.origin, row.destination, row.start, row.end, [row], is_move))
    return steps


def _follow_better_row(steps: list[Step], second: Activity, following: Activity | None) -> None:
    """The two rows of a double differ in one cell: believe the one that fits its neighbours."""

    def fit(row: Activity) -> int:
        before = len(steps) > 1 and (steps[-2].end, steps[-2].destination) == (row.start, row.origin)
        after = following is not None and (following.start, following.origin) == (row.end, row.destination)
        return before + after

    step = steps[-1]
    right, step.odd_row = (second, step.first) if fit(second) > fit(step.first) else (step.first, second)
    step.origin, step.destination, step.start, step.end = right[1:5]


def _road_runs(steps: list[Step]) -> list[list[Step]]:
    """Groups the steps that meet on the road; every other step stands alone."""
    runs: list[list[Step]] = []
    for step in steps:
        last = runs[-1][-1] if runs else None
        if last and _continues(last, step):
            runs[-1].append(step)
        else:
            runs.append([step])
    return runs


def _continues(last: Step, step: Step) -> bool:
    ends_on_road = last.destination == ROAD
    starts_on_road = step.origin == ROAD
    return (ends_on_road and (starts_on_road or step.is_move)) or (starts_on_road and last.is_move)


def _settle(stop: Stop, arriving: Leg | None, leaving: Leg | None, slips: list[Slip]) -> None:
    """Decides where a stop is from every cell that names it."""
    votes = [(arriving.destination, arriving.moves[-1], True)] if arriving else []
    for step in stop.steps:
        votes += ((step.origin, step, False), (step.destination, step, True))
    if leaving:
        votes.append((leaving.origin, leaving.moves[0], False))
    votes = [vote for vote in votes if vote[0] != ROAD]
    places = [vote[0] for vote in votes] or [ROAD]
    stop.place = places[0]
    stop.leaves_from = places[-1]
    if places.count(stop.place) < len(places):
        winner, count = Counter(places).most_common(1)[0]
        if stop.place == stop.leaves_from:
            winner = stop.place
        losers = [vote for vote in votes if vote[0] != winner]
        if stop.place == stop.leaves_from or (count > len(losers) and losers[0][1] is losers[-1][1]):
            stop.place = stop.leaves_from = winner
            slips += [
                Slip(step, winner, place, at_end, True)
                for before, (place, step, at_end) in zip([winner, *places], votes, strict=False)
                if place not in (winner, before)
            ]
        else:
            slips += [
                Slip(step, before, place, at_end, False)
                for before, (place, step, at_end) in zip(places, votes[1:], strict=False)
                if place != before
            ]
    if arriving:
        arriving.destination = stop.place
    if leaving:
        leaving.origin = stop.leaves_from
