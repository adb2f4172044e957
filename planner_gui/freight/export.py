"""A freight plan as JSON, as a workbook and on paper; and two of them side by side."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Any

from planner_gui.files import schema
from planner_gui.files.drivers.write_in_place import layout_of
from planner_gui.files.new_workbook import OutputSheet, save_sheets, sheet_title
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.references import address
from planner_gui.files.patching.workbook import patch
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.files.tables.grids import read_grids
from planner_gui.files.tables.reader import with_answers_written
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.workbook import FreightWorkbook, source_of, with_rows
from planner_gui.model.source import SourceSheet
from planner_gui.reports.export import Watch, page_of
from planner_gui.reports.json_form import finding_json
from planner_gui.reports.tables import Shown, Table, findings_table, verdict_line


def book_json(book: FreightWorkbook) -> dict[str, Any]:
    verdict = book.verdict
    draft = book.draft
    result = {
        "kind": book.trade.name,
        "errors": verdict.errors,
        "warnings": verdict.warnings,
        "totals": {"cost": round(book.result.cost, 2) if book.has_plan else None, **book.result.totals},
        "findings": [finding_json(finding, verdict) for finding in verdict.findings],
        "skipped": [],
        "notices": [asdict(notice) for notice in book.notices],
        "unplanned": [{"load": name, "reason": reason} for name, reason in book.unplanned.items()],
    }
    if draft:
        result["bound"] = None if book.bound is None else {"cost": book.bound}
        result["gap"] = None if book.gap is None else round(book.gap, 6)
        result["conflicts"] = [{"location": place, "resolved": count} for place, count in draft.conflicts.items()]
        result["seconds"] = round(draft.seconds, 1)
        result["cut_short"] = draft.is_cut_short
    return result


def verdict_words(book: FreightWorkbook) -> str:
    return verdict_line(book.verdict) if book.has_plan else "No plan to check"


def summary_table(book: FreightWorkbook) -> Table:
    rows = [["Verdict", verdict_words(book)], *map(list, book.result.figures.items())]
    rows += [["Planner", remark] for remark in book.remarks]
    rows += [[f"Not planned: {name}", reason] for name, reason in book.unplanned.items()]
    return Table("Summary", [("Item", Shown.TEXT), ("Result", Shown.TEXT)], rows)


def result_tables(book: FreightWorkbook) -> list[Table]:
    tables = [summary_table(book), *[findings_table(book.verdict)] * bool(book.verdict.findings)]
    if book.draft and book.draft.conflicts:
        rows = [[book.verdict.network.place_name(place), count] for place, count in book.draft.conflicts.items()]
        tables.append(Table("Conflicts", [("Site", Shown.TEXT), ("Dock conflicts resolved", Shown.COUNT)], rows))
    return [*tables, *(make() for make in book.result.tables.values())] if book.has_plan else []


def _stamped(book: FreightWorkbook) -> dict[str, SourceSheet]:
    settings = book.sources.get("Settings") or source_of(OutputSheet("Settings", schema.SETTINGS.names, []))
    if all(settings.value(row, settings.columns["setting"]) != "formatVersion" for row in settings.rows):
        settings = with_rows(settings, [{"setting": "formatVersion", "value": schema.FORMAT_VERSION}])
    return {**book.sources, "Settings": settings}


def book_pages(book: FreightWorkbook) -> list[OutputSheet]:
    """The sheets keep their cells and their row numbers, which the findings name."""
    sources = _stamped(book)
    trade = book.trade
    pages = [
        OutputSheet(str(s.name), each.header, [[None if c == "" else c for c in row] for row in each.rows.values()],
             numbers=[each.header_row, *each.rows])
        for s in (*trade.plan, *trade.data, *trade.others)
        if (source := sources.get(s.name)) and (each := with_answers_written(s, source))
    ]  # fmt: skip
    return [*map(page_of, result_tables(book)), *pages]


def save_book(path: Path, book: FreightWorkbook) -> None:
    check_target(path, (".xlsx",))
    save_sheets(path, book_pages(book))


def _in_place(value: object, old: object = None) -> object:
    """A cell that is not formatted as a time would hold a plain number, so it gets text."""
    if isinstance(value, dt.timedelta) and not isinstance(old, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    return value


def _require_only_ours(old: SourceSheet, new: SourceSheet) -> None:
    """A new plan has other rows, so there is no place in it for the user's further cells."""
    for row, cells in old.rows.items():
        for position, cell in enumerate(cells):
            is_ours = position in old.columns.values() or set(old.header[position : position + 1]) & set(new.header)
            if cell != "" and not is_ours:
                raise CannotKeep(f"a cell of your own in {address(old.sheet, row, position)}")


def patched_files(book: FreightWorkbook, contents: Mapping[Path, bytes], as_read: FreightWorkbook) -> dict[Path, bytes]:
    """The user's own files with the changes in them. Raises CannotKeep."""
    home = as_read.sources[book.trade.data[0].name].path
    if home not in contents:
        raise CannotKeep("a format other than .xlsx")
    edits: dict[Path, dict[str, SheetEdit]] = {path: {} for path in contents}
    grids = {(path, grid.name): grid.rows for path in contents for grid in read_grids(path, contents[path])}

    def rewrite(path: Path, name: str, rows: Mapping[int, Sequence[object]]) -> None:
        cells = {row: dict.fromkeys(range(len(old))) for row, old in grids.get((path, name), {}).items()}
        edits[path][name] = SheetEdit(
            cells | {row: cells.get(row, {}) | dict(enumerate(map(_in_place, new))) for row, new in rows.items()}
        )

    for name, source in _stamped(book).items():
        if source.path in contents:
            edit = edits[source.path].setdefault(source.sheet, SheetEdit(layout=layout_of(source)))
            for (row, index), value in source.edits.items():
                edit.cells.setdefault(row, {})[index] = _in_place(value, as_read.sources[name].value(row, index))
        else:
            old = as_read.sources.get(name)
            if old:
                _require_only_ours(old, source)
            rewrite(
                old.path if old else home, old.sheet if old else sheet_title(name), {1: source.header, **source.rows}
            )
    fresh = {page.name: page for page in map(page_of, result_tables(book))}
    for table in (findings_table(book.verdict), *result_tables(as_read)):  # our own tables must not go stale
        page = fresh.get(table.name) or OutputSheet(table.name, [title for title, _ in table.columns], [])
        if grids.get((home, table.name), {}).get(1) == list(page.header):
            rewrite(home, table.name, dict(enumerate([page.header, *page.rows], 1)))
    return {path: patch(content, edits[path]).content for path, content in contents.items()}


def write_template(path: Path, trade: PlannerSpec) -> None:
    guide: list[list[object]] = []
    pages = []
    for sheet in trade.data:
        guide.append([str(sheet.name), None, "optional" if sheet.optional else "needed", None, sheet.purpose])
        if sheet.name == "Settings":
            guide += [[None, name, None, None, meaning] for name, meaning in trade.settings.items()]
            rows = [[name, schema.FORMAT_VERSION if name == "formatVersion" else None] for name in trade.settings]
        else:
            guide += [
                [None, c.name, "optional" if c.optional else "needed", c.kind.value, c.meaning] for c in sheet.columns
            ]
            rows = []
        pages.append(
            OutputSheet(str(sheet.name), sheet.names, rows, notes=dict(enumerate(c.meaning for c in sheet.columns)))
        )
    save_sheets(path, [OutputSheet("Guide", ("Sheet", "Column", "Needed", "Holds", "Meaning"), guide), *pages])


def figures(what: str, book: FreightWorkbook, title: str, as_one: bool = False) -> Iterator[Any]:
    """The pages of `report`, `gantt` or `run-sheets`. They are drawn as they are asked for, inside `drawing`."""
    from planner_gui.reports.pdf import document  # matplotlib is slow to import
    from planner_gui.reports.pdf.table_pages import table_pages

    def pages() -> Iterator[Any]:
        verdict = book.verdict
        tables = result_tables(book) or [summary_table(book)]
        if what == "report":
            yield from table_pages(tables[0], title, book.trade.title)
            rows = [[verdict.place_of(finding), finding.words()] for finding in verdict.findings]
            yield from table_pages(Table("", [("Where", Shown.TEXT), ("Fault", Shown.TEXT)], rows), title, "Findings")
        if what != "run-sheets":
            yield from document.gantt_pages(verdict, title) if verdict.days else book.trade.pages(book.result, title)
        if what == "run-sheets" and verdict.days and (first := next(own := book.trade.pages(book.result, title), None)):
            yield from (first, *own)
        elif what != "gantt":
            for table in (table for table in tables if table.name in book.result.tables):
                yield from table_pages(table, title, table.name)

    if as_one and book.verdict.days:
        return document.figures("gantt", book.verdict, (), title, True)

    def at_least_one() -> Iterator[Any]:
        first = next(every := pages(), None)
        yield from chain([first], every) if first else table_pages(summary_table(book), title, "")

    return document.numbered(at_least_one())


def export(what: str, path: Path, book: FreightWorkbook, title: str, progress: Watch = lambda _: None) -> None:
    """A workbook for any `what`, if that is the name's ending."""
    kind = path.suffix.lower()[1:]
    if kind == "xlsx":
        save_book(path, book)
        return
    from planner_gui.reports.pdf.document import save_figures

    with replacing(path) as stream:
        save_figures(stream, kind, figures(what, book, title, kind != "pdf"), title, progress)
