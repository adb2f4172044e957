"""Every sheet and column of the workbook. The reader, the writer, the template and the manual all follow this."""

from dataclasses import dataclass
from enum import Enum

from planner_gui.model.network import CONFIGURATIONS, Part
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES

FORMAT_VERSION = 1
LEGS_FORMAT_VERSION = 2  # of a workbook whose schedule is a list of legs, which format 1 would pass over


class Kind(Enum):
    TEXT = "text"
    TIME = "time"
    LENGTH = "length of time"
    DAY = "number of a day, or a date"
    NUMBER = "number"
    AMOUNT = "number, not negative"
    COUNT = "whole number"
    FLAG = "Y or N"
    ANY = "any"


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    kind: Kind
    meaning: str
    optional: bool = False  # the column may be absent
    blank: bool = False  # a cell may be empty, as it may in every optional column
    as_above: bool = False  # an empty cell repeats the one above


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    purpose: str
    columns: tuple[Column, ...]
    optional: bool = False
    by_name: bool = False  # read only under a name that starts with ours, since its columns could be anybody's

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def required(self) -> list[str]:
        return [column.name for column in self.columns if not column.optional]


OPENING_HOURS = (
    Column("openFrom", Kind.TIME, "When it opens, every day. Blank means midnight.", optional=True),
    Column(
        "openTo", Kind.TIME, "When it closes; before openFrom, on the next day. Blank means midnight.", optional=True
    ),
)
WORKING_HOURS = (
    Column("workFrom", Kind.TIME, "The earliest start of work, every day. Blank means midnight.", optional=True),
    Column("workTo", Kind.TIME, "The latest finish; before workFrom, on the next day.", optional=True),
)
MAX_DOCKS = Column("maxDocks", Kind.COUNT, "How many may be at a door at once. Blank means any number.", optional=True)
LOCATIONS = Sheet(
    Part.LOCATIONS,
    "The hubs, centres and customers, with the time that it takes to get in and out.",
    (
        Column("locID", Kind.TEXT, "The location's ID."),
        *(
            Column(f"{prefix}{way}", Kind.LENGTH, f"Turn time to {verb}, {configuration}.")
            for prefix, configuration in zip(("to", "s", "d"), CONFIGURATIONS, strict=True)
            for way, verb in (("In", "get in"), ("Out", "get out"))
        ),
        Column("doWash", Kind.FLAG, "Y if every arrival is washed.", blank=True),
        Column("washTime", Kind.LENGTH, "How long the wash takes. N/A where there is none.", blank=True),
        Column("name", Kind.TEXT, "The name used in messages and on the board.", optional=True),
        Column("code", Kind.TEXT, "A second ID, such as a facility number, that schedules may use.", optional=True),
        Column("lat", Kind.NUMBER, "Latitude in degrees.", optional=True),
        Column("lon", Kind.NUMBER, "Longitude in degrees.", optional=True),
        Column("noRelay", Kind.FLAG, "Y if no trailer may be left here on its way.", optional=True),
        *OPENING_HOURS,
        MAX_DOCKS,
        Column("noDoubles", Kind.FLAG, "Y if no double may stop here.", optional=True),
        Column("noTrlrTypes", Kind.TEXT, "The trailer types that may not stop here, with commas.", optional=True),
    ),
)
ARCS = Sheet(
    Part.ARCS,
    "The roads. Each runs one way, so a road in both directions takes two rows.",
    (
        Column("arcID", Kind.TEXT, "The arc's ID."),
        Column("ptA", Kind.TEXT, "The locID where it starts."),
        Column("ptB", Kind.TEXT, "The locID where it ends."),
        Column("travelTime", Kind.LENGTH, "Driving time."),
        Column("miles", Kind.AMOUNT, "Distance."),
        Column("noTractorOnly", Kind.FLAG, "Y if a tractor without a trailer may not use it.", optional=True),
        Column("noDoubles", Kind.FLAG, "Y if a double may not use it.", optional=True),
        Column("noTrlrTypes", Kind.TEXT, "The trailer types that may not use it, with commas.", optional=True),
        Column("doubleTime", Kind.LENGTH, "Driving time of a double, where that is longer.", optional=True),
    ),
)
TRAILERS = Sheet(
    Part.TRAILERS,
    "The types of trailer.",
    (
        Column("trlrTypeID", Kind.TEXT, "The type's ID."),
        Column("doubleable", Kind.FLAG, "Y for a short trailer, of which a tractor can pull two."),
    ),
)
REQUIREMENTS = Sheet(
    Part.REQUIREMENTS,
    "The loads to move, one trailer each.",
    (
        Column("loadID", Kind.TEXT, "The load's ID."),
        Column("ptA", Kind.TEXT, "The locID where it is taken."),
        Column("ptB", Kind.TEXT, "The locID where it is dropped."),
        Column("eavl", Kind.TIME, "Earliest availability."),
        Column("larr", Kind.TIME, "Latest arrival, with the wash and the in-turn done."),
        Column("isOverRideTime", Kind.FLAG, "Y if the load needs yard work at ptA.", blank=True),
        Column("overrideTime", Kind.LENGTH, "How long that yard work takes.", blank=True),
        Column("trlrTypeID", Kind.TEXT, "The type of trailer."),
    ),
)
WORK_RULES = Sheet(
    Part.WORK_RULES,
    "The domiciles, where drivers start and finish, and their rules.",
    (
        Column("domID", Kind.TEXT, "The domicile's ID."),
        Column("locID", Kind.TEXT, "Its location. A location has one domicile at most."),
        Column("minDr", Kind.COUNT, "Fewest drivers. Blank means 0.", blank=True),
        Column("maxDr", Kind.COUNT, "Most drivers. Blank means no limit.", blank=True),
        Column("maxDay", Kind.LENGTH, "Longest day, breaks included."),
        Column("minDay", Kind.LENGTH, "Guaranteed paid time; overtime starts after it."),
        Column("sw", Kind.LENGTH, "Time to start work."),
        Column("fw", Kind.LENGTH, "Time to finish work."),
        Column("unpaidBr", Kind.LENGTH, "Break time that is not paid, at most."),
        Column("paidBr", Kind.LENGTH, "Paid break time. For information only.", optional=True),
        *WORKING_HOURS,
    ),
)
BREAKS = Sheet(
    Part.BREAKS,
    "The break patterns. A driver follows any one row. Without this sheet no breaks are owed.",
    (
        Column("comboID", Kind.TEXT, "The pattern's ID."),
        *(
            Column(code + suffix, Kind.LENGTH, meaning.format(ACTIVITY_NAMES[code]), blank=True)
            for code in BREAK_CODES
            for suffix, meaning in (
                ("Early", "Earliest start of the {}, from the start of the day."),
                ("Late", "Latest start of the {}, from the start of the day."),
                ("Dura", "Length of the {}. Blank or 0 if it is not owed."),
            )
        ),
    ),
    optional=True,
)
DOCKS = Sheet(
    Part.DOCKS,
    "Doors by time of day. Outside these periods, a location has its own maxDocks.",
    (
        Column("locID", Kind.TEXT, "The location."),
        Column("dockFrom", Kind.TIME, "When the period starts, every day."),
        Column("dockTo", Kind.TIME, "When it ends; before dockFrom, on the next day."),
        Column("maxDocks", Kind.COUNT, "How many may be at a door at once."),
    ),
    optional=True,
)
COST_COLUMNS = Sheet(
    Part.COSTS,
    "The cost parameters as the columns of one row.",
    (
        *(
            Column(name, Kind.AMOUNT, f"{what}, {configuration}.")
            for what, names in (
                ("Cost per mile", ("perMileTO", "perMileSingle", "perMileDouble")),
                ("Pay per hour", ("perHourTO", "perHourSingle", "perHourDouble")),
                ("Overtime pay per hour", ("OTperHour", "OTperHourSingle", "OTperHourDouble")),
            )
            for name, configuration in zip(names, CONFIGURATIONS, strict=True)
        ),
        Column("perDriver", Kind.AMOUNT, "Fixed cost of a working day. 0 if absent.", optional=True),
    ),
)
COSTS = Sheet(
    Part.COSTS,
    "The rates that price a schedule, one to a row. They may also stand as the columns of one row.",
    (Column("parameter", Kind.TEXT, "The rate's name."), Column("value", Kind.ANY, "The rate.", blank=True)),
)
SETTINGS = Sheet(
    Part.SETTINGS,
    "How the workbook is read and shown.",
    (Column("setting", Kind.TEXT, "The setting's name."), Column("value", Kind.ANY, "Its value.", blank=True)),
    optional=True,
)
SETTING_MEANINGS = {
    "dayStart": "When the operating day begins. An eavl below it is on day 2.",
    "timeUnit": "How plain numbers are read: hundredths (the default), minutes or hhmm.",
    "date": "The date of day 1, for the board. Where times carry dates, the first of them by default.",
    "dateOrder": "dmy or mdy, for dates such as 01/02/2026. By default the one that puts them closer together.",
    "period": "A date, or two as 2026-03-02..2026-03-08. Rows with other dates are not read.",
    "currency": "The sign shown with prices. $ by default.",
    "distanceUnit": "The unit of distances: mi by default. A column that says its own unit is converted to it.",
    "relayMargin": "The least time between one driver's drop and another's pickup in a relay. 0 by default.",
    "drivingLaw": "US or EU fills in the seven settings below, as far as they are blank. none by default.",
    "maxDriving": "The most driving in a day. US 11:00, EU 9:00. 0 means no limit.",
    "drivingWindow": "No driving later than this after the start of work. US 14:00.",
    "maxDrivingSpell": "The most driving without a break. US 8:00, EU 4:30.",
    "drivingBreak": "The length of that break. US 0:30, EU 0:45.",
    "firstPartBreak": "The break may be split into one of this length (EU 0:15)...",
    "secondPartBreak": "...and a later one of this length (EU 0:30).",
    "workIsBreak": "Y if any time off the road counts as the break (US), and N if only breaks do (EU).",
    "formatVersion": "Written by Linehaul Planner. Leave it as it is.",
}
DEFAULT_MEANINGS = {
    "speed": "Of a road with no driving time, per hour. 50 in miles, 75 in km.",
    "detourFactor": "How much longer a road is than the straight line, where it has no distance. 1.25.",
    "twoWayRoads": "Y if a road that is given one way runs back too. Y where most are given one way only.",
    "defaultTurn": "The time to get in, and again to get out, with one trailer. 0:15.",
    "defaultDoubleTurn": "The same with two trailers. 0:25.",
    "defaultTractorTurn": "The same with none. 0:05.",
    "defaultDomiciles": "Where drivers may be based, with semicolons between. Every place that sends a load.",
    "defaultMaxDay": "The longest day. 13:00.",
    "defaultMinDay": "The guaranteed paid time. 8:00.",
    "defaultStartWork": "The time to start work. 0:15.",
    "defaultFinishWork": "The time to finish work. 0:15.",
    "defaultUnpaidBreak": "The break time that is not paid. 0:30.",
    "defaultDoubles": "Y if two trailers of unknown length may be pulled together. N.",
    "defaultPerMile": "The cost of a single, per unit of distance. 0.80 a mile, 0.50 a km. A bare tractor costs a "
    "quarter less, and a double a quarter more.",
    "defaultPerHour": "The pay per hour. 30. Overtime is half as much again.",
    "useDefaults": "Y to check a schedule that has its loads against these too. Without it, a rule that "
    "lacks its data is not checked.",
}
SCHEDULE = Sheet(
    "Schedule",
    "One row for each thing that a driver does. A double is two rows with the same places and times.",
    (
        Column("ID", Kind.TEXT, "The driver's ID. Blank means as above.", as_above=True),
        Column("actID", Kind.NUMBER, "The order of the driver's rows. Without it, as they stand.", optional=True),
        Column("origin", Kind.TEXT, "The locID or code where the row starts, or ROAD."),
        Column("destIn", Kind.TEXT, "The locID or code where it ends, or ROAD."),
        Column("start", Kind.TIME, "When it starts."),
        Column("end", Kind.TIME, "When it ends."),
        Column("code", Kind.TEXT, "; ".join(f"{code} {name}" for code, name in ACTIVITY_NAMES.items()) + "."),
        Column("loadID", Kind.TEXT, "The load. Without it, rows are matched by places and window.", optional=True),
        Column("miles", Kind.ANY, "The leg's distance. Counted only where there is no Arcs sheet.", optional=True),
        Column("earl", Kind.TIME, "The load's earliest availability.", optional=True),
        Column("larr", Kind.TIME, "The load's latest arrival.", optional=True),
        Column("land", Kind.TEXT, "S single, D double, X a break or wait on the road.", optional=True),
        Column("dom", Kind.TEXT, "The locID of the driver's domicile.", optional=True),
        Column("swTi", Kind.ANY, "When the driver starts work. For information only.", optional=True),
        Column("driver", Kind.TEXT, "The person's name, for the board.", optional=True),
        Column("load", Kind.TEXT, "The carrier's label for the trailer.", optional=True),
        Column("sort", Kind.TEXT, "The carrier's sort for the trailer.", optional=True),
    ),
    optional=True,
)
ACCEPTED = Sheet(
    "Accepted",
    "Findings that a dispatcher lets stand, one to a row. They are shown, but do not count as errors or warnings.",
    (
        Column("rule", Kind.TEXT, "The rule's code."),
        Column("ID", Kind.TEXT, "The driver, if the finding has one.", blank=True),
        Column("loadID", Kind.TEXT, "The load, if it has one.", optional=True),
        Column("locID", Kind.TEXT, "The domicile, for domicile.drivers.", optional=True),
        Column("allowance", Kind.LENGTH, "The most by which the time may be off. Blank means any.", blank=True),
        Column("note", Kind.TEXT, "Why it may stand.", blank=True),
        Column(
            "activity",
            Kind.TEXT,
            "Which of the day's rows, such as A to B, or TA at A (2) for the second turn there. Blank means the first "
            "finding that fits.",
            optional=True,
        ),
    ),
    optional=True,
)
PINS = Sheet(
    "Pins",
    "What replanning leaves alone.",
    (
        Column("ID", Kind.TEXT, "A driver whose day stays row for row, if the row has no loadID.", blank=True),
        Column("loadID", Kind.TEXT, "A load that stays with the driver who has it.", blank=True),
    ),
    optional=True,
    by_name=True,
)

SCENARIOS = Sheet(
    "Scenarios",
    "Named sets of changes on top of the data, one change to a row. They apply from the top down. Their plans "
    "stand in the sheet Scenario plans, which has the column scenario and then those of Schedule.",
    (
        Column("scenario", Kind.TEXT, "The scenario's name. Blank means as above.", as_above=True),
        Column("change", Kind.TEXT, "Such as maxDay or closeDomicile. Blank for a scenario with none.", blank=True),
        Column("item", Kind.TEXT, "The locID, comboID or loadID that it is about. Blank means all.", optional=True),
        Column("value", Kind.ANY, "The new value.", optional=True),
        Column("ptA", Kind.TEXT, "Of a new load or a road.", optional=True),
        Column("ptB", Kind.TEXT, "Of a new load or a road.", optional=True),
        Column("eavl", Kind.TIME, "Of a new load.", optional=True),
        Column("larr", Kind.TIME, "Of a new load.", optional=True),
        Column("trlrTypeID", Kind.TEXT, "Of a new load.", optional=True),
        Column("sweep", Kind.TEXT, "Scenarios with the same text here share a chart.", optional=True),
    ),
    optional=True,
    by_name=True,
)

SCENARIO_PLANS = Sheet(
    "Scenario plans",
    "The plan of each scenario: the column scenario, and then those of Schedule.",
    (Column("scenario", Kind.TEXT, "The scenario's name. Blank means as above.", as_above=True), *SCHEDULE.columns),
    optional=True,
    by_name=True,
)

NOT_CHECKED = "Not checked"  # as the `what` of a row of Assumed, whose `column` is then a rule
ASSUMED = Sheet(
    Part.ASSUMED,
    "The figures in the other sheets that were estimated, derived or taken by default. Delete a row once its "
    "figures are your own.",
    (
        Column("what", Kind.TEXT, "What was assumed."),
        Column("value", Kind.TEXT, "What it was taken to be.", blank=True),
        Column("sheet", Kind.TEXT, "The sheet that holds the figures.", blank=True),
        Column("column", Kind.TEXT, "Their column.", blank=True),
    ),
    optional=True,
    by_name=True,
)

CARRIER_COLUMNS = ("sche", "dolly", "trailer", "pack", "perc")  # known, shown and kept, but read by no rule

DATA_SHEETS = (LOCATIONS, ARCS, TRAILERS, REQUIREMENTS, WORK_RULES, BREAKS, DOCKS, COSTS, SETTINGS)
ALL_SHEETS = (*DATA_SHEETS, SCHEDULE, ACCEPTED, PINS, SCENARIOS)
KNOWN = (SCENARIO_PLANS, *ALL_SHEETS, ASSUMED, COST_COLUMNS)
REPORT_SHEETS = (
    "Guide",
    "Summary",
    "Diagnostic",
    "Drivers",
    "Domiciles",
    "Loads",
    "Use of doors",
    "Unplanned",
    "Results",
)
