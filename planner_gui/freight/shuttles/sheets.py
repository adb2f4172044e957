"""The sheets of continuous moves."""

from planner_gui.files import schema
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.freight import common

DEMAND = SheetSchema(
    "Demand",
    "The cases to move today. Returns of empties are a product like any other.",
    (
        ColumnSchema(
            "orderID", ColumnKind.TEXT, "The order's ID. Without it, an order is known by its row.", optional=True
        ),
        ColumnSchema("ptA", ColumnKind.TEXT, "The site where the cases are."),
        ColumnSchema("ptB", ColumnKind.TEXT, "The site that needs them."),
        ColumnSchema("productID", ColumnKind.TEXT, "The product."),
        ColumnSchema("cases", ColumnKind.COUNT, "How many. They may be shared among trips."),
    ),
)
PRODUCTS = SheetSchema(
    "Products",
    "The products, and the room that they take.",
    (
        ColumnSchema("productID", ColumnKind.TEXT, "The product's ID."),
        ColumnSchema("casesPerM3", ColumnKind.AMOUNT, "Cases in a cubic metre."),
    ),
)
SITES = SheetSchema(
    "Sites",
    "The plants and depots. Loading and unloading take a door, and must lie within the opening hours.",
    (*common.SITE_COLUMNS, ColumnSchema("noDoubles", ColumnKind.FLAG, "Y if no double may stop here.", optional=True)),
)
ARCS = SheetSchema(
    "Arcs",
    "The roads, each one way. A trip takes its own row or, where none is open to it, the quickest way over the others.",
    (
        ColumnSchema("arcID", ColumnKind.TEXT, "The arc's ID, for noArcs.", optional=True),
        *common.ARC_COLUMNS,
        ColumnSchema("singleCost", ColumnKind.AMOUNT, "The cost of a single, loaded or empty."),
        ColumnSchema(
            "doubleTime", ColumnKind.LENGTH, "Driving time of a double. Blank means travelTime.", optional=True
        ),
        ColumnSchema(
            "doubleCost", ColumnKind.AMOUNT, "The cost of a double. Blank closes the road to doubles.", optional=True
        ),
    ),
)
VEHICLES = SheetSchema(
    "Vehicles",
    "The fleet. Two of one home may be hooked into a double for the whole day: their volumes and their times at a door "
    "add up, and the limits of both hold.",
    (
        ColumnSchema("vehID", ColumnKind.TEXT, "The vehicle's ID."),
        ColumnSchema("locID", ColumnKind.TEXT, "Its home, where it starts and ends."),
        ColumnSchema("volume", ColumnKind.AMOUNT, "Cubic metres."),
        ColumnSchema("loadTime", ColumnKind.LENGTH, "Time at a door to load."),
        ColumnSchema("unloadTime", ColumnKind.LENGTH, "Time at a door to unload."),
        *schema.WORKING_HOURS,
        ColumnSchema("doubleable", ColumnKind.FLAG, "N if it cannot be hooked. Y by default.", optional=True),
        ColumnSchema(
            "onlySites",
            ColumnKind.TEXT,
            "The only sites that it may stop at, besides its home, with commas.",
            optional=True,
        ),
        ColumnSchema("noSites", ColumnKind.TEXT, "The sites that it may not stop at.", optional=True),
        ColumnSchema("noArcs", ColumnKind.TEXT, "The arcs that it may not use.", optional=True),
    ),
)
TRIPS = SheetSchema(
    "Trips",
    "The plan: each vehicle's trips, in the order in which they stand. A blank time means as soon as can be.",
    (
        ColumnSchema("tripID", ColumnKind.TEXT, "The trip's ID."),
        ColumnSchema("vehID", ColumnKind.TEXT, "The vehicle. Blank means as above.", as_above=True),
        ColumnSchema("hookedID", ColumnKind.TEXT, "The second vehicle of a double.", optional=True),
        ColumnSchema("ptA", ColumnKind.TEXT, "Where it starts."),
        ColumnSchema("ptB", ColumnKind.TEXT, "Where it ends."),
        ColumnSchema("loadStart", ColumnKind.TIME, "When loading starts, if it has cases.", optional=True),
        ColumnSchema("depart", ColumnKind.TIME, "When it leaves.", optional=True),
        ColumnSchema("unloadStart", ColumnKind.TIME, "When unloading starts.", optional=True),
    ),
    optional=True,
)
MANIFEST = SheetSchema(
    "Manifest",
    "What each trip carries. A trip with no row here is empty.",
    (
        ColumnSchema("tripID", ColumnKind.TEXT, "The trip. Blank means as above.", as_above=True),
        ColumnSchema("productID", ColumnKind.TEXT, "The product."),
        ColumnSchema("cases", ColumnKind.COUNT, "How many."),
    ),
    optional=True,
)
DATA = (DEMAND, PRODUCTS, VEHICLES, SITES, ARCS, schema.DOCKS, schema.SETTINGS)
PLAN = (TRIPS, MANIFEST)
SETTINGS = common.SETTINGS
