"""The sheets of consolidation."""

from planner_gui.files import schema
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.freight import common

_DAYS = ColumnSchema("days", ColumnKind.COUNT, "Days of travel. Blank means none.", optional=True)
_KM = ColumnSchema("km", ColumnKind.AMOUNT, "The distance, for CO2.", optional=True)
SHIPMENTS = SheetSchema(
    "Shipments",
    "What is to be sent. A shipment is never divided.",
    (
        ColumnSchema("shipID", ColumnKind.TEXT, "The shipment's ID."),
        ColumnSchema("kg", ColumnKind.AMOUNT, "Its weight."),
        ColumnSchema("readyDay", ColumnKind.DAY, "The first day on which it can leave."),
        ColumnSchema("dueDay", ColumnKind.DAY, "The last day on which it may arrive. Blank means any.", optional=True),
        ColumnSchema("factory", ColumnKind.TEXT, "Where it starts."),
        ColumnSchema("customer", ColumnKind.TEXT, "Where it goes."),
        ColumnSchema("zone", ColumnKind.TEXT, "The customer's zone in the rates."),
    ),
)
TRUCK_RATES = SheetSchema(
    "Truck rates",
    "The lanes of full trucks. A lane with no row cannot be used.",
    (
        ColumnSchema("from", ColumnKind.TEXT, "A factory or a consolidation point."),
        ColumnSchema(
            "to", ColumnKind.TEXT, "A row of Hubs, a customer or a zone. A customer's own rate goes before its zone's."
        ),
        ColumnSchema("perTruck", ColumnKind.AMOUNT, "The price of one truck."),
        _DAYS,
        _KM,
    ),
    optional=True,
)
LTL_RATES = SheetSchema(
    "LTL rates",
    "The tariffs of part loads, each in several rows. Give either points with `price` or weight bands with `perKg`. "
    "Between points the price is linear, and above the last it is not offered. A band's rate is for the whole waybill, "
    "which never pays more than a heavier one would; the last band goes up to truckKg.",
    (
        ColumnSchema("from", ColumnKind.TEXT, "A factory or a hub. Blank means as above.", as_above=True),
        ColumnSchema("zone", ColumnKind.TEXT, "The zone. Blank means as above.", as_above=True),
        ColumnSchema("kg", ColumnKind.AMOUNT, "The weight of the point, or at which the band begins."),
        ColumnSchema("price", ColumnKind.AMOUNT, "The price of a waybill of this weight.", optional=True),
        ColumnSchema("perKg", ColumnKind.AMOUNT, "The rate of the band.", optional=True),
        ColumnSchema(
            "minCharge", ColumnKind.AMOUNT, "The least that a waybill pays. Once for a tariff is enough.", optional=True
        ),
        ColumnSchema("maxCharge", ColumnKind.AMOUNT, "The most that it pays.", optional=True),
        _DAYS,
        _KM,
    ),
    optional=True,
)
HUBS = SheetSchema(
    "Hubs",
    "A consolidation point takes trucks from factories and fills others. A hub takes trucks and sends part loads.",
    (
        ColumnSchema("hubID", ColumnKind.TEXT, "Its ID."),
        ColumnSchema("kind", ColumnKind.TEXT, "hub or consolidation."),
        ColumnSchema("handlingPerKg", ColumnKind.AMOUNT, "The price of passing through it.", optional=True),
        ColumnSchema(
            "maxWait", ColumnKind.COUNT, "The days that a shipment may wait there. Blank means none.", optional=True
        ),
        ColumnSchema("closed", ColumnKind.FLAG, "Y if it may not be used.", optional=True),
    ),
    optional=True,
)
SITES = SheetSchema(
    "Sites",
    "Only for handing a day's trucks to the driver planner.",
    (
        ColumnSchema("site", ColumnKind.TEXT, "A factory, a row of Hubs or a customer."),
        ColumnSchema("locID", ColumnKind.TEXT, "Its ID in the driver planner's Locations.", blank=True),
        ColumnSchema("eavl", ColumnKind.TIME, "When a trailer that leaves it is ready.", optional=True),
        ColumnSchema("larr", ColumnKind.TIME, "When one must be there, on its day of arrival.", optional=True),
        ColumnSchema("trlrTypeID", ColumnKind.TEXT, "The type of the trailers that leave it.", optional=True),
    ),
    optional=True,
)
MOVEMENTS = SheetSchema(
    "Movements",
    "The plan: one row for each truck and each waybill.",
    (
        ColumnSchema("mode", ColumnKind.TEXT, "FTL for a full truck, LTL for a waybill."),
        ColumnSchema("from", ColumnKind.TEXT, "A factory or a row of Hubs."),
        ColumnSchema("to", ColumnKind.TEXT, "A row of Hubs or a customer."),
        ColumnSchema(
            "day", ColumnKind.DAY, "When it leaves. Blank means as soon as all its shipments are there.", blank=True
        ),
        ColumnSchema("shipments", ColumnKind.TEXT, "Their IDs, with commas or spaces."),
    ),
    optional=True,
)
SCENARIOS = SheetSchema(
    "Scenarios",
    "Named sets of changes on top of the data, one change to a row.",
    (
        ColumnSchema("scenario", ColumnKind.TEXT, "The scenario's name. Blank means as above.", as_above=True),
        ColumnSchema(
            "change", ColumnKind.TEXT, "closeHub, openHub, moreWait, truckRate, ltlRate, handlingPerKg or truckKg."
        ),
        ColumnSchema(
            "item", ColumnKind.TEXT, "The site that it is about, or a lane as from,to. Blank means all.", optional=True
        ),
        ColumnSchema("value", ColumnKind.ANY, "The new value; for a rate, also a change such as +10%.", optional=True),
    ),
    optional=True,
    by_name=True,
)
SCENARIO_PLANS = SheetSchema(
    "Scenario plans",
    "The plan of each scenario: the column scenario, and then those of Movements.",
    (SCENARIOS.columns[0], *MOVEMENTS.columns),
    optional=True,
    by_name=True,
)
DATA = (SHIPMENTS, TRUCK_RATES, LTL_RATES, HUBS, SITES, schema.SETTINGS)
PLAN = (MOVEMENTS,)
SETTINGS = {
    "truckKg": "What a full truck holds. Needed.",
    "factoryWait": "The days that a shipment may wait at its factory. None by default.",
    "co2PerTonneKm": "Grams of CO2 for a tonne carried a kilometre. 140 by default.",
    **{name: meaning for name, meaning in common.SETTINGS.items() if name != "distanceUnit"},
}
