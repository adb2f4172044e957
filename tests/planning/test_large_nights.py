"""Work grows with what is used, and past the limits of planning a night is refused."""

from dataclasses import replace
from importlib import import_module
from itertools import permutations

import numpy as np
import pytest

from benchmarks import extremes
from benchmarks.synthetic import synthetic_network
from planner_gui.editing.relay_points import meeting_places
from planner_gui.editing.required_data import MOST_IDLE_DRIVERS
from planner_gui.freight.consolidation import CONSOLIDATE
from planner_gui.freight.milkruns import MILKRUN
from planner_gui.freight.shuttles import SHUTTLE
from planner_gui.model.problems import InputError
from planner_gui.model.roads import Arc
from planner_gui.planning import limits, portfolio, relays
from planner_gui.planning.instance import instance_of
from planner_gui.planning.params import RELAYS
from planner_gui.solver import reach
from planner_gui.solver.kernels.records import NEVER, QUICKEST
from planner_gui.solver.lns import construction
from planner_gui.solver.problem import part_of
from tests.support.freight import CONSOLIDATION_DATA, MILK_RUN_DATA, SHUTTLE_DATA, book, planned
from tests.support.nights import H, home, load, night
from tests.support.planning import plan


@pytest.mark.parametrize("seed", range(3))
def test_the_travel_matrices_hold_the_places_in_use_and_the_checkers_ways(seed):
    network = synthetic_network("one-way", 12, seed, places=60)
    doubled = [replace(arc, id=f"{arc.id}b", miles=arc.miles + 1 - seed) for arc in network.arcs[::3]]
    network = replace(network, arcs=(*network.arcs, *doubled))
    instance = instance_of(network, threads=2)
    assert len(instance.places) == instance.data.time.shape[1] < 20
    for trailers in (0, 1):
        for origin, destination in permutations(instance.places, 2):
            at = trailers, instance.places[origin], instance.places[destination]
            found = instance.data.time[at], instance.data.miles[at]
            assert found == (network.roads.planned_way(origin, destination, trailers) or (NEVER, 0))


def test_a_direct_road_that_is_as_quick_is_taken_though_it_is_longer():
    network = night(load("1", "A", "C"))
    arcs = (*(arc for arc in network.arcs if arc.id != "AC"), Arc("AC", "A", "C", 200 * H, 130))
    assert instance_of(replace(network, arcs=arcs)).data.miles[QUICKEST, 0, 1] == 130


def test_the_search_and_the_explanation_see_the_same_meeting_places():
    network = synthetic_network("wide", 20, places=30)
    instance = instance_of(network, with_relays=True)
    found = [relays.meeting_places_of(instance, number) for number in range(20)]
    assert any(found)
    assert found == [meeting_places(each, network)[: RELAYS.max_places] for each in instance.loads]


def test_a_region_pairs_its_loads_as_the_whole_night_would(monkeypatch):
    network = extremes.copies_of(synthetic_network("usual", 40), 3)
    whole = instance_of(network).data
    monkeypatch.setattr(reach, "MOST_PAIRED", 50)
    loads = list(range(20, 65))
    region = part_of(instance_of(network).data, loads, np.zeros(len(whole.depots), np.int32))
    assert region.compatible.any()
    assert (region.compatible == whole.compatible[np.ix_(loads, loads)]).all()


def test_a_night_with_no_table_of_pairs_is_planned_part_by_part(monkeypatch):
    network = extremes.with_homes(extremes.copies_of(synthetic_network("usual", 120), 4), max_drivers=30)
    whole = plan(network, "search", iterations=1)
    monkeypatch.setattr(reach, "MOST_PAIRED", 400)
    monkeypatch.setattr(construction, "_LARGEST_PART", 130)
    monkeypatch.setattr(portfolio, "PARAMS", portfolio.PortfolioParams(largest_whole=400))
    in_parts = plan(network, "search", iterations=3000)
    assert not in_parts.unplanned
    assert in_parts.verdict.total.drivers <= whole.verdict.total.drivers


@pytest.mark.parametrize(("limit", "count"), [("MOST_LOADS", 2), ("MOST_DOMICILES", 1), ("MOST_PLACES", 2)])
def test_a_night_at_a_limit_is_planned_and_one_past_it_is_refused(limit, count, monkeypatch):
    network = night(load("1", "A", "B"), load("2", "B", "A"))
    monkeypatch.setattr(limits, limit, count)
    assert not plan(network, iterations=10).unplanned
    monkeypatch.setattr(limits, limit, count - 1)
    with pytest.raises(InputError, match=f"There are {count} .* at most {count - 1}"):
        plan(network)


def test_idle_drivers_at_their_limit_and_one_past_it():
    def with_minimum(least):
        return night(load("1", "A", "B"), homes=[home(least=least)])

    most = MOST_IDLE_DRIVERS + 1
    assert plan(with_minimum(most), iterations=10).verdict.total.drivers == most
    with pytest.raises(InputError, match="minDr asks for 2,002 drivers"):
        plan(with_minimum(most + 1))


@pytest.mark.parametrize(
    ("spec", "sheets", "limit", "count"),
    [
        (CONSOLIDATE, CONSOLIDATION_DATA, "MOST_SHIPMENTS", 3),
        (MILKRUN, MILK_RUN_DATA, "MOST_SHIPMENTS", 2),
        (MILKRUN, MILK_RUN_DATA, "MOST_SITES", 4),
        (SHUTTLE, SHUTTLE_DATA, "MOST_ORDERS", 2),
        (SHUTTLE, SHUTTLE_DATA, "MOST_SITES", 2),
    ],
)
def test_freight_at_a_limit_and_one_past_it(spec, sheets, limit, count, monkeypatch):
    monkeypatch.setattr(import_module(spec.planner), limit, count)
    assert planned(book(spec, sheets), iterations=10).has_plan
    monkeypatch.setattr(import_module(spec.planner), limit, count - 1)
    with pytest.raises(InputError, match=f"at most {count - 1}"):
        planned(book(spec, sheets))
