"""Writes out one way of filling a day: from a given start, with given breaks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from planner_gui.checker.inference.outline import Drive, Outline
from planner_gui.checker.inference.stays import PlacedBreak, PlacedWork, Stay
from planner_gui.checker.rules.driving import driving_of
from planner_gui.model.driving_law import Law
from planner_gui.model.itinerary import steps_of
from planner_gui.model.schedule import ROAD, Activity, Day

BreaksBySlot = Mapping[int, Sequence[PlacedBreak]]  # the slots number a day's stays and drives together, in order


def stay_slot(number: int) -> int:
    return 2 * number


def drive_slot(number: int) -> int:
    return 2 * number + 1


class SpareTime(Enum):
    """What becomes of the time that nothing else needs."""

    WAITING = auto()  # and a leg with no break on it is driven slowly
    LATE_BREAKS = auto()  # the law's breaks, each as late as it allows
    LONGER_BREAKS = auto()  # as that, but a break on the road first grows to the length that the law counts


class NextBreak(NamedTuple):
    """The next break that a driving-time law asks for."""

    after: int  # so much more driving; below 0 if it is overdue
    length: int


def filled_day(outline: Outline, start: int, breaks: BreaksBySlot, law: Law, spare_time: SpareTime) -> Day:
    writer = _RowWriter(outline, start, law, spare_time)
    for number, stay in enumerate(outline.stays):
        writer.write_stay(stay, breaks.get(stay_slot(number), ()))
        if number < len(outline.drives):
            writer.write_drive(outline.drives[number], breaks.get(drive_slot(number), ()))
    return replace(outline.day, activities=tuple(writer.rows))


def next_break(rows: Sequence[Activity], law: Law) -> NextBreak:
    """After these rows. One more second of driving is added to them, so that a break at their end is counted."""
    end = rows[-1].end if rows else 0
    one_second = Activity("TO", origin=ROAD, destination=ROAD, start=end, end=end + 1)
    *_, driving = driving_of(steps_of((*rows, one_second)), law)
    spell = driving.spell - 1
    return NextBreak(after=law.spell - spell, length=law.second_part if driving.has_first_part else law.rest)


class _RowWriter:
    """The rows of a day so far, and the time that they have reached."""

    def __init__(self, outline: Outline, start: int, law: Law, spare_time: SpareTime) -> None:
        self.outline = outline
        self.law = law
        self.spare_time = spare_time
        self.takes_driving_breaks = spare_time is not SpareTime.WAITING
        self.clock = start
        self.rows: list[Activity] = []
        self.lowest_number = min([0, *(row.row for row in outline.day.activities)])  # inferred rows count down
        self.belongs_to = outline.stays[0].row  # the row of the sheet for which rows are being inferred
        if outline.sign_on is not None:
            self._add("SW", outline.stays[0].place, start + outline.sign_on)

    def write_stay(self, stay: Stay, breaks: Sequence[PlacedBreak]) -> None:
        self.belongs_to = stay.row
        is_first = stay is self.outline.stays[0]
        is_last = stay is self.outline.stays[-1]
        unlisted = [Activity(rest.code, stay.place, stay.place, rest.start, rest.end) for rest in breaks]
        unlisted += [_row_of(work) for work in stay.lay_out(breaks, self.clock).work]
        unlisted.sort(key=lambda row: (row.start, row.end))
        place = stay.place
        for row in _merged(stay.listed, [self._inferred(row) for row in unlisted]):
            goes_on_signing = row.code in ("SW", "FW") and self.rows and self.rows[-1].code == row.code
            if goes_on_signing and row.start > self.clock:
                self._add(row.code, place, row.start)
            self._idle_until(row.start, place, is_between_legs=not (is_first or is_last))
            self.rows.append(row)
            self.clock = row.end
            place = row.destination
        if not is_last:
            self._idle_until(stay.end or 0, place, is_between_legs=not is_first)
        elif self.outline.sign_off is not None:
            on_duty_until = (stay.start or 0) + self.outline.day.tail
            self._idle_until(on_duty_until - self.outline.sign_off, place, is_between_legs=False)
            self._add("FW", place, self.clock + self.outline.sign_off)

    def write_drive(self, drive: Drive, breaks: Sequence[PlacedBreak]) -> None:
        """As it is listed, or cut into pieces around the breaks on the road."""
        step = drive.step
        if not breaks and not (self.takes_driving_breaks and drive.spare):
            self.rows += step.rows
            self.clock = step.end
            return
        self.belongs_to = step.first.sheet_row
        self.clock = step.start
        to_drive = step.length - drive.spare
        spare = drive.spare - sum(rest.length for rest in breaks)
        for rest in breaks:
            to_drive, spare = self._take_driving_breaks(drive, to_drive, spare, until=rest.start)
            driven = min(to_drive, rest.start - self.clock)
            self._move(drive, driven, ROAD)
            to_drive -= driven
            spare -= rest.start - self.clock
            self._idle_until(rest.start, ROAD, is_between_legs=True)
            self._add(rest.code, ROAD, rest.end)
            spare -= self._lengthen(rest, spare, breaks)
        to_drive, spare = self._take_driving_breaks(drive, to_drive, spare, until=step.end)
        if spare > 0 and self.takes_driving_breaks:  # it is spent at the end, where it does most for the next leg
            self._move(drive, to_drive, ROAD)
            to_drive = 0
        self._idle_until(step.end - to_drive, ROAD, is_between_legs=True)
        self._move(drive, to_drive, step.destination)

    def _inferred(self, row: Activity) -> Activity:
        self.lowest_number -= 1
        return row._replace(row=self.lowest_number, like=self.belongs_to, inferred=True)

    def _add(self, code: str, place: str, end: int) -> None:
        self.rows.append(self._inferred(Activity(code, place, place, self.clock, end)))
        self.clock = end

    def _idle_until(self, time: int, place: str, is_between_legs: bool) -> None:
        """As a wait; or as a driving break, where that helps and the law would not count a wait."""
        if time <= self.clock:
            return
        is_break = is_between_legs and self.takes_driving_breaks and self.law.spell and not self.law.work_is_rest
        self._add("DB" if is_break else "WD", place, time)

    def _take_driving_breaks(self, drive: Drive, to_drive: int, spare: int, until: int) -> tuple[int, int]:
        """Those that the law asks for before `until`. Gives the driving and the spare time that are left."""
        if not (self.takes_driving_breaks and self.law.spell):
            return to_drive, spare
        while spare > 0:
            owed = next_break(self.rows, self.law)
            if not 0 <= owed.after < min(to_drive, until - self.clock):
                break
            self._move(drive, owed.after, ROAD)
            length = min(owed.length, spare, until - self.clock)
            self._add("DB", ROAD, self.clock + length)
            to_drive -= owed.after
            spare -= length
        return to_drive, spare

    def _lengthen(self, rest: PlacedBreak, spare: int, breaks: Sequence[PlacedBreak]) -> int:
        """Draws out the break just taken until the law counts it, if there is room. Gives the time that this takes."""
        if self.spare_time is not SpareTime.LONGER_BREAKS:
            return 0
        if next_break(self.rows, self.law).after == self.law.spell:  # it counts already
            return 0
        room = min((other.start - rest.end for other in breaks if other.start >= rest.end), default=spare)
        lacking = self.law.rest - rest.length
        if not 0 < lacking <= min(spare, room):
            return 0
        self._add("DB", ROAD, self.clock + lacking)
        return lacking

    def _move(self, drive: Drive, length: int, destination: str) -> None:
        """Writes one piece of a leg. The first piece keeps the leg's rows of the sheet."""
        step = drive.step
        is_first_piece = not self.rows or self.rows[-1].destination != ROAD or self.clock == step.start
        if length or is_first_piece or destination != ROAD:
            for row in step.rows:
                piece = row._replace(destination=destination, start=self.clock, end=self.clock + length)
                if not is_first_piece:
                    piece = self._inferred(piece._replace(origin=ROAD, miles=None))
                self.rows.append(piece)
        self.clock += length


def _row_of(work: PlacedWork) -> Activity:
    row = Activity(work.code, work.place, work.place, work.start, work.end)
    if work.load:
        return row._replace(load=work.load.id, earl=work.load.eavl, larr=work.load.larr)
    return row


def _merged(listed: Sequence[Activity], inferred: Sequence[Activity]) -> list[Activity]:
    """Both by time, but with the listed rows in their own order, even where that is wrong."""
    rows = []
    waiting = list(inferred)
    for row in listed:
        while waiting and waiting[0].end <= row.start:
            rows.append(waiting.pop(0))
        rows.append(row)
    return rows + waiting
