"""A sheet's header, and the look of the first cells under each title."""

import datetime as dt
from collections import Counter
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from planner_gui.files.guessing.parameters import HEADER, SAMPLING
from planner_gui.files.guessing.vocabulary import TitleMeaning, understood
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values, moments, numerals
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, words_of
from planner_gui.files.values.units import Quantity, split_unit
from planner_gui.model.clock import Unit

NO_ROW = 0  # where titles are put that were made up for a sheet: above its first row
_TRAILERS = frozenset(("trailers", "containers", "remorques", "remolques", "rimorchi", "opleggers", "reboques"))
_FLAGS = frozenset(("y", "n", "yes", "no", "true", "false", "x", "ja", "nein", "nee", "oui", "non", "si"))


class Holds(Enum):
    """What a cell looks like, or most cells of a column."""

    NOTHING = auto()
    TEXT = auto()
    FLAGS = auto()
    NUMBERS = auto()
    TIMES = auto()  # with or without a date
    DATES = auto()


class Sample(NamedTuple):
    """The title and the first cells of one column."""

    title: str
    meaning: TitleMeaning
    cells: list[object]  # with the blank ones, so that columns can be compared row by row
    holds: Holds

    @property
    def filled(self) -> list[object]:
        return [cell for cell in self.cells if not is_empty(cell)]

    @property
    def repeats(self) -> bool:
        """Whether some value stands in it twice."""
        return len(set(self.filled)) < len(self.filled)

    def times(self) -> list[int | None]:
        """Each cell as a time, if it is one. They serve only to be compared, so any unit will do."""
        times: list[int | None] = []
        for cell in self.cells:
            try:
                times.append(cell_values.time(cell, Unit.HUNDREDTHS))
            except ValueError:
                times.append(None)
        return times


def is_empty(cell: object) -> bool:
    """Whether it is blank, or says N/A or the like."""
    return cell_values.is_blank(cell) or cell_values.is_not_applicable(cell)


def meaning_of(text: str) -> TitleMeaning:
    """As `understood`, for a cell that may hold a long note and no title."""
    return understood(text[: SAMPLING.title_length])


def header_row(grid: CellGrid) -> int:
    """The first row with the most titles that mean something, and no times."""

    def score(number: int) -> float:
        cells = grid.rows[number][: SAMPLING.columns]
        texts = {cell for cell in cells if isinstance(cell, str) and look_of(cell) is Holds.TEXT}
        num_known = sum(1 for text in texts if meaning_of(text).concepts)
        num_times = sum(look_of(cell) in (Holds.TIMES, Holds.DATES) for cell in cells)
        return num_known + HEADER.per_text * len(texts) - HEADER.time_penalty * num_times

    if NO_ROW in grid.rows:
        return NO_ROW
    return max(islice(grid.rows, HEADER_ROWS), key=score, default=1)


def samples_of(grid: CellGrid, row: int) -> list[Sample]:
    """One for each column that has a title in `row`."""
    rows = list(islice(grid.rows_below(row), SAMPLING.rows))
    titles = distinct_titles(grid.rows.get(row, ()))[: SAMPLING.columns]
    samples = []
    for index, title in enumerate(titles):
        if not title:
            continue
        column = [cells[index] if index < len(cells) else "" for cells in rows]
        meaning = meaning_of(title)
        if _counts_trailers(title, column):
            meaning = meaning._replace(concepts=meaning.concepts | {"count"})
        samples.append(Sample(title=title, meaning=meaning, cells=column, holds=_look_of_column(column, meaning)))
    return samples


def _counts_trailers(title: str, cells: list[object]) -> bool:
    """Small numbers under "Trailers" say how many, where 28 and 53 would say how long."""
    if _TRAILERS.isdisjoint(words_of(title)):
        return False
    numbers = [cell_values.plain_number(cell) for cell in cells if not is_empty(cell)]
    return bool(numbers) and all(number is not None and number <= SAMPLING.most_trailers for number in numbers)


def _look_of_column(cells: list[object], meaning: TitleMeaning) -> Holds:
    looks = Counter(map(look_of, cells))
    del looks[Holds.NOTHING]
    if not looks:
        return Holds.NOTHING
    commonest = max(looks, key=lambda look: looks[look])
    if commonest in (Holds.DATES, Holds.NUMBERS) and looks[Holds.TIMES]:
        return Holds.TIMES  # a date is a time at midnight
    if commonest is Holds.NUMBERS and "date" in meaning.concepts and all(map(_may_be_day_number, cells)):
        return Holds.DATES
    return commonest


def _may_be_day_number(cell: object) -> bool:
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
    amount, _ = split_unit(text, Quantity.DISTANCE)
    if numerals.readings(str(amount)):
        return Holds.NUMBERS
    if moments.clock(text) is not None or moments.dates(text) or moments.ends_of_range(text):
        return Holds.TIMES
    return Holds.TEXT
