"""A blank workbook that explains its own columns."""

from pathlib import Path

from planner_gui.files import sheets
from planner_gui.files.saving import Page, save_pages
from planner_gui.files.writing import settings_rows
from planner_gui.model.network import Settings

_TIMES = "A plain number is in hundredths of an hour (2048 is 20:29). You can also type 20:29, or change timeUnit."


def write_template(path: Path) -> None:
    guide: list[list[object]] = [["All sheets", "Times", None, None, _TIMES]]
    pages = []
    for sheet in sheets.ALL_SHEETS:
        guide.append([str(sheet.name), None, "optional" if sheet.optional else "needed", None, sheet.purpose])
        columns = (
            sheets.COST_COLUMNS.columns if sheet is sheets.COSTS else () if sheet is sheets.SETTINGS else sheet.columns
        )
        guide += [[None, c.name, "optional" if c.optional else "needed", c.kind.value, c.meaning] for c in columns]
        rows: list[list[object]] = []
        if sheet is sheets.COSTS:
            rows = [[name, 0] for name in sheets.COST_COLUMNS.names]
        elif sheet is sheets.SETTINGS:
            rows = [[name, None if name == "dayStart" else value] for name, value in settings_rows(Settings())]
            guide += [[None, name, "optional", None, meaning] for name, meaning in sheets.SETTING_MEANINGS.items()]
        pages.append(
            Page(str(sheet.name), sheet.names, rows, notes={i: c.meaning for i, c in enumerate(sheet.columns)})
        )
    save_pages(path, [Page("Guide", ("Sheet", "Column", "Needed", "Holds", "Meaning"), guide), *pages])
