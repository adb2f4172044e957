"""What a sheet is: legs, stops, runs, loads, places or roads."""

import difflib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.guessing.codes import MOST_CODES, code_named, guess_codes
from planner_gui.files.guessing.columns import OUR_NAME, Match, match_columns
from planner_gui.files.guessing.samples import Holds, Sample, header_row, is_empty, look_of, samples_of
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, plain, words_of
from planner_gui.files.values.units import Quantity, unit_in_title
from planner_gui.model.clock import DAY, HOUR, Unit

_FOR_ITS_NAME = 1.5  # added to the score of a kind that the sheet is named like
_PER_MISSING = 0.1  # taken off for each needed column that a sheet lacks
_NAMED_LIKE = {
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
_TELLING = {  # a sheet needs one of these columns, or else its name, to be taken for the kind
    layouts.STOPS.name: ("arrive", "depart"),
    layouts.REQUIREMENTS.name: ("eavl", "larr"),
    layouts.LOCATIONS.name: ("lat", "turnTime", "sIn", "openFrom", "maxDocks"),
    layouts.ARCS.name: ("travelTime", "miles"),
    layouts.WORK_RULES.name: ("maxDay",),
    layouts.BREAKS.name: ("B1Dura", "MDura"),
}
_MATRIX_SAMPLE = 20  # rows and columns
_LEAST_MATRIX_SHARE = 0.7  # of the rows' places that are among the columns'


class Guess(NamedTuple):
    """A sheet read as one kind."""

    mapping: SheetMapping
    header_row: int
    matches: Mapping[str, Match]
    is_named: bool  # like its kind

    @property
    def missing(self) -> list[str]:
        return self.mapping.missing

    @property
    def score(self) -> float:
        needed = (*self.mapping.sheet.required, "eavl", "larr")
        is_of_loads = self.mapping.sheet is layouts.REQUIREMENTS
        counted = {
            name: each
            for name, each in self.matches.items()
            if not (is_of_loads and name in _TELLING[layouts.ARCS.name])
        }
        scores = (match.score * (1 if name in needed else 0.5) for name, match in counted.items())
        return sum(scores) + _FOR_ITS_NAME * self.is_named

    def has(self, name: str, *concepts: str) -> bool:
        """Whether the title of one of our columns has any of the concepts."""
        return name in self.matches and not self.matches[name].sample.meaning.concepts.isdisjoint(concepts)


def is_named_like(grid: CellGrid, sheet: SheetSchema, is_alone: bool = False) -> bool:
    """The name of the file counts for the only sheet in it."""
    names = [grid.name, Path(grid.file).stem] if is_alone else [grid.name]
    if difflib.SequenceMatcher(None, plain(grid.name), plain(sheet.name)).ratio() >= 0.8:
        return True
    return any(understood(name).concepts & _NAMED_LIKE.get(sheet.name, set()) for name in names)


def candidates(grid: CellGrid, is_alone: bool = False) -> list[Guess]:
    """The kinds that the sheet could be. More than one means doubt, and none that it is like none of ours."""
    if (row := matrix_row(grid)) is not None:
        return _matrix_kinds(grid, row, is_alone)
    row = header_row(grid)
    samples = samples_of(grid, row)
    kinds = (sheet for sheet in layouts.LAYOUTS.values() if sheet not in layouts.MATRICES)
    guesses = [_guess(grid, sheet, row, samples, is_alone) for sheet in kinds]
    fitting = {guess.mapping.sheet.name: guess for guess in guesses if _fits(guess)}
    legs = fitting.get(layouts.SCHEDULE.name)
    loads = fitting.get(layouts.REQUIREMENTS.name)
    runs = fitting.get(layouts.RUNS.name)
    if runs and (not legs or "stop3" in runs.matches):
        return [runs]
    stops = fitting.get(layouts.STOPS.name)
    if legs and stops and _names_ends_of_whole_runs(legs, stops):
        return [stops]
    if legs:
        return _legs_or_loads(legs, loads) if loads else [legs]
    driverless = next(guess for guess in guesses if guess.mapping.sheet is layouts.SCHEDULE)
    if loads and driverless.missing == ["ID"] and _may_have_drivers(driverless, loads, samples):
        return [driverless, loads]
    return sorted(fitting.values(), key=lambda guess: -guess.score)[:1]


def nearest_guess(grid: CellGrid) -> Guess:
    """The kind that it lacks least of, for a sheet that fits none."""
    row = header_row(grid)
    samples = samples_of(grid, row)
    kinds = (layouts.SCHEDULE, layouts.STOPS, layouts.ARCS, layouts.REQUIREMENTS, layouts.LOCATIONS)
    return max(
        (_guess(grid, sheet, row, samples, True) for sheet in kinds),
        key=lambda guess: guess.score - _PER_MISSING * len(guess.missing),
    )


def guess_as(grid: CellGrid, sheet: SheetSchema) -> Guess:
    if sheet in layouts.MATRICES:
        row = matrix_row(grid) or next(iter(grid.rows), 1)
        return _matrix(grid, sheet, row)
    row = header_row(grid)
    return _guess(grid, sheet, row, samples_of(grid, row), True)


def _guess(grid: CellGrid, sheet: SheetSchema, row: int, samples: Sequence[Sample], is_alone: bool) -> Guess:
    is_named = is_named_like(grid, sheet, is_alone)
    matches = match_columns(sheet, samples)
    if sheet in (schema.SETTINGS, schema.COSTS) and is_named and len(samples) > 1:
        matches = {name: Match(sample, 1.0) for name, sample in zip(sheet.names, samples, strict=False)}
    if sheet is layouts.REQUIREMENTS:
        _take_dates_for_times(matches)
    if sheet is layouts.LOCATIONS:
        _take_any_name(matches, samples)
    if sheet is layouts.SCHEDULE and "loadID" not in matches:  # with no load, a deadline may be about anything
        matches = {
            name: each for name, each in matches.items() if name not in ("earl", "larr") or each.score == OUR_NAME
        }
    if sheet is layouts.STOPS:
        _put_arrival_first(matches)
    if "code" in matches and sheet in layouts.SCHEDULES and not _holds_activities(matches["code"]):
        del matches["code"]
    columns = {name: match.sample.title for name, match in matches.items()}
    mapping = SheetMapping(sheet, columns, is_guess=True)
    if sheet in layouts.SCHEDULES and not mapping.missing:
        mapping = mapping.changed(codes=guess_codes(grid, row, columns), by_time=_is_out_of_order(matches))
    return Guess(mapping, row, matches, is_named)


def _fits(guess: Guess) -> bool:
    sheet = guess.mapping.sheet
    if guess.missing or not guess.matches:
        return False
    if sheet is layouts.RUNS:
        return {"depart1", "arrive1"} & guess.matches.keys() != set() and _has_time_at_second_stop(guess)
    if sheet is schema.COSTS:
        rates = {plain(name) for name in schema.COST_COLUMNS.names}
        return any(plain(cell) in rates for cell in guess.matches["parameter"].sample.cells)
    if sheet is layouts.LOCATIONS and guess.matches["locID"].sample.repeats and "lat" not in guess.matches:
        return False
    if sheet is layouts.REQUIREMENTS and guess.has("loadID", "load"):
        return True
    if sheet.name in _TELLING and not any(name in guess.matches for name in _TELLING[sheet.name]):
        return guess.is_named and sheet in (layouts.LOCATIONS, layouts.REQUIREMENTS, layouts.WORK_RULES)
    return True


def _has_time_at_second_stop(guess: Guess) -> bool:
    return "arrive2" in guess.matches or "depart2" in guess.matches


def _legs_or_loads(legs: Guess, loads: Guess) -> list[Guess]:
    """Both have two places and two times. Legs have drivers who depart; loads are ready, or are picked up."""
    drivers = legs.matches["ID"]
    has_drivers = legs.has("ID", "driver", "duty") or drivers.sample.repeats or drivers.score == OUR_NAME
    departs = legs.has("start", "start") or legs.has("end", "end")
    if has_drivers and departs and not loads.has("eavl", "ready", "early"):
        return [legs]
    if has_drivers and (legs.mapping.codes or (departs and legs.matches["start"] != loads.matches.get("eavl"))):
        return [legs]
    if legs.is_named != loads.is_named:
        return [legs if legs.is_named else loads]
    return [legs, loads] if has_drivers or departs else [loads]


def _names_ends_of_whole_runs(legs: Guess, stops: Guess) -> bool:
    """In a list of stops, From and To may be where the run starts and ends: the same in row after row."""
    ends = zip(*(legs.matches[name].sample.cells for name in ("ID", "origin", "destIn")), strict=True)
    places = zip(*(stops.matches[name].sample.cells for name in ("ID", "place")), strict=True)
    is_own_column = stops.matches["place"].sample.title not in legs.mapping.columns.values()
    return is_own_column and len(set(places)) > 1.5 * len(set(ends))


def _may_have_drivers(legs: Guess, loads: Guess, samples: Sequence[Sample]) -> bool:
    """Rows that depart and arrive are more likely legs than loads, if some other column could say whose."""
    others = (sample for sample in samples if sample.title not in legs.mapping.columns.values())
    departs = legs.has("start", "start") and not loads.has("eavl", "ready", "early", "from")
    return departs and any(sample.holds in (Holds.TEXT, Holds.NUMBERS) and sample.repeats for sample in others)


def _take_any_name(matches: dict[str, Match], samples: Sequence[Sample]) -> None:
    """Beside coordinates, a column with another name in each row is the place, whatever it is called."""
    if "lat" in matches and "lon" in matches and ("locID" not in matches or matches["locID"].sample.repeats):
        names = (sample for sample in samples if sample.holds is Holds.TEXT and not sample.repeats)
        if (name := next(names, None)) and all(name is not match.sample for match in matches.values()):
            matches["locID"] = Match(name, 1.0)


def _take_dates_for_times(matches: dict[str, Match]) -> None:
    """Loads that have dates and no times may go at any time of those days."""
    for name in ("eavl", "larr"):
        if name not in matches and name + layouts.DATE_SUFFIX in matches:
            matches[name] = matches.pop(name + layouts.DATE_SUFFIX)


def _put_arrival_first(matches: dict[str, Match]) -> None:
    """Under "Start" and "End", a stop starts with the arrival."""
    if "arrive" not in matches or "depart" not in matches:
        return
    pairs = zip(times_in(matches["arrive"].sample), times_in(matches["depart"].sample), strict=True)
    stays = [depart - arrive for arrive, depart in pairs if arrive is not None and depart is not None]
    if sum(stay < 0 for stay in stays) > 2 * sum(stay > 0 for stay in stays) + 1:
        matches["arrive"], matches["depart"] = matches["depart"], matches["arrive"]


def _holds_activities(match: Match) -> bool:
    """A column that is only called "Type" may be about anything."""
    words = {str(cell) for cell in match.sample.filled}
    is_status = "status" in words_of(match.sample.title)  # "Delivered" is no activity
    is_so_called = match.score == OUR_NAME or ("activity" in match.sample.meaning.concepts and not is_status)
    return 0 < len(words) <= MOST_CODES and (is_so_called or any(map(code_named, words)))


def times_in(sample: Sample) -> list[int | None]:
    """Only to compare, so any unit will do."""
    times: list[int | None] = []
    for cell in sample.cells:
        try:
            times.append(cell_values.time(cell, Unit.HUNDREDTHS))
        except ValueError:
            times.append(None)
    return times


def _is_out_of_order(matches: Mapping[str, Match]) -> bool:
    """Whether some driver's rows run back in time, or leap half a night, as they do when sorted by the clock."""
    if "actID" in matches or "start" not in matches:
        return False
    starts: dict[object, list[int]] = defaultdict(list)
    for driver, time in zip(matches["ID"].sample.cells, times_in(matches["start"].sample), strict=True):
        if time is not None and not is_empty(driver):
            starts[driver].append(time)
    steps = ((times, (later - time) % DAY) for times in starts.values() for time, later in pairwise(times))
    return any(step > (times[0] - times[-1]) % DAY + HOUR for times, step in steps)


def matrix_row(grid: CellGrid) -> int | None:
    """The header of a square table: it names the places that stand at the start of the rows below it."""
    for number, header in islice(grid.rows.items(), HEADER_ROWS):
        below = list(islice((cells for other, cells in grid.rows.items() if other > number), _MATRIX_SAMPLE))
        if len(below) < 2:
            break
        first = next((index for index, cell in enumerate(below[0]) if not is_empty(cell)), 0)
        across = {plain(title) for title in distinct_titles(header)[first:] if title}
        down = [plain(title) for cells in below for title in distinct_titles(cells[first : first + 1])]
        inside = {look_of(cell) for cells in below[:3] for cell in cells[first + 1 : first + _MATRIX_SAMPLE]}
        is_square = sum(name in across for name in down) >= max(2, _LEAST_MATRIX_SHARE * len(down))
        if is_square and len(set(down)) == len(down) and Holds.TEXT not in inside:
            return number
        if len(across) >= max(2, sum(not is_empty(cell) for cell in below[0])):
            break  # this is the header of a list
    return None


def _matrix(grid: CellGrid, sheet: SheetSchema, row: int) -> Guess:
    return Guess(SheetMapping(sheet, {}, is_guess=True, sheet_name=grid.name), row, {}, True)


def _matrix_kinds(grid: CellGrid, row: int, is_alone: bool) -> list[Guess]:
    times, distances = (_matrix(grid, sheet, row) for sheet in layouts.MATRICES)
    below = islice((cells for number, cells in grid.rows.items() if number > row), 5)
    if any(look_of(cell) is Holds.TIMES for cells in below for cell in cells):
        return [times]
    for label in matrix_labels(grid, row, is_alone):
        concepts = understood(label[:80]).concepts
        is_time = bool(concepts & {"time", "duration"} or unit_in_title(label, Quantity.TIME))
        is_distance = bool("distance" in concepts or unit_in_title(label, Quantity.DISTANCE))
        if is_time != is_distance:
            return [times if is_time else distances]
    return [times, distances]


def matrix_labels(grid: CellGrid, row: int, with_file: bool = True) -> list[str]:
    """What may say the unit of a square table: its corner, the lines above it, and the names of sheet and file."""
    below = next((cells for number, cells in grid.rows.items() if number > row), [])
    first = next((index for index, cell in enumerate(below) if not is_empty(cell)), 0)
    above = [cell for number, cells in islice(grid.rows.items(), HEADER_ROWS) if number < row for cell in cells]
    labels = [*grid.rows.get(row, [])[first : first + 1], *reversed(above), grid.name]
    labels += [Path(grid.file).stem] if with_file else []
    return [label for label in labels if isinstance(label, str) and label.strip()]
