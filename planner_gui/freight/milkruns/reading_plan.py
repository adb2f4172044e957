"""Reads a written plan of milk runs: the sheets Stops and Stowage."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.freight.common import known
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.choices import choice
from planner_gui.freight.milkruns.model import (
    MilkRunCase,
    MilkRunStop,
    PartId,
    Stack,
    TruckModel,
)


def with_stops(case: MilkRunCase, table: SheetReader) -> MilkRunCase:
    """The case with the trucks and the stops of the sheet Stops."""
    all_records = table.records(case.network.settings)
    records = [record for record in all_records if known(table, record, "shipID", case.shipments, "Shipments")]
    amounts = _written_amounts(records)
    trucks: dict[str, TruckModel] = {}
    stops: dict[str, list[MilkRunStop]] = {}
    for record in records:
        truck = record["truckID"]
        unloads = choice(table, record, "action", (sheets.LOAD, sheets.UNLOAD)) == sheets.UNLOAD
        known(table, record, "locID", case.sites, "Sites")
        if truck not in trucks:
            model = _model_of_first_row(case, table, record)
            if model is None:
                continue
            trucks[truck] = model
            stops[truck] = []
        elif not _names_model(record, trucks[truck]):
            first_row = stops[truck][0].row
            table.error(record["row"], "modelID", f"Truck {truck} has another model or yard in row {first_row}.")
        stops[truck].append(_stop(case, table, record, unloads, amounts))
    return replace(case, trucks=trucks, stops=stops)


def _written_amounts(records: Sequence[RowValues]) -> dict[PartId, float]:
    """The amount of each part, from the first of its rows that has one."""
    amounts: dict[PartId, float] = {}
    for record in records:
        if record["amount"] is not None:
            amounts.setdefault(PartId(record["shipID"], record["part"]), record["amount"])
    return amounts


def _names_model(record: RowValues, model: TruckModel) -> bool:
    """Whether a row of Stops can mean this model. With no yard, it can mean the model at any."""
    return model.id == record["modelID"] and record["yard"] in (None, model.yard)


def _model_of_first_row(case: MilkRunCase, table: SheetReader, record: RowValues) -> TruckModel | None:
    named = [model for model in case.models if _names_model(record, model)]
    if not named:
        where = " at this yard" if record["yard"] else ""
        table.error(record["row"], "modelID", f"Trucks has no model {record['modelID']}{where}.")
        return None
    exact = [model for model in named if model.yard == record["yard"]]  # a blank yard first means the model with none
    candidates = exact or named
    if len(candidates) > 1:
        table.error(record["row"], "yard", f"Model {record['modelID']} is at several yards: say which.")
    return candidates[0]


def _stop(
    case: MilkRunCase, table: SheetReader, record: RowValues, unloads: bool, amounts: Mapping[PartId, float]
) -> MilkRunStop:
    shipment = case.shipments[record["shipID"]]
    part_id = PartId(shipment.id, record["part"])
    amount = amounts.get(part_id, shipment.amount)
    if record["amount"] not in (None, amount) or (shipment.bin and amount != int(amount)):
        table.error(record["row"], "amount", "A part has one amount in all its rows, and bins are whole.")
    own_end = shipment.destination if unloads else shipment.origin
    return MilkRunStop(
        truck=record["truckID"],
        unloads=unloads,
        shipment=shipment,
        place=record["locID"] if record["locID"] in case.sites else own_end,
        part_id=part_id,
        amount=amount,
        start=record["start"],
        row=record["row"],
    )


def read_stacks(case: MilkRunCase, table: SheetReader) -> list[Stack]:
    stacks = []
    for record in table.records(case.network.settings):
        if not known(table, record, "shipID", case.shipments, "Shipments"):
            continue
        bin_type = case.shipments[record["shipID"]].bin
        if bin_type is None:
            table.error(record["row"], "shipID", f"Shipment {record['shipID']} has no bins.")
            continue
        turned = bool(record["turned"])
        stack = Stack(
            truck=record["truckID"],
            part_id=PartId(record["shipID"], record["part"]),
            bins=record["bins"],
            x=record["fromCab"],
            y=record["fromLeft"],
            length=bin_type.width if turned else bin_type.length,
            width=bin_type.length if turned else bin_type.width,
            turned=turned,
            row=record["row"],
        )
        stacks.append(stack)
    return stacks
