"""A sheet's header, and the look of the first cells under each title."""

import datetime as dt
from collections import Counter
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from planner_gui.files.guessing.vocabulary import Title, understood
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values, moments, numerals
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, words_of
from planner_gui.files.values.units import Quantity, split_unit

_SAMPLED_ROWS = 200
_MOST_COLUMNS = 200
_MOST_TRAILERS = 19
_TRAILERS = frozenset(("trailers", "containers", "remorques", "remolques", "rimorchi", "opleggers", "reboques"))
_FLAGS = frozenset(("y", "n", "yes", "no", "true", "false", "x", "ja", "nein", "nee", "oui", "non", "si"))


class Holds(Enum):
    NOTHING = auto()
    TEXT = auto()
    FLAGS = auto()
    NUMBERS = auto()
    TIMES = auto()  # with or without a date
    DATES = auto()


class Sample(NamedTuple):
    """One column."""

    title: str
    meaning: Title
    cells: list[object]  # with the blank ones, so that columns can be compared row by row
    holds: Holds

    @property
    def filled(self) -> list[object]:
        return [cell for cell in self.cells if not is_empty(cell)]

    @property
    def repeats(self) -> bool:
        return len(set(self.filled)) < len(self.filled)


def is_empty(cell: object) -> bool:
    return cell_values.is_blank(cell) or cell_values.is_not_applicable(cell)


def header_row(grid: CellGrid) -> int:
    """The first row with the most titles that mean something, and no times."""

    def likeness(number: int) -> float:
        cells = grid.rows[number][:_MOST_COLUMNS]
        texts = {cell for cell in cells if isinstance(cell, str) and look_of(cell) is Holds.TEXT}
        known = sum(bool(understood(text[:80]).concepts) for text in texts)
        times = sum(look_of(cell) in (Holds.TIMES, Holds.DATES) for cell in cells)
        return known + len(texts) / 2 - 2 * times

    if 0 in grid.rows:  # titles that were made up for it
        return 0
    return max(islice(grid.rows, HEADER_ROWS), key=likeness, default=1)


def samples_of(grid: CellGrid, row: int) -> list[Sample]:
    below = (cells for number, cells in grid.rows.items() if number > row)
    rows = list(islice(below, _SAMPLED_ROWS))
    samples = []
    for index, title in enumerate(distinct_titles(grid.rows.get(row, ()))[:_MOST_COLUMNS]):
        if title:
            cells = [cells[index] if index < len(cells) else "" for cells in rows]
            meaning = understood(title[:80])
            if _counts_trailers(title, cells):
                meaning = meaning._replace(concepts=meaning.concepts | {"count"})
            samples.append(Sample(title, meaning, cells, _holds(cells, meaning)))
    return samples


def _counts_trailers(title: str, cells: list[object]) -> bool:
    """Small numbers under "Trailers" say how many, where 28 and 53 would say how long."""
    if _TRAILERS.isdisjoint(words_of(title)):
        return False
    numbers = [cell_values.plain_number(cell) for cell in cells if not is_empty(cell)]
    return bool(numbers) and all(number is not None and number <= _MOST_TRAILERS for number in numbers)


def _holds(cells: list[object], meaning: Title) -> Holds:
    looks = Counter(map(look_of, cells))
    del looks[Holds.NOTHING]
    if not looks:
        return Holds.NOTHING
    commonest = looks.most_common(1)[0][0]
    if commonest in (Holds.DATES, Holds.NUMBERS) and looks[Holds.TIMES]:
        return Holds.TIMES  # a date is a time at midnight
    if commonest is Holds.NUMBERS and "date" in meaning.concepts and all(map(_is_day_number, cells)):
        return Holds.DATES
    return commonest


def _is_day_number(cell: object) -> bool:
    return is_empty(cell) or cell_values.numbered_date(cell) is not None


def look_of(cell: object) -> Holds:
    if is_empty(cell):
        return Holds.NOTHING
    if isinstance(cell, bool):
        return Holds.FLAGS
    if isinstance(cell, int | float):
        return Holds.NUMBERS
    if cell_values.is_date_alone(cell):
        return Holds.DATES
    if isinstance(cell, dt.time | dt.timedelta | dt.date):
        return Holds.TIMES
    text = str(cell).strip()
    if text.casefold() in _FLAGS:
        return Holds.FLAGS
    if numerals.readings(str(split_unit(text, Quantity.DISTANCE)[0])):
        return Holds.NUMBERS
    if moments.clock(text) is not None or moments.dates(text) or moments.ends_of_range(text):
        return Holds.TIMES
    return Holds.TEXT
