"""The list of rules. The manual's page of rules is generated from it, and a code never changes.

Findings are reported in the order of this list. docs/architecture.md shows how to add a rule.
"""

from collections.abc import Callable
from dataclasses import dataclass

from planner_gui.checker.freight_catalogue import FREIGHT_RULES
from planner_gui.model.network import DataSheet, Network

ERROR = "error"
WARNING = "warning"

# The headings under which the rules for drivers are listed.
TIME_WINDOWS = "Time windows"
IN_AND_OUT = "In and out"
TIME_ON_ARCS = "Time on arcs"
DRIVER_CONTINUITY = "Driver continuity"
LOAD_CONTINUITY = "Load continuity"
EQUIPMENT = "Equipment"
WORK_RULES = "Work rules"
BREAKS = "Breaks"
SITES = "Sites"
DRIVING_TIME = "Driving time"


def _always(_: Network) -> bool:
    return True


def _never(_: Network) -> bool:
    return False


@dataclass(frozen=True, slots=True, kw_only=True)
class Rule:
    """What is said of a rule in the manual and in reports. The functions in `rules` do the checking."""

    code: str
    group: str
    title: str
    found_when: str
    needs: tuple[DataSheet, ...] = ()  # the sheets without which it cannot be checked
    severity: str = ERROR
    # Whether it is listed as not checked where a sheet that it needs is absent. A rule that an optional column turns
    # on is `_never` missed, since only the absent sheet could have asked for it.
    is_missed: Callable[[Network], bool] = _always
    # A day breaks it once at most, so an acceptance holds whichever row is blamed.
    is_about_whole_day: bool = False


_DRIVER_RULES = (
    Rule(
        code="window.early",
        group=TIME_WINDOWS,
        title="Taken too early",
        found_when="A load is first taken before its eavl.",
    ),
    Rule(
        code="window.late",
        group=TIME_WINDOWS,
        title="Arrives too late",
        found_when="A load is last dropped after its larr.",
    ),
    Rule(
        code="turn.short",
        group=IN_AND_OUT,
        title="Turn too short",
        found_when=(
            "A stop has less TA time than the In of the arriving configuration plus the Out of the departing one. "
            "The first stop needs only Out, and the last only In."
        ),
        needs=(DataSheet.LOCATIONS,),
    ),
    Rule(
        code="turn.long",
        group=IN_AND_OUT,
        title="Turn too long",
        found_when="A stop has more TA time than that.",
        needs=(DataSheet.LOCATIONS,),
        severity=WARNING,
    ),
    Rule(
        code="wash.missing",
        group=IN_AND_OUT,
        title="Wash missing",
        found_when="A driver arrives where doWash is Y and spends less than washTime in WA.",
        needs=(DataSheet.LOCATIONS,),
    ),
    Rule(
        code="arc.none",
        group=TIME_ON_ARCS,
        title="No road",
        found_when="No path is open to the leg's configuration.",
        needs=(DataSheet.ARCS,),
    ),
    Rule(
        code="arc.too-fast",
        group=TIME_ON_ARCS,
        title="Driven too fast",
        found_when="A leg's driving time is below that of its way.",
        needs=(DataSheet.ARCS,),
    ),
    Rule(
        code="arc.slow",
        group=TIME_ON_ARCS,
        title="Driven slowly",
        found_when="A leg's driving time is above that of its way.",
        needs=(DataSheet.ARCS,),
        severity=WARNING,
    ),
    Rule(
        code="driver.gap",
        group=DRIVER_CONTINUITY,
        title="Gap in the day",
        found_when="A row starts after the one before it ends.",
    ),
    Rule(
        code="driver.overlap",
        group=DRIVER_CONTINUITY,
        title="Rows overlap",
        found_when="A row starts before the one before it ends.",
    ),
    Rule(
        code="driver.reversed",
        group=DRIVER_CONTINUITY,
        title="Row runs backwards",
        found_when="A row ends before it starts.",
    ),
    Rule(
        code="driver.jump",
        group=DRIVER_CONTINUITY,
        title="Wrong place",
        found_when="A row starts away from where the last ended, or changes place without a move.",
    ),
    Rule(
        code="load.missing",
        group=LOAD_CONTINUITY,
        title="Load not carried",
        found_when="Nobody carries a required load.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="load.unknown",
        group=LOAD_CONTINUITY,
        title="Unknown load",
        found_when="A trailer matches no required load.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="load.broken",
        group=LOAD_CONTINUITY,
        title="Broken journey",
        found_when="A load's legs, over all drivers, do not form one chain from ptA to ptB.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="load.duplicate",
        group=LOAD_CONTINUITY,
        title="Load carried twice",
        found_when="A load is carried twice, or its yard work is done twice.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="load.handover",
        group=LOAD_CONTINUITY,
        title="Early handover",
        found_when="In a relay, a trailer is taken before it has been dropped.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="relay.forbidden",
        group=LOAD_CONTINUITY,
        title="No relay here",
        found_when="A trailer is left on its way at a location where noRelay is Y.",
        needs=(DataSheet.REQUIREMENTS, DataSheet.LOCATIONS),
        is_missed=lambda network: any(place.no_relay for place in network.locations.values()),
    ),
    Rule(
        code="relay.margin",
        group=LOAD_CONTINUITY,
        title="Relay too tight",
        found_when="Another driver takes a trailer less than relayMargin after it was dropped.",
        needs=(DataSheet.REQUIREMENTS,),
        is_missed=lambda network: network.settings.relay_margin > 0,
    ),
    Rule(
        code="trailer.combination",
        group=EQUIPMENT,
        title="Trailers do not pair",
        found_when="A leg has three trailers, or two of which one is not doubleable or is an override load.",
        needs=(DataSheet.REQUIREMENTS, DataSheet.TRAILERS),
    ),
    Rule(
        code="override.short",
        group=EQUIPMENT,
        title="Yard work short",
        found_when="An override load does not get overrideTime of OV at its ptA, before it is hauled.",
        needs=(DataSheet.REQUIREMENTS,),
    ),
    Rule(
        code="day.too-long",
        group=WORK_RULES,
        title="Day too long",
        found_when="The day is longer than maxDay.",
        needs=(DataSheet.WORK_RULES,),
        is_about_whole_day=True,
    ),
    Rule(
        code="day.sign-on-off",
        group=WORK_RULES,
        title="Start or finish of work",
        found_when="The day does not open with sw of SW and close with fw of FW.",
    ),
    Rule(
        code="domicile.return",
        group=WORK_RULES,
        title="Not home",
        found_when=(
            "The day does not start at a domicile (the one in dom, where that is given) and end at the same one."
        ),
    ),
    Rule(
        code="domicile.hours",
        group=WORK_RULES,
        title="Outside working hours",
        found_when="The day is not within its domicile's workFrom to workTo.",
        needs=(DataSheet.WORK_RULES,),
        is_missed=_never,
    ),
    Rule(
        code="domicile.drivers",
        group=WORK_RULES,
        title="Drivers at a domicile",
        found_when="A domicile has fewer drivers than minDr, or more than maxDr.",
        needs=(DataSheet.WORK_RULES,),
    ),
    Rule(
        code="break.missing",
        group=BREAKS,
        title="Break missing",
        found_when="A break that is due is not taken.",
        needs=(DataSheet.WORK_RULES,),
    ),
    Rule(
        code="break.window",
        group=BREAKS,
        title="Break at the wrong time",
        found_when="A break starts outside Early to Late, from the start of the day.",
        needs=(DataSheet.WORK_RULES,),
    ),
    Rule(
        code="break.short",
        group=BREAKS,
        title="Break too short",
        found_when="A break is shorter than its Dura.",
        needs=(DataSheet.WORK_RULES,),
    ),
    Rule(
        code="break.order",
        group=BREAKS,
        title="Breaks out of order",
        found_when="The breaks are not in the order B1, M, B2, each once at most.",
        needs=(DataSheet.WORK_RULES,),
    ),
    Rule(
        code="site.closed",
        group=SITES,
        title="Site closed",
        found_when="A turn, a wash or yard work is not within openFrom to openTo.",
        needs=(DataSheet.LOCATIONS,),
        is_missed=_never,
    ),
    Rule(
        code="site.doubles",
        group=SITES,
        title="No doubles here",
        found_when="A double arrives at, or leaves, a location where noDoubles is Y.",
        needs=(DataSheet.LOCATIONS,),
        is_missed=_never,
    ),
    Rule(
        code="dock.capacity",
        group=SITES,
        title="No free door",
        found_when="More tractors are in a turn than there are doors. The last to come has the fault.",
        needs=(DataSheet.LOCATIONS,),
        is_missed=_never,
    ),
    Rule(
        code="site.trailer",
        group=SITES,
        title="Trailer type barred",
        found_when="A load is at a location whose noTrlrTypes has its type.",
        needs=(DataSheet.LOCATIONS, DataSheet.REQUIREMENTS),
        is_missed=lambda network: bool(network.barred_types),
    ),
    Rule(
        code="driving.total",
        group=DRIVING_TIME,
        title="Too much driving",
        found_when="The day has more driving than maxDriving.",
        is_missed=_never,
        is_about_whole_day=True,
    ),
    Rule(
        code="driving.window",
        group=DRIVING_TIME,
        title="Driving too late",
        found_when="There is driving later than drivingWindow after the start of work.",
        is_missed=_never,
        is_about_whole_day=True,
    ),
    Rule(
        code="driving.break",
        group=DRIVING_TIME,
        title="Driving break missing",
        found_when="There is more driving than maxDrivingSpell without a drivingBreak.",
        is_missed=_never,
    ),
)
_FREIGHT_RULES = tuple(
    Rule(code=code, group=group, title=title, found_when=found_when, is_missed=_never)
    for group, rules in FREIGHT_RULES.items()
    for code, title, found_when in rules
)

RULES = {rule.code: rule for rule in (*_DRIVER_RULES, *_FREIGHT_RULES)}
GROUPS = tuple(dict.fromkeys(rule.group for rule in RULES.values()))
