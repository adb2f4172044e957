"""Searching, filtering, sorting and grouping the rows of a table. None of it needs the window's thread."""

from collections.abc import Iterable
from dataclasses import dataclass

from planner_gui.model.clock import TimeStyle
from planner_gui.model.wording import natural_order, put
from planner_gui.reports.tables import NEW_ROW, Table

TableLine = int | str  # the index of a row of the table, or the heading of a group

UNSORTED = -1  # in place of a column, as in Qt


@dataclass(frozen=True, slots=True)
class RowQuery:
    """Which rows are wanted, and in what order."""

    search: str = ""  # a row must hold every word of it
    faults_only: bool = False
    filters: tuple[tuple[int, str], ...] = ()  # a column, and the text that it must show
    sort_column: int = UNSORTED
    descending: bool = False


def lines_for(table: Table, query: RowQuery, style: TimeStyle) -> list[TableLine]:
    """The lines to show, from top to bottom."""
    rows = _matching(table, query, style)
    if 0 <= query.sort_column < len(table.columns):
        rows.sort(key=lambda row: _sort_key(table.rows[row][query.sort_column], style), reverse=query.descending)
        if table.grows:
            rows.sort(key=lambda row: is_new_row(table, row))  # the row to type in stays last
    if not table.groups:
        return list(rows)
    lines: list[TableLine] = []
    for group, members in rows_by_group(table, rows).items():
        lines.append(f"{group} ({len(members):,})")
        lines += members
    return lines


def rows_by_group(table: Table, rows: Iterable[int]) -> dict[str, list[int]]:
    """The groups keep the table's order, whatever that of the rows. One with none of the rows is left out."""
    groups: dict[str, list[int]] = {group: [] for group in table.groups}
    for row in rows:
        groups[table.groups[row]].append(row)
    return {group: members for group, members in groups.items() if members}


def is_new_row(table: Table, row: int) -> bool:
    """Whether this is the blank row that ends a sheet of data."""
    return table.rows[row][0] == NEW_ROW


def _matching(table: Table, query: RowQuery, style: TimeStyle) -> list[int]:
    formats = [shown for _, shown in table.columns]

    def holds_all(row: int, words: list[str]) -> bool:
        cells = table.rows[row]
        text = "\t".join(shown.text(cells[column], style) for column, shown in enumerate(formats)).casefold()
        return all(word in text for word in words)

    rows = list(range(len(table.rows)))
    if query.faults_only and table.severities:
        rows = [row for row in rows if table.severities[row] in ("error", "warning")]
    for column, wanted in query.filters:
        rows = [row for row in rows if formats[column].text(table.rows[row][column], style) == wanted]
    if words := query.search.casefold().split():
        rows = [row for row in rows if holds_all(row, words)]
    return rows


def _sort_key(value: object, style: TimeStyle) -> tuple[int, float, str]:
    """Numbers come first, then text, then blanks. The keys have the form of those of `natural_order`."""
    if isinstance(value, int | float):
        return 0, value, ""
    if value in (None, ""):
        return 2, 0, ""
    return natural_order(put(value, style).casefold())
