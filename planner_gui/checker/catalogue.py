"""The list of rules. The manual's page of rules is generated from it, and a code never changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from planner_gui.checker.freight_catalogue import FREIGHT_RULES
from planner_gui.model.network import Network, Part

ERROR = "error"
WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Rule:
    code: str
    group: str
    title: str
    found_when: str
    needs: tuple[Part, ...] = ()
    severity: str = ERROR
    applies: Callable[[Network], bool] = lambda _: (
        True
    )  # an optional rule that the data does not ask for is not skipped


def _group(group: str, needs: tuple[Part, ...], *rules: tuple[str, ...]) -> list[Rule]:
    return [Rule(code, group, title, when, needs, (*severity, ERROR)[0]) for code, title, when, *severity in rules]


_RULES = (
    *_group(
        "Time windows",
        (),
        ("window.early", "Taken too early", "A load is first taken before its eavl."),
        ("window.late", "Arrives too late", "A load is last dropped after its larr."),
    ),
    *_group(
        "In and out",
        (Part.LOCATIONS,),
        (
            "turn.short",
            "Turn too short",
            "A stop has less TA time than the In of the arriving configuration plus the Out of the departing one. "
            "The first stop needs only Out, and the last only In.",
        ),
        ("turn.long", "Turn too long", "A stop has more TA time than that.", WARNING),
        ("wash.missing", "Wash missing", "A driver arrives where doWash is Y and spends less than washTime in WA."),
    ),
    *_group(
        "Time on arcs",
        (Part.ARCS,),
        ("arc.none", "No road", "No path is open to the leg's configuration."),
        ("arc.too-fast", "Driven too fast", "A leg's driving time is below that of its way."),
        ("arc.slow", "Driven slowly", "A leg's driving time is above that of its way.", WARNING),
    ),
    *_group(
        "Driver continuity",
        (),
        ("driver.gap", "Gap in the day", "A row starts after the one before it ends."),
        ("driver.overlap", "Rows overlap", "A row starts before the one before it ends."),
        ("driver.reversed", "Row runs backwards", "A row ends before it starts."),
        ("driver.jump", "Wrong place", "A row starts away from where the last ended, or changes place without a move."),
    ),
    *_group(
        "Load continuity",
        (Part.REQUIREMENTS,),
        ("load.missing", "Load not carried", "Nobody carries a required load."),
        ("load.unknown", "Unknown load", "A trailer matches no required load."),
        ("load.broken", "Broken journey", "A load's legs, over all drivers, do not form one chain from ptA to ptB."),
        ("load.duplicate", "Load carried twice", "A load is carried twice, or its yard work is done twice."),
        ("load.handover", "Early handover", "In a relay, a trailer is taken before it has been dropped."),
    ),
    Rule(
        *("relay.forbidden", "Load continuity", "No relay here"),
        "A trailer is left on its way at a location where noRelay is Y.",
        (Part.REQUIREMENTS, Part.LOCATIONS),
        applies=lambda network: any(place.no_relay for place in network.locations.values()),
    ),
    Rule(
        *("relay.margin", "Load continuity", "Relay too tight"),
        "Another driver takes a trailer less than relayMargin after it was dropped.",
        (Part.REQUIREMENTS,),
        applies=lambda network: network.settings.relay_margin > 0,
    ),
    *_group(
        "Equipment",
        (Part.REQUIREMENTS, Part.TRAILERS),
        (
            "trailer.combination",
            "Trailers do not pair",
            "A leg has three trailers, or two of which one is not doubleable or is an override load.",
        ),
    ),
    *_group(
        "Equipment",
        (Part.REQUIREMENTS,),
        (
            "override.short",
            "Yard work short",
            "An override load does not get overrideTime of OV at its ptA, before it is hauled.",
        ),
    ),
    *_group("Work rules", (Part.WORK_RULES,), ("day.too-long", "Day too long", "The day is longer than maxDay.")),
    *_group(
        "Work rules",
        (),
        ("day.sign-on-off", "Start or finish of work", "The day does not open with sw of SW and close with fw of FW."),
        (
            "domicile.return",
            "Not home",
            "The day does not start at a domicile (the one in dom, where that is given) and end at the same one.",
        ),
    ),
    *_group(
        "Work rules",
        (Part.WORK_RULES,),
        ("domicile.hours", "Outside working hours", "The day is not within its domicile's workFrom to workTo."),
        ("domicile.drivers", "Drivers at a domicile", "A domicile has fewer drivers than minDr, or more than maxDr."),
    ),
    *_group(
        "Breaks",
        (Part.WORK_RULES,),
        ("break.missing", "Break missing", "A break that is due is not taken."),
        ("break.window", "Break at the wrong time", "A break starts outside Early to Late, from the start of the day."),
        ("break.short", "Break too short", "A break is shorter than its Dura."),
        ("break.order", "Breaks out of order", "The breaks are not in the order B1, M, B2, each once at most."),
    ),
    *_group(
        "Sites",
        (Part.LOCATIONS,),
        ("site.closed", "Site closed", "A turn, a wash or yard work is not within openFrom to openTo."),
        ("site.doubles", "No doubles here", "A double arrives at, or leaves, a location where noDoubles is Y."),
        (
            "dock.capacity",
            "No free door",
            "More tractors are in a turn than there are doors. The last to come has the fault.",
        ),
    ),
    Rule(
        *("site.trailer", "Sites", "Trailer type barred"),
        "A load is at a location whose noTrlrTypes has its type.",
        (Part.LOCATIONS, Part.REQUIREMENTS),
        applies=lambda network: bool(network.barred_types),
    ),
    *_group(
        "Driving time",
        (),
        ("driving.total", "Too much driving", "The day has more driving than maxDriving."),
        ("driving.window", "Driving too late", "There is driving later than drivingWindow after the start of work."),
        (
            "driving.break",
            "Driving break missing",
            "There is more driving than maxDrivingSpell without a drivingBreak.",
        ),
    ),
)
# Only their own sheet can ask for these, so they are not missed where it is absent.
_ASKED_FOR = (
    "site.closed",
    "site.doubles",
    "dock.capacity",
    "domicile.hours",
    "driving.total",
    "driving.window",
    "driving.break",
)
RULES = {rule.code: replace(rule, applies=lambda _: False) if rule.code in _ASKED_FOR else rule for rule in _RULES}
RULES |= {
    code: Rule(code, group, title, when, applies=lambda _: False)
    for group, rules in FREIGHT_RULES.items()
    for code, title, when in rules
}
GROUPS = tuple(dict.fromkeys(rule.group for rule in RULES.values()))
