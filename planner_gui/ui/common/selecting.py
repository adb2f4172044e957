"""Selects a row of the schedule for the views that know only its number."""

from planner_gui.ui.document import Document


def select_numbered_row(document: Document, driver: str | None, number: object) -> None:
    """Nothing happens if the driver has no such row."""
    day = document.verdict.day_of.get(driver)
    if day is None:
        return
    for row in day.day.activities:
        if row.row == number:
            document.select_row(day.day.driver, row)
