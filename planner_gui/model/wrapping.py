"""Clocks that wrap at midnight: putting loads, rows and drivers on their days."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import Load
from planner_gui.model.schedule import Activity, Day

HALF_DAY = DAY // 2


def _not_before(time: int, floor: int) -> int:
    """The time, moved on by whole days until it is at `floor` or later."""
    return time if time >= floor else floor + (time - floor) % DAY


def _nearest_to(time: int, target: int) -> int:
    """The time, moved by whole days to where it is nearest to `target`."""
    return time + round((target - time) / DAY) * DAY


def unwrap_window(eavl: int, larr: int, day_start: int) -> tuple[int, int]:
    """A window that opens before `day_start` is on the next day, and none closes before it opens."""
    if eavl < day_start:
        eavl += DAY
    return eavl, _not_before(larr, eavl)


def guess_day_start(windows: Sequence[tuple[int, int]]) -> int:
    """The whole hour strictly inside the fewest windows, the latest on a tie; 0 if the windows do not wrap."""
    if any(max(window) > DAY for window in windows) or all(larr >= eavl for eavl, larr in windows):
        return 0
    spans = [unwrap_window(eavl, larr, 0) for eavl, larr in windows]

    def windows_around(hour: int) -> int:
        return sum(eavl < hour < larr or eavl < hour + DAY < larr for eavl, larr in spans)

    latest_first = reversed(range(0, DAY, HOUR))
    return min(latest_first, key=windows_around)


def unwrap_rows(rows: Sequence[Activity], may_go_back: bool = True) -> tuple[Activity, ...]:
    """One driver's rows, each on the day that follows from the row before.

    Unless they `may_go_back`, no time is moved to an earlier day.
    """
    result: list[Activity] = []
    above: Activity | None = None  # as it was written
    for row in rows:
        start = row.start
        if above is not None:
            previous = result[-1]
            if row.start == above.start and row.end == above.end:
                start = previous.start  # the second row of a double, however long the leg
            elif abs(start - previous.end) > HALF_DAY and (may_go_back or start < previous.end):
                start = _nearest_to(start, previous.end)
        end = _not_before(row.end, start - HALF_DAY)
        if may_go_back and DAY <= end - start < DAY + HALF_DAY:
            end -= DAY  # only the end was written past 2400
        is_unchanged = start == row.start and end == row.end
        result.append(row if is_unchanged else row._replace(start=start, end=end))
        above = row
    return tuple(result)


def misfit(start: int, end: int, earl: int, larr: int) -> int:
    """By how much the time from `start` to `end` sticks out of the window from `earl` to `larr`."""
    return max(0, earl - start) + max(0, end - larr)


def place_day(day: Day, loads: Mapping[str, Load], wraps: bool) -> Day:
    """Moves a driver to the day that fits the loads' windows.

    On a sheet that does not wrap, only a driver who is wholly before every window moves, by one day.
    """
    rides = [(row.start, row.end, loads[row.load]) for row in day.activities if row.load and row.load in loads]
    if not rides:
        return day

    def misfit_then_distance(shift: int) -> tuple[int, int]:
        total = sum(misfit(start + shift, end + shift, load.eavl, load.larr) for start, end, load in rides)
        return total, abs(shift)

    def meets_a_window(shift: int) -> bool:
        return any(start + shift <= load.larr and end + shift >= load.eavl for start, end, load in rides)

    if wraps:
        shifts = {0}
        for start, _, load in rides:
            just_before_opening = (load.eavl - start) // DAY * DAY
            shifts |= {just_before_opening, just_before_opening + DAY}
        shift = min(sorted(shifts), key=misfit_then_distance)
    else:
        shift = DAY if meets_a_window(DAY) and not meets_a_window(0) else 0
    return moved(day, shift) if shift else day


def moved(day: Day, by: int) -> Day:
    """The day with every row so many seconds later."""
    rows = tuple(row._replace(start=row.start + by, end=row.end + by) for row in day.activities)
    return replace(day, activities=rows)


def place_own_window(row: Activity, wraps: bool) -> Activity:
    """Puts a row's own `earl` and `larr` on the day that best fits the row."""
    earl = row.earl
    larr = row.larr
    if earl is not None and larr is not None:
        if wraps or larr < earl:
            earl, larr = _window_around(row, earl, _not_before(larr, earl))
    elif wraps and earl is not None:
        earl = _nearest_to(earl, row.start)
    elif wraps and larr is not None:
        larr = _nearest_to(larr, row.end)
    return row._replace(earl=earl, larr=larr)


def _window_around(row: Activity, earl: int, larr: int) -> tuple[int, int]:
    """The window, moved by whole days to where the row misses it least. On a tie it stays."""
    just_before_row = (row.start - earl) // DAY * DAY
    shifts = 0, just_before_row, just_before_row + DAY
    best = min(shifts, key=lambda shift: misfit(row.start, row.end, earl + shift, larr + shift))
    return earl + best, larr + best
