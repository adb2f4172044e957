"""Writes out one way of filling a day: from a given start, with given breaks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto

from planner_gui.checker.inference.outline import Drive, Outline
from planner_gui.checker.inference.stays import Rest, Stay
from planner_gui.checker.rules.driving import driving_of
from planner_gui.model.driving_law import Law
from planner_gui.model.itinerary import steps_of
from planner_gui.model.schedule import ROAD, Activity, Day

Rests = Mapping[int, Sequence[Rest]]  # by slot: stay `i` is slot `2 * i`, and drive `i` is the slot after it


class SpareTime(Enum):
    """What becomes of the time that nothing else needs."""

    WAITING = auto()  # and a leg with no break on it is driven slowly
    LATE_BREAKS = auto()  # the law's breaks, each as late as it allows
    LONGER_BREAKS = auto()  # as that, but a break on the road first grows to the length that the law counts


def filled_day(outline: Outline, start: int, rests: Rests, law: Law, spare: SpareTime = SpareTime.WAITING) -> Day:
    writer = _Writer(outline, start, law, spare)
    for number, stay in enumerate(outline.stays):
        writer.stay(stay, rests.get(2 * number, ()))
        if number < len(outline.drives):
            writer.drive(outline.drives[number], rests.get(2 * number + 1, ()))
    return replace(outline.day, activities=tuple(writer.rows))


def driving_spell(rows: Sequence[Activity], law: Law) -> tuple[int, int]:
    """After these rows: how much more driving the law allows, and how long a break would then have to be."""
    end = rows[-1].end if rows else 0
    *_, probe = driving_of(steps_of((*rows, Activity("TO", ROAD, ROAD, end, end + 1))), law)
    return law.spell - probe.spell + 1, law.second_part if probe.has_first_part else law.rest


class _Writer:
    def __init__(self, outline: Outline, start: int, law: Law, spare: SpareTime) -> None:
        self.outline = outline
        self.law = law
        self.spare = spare
        self.clock = start
        self.rows: list[Activity] = []
        self.number = min(0, *(row.row for row in outline.day.activities))
        self.belongs_to = outline.stays[0].row
        if outline.sign_on is not None:
            self._add("SW", outline.stays[0].place, start + outline.sign_on)

    def _inferred(self, row: Activity) -> Activity:
        self.number -= 1
        return row._replace(row=self.number, like=self.belongs_to, inferred=True)

    def _add(self, code: str, place: str, end: int) -> None:
        self.rows.append(self._inferred(Activity(code, place, place, self.clock, end)))
        self.clock = end

    def _idle_until(self, time: int, place: str, is_between_legs: bool) -> None:
        if time > self.clock:
            counts = self.spare is not SpareTime.WAITING and self.law.spell and not self.law.work_is_rest
            self._add("DB" if counts and is_between_legs else "WD", place, time)

    def stay(self, stay: Stay, rests: Sequence[Rest]) -> None:
        self.belongs_to = stay.row
        is_first = stay is self.outline.stays[0]
        is_last = stay is self.outline.stays[-1]
        inferred = [Activity(rest.code, stay.place, stay.place, rest.start, rest.end) for rest in rests]
        for code, start, end, place, load in stay.lay(rests, self.clock).work:
            window = (load.id, load.eavl, load.larr) if load else ()
            inferred.append(Activity(code, place, place, start, end, *window))
        place = stay.place
        for row in _merged(stay.listed, [self._inferred(row) for row in sorted(inferred, key=lambda row: row[3:5])]):
            is_same_task = bool(self.rows) and self.rows[-1].code == row.code and row.code in ("SW", "FW")
            if is_same_task and row.start > self.clock:
                self._add(row.code, place, row.start)
            self._idle_until(row.start, place, not (is_first or is_last))
            self.rows.append(row)
            self.clock = row.end
            place = row.destination
        if not is_last:
            self._idle_until(stay.end or 0, place, not is_first)
        elif self.outline.sign_off is not None:
            on_duty_until = (stay.start or 0) + self.outline.day.tail
            self._idle_until(on_duty_until - self.outline.sign_off, place, False)
            self._add("FW", place, self.clock + self.outline.sign_off)

    def drive(self, drive: Drive, rests: Sequence[Rest]) -> None:
        step = drive.step
        if not rests and (self.spare is SpareTime.WAITING or not drive.spare):
            self.rows += step.rows
            self.clock = step.end
            return
        self.belongs_to = step.first.sheet_row
        self.clock = step.start
        left = step.length - drive.spare  # of driving
        spare = drive.spare - sum(rest.end - rest.start for rest in rests)
        for rest in (*rests, None):
            until = rest.start if rest else step.end
            left, spare = self._drive_by_law(drive, left, spare, until)
            if rest:
                driven = min(left, until - self.clock)
                self._move(drive, driven, ROAD)
                left -= driven
                spare -= until - self.clock
                self._idle_until(until, ROAD, True)
                self._add(rest.code, ROAD, rest.end)
                spare -= self._lengthen(rest, spare, rests)
        if spare > 0 and self.spare is not SpareTime.WAITING:  # at the end, where it does most for the next leg
            self._move(drive, left, ROAD)
            left = 0
        self._idle_until(step.end - left, ROAD, True)
        self._move(drive, left, step.destination)

    def _drive_by_law(self, drive: Drive, left: int, spare: int, until: int) -> tuple[int, int]:
        """Takes the breaks that the law asks for before `until`. Gives the driving and the spare time that are left."""
        while self.spare is not SpareTime.WAITING and self.law.spell and spare > 0:
            allowed, owed = driving_spell(self.rows, self.law)
            if not 0 <= allowed < min(left, until - self.clock):
                break
            self._move(drive, allowed, ROAD)
            length = min(owed, spare, until - self.clock)
            self._add("DB", ROAD, self.clock + length)
            left = left - allowed
            spare = spare - length
        return left, spare

    def _lengthen(self, rest: Rest, spare: int, rests: Sequence[Rest]) -> int:
        if self.spare is not SpareTime.LONGER_BREAKS or driving_spell(self.rows, self.law)[0] == self.law.spell:
            return 0
        room = min((other.start - rest.end for other in rests if other.start >= rest.end), default=spare)
        more = self.law.rest - (rest.end - rest.start)
        if not 0 < more <= min(spare, room):
            return 0
        self._add("DB", ROAD, self.clock + more)
        return more

    def _move(self, drive: Drive, length: int, destination: str) -> None:
        """The first piece of a leg keeps its rows of the sheet."""
        step = drive.step
        is_first_piece = not self.rows or self.rows[-1].destination != ROAD or self.clock == step.start
        if length or is_first_piece or destination != ROAD:
            for row in step.rows:
                piece = row._replace(destination=destination, start=self.clock, end=self.clock + length)
                self.rows.append(piece if is_first_piece else self._inferred(piece._replace(origin=ROAD, miles=None)))
        self.clock += length


def _merged(listed: Sequence[Activity], inferred: Sequence[Activity]) -> list[Activity]:
    """By time, but with the listed rows in their own order, even where that is wrong."""
    rows = []
    waiting = list(inferred)
    for row in listed:
        while waiting and waiting[0].end <= row.start:
            rows.append(waiting.pop(0))
        rows.append(row)
    return rows + waiting
