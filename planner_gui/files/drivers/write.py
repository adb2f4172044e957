"""Lays out the network and the schedule as the sheets of a new workbook."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.added_sheets import with_settings
from planner_gui.files.drivers.data_rows import DataRow, data_rows, time_cell
from planner_gui.files.drivers.legs_sheet import legs_sheet
from planner_gui.files.drivers.schedule_rows import SCHEDULE_COLUMNS, further_cells, schedule_rows
from planner_gui.files.new_workbook import NamedCells, OutputSheet, identifier, save_sheets
from planner_gui.files.schema import SheetSchema
from planner_gui.model.network import DataSheet, Network, Settings
from planner_gui.model.schedule import Schedule
from planner_gui.model.source import SourceSheet
from planner_gui.model.wording import natural_order


def write_workbook(
    path: Path, network: Network, schedule: Schedule | None, extras: Sequence[OutputSheet] = (), as_legs: bool = False
) -> None:
    """Writes the schedule, the `extras` and the data. A list of legs stays one."""
    if schedule is None:
        is_typed_in = bool(network.sources) and all(source.is_added for source in network.sources.values())
        data = _sheets_as_typed(network) if is_typed_in else data_sheets(network)
        save_sheets(path, [*extras, *data])
        return
    if as_legs or schedule.is_list_of_legs:
        first = legs_sheet(schedule, network.settings, has_loads=DataSheet.REQUIREMENTS in network.parts)
        version = schema.LEGS_FORMAT_VERSION
    else:
        first = schedule_sheet(schedule, network)
        version = schema.FORMAT_VERSION
    side_sheets = [sheet for sheet in (accepted_sheet(schedule, network.settings), pins_sheet(schedule)) if sheet.rows]
    data = data_sheets(network, version, schedule.source)
    save_sheets(path, [first, *side_sheets, *extras, *data])


def _sheets_as_typed(network: Network) -> list[OutputSheet]:
    """A network that was typed in is saved as it was typed, so that its defaults follow later changes."""
    sources = dict(network.sources)
    sources[DataSheet.SETTINGS] = with_settings(
        sources.get(DataSheet.SETTINGS), {"formatVersion": schema.LEGS_FORMAT_VERSION}
    )
    sheets = []
    for source in sources.values():
        rows = [[None if cell == "" else cell for cell in row] for row in source.rows.values()]
        sheets.append(OutputSheet(source.sheet, source.header, rows))
    return sheets


def data_sheets(
    network: Network, version: int = schema.FORMAT_VERSION, schedule: SourceSheet | None = None
) -> list[OutputSheet]:
    """The data sheets, and the guesses that were made in reading the data and the `schedule`."""
    sheets = []
    for declared in schema.DATA_SHEETS:
        part = DataSheet(declared.name)
        rows = data_rows(part, network, version)
        is_written = bool(rows) if declared.optional else part in network.parts
        if is_written:
            has_further_columns = part not in (DataSheet.COSTS, DataSheet.SETTINGS)
            sheets.append(_data_sheet(declared, rows, network.sources.get(part) if has_further_columns else None))
    assumed = OutputSheet.of(schema.ASSUMED, _assumed_rows(network, schedule))
    if assumed.rows:
        sheets.append(assumed)
    return sheets


def _data_sheet(declared: SheetSchema, rows: Sequence[DataRow], source: SourceSheet | None) -> OutputSheet:
    """The user's further columns follow ours."""
    sheet = OutputSheet.of(declared, (row.cells for row in rows))
    if source is not None:
        further = source.further_columns(source.columns, declared.names)
        cells = ([source.value(row.read_from, column) for column in further] for row in rows)
        sheet.add_columns(further.values(), cells)
    return sheet


def _assumed_rows(network: Network, schedule: SourceSheet | None) -> Iterator[NamedCells]:
    """Each guess that a rule rests on, once, and then the rules that were not checked."""
    of_schedule = schedule.assumed if schedule else ()
    rows: list[NamedCells] = []
    for each in (*of_schedule, *network.assumed):
        row = {"what": each.what, "value": each.value, "sheet": each.sheet, "column": each.column}
        if each.limits_verdict and row not in rows:
            rows.append(row)
    yield from rows
    for rule, reason in network.unchecked.items():
        yield {"what": schema.NOT_CHECKED, "value": reason, "column": rule}


def accepted_sheet(schedule: Schedule, settings: Settings) -> OutputSheet:
    rows = (
        {
            "rule": each.rule,
            "ID": identifier(each.driver),
            "loadID": identifier(each.load),
            "locID": identifier(each.place),
            "allowance": time_cell(each.allowance, settings),
            "note": each.note or None,
            "activity": each.activity,
        }
        for each in schedule.accepted
    )
    return OutputSheet.of(schema.ACCEPTED, rows)


def pins_sheet(schedule: Schedule) -> OutputSheet:
    drivers = [{"ID": identifier(name)} for name in sorted(schedule.pins.drivers, key=natural_order)]
    loads = [{"loadID": identifier(name)} for name in sorted(schedule.pins.loads, key=natural_order)]
    return OutputSheet.of(schema.PINS, drivers + loads)


def schedule_sheet(schedule: Schedule, network: Network) -> OutputSheet:
    """Our columns, then the user's further ones, and then the drivers' names and the trailers' labels if need be."""
    days = schedule.days
    source = schedule.source
    rows = (row for day in days for row in schedule_rows(day, network))
    sheet = OutputSheet.of(schema.SCHEDULE, rows, columns=SCHEDULE_COLUMNS, ruled=True)

    further = source.further_columns(SCHEDULE_COLUMNS, SCHEDULE_COLUMNS) if source else {}
    if further:
        cells = (row for day in days for row in further_cells(day, schedule, list(further)))
        sheet.add_columns(further.values(), cells)

    are_names_copied = source is not None and "driver" in source.columns
    if not are_names_copied and any(day.name for day in days):
        sheet.add_columns(["driver"], ([day.name] for day in days for _ in day.activities))

    if source and "load" not in source.columns:
        labels = [row.label[0] for day in days for row in day.activities]
        if any(labels):
            sheet.add_columns(["load"], ([identifier(label)] for label in labels))
    return sheet
