"""The sheets of continuous moves."""

from planner_gui.files import schema
from planner_gui.files.schema import Column, Kind, Sheet
from planner_gui.freight import common

DEMAND = Sheet(
    "Demand",
    "The cases to move today. Returns of empties are a product like any other.",
    (
        Column("orderID", Kind.TEXT, "The order's ID. Without it, an order is known by its row.", optional=True),
        Column("ptA", Kind.TEXT, "The site where the cases are."),
        Column("ptB", Kind.TEXT, "The site that needs them."),
        Column("productID", Kind.TEXT, "The product."),
        Column("cases", Kind.COUNT, "How many. They may be shared among trips."),
    ),
)
PRODUCTS = Sheet(
    "Products",
    "The products, and the room that they take.",
    (Column("productID", Kind.TEXT, "The product's ID."), Column("casesPerM3", Kind.AMOUNT, "Cases in a cubic metre.")),
)
SITES = Sheet(
    "Sites",
    "The plants and depots. Loading and unloading take a door, and must lie within the opening hours.",
    (*common.SITE_COLUMNS, Column("noDoubles", Kind.FLAG, "Y if no double may stop here.", optional=True)),
)
ARCS = Sheet(
    "Arcs",
    "The roads, each one way. A trip takes its own row or, where none is open to it, the quickest way over the others.",
    (
        Column("arcID", Kind.TEXT, "The arc's ID, for noArcs.", optional=True),
        *common.ARC_COLUMNS,
        Column("singleCost", Kind.AMOUNT, "The cost of a single, loaded or empty."),
        Column("doubleTime", Kind.LENGTH, "Driving time of a double. Blank means travelTime.", optional=True),
        Column("doubleCost", Kind.AMOUNT, "The cost of a double. Blank closes the road to doubles.", optional=True),
    ),
)
VEHICLES = Sheet(
    "Vehicles",
    "The fleet. Two of one home may be hooked into a double for the whole day: their volumes and their times at a door "
    "add up, and the limits of both hold.",
    (
        Column("vehID", Kind.TEXT, "The vehicle's ID."),
        Column("locID", Kind.TEXT, "Its home, where it starts and ends."),
        Column("volume", Kind.AMOUNT, "Cubic metres."),
        Column("loadTime", Kind.LENGTH, "Time at a door to load."),
        Column("unloadTime", Kind.LENGTH, "Time at a door to unload."),
        *schema.WORKING_HOURS,
        Column("doubleable", Kind.FLAG, "N if it cannot be hooked. Y by default.", optional=True),
        Column(
            "onlySites", Kind.TEXT, "The only sites that it may stop at, besides its home, with commas.", optional=True
        ),
        Column("noSites", Kind.TEXT, "The sites that it may not stop at.", optional=True),
        Column("noArcs", Kind.TEXT, "The arcs that it may not use.", optional=True),
    ),
)
TRIPS = Sheet(
    "Trips",
    "The plan: each vehicle's trips, in the order in which they stand. A blank time means as soon as can be.",
    (
        Column("tripID", Kind.TEXT, "The trip's ID."),
        Column("vehID", Kind.TEXT, "The vehicle. Blank means as above.", as_above=True),
        Column("hookedID", Kind.TEXT, "The second vehicle of a double.", optional=True),
        Column("ptA", Kind.TEXT, "Where it starts."),
        Column("ptB", Kind.TEXT, "Where it ends."),
        Column("loadStart", Kind.TIME, "When loading starts, if it has cases.", optional=True),
        Column("depart", Kind.TIME, "When it leaves.", optional=True),
        Column("unloadStart", Kind.TIME, "When unloading starts.", optional=True),
    ),
    optional=True,
)
MANIFEST = Sheet(
    "Manifest",
    "What each trip carries. A trip with no row here is empty.",
    (
        Column("tripID", Kind.TEXT, "The trip. Blank means as above.", as_above=True),
        Column("productID", Kind.TEXT, "The product."),
        Column("cases", Kind.COUNT, "How many."),
    ),
    optional=True,
)
DATA, PLAN = (DEMAND, PRODUCTS, VEHICLES, SITES, ARCS, schema.DOCKS, schema.SETTINGS), (TRIPS, MANIFEST)
SETTINGS = common.SETTINGS
