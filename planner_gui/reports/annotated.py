"""The user's sheets with the faulty cells coloured and commented, each cell at its own address."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count

from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.files.drivers.write import accepted_page, data_pages, schedule_page
from planner_gui.files.drivers.write_in_place import rows_as_saved
from planner_gui.files.new_workbook import OutputSheet, sheet_title
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.values.titles import plain
from planner_gui.model.schedule import Schedule
from planner_gui.model.source import SourceSheet, column_letters

_FILLS = {"error": "F8C4B4", "warning": "FFE699", "accepted": "DDE2E7"}
_COLUMNS = {
    **dict.fromkeys(
        (
            "window.early",
            "driver.gap",
            "driver.overlap",
            "break.window",
            "load.handover",
            "relay.margin",
            "dock.capacity",
            "site.closed",
        ),
        "start",
    ),
    **dict.fromkeys(("driver.jump", "domicile.return"), "origin"),
    **dict.fromkeys(("break.missing", "break.order", "wash.missing"), "code"),
    **dict.fromkeys(("load.missing", "load.unknown", "load.broken", "load.duplicate", "trailer.combination"), "loadID"),
    **dict.fromkeys(("arc.none", "relay.forbidden"), "destIn"),
    "domicile.drivers": "locID",
}


def sheet_as_shown(verdict: Verdict, schedule: Schedule) -> tuple[OutputSheet, list[tuple[str, int] | None]]:
    """The schedule as it would be saved, and for each of its rows the driver and row that findings name."""
    source = schedule.source
    if source is not None:
        with suppress(CannotKeep):  # stops cannot show an edit, so all the rows are shown as ours
            saved = list(rows_as_saved(schedule, source, verdict.network))
            numbers = [source.header_row, *(row.number for row in saved)]
            page = OutputSheet(source.sheet, source.header, [row.cells for row in saved], numbers=numbers)
            return page, [row.key for row in saved]
    page = schedule_page(schedule, verdict.network)
    page.numbers = range(1, len(page.rows) + 2)
    return page, [(day.driver, row.row) for day in schedule.days for row in day.activities]


def _page_of(source: SourceSheet) -> OutputSheet:
    return OutputSheet(
        source.sheet, source.header, list(source.rows.values()), numbers=[source.header_row, *source.rows]
    )


def annotated_pages(verdict: Verdict, diagnostic: OutputSheet, taken: Sequence[str]) -> list[OutputSheet]:
    """Also links the rows of `diagnostic` to their cells. `taken` are the names of the report's other sheets."""
    network = verdict.network
    schedule = verdict.schedule
    pages = [_page_of(source) for source in network.sources.values()] or data_pages(network)
    by_name = {page.name: page for page in pages}
    numbers: dict[tuple[str, int] | None, int] = {}
    if schedule:
        page, keys = sheet_as_shown(verdict, schedule)
        numbers = dict(zip(keys, page.numbers[1:], strict=True))
        pages = [page, *[accepted_page(schedule, network.settings)] * bool(schedule.accepted), *pages]
    used = {name.casefold() for name in taken}
    for page in pages:
        page.name = sheet_title(page.name)
        while page.name.casefold() in used:
            page.name = f"Your {page.name}"[:31]
        used.add(page.name.casefold())
        page.rows = [[None if cell == "" else cell for cell in row] for row in page.rows]
    for line, finding in enumerate(verdict.findings, 2):
        target = by_name.get(finding.sheet) if finding.sheet else pages[0]
        own_rows = (numbers.get((finding.driver or "", row or 0)) for row in (finding.row, finding.sheet_row))
        row = finding.row if finding.sheet else next(filter(None, own_rows), None)
        if target and row:
            column = _mark(
                target,
                row,
                finding,
                {} if finding.sheet or not (schedule and schedule.source) else schedule.source.columns,
            )
            for title in ("What happened", "Row"):
                diagnostic.links[line, diagnostic.header.index(title)] = target.name, f"{column_letters(column)}{row}"
            diagnostic.rows[line - 2][diagnostic.header.index("Row")] = row  # type: ignore[index]
    return pages


def _mark(page: OutputSheet, row: int, finding: Finding, known: Mapping[str, int]) -> int:
    columns = {plain(title): index for title, index in (*zip(page.header, count()), *known.items())}
    wanted = (plain(_COLUMNS.get(finding.rule, "end")), "code")
    column = next((columns[title] for title in wanted if title in columns), 0)
    colour, earlier = page.marks.get((row, column), (_FILLS[finding.standing], ""))
    page.marks[row, column] = _FILLS["error"] if finding.is_error else colour, f"{earlier}\n{finding.words()}".strip()
    return column
