"""Reads what every kind of workbook says about a site: its hours and its doors."""

import re
from collections.abc import Container, Mapping
from dataclasses import replace

from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.model.hours import Hours
from planner_gui.model.network import DataSheet, Location, Network, Settings


def refers(
    table: SheetReader, record: RowValues, column: str, network: Network, part: DataSheet = DataSheet.LOCATIONS
) -> bool:
    """Whether the cell names a location, or a trailer type. Where their sheet is given, an unknown one is reported."""
    known: Container[str] = network.locations if part is DataSheet.LOCATIONS else network.trailers
    if record[column] is not None and part in network.parts and record[column] not in known:
        title = table.source.title(column)
        table.error(record["row"], column, f"{title} {record[column]} is unknown: it is not in {part}.")
        return False
    return record[column] is not None


def has_known_ends(table: SheetReader, record: RowValues, network: Network) -> bool:
    """Whether ptA and ptB both name locations. Each that does not is reported."""
    has_origin = refers(table, record, "ptA", network)
    has_destination = refers(table, record, "ptB", network)
    return has_origin and has_destination


def barred_types(table: SheetReader, record: RowValues, network: Network) -> frozenset[str]:
    if not record["noTrlrTypes"]:
        return frozenset()
    known = network.trailers if DataSheet.TRAILERS in network.parts else None
    return names_in(table, record, "noTrlrTypes", known, DataSheet.TRAILERS)


def names_in(
    table: SheetReader, record: RowValues, column: str, known: Container[str] | None, sheet: str
) -> frozenset[str]:
    """The IDs in a cell that may have several. `known` is None where their sheet was not given."""
    whole = record[column] or ""
    parts = [whole] if known and whole in known else re.split("[,;]", whole)
    names = frozenset(filter(None, map(str.strip, parts)))
    for name in sorted(name for name in names if known is not None and name not in known):
        table.error(record["row"], column, f"{column}: {name} is unknown: it is not in {sheet}.")
    return names


def with_dock_periods(locations: Mapping[str, Location], table: SheetReader, settings: Settings) -> dict[str, Location]:
    result = dict(locations)
    for record in table.records(settings):
        if record["locID"] is not None and record["locID"] not in result:
            table.error(record["row"], "locID", f"locID {record['locID']} is unknown: it is not among the locations.")
        elif None not in record.values():
            place = result[record["locID"]]
            hours = Hours.of(record["dockFrom"], record["dockTo"])
            for other, _, other_row in place.docks.periods:
                if hours.holds(other.opens, other.opens + 1) or other.holds(hours.opens, hours.opens + 1):
                    table.error(record["row"], "dockFrom", f"This period overlaps the one in row {other_row}.")
            periods = (*place.docks.periods, (hours, record["maxDocks"], record["row"]))
            result[place.id] = replace(place, docks=replace(place.docks, periods=periods))
    return result
