"""Reads a night from one file or several, given in any order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planner_gui.files import sheets
from planner_gui.files.grids import Grid, read_content, read_grids
from planner_gui.files.mapping import SheetMapping, is_mapping, read_mapping
from planner_gui.files.network_reader import read_network
from planner_gui.files.parameters import read_settings
from planner_gui.files.recognition import find_tables
from planner_gui.files.scenario_sheets import read_scenarios
from planner_gui.files.schedule_reader import read_accepted, read_pins, read_schedule
from planner_gui.files.table import Remarks, Table
from planner_gui.model.network import Network, Part, Settings
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.model.source import Source


@dataclass(frozen=True, slots=True)
class Reading:
    """What could be read. With any `errors`, it serves only to look for more problems."""

    network: Network
    schedule: Schedule | None
    errors: tuple[Problem, ...]
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes]
    scenarios: tuple[Scenario, ...] = ()


def read_files(
    paths: Sequence[Path],
    schedule_in: bool | Path = True,
    known: Mapping[Path, bytes] | None = None,
    spare: Sequence[Path] = (),
    grids: Mapping[Path, list[Grid]] | None = None,
) -> Reading:
    """The schedule may be in any file, in none, or in one that is named. A mapping is one of the files.

    `known` gives the content of files that are not to be read from the disk. `spare` mappings count only if they fit.
    `grids` are those that have been read from the contents already.
    """
    remarks = Remarks()
    contents = contents_of(paths, known or {}, remarks)
    mappings = _mappings(contents, remarks)
    spares = contents_of(spare, {}, Remarks())
    mappings |= _mappings(spares, Remarks())
    files = []
    for path, content in contents.items():
        if is_mapping(content):
            continue
        known_errors, all_mappings = len(remarks.errors), [each for some in mappings.values() for each in some]
        with_schedule = schedule_in.resolve() == path.resolve() if isinstance(schedule_in, Path) else schedule_in
        try:
            files.append(
                find_tables((grids or {}).get(path) or read_grids(path, content), remarks, with_schedule, all_mappings)
            )
        except InputError as error:
            remarks.errors += error.problems
            continue
        if not files[-1] and len(remarks.errors) == known_errors:
            wanted = "a schedule or of a data sheet" if with_schedule else "a data sheet"
            cause = f"No sheet has the columns of {wanted}. The blank template shows them; other names need a mapping."
            remarks.errors.append(Problem(cause, path.name))
    used = [table.mapping for tables in files for table in tables.values()]
    for path, some in mappings.items():
        if any(mapping and mapping.codes is each.codes for mapping in used for each in some):
            contents.setdefault(path, spares.get(path, b""))
        elif path in contents:
            cause = "No sheet has all the columns that this mapping names."
            (remarks.notices if files and not remarks.errors else remarks.errors).append(Problem(cause, path.name))
    tables = _merge(files, remarks)
    network = read_network(tables)
    table = tables.get(sheets.SCHEDULE.name)
    schedule = read_schedule(table, network) if table and table.source.rows else None
    if table and not table.source.rows and network.parts - {Part.SETTINGS}:
        schedule = Schedule((), table.source) if network.loads else None
    elif table and not table.source.rows:
        remarks.errors.append(Problem("The schedule has no rows.", table.source.file, table.source.sheet))
    if schedule and (table := tables.get(sheets.ACCEPTED.name)):
        accepted = read_accepted(table, network)
        schedule = replace(schedule, accepted=accepted, accepted_as_read=accepted)
    if schedule and not remarks.errors and (table := tables.get(sheets.PINS.name)):
        pins = read_pins(table, schedule, network)
        schedule = replace(schedule, pins=pins, pins_as_read=pins)
    table = tables.get(sheets.SCENARIOS.name)
    scenarios = read_scenarios(table, tables.get(sheets.SCENARIO_PLANS.name), network) if table else ()
    errors = tuple(sorted(remarks.errors, key=_by_place))
    return Reading(network, schedule, errors, tuple(remarks.notices), contents, scenarios)


def contents_of(paths: Sequence[Path], known: Mapping[Path, bytes], remarks: Remarks) -> dict[Path, bytes]:
    contents = {}
    for path in {path.resolve(): path for path in paths}.values():
        try:
            contents[path] = known.get(path) or read_content(path)
        except InputError as error:
            remarks.errors += error.problems
    return contents


def _mappings(contents: Mapping[Path, bytes], remarks: Remarks) -> dict[Path, list[SheetMapping]]:
    mappings: dict[Path, list[SheetMapping]] = {}
    for path, content in contents.items():
        try:
            mappings |= {path: read_mapping(path, content)} if is_mapping(content) else {}
        except InputError as error:
            remarks.errors += error.problems
    return mappings


def _by_place(problem: Problem) -> tuple[str, str, int]:
    return problem.file or "", problem.sheet or "", int("".join(filter(str.isdigit, problem.cell or "0")))


def _merge(files: list[dict[str, Table]], remarks: Remarks) -> dict[str, Table]:
    """A file of data alone wins over the copy of the data that a saved plan carries."""
    merged: dict[str, Table] = {}
    for tables in sorted(files, key=lambda tables: sheets.SCHEDULE.name in tables):
        has_schedule = sheets.SCHEDULE.name in tables
        for name, table in tables.items():
            if name not in merged:
                merged[name] = table
                continue
            here, first = table.source, merged[name].source
            if table.hidden != merged[name].hidden:
                merged[name], unread = sorted((table, merged[name]), key=lambda each: each.hidden)
                cause = f"Not read: it is hidden, and {merged[name].source.file} has a {name} sheet too."
                remarks.notices.append(Problem(cause, unread.source.file, unread.source.sheet))
            elif has_schedule and name != sheets.SCHEDULE.name:
                if (here.header, list(here.rows.values())) == (first.header, list(first.rows.values())):
                    continue
                cause = f"Not read: the {name} sheet of {first.file} is used."
                remarks.notices.append(Problem(cause, here.file, here.sheet))
                if name == Part.SETTINGS:
                    _same_unit(merged[name], table)
            else:
                cause = f"{first.file} has a {name} sheet too. Open one of them at a time."
                remarks.errors.append(Problem(cause, here.file, here.sheet))
    return merged


def _same_unit(used: Table, unused: Table) -> None:
    """The schedule's numbers would be misread in the other file's unit."""
    units = [read_settings(Table(table.sheet, table.source, Remarks()))[0].unit for table in (used, unused)]
    if units[0] is not units[1]:
        cause = f"Times here are in {units[1]}, but those of {used.source.file} are in {units[0]}. Use one timeUnit."
        unused.remarks.errors.append(Problem(cause, unused.source.file, unused.source.sheet))


def reread_network(sources: Mapping[Part, Source], before: Settings) -> Network:
    """The network after its cells have been edited. Raises InputError."""
    remarks, declared = Remarks(), {sheet.name: sheet for sheet in sheets.DATA_SHEETS}
    tables: dict[str, Table] = {}
    for part, source in sources.items():
        in_columns = part is Part.COSTS and "parameter" not in source.columns
        tables[part] = Table(sheets.COST_COLUMNS if in_columns else declared[part], source, remarks)
    network = read_network(tables, before.date)
    if remarks.errors:
        raise InputError(remarks.errors)
    return network
