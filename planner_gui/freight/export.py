"""A freight plan as JSON, as a workbook and on paper."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables.reader import with_answers_written
from planner_gui.freight.workbook import FreightWorkbook, source_of, with_rows
from planner_gui.model.source import SourceSheet
from planner_gui.reports.export import PageProgress, sheet_of_table
from planner_gui.reports.json_form import finding_json
from planner_gui.reports.tables import Shown, Table, findings_table, verdict_line

_GAP_DIGITS = 6


def totals_json(book: FreightWorkbook) -> dict[str, Any]:
    cost = round(book.result.cost, 2) if book.has_plan else None
    return {"cost": cost, **book.result.totals}


def book_json(book: FreightWorkbook) -> dict[str, Any]:
    verdict = book.verdict
    result = {
        "kind": book.spec.name,
        "errors": verdict.errors,
        "warnings": verdict.warnings,
        "totals": totals_json(book),
        "findings": [finding_json(finding, verdict) for finding in verdict.findings],
        "skipped": [],
        "notices": [asdict(notice) for notice in book.notices],
        "unplanned": [{"load": name, "reason": reason} for name, reason in book.unplanned.items()],
    }
    if draft := book.draft:
        result["bound"] = None if book.bound is None else {"cost": book.bound}
        result["gap"] = None if book.gap is None else round(book.gap, _GAP_DIGITS)
        result["conflicts"] = [{"location": place, "resolved": count} for place, count in draft.conflicts.items()]
        result["seconds"] = round(draft.seconds, 1)
        result["cut_short"] = draft.is_cut_short
    return result


def verdict_words(book: FreightWorkbook) -> str:
    return verdict_line(book.verdict) if book.has_plan else "No plan to check"


def summary_table(book: FreightWorkbook) -> Table:
    rows = [["Verdict", verdict_words(book)]]
    rows += [[title, figure] for title, figure in book.result.figures.items()]
    rows += [["Planner", remark] for remark in book.remarks]
    rows += [[f"Not planned: {name}", reason] for name, reason in book.unplanned.items()]
    return Table("Summary", [("Item", Shown.TEXT), ("Result", Shown.TEXT)], rows)


def result_tables(book: FreightWorkbook) -> list[Table]:
    """The tables that we write about a plan, the summary first. Without a plan there are none."""
    if not book.has_plan:
        return []
    tables = [summary_table(book)]
    if book.verdict.findings:
        tables.append(findings_table(book.verdict))
    if book.draft and book.draft.conflicts:
        rows = [[book.verdict.network.place_name(place), count] for place, count in book.draft.conflicts.items()]
        tables.append(Table("Conflicts", [("Site", Shown.TEXT), ("Dock conflicts resolved", Shown.COUNT)], rows))
    return tables + [make() for make in book.result.tables.values()]


def sources_to_save(book: FreightWorkbook) -> dict[str, SourceSheet]:
    """Its sheets, with the format's version among the settings."""
    settings = book.sources.get("Settings") or source_of(OutputSheet("Settings", schema.SETTINGS.names, []))
    if all(settings.value(row, settings.columns["setting"]) != "formatVersion" for row in settings.rows):
        settings = with_rows(settings, [{"setting": "formatVersion", "value": schema.FORMAT_VERSION}])
    return {**book.sources, "Settings": settings}


def save_book(path: Path, book: FreightWorkbook) -> None:
    """Writes a new workbook: the results, then the plan and the data. Raises InputError."""
    check_target(path, (".xlsx",))
    sources = sources_to_save(book)
    planner = book.spec
    in_order = (*planner.plan, *planner.data, *planner.others)
    copies = [_copy_of(sheet, sources[sheet.name]) for sheet in in_order if sheet.name in sources]
    results = [sheet_of_table(table) for table in result_tables(book)]
    save_sheets(path, results + copies)


def _copy_of(sheet: SheetSchema, source: SourceSheet) -> OutputSheet:
    """It keeps its cells and its row numbers, which the findings name."""
    source = with_answers_written(sheet, source)
    rows = [[None if cell == "" else cell for cell in cells] for cells in source.rows.values()]
    return OutputSheet(str(sheet.name), source.header, rows, numbers=[source.header_row, *source.rows])


def figures(what: str, book: FreightWorkbook, title: str, as_one: bool = False) -> Iterator[Any]:
    """The pages of `report`, `gantt` or `run-sheets`. They are drawn as they are asked for, inside `drawing`."""
    from planner_gui.reports.pdf import document  # matplotlib is slow to import

    if as_one and book.verdict.days:
        return document.figures("gantt", book.verdict, (), title, True)
    return document.numbered(_pages_or_summary(what, book, title))


def _pages_or_summary(what: str, book: FreightWorkbook, title: str) -> Iterator[Any]:
    """A document needs at least one page."""
    from planner_gui.reports.pdf.table_pages import table_pages

    pages = _pages(what, book, title)
    if first := next(pages, None):
        yield first
        yield from pages
    else:
        yield from table_pages(summary_table(book), title, "")


def _pages(what: str, book: FreightWorkbook, title: str) -> Iterator[Any]:
    from planner_gui.reports.pdf import document
    from planner_gui.reports.pdf.table_pages import table_pages

    verdict = book.verdict
    if what == "report":
        yield from table_pages(summary_table(book), title, book.spec.title)
        rows = [[verdict.place_of(finding), finding.words()] for finding in verdict.findings]
        yield from table_pages(Table("", [("Where", Shown.TEXT), ("Fault", Shown.TEXT)], rows), title, "Findings")

    if what == "run-sheets":
        pictures = list(book.spec.figures(book.result, title)) if verdict.days else []
        if pictures:  # the planner draws run sheets of its own
            yield from pictures
            return
    elif verdict.days:
        yield from document.gantt_pages(verdict, title)
    else:
        yield from book.spec.figures(book.result, title)

    if what != "gantt":
        for table in result_tables(book):
            if table.name in book.result.tables:
                yield from table_pages(table, title, table.name)


def export(what: str, path: Path, book: FreightWorkbook, title: str, progress: PageProgress = lambda _: None) -> None:
    """A name that ends in .xlsx gets the workbook, whatever `what` is."""
    file_format = path.suffix.lower().removeprefix(".")
    if file_format == "xlsx":
        save_book(path, book)
        return
    from planner_gui.reports.pdf.document import save_figures

    with replacing(path) as stream:
        pages = figures(what, book, title, as_one=file_format != "pdf")
        save_figures(stream, file_format, pages, title, progress)
