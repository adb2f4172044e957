"""The first plan: chooses the tours with no regard to each other's turns, and then fits them to the doors."""

from collections.abc import Sequence

import numpy as np

from planner_gui.checker.rules.sites import crowded, turns_by_place
from planner_gui.freight.shuttles.column_generation.dive import dive
from planner_gui.freight.shuttles.column_generation.enumeration import all_tours, tours_cover_every_plan
from planner_gui.freight.shuttles.column_generation.integer import choose_tours
from planner_gui.freight.shuttles.filling import add_missing_trips
from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.params import FIRST_PLAN
from planner_gui.freight.shuttles.search import ShuttleSearch
from planner_gui.freight.shuttles.timing import TourOccupancy, time_tour
from planner_gui.model.schedule import Day


def build_first_plan(search: ShuttleSearch) -> None:
    run = search.run
    run.tell(stage="Choosing the doubles and the trips")
    tours = _choose_first_tours(search)

    run.tell(stage="Fitting the trips to the doors")
    search.conflicts = _count_conflicts(search, tours)
    occupancy = TourOccupancy(search.fleet)
    try:
        _fit_to_doors(search, tours, occupancy)
        add_missing_trips(occupancy, search.copies)
    finally:  # if the time runs out, the tours that have their doors are a plan
        search.offer_plan(occupancy)
    run.has_first_plan = True


def _choose_first_tours(search: ShuttleSearch) -> list[Tour]:
    """Stage 1: a dive, and then the integer program over its candidates or, in a small case, over all tours."""
    budget = search.budget
    docks = search.empty_docks
    enumerated = all_tours(search.fleet, docks.blocked)
    tours, candidates = dive(
        search,
        kept=(),
        occupancy=docks,
        known=enumerated or (),
        until=FIRST_PLAN.dive_until,
        num_steps=FIRST_PLAN.dive_steps,
    )
    master = search.master_for((), docks)
    if master:
        share = FIRST_PLAN.enumerated_integer_share if enumerated else FIRST_PLAN.integer_share
        tours, bound = choose_tours(master, enumerated or candidates, tours, budget, budget.fraction_used + share)
        if enumerated is not None and tours_cover_every_plan(search.fleet, enumerated):
            search.offer_bound(bound)
    search.has_first_tours = bool(candidates)
    return tours


def _count_conflicts(search: ShuttleSearch, tours: Sequence[Tour]) -> dict[str, int]:
    """By site: the turns that would find no door if every tour ran as early as it can."""
    blocked = search.empty_docks.blocked
    turns = turns_by_place(Day(str(index), time_tour(search.fleet, tour, blocked)) for index, tour in enumerate(tours))
    conflicts = {}
    for place, docks in search.case.network.docked.items():
        if place not in turns:
            continue
        if without_door := list(crowded(docks, turns[place])):
            conflicts[place] = len(without_door)
    return conflicts


def _fit_to_doors(search: ShuttleSearch, tours: Sequence[Tour], occupancy: TourOccupancy) -> None:
    """Stages 2 and 3: times the tours and reserves their doors. What finds no door goes back to stage 1."""
    budget = search.budget
    rng = np.random.default_rng(abs(search.run.options.seed))
    for _ in range(FIRST_PLAN.max_door_rounds):
        waiting = search.numbered(_tightest_first(search, tours, rng))
        without_door = occupancy.insert_with_ejection(waiting, FIRST_PLAN.ejections_per_tour * len(tours), (), rng)
        if not without_door:
            return
        occupancy.refresh()
        tours = dive(
            search,
            kept=list(occupancy.reserved),
            occupancy=occupancy,
            known=(),
            until=budget.fraction_used + FIRST_PLAN.redive_share,
            num_steps=FIRST_PLAN.redive_steps,
        ).fixed
        if not tours or budget.is_over(FIRST_PLAN.doors_until):
            return


def _tightest_first(search: ShuttleSearch, tours: Sequence[Tour], rng: np.random.Generator) -> list[Tour]:
    """The tours roughly by their slack: the time from their earliest end to the end of their rig's hours."""

    def noisy_slack(tour: Tour) -> float:
        rows = time_tour(search.fleet, tour, search.empty_docks.blocked)
        slack = search.fleet.rigs[tour.rig].closes - rows[-1].end
        return (slack + FIRST_PLAN.slack_offset) * rng.uniform(*FIRST_PLAN.slack_noise)

    return sorted(tours, key=noisy_slack)
