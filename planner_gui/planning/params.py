"""The tuning values of a run's phases, of relays and of doors.

Shares are of the budget. Temperatures, penalties and weights are shares of a typical duty's price.
"""

from dataclasses import dataclass

from planner_gui.model.clock import MINUTE


@dataclass(frozen=True)
class PhaseParams:
    """How a run divides its budget."""

    share_before_docks: float = 0.4  # where sites have doors; the rest goes to fitting the turns to them
    share_before_relays: float = 0.6  # of what comes before the doors; the rest goes to relays
    share_before_relays_in_replanning: float = 0.3  # the same, from a schedule that exists


@dataclass(frozen=True)
class RegionParams:
    """The part of a night that one round of a search with alternatives takes on."""

    largest_whole: int = 450  # loads; a larger night is searched in regions
    region_size: int = 330  # loads
    max_unassigned: int = 40  # that one round takes on
    unassigned_centre_rate: float = 0.5  # how often a region lies around one of those
    change_weight: float = 0.05  # for giving up a reference route
    work_per_region: float = 100  # the iterations that are charged for setting one up
    pairs_per_iteration: float = 2000  # and one more is charged for so many pairs of its loads and parts


@dataclass(frozen=True)
class RelayParams:
    """Which relays are proposed, and the rounds of search among them."""

    max_places: int = 12  # the meeting places of a load, those with the least detour first
    proposals: int = 2  # relays that are drawn for each load in a round
    proposals_if_unassigned: int = 10  # the same, for a load that no route has
    max_long_relays: int = 4  # for such a load, also so many in which each leg is a legal day by itself
    detour_scale: int = 60 * MINUTE  # a place that adds so much time is drawn about a third as often
    max_scaled_detour: float = 20  # in those units; keeps the odds of the furthest place above 0
    domicile_traffic_divisor: int = 2  # each domicile counts as busier by its even share of the loads, over this

    penalty: float = 0.01  # of a relay: a hand-over is a risk, so it has to save something
    temperatures: tuple[float, float] = (0.02, 0.08)  # each round draws its own from this range
    first_steps_per_load: int = 15  # of annealing
    added_steps_per_load: int = 5  # from round to round
    max_steps_per_load: int = 50
    fleet_steps_factor: int = 3  # a try to remove a driver gets so many times the steps
    penalty_step: float = 0.001  # of an unassigned load, meanwhile
    fleet_until: float = 0.85  # the share after which no more drivers are removed
    last_round_by: float = 0.97  # the share after which no round begins


@dataclass(frozen=True)
class DockPhaseParams:
    """Fitting a plan to the doors, and trying one more door at its bottlenecks."""

    ejections: int = 150  # of routes from their doors, in making a solution that has doors
    ejections_when_writing: int = 30  # the same, for a solution that is fitted only as it is written out
    restarts_until: float = 0.06  # the share up to which it starts afresh, while doors cost loads or drivers
    fitting_until: float = 0.86  # the share after which the bottlenecks are tried, if there are any
    max_sites_tried: int = 4  # with one more door, those with the most conflicts first
    refitting_share: float = 0.02  # is kept after each, to fit what it found to the doors as they are


PHASES = PhaseParams()
REGION = RegionParams()
RELAYS = RelayParams()
DOCK_PHASE = DockPhaseParams()
