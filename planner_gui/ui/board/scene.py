"""What is on the board, and where: lines, bars and the time scale."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.reports.bars import Bar, bars_of, extent

LINE = 27
AXIS = 36
PAD = 3
_MOST_KEPT = 300  # days whose bars are kept over an edit
_STEADY = 3 * 3600

Line = str | CheckedDay | None  # a domicile's location, a driver, or a gap


class Scene:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.arranged: tuple[list[Line], tuple[int, int]] | None = None  # lines and hours, where they are laid down
        self.line_of: dict[str, int] = {}
        self.start = self.end = 0
        self.names = 84  # the width of the column of drivers
        self.left = 0.0  # the time at the edge of that column
        self.scale = 0.01  # pixels a second
        self.top = 0  # pixels scrolled
        self._bars: dict[CheckedDay, list[Bar]] = {}

    def show(self, verdict: Verdict, faults_only: bool, keep: Collection[str | None]) -> None:
        """`keep` are drivers to show even without faults."""
        self.lines = []
        for home, days in verdict.by_home.items():
            shown = (
                [day for day in days if day.day.driver in verdict.by_driver or day.day.driver in keep]
                if faults_only
                else days
            )
            if shown:
                self.lines.append(home)
                self.lines += shown
        self.lines, (start, end) = self.arranged or (self.lines, extent(verdict))
        self.line_of = {line.day.driver: index for index, line in enumerate(self.lines) if isinstance(line, CheckedDay)}
        # The scale does not jump under an edit that makes the night a little shorter.
        if self.arranged or not (0 <= start - self.start <= _STEADY and 0 <= self.end - end <= _STEADY):
            self.start = start
            self.end = end
        longest = max((len(day.day.driver) + len(day.day.name or "") for day in verdict.days), default=0)
        self.names = 96 if self.arranged else min(200, max(84, 56 + 7 * longest))
        if len(self._bars) > _MOST_KEPT:
            self._bars.clear()

    def bars(self, day: CheckedDay) -> list[Bar]:
        if day not in self._bars:
            self._bars[day] = bars_of(day.day)
        return self._bars[day]

    def x(self, time: float) -> float:
        return self.names + (time - self.left) * self.scale

    def time(self, x: float) -> float:
        return self.left + (x - self.names) / self.scale

    def y(self, line: int) -> int:
        return AXIS + line * LINE - self.top

    def visible(self, height: int) -> range:
        return range(self.top // LINE, min(len(self.lines), (self.top + height - AXIS) // LINE + 1))

    def box(self, bar: Bar, y: float) -> QRectF:
        height = LINE - 2 * PAD
        return QRectF(
            self.x(bar.start),
            y + PAD + bar.top * height,
            max(1.0, (bar.end - bar.start) * self.scale),
            (bar.bottom - bar.top) * height,
        )

    def line_at(self, point: QPointF) -> str | CheckedDay | None:
        index = int(point.y() - AXIS + self.top) // LINE
        return self.lines[index] if point.y() >= AXIS and index < len(self.lines) else None

    def day_at(self, point: QPointF) -> CheckedDay | None:
        line = self.line_at(point)
        return None if isinstance(line, str) else line

    def bar_at(self, day: CheckedDay, point: QPointF, marked: set[int | None]) -> Bar | None:
        """The nearest bar within a few pixels. A fault's mark counts as its bar, however thin that is."""
        y = self.y(self.line_of[day.day.driver])

        def distance(bar: Bar) -> tuple[float, float]:
            box = self.box(bar, y)
            off = max(box.left() - point.x(), point.x() - box.right(), 0)
            on_mark = bar.activity.row in marked and abs(box.center().x() - point.x()) <= 6 and box.width() < 12
            return -1 if on_mark else off, abs(box.center().y() - point.y())

        nearest = min(self.bars(day), key=distance)
        return nearest if point.x() >= self.names and distance(nearest)[0] <= 3 else None
