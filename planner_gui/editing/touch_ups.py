"""The smallest mends, as a dispatcher would make them by hand: one cell, or one row and those that it pushes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing.changes import Change
from planner_gui.model.clock import TimeStyle
from planner_gui.model.itinerary import Step, itinerary_of, steps_of
from planner_gui.model.schedule import ACTIVITY_NAMES, Activity, Day
from planner_gui.model.wording import At, Span
from planner_gui.model.wrapping import moved

_SEQUENCE_RULES = ("driver.gap", "driver.overlap", "driver.reversed")
_LENGTH_RULES = (
    "turn.short",
    "turn.long",
    "arc.too-fast",
    "arc.slow",
    "day.sign-on-off",
    "break.short",
    "override.short",
)
_OPENING_HOURS_RULES = ("site.closed", "domicile.hours")
_TOO_EARLY_RULES = ("window.early", "load.handover", "relay.margin")
_WINDOW_RULES = ("window.early", "window.late")


def touch_ups(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    """Candidates only: the checker says whether they help. A rule that is not named here has none."""
    if finding.driver not in verdict.day_of:
        return
    day = verdict.day_of[finding.driver].day
    steps = steps_of(day.activities)
    index = _index_of_row(steps, finding.row)
    if index is None:
        return

    rule = finding.rule
    expected = finding.expected
    actual = finding.actual
    off_by = finding.off_by or 0
    if rule in _SEQUENCE_RULES:
        yield from _times_corrected(day, steps, index)
        if rule == "driver.gap":
            yield _gap_filled(day, steps, index)
    elif rule == "driver.jump":
        yield from _places_corrected(day, steps[index], finding.row)
    elif rule in _LENGTH_RULES and isinstance(expected, Span) and isinstance(actual, Span):
        yield from _lengths_corrected(day, steps, index, expected - actual)
    elif rule in _OPENING_HOURS_RULES and isinstance(expected, At) and isinstance(actual, At):
        yield from _days_shifted(verdict, finding, expected - actual)
    elif rule == "driving.break":
        yield from _waits_as_breaks(day, steps[:index])
    elif rule in _TOO_EARLY_RULES:
        yield from _days_shifted(verdict, finding, off_by)
    elif rule == "window.late":
        yield from _days_shifted(verdict, finding, -off_by)


def _index_of_row(steps: Sequence[Step], row_number: int | None) -> int | None:
    for index, step in enumerate(steps):
        if any(row.row == row_number for row in step.rows):
            return index
    return None


def _in_words(day: Day, step: Step) -> str:
    return f"driver {day.driver}'s {ACTIVITY_NAMES[step.code]}"


def _with_cells(day: Day, step: Step, **cells: object) -> Day:
    """The day with these values in each row of the step."""
    rows = (row._replace(**cells) if row in step.rows else row for row in day.activities)  # type: ignore[arg-type]
    return replace(day, activities=tuple(rows))


def _end_of_previous(steps: Sequence[Step], index: int) -> int:
    """When the step before ends. For the first step it is its own start."""
    return steps[index - 1].end if index > 0 else steps[index].start


def _times_corrected(day: Day, steps: Sequence[Step], index: int) -> Iterator[Change]:
    """Fits the step between its neighbours, or ends the step before where this one starts."""
    step = steps[index]
    start = _end_of_previous(steps, index)
    end = steps[index + 1].start if index + 1 < len(steps) else step.end
    fitted = _with_cells(day, step, start=start, end=end)
    yield Change(f"Correct the times of {_in_words(day, step)}", {day.driver: fitted})
    if index > 0:
        previous = steps[index - 1]
        joined = _with_cells(day, previous, end=step.start)
        yield Change(f"Correct the end of {_in_words(day, previous)}", {day.driver: joined})


def _gap_filled(day: Day, steps: Sequence[Step], index: int) -> Change:
    step = steps[index]
    rows = list(day.activities)
    lowest_number = min([0, *(row.row for row in rows)])
    wait = Activity(
        code="WD",
        origin=step.origin,
        destination=step.origin,
        start=_end_of_previous(steps, index),
        end=step.start,
        row=lowest_number - 1,
    )
    rows.insert(rows.index(step.first), wait)
    return Change(f"Fill driver {day.driver}'s gap with a wait", {day.driver: replace(day, activities=tuple(rows))})


def _places_corrected(day: Day, step: Step, row_number: int | None) -> Iterator[Change]:
    """Gives the step the place that the rows around it agree on."""
    for slip in itinerary_of(day).slips:
        if not slip.outvoted or slip.step.first.row != row_number:
            continue
        if not step.is_move:
            corrected = _with_cells(day, step, origin=slip.expected, destination=slip.expected)
        elif slip.at_end:
            corrected = _with_cells(day, step, destination=slip.expected)
        else:
            corrected = _with_cells(day, step, origin=slip.expected)
        yield Change(f"Correct the place of {_in_words(day, step)}", {day.driver: corrected})


def _lengths_corrected(day: Day, steps: Sequence[Step], index: int, growth: int) -> Iterator[Change]:
    """Makes the step longer by `growth`, which may be below 0: at its end, or at its start."""
    verb = "Lengthen" if growth > 0 else "Shorten"
    label = f"{verb} {_in_words(day, steps[index])}"
    yield Change(label, {day.driver: _pushed(day, steps[index:], growth)})
    yield Change(f"{label} at its start", {day.driver: _pushed(day, steps[index::-1], growth, backwards=True)})


def _pushed(day: Day, steps: Sequence[Step], growth: int, backwards: bool = False) -> Day:
    """The first of the steps grows, and the others give way as far as a wait that can make up for it.

    The day stays as it is if it would start before the first midnight.
    """
    shift = -growth if backwards else growth
    pushed: dict[Activity, Activity] = {}
    for index, step in enumerate(steps):
        is_growing = index == 0
        absorbs = not is_growing and step.code == "WD" and step.length > growth
        near_shift = 0 if is_growing else shift  # of the end that the push comes from
        far_shift = 0 if absorbs else shift
        start_shift = far_shift if backwards else near_shift
        end_shift = near_shift if backwards else far_shift
        for row in step.rows:
            pushed[row] = row._replace(start=row.start + start_shift, end=row.end + end_shift)
        if absorbs:
            break
    rows = tuple(pushed.get(row, row) for row in day.activities)
    if any(row.start < 0 for row in rows):
        return day
    return replace(day, activities=rows)


def _waits_as_breaks(day: Day, earlier_steps: Sequence[Step]) -> Iterator[Change]:
    """Makes a driving break of each wait in turn, the latest first."""
    for step in reversed(earlier_steps):
        if step.code == "WD":
            label = f"Make driver {day.driver}'s wait at {TimeStyle.CLOCK.moment(step.start)} a driving break"
            yield Change(label, {day.driver: _with_cells(day, step, code="DB")})


def _days_shifted(verdict: Verdict, finding: Finding, shift: int) -> Iterator[Change]:
    """Moves the whole day. In a relay, the other drivers' days may move with it, or the other way in its place."""
    driver = finding.driver or ""
    partners = sorted({handling.driver for handling in verdict.handled.get(finding.load, ())} - {driver})
    moves = [([driver], shift)]
    if finding.load and partners:
        if finding.rule in _WINDOW_RULES:
            moves.append(([*partners, driver], shift))
        else:
            moves.append((partners, -shift))

    for drivers, seconds in moves:
        days = [verdict.day_of[each].day for each in drivers]
        if all(row.start + seconds >= 0 for day in days for row in day.activities):
            direction = "later" if seconds > 0 else "earlier"
            label = f"Move the day of driver {' and '.join(drivers)} {direction}"
            yield Change(label, {day.driver: moved(day, seconds) for day in days})
