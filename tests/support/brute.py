"""Answers by trying everything, on nights small enough for that."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement

from planner_gui.model.driving_law import Law
from planner_gui.model.hours import ALWAYS, Docks, Hours
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, evaluated
from tests.support.nights import H, home, load, night, pattern

STEP = 10 * H  # every time in a tiny night is a multiple of this, so the best start is one too


def tiny_night(seed, loads):
    dice = random.Random(seed)

    def tens(low, high):
        return 10 * dice.randint(low, high)

    made = []
    for number in range(loads):
        origin, destination = dice.sample("ABC", 2)
        eavl, yard = tens(100, 170), tens(2, 6) if dice.random() < 0.2 else None
        destination = origin if yard and dice.random() < 0.6 else destination
        made.append(
            load(
                str(number), origin, destination, eavl, eavl + tens(26, 60), dice.choice(["short"] * 3 + ["long"]), yard
            )
        )
    patterns = [
        pattern(
            ("B1", (a := tens(8, 25)), a + tens(3, 20), tens(1, 4)),
            ("M", (b := tens(30, 50)), b + tens(3, 30), tens(3, 7)),
        )
        for _ in range(dice.randint(0, 2))
    ]
    network = night(*made, homes=[home(p, max_day=tens(80, 115)) for p in dice.sample("ABC", 2)], patterns=patterns)
    places = {
        name: replace(
            place,
            wash=tens(0, 1) * H,
            **{way: tuple(tens(0, 3) * H for _ in range(3)) for way in ("turn_in", "turn_out")},
        )
        for name, place in network.locations.items()
    }
    return replace(network, locations=places)


def event_orders(sizes, loads):
    def orders(waiting, aboard):
        if not waiting and not aboard:
            yield ()
        for load_ in waiting:
            for rest in orders(waiting - {load_}, aboard | {load_} if sizes[load_] else aboard):
                yield (2 * load_, *rest)
        for load_ in aboard:
            for rest in orders(waiting, aboard - {load_}):
                yield (2 * load_ + 1, *rest)

    return orders(frozenset(loads), frozenset())


def legal_routes(instance):
    return feasible_routes(instance.data)


def best_plan(instance, fewest_drivers=True):
    """Loads left out, drivers (or 0) and price."""
    cheapest = {}
    for route in legal_routes(instance):
        key = frozenset(route.loads)
        cheapest[key] = min(route.cost, cheapest.get(key, route.cost))

    @cache
    def cover(loads):
        if not loads:
            return 0, 0, 0.0
        first = min(loads)
        options = [((1, 0, 0), loads - {first})]
        options += [
            ((0, fewest_drivers, cost), loads - key) for key, cost in cheapest.items() if first in key and key <= loads
        ]
        return min(tuple(a + b for a, b in zip(own, cover(rest), strict=True)) for own, rest in options)

    return cover(frozenset(range(len(instance.loads))))


def _pieces(instance, route):
    """Length, eavl, larr and kind of each piece of work, and the cost of the miles; None if it cannot be driven."""
    network, base = instance.network, instance.homes[route.depot].location
    pieces, place, aboard, cost, top = [], base, [], 0.0, 0
    for event in (*route.events, None):
        item = None if event is None else instance.loads[event >> 1]
        target = base if item is None else item.destination if event & 1 else item.origin
        if target != place:
            n = len(aboard)
            if n > 2 or (n == 2 and not all(network.can_double(each) for each, _ in aboard)):
                return None
            types, here, there = frozenset(x.trailer for x, _ in aboard), *map(network.locations.get, (place, target))
            way = network.roads.planned_way(place, target, n, types)
            if way is None or here.bars(n, types) or there.bars(n, types):
                return None
            pieces += [[here.turn_out[n], max([0] + [each.eavl for each, _ in aboard]), 1e9, "stop", here.hours]]
            pieces += [[way.time, 0, 1e9, "road", ALWAYS]]
            pieces += [arrival := [there.wash + there.turn_in[n], 0, 1e9, "in", there.hours]]
            place, cost, top = target, cost + way.miles * network.costs.per_mile[n], max(top, n)
        if item and event & 1:
            arrival[2] = min(arrival[2], item.larr)
            aboard.remove((item, event - 1))
        elif item:
            if item.trailer in network.locations[place].no_trailers:
                return None
            pieces += [[item.yard_work, item.eavl, item.larr, "stop", network.locations[place].hours]] * (
                item.yard_work is not None
            )
            aboard += [(item, event)] * item.hauled
    return [*pieces, [instance.homes[route.depot].sign_off, 0, 1e9, "stop", ALWAYS]], cost, top


def cheapest_timing(instance, route):
    """Tries every start, pattern, number of breaks and place for each. None if no way is legal."""
    laid = _pieces(instance, route)
    if laid is None:
        return None
    (pieces, mileage, top), rules, costs, best = laid, instance.homes[route.depot], instance.network.costs, None
    slots = [index for index, piece in enumerate(pieces) if piece[3] != "in"]
    for rests in [each.breaks for each in instance.network.break_patterns] or [()]:
        for places in (p for k in range(len(rests) + 1) for p in combinations_with_replacement(slots, k)):
            for start in range(0, 2400 * H, STEP):
                length = _drive(pieces, rules, rests, places, start)
                if length is not None:
                    over = max(
                        0, length - min(rules.unpaid_break, sum(r.length for r in rests[: len(places)])) - rules.min_day
                    )
                    cost = mileage + (rules.min_day * costs.per_hour[top] + over * costs.overtime[top]) / 3600
                    best = cost if best is None else min(best, cost)
    return best


def _drive(pieces, rules, rests, places, start):
    now, left = start + rules.sign_on, start
    for index, (length, eavl, larr, kind, hours) in enumerate(pieces):
        left = now if kind == "road" else left
        for rest, place in zip(rests, places, strict=False):
            if place == index:
                begin = max(now, start + rest.early)
                if begin > start + rest.late:
                    return None
                length -= min(length, begin - now) if kind == "road" else 0
                now = begin + rest.length
        now = max(now, eavl)
        while length and not hours.holds(now, now + length):
            now += STEP
        now += length
        if now > larr or now - start > rules.max_day:
            return None
    due = any(left - start > rest.early or now - start > rest.late for rest in rests[len(places) :])
    return None if due or not rules.hours.holds(start, now) else now - start


def with_site_rules(network, seed, law=False, docks=False):
    """The tiny night with hours, closures and slow doubles, all on its grid of time."""
    dice = random.Random(seed)

    def hours(chance):
        opens = dice.randrange(240)
        return Hours(opens * STEP, dice.randint(150, 230) * STEP) if dice.random() < chance else ALWAYS

    def types():
        return frozenset(name for name in network.trailers if dice.random() < 0.05)

    places = {
        name: replace(
            place,
            hours=hours(0.5),
            no_doubles=dice.random() < 0.15,
            no_trailers=types(),
            docks=Docks(1, ((Hours(dice.randint(100, 170) * STEP, 5 * STEP), 0, 0),)) if docks else Docks(),
        )
        for name, place in network.locations.items()
    }
    arcs = tuple(
        replace(
            arc, no_doubles=dice.random() < 0.15, no_trailers=types(), double_time=arc.time + dice.randint(0, 2) * STEP
        )
        for arc in network.arcs
    )
    homes = {name: replace(each, hours=hours(0.4)) for name, each in network.domiciles.items()}
    laws = (
        Law(600 * H, 900 * H, 220 * H, 70 * H, 20 * H, 40 * H),
        Law(700 * H, 800 * H, 170 * H, 50 * H, work_is_rest=1),
    )
    settings = replace(network.settings, law=dice.choice(laws)) if law else network.settings
    return replace(network, locations=places, arcs=arcs, domiciles=homes, settings=settings)


def feasible_routes(data):
    """Every order of every set of loads, from every depot, that the problem's arrays allow."""
    count = len(data.loads)
    subsets = [[load for load in range(count) if mask >> load & 1] for mask in range(1, 1 << count)]
    orders = [order for subset in subsets for order in event_orders(data.loads["size"], subset)]
    routes = [Route(depot, order) for depot in range(len(data.depots)) for order in orders]
    return evaluated(data, routes, new_scratch(0))
