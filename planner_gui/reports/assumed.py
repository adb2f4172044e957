"""What was assumed, as people read it."""

from collections.abc import Iterable
from dataclasses import replace

from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.tables.not_read import COLUMN_NOT_READ
from planner_gui.files.tables.own_tables import ACTIVITY_READ_AS, COLUMN_READ_AS
from planner_gui.model.assumptions import Assumption
from planner_gui.reports.tables import Table, text_columns

# The assumptions that are joined into one for each sheet, and what that one is called.
_JOINED = {
    COLUMN_READ_AS: "Columns read",
    ACTIVITY_READ_AS: "Activities read",
    COLUMN_NOT_READ: "Columns not read",
}


def condensed(assumed: Iterable[Assumption]) -> list[Assumption]:
    """The assumptions, with those about a sheet's columns joined into one, and so those about its activities."""
    result: dict[object, Assumption] = {}
    for assumption in assumed:
        if assumption.what not in _JOINED:
            result[assumption] = assumption
            continue
        words = _as_part_of_a_list(assumption)
        key = assumption.what, assumption.file, assumption.sheet
        if joined := result.get(key):
            limits_verdict = joined.limits_verdict or assumption.limits_verdict
            result[key] = replace(joined, value=f"{joined.value}, {words}", limits_verdict=limits_verdict)
        else:
            result[key] = replace(assumption, what=_JOINED[assumption.what], value=words, column=None)
    return list(result.values())


def _as_part_of_a_list(assumption: Assumption) -> str:
    if assumption.what == COLUMN_READ_AS:
        return f'"{assumption.column}" as {assumption.value}'
    if assumption.what == COLUMN_NOT_READ:
        return f'"{assumption.column}"'
    return assumption.value


def assumed_table(assumed: Iterable[Assumption]) -> Table:
    """Those that the verdict rests on come first. A row's key is its assumption."""
    entries = sorted(condensed(assumed), key=lambda each: not _stands_for_data(each))
    return Table(
        name="Assumed",
        columns=text_columns("What", "Where", "Taken to be"),
        rows=[[each.what, _where(each), each.value] for each in entries],
        keys=entries,
        severities=["warning" if each.limits_verdict else "notice" for each in entries],
        groups=["In place of missing data" if _stands_for_data(each) else "How the files are read" for each in entries],
    )


def _stands_for_data(assumption: Assumption) -> bool:
    return bool(assumption.limits_verdict or assumption.setting)


def _where(assumption: Assumption) -> str:
    """The user's own titles as they are, and ours in plain words."""
    sheet = assumption.sheet or ""
    if assumption.file is None:
        return sheet_in_words(sheet)
    column = column_in_words(sheet, assumption.column) if assumption.column else ""
    return ", ".join(filter(None, (sheet, column)))
