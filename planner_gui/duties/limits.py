"""The limits on a duty's totals, which no choice of start or breaks can change.

The planners and hand edits all obey what is here, since the kernels compile `broken_limit` and editing calls it as it
is. So that function keeps to what Numba can do, and calls no other. The checker has its own code for each rule.
docs/architecture.md shows how to add one.
"""

from typing import Any, NamedTuple

from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.duties.segments import NEVER, ROAD
from planner_gui.model.network import Domicile, Network

# What `broken_limit` gives, and the checker's code for each.
NONE_BROKEN = 0
TOTAL_DRIVING = 1
RULE_CODES = {TOTAL_DRIVING: "driving.total"}


class DutyLimits(NamedTuple):
    """What the part of a duty that is still to be planned may come to. NEVER is no limit."""

    max_driving: float = NEVER


NO_LIMITS = DutyLimits()


def limits_of(domicile: Domicile, network: Network, frozen: FrozenPrefix | None = None) -> DutyLimits:
    """The limits for a driver of this domicile, less what the frozen rows of a duty that has begun have used up."""
    law = network.settings.law
    driven = frozen.driving(law).total if frozen else 0
    return DutyLimits(max_driving=law.most_driving - driven if law.most_driving else NEVER)


def broken_limit(segments: Any, count: int, limits: Any) -> int:
    """The first limit that the first `count` segments break. Each has a `kind` and a `length`; a road has `miles`."""
    driving = 0
    for index in range(count):
        if segments[index].kind == ROAD:
            driving += segments[index].length

    if driving > limits.max_driving:
        return TOTAL_DRIVING
    return NONE_BROKEN
