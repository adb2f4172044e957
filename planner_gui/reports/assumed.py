"""What was assumed, as people read it."""

from collections.abc import Iterable
from dataclasses import replace

from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.tables.not_read import COLUMN_NOT_READ
from planner_gui.files.tables.own_tables import ACTIVITY_READ_AS, COLUMN_READ_AS
from planner_gui.model.assumptions import Assumption
from planner_gui.reports.tables import Shown, Table

_JOINED = {
    COLUMN_READ_AS: "Columns read",
    ACTIVITY_READ_AS: "Activities read",
    COLUMN_NOT_READ: "Columns not read",
}


def condensed(assumed: Iterable[Assumption]) -> list[Assumption]:
    """With the columns of a sheet as one, and so its activities."""
    result: dict[object, Assumption] = {}
    for each in assumed:
        if each.what not in _JOINED:
            result[each] = each
            continue
        words = {COLUMN_READ_AS: f'"{each.column}" as {each.value}', COLUMN_NOT_READ: f'"{each.column}"'}
        value = words.get(each.what, each.value)
        key = each.what, each.file, each.sheet
        if old := result.get(key):
            limits = old.limits_verdict or each.limits_verdict
            result[key] = replace(old, value=f"{old.value}, {value}", limits_verdict=limits)
        else:
            result[key] = replace(each, what=_JOINED[each.what], value=value, column=None)
    return list(result.values())


def _where(assumption: Assumption) -> str:
    """The user's own titles as they are, and ours in plain words."""
    sheet = assumption.sheet or ""
    if assumption.file is None:
        return sheet_in_words(sheet)
    return ", ".join(filter(None, (sheet, assumption.column and column_in_words(sheet, assumption.column))))


def assumed_table(assumed: Iterable[Assumption]) -> Table:
    """Those that the verdict rests on come first."""
    entries = sorted(condensed(assumed), key=lambda each: not (each.limits_verdict or each.setting))
    columns = [(title, Shown.TEXT) for title in ("What", "Where", "Taken to be")]
    rows = [[each.what, _where(each), each.value] for each in entries]
    severities = ["warning" if each.limits_verdict else "notice" for each in entries]
    groups = [
        "In place of missing data" if each.limits_verdict or each.setting else "How the files are read"
        for each in entries
    ]
    return Table("Assumed", columns, rows, entries, severities, groups)
