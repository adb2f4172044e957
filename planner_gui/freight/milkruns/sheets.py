"""The sheets of milk runs."""

from planner_gui.files import schema
from planner_gui.files.schema import Column, Kind, Sheet
from planner_gui.freight import common


def _optional(name: str, kind: Kind, meaning: str) -> Column:
    return Column(name, kind, meaning, optional=True)


SHIPMENTS = Sheet(
    "Shipments",
    "What is to be collected: bins of one type, or a plain quantity. One that no truck can hold is split.",
    (
        Column("shipID", Kind.TEXT, "The shipment's ID."),
        Column("ptA", Kind.TEXT, "The supplier."),
        Column("ptB", Kind.TEXT, "The warehouse."),
        _optional("binID", Kind.TEXT, "The type of its bins."),
        _optional("bins", Kind.COUNT, "How many."),
        _optional("quantity", Kind.AMOUNT, "What it takes of a truck's payload. For bins, their kg by default."),
        _optional("pickFrom", Kind.TIME, "The earliest start of loading."),
        _optional("pickTo", Kind.TIME, "The latest."),
        _optional("dropFrom", Kind.TIME, "The earliest start of unloading."),
        _optional("dropTo", Kind.TIME, "The latest."),
        _optional("loadTime", Kind.LENGTH, "How long it takes to load."),
        _optional("unloadTime", Kind.LENGTH, "How long it takes to unload."),
    ),
)
BINS = Sheet(
    "Bins",
    "The types of bin. All sizes in the workbook are in one unit of your choice.",
    (
        Column("binID", Kind.TEXT, "The type's ID."),
        Column("length", Kind.AMOUNT, "Along the truck, unless it is turned."),
        Column("width", Kind.AMOUNT, "Across it."),
        _optional("height", Kind.AMOUNT, "Of one bin."),
        _optional("kg", Kind.AMOUNT, "Of one full bin."),
        _optional("maxStack", Kind.COUNT, "The most layers in a column. 1 by default."),
        _optional(
            "needsPallet", Kind.FLAG, "Y if its columns stand on pallets, with as many to a layer as fit in rows."
        ),
        _optional("mayTurn", Kind.FLAG, "N if a column may not be given a quarter turn."),
    ),
    optional=True,
)
TRUCKS = Sheet(
    "Trucks",
    "One row for each model at each yard.",
    (
        Column("modelID", Kind.TEXT, "The model."),
        _optional("locID", Kind.TEXT, "The yard. With none, a truck starts at its first stop and ends at its last."),
        Column("count", Kind.COUNT, "How many there are. Blank means any number.", blank=True),
        Column("payload", Kind.AMOUNT, "The most that it holds, in kg or in the unit of quantity."),
        _optional("length", Kind.AMOUNT, "Of the floor. Needed for bins."),
        _optional("width", Kind.AMOUNT, "Of the floor."),
        _optional("height", Kind.AMOUNT, "Inside."),
        Column("perMile", Kind.AMOUNT, "The cost of a unit of distance."),
        _optional("perTruck", Kind.AMOUNT, "The cost of using it at all."),
        _optional("workFrom", Kind.TIME, "When it can leave the yard."),
        _optional("workTo", Kind.TIME, "When it must be back; before workFrom, on the next day."),
        _optional("loadFrom", Kind.TEXT, "sides (the default), left, right or rear."),
    ),
)
SITES = Sheet(
    "Sites",
    "Suppliers, warehouses, yards and hubs. Trucks queue where all doors are taken.",
    (
        *common.SITE_COLUMNS,
        _optional("handlingTime", Kind.LENGTH, "Time at the door for each visit, after the loading and unloading."),
        _optional("city", Kind.TEXT, "For the setting mixCities."),
        _optional("maxLength", Kind.AMOUNT, "The longest floor that fits."),
        _optional("maxVisits", Kind.COUNT, "By all trucks together."),
        _optional("mustBe", Kind.TEXT, "first or last: the only place that it may have in a truck's day."),
        _optional("isHub", Kind.FLAG, "Y if a shipment may be left here for another truck."),
        _optional("x", Kind.NUMBER, "With y, its place on a plane, where there are no Arcs."),
        _optional("y", Kind.NUMBER, "In the unit of distance."),
    ),
)
ARCS = Sheet(
    "Arcs",
    "The roads, each one way. Between other sites, trucks take the quickest way over them. Without this sheet they go "
    "in a straight line, by x and y or else by lat and lon, at the setting speed.",
    common.ARC_COLUMNS,
    optional=True,
)
_TRUCK = Column("truckID", Kind.TEXT, "The truck. Blank means as above.", as_above=True)
_SHIPMENT, _PART = Column("shipID", Kind.TEXT, "The shipment."), _optional("part", Kind.TEXT, "Of one that is split.")
STOPS = Sheet(
    "Stops",
    "The plan: what each truck loads and unloads, in the order in which the rows stand.",
    (
        _TRUCK,
        Column("modelID", Kind.TEXT, "Its model. Blank means as above.", as_above=True),
        _optional("yard", Kind.TEXT, "Its yard, in its first row, if the model is at several."),
        Column("action", Kind.TEXT, "load or unload."),
        _SHIPMENT,
        _optional("locID", Kind.TEXT, "Where. Needed only at a hub."),
        _PART,
        _optional("amount", Kind.AMOUNT, "The bins or the quantity of that part."),
        _optional("start", Kind.TIME, "Blank means as soon as the truck, the shipment and a door are there."),
    ),
    optional=True,
)
STOWAGE = Sheet(
    "Stowage",
    "The floor plans: one row for each column of bins, which stays in its place while it is aboard.",
    (
        _TRUCK,
        _SHIPMENT,
        _PART,
        Column("bins", Kind.COUNT, "How many the column holds."),
        Column("fromCab", Kind.AMOUNT, "From the front wall to the column."),
        Column("fromLeft", Kind.AMOUNT, "From the left wall to the column."),
        _optional("turned", Kind.FLAG, "Y if its length lies across the truck."),
    ),
    optional=True,
)
DATA, PLAN = (SHIPMENTS, BINS, TRUCKS, SITES, ARCS, schema.DOCKS, schema.SETTINGS), (STOPS, STOWAGE)
SETTINGS = {
    "fewestTrucks": "Y to use as few trucks as can be, and only then to save cost.",
    "mixCities": "N if a truck may collect in one city only.",
    "speed": "Distance in an hour, where there are no Arcs.",
    "palletLength": "Needed where a bin needs pallets.",
    "palletWidth": "Likewise.",
    "palletHeight": "It counts towards a column's height.",
    **common.SETTINGS,
}
