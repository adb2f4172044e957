"""Clocks that wrap at midnight: putting loads, rows and drivers on their days."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import Load
from planner_gui.model.schedule import Activity, Day

HALF_DAY = DAY // 2


def _not_before(time: int, floor: int) -> int:
    return time if time >= floor else floor + (time - floor) % DAY


def unwrap_window(eavl: int, larr: int, day_start: int) -> tuple[int, int]:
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

    return min(range(DAY - HOUR, -1, -HOUR), key=windows_around)


def unwrap_rows(rows: Sequence[Activity], may_go_back: bool = True) -> tuple[Activity, ...]:
    """One driver's rows, each on the day that follows from the row before."""
    result: list[Activity] = []
    for index, row in enumerate(rows):
        start = row.start
        if index and (row.start, row.end) == (rows[index - 1].start, rows[index - 1].end):
            start = result[-1].start  # the second row of a double, however long the leg
        elif index and abs(start - result[-1].end) > HALF_DAY and (may_go_back or start < result[-1].end):
            start += round((result[-1].end - start) / DAY) * DAY
        end = _not_before(row.end, start - HALF_DAY)
        if may_go_back and DAY <= end - start < DAY + HALF_DAY:
            end -= DAY  # only the end was written past 2400
        result.append(row if (start, end) == (row.start, row.end) else row._replace(start=start, end=end))
    return tuple(result)


def misfit(start: int, end: int, earl: int, larr: int) -> int:
    return max(0, earl - start) + max(0, end - larr)


def place_day(day: Day, loads: Mapping[str, Load], wraps: bool) -> Day:
    """Moves a driver to the day that fits the loads' windows.

    On a sheet that does not wrap, only a driver who is wholly before every window moves, by one day.
    """
    rides = [(row.start, row.end, loads[row.load]) for row in day.activities if row.load and row.load in loads]
    if not rides:
        return day

    def total_misfit(shift: int) -> tuple[int, int]:
        return sum(misfit(start + shift, end + shift, load.eavl, load.larr) for start, end, load in rides), abs(shift)

    def meets_a_window(shift: int) -> bool:
        return any(start + shift <= load.larr and end + shift >= load.eavl for start, end, load in rides)

    if wraps:
        days = {(load.eavl - start) // DAY + later for start, _, load in rides for later in (0, 1)}
        shift = min((count * DAY for count in sorted(days | {0})), key=total_misfit)
    else:
        shift = DAY if meets_a_window(DAY) and not meets_a_window(0) else 0
    return moved(day, shift) if shift else day


def moved(day: Day, by: int) -> Day:
    return replace(day, activities=tuple(a._replace(start=a.start + by, end=a.end + by) for a in day.activities))


def place_own_window(row: Activity, wraps: bool) -> Activity:
    """Puts a row's own `earl` and `larr` on the day that best fits the row."""
    earl = row.earl
    larr = row.larr
    if earl is not None and larr is not None:
        if wraps or larr < earl:
            larr = _not_before(larr, earl)
            days = (row.start - earl) // DAY
            window = earl, larr
            shift = min((0, days, days + 1), key=lambda d: misfit(row.start - d * DAY, row.end - d * DAY, *window))
            earl = earl + shift * DAY
            larr = larr + shift * DAY
    elif wraps and earl is not None:
        earl += round((row.start - earl) / DAY) * DAY
    elif wraps and larr is not None:
        larr += round((row.end - larr) / DAY) * DAY
    return row._replace(earl=earl, larr=larr)
