"""Reads a sheet as one given kind, and scores how well that goes. `kinds` chooses among these guesses."""

import difflib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.guessing.codes import code_named, guess_codes
from planner_gui.files.guessing.columns import ColumnMatch, match_columns
from planner_gui.files.guessing.parameters import KIND, SAMPLING
from planner_gui.files.guessing.samples import Holds, Sample, is_empty
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.values.titles import plain, words_of
from planner_gui.model.clock import DAY

_CONCEPTS_IN_NAME = {  # a sheet with one of these in its name is named like the kind
    layouts.SCHEDULE.name: {"planned", "duty", "trip", "tour"},
    layouts.STOPS.name: {"planned", "duty", "trip", "tour"},
    layouts.RUNS.name: {"planned", "duty", "trip", "tour"},
    layouts.REQUIREMENTS.name: {"load"},
    layouts.LOCATIONS.name: {"place", "home"},
    layouts.ARCS.name: {"road", "distance", "drive"},
    layouts.TRAVEL_TIMES.name: {"time", "duration", "drive"},
    layouts.DISTANCES.name: {"distance"},
    layouts.TRAILERS.name: {"trailer"},
    layouts.WORK_RULES.name: {"rule", "home"},
    layouts.BREAKS.name: {"break"},
    schema.COSTS.name: {"cost"},
    schema.SETTINGS.name: {"setting"},
}


class Guess(NamedTuple):
    """A sheet read as one kind."""

    mapping: SheetMapping
    header_row: int
    matches: Mapping[str, ColumnMatch]  # by our name
    is_named: bool  # like its kind

    @property
    def sheet(self) -> SheetSchema:
        return self.mapping.sheet

    @property
    def missing(self) -> list[str]:
        return self.mapping.missing

    @property
    def score(self) -> float:
        score = sum(match.score * self._weight(name) for name, match in self.matches.items())
        return score + KIND.name_bonus if self.is_named else score

    def _weight(self, name: str) -> float:
        if self.sheet is layouts.REQUIREMENTS and name in ("travelTime", "miles"):
            return 0  # they speak for roads just as well
        if name in self.sheet.required or name in ("eavl", "larr"):
            return 1
        return KIND.optional_weight

    def title_says(self, name: str, *concepts: str) -> bool:
        """Whether the user's title for our column `name` has any of the concepts."""
        return name in self.matches and not self.matches[name].sample.meaning.concepts.isdisjoint(concepts)


def as_square_table(grid: CellGrid, sheet: SheetSchema, row: int) -> Guess:
    mapping = SheetMapping(sheet, {}, is_guess=True, sheet_name=grid.name)
    return Guess(mapping=mapping, header_row=row, matches={}, is_named=True)


def as_list(grid: CellGrid, sheet: SheetSchema, row: int, samples: Sequence[Sample], is_alone: bool) -> Guess:
    """For any kind with a title over each column. `is_alone` says that the file has no other sheet."""
    is_named = _is_named_like(grid, sheet, is_alone)
    if sheet in (schema.SETTINGS, schema.COSTS) and is_named and len(samples) > 1:
        # Names and then values, whatever their titles.
        matches = {name: ColumnMatch(sample) for name, sample in zip(sheet.names, samples, strict=False)}
    else:
        matches = match_columns(sheet, samples)

    if sheet is layouts.REQUIREMENTS:
        _take_dates_for_times(matches)
    elif sheet is layouts.LOCATIONS:
        _take_any_name(matches, samples)
    elif sheet is layouts.SCHEDULE:
        _drop_window_without_load(matches)
    elif sheet is layouts.STOPS:
        _put_arrival_first(matches)
    if "code" in matches and sheet in layouts.SCHEDULES and not _holds_activities(matches["code"]):
        del matches["code"]

    columns = {name: match.sample.title for name, match in matches.items()}
    mapping = SheetMapping(sheet, columns, is_guess=True)
    if sheet in layouts.SCHEDULES and not mapping.missing:
        mapping = mapping.changed(codes=guess_codes(grid, row, columns), by_time=_is_out_of_order(matches))
    return Guess(mapping=mapping, header_row=row, matches=matches, is_named=is_named)


def _is_named_like(grid: CellGrid, sheet: SheetSchema, is_alone: bool) -> bool:
    """The name of the file counts for the only sheet in it."""
    if difflib.SequenceMatcher(None, plain(grid.name), plain(sheet.name)).ratio() >= KIND.least_name_similarity:
        return True
    names = [grid.name, Path(grid.file).stem] if is_alone else [grid.name]
    return any(understood(name).concepts & _CONCEPTS_IN_NAME.get(sheet.name, set()) for name in names)


def _take_dates_for_times(matches: dict[str, ColumnMatch]) -> None:
    """Loads that have dates and no times may go at any time of those days."""
    for name in ("eavl", "larr"):
        if name not in matches and name + layouts.DATE_SUFFIX in matches:
            matches[name] = matches.pop(name + layouts.DATE_SUFFIX)


def _take_any_name(matches: dict[str, ColumnMatch], samples: Sequence[Sample]) -> None:
    """Beside coordinates, a column with another name in each row is the place, whatever it is called."""
    if "lat" not in matches or "lon" not in matches:
        return
    if "locID" in matches and not matches["locID"].sample.repeats:
        return
    names = next((sample for sample in samples if sample.holds is Holds.TEXT and not sample.repeats), None)
    if names and all(names is not match.sample for match in matches.values()):
        matches["locID"] = ColumnMatch(names)


def _drop_window_without_load(matches: dict[str, ColumnMatch]) -> None:
    """With no load, a deadline may be about anything."""
    if "loadID" in matches:
        return
    for name in ("earl", "larr"):
        if name in matches and not matches[name].has_our_name:
            del matches[name]


def _put_arrival_first(matches: dict[str, ColumnMatch]) -> None:
    """Under "Start" and "End", a stop starts with the arrival."""
    if "arrive" not in matches or "depart" not in matches:
        return
    pairs = zip(matches["arrive"].sample.times(), matches["depart"].sample.times(), strict=True)
    stays = [depart - arrive for arrive, depart in pairs if arrive is not None and depart is not None]
    num_negative = sum(stay < 0 for stay in stays)
    num_positive = sum(stay > 0 for stay in stays)
    if num_negative > KIND.negative_stays_ratio * num_positive + KIND.negative_stays_margin:
        matches["arrive"], matches["depart"] = matches["depart"], matches["arrive"]


def _holds_activities(match: ColumnMatch) -> bool:
    """A column that is only called "Type" may be about anything."""
    words = {str(cell) for cell in match.sample.filled}
    if not 0 < len(words) <= SAMPLING.most_codes:
        return False
    is_status = "status" in words_of(match.sample.title)  # "Delivered" is no activity
    is_so_called = match.has_our_name or ("activity" in match.sample.meaning.concepts and not is_status)
    return is_so_called or any(map(code_named, words))


def _is_out_of_order(matches: Mapping[str, ColumnMatch]) -> bool:
    """Whether some driver's rows run back in time, or leap half a night, as they do when sorted by the clock."""
    if "actID" in matches or "start" not in matches:
        return False
    starts_by_driver: dict[object, list[int]] = defaultdict(list)
    for driver, start in zip(matches["ID"].sample.cells, matches["start"].sample.times(), strict=True):
        if start is not None and not is_empty(driver):
            starts_by_driver[driver].append(start)
    for starts in starts_by_driver.values():
        time_off = (starts[0] - starts[-1]) % DAY  # from the last row round the clock to the first
        steps = ((later - earlier) % DAY for earlier, later in pairwise(starts))
        if any(step > time_off + KIND.order_margin for step in steps):
            return True
    return False
