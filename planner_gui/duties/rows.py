"""Writes a timed duty out as the rows that a dispatcher would."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.duties import segments as kinds
from planner_gui.duties.driving_breaks import HALT_FIELDS, drive
from planner_gui.duties.duty import Segment, Task, break_table
from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.model.driving_law import Law
from planner_gui.model.network import Break, Domicile, Network
from planner_gui.model.schedule import ROAD, Activity

Rests = Sequence[tuple[int, Break]]  # each break's slot: twice the piece that it precedes, plus 1 if on that road


class Halt(NamedTuple):
    """A break with its place worked out. `driven` is the driving before it, where its slot is on a road."""

    slot: int
    driven: int
    rest: Break


class _Driver(NamedTuple):
    """What `halts.drive` reads of a home."""

    sign_on: int
    max_day: int
    driven: int = 0
    spell: int = 0
    has_part: int = 0


def lawful_halts(
    law: Law,
    home: Domicile,
    pieces: Sequence[Segment],
    start: int,
    breaks: Sequence[Break],
    slots: Sequence[int],
    begun: FrozenPrefix | None = None,
) -> tuple[int, list[Halt]] | None:
    """The end of the day and its halts; None if the law cannot be kept with this start and these slots."""
    table = break_table(breaks)
    found = [0] * (kinds.ENDS + len(pieces))
    driver = _Driver(home.sign_on, home.max_day)
    if begun:
        driver = _Driver(begun.rows[-1].end - start - table[begun.rested].total, home.max_day, *begun.driving(law))
    gates = defaultdict(tuple, {piece.place: piece.gates for piece in pieces if piece.gates})
    packed = sum(slot << kinds.SLOT_BITS * k for k, slot in enumerate(slots))
    taken = begun.rested if begun else 0
    end = drive(pieces, len(pieces), gates, table, taken, len(slots), packed, start, driver, law, found)
    if end < 0 or not home.hours.holds(start, end):
        return None
    fields = (found[1 + HALT_FIELDS * n : 1 + HALT_FIELDS * (n + 1)] for n in range(found[0]))
    return end, [
        Halt(slot, at, breaks[k] if k >= 0 else Break("DB", 0, kinds.NEVER, length)) for slot, at, k, length in fields
    ]


def rows_of(
    network: Network,
    home: Domicile,
    pieces: Sequence[Segment],
    start: int,
    rests: Rests,
    begun: Sequence[Activity] = (),
    halts: Sequence[Halt] | None = None,
) -> list[Activity]:
    """A day that has `begun` goes on from those rows, and its first piece only marks that point.

    Under a driving-time law, `halts` take the place of `rests`.
    """
    writer = _Writer(network, home, start, begun)
    rests = rests if halts is None else [(h.slot, h.rest) for h in halts]
    for index, piece in enumerate(pieces):
        writer.rest([rest for slot, rest in rests if slot == 2 * index], piece, halts is None)
        if piece.kind == kinds.ROAD and halts is not None:
            writer.drive_by_law(piece, [halt for halt in halts if halt.slot == 2 * index + 1])
        elif piece.kind == kinds.ROAD:
            writer.drive(piece, [rest for slot, rest in rests if slot == 2 * index + 1])
        elif piece.kind == kinds.IN:
            wash = network.locations[piece.place].wash
            writer.stay("WA", wash)
            writer.stay("TA", piece.length - wash)
        elif index or not begun:
            code = {kinds.OUT: "TA", kinds.YARD: "OV", kinds.FINISH: "FW"}[piece.kind]
            writer.stay(code, piece.length, *piece.jobs)
    return writer.rows


class _Writer:
    def __init__(self, network: Network, home: Domicile, start: int, begun: Sequence[Activity]) -> None:
        self.network = network
        self.start = start
        self.clock = start
        self.place = home.location
        self.rows = list(begun)
        if begun:
            self.clock = begun[-1].end
            self.place = begun[-1].destination
        else:
            self.stay("SW", home.sign_on)

    def _add(self, row: Activity, job: Task | None) -> None:
        if job:
            load = self.network.loads.get(job.load or "")
            like = job.like or row
            earl, larr = (load.eavl, load.larr) if load else (like.earl, like.larr)
            code = "MT" if row.code == "F" and like.code == "MT" else row.code
            row = row._replace(
                code=code, load=job.load, earl=earl, larr=larr, label=like.label, like=max(like.row, like.like)
            )
        self.rows.append(row)

    def stay(self, code: str, length: int, job: Task | None = None) -> None:
        if length > 0 or code in ("SW", "FW", "OV"):
            self._add(Activity(code, self.place, self.place, self.clock, self.clock + length), job)
            self.clock += length

    def rest(self, rests: list[Break], piece: Segment, may_shift: bool) -> None:
        for rest in rests:
            begin = max(self.clock, self.start + rest.early)
            if begin > self.clock and len(rests) == 1 and may_shift:  # one wait before the break, not one on each side
                begin = max(begin, min(piece.eavl - rest.length, self.start + rest.late))
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
        self.stay("WD", next(piece.gaps(max(self.clock, piece.eavl)))[0] - self.clock)

    def drive_by_law(self, piece: Segment, halts: Sequence[Halt]) -> None:
        done = 0
        miles = piece.miles
        for _, driven, rest in halts:
            self._move(driven - done, ROAD, piece.jobs, miles)
            self.stay("WD", self.start + rest.early - self.clock)
            self.stay(rest.code, rest.length)
            done = driven
            miles = 0.0
        self._move(piece.length - done, piece.place, piece.jobs, miles)

    def drive(self, piece: Segment, rests: list[Break]) -> None:
        length = piece.length
        miles = piece.miles
        tick = self.network.settings.unit.tick
        for number, rest in enumerate(rests):
            latest = self.start + rest.late
            later = 0
            for before, after in zip(rests[number:], rests[number + 1 :], strict=False):
                later += before.length + tick
                latest = min(latest, self.start + after.late - later)
            halfway = self.clock + length // (len(rests) - number + 1) // tick * tick
            begin = max(self.clock, self.start + rest.early, min(halfway, latest))
            driven = min(length, begin - self.clock)
            self._move(driven, ROAD, piece.jobs, miles)
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
            length = length - driven
            miles = 0.0
        self._move(length, piece.place, piece.jobs, miles)

    def _move(self, length: int, destination: str, aboard: Sequence[Task], miles: float) -> None:
        if length or self.place != destination:
            row = Activity("F" if aboard else "TO", self.place, destination, self.clock, self.clock + length)
            # The leg's miles stand once, so that the column adds up in Excel.
            self._add(row._replace(miles=round(miles, 3) or None), aboard[0] if aboard else None)
            for job in aboard[1:]:
                self._add(row, job)
        self.clock = self.clock + length
        self.place = destination
