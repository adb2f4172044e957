"""Ways through the road network, against the Floyd-Warshall method."""

import pickle
import random
from itertools import product

import pytest

from planner_gui.model.roads import Arc, Roads
from planner_gui.model.time_limit import OutOfTime, time_limit

PLACES = "ABCDEF"
TANK = frozenset({"tank"})
NO_TYPES = frozenset()


def random_arcs(seed):
    """Times are few, so that ties are common."""
    rng = random.Random(seed)
    arcs = []
    for number in range(16):
        origin, destination = rng.sample(PLACES, 2)
        time = rng.randint(1, 4)
        arc = Arc(
            id=str(number),
            origin=origin,
            destination=destination,
            time=time,
            miles=rng.randint(1, 9),
            no_tractor_only=rng.random() < 0.2,
            no_doubles=rng.random() < 0.2,
            no_trailers=rng.choice((TANK, NO_TYPES, NO_TYPES)),
            double_time=rng.choice((None, time + 2)),
        )
        arcs.append(arc)
    return arcs


def floyd_warshall(arcs, trailers, types):
    """The least time, and then the fewest miles, by origin and destination."""
    best = {(place, place): (0, 0) for place in PLACES}

    def offer(ends, way):
        best[ends] = min(best.get(ends, way), way)

    for arc in arcs:
        if (trailers == 0 and arc.no_tractor_only) or (trailers == 2 and arc.no_doubles) or types & arc.no_trailers:
            continue
        time = arc.double_time if trailers == 2 and arc.double_time else arc.time
        offer((arc.origin, arc.destination), (time, arc.miles))
    for via, origin, destination in product(PLACES, repeat=3):
        if (origin, via) in best and (via, destination) in best:
            time_there, miles_there = best[origin, via]
            time_on, miles_on = best[via, destination]
            offer((origin, destination), (time_there + time_on, miles_there + miles_on))
    return best


@pytest.mark.parametrize("seed", range(10))
def test_quickest_ways_for_every_rig(seed):
    arcs = random_arcs(seed)
    roads = Roads(arcs)
    for trailers, types in ((0, NO_TYPES), (1, NO_TYPES), (2, NO_TYPES), (1, TANK), (2, TANK)):
        expected = floyd_warshall(arcs, trailers, types)
        for origin, destination in product(PLACES, repeat=2):
            way = expected.get((origin, destination))
            assert roads.quickest(origin, destination, trailers, types) == way
            assert roads.backwards.quickest(destination, origin, trailers, types) == way


@pytest.mark.parametrize("seed", range(10))
def test_places_come_nearest_first_even_after_a_search_has_begun(seed):
    arcs = random_arcs(seed)
    roads = Roads(arcs)
    roads.quickest("A", "B", 1)
    reached = [(way, end) for (start, end), way in floyd_warshall(arcs, 1, NO_TYPES).items() if start == "A"]
    assert [(way, place) for place, way in roads.nearest_first("A", 1)] == sorted(reached)


@pytest.mark.parametrize(("driven", "miles"), [(99, 18), (100, 50), (129, 50), (130, 40)])
def test_a_leg_takes_the_slowest_direct_arc_that_fits_and_then_the_shortest(driven, miles):
    direct = [Arc("1", "A", "B", 100, 50), Arc("2", "A", "B", 130, 41), Arc("3", "A", "B", 130, 40)]
    roads = Roads([*direct, Arc("4", "A", "C", 30, 9), Arc("5", "C", "B", 30, 9)])
    assert roads.way("A", "B", 1, driven).miles == miles


@pytest.mark.parametrize(("direct_time", "miles"), [(60, 50), (61, 18)])
def test_a_planned_leg_has_the_miles_that_the_checker_will_count(direct_time, miles):
    roads = Roads([Arc("1", "A", "B", direct_time, 50), Arc("2", "A", "C", 30, 9), Arc("3", "C", "B", 30, 9)])
    assert roads.planned_way("A", "B", 1) == (60, miles)
    assert roads.planned_way("B", "A", 1) is None


def test_a_search_that_was_cut_off_can_go_on_here_or_in_another_process():
    roads = Roads([Arc("1", "A", "B", 100, 50)])
    with pytest.raises(OutOfTime), time_limit(lambda: True):
        roads.quickest("A", "B", 1)
    assert pickle.loads(pickle.dumps(roads)).quickest("A", "B", 1) == (100, 50)
    assert roads.quickest("A", "B", 1) == (100, 50)
