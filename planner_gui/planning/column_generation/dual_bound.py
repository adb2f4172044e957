"""The lower bound on drivers: column generation proposes duals, and proof.py makes them feasible.

Nothing here has to be right for the bound to hold. Better duals only make it higher, and the proof quicker.
"""

from collections.abc import Sequence

from planner_gui.planning.column_generation.generation import generate_columns, solve_master
from planner_gui.planning.column_generation.master import RestrictedMaster
from planner_gui.planning.column_generation.params import PROPOSAL
from planner_gui.planning.column_generation.pricing import HeuristicPricing
from planner_gui.planning.column_generation.proof import Proof
from planner_gui.solver.budget import Budget
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import relaxed
from planner_gui.solver.solution import Route
from planner_gui.solver.worker import Worker


def prove_bound(worker: Worker, routes: Sequence[Route], until: float) -> None:
    """Gives the worker's incumbents each bound that is proven. `routes` are a good start for the master."""
    budget = worker.budget
    relaxed_worker = Worker(relaxed(worker.data), Incumbents(fewest_drivers=True), budget, worker.new_seed())
    relaxed_worker.pool = worker.pool.copy()  # its routes may be infeasible, so they stay out of the true pool
    price = relaxed_worker.objective.typical_price
    objective = Objective(
        typical_price=PROPOSAL.price_unit * price,
        driver_weight=PROPOSAL.driver_weight * price,
        unassigned_penalty=PROPOSAL.unassigned_penalty * price,
    )
    one_driver = objective.driver_weight + price
    master = RestrictedMaster(relaxed_worker.data, objective)
    pricing = HeuristicPricing(relaxed_worker, PROPOSAL.first_labelling)
    master.add(routes)

    propose_until = budget.part_way(PROPOSAL.budget_share, until)
    if not solve_master(master, budget, propose_until):
        return
    first_until = budget.part_way(PROPOSAL.first_share, propose_until)
    generate_columns(master, pricing, budget, first_until, PROPOSAL.first_stopping, one_driver)
    count = PROPOSAL.pool_columns_per_load * master.num_loads
    below = PROPOSAL.max_reduced_cost * one_driver
    master.add(relaxed_worker.pool.best(master.duals, count, below, PROPOSAL.max_columns_with_a_load))
    pricing.effort = PROPOSAL.interior_labelling

    for _ in range(PROPOSAL.max_proofs):
        began = budget.fraction_used
        _propose_interior_duals(master, pricing, budget, propose_until, until)
        proof = Proof(worker.data, master.load_duals / one_driver, (master.depot_costs + price) / one_driver, budget)
        proposed_value = proof.value
        bound = proof.prove(until, relaxed_worker.random)
        if bound is None:
            return
        bound = max(bound, worker.incumbents.bound or 0)
        worker.incumbents.bound = bound

        could_rise = bound + PROPOSAL.least_loss <= proposed_value and bound != worker.best.drivers
        has_time = PROPOSAL.repeat_share * (budget.fraction_used - began) <= until - budget.fraction_used
        if not (could_rise and has_time):
            return
        master.add(route._replace(cost=price) for route in proof.violated_routes)
        propose_until = budget.part_way(PROPOSAL.later_budget_share, until)


def _propose_interior_duals(
    master: RestrictedMaster, pricing: HeuristicPricing, budget: Budget, price_until: float, solve_until: float
) -> None:
    """Duals from the middle of the optimal face are violated by far fewer duties than those from a vertex."""
    for _ in range(PROPOSAL.interior_rounds):
        budget.spend(master.num_loads**2 / PROPOSAL.interior_work_divisor)
        if not master.solve_for_interior_duals(budget.seconds_until(solve_until)):
            return
        if budget.is_over(price_until) or not master.add(pricing(master)):
            return
