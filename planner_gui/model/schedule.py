"""A schedule: each driver's day as the rows of the Schedule sheet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from planner_gui.model.source import SourceSheet

ROAD = "ROAD"  # the place of a driver who stops in the middle of a leg
BREAK_CODES = ("B1", "M", "B2")
TRAILER_CODES = ("F", "MT")
MOVE_CODES = ("F", "MT", "TO")
ALL_BUT_LEGS = frozenset(("SW", "FW", "TA", "WA", "WD", "OV", "DB", *BREAK_CODES))
ACTIVITY_NAMES = {
    "SW": "start of work",
    "FW": "finish of work",
    "TA": "turn",
    "WA": "wash",
    "WD": "wait",
    "F": "move with a full trailer",
    "MT": "move with an empty trailer",
    "TO": "tractor-only move",
    "OV": "yard work",
    "B1": "first break",
    "M": "meal",
    "B2": "second break",
    "DB": "driving break",
}
_FIRST_ROW = 2  # of a new sheet, below its header


class Activity(NamedTuple):
    """One row of a schedule: what a driver does, from where to where, and when. A double has a row for each trailer."""

    code: str
    origin: str
    destination: str
    start: int
    end: int
    load: str | None = None
    earl: int | None = None  # with `larr`, the trailer's window as the row itself states it
    larr: int | None = None
    label: tuple[str | None, str | None] = (None, None)  # the carrier's `load` and `sort`
    miles: float | None = None
    row: int = 0  # in the sheet; below 0 for a row that an edit has added
    like: int = 0  # the row of the sheet whose further cells an added row takes
    inferred: bool = False  # the sheet does not list it; `like` is then the row that it belongs to

    @property
    def places_and_times(self) -> tuple[str, str, int, int]:
        """The cells that the two rows of a double have in common."""
        return self.origin, self.destination, self.start, self.end

    @property
    def is_move(self) -> bool:
        return self.code in MOVE_CODES and (self.origin != self.destination or self.origin == ROAD)

    @property
    def fills_a_gap(self) -> bool:
        """Whether it is inferred, and is not just a later piece of a listed leg."""
        return self.inferred and not self.is_move

    @property
    def sheet_row(self) -> int:
        """Its own row of the sheet, or else the one that it belongs to."""
        return self.row if self.row > 0 else self.like

    @property
    def is_yard_work(self) -> bool:
        return self.code == "OV" or (self.code in TRAILER_CODES and not self.is_move)

    @property
    def has_trailer(self) -> bool:
        return self.code in TRAILER_CODES or self.code == "OV"

    @property
    def is_unnamed_empty(self) -> bool:
        """Whether it has an empty trailer and names no load. See `Schedule.is_spare_empty`."""
        return self.code == "MT" and self.load is None


@dataclass(frozen=True, slots=True)
class Day:
    """One driver's rows, in order."""

    driver: str
    activities: tuple[Activity, ...]
    domicile: str | None = None  # the location in the `dom` column
    name: str | None = None
    lead: int = 0  # a list of stops has the driver there so long before the first leg
    tail: int = 0  # and so long after the last

    @property
    def essentials(self) -> list[tuple[object, ...]]:
        """What each row does, without where it stands in the sheet."""
        return [(row.code, row.origin, row.destination, row.start, row.end, row.load) for row in self.activities]


class Acceptance(NamedTuple):
    """One finding that the dispatcher lets stand. It lapses if the fault grows past `allowance`, in seconds."""

    rule: str
    driver: str | None
    load: str | None
    place: str | None
    allowance: int | None
    note: str
    activity: str | None = None  # which of the day's rows it is about; None for the first that fits


class Pins(NamedTuple):
    """What replanning leaves alone: whole days, and loads that stay with their driver."""

    drivers: frozenset[str] = frozenset()
    loads: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Schedule:
    """The days of all drivers, with what the dispatcher has accepted and pinned, and how its sheet was read."""

    days: tuple[Day, ...]
    source: SourceSheet | None = None
    accepted: tuple[Acceptance, ...] = ()
    as_read: Mapping[str, Day] = field(default_factory=dict, compare=False, repr=False)  # the days of `source`
    wraps: bool = False  # the sheet's clock starts again at midnight
    accepted_as_read: tuple[Acceptance, ...] = ()
    pins: Pins = Pins()  # noqa: RUF009 - immutable
    pins_as_read: Pins = Pins()  # noqa: RUF009
    unlisted: frozenset[str] = frozenset()  # the codes that the sheet leaves out, and that the checker infers
    is_list_of_legs: bool = False  # it lists nothing else, and is saved so

    @property
    def sheet(self) -> str:
        return self.source.sheet if self.source else "Schedule"

    def is_spare_empty(self, row: Activity) -> bool:
        """Whether the row has an empty trailer that is no load. Only a carrier's own list may have those."""
        return bool(self.unlisted) and row.is_unnamed_empty

    def renumbered(self) -> "Schedule":
        """With its rows numbered as they will stand in a new sheet."""
        days = []
        first = _FIRST_ROW
        for day in self.days:
            rows = tuple(row._replace(row=number) for number, row in enumerate(day.activities, first))
            days.append(replace(day, activities=rows))
            first += len(rows)
        return Schedule(tuple(days), accepted=self.accepted, pins=self.pins)

    def detached(self) -> "Schedule":
        """Without the cells of its sheet, which another process does not need."""
        return Schedule(
            self.days,
            accepted=self.accepted,
            pins=self.pins,
            unlisted=self.unlisted,
            is_list_of_legs=self.is_list_of_legs,
        )


class TimeAtDoor(NamedTuple):
    """An unbroken time for which a tractor holds a door."""

    place: str
    start: int
    end: int
    row: int  # that of its first turn


def turns_of(rows: Iterable[Activity]) -> list[TimeAtDoor]:
    """One driver's times at a door. An out-turn that follows the in-turn at once is the same time."""
    turns: list[TimeAtDoor] = []
    for row in rows:
        if row.code != "TA" or row.end <= row.start:
            continue
        last = turns[-1] if turns else None
        if last and last.place == row.origin and last.start <= row.start <= last.end:
            turns[-1] = TimeAtDoor(last.place, last.start, max(row.end, last.end), last.row)
        else:
            turns.append(TimeAtDoor(row.origin, row.start, row.end, row.row))
    return turns
