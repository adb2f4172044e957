"""The tuning values of the adviser.

Shares are of the budget. Temperatures and penalties are shares of a typical duty's price.
"""

from dataclasses import dataclass

from planner_gui.solver.params import AnnealingParams


@dataclass(frozen=True)
class BaselineParams:
    """The plan with the windows as they are, which advice is measured by. A schedule gets a short trial first."""

    trial_annealing: AnnealingParams = AnnealingParams(start_temperature=0.03, steps_per_load=20)
    trial_annealing_until: float = 0.03  # a share
    trial_fleet_steps_per_load: float = 40
    trial_until: float = 0.06  # the share at which the trial's fleet minimisation ends
    max_trial_saving: int = 1  # drivers; a schedule from which the trial takes more is planned in full
    until: float = 0.45  # the share at which planning in full ends


@dataclass(frozen=True)
class WideningParams:
    """The rounds of search for windows to widen. Each anneals, removes a driver, and then gives windows back."""

    until: float = 0.97  # the share at which all of it ends
    fleet_until: float = 0.85  # after this share, rounds only give windows back, if any driver or load was won
    share_with_unassigned: float = 0.7  # where loads are left out; the rest is for what would let them in

    worth: float = 0.15  # what a wider window must save where it saves no driver; its penalty in annealing
    temperature: float = 0.06
    steps_per_load: float = 5

    fleet_window_penalty: float = 0.5  # while a driver is being taken out
    fleet_steps_per_load: float = 160
    fleet_penalty_step: float = 0.001  # a slow rise leaves time to find the windows that matter

    tidying_window_penalty: float = 1.0  # while windows are given back
    tidying_temperature: float = 0.1
    tidying_steps_per_load: float = 10

    # Each result has to be written out and checked after the search.
    loads_in_results: int = 4000  # in all of them together
    min_results: int = 4  # so many may be given however large the night is


BASELINE = BaselineParams()
WIDENING = WideningParams()
