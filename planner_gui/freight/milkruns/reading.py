"""Builds a case of milk runs from its sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from planner_gui.files.drivers.parameters import NamedValues
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.freight.common import PRICED, above_zero, known, read_settings, read_sites
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.choices import choice
from planner_gui.freight.milkruns.distances import read_distances
from planner_gui.freight.milkruns.model import (
    FIRST,
    LAST,
    SIDES,
    Bin,
    MilkRunCase,
    MilkRunShipment,
    MilkRunSite,
    TimeWindow,
    TruckModel,
    times_it_fits,
)
from planner_gui.freight.milkruns.reading_plan import read_stacks, with_stops
from planner_gui.model.clock import DAY
from planner_gui.model.network import Domicile, Network, Settings

_WINDOW_COLUMNS = (("pickFrom", "pickTo"), ("dropFrom", "dropTo"))
_LATEST_TIME = 7 * DAY  # a later one is refused


def read(tables: Mapping[str, SheetReader]) -> MilkRunCase:
    """Notes every problem with its table. The case is of use only if there are none."""
    settings, named = read_settings(tables, sheets.SETTINGS, "truck")
    locations, site_records = read_sites(tables, settings)
    sites = {name: _site(tables["Sites"], record) for name, record in site_records.items()}
    bin_types = _bin_types(tables["Bins"], settings, named) if "Bins" in tables else {}
    shipments = _shipments(tables["Shipments"], settings, sites, bin_types)
    has_bins = any(shipment.bin for shipment in shipments.values())
    models = _models(tables["Trucks"], settings, sites, has_bins)
    seconds, miles = read_distances(tables, site_records, settings, named)
    case = MilkRunCase(
        network=Network(locations, domiciles=_yards(models, shipments), settings=settings, parts=PRICED),
        sites=sites,
        shipments=shipments,
        models=models,
        seconds=seconds,
        miles=miles,
        fewest_trucks=bool(named.get("fewestTrucks", cell_values.flag)),
        mix_cities=named.get("mixCities", cell_values.flag) is not False,
        sheet_names={name: table.source.sheet for name, table in tables.items()},
    )
    if "Stops" not in tables or named.table.remarks.errors:
        return case
    case = with_stops(case, tables["Stops"])
    if "Stowage" not in tables:
        return case
    return replace(case, stacks=read_stacks(case, tables["Stowage"]))


def _within_a_week(table: SheetReader, record: RowValues, columns: Sequence[str]) -> None:
    for column in columns:
        if (record[column] or 0) > _LATEST_TIME:
            table.error(record["row"], column, f"{column} is more than a week from day 1.")


def _site(table: SheetReader, record: RowValues) -> MilkRunSite:
    return MilkRunSite(
        handling=record["handlingTime"] or 0,
        city=record["city"],
        max_length=record["maxLength"],
        max_visits=record["maxVisits"],
        must_be=choice(table, record, "mustBe", (FIRST, LAST)),
        is_hub=bool(record["isHub"]),
    )


def _bin_types(table: SheetReader, settings: Settings, named: NamedValues) -> dict[str, Bin]:
    pallet_length = named.get("palletLength", cell_values.amount) or 0.0
    pallet_width = named.get("palletWidth", cell_values.amount) or 0.0
    pallet_height = named.get("palletHeight", cell_values.amount) or 0.0
    bin_types = {}
    for name, record in table.unique(table.records(settings), "binID").items():
        above_zero(table, record, "length", "width", "maxStack")
        bin_type = Bin(
            id=name,
            length=record["length"] or 1,
            width=record["width"] or 1,
            height=record["height"] or 0,
            kg=record["kg"] or 0,
            most_layers=record["maxStack"] or 1,
            may_turn=record["mayTurn"] is not False,
        )
        if record["needsPallet"]:
            bin_type = _on_pallet(bin_type, pallet_length, pallet_width, pallet_height)
            if not bin_type.per_layer:
                has_pallet = pallet_length and pallet_width
                why = "it is larger than a pallet" if has_pallet else "Settings has no palletLength and palletWidth"
                table.error(record["row"], "needsPallet", f"Bin {name} needs a pallet, but {why}.")
        bin_types[name] = bin_type
    return bin_types


def _on_pallet(bin_type: Bin, length: float, width: float, height: float) -> Bin:
    """The type as it stands on a pallet of these sizes, in rows that all lie the same way."""
    straight = times_it_fits(bin_type.length, length) * times_it_fits(bin_type.width, width)
    turned = times_it_fits(bin_type.width, length) * times_it_fits(bin_type.length, width)
    return bin_type._replace(length=length, width=width, per_layer=max(straight, turned), pallet_height=height)


def _shipments(
    table: SheetReader, settings: Settings, sites: Mapping[str, MilkRunSite], bin_types: Mapping[str, Bin]
) -> dict[str, MilkRunShipment]:
    shipments = {}
    for name, record in table.unique(table.records(settings), "shipID").items():
        known(table, record, "ptA", sites, "Sites")
        known(table, record, "ptB", sites, "Sites")
        bin_type = bin_types[record["binID"]] if known(table, record, "binID", bin_types, "Bins") else None
        _check_shipment(table, record)
        amount = (record["bins"] if bin_type else record["quantity"]) or 0
        weight = record["quantity"]
        if weight is None:
            weight = amount * bin_type.kg if bin_type else 0
        shipments[name] = MilkRunShipment(
            id=name,
            origin=record["ptA"],
            destination=record["ptB"],
            bin=bin_type,
            amount=amount,
            weight=weight,
            pickup=TimeWindow(record["pickFrom"], record["pickTo"]),
            delivery=TimeWindow(record["dropFrom"], record["dropTo"]),
            load_time=record["loadTime"] or 0,
            unload_time=record["unloadTime"] or 0,
            row=record["row"],
        )
    return shipments


def _check_shipment(table: SheetReader, record: RowValues) -> None:
    row = record["row"]
    if record["ptA"] == record["ptB"]:
        table.error(row, "ptB", "ptB is the same site as ptA.")
    if record["binID"] and not record["bins"]:
        table.error(row, "bins", "A shipment with a binID needs a number of bins.")
    if record["bins"] and not record["binID"]:
        table.error(row, "binID", "A shipment of bins needs a binID.")
    if not record["binID"] and record["quantity"] is None:
        table.error(row, "quantity", "A shipment needs bins and a binID, or a quantity.")
    for opens, closes in _WINDOW_COLUMNS:
        if record[closes] is not None and record[closes] < (record[opens] or 0):
            table.error(row, closes, f"{closes} is before {opens}. For the next day, add 24:00.")
    for columns in _WINDOW_COLUMNS:
        _within_a_week(table, record, columns)


def _models(
    table: SheetReader, settings: Settings, sites: Mapping[str, MilkRunSite], has_bins: bool
) -> list[TruckModel]:
    models = []
    first_rows: dict[tuple[str, str], int] = {}  # by model and yard
    for record in table.records(settings):
        row = record["row"]
        known(table, record, "locID", sites, "Sites")
        above_zero(table, record, "payload", "length", "width", "height")
        first_row = first_rows.setdefault((record["modelID"], record["locID"]), row)
        if first_row != row:
            table.error(row, "modelID", f"Model {record['modelID']} is at this yard in row {first_row} already.")
        for column in ("length", "width"):
            if has_bins and record[column] is None:
                table.error(row, column, f"{column} is needed, since there are shipments of bins.")
        _within_a_week(table, record, ("workFrom", "workTo"))
        models.append(_model(table, record))
    return models


def _model(table: SheetReader, record: RowValues) -> TruckModel:
    opens = record["workFrom"] or 0
    closes = record["workTo"]
    if closes is not None and closes <= opens:
        closes += DAY
    return TruckModel(
        id=record["modelID"],
        yard=record["locID"],
        available=record["count"],
        payload=record["payload"],
        length=record["length"],
        width=record["width"],
        height=record["height"],
        per_mile=record["perMile"],
        fixed_cost=record["perTruck"] or 0,
        opens=opens,
        closes=closes,
        sides=SIDES[choice(table, record, "loadFrom", tuple(SIDES)) or "sides"],
    )


def _yards(models: Sequence[TruckModel], shipments: Mapping[str, MilkRunShipment]) -> dict[str, Domicile]:
    """The yards as domiciles with no rules. Their day reaches to the latest time, and so the network's horizon does."""
    times = [model.closes for model in models]
    for shipment in shipments.values():
        times += (*shipment.pickup, *shipment.delivery)
    latest = max((time or 0 for time in times), default=0)
    yards = [model.yard or "" for model in models]
    return {
        yard: Domicile(
            id=yard,
            location=yard,
            min_drivers=0,
            max_drivers=None,
            max_day=latest,
            min_day=0,
            sign_on=0,
            sign_off=0,
            unpaid_break=0,
        )
        for yard in yards
    }
