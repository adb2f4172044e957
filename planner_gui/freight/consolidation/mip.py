"""The exact model, in PuLP. It counts the trucks of each lane and day, and is told where they do not suffice."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import pulp

from planner_gui.freight.consolidation.model import HAIR
from planner_gui.freight.consolidation.paths import Choice, Ways
from planner_gui.solver.budget import Budget
from planner_gui.solver.mip import MipSolver

MOST_STACKS = 30_000
_MOST_NODES = 200_000


class Column(NamedTuple):
    """Shipments that share a waybill, or one shipment, on one way."""

    ways: tuple[int, ...]
    members: tuple[int, ...]
    kg: float
    cost: float


def columns_of(ways: Ways) -> list[Column] | None:
    """None if they are too many."""
    if len(ways.all) > MOST_STACKS:
        return None
    alike: dict[int, list[Column]] = defaultdict(list)
    for number, way in enumerate(ways.all):
        alike[way.bill].append(
            Column((number,), (way.shipment,), ways.shipments[way.shipment].kg, way.handling + way.alone)
        )
    columns = alike.pop(-1, [])
    for bill, singles in alike.items():
        tariff = ways.tariff(bill)
        grown = list[Column]()
        limit = min(tariff.limit, ways.case.truck_kg if ways.bills[bill].legs else math.inf) + HAIR
        for one in singles:
            for other in [other for other in grown if other.kg + one.kg <= limit]:
                both = other.ways + one.ways
                kg = other.kg + one.kg
                cost = (tariff.price(kg) or 0.0) + sum(ways.all[way].handling for way in both)
                grown.append(Column(both, other.members + one.members, kg, cost))
            grown.append(one)
            if len(columns) + len(grown) > MOST_STACKS:
                return None
        columns += grown
    return columns


def packed(weights: Sequence[float], capacity: float) -> tuple[list[int], bool]:
    """Each weight's truck, with as few trucks as were found; and whether fewer are impossible."""
    order, nodes = sorted(range(len(weights)), key=lambda item: -weights[item]), 0
    best, trucks, loads = list(range(len(weights))), [0] * len(weights), list[float]()
    least = math.ceil(sum(weights) / (capacity + HAIR))

    def place(rank: int) -> None:
        nonlocal best, nodes
        if rank == len(order):
            best = trucks.copy()
            return
        item = order[rank]
        tried = set[float]()
        loads.append(0.0)
        for truck, load in enumerate(loads.copy()):
            used = max(truck + 1, len(loads) - 1)
            if load in tried or load + weights[item] > capacity + HAIR or not least <= max(best) >= used:
                continue
            if (nodes := nodes + 1) > _MOST_NODES:
                break
            tried.add(load)
            spare = loads.pop() if truck < len(loads) - 1 else None
            loads[truck], trucks[item] = load + weights[item], truck
            place(rank + 1)
            loads[truck] = load
            loads.extend([0.0] * (spare is not None))
        loads.pop()

    place(0)
    return best, nodes <= _MOST_NODES


def _rounded(share: float, parts: int) -> float:
    """Fekete and Schepers: what an item counts for, so that those of one truck still add up to 1 at most."""
    return max(0, math.ceil(share * (parts + 1) - 1e-7) - 1) / parts


class Program:
    def __init__(self, ways: Ways, columns: Sequence[Column]) -> None:
        self.ways = ways
        self.columns = columns
        self.problem = pulp.LpProblem("consolidation")
        problem = self.problem
        capacity = ways.case.truck_kg
        self.chosen = [problem.add_variable(f"x{n}", 0, 1, pulp.LpInteger) for n in range(len(columns))]
        self.aboard: dict[int, list[int]] = defaultdict(list)
        covering: dict[int, list[Any]] = defaultdict(list)
        for number, column in enumerate(columns):
            for leg in self._legs(column):
                self.aboard[leg].append(number)
            for member in column.members:
                covering[member].append(self.chosen[number])
        self.trucks = {
            leg: problem.add_variable(f"y{leg}", 0, len(own), pulp.LpInteger) for leg, own in self.aboard.items()
        }
        terms = [(x, column.cost) for x, column in zip(self.chosen, columns, strict=True)]
        problem += pulp.LpAffineExpression([*terms, *((y, ways.legs[leg][3]) for leg, y in self.trucks.items())])
        for variables in covering.values():
            problem += pulp.lpSum(variables) == 1
        for leg, own in self.aboard.items():
            shares = {n: columns[n].kg / capacity for n in own}
            members = {m for n in own for m in columns[n].members}
            rows = [{n: 1.0 for n in own if member in columns[n].members} for member in members]
            if sum(ways.shipments[member].kg for member in members) > capacity:
                rows += [shares, *({n: _rounded(share, parts) for n, share in shares.items()} for parts in (1, 2, 3))]
            for row in (row for row in rows if any(row.values())):
                problem += pulp.LpAffineExpression((self.chosen[n], a) for n, a in row.items() if a) <= self.trucks[leg]

    def _legs(self, column: Column) -> tuple[int, ...]:
        return self.ways.all[column.ways[0]].legs

    def _start(self, choices: Sequence[Choice]) -> dict[str, float]:
        together = defaultdict(list)
        trucks = defaultdict(set)
        for choice in sorted(choices):
            way = self.ways.all[choice.way]
            together[(way.bill, choice.waybill) if way.bill >= 0 else (-1, choice.way)].append(choice.way)
            for leg, truck in zip(way.legs, choice.trucks, strict=False):
                trucks[leg].add(truck)
        used = {tuple(own) for own in together.values()}
        start = {x.name: 1.0 for x, column in zip(self.chosen, self.columns, strict=True) if column.ways in used}
        return start | {self.trucks[leg].name: len(own) for leg, own in trucks.items()}

    def solve(
        self, budget: Budget, best: Callable[[], Sequence[Choice]], gap: float
    ) -> Iterator[tuple[float, list[Choice]]]:
        """A proven bound and a legal plan, for as long as the trucks that were counted turn out too few."""
        is_short = True
        while is_short and not budget.is_over():
            solver = MipSolver(budget, 1.0, gap, self._start(best()))
            is_short = False
            self.problem.solve(solver)
            taken = {n for n, x in enumerate(self.chosen) if solver.found and x.varValue > 0.5}
            trucks: dict[tuple[int, int], int] = {}
            for leg, own in ((leg, [n for n in own if n in taken]) for leg, own in self.aboard.items()):
                places, is_least = (
                    packed([self.columns[n].kg for n in own], self.ways.case.truck_kg) if own else ([], False)
                )
                trucks |= {(n, leg): place for n, place in zip(own, places, strict=True)}
                if is_least and max(places) + 1 > self.trucks[leg].varValue + 0.5:
                    is_short = True
                    self._need([self.columns[n] for n in own], max(places) + 1)
            yield (
                solver.bound,
                [
                    Choice(way, tuple(trucks[n, leg] for leg in self._legs(self.columns[n])), n)
                    for n in sorted(taken)
                    for way in self.columns[n].ways
                ],
            )

    def _need(self, items: list[Column], trucks: int) -> None:
        """Wherever these meet they take so many trucks, and each that stays away frees one at most."""
        for item in sorted(items, key=lambda item: item.kg):
            rest = [other.kg for other in items if other is not item]
            if rest and (fewer := packed(rest, self.ways.case.truck_kg))[1] and max(fewer[0]) + 1 == trucks:
                items = [other for other in items if other is not item]
        for leg, own in self.aboard.items():
            there = [
                [self.chosen[n] for n in own if set(item.members) <= set(self.columns[n].members)] for item in items
            ]
            if all(there):
                self.problem += pulp.lpSum(x for some in there for x in some) + trucks - len(items) <= self.trucks[leg]
