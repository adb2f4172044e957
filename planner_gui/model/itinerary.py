"""A day's rows understood as stops and the legs between them.

A cell that disagrees with all its neighbours is outvoted here and noted as a slip, so that one typing
error is reported once and the rest of the day is judged as it was meant.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from operator import ne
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
        """Its rows, and the odd row if that is not among them."""
        if self.odd_row and self.odd_row not in self.rows:
            return [*self.rows, self.odd_row]
        return self.rows

    @property
    def is_driving(self) -> bool:
        """A tractor-only row counts even where it ends at the place where it began."""
        return self.is_move or self.code == "TO"

    @property
    def trailers(self) -> list[Activity]:
        return self.rows if self.is_move and self.code in TRAILER_CODES else []


@dataclass(slots=True)
class Stop:
    """All that lies between two legs, before the first or after the last."""

    place: str  # where the driver arrives
    leaves_from: str  # differs only where the driver jumps
    steps: list[Step] = field(default_factory=list)

    def time_in(self, code: str) -> int:
        return sum(step.length for step in self.steps if step.code == code)


@dataclass(slots=True)
class Leg:
    """The drive from one location to the next."""

    origin: str
    destination: str
    steps: list[Step]  # with the breaks and waits on the road
    moves: list[Step]  # several, where the driver stops on the road
    trailers: list[Activity]  # the rows of the move that has the most

    @property
    def configuration(self) -> int:
        """0 for tractor only, 1 for a single, and 2 for a double or more."""
        return min(len(self.trailers), 2)

    @property
    def departure(self) -> int:
        return self.steps[0].start

    @property
    def arrival(self) -> int:
        return self.steps[-1].end

    @property
    def driven(self) -> int:
        """The driving time, without the breaks and waits on the road."""
        return sum(move.length for move in self.moves)


class Slip(NamedTuple):
    """A step that names the wrong place."""

    step: Step
    expected: str
    actual: str
    at_end: bool  # its destination is wrong, not its origin
    outvoted: bool  # its neighbours agree on the right place; otherwise the driver jumps


@dataclass(slots=True)
class Itinerary:
    """A day as its steps, and as stops and legs. Leg `i` runs from stop `i` to stop `i + 1`."""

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
        steps = reversed(self.steps) if from_end else self.steps
        total = 0
        for step in steps:
            if step.code != code:
                break
            total += step.length
        return total


def itinerary_of(day: Day) -> Itinerary:
    steps = steps_of(day.activities)
    stops = [Stop("", "")]  # their places are decided below
    legs = []
    for run in _road_runs(steps):
        moves = [step for step in run if step.is_move]
        if moves:
            legs.append(_leg(run, moves))
            stops.append(Stop("", ""))
        else:
            stops[-1].steps += run
    slips: list[Slip] = []
    for stop, arriving, leaving in zip(stops, [None, *legs], [*legs, None], strict=True):
        slips += _locate(stop, arriving, leaving)
    return Itinerary(day, steps, stops, legs, slips)


def _leg(steps: list[Step], moves: list[Step]) -> Leg:
    trailers = moves[0].trailers
    if len(moves) > 1:
        trailers = max((move.trailers for move in moves), key=len)
    return Leg(moves[0].origin, moves[-1].destination, steps, moves, trailers)


def steps_of(activities: tuple[Activity, ...]) -> list[Step]:
    """A step for each row, but for the second trailer of a double and for a row that is written twice."""
    steps: list[Step] = []
    for index, row in enumerate(activities):
        is_move = row.is_move
        last = steps[-1] if steps else None
        if last and (row.start == last.start or row.end == last.end):
            differences = _count_differences(row, last.first)
            if is_move and row.code in TRAILER_CODES and last.trailers and differences <= 1:
                last.rows.append(row)
                if differences:
                    following = activities[index + 1] if index + 1 < len(activities) else None
                    _follow_better_row(steps, row, following)
                continue
            is_repeat = not differences and row.code == last.code and row.load == last.first.load
            if is_repeat and row.end > row.start and not row.has_trailer:
                last.odd_row = row
                continue
        steps.append(Step(row.code, row.origin, row.destination, row.start, row.end, [row], is_move))
    return steps


def _count_differences(row: Activity, other: Activity) -> int:
    """In how many of their places and times two rows differ."""
    return sum(map(ne, row.places_and_times, other.places_and_times))


def _follow_better_row(steps: list[Step], second: Activity, following: Activity | None) -> None:
    """The two rows of the last step, a double, differ in one cell: believe the one that fits its neighbours."""
    step = steps[-1]
    preceding = steps[-2] if len(steps) > 1 else None

    def neighbours_met(row: Activity) -> int:
        count = 0
        if preceding and preceding.end == row.start and preceding.destination == row.origin:
            count += 1
        if following and following.start == row.end and following.origin == row.destination:
            count += 1
        return count

    if neighbours_met(second) > neighbours_met(step.first):
        believed = second
        step.odd_row = step.first
    else:
        believed = step.first
        step.odd_row = second
    step.origin, step.destination, step.start, step.end = believed.places_and_times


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


# A cell that says where a stop is: the place, its step, and whether it is the step's destination.
_Vote = tuple[str, Step, bool]


def _locate(stop: Stop, arriving: Leg | None, leaving: Leg | None) -> list[Slip]:
    """Sets the place of a stop, and the ends of its legs, from every cell that names it. Gives those that differ."""
    votes = _votes(stop, arriving, leaving)
    places = [place for place, _, _ in votes] or [ROAD]
    stop.place = places[0]
    stop.leaves_from = places[-1]
    slips = []
    if places.count(stop.place) < len(places):
        winner = _clear_winner(votes)
        if winner is None:
            slips = _jumps(votes)
        else:
            stop.place = winner
            stop.leaves_from = winner
            slips = _outvoted(votes, winner)
    if arriving:
        arriving.destination = stop.place
    if leaving:
        leaving.origin = stop.leaves_from
    return slips


def _votes(stop: Stop, arriving: Leg | None, leaving: Leg | None) -> list[_Vote]:
    votes = []
    if arriving and arriving.destination != ROAD:
        votes.append((arriving.destination, arriving.moves[-1], True))
    for step in stop.steps:
        if step.origin != ROAD:
            votes.append((step.origin, step, False))
        if step.destination != ROAD:
            votes.append((step.destination, step, True))
    if leaving and leaving.origin != ROAD:
        votes.append((leaving.origin, leaving.moves[0], False))
    return votes


def _clear_winner(votes: list[_Vote]) -> str | None:
    """The place at which the stop both begins and ends, or else that of a majority against one step alone."""
    places = [place for place, _, _ in votes]
    if places[0] == places[-1]:
        return places[0]
    winner, count = Counter(places).most_common(1)[0]
    against = [step for place, step, _ in votes if place != winner]
    if count > len(against) and against[0] is against[-1]:
        return winner
    return None


def _outvoted(votes: list[_Vote], winner: str) -> list[Slip]:
    """One slip for each run of cells that name the same wrong place."""
    slips = []
    previous = winner
    for place, step, at_end in votes:
        if place not in (winner, previous):
            slips.append(Slip(step, expected=winner, actual=place, at_end=at_end, outvoted=True))
        previous = place
    return slips


def _jumps(votes: list[_Vote]) -> list[Slip]:
    """One slip for each change of place."""
    slips = []
    for (previous, _, _), (place, step, at_end) in pairwise(votes):
        if place != previous:
            slips.append(Slip(step, expected=previous, actual=place, at_end=at_end, outvoted=False))
    return slips
