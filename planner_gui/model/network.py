"""The data of one night: places, roads, loads, work rules and costs."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import DAY, Unit
from planner_gui.model.driving_law import NO_LAW, Law
from planner_gui.model.hours import ALWAYS, NO_LIMIT, Docks, Hours
from planner_gui.model.problems import Problem
from planner_gui.model.roads import Arc, Roads
from planner_gui.model.source import SourceSheet

CONFIGURATIONS = ("tractor only", "single", "double")  # by the number of trailers

_LONGEST_DAY = 7 * DAY  # a longer maxDay does not widen the horizon
_LETTERS_OF_A_NAME = 4  # an ID that begins with so many letters, and has more to it, reads as a name


class DataSheet(StrEnum):
    """The data sheets, by their usual names."""

    LOCATIONS = "Locations"
    ARCS = "Arcs"
    TRAILERS = "Trailers"
    REQUIREMENTS = "Requirements"
    WORK_RULES = "Work rules"
    BREAKS = "Breaks"
    DOCKS = "Docks"
    COSTS = "Costs"
    SETTINGS = "Settings"
    TRAVEL_TIMES = "Travel times"  # these two are square tables, in place of Arcs
    DISTANCES = "Distances"
    ASSUMED = "Assumed"


NEEDED_TO_PLAN = (
    DataSheet.LOCATIONS,
    DataSheet.ARCS,
    DataSheet.TRAILERS,
    DataSheet.REQUIREMENTS,
    DataSheet.WORK_RULES,
    DataSheet.COSTS,
)


@dataclass(frozen=True, slots=True)
class Location:
    """A site at which drivers stop."""

    id: str
    turn_in: tuple[int, int, int]  # the time to get in and drop the trailers, by configuration
    turn_out: tuple[int, int, int]  # the time to take them and get out
    wash: int = 0  # the time that it takes; 0 where there is none
    name: str | None = None
    code: str | None = None
    lat: float | None = None
    lon: float | None = None
    row: int = 0
    no_relay: bool = False
    hours: Hours = ALWAYS
    docks: Docks = NO_LIMIT
    no_doubles: bool = False
    no_trailers: frozenset[str] = frozenset()  # types

    def bars(self, trailers: int, types: frozenset[str]) -> bool:
        """Whether it is closed to so many trailers, or to one of these types."""
        return (self.no_doubles and trailers > 1) or not self.no_trailers.isdisjoint(types)


@dataclass(frozen=True, slots=True)
class TrailerType:
    """A type of trailer, and whether it may be one of a double."""

    id: str
    doubleable: bool
    row: int = 0


@dataclass(frozen=True, slots=True)
class Load:
    """One row of Requirements: a trailer that must be moved within a window, or have yard work done, or both."""

    id: str
    origin: str
    destination: str
    eavl: int  # earliest available
    larr: int  # latest arrival
    trailer: str  # its type
    override: int | None = None  # the yard work of an override load
    row: int = 0
    handed_over: bool = False  # a later leg of a relay, whose yard work is behind it

    @property
    def hauled(self) -> bool:
        return self.origin != self.destination

    @property
    def yard_work(self) -> int | None:
        """Its time, or None. A load that goes nowhere is yard work, even where it is not marked as an override."""
        if self.handed_over:
            return None
        if self.override is None and not self.hauled:
            return 0
        return self.override


@dataclass(frozen=True, slots=True)
class Domicile:
    """A location at which drivers start and end their days, with the work rules that hold for them."""

    id: str
    location: str
    min_drivers: int
    max_drivers: int | None  # None for no limit
    max_day: int
    min_day: int  # a shorter day is paid as this long, and the rest of a longer one is overtime
    sign_on: int  # the time to start work
    sign_off: int  # the time to finish work
    unpaid_break: int  # the most break time in a day that is not paid
    paid_break: int = 0
    row: int = 0
    hours: Hours = ALWAYS


@dataclass(frozen=True, slots=True)
class Break:
    """A break that must start from `early` to `late`, both counted from the start of the driver's day."""

    code: str
    early: int
    late: int
    length: int


@dataclass(frozen=True, slots=True)
class BreakPattern:
    """One row of Breaks. A break of no length is not owed, and is left out."""

    id: str
    breaks: tuple[Break, ...]
    row: int = 0


@dataclass(frozen=True, slots=True)
class Costs:
    """The rates by which a day is priced."""

    per_mile: tuple[float, float, float]  # by configuration
    per_hour: tuple[float, float, float]
    overtime: tuple[float, float, float]
    per_driver: float = 0.0


@dataclass(frozen=True, slots=True)
class Settings:
    """What the Settings sheet says: how times and money are written, and the rules that hold everywhere."""

    day_start: int = 0  # a load that is available earlier on the clock belongs to the next day
    unit: Unit = Unit.HUNDREDTHS
    date: str | None = None  # ISO
    currency: str = "$"
    distance_unit: str = "mi"
    clock_cells: bool = False  # times were typed as clock times, and are written back so
    others: tuple[tuple[str, object], ...] = ()  # further names and values, which are written back as they are
    relay_margin: int = 0  # the least time from one driver's drop of a trailer to another's taking it
    law: Law = NO_LAW
    actor: str = "driver"  # what a line of the board stands for
    day_first: bool | None = None  # in dates that are kept as text
    # How the sheet was read, which two equal settings need not share.
    stated: frozenset[str] = field(default=frozenset(), compare=False)  # the names that have a value in the sheet
    defaults: tuple[tuple[str, object], ...] = field(default=(), compare=False)  # those stated for missing data
    uses_defaults: bool = field(default=False, compare=False)  # else a rule that lacks its data is not checked
    period: tuple[dt.date, dt.date] | None = field(default=None, compare=False)  # the rows of other days are not read

    @property
    def day_one(self) -> dt.date | None:
        return dt.date.fromisoformat(self.date) if self.date else None

    def money(self, amount: float, signed: bool = False) -> str:
        """`$1,210.50` or `-CHF 3.00`. If it is `signed`, an amount that is not negative has a plus."""
        space = " " if self.currency[-1:].isalpha() else ""
        text = f"{self.currency}{space}{abs(amount):,.2f}"
        if round(amount, 2) < 0:
            return f"-{text}"
        return f"+{text}" if signed else text

    def day_name(self, days_after_first: int) -> str:
        if self.date is None:
            return f"Day {days_after_first + 1}"
        date = dt.date.fromisoformat(self.date) + dt.timedelta(days_after_first)
        return f"{date:%a} {date.day} {date:%b}"


@dataclass(frozen=True, eq=False)
class Network:
    """All the data that a schedule is checked against, or planned from.

    `parts` names the sheets that were given: a schedule can be checked with only some, or none.
    """

    locations: Mapping[str, Location] = field(default_factory=dict)
    arcs: tuple[Arc, ...] = ()
    trailers: Mapping[str, TrailerType] = field(default_factory=dict)
    loads: Mapping[str, Load] = field(default_factory=dict)
    domiciles: Mapping[str, Domicile] = field(default_factory=dict)  # by location
    break_patterns: tuple[BreakPattern, ...] = ()
    costs: Costs | None = None
    settings: Settings = field(default_factory=Settings)
    parts: frozenset[DataSheet] = frozenset(DataSheet)
    sources: Mapping[DataSheet, SourceSheet] = field(default_factory=dict)
    assumed: tuple[Assumption, ...] = ()
    unread: tuple[Assumption, ...] = ()  # the sheets that were not read
    unchecked: Mapping[str, str] = field(default_factory=dict)  # why a rule lacks its data, though its sheet is there
    unfinished: tuple[Problem, ...] = ()  # of rows that are still being typed, and are left out until they are whole

    @cached_property
    def roads(self) -> Roads:
        return Roads(self.arcs)

    @cached_property
    def barred_types(self) -> frozenset[str]:
        """The trailer types that some location or arc is closed to."""
        at_sites = frozenset(name for place in self.locations.values() for name in place.no_trailers)
        on_roads = frozenset(name for arc in self.arcs for name in arc.no_trailers)
        return at_sites | on_roads

    def types_of(self, loads: Iterable[str | None]) -> frozenset[str]:
        """The barred types among these loads."""
        barred = self.barred_types
        if not barred:
            return barred
        return barred.intersection(self.loads[name].trailer for name in loads if name and name in self.loads)

    @cached_property
    def docked(self) -> dict[str, Docks]:
        """The doors of each location that has a limit on them."""
        return {name: place.docks for name, place in self.locations.items() if place.docks}

    @cached_property
    def can_be_blocked(self) -> frozenset[str]:
        """The locations with opening hours or docks."""
        return frozenset(name for name, place in self.locations.items() if place.docks or not place.hours.always)

    @cached_property
    def horizon(self) -> tuple[int, int]:
        """All the time in which a day could lie."""
        longest = min(_LONGEST_DAY, max((home.max_day for home in self.domiciles.values()), default=0))
        loads = self.loads.values()
        first = min((load.eavl for load in loads), default=0)
        last = max((load.larr for load in loads), default=0)
        return first - longest - DAY, last + longest + 2 * DAY

    def lacks(self, *parts: DataSheet) -> list[DataSheet]:
        return [part for part in parts if part not in self.parts]

    @property
    def is_complete(self) -> bool:
        """Whether it has all that planning and mending need."""
        return not self.lacks(*NEEDED_TO_PLAN) and (self.settings.uses_defaults or not self.unchecked)

    def place_name(self, place: str) -> str:
        """What a sentence calls the location with this ID."""
        location = self.locations.get(place)
        if location and location.name:
            return location.name
        if not place:
            return "No yard"
        reads_as_name = len(place) > _LETTERS_OF_A_NAME and place[:_LETTERS_OF_A_NAME].isalpha()
        if location is None and reads_as_name:
            return place
        return f"location {place}"

    def can_double(self, load: Load) -> bool:
        trailer = self.trailers.get(load.trailer)
        return load.override is None and (trailer is None or trailer.doubleable)

    def sheet_name(self, part: DataSheet) -> str:
        return self.sources[part].sheet if part in self.sources else part.value

    def problem(self, part: DataSheet, row: int, column: str, cause: str) -> Problem:
        """A problem at a cell of the user's sheet or, if the data came from none, with the sheet as a whole."""
        source = self.sources.get(part)
        return source.problem(row, column, cause) if source else Problem(cause, sheet=part.value)
