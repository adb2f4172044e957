"""What a sheet is: legs, stops, runs, loads, places or roads. It is read as each kind, and the guesses are compared."""

from collections.abc import Sequence

from planner_gui.files import schema
from planner_gui.files.guessing import square_tables
from planner_gui.files.guessing.guess import Guess, as_list, as_square_table
from planner_gui.files.guessing.parameters import KIND
from planner_gui.files.guessing.samples import Holds, Sample, header_row, samples_of
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values.titles import plain

_TELLING_COLUMNS = {  # a sheet needs one of these to be taken for the kind
    layouts.STOPS.name: ("arrive", "depart"),
    layouts.REQUIREMENTS.name: ("eavl", "larr"),
    layouts.LOCATIONS.name: ("lat", "turnTime", "sIn", "openFrom", "maxDocks"),
    layouts.ARCS.name: ("travelTime", "miles"),
    layouts.WORK_RULES.name: ("maxDay",),
    layouts.BREAKS.name: ("B1Dura", "MDura"),
}
_TOLD_BY_NAME = (layouts.LOCATIONS, layouts.REQUIREMENTS, layouts.WORK_RULES)  # for these, its name will do instead


def candidates(grid: CellGrid, is_alone: bool = False) -> list[Guess]:
    """The kinds that the sheet could be. More than one means doubt, and none that it is like none of ours.

    `is_alone` says that its file has no other sheet, so that the name of the file counts too.
    """
    row = square_tables.header_row(grid)
    if row is not None:
        return [as_square_table(grid, sheet, row) for sheet in square_tables.possible_kinds(grid, row, is_alone)]

    row = header_row(grid)
    samples = samples_of(grid, row)
    guesses = {
        name: as_list(grid, sheet, row, samples, is_alone)
        for name, sheet in layouts.LAYOUTS.items()
        if sheet not in layouts.SQUARE_TABLES
    }
    fitting = {name: guess for name, guess in guesses.items() if _fits(guess)}
    legs = fitting.get(layouts.SCHEDULE.name)
    stops = fitting.get(layouts.STOPS.name)
    runs = fitting.get(layouts.RUNS.name)
    loads = fitting.get(layouts.REQUIREMENTS.name)
    if runs and (not legs or "stop3" in runs.matches):  # a run of two stops is a leg
        return [runs]
    if legs and stops and _names_ends_of_whole_runs(legs, stops):
        return [stops]
    if legs:
        return _legs_or_loads(legs, loads) if loads else [legs]
    incomplete_legs = guesses[layouts.SCHEDULE.name]
    if loads and incomplete_legs.missing == ["ID"] and _may_have_drivers(incomplete_legs, loads, samples):
        return [incomplete_legs, loads]
    if not fitting:
        return []
    return [max(fitting.values(), key=lambda guess: guess.score)]


def nearest_guess(grid: CellGrid) -> Guess:
    """The kind that it lacks least of, for a sheet that fits none."""
    row = header_row(grid)
    samples = samples_of(grid, row)
    kinds = (layouts.SCHEDULE, layouts.STOPS, layouts.ARCS, layouts.REQUIREMENTS, layouts.LOCATIONS)
    guesses = (as_list(grid, sheet, row, samples, is_alone=True) for sheet in kinds)
    return max(guesses, key=lambda guess: guess.score - KIND.missing_penalty * len(guess.missing))


def guess_as(grid: CellGrid, sheet: SheetSchema) -> Guess:
    """For a sheet whose kind the user has chosen."""
    if sheet in layouts.SQUARE_TABLES:
        return as_square_table(grid, sheet, square_tables.header_row(grid) or grid.first_row)
    row = header_row(grid)
    return as_list(grid, sheet, row, samples_of(grid, row), is_alone=True)


def _fits(guess: Guess) -> bool:
    sheet = guess.sheet
    matches = guess.matches
    if guess.missing or not matches:
        return False
    if sheet is layouts.RUNS:
        return all(f"arrive{stop}" in matches or f"depart{stop}" in matches for stop in (1, 2))
    if sheet is schema.COSTS:
        rates = {plain(name) for name in schema.COST_COLUMNS.names}
        return any(plain(cell) in rates for cell in matches["parameter"].sample.cells)
    if sheet is layouts.LOCATIONS and matches["locID"].sample.repeats and "lat" not in matches:
        return False
    if sheet is layouts.REQUIREMENTS and guess.title_says("loadID", "load"):
        return True
    if sheet.name in _TELLING_COLUMNS and matches.keys().isdisjoint(_TELLING_COLUMNS[sheet.name]):
        return guess.is_named and sheet in _TOLD_BY_NAME
    return True


def _legs_or_loads(legs: Guess, loads: Guess) -> list[Guess]:
    """Both have two places and two times. Legs have drivers who depart; loads are ready, or are picked up."""
    drivers = legs.matches["ID"]
    has_drivers = legs.title_says("ID", "driver", "duty") or drivers.sample.repeats or drivers.has_our_name
    departs = legs.title_says("start", "start") or legs.title_says("end", "end")
    is_ready = loads.title_says("eavl", "ready", "early")
    has_own_departure = legs.matches["start"] != loads.matches.get("eavl")
    if has_drivers and legs.mapping.codes:
        return [legs]
    if has_drivers and departs and (not is_ready or has_own_departure):
        return [legs]
    if legs.is_named != loads.is_named:
        return [legs] if legs.is_named else [loads]
    return [legs, loads] if has_drivers or departs else [loads]


def _names_ends_of_whole_runs(legs: Guess, stops: Guess) -> bool:
    """In a list of stops, From and To may be where the run starts and ends: the same in row after row."""
    if stops.matches["place"].sample.title in legs.mapping.columns.values():
        return False
    num_places = _count_distinct(stops, "ID", "place")
    num_runs = _count_distinct(legs, "ID", "origin", "destIn")
    return num_places > KIND.places_per_run * num_runs


def _count_distinct(guess: Guess, *names: str) -> int:
    """The number of rows that differ in these columns."""
    columns = [guess.matches[name].sample.cells for name in names]
    return len(set(zip(*columns, strict=True)))


def _may_have_drivers(legs: Guess, loads: Guess, samples: Sequence[Sample]) -> bool:
    """Rows that depart and arrive are more likely legs than loads, if some other column could say whose."""
    others = (sample for sample in samples if sample.title not in legs.mapping.columns.values())
    departs = legs.title_says("start", "start") and not loads.title_says("eavl", "ready", "early", "from")
    return departs and any(sample.holds in (Holds.TEXT, Holds.NUMBERS) and sample.repeats for sample in others)
