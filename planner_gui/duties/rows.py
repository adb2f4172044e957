"""Writes a timed duty out as the rows that a dispatcher would."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from planner_gui.duties import segments as kinds
from planner_gui.duties.driving_breaks import DRIVING_BREAK, HALT_FIELDS, SEGMENT_ENDS, UNLAWFUL, drive
from planner_gui.duties.duty import Segment, Task, break_table
from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.model.driving_law import Law
from planner_gui.model.network import Break, Domicile, Network
from planner_gui.model.schedule import ROAD, Activity

PlacedBreaks = Sequence[tuple[int, Break]]  # each after its slot; segments.py says what a slot is

_CODES = {kinds.OUT: "TA", kinds.YARD: "OV", kinds.FINISH: "FW"}
_ALWAYS_WRITTEN = ("SW", "FW", "OV")  # even if they take no time
_DECIMALS_OF_MILES = 3


class Halt(NamedTuple):
    """A break whose place has been worked out under a driving-time law."""

    slot: int
    driven: int  # on the slot's road before it
    rest: Break


class DriverState(NamedTuple):
    """What `driving_breaks.drive` reads of a driver. The kernels' DEPOT has the same fields."""

    sign_on: int  # for a duty that has begun, all its work so far
    max_day: int
    breaks_taken: int = 0
    spell: int = 0
    has_first_part: int = 0


def lawful_halts(
    law: Law,
    home: Domicile,
    segments: Sequence[Segment],
    start: int,
    breaks: Sequence[Break],
    slots: Sequence[int],
    frozen: FrozenPrefix | None = None,
) -> tuple[int, list[Halt]] | None:
    """The end of the duty and its halts; None if the law cannot be kept with this start and these slots."""
    table = break_table(breaks)
    driver = DriverState(home.sign_on, home.max_day)
    if frozen:
        work_so_far = frozen.rows[-1].end - start - table[frozen.breaks_taken].total
        driving = frozen.driving(law)
        driver = DriverState(work_so_far, home.max_day, frozen.breaks_taken, driving.spell, driving.has_first_part)
    blocked = defaultdict(tuple, {segment.place: segment.blocked for segment in segments if segment.blocked})
    packed_slots = sum(slot << kinds.SLOT_BITS * number for number, slot in enumerate(slots))
    found = [0] * (SEGMENT_ENDS + len(segments))
    end = drive(segments, len(segments), blocked, table, len(slots), packed_slots, start, driver, law, found)
    if end == UNLAWFUL or not home.hours.holds(start, end):
        return None

    halts = []
    for at in range(1, HALT_FIELDS * found[0], HALT_FIELDS):
        slot, driven, number, length = found[at : at + HALT_FIELDS]
        rest = Break("DB", 0, kinds.NEVER, length) if number == DRIVING_BREAK else breaks[number]
        halts.append(Halt(slot, driven, rest))
    return end, halts


def rows_of(
    network: Network,
    home: Domicile,
    segments: Sequence[Segment],
    start: int,
    breaks: PlacedBreaks,
    frozen_rows: Sequence[Activity] = (),
    halts: Sequence[Halt] | None = None,
) -> list[Activity]:
    """Under a driving-time law, `halts` take the place of `breaks`.

    A duty that has begun goes on from its frozen rows, and its first segment only marks that point.
    """
    writer = _RowWriter(network, home, start, frozen_rows)
    if halts is not None:
        breaks = [(halt.slot, halt.rest) for halt in halts]
    for index, segment in enumerate(segments):
        breaks_before = [rest for slot, rest in breaks if slot == 2 * index]
        writer.pause(breaks_before, segment, may_shift=halts is None)
        if segment.kind == kinds.ROAD and halts is not None:
            writer.drive_by_law(segment, [halt for halt in halts if halt.slot == 2 * index + 1])
        elif segment.kind == kinds.ROAD:
            writer.drive(segment, [rest for slot, rest in breaks if slot == 2 * index + 1])
        elif segment.kind == kinds.IN:
            wash = network.locations[segment.place].wash
            writer.stay("WA", wash)
            writer.stay("TA", segment.length - wash)
        elif index > 0 or not frozen_rows:
            writer.stay(_CODES[segment.kind], segment.length, segment.tasks[0] if segment.tasks else None)
    return writer.rows


class _RowWriter:
    """Adds one row after another, and keeps the driver's time and place."""

    def __init__(self, network: Network, home: Domicile, start: int, frozen_rows: Sequence[Activity]) -> None:
        self.network = network
        self.start = start
        self.rows = list(frozen_rows)
        self.clock = frozen_rows[-1].end if frozen_rows else start
        self.place = frozen_rows[-1].destination if frozen_rows else home.location
        if not frozen_rows:
            self.stay("SW", home.sign_on)

    def _add(self, row: Activity, task: Task | None) -> None:
        if task:
            load = self.network.loads.get(task.load or "")
            like = task.like or row
            row = row._replace(
                code="MT" if row.code == "F" and like.code == "MT" else row.code,
                load=task.load,
                earl=load.eavl if load else like.earl,
                larr=load.larr if load else like.larr,
                label=like.label,
                like=max(like.row, like.like),
            )
        self.rows.append(row)

    def stay(self, code: str, length: int, task: Task | None = None) -> None:
        if length > 0 or code in _ALWAYS_WRITTEN:
            self._add(Activity(code, self.place, self.place, self.clock, self.clock + length), task)
            self.clock += length

    def pause(self, breaks: list[Break], segment: Segment, may_shift: bool) -> None:
        """Writes the breaks and the waits that come before the segment."""
        for rest in breaks:
            begin = max(self.clock, self.start + rest.early)
            if begin > self.clock and len(breaks) == 1 and may_shift:  # one wait before it, not one on each side
                begin = max(begin, min(segment.eavl - rest.length, self.start + rest.late))
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
        begin, _ = next(segment.gaps(max(self.clock, segment.eavl)))
        self.stay("WD", begin - self.clock)

    def drive_by_law(self, road: Segment, halts: Sequence[Halt]) -> None:
        done = 0
        miles = road.miles
        for _, driven, rest in halts:
            self._move(driven - done, ROAD, road.tasks, miles)
            self.stay("WD", self.start + rest.early - self.clock)
            self.stay(rest.code, rest.length)
            done = driven
            miles = 0.0
        self._move(road.length - done, road.place, road.tasks, miles)

    def drive(self, road: Segment, breaks: list[Break]) -> None:
        """The breaks are spread evenly over the road, as far as their windows allow."""
        tick = self.network.settings.unit.tick
        length = road.length
        miles = road.miles
        for number, rest in enumerate(breaks):
            latest = self.start + rest.late
            time_between = 0
            for before, after in pairwise(breaks[number:]):
                time_between += before.length + tick
                latest = min(latest, self.start + after.late - time_between)
            stretches = len(breaks) - number + 1
            evenly = self.clock + length // stretches // tick * tick
            begin = max(self.clock, self.start + rest.early, min(evenly, latest))
            driven = min(length, begin - self.clock)
            self._move(driven, ROAD, road.tasks, miles)
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
            length -= driven
            miles = 0.0
        self._move(length, road.place, road.tasks, miles)

    def _move(self, length: int, destination: str, aboard: Sequence[Task], miles: float) -> None:
        if length or self.place != destination:
            row = Activity("F" if aboard else "TO", self.place, destination, self.clock, self.clock + length)
            # The leg's miles stand once, so that the column adds up in Excel.
            with_miles = row._replace(miles=round(miles, _DECIMALS_OF_MILES) or None)
            self._add(with_miles, aboard[0] if aboard else None)
            for task in aboard[1:]:
                self._add(row, task)
        self.clock += length
        self.place = destination
