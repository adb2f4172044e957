"""One day's trucks as loads for the driver planner."""

import datetime as dt
from collections.abc import Iterator, Sequence
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, identifier, save_sheets
from planner_gui.freight.consolidation.model import ConsolidationCase, HandOverSite, PricedMovement
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.clock import DAY
from planner_gui.model.problems import InputError, Problem


def truck_days(book: FreightWorkbook) -> list[int]:
    """The days on which a truck leaves."""
    return sorted({each.day for each in book.result.detail.priced if each.movement.is_truck})


def requirements(book: FreightWorkbook, day: int) -> tuple[OutputSheet, list[str]]:
    """The day's trucks as a Requirements sheet; and what Sites lacks for it, which is left blank. Raises InputError."""
    days = truck_days(book)
    if day not in days:
        listed = ", ".join(map(str, days)) or "no day"
        raise InputError([Problem(f"No truck leaves on day {day}. Trucks leave on: {listed}.")])
    case, priced = book.result.detail
    trucks = [each for each in priced if each.movement.is_truck and each.day == day]
    loads = [_load(case, truck, f"D{day}-{number}") for number, truck in enumerate(trucks, start=1)]
    sheet = OutputSheet.of(schema.REQUIREMENTS, loads)
    sheet.add_columns(
        ("sender", "receiver", "kg", "shipments"),
        [
            (truck.movement.origin, truck.movement.destination, truck.kg, ", ".join(truck.movement.shipments))
            for truck in trucks
        ],
    )
    return sheet, _what_sites_lack(case, trucks)


def save_requirements(path: Path, book: FreightWorkbook, day: int) -> list[str]:
    """Gives what is missing. Raises InputError."""
    sheet, missing = requirements(book, day)
    summary: list[tuple[str, object]] = [("formatVersion", schema.FORMAT_VERSION), ("Trucks of day", day)]
    summary += [("Missing", line) for line in missing]
    save_sheets(path, [sheet, OutputSheet("Summary", ("Item", "Result"), summary)])
    return missing


def _ends(case: ConsolidationCase, truck: PricedMovement) -> tuple[HandOverSite, HandOverSite]:
    unlisted = HandOverSite()
    return case.sites.get(truck.movement.origin, unlisted), case.sites.get(truck.movement.destination, unlisted)


def _load(case: ConsolidationCase, truck: PricedMovement, name: str) -> dict[str, object]:
    start, end = _ends(case, truck)
    larr = end.larr
    if larr is not None:
        larr += (truck.arrives - truck.day) * DAY
        if start.eavl is not None and larr <= start.eavl:  # an overnight run
            larr += DAY
    return {
        "loadID": name,
        "ptA": identifier(start.location),
        "ptB": identifier(end.location),
        "eavl": _time_cell(start.eavl),
        "larr": _time_cell(larr),
        "isOverRideTime": "N",
        "trlrTypeID": identifier(start.trailer or end.trailer),
    }


def _time_cell(seconds: int | None) -> dt.timedelta | None:
    return None if seconds is None else dt.timedelta(seconds=seconds)


def _what_sites_lack(case: ConsolidationCase, trucks: Sequence[PricedMovement]) -> list[str]:
    columns_by_site: dict[str, list[str]] = {}
    for truck in trucks:
        for site, column in _blank_cells(case, truck):
            columns = columns_by_site.setdefault(site, [])
            if column not in columns:
                columns.append(column)
    return [f"Sites has no {', '.join(columns)} for {site}." for site, columns in columns_by_site.items()]


def _blank_cells(case: ConsolidationCase, truck: PricedMovement) -> Iterator[tuple[str, str]]:
    """The site and the column of each cell of Sites that the truck's load needs in vain."""
    origin, destination = truck.movement.lane
    start, end = _ends(case, truck)
    if start.location is None:
        yield origin, "locID"
    if end.location is None:
        yield destination, "locID"
    if start.eavl is None:
        yield origin, "eavl"
    if end.larr is None:
        yield destination, "larr"
    if (start.trailer or end.trailer) is None:
        yield origin, "trlrTypeID"
