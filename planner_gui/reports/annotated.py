"""The user's sheets with the faulty cells coloured and commented, each cell at its own address."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.files.drivers.write import accepted_sheet, data_sheets, schedule_sheet
from planner_gui.files.drivers.write_in_place import rows_as_saved
from planner_gui.files.new_workbook import OutputSheet, sheet_title
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.values.titles import plain
from planner_gui.model.schedule import Schedule
from planner_gui.model.source import SourceSheet, column_letters

_FILLS = {"error": "F8C4B4", "warning": "FFE699", "accepted": "DDE2E7"}  # by the standing of a finding
_LONGEST_SHEET_NAME = 31  # that Excel allows
_FIRST_DATA_ROW = 2  # of a sheet that we lay out, under its header

# The column whose cell is marked. It is `end` for any other rule, and `code` in a sheet that lacks the column.
_RULES_OF_COLUMN = {
    "start": (
        "window.early",
        "driver.gap",
        "driver.overlap",
        "break.window",
        "load.handover",
        "relay.margin",
        "dock.capacity",
        "site.closed",
    ),
    "origin": ("driver.jump", "domicile.return"),
    "code": ("break.missing", "break.order", "wash.missing"),
    "loadID": ("load.missing", "load.unknown", "load.broken", "load.duplicate", "trailer.combination"),
    "destIn": ("arc.none", "relay.forbidden"),
    "locID": ("domicile.drivers",),
}
_COLUMN_OF_RULE = {rule: column for column, rules in _RULES_OF_COLUMN.items() for rule in rules}

FindingRow = tuple[str, int]  # the driver and the row, as a finding names them


def sheet_as_shown(verdict: Verdict, schedule: Schedule) -> tuple[OutputSheet, list[FindingRow | None]]:
    """The schedule as it would be saved, and the key of each of its rows."""
    source = schedule.source
    if source is not None:
        with suppress(CannotKeep):  # a list of stops cannot show an edit, so all the rows are shown in our layout
            saved = list(rows_as_saved(schedule, source, verdict.network))
            numbers = [source.header_row, *(row.number for row in saved)]
            sheet = OutputSheet(source.sheet, source.header, [row.cells for row in saved], numbers=numbers)
            return sheet, [row.key for row in saved]
    sheet = schedule_sheet(schedule, verdict.network)
    sheet.numbers = range(1, len(sheet.rows) + _FIRST_DATA_ROW)
    return sheet, [(day.driver, row.row) for day in schedule.days for row in day.activities]


def annotated_sheets(verdict: Verdict, diagnostic: OutputSheet, taken_names: Sequence[str]) -> list[OutputSheet]:
    """The schedule, if there is one, and the data. Also links the rows of `diagnostic` to their cells.

    `taken_names` are those of the report's other sheets.
    """
    network = verdict.network
    schedule = verdict.schedule
    of_data = [_as_read(source) for source in network.sources.values()] or data_sheets(network)
    data_sheet_named = {sheet.name: sheet for sheet in of_data}

    sheets = []
    number_of_row: dict[FindingRow | None, int] = {}
    if schedule:
        shown, keys = sheet_as_shown(verdict, schedule)
        number_of_row = dict(zip(keys, shown.numbers[1:], strict=True))
        sheets.append(shown)
        if schedule.accepted:
            sheets.append(accepted_sheet(schedule, network.settings))
    sheets += of_data
    _give_free_names(sheets, taken_names)
    for sheet in sheets:
        sheet.rows = [[None if cell == "" else cell for cell in row] for row in sheet.rows]

    schedule_columns = schedule.source.columns if schedule and schedule.source else {}
    for index, finding in enumerate(verdict.findings):
        if finding.sheet:
            target = data_sheet_named.get(finding.sheet)
            row = finding.row
            known_columns: Mapping[str, int] = {}
        else:
            target = sheets[0]
            row = _row_in_schedule(finding, number_of_row)
            known_columns = schedule_columns
        if target and row:
            column = _column_to_mark(target, finding, known_columns)
            _mark(target, row, column, finding)
            _link(diagnostic, index, target, row, column)
    return sheets


def _as_read(source: SourceSheet) -> OutputSheet:
    numbers = [source.header_row, *source.rows]
    return OutputSheet(source.sheet, source.header, list(source.rows.values()), numbers=numbers)


def _give_free_names(sheets: Sequence[OutputSheet], taken_names: Sequence[str]) -> None:
    used = {name.casefold() for name in taken_names}
    for sheet in sheets:
        sheet.name = sheet_title(sheet.name)
        while sheet.name.casefold() in used:
            sheet.name = f"Your {sheet.name}"[:_LONGEST_SHEET_NAME]
        used.add(sheet.name.casefold())


def _row_in_schedule(finding: Finding, number_of_row: Mapping[FindingRow | None, int]) -> int | None:
    """The number of the finding's own row, or for an inferred one that of the row that it belongs to."""
    driver = finding.driver or ""
    return number_of_row.get((driver, finding.row or 0)) or number_of_row.get((driver, finding.sheet_row or 0))


def _column_to_mark(sheet: OutputSheet, finding: Finding, known_columns: Mapping[str, int]) -> int:
    """`known_columns` says where the user's sheet has our columns, whatever it calls them."""
    columns = {plain(title): index for index, title in enumerate(sheet.header)}
    columns |= {plain(title): index for title, index in known_columns.items()}
    wanted = plain(_COLUMN_OF_RULE.get(finding.rule, "end"))
    if wanted in columns:
        return columns[wanted]
    return columns.get("code", 0)


def _mark(sheet: OutputSheet, row: int, column: int, finding: Finding) -> None:
    """A cell with several findings has all their words, and the colour of an error or else of the first."""
    colour, comment = sheet.marks.get((row, column), (_FILLS[finding.standing], ""))
    if finding.is_error:
        colour = _FILLS["error"]
    sheet.marks[row, column] = colour, f"{comment}\n{finding.words()}".strip()


def _link(diagnostic: OutputSheet, index: int, target: OutputSheet, row: int, column: int) -> None:
    """Links the finding at `index` to its cell, and gives it the number that its row has in this workbook."""
    address = f"{column_letters(column)}{row}"
    for title in ("What happened", "Row"):
        diagnostic.links[index + _FIRST_DATA_ROW, diagnostic.header.index(title)] = target.name, address
    diagnostic.rows[index][diagnostic.header.index("Row")] = row  # type: ignore[index]
