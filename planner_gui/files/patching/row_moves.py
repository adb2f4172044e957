"""Where the rows of one sheet go when some are added and deleted, and which rows a range holds afterwards."""

from bisect import bisect_left, bisect_right
from enum import Enum, auto
from itertools import accumulate

from planner_gui.files.patching.edits import SheetEdit
from planner_gui.files.patching.references import LAST_ROW


class Growth(Enum):
    """Which of the rows that are added at its edge a range takes in."""

    NONE = auto()
    OWN_DRIVERS = auto()  # those of the drivers whose rows it holds
    FORMULA = auto()  # and, if it holds all drivers, those of a new one
    TOTAL = auto()  # the same, even where the sheet has but one driver: for a sum right under the table
    FORMAT = auto()  # and even where the range is of one row


class NotCertain(Exception):
    """Its text says what is in doubt about a range."""


class RowMoves:
    """The effect of one edit on the numbers of rows."""

    def __init__(self, edit: SheetEdit) -> None:
        self.edit = edit
        self.deleted = edit.deleted
        self.drivers = edit.layout.drivers
        self._gone = sorted(edit.deleted)
        self._anchors = sorted(edit.inserted)
        self._added = [0, *accumulate(len(edit.inserted[row]) for row in self._anchors)]  # before each anchor
        self._rows_of: dict[str, list[int]] = {}
        for row, driver in sorted(self.drivers.items()):
            self._rows_of.setdefault(driver, []).append(row)
        self._driven = sorted(self.drivers)
        self._first_row = min(edit.layout.rows, default=edit.layout.header_row)
        self._last_row = max(edit.layout.rows, default=edit.layout.header_row)
        self._spans: dict[tuple[int, int, Growth], tuple[int, int] | None] = {}

    def __bool__(self) -> bool:
        return bool(self._gone or self._anchors)

    def position(self, row: int) -> int:
        """Where the row is now; for a deleted one, what follows it."""
        return row - bisect_left(self._gone, row) + self._added[bisect_left(self._anchors, row)]

    def first_added(self, anchor: int) -> int:
        """Where the rows start that are added after this one."""
        position = self.position(anchor)
        return position if anchor in self.deleted else position + 1

    def row(self, row: int) -> int | None:
        return None if row in self.deleted else min(LAST_ROW, self.position(row))

    def heir_of(self, row: int) -> int | None:
        """The added row that has the load of this deleted one."""
        for anchor, rows in self.edit.inserted.items():
            for number, new in enumerate(rows, self.first_added(anchor)):
                if new.taken_from == row:
                    return number
        return None

    def are_rigid(self, rows: range) -> bool:
        """Whether these rows all stay, with none added between them."""
        loses = bisect_left(self._gone, rows.start) != bisect_left(self._gone, rows.stop)
        gains = bisect_left(self._anchors, rows.start) != bisect_left(self._anchors, rows.stop - 1)
        return not (loses or gains)

    def rows_of(self, driver: str | None) -> list[int]:
        return self._rows_of.get(driver or "", [])

    @property
    def days(self) -> list[list[int]]:
        """The rows of each driver."""
        return list(self._rows_of.values())

    def edge_at(self, row: int, offset: int) -> int | None:
        """The table's old first row (-1) or last (1), if this row now takes its place."""
        if offset < 0:
            return self._first_row if self.position(row) == self.top_of(self._first_row) else None
        return self._last_row if self.position(row) == self.bottom_of(self._last_row) else None

    def has_neighbour(self, row: int, offset: int) -> bool:
        """Whether the driver of this row still has one above it (-1) or below it (1)."""
        driver = self.drivers.get(row)
        own = self.rows_of(driver)
        others = [other for other in own if (other - row) * offset > 0]
        anchors = [own[0] - 1, *others] if offset < 0 else [row, *others]
        gains = any(new.driver == driver for anchor in anchors for new in self.edit.inserted.get(anchor, ()))
        return gains or not self.deleted.issuperset(others)

    def top_of(self, row: int) -> int:
        """The new top of a range that starts in this row and reaches down. It takes in what its driver gains above."""
        driver = self.drivers.get(row)
        return self.position(row) - sum(new.driver == driver for new in self.edit.inserted.get(row - 1, ()))

    def bottom_of(self, row: int) -> int:
        """The new bottom of a range that ends in this row. At the end of the table it takes in all that is added."""
        if row == self._last_row:
            return self.first_added(row) - 1 + len(self.edit.inserted.get(row, ()))
        return min(LAST_ROW, self.break_after(row))

    def break_after(self, row: int) -> int:
        """The row after which a page break now stands. One between two drivers stays between them."""
        driver = self.drivers.get(row)
        own = sum(new.driver == driver for new in self.edit.inserted.get(row, ()))
        return self.first_added(row) - 1 + own

    def span(self, rows: range, growth: Growth) -> tuple[int, int] | None:
        """The first and last row of a range, or None if all its rows are gone. Raises NotCertain."""
        top = rows.start
        bottom = rows.stop - 1
        key = top, bottom, growth
        if key not in self._spans:
            self._spans[key] = self._span(top, bottom, growth)
        return self._spans[key]

    def _span(self, top: int, bottom: int, growth: Growth) -> tuple[int, int] | None:
        first = self.position(top)
        last = self.first_added(bottom) - 1
        for new in reversed(self.edit.inserted.get(top - 1, ())):
            if not self._takes(top, bottom, new.driver, growth):
                break
            first -= 1
        for new in self.edit.inserted.get(bottom, ()):
            if not self._takes(top, bottom, new.driver, growth):
                break
            last += 1
        if growth not in (Growth.NONE, Growth.OWN_DRIVERS) and self._stops_short_of_new_drivers(top, bottom):
            has_subtotals = any(top <= row <= bottom and row not in self.drivers for row in self.edit.layout.rows)
            if not has_subtotals and growth is not Growth.FORMAT:
                raise NotCertain("holds all drivers, but cannot reach a new one")
            last = self.bottom_of(self._last_row)
        if growth is Growth.FORMULA:
            self._require_no_stranger(top, bottom)
        if bottom == LAST_ROW:
            last = LAST_ROW
        return (first, min(last, LAST_ROW)) if first <= last else None

    def _holds_all(self, top: int, bottom: int) -> bool:
        return top <= self._first_row and self._last_row <= bottom

    def _stops_short_of_new_drivers(self, top: int, bottom: int) -> bool:
        """Whether it holds all drivers, and the last one's subtotal stands between it and the new ones."""
        if len(self._rows_of) < 2 or not (top <= self._driven[0] and self._driven[-1] <= bottom < self._last_row):
            return False
        return any(not self.rows_of(new.driver) for new in self.edit.inserted.get(self._last_row, ()))

    def _takes(self, top: int, bottom: int, driver: str | None, growth: Growth) -> bool:
        """Whether the range takes in a row of this driver that is added at its edge."""
        if growth is Growth.NONE:
            return False
        if rows := self.rows_of(driver):
            return top <= rows[0] and rows[-1] <= bottom
        if growth is Growth.OWN_DRIVERS or not self._holds_all(top, bottom):
            return False
        if growth is Growth.FORMULA and len(self._rows_of) == 1 and top > self.edit.layout.header_row:
            raise NotCertain("could be meant for the one driver or for all")
        return True

    def _require_no_stranger(self, top: int, bottom: int) -> None:
        """A range over the last driver and some blank rows cannot leave out a new driver."""
        if top <= self._first_row or not top <= self._last_row < bottom:
            return
        last_driver = self.drivers.get(self._last_row)
        anchors = self._anchors[bisect_left(self._anchors, top) : bisect_right(self._anchors, bottom - 1)]
        has_new_driver = any(not self.rows_of(new.driver) for row in anchors for new in self.edit.inserted[row])
        if has_new_driver and last_driver and self.rows_of(last_driver)[0] <= top:
            raise NotCertain(f"is driver {last_driver}'s, and would take in a new driver")
