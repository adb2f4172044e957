"""Seeded synthetic networks, for property tests and benchmarks.

python -m benchmarks.synthetic KIND LOADS OUT.xlsx [--seed N]
"""

import argparse
import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.clock import HOUR, HUNDREDTH
from planner_gui.model.network import Break, BreakPattern, Costs, Domicile, Load, Location, Network, TrailerType
from planner_gui.model.roads import Arc


@dataclass(frozen=True)
class Recipe:
    slack: tuple[float, float] = (0.7, 3.5)  # hours in a window, beyond what the load takes
    long_share: float = 0.18
    yard_share: float = 0.04
    loads_a_domicile: float = 60
    breaks: bool = True
    one_way_share: float = 0.0
    closed_share: float = 0.04  # of the roads, to a tractor with no trailer
    no_turn_share: float = 0.0


KINDS = {
    "usual": Recipe(),
    "tight": Recipe(slack=(0.0, 0.6)),
    "wide": Recipe(slack=(4, 9)),
    "long-trailers": Recipe(long_share=0.8),
    "one-domicile": Recipe(loads_a_domicile=math.inf),
    "no-breaks": Recipe(breaks=False),
    "one-way": Recipe(one_way_share=0.4, closed_share=0.15),
    "no-turns": Recipe(no_turn_share=0.6),
}


def _hours(hours: float) -> int:
    return round(hours * 100) * HUNDREDTH


def synthetic_network(kind: str, loads: int, seed: int = 0, places: int | None = None) -> Network:
    recipe = KINDS[kind]
    dice = random.Random(f"{kind} {loads} {seed}")
    hubs = max(2, round(loads / 60))
    side = 70 * math.sqrt(hubs if recipe.loads_a_domicile < math.inf else 3)  # miles
    points = [(dice.uniform(0, side), dice.uniform(0, side)) for _ in range(places or hubs + max(3, loads // 4))]
    homes = [str(place + 1) for place in range(hubs if recipe.loads_a_domicile < math.inf else 1)]
    network = Network(
        locations={str(place + 1): _location(str(place + 1), recipe, dice) for place in range(len(points))},
        arcs=_arcs(points, recipe, dice),
        trailers={"28": TrailerType("28", True), "53": TrailerType("53", False)},
        domiciles={home: _domicile(home, dice) for home in homes},
        break_patterns=_patterns() if recipe.breaks else (),
        costs=Costs((0.6, 0.8, 1.0), (30.0, 32.0, 34.0), (45.0, 48.0, 51.0)),
    )
    made = (_load(str(number), points, hubs, network, recipe, dice) for number in range(1, loads + 1))
    return replace(network, loads={load.id: load for load in made})


def _location(place: str, recipe: Recipe, dice: random.Random) -> Location:
    if dice.random() < recipe.no_turn_share:
        return Location(place, (0, 0, 0), (0, 0, 0), name=f"Place {place}")

    def turns() -> tuple[int, int, int]:
        return _hours(dice.uniform(0.03, 0.1)), _hours(dice.uniform(0.08, 0.2)), _hours(dice.uniform(0.18, 0.4))

    return Location(place, turns(), turns(), _hours(0.07) if dice.random() < 0.15 else 0, f"Place {place}")


def _domicile(place: str, dice: random.Random) -> Domicile:
    return Domicile(
        place, place, 0, None, _hours(dice.choice((11, 11.5))), 8 * HOUR, _hours(0.2), _hours(0.1), HOUR // 2
    )


def _patterns() -> tuple[BreakPattern, ...]:
    rows = (
        (("B1", 2, 3.5, 0.25), ("M", 4, 6, 0.5), ("B2", 6.5, 9.5, 0.25)),
        (("B1", 1.5, 3, 0.2), ("M", 3.5, 5.5, 0.65), ("B2", 7, 10, 0.2)),
    )
    return tuple(
        BreakPattern(str(number), tuple(Break(code, *map(_hours, times)) for code, *times in row))
        for number, row in enumerate(rows, 1)
    )


def _arcs(points: list[tuple[float, float]], recipe: Recipe, dice: random.Random) -> tuple[Arc, ...]:
    """A two-way tree keeps every place reachable. Roads to the nearest neighbours fill it in."""
    links: dict[tuple[int, int], bool] = {}
    for place, point in enumerate(points):
        nearest = sorted(range(len(points)), key=lambda other: math.dist(point, points[other]))[1:]
        for other in nearest[:4]:
            links.setdefault((place, other), dice.random() < recipe.closed_share)
            if dice.random() >= recipe.one_way_share:
                links.setdefault((other, place), links[place, other])
        if place:
            parent = next(other for other in nearest if other < place)
            links[place, parent] = links[parent, place] = False
    arcs = []
    for number, ((start, end), closed) in enumerate(links.items(), 1):
        miles = round(3 + 1.15 * math.dist(points[start], points[end]))
        arcs.append(Arc(str(number), str(start + 1), str(end + 1), _hours(miles / dice.uniform(46, 58)), miles, closed))
    return tuple(arcs)


def _load(
    name: str, points: list[tuple[float, float]], hubs: int, network: Network, recipe: Recipe, dice: random.Random
) -> Load:
    """Towards a hub in the evening, between hubs at night, and away from one in the morning."""
    place = dice.randrange(len(points))
    near = [hub for hub in sorted(range(hubs), key=lambda hub: math.dist(points[place], points[hub])) if hub != place]
    hub = near[min(len(near) - 1, int(dice.expovariate(2)))]
    wave = dice.random()
    if wave < 0.4:
        ends = (place, hub)
        eavl = dice.uniform(15, 22)
    elif wave < 0.6 and len(near) > 1:
        ends = tuple(dice.sample(near[:3], 2))
        eavl = dice.uniform(21, 26)
    else:
        ends = (hub, place)
        eavl = dice.uniform(25, 31)
    origin, destination = (str(end + 1) for end in ends)
    yard = _hours(dice.choice((0.5, 1))) if dice.random() < recipe.yard_share else None
    if yard and dice.random() < 0.7:
        destination = origin
    needed = yard or 0
    if origin != destination and (way := network.roads.quickest(origin, destination, 1)):
        start = network.locations[origin]
        end = network.locations[destination]
        needed += start.turn_out[1] + way.time + end.wash + end.turn_in[1]
    trailer = "53" if dice.random() < recipe.long_share else "28"
    return Load(
        name, origin, destination, _hours(eavl), _hours(eavl + dice.uniform(*recipe.slack)) + needed, trailer, yard
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a synthetic network as a workbook.")
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("loads", type=int)
    parser.add_argument("out", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    write_workbook(arguments.out, synthetic_network(arguments.kind, arguments.loads, arguments.seed), None)


if __name__ == "__main__":
    main()
