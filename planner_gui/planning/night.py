"""Turns the network into the arrays that kernels work on."""

from dataclasses import dataclass

import numpy as np

from planner_gui.model.clock import HOUR
from planner_gui.model.network import BreakPattern, Domicile, Load, Network
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.planning.kernels.pairs import pair_loads, quickest_paths
from planner_gui.planning.kernels.shapes import BREAK, HOME, LOAD, NEVER, Array, Night

CAPACITY = 2  # a short trailer takes 1, and any other the whole tractor
_NO_LIMIT = 1_000_000


@dataclass(frozen=True, slots=True)
class Task:
    """A night to plan, with the network's records in the order of its arrays."""

    network: Network
    night: Night
    places: tuple[str, ...]
    loads: tuple[Load, ...]
    homes: tuple[Domicile, ...]


def task_of(network: Network) -> Task:
    places, loads, homes = tuple(network.locations), tuple(network.loads.values()), tuple(network.domiciles.values())
    index = {place: number for number, place in enumerate(places)}
    time, miles = _ways(network, index)
    turns = [
        ([location.wash + turn for turn in location.turn_in], location.turn_out)
        for location in network.locations.values()
    ]
    rates = _rates(network)
    night = Night(
        time,
        miles,
        np.array(turns, np.int32).reshape(-1, 2, 3),
        np.array([_load(load, network, index) for load in loads], LOAD),
        np.array([_home(home, rates, index) for home in homes], HOME),
        np.array([_rests(pattern) for pattern in network.break_patterns or [BreakPattern("", ())]], BREAK),
        rates,
        np.zeros((len(places), len(places), 2), np.int16),
        np.zeros((len(loads), len(loads)), np.uint8),
        CAPACITY,
    )
    loose = relaxed(night)
    pair_loads(loose, _rank_homes(loose))
    _rank_homes(night)
    return Task(network, night, places, loads, homes)


def _ways(network: Network, index: dict[str, int]) -> tuple[Array, Array]:
    count = len(index)
    time, miles = np.full((2, count, count), NEVER, np.int32), np.zeros((2, count, count))
    for loaded in (0, 1):
        open_arcs = [arc for arc in network.arcs if loaded or not arc.no_tractor_only]
        for arc in sorted(open_arcs, key=lambda arc: (arc.time, arc.miles), reverse=True):
            cell = loaded, index[arc.origin], index[arc.destination]
            time[cell], miles[cell] = arc.time, arc.miles
        np.fill_diagonal(time[loaded], 0)
        np.fill_diagonal(miles[loaded], 0)
        direct_time, direct_miles = time[loaded].copy(), miles[loaded].copy()
        quickest_paths(time[loaded], miles[loaded])
        # A direct arc that is as quick as any path is the leg's way, even where it is longer.
        np.copyto(miles[loaded], direct_miles, where=direct_time == time[loaded])
    return time, miles


def _rates(network: Network) -> Array:
    costs = network.costs
    if costs is None:
        return np.zeros((4, 3))
    hourly = np.array([costs.per_hour, costs.overtime]) / HOUR
    return np.array([costs.per_mile, *hourly, [costs.per_driver] * 3], np.float64)


def _load(load: Load, network: Network, index: dict[str, int]) -> tuple[int, ...]:
    size = 0 if not load.hauled else 1 if network.can_double(load) else CAPACITY
    yard = -1 if load.yard_work is None else load.yard_work
    return index[load.origin], index[load.destination], load.eavl, load.larr, size, yard


def _home(home: Domicile, rates: Array, index: dict[str, int]) -> tuple[float, ...]:
    overtime = max(0, home.sign_on + home.sign_off - home.min_day)
    idle_cost = home.min_day * rates[1, 0] + overtime * rates[2, 0] + rates[3, 0]
    staff = home.min_drivers, _NO_LIMIT if home.max_drivers is None else min(home.max_drivers, _NO_LIMIT)
    if home.sign_on + home.sign_off > home.max_day:
        staff = 0, 0  # not even an idle day is legal here
    return (
        idle_cost,
        index[home.location],
        *staff,
        home.max_day,
        home.min_day,
        home.sign_on,
        home.sign_off,
        home.unpaid_break,
    )


def _rests(pattern: BreakPattern) -> list[tuple[int, ...]]:
    rows: list[tuple[int, ...]] = []
    total = free = 0
    for k in range(len(BREAK_CODES) + 1):
        ahead = pattern.breaks[k:]
        limits = min((rest.early for rest in ahead), default=NEVER), min((rest.late for rest in ahead), default=NEVER)
        early = max(ahead[0].early, free) if ahead else NEVER  # no break starts before the last one can end
        if ahead and early <= ahead[0].late:
            rows.append((early, ahead[0].late, ahead[0].length, total, *limits))
            total, free = total + ahead[0].length, early + ahead[0].length
        else:
            rows.append((NEVER, NEVER, 0, total, *limits))
            free = NEVER
    return rows


def _rank_homes(night: Night) -> Array:
    """Fills `near`, and gives the most time that any day leaves between its first place and its last."""
    first = np.full(night.time.shape[1:], -4 * NEVER, np.int64)
    second = first.copy()
    for number, home in enumerate(night.homes):
        if home["max_drivers"]:
            base = int(home["max_day"] - home["sign_on"] - home["sign_off"])
            spare = base - night.time[0, home["place"], :, None].astype(np.int64) - night.time[0, :, home["place"]]
            night.near[..., 1] = np.where(
                spare > first, night.near[..., 0], np.where(spare > second, number, night.near[..., 1])
            )
            night.near[..., 0][spare > first] = number
            first, second = np.maximum(first, spare), np.maximum(second, np.minimum(first, spare))
    return first


def relaxed(night: Night) -> Night:
    """A night in which every legal day without relays, however oddly it is written, has a plain counterpart.

    Bare tractors may use every road, and a turn takes no longer than it would with more trailers, so carrying a
    trailer further never helps. Yard work may swap places with a turn, and that of a hauled load may be someone else's.
    """
    turns = np.minimum.accumulate(night.turns[..., ::-1], axis=2)[..., ::-1].copy()
    loads = night.loads.copy()
    longest = night.turns.max(axis=2)[loads["origin"]]
    stays = loads["size"] == 0
    loads["eavl"] -= np.where(stays, longest[:, 1], 0)
    loads["larr"] += np.where(stays, longest[:, 0], 0)
    loads["eavl"] += np.where(stays, 0, np.maximum(0, loads["yard"] - longest[:, 1]))
    loads["yard"][~stays] = -1
    return night._replace(time=np.stack([night.time[1]] * 2), turns=turns, loads=loads)


def part_of(night: Night, loads: list[int], staffed_elsewhere: Array) -> Night:
    """The same night with only these loads, and the drivers that the other routes leave at each domicile."""
    homes = night.homes.copy()
    homes["min_drivers"] = np.maximum(0, homes["min_drivers"] - staffed_elsewhere)
    homes["max_drivers"] -= staffed_elsewhere
    return night._replace(loads=night.loads[loads], homes=homes, together=night.together[loads][:, loads].copy())
