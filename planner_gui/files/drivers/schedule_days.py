"""Gathers the lines of a schedule into drivers' days, each in its order and with its times as they are written."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from planner_gui.files.drivers.schedule_lines import ScheduleLine
from planner_gui.files.drivers.schedule_rows import is_same_leg
from planner_gui.files.tables.reader import SheetReader
from planner_gui.model.assumptions import LAYOVERS
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import Settings
from planner_gui.model.schedule import MOVE_CODES, ROAD, Activity, Day

_SHORTEST_REST = 9 * HOUR  # between two days of one driver, at home
_SHORTEST_LAYOVER = 10 * HOUR  # the same elsewhere


def days_as_written(table: SheetReader, lines: list[ScheduleLine], settings: Settings, is_dated: bool) -> list[Day]:
    return [_day(name, _on_duty(table, own)) for name, own in _lines_by_day(table, lines, settings, is_dated)]


def _lines_by_day(
    table: SheetReader, lines: list[ScheduleLine], settings: Settings, is_dated: bool
) -> Iterator[tuple[str, list[ScheduleLine]]]:
    """Each day's name and its lines, in order."""
    by_driver: dict[str, list[ScheduleLine]] = defaultdict(list)
    for line in lines:
        by_driver[line.driver].append(line)
    for driver, own in by_driver.items():
        if is_dated and table.source.layout:
            yield from _dated_days(table, driver, own, settings)
        elif table.source.by_time:
            yield driver, _by_time(own)
        else:
            yield driver, _by_number(own)


def _dated_days(
    table: SheetReader, driver: str, lines: list[ScheduleLine], settings: Settings
) -> Iterator[tuple[str, list[ScheduleLine]]]:
    """With dates, a driver may have several days. Each is then named after the driver and its date."""
    days = _between_rests(sorted(lines, key=lambda line: (line.activity.start, line.activity.end)))
    if len(days) == 1:
        yield driver, days[0]
        return
    table.assume("Each of a driver's days is checked", "alone, without the rests between", limits_verdict=True)
    if any(_is_layover(day, next_day) for day, next_day in pairwise(days)):
        table.assume(LAYOVERS, "no faults, so where days start and end is not checked")
    uses: Counter[str] = Counter()
    for day in days:
        name = f"{driver} ({settings.day_name(day[0].activity.start // DAY)})"
        uses[name] += 1
        yield (name if uses[name] == 1 else f"{name} {uses[name]}"), day


def _is_layover(day: list[ScheduleLine], next_day: list[ScheduleLine]) -> bool:
    """Whether the day ends away from its start, and the next one goes on from there."""
    last_place = day[-1].activity.destination
    return last_place != day[0].activity.origin and last_place == next_day[0].activity.origin


def _between_rests(lines: list[ScheduleLine]) -> list[list[ScheduleLine]]:
    days = [[lines[0]]]
    for above, line in pairwise(lines):
        is_home = above.activity.destination == days[-1][0].activity.origin
        shortest_rest = _SHORTEST_REST if is_home else _SHORTEST_LAYOVER
        if line.activity.start - above.activity.end >= shortest_rest:
            days.append([])
        days[-1].append(line)
    return days


def _by_time(lines: list[ScheduleLine]) -> list[ScheduleLine]:
    """On a clock that wraps, the day starts after the longest time in which the driver does nothing."""
    lines = sorted(lines, key=lambda line: (line.activity.start, _length(line.activity)))
    if lines[-1].activity.start >= DAY:
        return lines

    def idle_before(index: int) -> int:
        above = lines[index - 1].activity
        idle = lines[index].activity.start - above.start - _length(above)
        return idle + DAY if index == 0 else idle  # before the first comes the last, a day earlier

    first = max(range(len(lines)), key=idle_before)
    return lines[first:] + lines[:first]


def _length(row: Activity) -> int:
    """On a clock that wraps."""
    return (row.end - row.start) % DAY


def _by_number(lines: list[ScheduleLine]) -> list[ScheduleLine]:
    """By actID. A row without one stays behind the row above it."""
    numbers = []
    number = float("-inf")
    for line in lines:
        if line.number is not None:
            number = line.number
        numbers.append(number)
    return [lines[index] for index in sorted(range(len(lines)), key=numbers.__getitem__)]


def _on_duty(table: SheetReader, lines: list[ScheduleLine]) -> list[ScheduleLine]:
    """In a carrier's own words, idle time before the start of work or after the finish is time off."""
    if table.source.has_our_codes or table.source.counts_hundredths:
        return lines
    busy = [position for position, line in enumerate(lines) if line.activity.code != "WD"]
    first = busy[0] if busy and lines[busy[0]].activity.code == "SW" else 0
    end = busy[-1] + 1 if busy and lines[busy[-1]].activity.code == "FW" else len(lines)
    if end - first < len(lines):
        table.assume("Idle rows before the start of work or after its finish are", "time off")
    return lines[first:end]


def _day(driver: str, lines: list[ScheduleLine]) -> Day:
    return Day(
        driver=driver,
        activities=_with_road_marked(lines),
        domicile=_commonest([line.domicile for line in lines]),
        name=_commonest([line.name for line in lines]),
        lead=lines[0].lead,
        tail=lines[-1].tail,
    )


def _commonest(cells: list[str | None]) -> str | None:
    counts = Counter(filter(None, cells))
    return counts.most_common(1)[0][0] if counts else None


def _with_road_marked(lines: list[ScheduleLine]) -> tuple[Activity, ...]:
    """Replaces the carrier's dummy location with ROAD, on the marked rows and the ends of the moves beside them."""
    written = [line.activity for line in lines]
    rows = list(written)
    for index, row in enumerate(written):
        if row.code in MOVE_CODES or not (lines[index].is_on_road or row.origin == row.destination == ROAD):
            continue
        rows[index] = row._replace(origin=ROAD, destination=ROAD)
        for above in _rows_of_move(written, index - 1, step=-1):
            rows[above] = rows[above]._replace(destination=ROAD)
        for below in _rows_of_move(written, index + 1, step=1):
            rows[below] = rows[below]._replace(origin=ROAD)
    return tuple(rows)


def _rows_of_move(rows: list[Activity], first: int, step: int) -> Iterator[int]:
    """The index of the move at `first`, if it is one, and of its other trailers in the direction of `step`."""
    index = first
    while 0 <= index < len(rows) and rows[index].code in MOVE_CODES and is_same_leg(rows[index], rows[first]):
        yield index
        index += step
