"""Every sheet and column of the workbook. The reader, the writer, the template and the manual all follow this.

To add an optional column to Work rules or Locations, give `Domicile` or `Location` a field with a default, and declare
the column here with that `field`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

from planner_gui.model.network import CONFIGURATIONS, DataSheet
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES

FORMAT_VERSION = 1
LEGS_FORMAT_VERSION = 2  # of a workbook whose schedule is a list of legs, which format 1 would pass over


class ColumnKind(Enum):
    """What the cells of a column hold. The value says so in the manual and the template."""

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
class ColumnSchema:
    """The declaration of one column."""

    name: str
    kind: ColumnKind
    meaning: str  # its help, in the manual and the template
    optional: bool = False  # the column may be absent
    blank: bool = False  # a cell may be empty, as it may in every optional column
    as_above: bool = False  # an empty cell repeats the one above
    title: str | None = None  # in plain words; it serves for the columns of this name in every sheet
    field: str | None = None  # the field of the model's record that a cell is read into and written from, unchanged


@dataclass(frozen=True, slots=True)
class SheetSchema:
    """The declaration of one sheet."""

    name: str
    purpose: str
    columns: tuple[ColumnSchema, ...]
    optional: bool = False
    by_name: bool = False  # read only under a name that starts with ours, since its columns could be anybody's

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def required(self) -> list[str]:
        return [column.name for column in self.columns if not column.optional]

    def field_values(self, row: Mapping[str, Any]) -> dict[str, Any]:
        """What a row that was read gives for the declared fields. A blank cell gives nothing, so a default holds."""
        declared = (column for column in self.columns if row.get(column.name) is not None)
        return {column.field: row[column.name] for column in declared if column.field}


TURN_IN_COLUMNS = ("toIn", "sIn", "dIn")  # by configuration
TURN_OUT_COLUMNS = ("toOut", "sOut", "dOut")
PER_MILE_RATES = ("perMileTO", "perMileSingle", "perMileDouble")  # by configuration
PER_HOUR_RATES = ("perHourTO", "perHourSingle", "perHourDouble")
OVERTIME_RATES = ("OTperHour", "OTperHourSingle", "OTperHourDouble")


def _turn_columns(prefix: str, configuration: str, title: str) -> tuple[ColumnSchema, ...]:
    return (
        ColumnSchema(f"{prefix}In", ColumnKind.LENGTH, f"Turn time to get in, {configuration}.", title=f"{title} in"),
        ColumnSchema(
            f"{prefix}Out", ColumnKind.LENGTH, f"Turn time to get out, {configuration}.", title=f"{title} out"
        ),
    )


def _break_columns(code: str) -> tuple[ColumnSchema, ...]:
    name = ACTIVITY_NAMES[code]

    def column(suffix: str, meaning: str, title: str) -> ColumnSchema:
        return ColumnSchema(
            code + suffix, ColumnKind.LENGTH, meaning, blank=True, title=f"{name.capitalize()}, {title}"
        )

    return (
        column("Early", f"Earliest start of the {name}, from the start of the day.", "earliest"),
        column("Late", f"Latest start of the {name}, from the start of the day.", "latest"),
        column("Dura", f"Length of the {name}. Blank or 0 if it is not owed.", "length"),
    )


def _rate_columns(names: tuple[str, ...], meaning: str) -> list[ColumnSchema]:
    return [
        ColumnSchema(name, ColumnKind.AMOUNT, f"{meaning}, {configuration}.")
        for name, configuration in zip(names, CONFIGURATIONS, strict=True)
    ]


OPENING_HOURS = (
    ColumnSchema(
        "openFrom", ColumnKind.TIME, "When it opens, every day. Blank means midnight.", optional=True, title="Opens"
    ),
    ColumnSchema(
        "openTo",
        ColumnKind.TIME,
        "When it closes; before openFrom, on the next day. Blank means midnight.",
        optional=True,
        title="Closes",
    ),
)
WORKING_HOURS = (
    ColumnSchema(
        "workFrom",
        ColumnKind.TIME,
        "The earliest start of work, every day. Blank means midnight.",
        optional=True,
        title="Earliest start",
    ),
    ColumnSchema(
        "workTo",
        ColumnKind.TIME,
        "The latest finish; before workFrom, on the next day.",
        optional=True,
        title="Latest finish",
    ),
)
MAX_DOCKS = ColumnSchema(
    "maxDocks",
    ColumnKind.COUNT,
    "How many may be at a door at once. Blank means any number.",
    optional=True,
    title="Doors",
)
LOCATIONS = SheetSchema(
    DataSheet.LOCATIONS,
    "The hubs, centres and customers, with the time that it takes to get in and out.",
    (
        ColumnSchema("locID", ColumnKind.TEXT, "The location's ID.", title="Place"),
        *_turn_columns("to", "tractor only", "Tractor"),
        *_turn_columns("s", "single", "Single"),
        *_turn_columns("d", "double", "Double"),
        ColumnSchema("doWash", ColumnKind.FLAG, "Y if every arrival is washed.", blank=True, title="Washes"),
        ColumnSchema(
            "washTime",
            ColumnKind.LENGTH,
            "How long the wash takes. N/A where there is none.",
            blank=True,
            title="Wash time",
        ),
        ColumnSchema("name", ColumnKind.TEXT, "The name used in messages and on the board.", optional=True),
        ColumnSchema(
            "code",
            ColumnKind.TEXT,
            "A second ID, such as a facility number, that schedules may use.",
            optional=True,
            field="code",
        ),
        ColumnSchema("lat", ColumnKind.NUMBER, "Latitude in degrees.", optional=True, title="Latitude", field="lat"),
        ColumnSchema("lon", ColumnKind.NUMBER, "Longitude in degrees.", optional=True, title="Longitude", field="lon"),
        ColumnSchema(
            "noRelay",
            ColumnKind.FLAG,
            "Y if no trailer may be left here on its way.",
            optional=True,
            title="No relays",
            field="no_relay",
        ),
        *OPENING_HOURS,
        MAX_DOCKS,
        ColumnSchema("noDoubles", ColumnKind.FLAG, "Y if no double may stop here.", optional=True, title="No doubles"),
        ColumnSchema(
            "noTrlrTypes",
            ColumnKind.TEXT,
            "The trailer types that may not stop here, with commas.",
            optional=True,
            title="Barred trailers",
        ),
    ),
)
ARCS = SheetSchema(
    DataSheet.ARCS,
    "The roads. Each runs one way, so a road in both directions takes two rows.",
    (
        ColumnSchema("arcID", ColumnKind.TEXT, "The arc's ID.", title="Road"),
        ColumnSchema("ptA", ColumnKind.TEXT, "The locID where it starts.", title="From"),
        ColumnSchema("ptB", ColumnKind.TEXT, "The locID where it ends.", title="To"),
        ColumnSchema("travelTime", ColumnKind.LENGTH, "Driving time.", title="Driving time"),
        ColumnSchema("miles", ColumnKind.AMOUNT, "Distance.", title="Distance"),
        ColumnSchema(
            "noTractorOnly",
            ColumnKind.FLAG,
            "Y if a tractor without a trailer may not use it.",
            optional=True,
            title="No bare tractor",
        ),
        ColumnSchema("noDoubles", ColumnKind.FLAG, "Y if a double may not use it.", optional=True),
        ColumnSchema(
            "noTrlrTypes", ColumnKind.TEXT, "The trailer types that may not use it, with commas.", optional=True
        ),
        ColumnSchema(
            "doubleTime",
            ColumnKind.LENGTH,
            "Driving time of a double, where that is longer.",
            optional=True,
            title="Time for a double",
        ),
    ),
)
TRAILERS = SheetSchema(
    DataSheet.TRAILERS,
    "The types of trailer.",
    (
        ColumnSchema("trlrTypeID", ColumnKind.TEXT, "The type's ID.", title="Trailer type"),
        ColumnSchema(
            "doubleable",
            ColumnKind.FLAG,
            "Y for a short trailer, of which a tractor can pull two.",
            title="Can be doubled",
        ),
    ),
)
REQUIREMENTS = SheetSchema(
    DataSheet.REQUIREMENTS,
    "The loads to move, one trailer each.",
    (
        ColumnSchema("loadID", ColumnKind.TEXT, "The load's ID.", title="Load"),
        ColumnSchema("ptA", ColumnKind.TEXT, "The locID where it is taken."),
        ColumnSchema("ptB", ColumnKind.TEXT, "The locID where it is dropped."),
        ColumnSchema("eavl", ColumnKind.TIME, "Earliest availability.", title="Available from"),
        ColumnSchema("larr", ColumnKind.TIME, "Latest arrival, with the wash and the in-turn done.", title="Due by"),
        ColumnSchema(
            "isOverRideTime", ColumnKind.FLAG, "Y if the load needs yard work at ptA.", blank=True, title="Yard work"
        ),
        ColumnSchema(
            "overrideTime", ColumnKind.LENGTH, "How long that yard work takes.", blank=True, title="Yard time"
        ),
        ColumnSchema("trlrTypeID", ColumnKind.TEXT, "The type of trailer."),
    ),
)
WORK_RULES = SheetSchema(
    DataSheet.WORK_RULES,
    "The domiciles, where drivers start and finish, and their rules.",
    (
        ColumnSchema("domID", ColumnKind.TEXT, "The domicile's ID.", title="Domicile", field="id"),
        ColumnSchema("locID", ColumnKind.TEXT, "Its location. A location has one domicile at most.", field="location"),
        ColumnSchema(
            "minDr",
            ColumnKind.COUNT,
            "Fewest drivers. Blank means 0.",
            blank=True,
            title="Fewest drivers",
            field="min_drivers",
        ),
        ColumnSchema(
            "maxDr",
            ColumnKind.COUNT,
            "Most drivers. Blank means no limit.",
            blank=True,
            title="Most drivers",
            field="max_drivers",
        ),
        ColumnSchema(
            "maxDay", ColumnKind.LENGTH, "Longest day, breaks included.", title="Longest day", field="max_day"
        ),
        ColumnSchema(
            "minDay",
            ColumnKind.LENGTH,
            "Guaranteed paid time; overtime starts after it.",
            title="Guaranteed time",
            field="min_day",
        ),
        ColumnSchema("sw", ColumnKind.LENGTH, "Time to start work.", title="Start of work", field="sign_on"),
        ColumnSchema("fw", ColumnKind.LENGTH, "Time to finish work.", title="Finish of work", field="sign_off"),
        ColumnSchema(
            "unpaidBr",
            ColumnKind.LENGTH,
            "Break time that is not paid, at most.",
            title="Unpaid breaks",
            field="unpaid_break",
        ),
        ColumnSchema(
            "paidBr",
            ColumnKind.LENGTH,
            "Paid break time. For information only.",
            optional=True,
            title="Paid breaks",
            field="paid_break",
        ),
        *WORKING_HOURS,
    ),
)
BREAKS = SheetSchema(
    DataSheet.BREAKS,
    "The break patterns. A driver follows any one row. Without this sheet no breaks are owed.",
    (
        ColumnSchema("comboID", ColumnKind.TEXT, "The pattern's ID.", title="Pattern"),
        *(column for code in BREAK_CODES for column in _break_columns(code)),
    ),
    optional=True,
)
DOCKS = SheetSchema(
    DataSheet.DOCKS,
    "Doors by time of day. Outside these periods, a location has its own maxDocks.",
    (
        ColumnSchema("locID", ColumnKind.TEXT, "The location."),
        ColumnSchema("dockFrom", ColumnKind.TIME, "When the period starts, every day.", title="From"),
        ColumnSchema("dockTo", ColumnKind.TIME, "When it ends; before dockFrom, on the next day.", title="Until"),
        ColumnSchema("maxDocks", ColumnKind.COUNT, "How many may be at a door at once."),
    ),
    optional=True,
)
COST_COLUMNS = SheetSchema(
    DataSheet.COSTS,
    "The cost parameters as the columns of one row.",
    (
        *_rate_columns(PER_MILE_RATES, "Cost per mile"),
        *_rate_columns(PER_HOUR_RATES, "Pay per hour"),
        *_rate_columns(OVERTIME_RATES, "Overtime pay per hour"),
        ColumnSchema("perDriver", ColumnKind.AMOUNT, "Fixed cost of a working day. 0 if absent.", optional=True),
    ),
)
COSTS = SheetSchema(
    DataSheet.COSTS,
    "The rates that price a schedule, one to a row. They may also stand as the columns of one row.",
    (
        ColumnSchema("parameter", ColumnKind.TEXT, "The rate's name."),
        ColumnSchema("value", ColumnKind.ANY, "The rate.", blank=True),
    ),
)
SETTINGS = SheetSchema(
    DataSheet.SETTINGS,
    "How the workbook is read and shown.",
    (
        ColumnSchema("setting", ColumnKind.TEXT, "The setting's name."),
        ColumnSchema("value", ColumnKind.ANY, "Its value.", blank=True),
    ),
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
SCHEDULE = SheetSchema(
    "Schedule",
    "One row for each thing that a driver does. A double is two rows with the same places and times.",
    (
        ColumnSchema("ID", ColumnKind.TEXT, "The driver's ID. Blank means as above.", as_above=True, title="Driver"),
        ColumnSchema(
            "actID",
            ColumnKind.NUMBER,
            "The order of the driver's rows. Without it, as they stand.",
            optional=True,
            title="Order",
        ),
        ColumnSchema("origin", ColumnKind.TEXT, "The locID or code where the row starts, or ROAD.", title="From"),
        ColumnSchema("destIn", ColumnKind.TEXT, "The locID or code where it ends, or ROAD.", title="To"),
        ColumnSchema("start", ColumnKind.TIME, "When it starts.", title="Starts"),
        ColumnSchema("end", ColumnKind.TIME, "When it ends.", title="Ends"),
        ColumnSchema(
            "code", ColumnKind.TEXT, "; ".join(f"{code} {name}" for code, name in ACTIVITY_NAMES.items()) + "."
        ),
        ColumnSchema(
            "loadID", ColumnKind.TEXT, "The load. Without it, rows are matched by places and window.", optional=True
        ),
        ColumnSchema(
            "miles", ColumnKind.ANY, "The leg's distance. Counted only where there is no Arcs sheet.", optional=True
        ),
        ColumnSchema(
            "earl", ColumnKind.TIME, "The load's earliest availability.", optional=True, title="Available from"
        ),
        ColumnSchema("larr", ColumnKind.TIME, "The load's latest arrival.", optional=True),
        ColumnSchema(
            "land",
            ColumnKind.TEXT,
            "S single, D double, X a break or wait on the road.",
            optional=True,
            title="Single, double or road",
        ),
        ColumnSchema("dom", ColumnKind.TEXT, "The locID of the driver's domicile.", optional=True, title="Domicile"),
        ColumnSchema(
            "swTi",
            ColumnKind.ANY,
            "When the driver starts work. For information only.",
            optional=True,
            title="Day starts",
        ),
        ColumnSchema(
            "driver", ColumnKind.TEXT, "The person's name, for the board.", optional=True, title="Driver's name"
        ),
        ColumnSchema(
            "load", ColumnKind.TEXT, "The carrier's label for the trailer.", optional=True, title="Trailer label"
        ),
        ColumnSchema("sort", ColumnKind.TEXT, "The carrier's sort for the trailer.", optional=True),
    ),
    optional=True,
)
ACCEPTED = SheetSchema(
    "Accepted",
    "Findings that a dispatcher lets stand, one to a row. They are shown, but do not count as errors or warnings.",
    (
        ColumnSchema("rule", ColumnKind.TEXT, "The rule's code."),
        ColumnSchema("ID", ColumnKind.TEXT, "The driver, if the finding has one.", blank=True),
        ColumnSchema("loadID", ColumnKind.TEXT, "The load, if it has one.", optional=True),
        ColumnSchema("locID", ColumnKind.TEXT, "The domicile, for domicile.drivers.", optional=True),
        ColumnSchema(
            "allowance", ColumnKind.LENGTH, "The most by which the time may be off. Blank means any.", blank=True
        ),
        ColumnSchema("note", ColumnKind.TEXT, "Why it may stand.", blank=True),
        ColumnSchema(
            "activity",
            ColumnKind.TEXT,
            "Which of the day's rows, such as A to B, or TA at A (2) for the second turn there. Blank means the first "
            "finding that fits.",
            optional=True,
        ),
    ),
    optional=True,
)
PINS = SheetSchema(
    "Pins",
    "What replanning leaves alone.",
    (
        ColumnSchema(
            "ID", ColumnKind.TEXT, "A driver whose day stays row for row, if the row has no loadID.", blank=True
        ),
        ColumnSchema("loadID", ColumnKind.TEXT, "A load that stays with the driver who has it.", blank=True),
    ),
    optional=True,
    by_name=True,
)

SCENARIOS = SheetSchema(
    "Scenarios",
    "Named sets of changes on top of the data, one change to a row. They apply from the top down. Their plans "
    "stand in the sheet Scenario plans, which has the column scenario and then those of Schedule.",
    (
        ColumnSchema("scenario", ColumnKind.TEXT, "The scenario's name. Blank means as above.", as_above=True),
        ColumnSchema(
            "change", ColumnKind.TEXT, "Such as maxDay or closeDomicile. Blank for a scenario with none.", blank=True
        ),
        ColumnSchema(
            "item", ColumnKind.TEXT, "The locID, comboID or loadID that it is about. Blank means all.", optional=True
        ),
        ColumnSchema("value", ColumnKind.ANY, "The new value.", optional=True),
        ColumnSchema("ptA", ColumnKind.TEXT, "Of a new load or a road.", optional=True),
        ColumnSchema("ptB", ColumnKind.TEXT, "Of a new load or a road.", optional=True),
        ColumnSchema("eavl", ColumnKind.TIME, "Of a new load.", optional=True),
        ColumnSchema("larr", ColumnKind.TIME, "Of a new load.", optional=True),
        ColumnSchema("trlrTypeID", ColumnKind.TEXT, "Of a new load.", optional=True),
        ColumnSchema("sweep", ColumnKind.TEXT, "Scenarios with the same text here share a chart.", optional=True),
    ),
    optional=True,
    by_name=True,
)

SCENARIO_PLANS = SheetSchema(
    "Scenario plans",
    "The plan of each scenario: the column scenario, and then those of Schedule.",
    (
        ColumnSchema("scenario", ColumnKind.TEXT, "The scenario's name. Blank means as above.", as_above=True),
        *SCHEDULE.columns,
    ),
    optional=True,
    by_name=True,
)

NOT_CHECKED = "Not checked"  # as the `what` of a row of Assumed, whose `column` is then a rule
ASSUMED = SheetSchema(
    DataSheet.ASSUMED,
    "The figures in the other sheets that were estimated, derived or taken by default. Delete a row once its "
    "figures are your own.",
    (
        ColumnSchema("what", ColumnKind.TEXT, "What was assumed."),
        ColumnSchema("value", ColumnKind.TEXT, "What it was taken to be.", blank=True),
        ColumnSchema("sheet", ColumnKind.TEXT, "The sheet that holds the figures.", blank=True),
        ColumnSchema("column", ColumnKind.TEXT, "Their column.", blank=True),
    ),
    optional=True,
    by_name=True,
)

CARRIER_COLUMNS = ("sche", "dolly", "trailer", "pack", "perc")  # known, shown and kept, but read by no rule

DATA_SHEETS = (LOCATIONS, ARCS, TRAILERS, REQUIREMENTS, WORK_RULES, BREAKS, DOCKS, COSTS, SETTINGS)
ALL_SHEETS = (*DATA_SHEETS, SCHEDULE, ACCEPTED, PINS, SCENARIOS)
KNOWN = (SCENARIO_PLANS, *ALL_SHEETS, ASSUMED, COST_COLUMNS)
REPORT_SHEETS = (  # the program writes these, and does not read them back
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
