"""The sheets of consolidation."""

from planner_gui.files import schema
from planner_gui.files.schema import Column, Kind, Sheet
from planner_gui.freight import common

_DAYS = Column("days", Kind.COUNT, "Days of travel. Blank means none.", optional=True)
_KM = Column("km", Kind.AMOUNT, "The distance, for CO2.", optional=True)
SHIPMENTS = Sheet(
    "Shipments",
    "What is to be sent. A shipment is never divided.",
    (
        Column("shipID", Kind.TEXT, "The shipment's ID."),
        Column("kg", Kind.AMOUNT, "Its weight."),
        Column("readyDay", Kind.DAY, "The first day on which it can leave."),
        Column("dueDay", Kind.DAY, "The last day on which it may arrive. Blank means any.", optional=True),
        Column("factory", Kind.TEXT, "Where it starts."),
        Column("customer", Kind.TEXT, "Where it goes."),
        Column("zone", Kind.TEXT, "The customer's zone in the rates."),
    ),
)
TRUCK_RATES = Sheet(
    "Truck rates",
    "The lanes of full trucks. A lane with no row cannot be used.",
    (
        Column("from", Kind.TEXT, "A factory or a consolidation point."),
        Column("to", Kind.TEXT, "A row of Hubs, a customer or a zone. A customer's own rate goes before its zone's."),
        Column("perTruck", Kind.AMOUNT, "The price of one truck."),
        _DAYS,
        _KM,
    ),
    optional=True,
)
LTL_RATES = Sheet(
    "LTL rates",
    "The tariffs of part loads, each in several rows. Give either points with `price` or weight bands with `perKg`. "
    "Between points the price is linear, and above the last it is not offered. A band's rate is for the whole waybill, "
    "which never pays more than a heavier one would; the last band goes up to truckKg.",
    (
        Column("from", Kind.TEXT, "A factory or a hub. Blank means as above.", as_above=True),
        Column("zone", Kind.TEXT, "The zone. Blank means as above.", as_above=True),
        Column("kg", Kind.AMOUNT, "The weight of the point, or at which the band begins."),
        Column("price", Kind.AMOUNT, "The price of a waybill of this weight.", optional=True),
        Column("perKg", Kind.AMOUNT, "The rate of the band.", optional=True),
        Column("minCharge", Kind.AMOUNT, "The least that a waybill pays. Once for a tariff is enough.", optional=True),
        Column("maxCharge", Kind.AMOUNT, "The most that it pays.", optional=True),
        _DAYS,
        _KM,
    ),
    optional=True,
)
HUBS = Sheet(
    "Hubs",
    "A consolidation point takes trucks from factories and fills others. A hub takes trucks and sends part loads.",
    (
        Column("hubID", Kind.TEXT, "Its ID."),
        Column("kind", Kind.TEXT, "hub or consolidation."),
        Column("handlingPerKg", Kind.AMOUNT, "The price of passing through it.", optional=True),
        Column("maxWait", Kind.COUNT, "The days that a shipment may wait there. Blank means none.", optional=True),
        Column("closed", Kind.FLAG, "Y if it may not be used.", optional=True),
    ),
    optional=True,
)
SITES = Sheet(
    "Sites",
    "Only for handing a day's trucks to the driver planner.",
    (
        Column("site", Kind.TEXT, "A factory, a row of Hubs or a customer."),
        Column("locID", Kind.TEXT, "Its ID in the driver planner's Locations.", blank=True),
        Column("eavl", Kind.TIME, "When a trailer that leaves it is ready.", optional=True),
        Column("larr", Kind.TIME, "When one must be there, on its day of arrival.", optional=True),
        Column("trlrTypeID", Kind.TEXT, "The type of the trailers that leave it.", optional=True),
    ),
    optional=True,
)
MOVEMENTS = Sheet(
    "Movements",
    "The plan: one row for each truck and each waybill.",
    (
        Column("mode", Kind.TEXT, "FTL for a full truck, LTL for a waybill."),
        Column("from", Kind.TEXT, "A factory or a row of Hubs."),
        Column("to", Kind.TEXT, "A row of Hubs or a customer."),
        Column("day", Kind.DAY, "When it leaves. Blank means as soon as all its shipments are there.", blank=True),
        Column("shipments", Kind.TEXT, "Their IDs, with commas or spaces."),
    ),
    optional=True,
)
SCENARIOS = Sheet(
    "Scenarios",
    "Named sets of changes on top of the data, one change to a row.",
    (
        Column("scenario", Kind.TEXT, "The scenario's name. Blank means as above.", as_above=True),
        Column("change", Kind.TEXT, "closeHub, openHub, moreWait, truckRate, ltlRate, handlingPerKg or truckKg."),
        Column("item", Kind.TEXT, "The site that it is about, or a lane as from,to. Blank means all.", optional=True),
        Column("value", Kind.ANY, "The new value; for a rate, also a change such as +10%.", optional=True),
    ),
    optional=True,
    by_name=True,
)
SCENARIO_PLANS = Sheet(
    "Scenario plans",
    "The plan of each scenario: the column scenario, and then those of Movements.",
    (SCENARIOS.columns[0], *MOVEMENTS.columns),
    optional=True,
    by_name=True,
)
DATA, PLAN = (SHIPMENTS, TRUCK_RATES, LTL_RATES, HUBS, SITES, schema.SETTINGS), (MOVEMENTS,)
SETTINGS = {
    "truckKg": "What a full truck holds. Needed.",
    "factoryWait": "The days that a shipment may wait at its factory. None by default.",
    "co2PerTonneKm": "Grams of CO2 for a tonne carried a kilometre. 140 by default.",
    **{name: meaning for name, meaning in common.SETTINGS.items() if name != "distanceUnit"},
}
