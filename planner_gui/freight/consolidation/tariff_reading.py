"""Reads the tariffs of part loads. Each has several rows: points with a price, or weight bands with a rate."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.freight.consolidation.model import Hub, Tariff, clamped, points_of_bands
from planner_gui.model.network import Settings

_Fault = tuple[RowValues, str, str]  # the row, the column and the cause


def read_tariffs(
    table: SheetReader, settings: Settings, hubs: Mapping[str, Hub], truck_kg: float
) -> dict[tuple[str, str], Tariff]:
    """By origin and zone. One with a fault is left out, and noted in the table's remarks."""
    records_by_lane: dict[tuple[str, str], list[RowValues]] = defaultdict(list)
    for record in table.records(settings):
        if record["kg"] is not None:
            records_by_lane[record["from"], record["zone"]].append(record)
    for (origin, _), records in records_by_lane.items():
        if origin in hubs and hubs[origin].consolidates:
            table.notice(records[0]["row"], "from", f"Part loads do not leave a consolidation point, as {origin} is.")
    tariffs = {}
    for lane, records in records_by_lane.items():
        if tariff := _tariff(table, sorted(records, key=lambda record: record["kg"]), truck_kg):
            tariffs[lane] = tariff
    return tariffs


def _tariff(table: SheetReader, records: Sequence[RowValues], truck_kg: float) -> Tariff | None:
    """From its rows, the lightest first."""
    min_charge = _common_value(table, records, "minCharge")
    max_charge = _common_value(table, records, "maxCharge")
    days = _common_value(table, records, "days")
    km = _common_value(table, records, "km")
    has_bands = records[0]["price"] is None
    faults = list(_mixed_rows(records, has_bands)) or list(_rows_out_of_order(records, has_bands))
    if min_charge is not None and max_charge is not None and max_charge < min_charge:
        faults.append((records[0], "maxCharge", "maxCharge is below minCharge."))
    if not has_bands and not records[-1]["kg"]:
        faults.append((records[-1], "kg", "A tariff of points needs one above 0 kg."))
    for record, column, cause in faults:
        table.error(record["row"], column, cause)
    if faults:
        return None

    if has_bands:
        points = points_of_bands([(record["kg"], record["perKg"]) for record in records], truck_kg)
    else:
        points = [(record["kg"], record["price"]) for record in records]
        if records[0]["kg"]:  # below its first point, the price is flat
            points.insert(0, (0.0, records[0]["price"]))
    points = clamped(points, min_charge or 0.0, math.inf if max_charge is None else max_charge)
    return Tariff(tuple(points), int(days or 0), km)


def _common_value(table: SheetReader, records: Sequence[RowValues], column: str) -> float | None:
    """A value that holds for the whole tariff, and that any of its rows may give."""
    given = [record for record in records if record[column] is not None]
    if not given:
        return None
    first = given[0]
    for record in given:
        if record[column] != first[column]:
            table.error(record["row"], column, f"{column} differs from that of the same tariff in row {first['row']}.")
    return first[column]


def _mixed_rows(records: Sequence[RowValues], has_bands: bool) -> Iterator[_Fault]:
    needed = "perKg" if has_bands else "price"
    barred = "price" if has_bands else "perKg"
    for record in records:
        if record[needed] is None or record[barred] is not None:
            yield record, needed, "Every row of a tariff needs a price, or else every row a perKg."


def _rows_out_of_order(records: Sequence[RowValues], has_bands: bool) -> Iterator[_Fault]:
    """With more weight, a price must not fall and a band's rate must not rise."""
    for lighter, record in pairwise(records):
        if record["kg"] == lighter["kg"]:
            yield record, "kg", f"The tariff has this weight in row {lighter['row']} already."
        elif has_bands and record["perKg"] > lighter["perKg"]:
            yield record, "perKg", f"perKg is higher than for the lighter weight in row {lighter['row']}."
        elif not has_bands and record["price"] < lighter["price"]:
            yield record, "price", f"price is lower than for the lighter weight in row {lighter['row']}."
