"""What is on the board, and where: lines, bars and the time scale."""

from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import HOUR
from planner_gui.reports.bars import Bar, bars_of, extent

# Sizes are in pixels.
LINE_HEIGHT = 27
AXIS_HEIGHT = 36  # of the days and hours above the lines
BAR_PADDING = 3  # above and below the bars of a line
BAR_HEIGHT = LINE_HEIGHT - 2 * BAR_PADDING  # of a bar that fills its line
OVERHANG = 9  # a shape is cut off this far out of view, so that its false edge does not show

# The column of drivers grows with the longest ID and name.
_LEAST_NAMES_WIDTH = 84
_MOST_NAMES_WIDTH = 200
_NAMES_MARGIN = 56  # for the mark before a name and the pin after it
_LETTER_WIDTH = 7
_ARRANGED_NAMES_WIDTH = 96  # fixed, so that two boards side by side have one scale

_BAR_REACH = 3  # a click this far beside a bar still hits it
_MARK_REACH = 6  # the same from the middle of a fault's mark

_MOST_CACHED_DAYS = 300  # whose bars are kept over an edit
_STEADY_SHRINKAGE = 3 * HOUR  # at either end of the night; up to this, an edit leaves the scale as it is

BoardLine = str | CheckedDay | None  # a domicile's location, a driver's day, or a gap


class Arrangement(NamedTuple):
    """Lines and hours that are laid down for a board, so that it lines up with another."""

    lines: list[BoardLine]
    start: int
    end: int


class Scene:
    """The lines of the board, and the conversion between times and lines on one side and pixels on the other."""

    def __init__(self) -> None:
        self.lines: list[BoardLine] = []
        self.arranged: Arrangement | None = None
        self.line_of: dict[str, int] = {}  # by driver
        self.start = 0  # the earliest time on the board
        self.end = 0
        self.names_width = _LEAST_NAMES_WIDTH  # of the column of drivers
        self.left = 0.0  # the time at the edge of that column
        self.scale = 0.01  # pixels a second
        self.top = 0  # pixels scrolled
        self._bars: dict[CheckedDay, list[Bar]] = {}

    def show(self, verdict: Verdict, faults_only: bool, keep: Collection[str | None]) -> None:
        """`keep` are drivers to show even without faults."""
        if self.arranged:
            self.lines, self.start, self.end = self.arranged
            self.names_width = _ARRANGED_NAMES_WIDTH
        else:
            self.lines = _lines_of(verdict, faults_only, keep)
            self.names_width = _names_width(verdict)
            self._cover_hours_of(verdict)
        self.line_of = {line.day.driver: index for index, line in enumerate(self.lines) if isinstance(line, CheckedDay)}
        if len(self._bars) > _MOST_CACHED_DAYS:
            self._bars.clear()

    def _cover_hours_of(self, verdict: Verdict) -> None:
        """The scale does not jump under an edit that makes the night a little shorter."""
        start, end = extent(verdict)
        is_steady = 0 <= start - self.start <= _STEADY_SHRINKAGE and 0 <= self.end - end <= _STEADY_SHRINKAGE
        if not is_steady:
            self.start = start
            self.end = end

    def bars(self, day: CheckedDay) -> list[Bar]:
        if day not in self._bars:
            self._bars[day] = bars_of(day.day)
        return self._bars[day]

    def x(self, time: float) -> float:
        return self.names_width + (time - self.left) * self.scale

    def time(self, x: float) -> float:
        return self.left + (x - self.names_width) / self.scale

    def y(self, line: int) -> int:
        """The top of the line with this index."""
        return AXIS_HEIGHT + line * LINE_HEIGHT - self.top

    def y_of(self, driver: str) -> int:
        """The top of the driver's line."""
        return self.y(self.line_of[driver])

    def visible(self, height: int) -> range:
        """The indexes of the lines that show in a view of this height."""
        first = self.top // LINE_HEIGHT
        last = (self.top + height - AXIS_HEIGHT) // LINE_HEIGHT
        return range(first, min(len(self.lines), last + 1))

    def visible_days(self, height: int) -> list[tuple[int, CheckedDay]]:
        """The days among the visible lines, each after the top of its line."""
        days = []
        for index in self.visible(height):
            line = self.lines[index]
            if isinstance(line, CheckedDay):
                days.append((self.y(index), line))
        return days

    def box(self, bar: Bar, y: float) -> QRectF:
        """Where the bar is, on a line whose top is at `y`."""
        top = y + BAR_PADDING + bar.top * BAR_HEIGHT
        width = max(1.0, (bar.end - bar.start) * self.scale)
        height = (bar.bottom - bar.top) * BAR_HEIGHT
        return QRectF(self.x(bar.start), top, width, height)

    def line_at(self, point: QPointF) -> BoardLine:
        if point.y() < AXIS_HEIGHT:
            return None
        index = int(point.y() - AXIS_HEIGHT + self.top) // LINE_HEIGHT
        return self.lines[index] if index < len(self.lines) else None

    def day_at(self, point: QPointF) -> CheckedDay | None:
        line = self.line_at(point)
        return None if isinstance(line, str) else line

    def bar_at(self, day: CheckedDay, point: QPointF, marked: set[int | None]) -> Bar | None:
        """The nearest bar within a few pixels. A fault's mark counts as its bar, however thin that is."""
        y = self.y_of(day.day.driver)

        def distances(bar: Bar) -> tuple[float, float]:
            """From the point to the bar, across and then down. A mark under the point beats every bar."""
            box = self.box(bar, y)
            down = abs(box.center().y() - point.y())
            is_under_its_mark = bar.activity.row in marked and box.width() < 2 * _MARK_REACH
            if is_under_its_mark and abs(box.center().x() - point.x()) <= _MARK_REACH:
                return -1, down
            return max(box.left() - point.x(), point.x() - box.right(), 0), down

        nearest = min(self.bars(day), key=distances)
        across, _ = distances(nearest)
        return nearest if point.x() >= self.names_width and across <= _BAR_REACH else None


def _lines_of(verdict: Verdict, faults_only: bool, keep: Collection[str | None]) -> list[BoardLine]:
    """Each domicile that has days to show, followed by those days."""
    lines: list[BoardLine] = []
    for home, days in verdict.by_home.items():
        shown = days
        if faults_only:
            shown = [day for day in days if day.day.driver in verdict.by_driver or day.day.driver in keep]
        if shown:
            lines.append(home)
            lines += shown
    return lines


def _names_width(verdict: Verdict) -> int:
    longest = max((len(day.day.driver) + len(day.day.name or "") for day in verdict.days), default=0)
    needed = _NAMES_MARGIN + _LETTER_WIDTH * longest
    return min(_MOST_NAMES_WIDTH, max(_LEAST_NAMES_WIDTH, needed))
