"""The sheets of milk runs."""

from planner_gui.files import schema
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.freight import common

# The words in the column `action` of Stops.
LOAD = "load"
UNLOAD = "unload"


def _optional(name: str, kind: ColumnKind, meaning: str) -> ColumnSchema:
    return ColumnSchema(name, kind, meaning, optional=True)


SHIPMENTS = SheetSchema(
    "Shipments",
    "What is to be collected: bins of one type, or a plain quantity. One that no truck can hold is split.",
    (
        ColumnSchema("shipID", ColumnKind.TEXT, "The shipment's ID."),
        ColumnSchema("ptA", ColumnKind.TEXT, "The supplier."),
        ColumnSchema("ptB", ColumnKind.TEXT, "The warehouse."),
        _optional("binID", ColumnKind.TEXT, "The type of its bins."),
        _optional("bins", ColumnKind.COUNT, "How many."),
        _optional("quantity", ColumnKind.AMOUNT, "What it takes of a truck's payload. For bins, their kg by default."),
        _optional("pickFrom", ColumnKind.TIME, "The earliest start of loading."),
        _optional("pickTo", ColumnKind.TIME, "The latest."),
        _optional("dropFrom", ColumnKind.TIME, "The earliest start of unloading."),
        _optional("dropTo", ColumnKind.TIME, "The latest."),
        _optional("loadTime", ColumnKind.LENGTH, "How long it takes to load."),
        _optional("unloadTime", ColumnKind.LENGTH, "How long it takes to unload."),
    ),
)
BINS = SheetSchema(
    "Bins",
    "The types of bin. All sizes in the workbook are in one unit of your choice.",
    (
        ColumnSchema("binID", ColumnKind.TEXT, "The type's ID."),
        ColumnSchema("length", ColumnKind.AMOUNT, "Along the truck, unless it is turned."),
        ColumnSchema("width", ColumnKind.AMOUNT, "Across it."),
        _optional("height", ColumnKind.AMOUNT, "Of one bin."),
        _optional("kg", ColumnKind.AMOUNT, "Of one full bin."),
        _optional("maxStack", ColumnKind.COUNT, "The most layers in a column. 1 by default."),
        _optional(
            "needsPallet", ColumnKind.FLAG, "Y if its columns stand on pallets, with as many to a layer as fit in rows."
        ),
        _optional("mayTurn", ColumnKind.FLAG, "N if a column may not be given a quarter turn."),
    ),
    optional=True,
)
TRUCKS = SheetSchema(
    "Trucks",
    "One row for each model at each yard.",
    (
        ColumnSchema("modelID", ColumnKind.TEXT, "The model."),
        _optional(
            "locID", ColumnKind.TEXT, "The yard. With none, a truck starts at its first stop and ends at its last."
        ),
        ColumnSchema("count", ColumnKind.COUNT, "How many there are. Blank means any number.", blank=True),
        ColumnSchema("payload", ColumnKind.AMOUNT, "The most that it holds, in kg or in the unit of quantity."),
        _optional("length", ColumnKind.AMOUNT, "Of the floor. Needed for bins."),
        _optional("width", ColumnKind.AMOUNT, "Of the floor."),
        _optional("height", ColumnKind.AMOUNT, "Inside."),
        ColumnSchema("perMile", ColumnKind.AMOUNT, "The cost of a unit of distance."),
        _optional("perTruck", ColumnKind.AMOUNT, "The cost of using it at all."),
        _optional("workFrom", ColumnKind.TIME, "When it can leave the yard."),
        _optional("workTo", ColumnKind.TIME, "When it must be back; before workFrom, on the next day."),
        _optional("loadFrom", ColumnKind.TEXT, "sides (the default), left, right or rear."),
    ),
)
SITES = SheetSchema(
    "Sites",
    "Suppliers, warehouses, yards and hubs. Trucks queue where all doors are taken.",
    (
        *common.SITE_COLUMNS,
        _optional(
            "handlingTime", ColumnKind.LENGTH, "Time at the door for each visit, after the loading and unloading."
        ),
        _optional("city", ColumnKind.TEXT, "For the setting mixCities."),
        _optional("maxLength", ColumnKind.AMOUNT, "The longest floor that fits."),
        _optional("maxVisits", ColumnKind.COUNT, "By all trucks together."),
        _optional("mustBe", ColumnKind.TEXT, "first or last: the only place that it may have in a truck's day."),
        _optional("isHub", ColumnKind.FLAG, "Y if a shipment may be left here for another truck."),
        _optional("x", ColumnKind.NUMBER, "With y, its place on a plane, where there are no Arcs."),
        _optional("y", ColumnKind.NUMBER, "In the unit of distance."),
    ),
)
ARCS = SheetSchema(
    "Arcs",
    "The roads, each one way. Between other sites, trucks take the quickest way over them. Without this sheet they go "
    "in a straight line, by x and y or else by lat and lon, at the setting speed.",
    common.ARC_COLUMNS,
    optional=True,
)
_TRUCK = ColumnSchema("truckID", ColumnKind.TEXT, "The truck. Blank means as above.", as_above=True)
_SHIPMENT = ColumnSchema("shipID", ColumnKind.TEXT, "The shipment.")
_PART = _optional("part", ColumnKind.TEXT, "Of one that is split.")
STOPS = SheetSchema(
    "Stops",
    "The plan: what each truck loads and unloads, in the order in which the rows stand.",
    (
        _TRUCK,
        ColumnSchema("modelID", ColumnKind.TEXT, "Its model. Blank means as above.", as_above=True),
        _optional("yard", ColumnKind.TEXT, "Its yard, in its first row, if the model is at several."),
        ColumnSchema("action", ColumnKind.TEXT, "load or unload."),
        _SHIPMENT,
        _optional("locID", ColumnKind.TEXT, "Where. Needed only at a hub."),
        _PART,
        _optional("amount", ColumnKind.AMOUNT, "The bins or the quantity of that part."),
        _optional("start", ColumnKind.TIME, "Blank means as soon as the truck, the shipment and a door are there."),
    ),
    optional=True,
)
STOWAGE = SheetSchema(
    "Stowage",
    "The floor plans: one row for each column of bins, which stays in its place while it is aboard.",
    (
        _TRUCK,
        _SHIPMENT,
        _PART,
        ColumnSchema("bins", ColumnKind.COUNT, "How many the column holds."),
        ColumnSchema("fromCab", ColumnKind.AMOUNT, "From the front wall to the column."),
        ColumnSchema("fromLeft", ColumnKind.AMOUNT, "From the left wall to the column."),
        _optional("turned", ColumnKind.FLAG, "Y if its length lies across the truck."),
    ),
    optional=True,
)
DATA = (SHIPMENTS, BINS, TRUCKS, SITES, ARCS, schema.DOCKS, schema.SETTINGS)
PLAN = (STOPS, STOWAGE)
SETTINGS = {
    "fewestTrucks": "Y to use as few trucks as can be, and only then to save cost.",
    "mixCities": "N if a truck may collect in one city only.",
    "speed": "Distance in an hour, where there are no Arcs.",
    "palletLength": "Needed where a bin needs pallets.",
    "palletWidth": "Likewise.",
    "palletHeight": "It counts towards a column's height.",
    **common.SETTINGS,
}
