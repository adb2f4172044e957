"""One day's trucks as loads for the driver planner."""

import datetime as dt
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, identifier, save_sheets
from planner_gui.freight.consolidation.model import Site
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.clock import DAY
from planner_gui.model.problems import InputError, Problem


def truck_days(book: FreightWorkbook) -> list[int]:
    return sorted({each.day for each in book.result.detail.priced if each.movement.is_truck})


def requirements(book: FreightWorkbook, day: int) -> tuple[OutputSheet, list[str]]:
    """And what the Sites sheet lacks for them, whose cells are left blank. Raises InputError."""
    case, priced = book.result.detail
    if day not in (days := truck_days(book)):
        raise InputError(
            [Problem(f"No truck leaves on day {day}. Trucks leave on: {', '.join(map(str, days)) or 'no day'}.")]
        )
    rows = []
    lacking = dict[str, dict[str, None]]()
    for number, truck in enumerate((each for each in priced if each.movement.is_truck and each.day == day), 1):
        names = truck.movement[1:3]
        start, end = (case.sites.get(name, Site()) for name in names)
        due = None if end.larr is None else end.larr + (truck.arrives - day) * DAY
        due = due + DAY if due is not None and start.eavl is not None and due <= start.eavl else due
        trailer = start.trailer or end.trailer
        needed = (0, "locID", start.location), (1, "locID", end.location), (0, "eavl", start.eavl), (1, "larr", due)
        for side, column, _ in (need for need in (*needed, (0, "trlrTypeID", trailer)) if need[2] is None):
            lacking.setdefault(names[side], {})[column] = None
        times = (None if time is None else dt.timedelta(seconds=time) for time in (start.eavl, due))
        places = map(identifier, (start.location, end.location))
        contents = ", ".join(truck.movement.shipments)
        rows.append([f"D{day}-{number}", *places, *times, "N", None, identifier(trailer), *names, truck.kg, contents])
    page = OutputSheet(
        str(schema.REQUIREMENTS.name), (*schema.REQUIREMENTS.names, "sender", "receiver", "kg", "shipments"), rows
    )
    return page, [f"Sites has no {', '.join(columns)} for {name}." for name, columns in lacking.items()]


def save_requirements(path: Path, book: FreightWorkbook, day: int) -> list[str]:
    """Gives what is missing. Raises InputError."""
    page, missing = requirements(book, day)
    about = [("formatVersion", schema.FORMAT_VERSION), ("Trucks of day", day), *(("Missing", line) for line in missing)]
    save_sheets(path, [page, OutputSheet("Summary", ("Item", "Result"), about)])
    return missing
