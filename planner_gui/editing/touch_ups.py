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

_OF_LENGTH = ("turn.short", "turn.long", "arc.too-fast", "arc.slow", "day.sign-on-off", "break.short", "override.short")


def touch_ups(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    """Candidates only: the checker says whether they help."""
    if finding.driver not in verdict.day_of:
        return
    day = verdict.day_of[finding.driver].day
    by = finding.off_by or 0
    steps = steps_of(day.activities)
    at = next((index for index, step in enumerate(steps) if any(row.row == finding.row for row in step.rows)), None)
    if at is None:
        return
    step = steps[at]
    what = f"driver {day.driver}'s {ACTIVITY_NAMES[steps[at].code]}"
    if finding.rule in ("driver.gap", "driver.overlap", "driver.reversed"):
        start = steps[at - 1].end if at else step.start
        end = steps[at + 1].start if at + 1 < len(steps) else step.end
        yield Change(f"Correct the times of {what}", {day.driver: _with(day, step, start=start, end=end)})
        if at:
            earlier = f"driver {day.driver}'s {ACTIVITY_NAMES[steps[at - 1].code]}"
            yield Change(f"Correct the end of {earlier}", {day.driver: _with(day, steps[at - 1], end=step.start)})
        if finding.rule == "driver.gap":
            rows = day.activities
            first = day.activities.index(step.first)
            wait = Activity(
                "WD", step.origin, step.origin, start, step.start, row=min(0, *(row.row for row in rows)) - 1
            )
            yield Change(
                f"Fill driver {day.driver}'s gap with a wait",
                {day.driver: replace(day, activities=(*rows[:first], wait, *rows[first:]))},
            )
    elif finding.rule == "driver.jump":
        for slip in itinerary_of(day).slips:
            if slip.outvoted and slip.step.first.row == finding.row:
                ends = ("destination" if slip.at_end else "origin",) if step.is_move else ("origin", "destination")
                yield Change(
                    f"Correct the place of {what}", {day.driver: _with(day, step, **dict.fromkeys(ends, slip.expected))}
                )
    elif finding.rule in _OF_LENGTH and isinstance(finding.expected, Span) and isinstance(finding.actual, Span):
        more = finding.expected - finding.actual
        label = f"{'Lengthen' if more > 0 else 'Shorten'} {what}"
        yield Change(label, {day.driver: _pushed(day, steps[at:], more)})
        yield Change(f"{label} at its start", {day.driver: _pushed(day, steps[at::-1], more, backwards=True)})
    elif finding.rule in ("site.closed", "domicile.hours") and isinstance(finding.expected, At):
        yield from _shifts(verdict, finding, by if finding.expected > finding.actual else -by)  # type: ignore[operator]
    elif finding.rule == "driving.break":
        for pause in (step for step in reversed(steps[:at]) if step.code == "WD"):
            label = f"Make driver {day.driver}'s wait at {TimeStyle.CLOCK.moment(pause.start)} a driving break"
            yield Change(label, {day.driver: _with(day, pause, code="DB")})
    elif finding.rule in ("window.early", "window.late", "load.handover", "relay.margin"):
        yield from _shifts(verdict, finding, -by if finding.rule == "window.late" else by)


def _with(day: Day, step: Step, **cells: object) -> Day:
    rows = (row._replace(**cells) if row in step.rows else row for row in day.activities)  # type: ignore[arg-type]
    return replace(day, activities=tuple(rows))


def _pushed(day: Day, steps: Sequence[Step], more: int, backwards: bool = False) -> Day:
    """The first of the steps grows, and the others give way as far as a wait that can make up for it."""
    shift = -more if backwards else more
    pushed = dict[Activity, Activity]()
    for index, step in enumerate(steps):
        absorbs = index > 0 and step.code == "WD" and step.length > more
        near = shift * (index > 0)
        far = shift * (not absorbs)
        for row in step.rows:
            pushed[row] = row._replace(
                start=row.start + (far if backwards else near), end=row.end + (near if backwards else far)
            )
        if absorbs:
            break
    rows = tuple(pushed.get(row, row) for row in day.activities)
    return replace(day, activities=rows) if min(row.start for row in rows) >= 0 else day


def _shifts(verdict: Verdict, finding: Finding, by: int) -> Iterator[Change]:
    """The whole day moves; in a relay, so may the other drivers' days."""
    partners = sorted({handling.driver for handling in verdict.handled.get(finding.load, ())} - {finding.driver})
    moves = [([finding.driver or ""], by)]
    if finding.load and partners:
        moves.append(([*partners, finding.driver or ""], by) if finding.rule.startswith("window") else (partners, -by))
    for drivers, shift in moves:
        days = [verdict.day_of[driver].day for driver in drivers]
        if all(row.start + shift >= 0 for day in days for row in day.activities):
            label = f"Move the day of driver {' and '.join(drivers)} {'later' if shift > 0 else 'earlier'}"
            yield Change(label, {day.driver: moved(day, shift) for day in days})
