"""A day as the order of its work, apart from its times, and the pieces that this order comes to."""

from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.model.network import Domicile, Load, Network
from planner_gui.model.schedule import Activity
from planner_gui.planning.pieces import FINISH, IN, NEVER, OUT, ROAD, YARD


@dataclass(frozen=True, slots=True, eq=False)
class Job:
    """One haul, or one spell of yard work. `like` is the row that it had, whose other cells it keeps."""

    load: str | None
    origin: str
    destination: str
    eavl: int
    larr: int
    yard: int | None = None
    alone: bool = False
    like: Activity | None = None


class Event(NamedTuple):
    job: Job
    is_drop: bool = False

    @property
    def place(self) -> str:
        return self.job.destination if self.is_drop else self.job.origin


class Duty(NamedTuple):
    home: Domicile
    events: tuple[Event, ...]

    @property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(event.job.load for event in self.events if event.job.load))

    def without(self, *loads: str | None) -> "Duty":
        return Duty(self.home, tuple(event for event in self.events if event.job.load not in loads))


class Piece(NamedTuple):
    kind: int
    length: int
    place: str  # where it ends
    eavl: int = 0
    larr: int = NEVER
    jobs: tuple[Job, ...] = ()
    miles: float = 0.0


def events_of(load: Load, network: Network, like: Activity | None = None) -> tuple[Event, ...]:
    """The load's yard work, its taking and its drop, as far as it has them."""
    events = []
    if load.yard_work is not None:
        events.append(Event(Job(load.id, load.origin, load.origin, load.eavl, load.larr, load.yard_work, like=like)))
    if load.hauled:
        haul = Job(
            load.id, load.origin, load.destination, load.eavl, load.larr, None, not network.can_double(load), like
        )
        events += [Event(haul), Event(haul, True)]
    return tuple(events)


def pieces_of(duty: Duty, network: Network, origin: str | None = None) -> tuple[list[Piece], str | None]:
    """The same pieces as the timing kernel's, and the rule that the order breaks whatever its times."""
    pieces: list[Piece] = []
    aboard: list[Job] = []
    place, ready, arrival, fault = origin or duty.home.location, 0, 0, None
    for event in (*duty.events, None):
        target = event.place if event else duty.home.location
        if target != place:
            count = min(len(aboard), 2)
            way, start, end = (
                network.roads.planned_way(place, target, count),
                network.locations[place],
                network.locations[target],
            )
            if len(aboard) > 2 or (count == 2 and any(job.alone for job in aboard)):
                fault = "trailer.combination"
            fault = fault or (None if way else "arc.none")
            pieces += (
                Piece(OUT, start.turn_out[count], place, ready),
                Piece(ROAD, way.time if way else 0, target, jobs=tuple(aboard), miles=way.miles if way else 0.0),
                Piece(IN, end.wash + end.turn_in[count], target),
            )
            place, ready, arrival = target, 0, len(pieces) - 1
        if event is None:
            break
        job = event.job
        if event.is_drop:
            aboard.remove(job)
            pieces[arrival] = pieces[arrival]._replace(larr=min(pieces[arrival].larr, job.larr))
        elif job.yard is not None:
            pieces.append(Piece(YARD, job.yard, place, job.eavl, job.larr, (job,)))
        else:
            aboard.append(job)
            ready = max(ready, job.eavl)
    return [*pieces, Piece(FINISH, duty.home.sign_off, place)], fault
