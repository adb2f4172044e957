"""A blank workbook for a freight planner, with a guide to its sheets."""

from pathlib import Path

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.schema import FORMAT_VERSION, SheetSchema
from planner_gui.freight.planner_spec import PlannerSpec


def write_freight_template(path: Path, planner: PlannerSpec) -> None:
    guide_rows = [row for sheet in planner.data for row in _guide_rows(sheet, planner)]
    guide = OutputSheet("Guide", ("Sheet", "Column", "Needed", "Holds", "Meaning"), guide_rows)
    save_sheets(path, [guide, *(_blank(sheet, planner) for sheet in planner.data)])


def _guide_rows(sheet: SheetSchema, planner: PlannerSpec) -> list[list[object]]:
    rows: list[list[object]] = [[str(sheet.name), None, _need(sheet.optional), None, sheet.purpose]]
    if sheet.name == "Settings":
        rows += [[None, name, None, None, meaning] for name, meaning in planner.settings.items()]
    else:
        for column in sheet.columns:
            rows.append([None, column.name, _need(column.optional), column.kind.value, column.meaning])
    return rows


def _need(is_optional: bool) -> str:
    return "optional" if is_optional else "needed"


def _blank(sheet: SheetSchema, planner: PlannerSpec) -> OutputSheet:
    rows = []
    if sheet.name == "Settings":
        rows = [[name, FORMAT_VERSION if name == "formatVersion" else None] for name in planner.settings]
    notes = {position: column.meaning for position, column in enumerate(sheet.columns)}
    return OutputSheet(str(sheet.name), sheet.names, rows, notes=notes)
