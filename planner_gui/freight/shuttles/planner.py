"""Plans continuous moves in three stages: the trips, their times, and the doors."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count, islice
from threading import Lock

import numpy as np

from planner_gui.checker.rules.sites import crowded, turns_by_place
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.freight.shuttles.filling import fill, trim
from planner_gui.freight.shuttles.fleet import Fleet, Tour, TourDiary
from planner_gui.freight.shuttles.kernels import pricing as kernel
from planner_gui.freight.shuttles.loading import loaded
from planner_gui.freight.shuttles.master import Cargo, Program
from planner_gui.freight.shuttles.model import Case
from planner_gui.freight.shuttles.to_sheets import pages_of, reasons_for
from planner_gui.model.schedule import Day
from planner_gui.model.time_limit import OutOfTime, require_time
from planner_gui.solver.docks.occupancy import Rows
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.options import Options
from planner_gui.solver.supervise import ProgressCallback

MOST_ORDERS = 10_000
MOST_SITES = 300
_FOR_AN_ORDER = 0.0008  # seconds, once the search is over
_FOR_THE_REST = 0.2
_MOST_LISTED = 4000  # days; where there are no more, all are listed
WARM_UP = [
    lambda: kernel.cheapest_tours(
        *(np.zeros((3, 1, 1), np.int32), np.zeros((3, 1, 1)), np.zeros(5, np.int64), np.zeros(1, kernel.LANE)),
        *(
            np.zeros((1, 1, 3), np.int32),
            np.zeros(9, kernel.STOP),
            np.zeros(9, np.int64),
            np.zeros(1),
            np.zeros(1, np.int32),
        ),
    )
]


def run(
    case: Case, options: Options, report: ProgressCallback, stop: Callable[[], bool], began: float | None = None
) -> FreightDraft:
    require_at_most({"orders": (len(case.orders), MOST_ORDERS), "sites": (len(case.network.locations), MOST_SITES)})
    work = partial(_plan, case)
    finishing = _FOR_THE_REST + len(case.orders) * _FOR_AN_ORDER
    return plan_freight(work, options, report, stop, began, actor="vehicle", warm_up=WARM_UP, finishing=finishing)


def _plan(case: Case, run: FreightRun) -> None:
    if not case.demand or not case.vehicles:
        fleet = Fleet(case)
        run.draft = lambda: FreightDraft(
            pages_of(fleet, {}), 0.0, reasons=reasons_for(fleet, {}, range(len(fleet.lanes)))
        )
        run.has_first_plan = True
        return
    job = _Job(case, run)
    run.draft = job.draft
    run.together([job.lead, job.prove, *(partial(job.improve, seed) for seed in range(2, run.threads))])


class _Job:
    def __init__(self, case: Case, run: FreightRun) -> None:
        self.case = case
        self.run = run
        self.budget = run.budget
        self.fleet = Fleet(case)
        self.best = dict[Tour, Rows]()
        self.conflicts = dict[str, int]()
        self.bound = -math.inf
        self.pool = dict[Tour, None]()
        self._lock = Lock()
        self._copies = count(1)
        dearest = max((way.cost for road in case.roads for way in road[2:] if way), default=1.0) + 1
        self.fine = (
            40 * dearest / min(min(rig.volume for rig in self.fleet.rigs), *map(case.volume, case.demand.values()))
        )
        self.fine = min(self.fine, 4000 * dearest / min(rig.volume for rig in self.fleet.rigs))
        self.bare = TourDiary(self.fleet)
        self._rank = self.rank(self.best)

    def draft(self) -> FreightDraft:
        with suppress(OutOfTime):
            self.trim()
        best = self.best
        bound = max(0.0, self.bound) if math.isfinite(self.bound) else None
        reasons = reasons_for(self.fleet, best, self.left(best)) if self.run.has_first_plan else {}
        return FreightDraft(pages_of(self.fleet, best), bound, 0, reasons, self.conflicts)

    def left(self, tours: Iterable[Tour]) -> Cargo:
        volumes = defaultdict(list)
        for tour in tours:
            for lane in tour.lanes:
                volumes[lane].append(self.fleet.rigs[tour.rig].volume)
        rests = (
            loaded(self.case.demand[lane], self.case.density, sorted(volumes[n], reverse=True))[1]
            for n, lane in enumerate(self.fleet.lanes)
        )
        return {lane: rest for lane, rest in enumerate(rests) if rest}

    def rank(self, tours: Iterable[Tour]) -> tuple[float, float]:
        return round(sum(map(self.case.volume, self.left(tours).values())), 6), round(
            sum(tour.cost for tour in tours), 6
        )

    def program(self, fleet: Fleet, kept: Sequence[Tour], occupancy: TourDiary) -> Program | None:
        """For what the kept days leave, with the doors that those in the diary leave."""
        cargo = self.left(kept)
        used = Counter(kind for tour in kept for kind in fleet.parts[tour.rig])
        free = [len(kind) - used[number] for number, kind in enumerate(fleet.kinds)]
        span = (min(r.opens for r in fleet.rigs), max(r.closes for r in fleet.rigs))
        door_time = np.full(len(fleet.places), math.inf)
        for place, docks in self.case.network.docked.items():
            doors = [(math.inf if s.doors is None else s.doors) * (s.end - s.start) for s in docks.stretches((), *span)]
            door_time[fleet.places[place]] = sum(doors)
        for tour, rig in ((tour, fleet.rigs[tour.rig]) for tour in kept):
            for origin, destination in (fleet.lanes[lane] for lane in tour.lanes):
                door_time[[fleet.places[origin], fleet.places[destination]]] -= rig.load_time, rig.unload_time
        return (
            Program(fleet, cargo, free, occupancy.refresh().copy(), np.maximum(door_time, 0), self.fine)
            if cargo
            else None
        )

    def offer(self, occupancy: TourDiary) -> None:
        with self._lock:
            if (rank := self.rank(occupancy.reserved)) < self._rank:
                self.best = dict(occupancy.reserved)
                self._rank = rank
                vehicles = sum(len(self.fleet.parts[tour.rig]) for tour in self.best)
                self.run.tell(
                    drivers=vehicles, cost=round(rank[1], 2), unplanned=sum(map(len, self.left(self.best).values()))
                )

    @property
    def is_proven(self) -> bool:
        return not self._rank[0] and self._rank[1] <= self.bound + 1e-4

    def _proves(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            self.run.tell(least_cost=round(max(0.0, bound), 2))

    def prove(self) -> None:
        fleet = Fleet(self.case, hopeful=True)
        if not self.is_proven and (program := self.program(fleet, (), TourDiary(fleet))):
            self._proves(program.generate(self.budget, 0.9 if self.run.threads > 1 else 1.0, 2e-4))
        self.improve(1)

    def all_days(self) -> list[Tour] | None:
        def longer(rig: int, lanes: tuple[int, ...]) -> Iterator[Tour]:
            volume = self.fleet.rigs[rig].volume
            for lane in self.left([Tour(rig, lanes, 0)]) if volume else ():
                if self.fleet.timed(tour := self.fleet.tour(rig, (*lanes, lane)), self.bare.blocked):
                    yield tour
                    yield from longer(rig, tour.lanes) if len(lanes) < 40 else ()

        if len(self.fleet.lanes) > 12:
            return None
        days = list(islice((tour for rig in range(len(self.fleet.rigs)) for tour in longer(rig, ())), _MOST_LISTED))
        return days if len(days) < _MOST_LISTED else None

    def dive(
        self, kept: Sequence[Tour], occupancy: TourDiary, known: Iterable[Tour], until: float, steps: int
    ) -> tuple[list[Tour], list[Tour]]:
        """Fixes the surest days, looks for new ones, and solves again. Also gives the runners-up."""
        fixed = list[Tour]()
        near = dict[Tour, None]()
        known = [t for t in known if occupancy.fleet.timed(t, occupancy.blocked)]
        while program := self.program(self.fleet, [*kept, *fixed], occupancy):
            require_time()
            program.add(t for t in known if program.most_of(t.rig) and program.need.keys() >= {*t.lanes})
            pace = (until - self.budget.fraction_used) / (3 if not fixed else max(1, steps))
            program.generate(self.budget, self.budget.fraction_used + pace, 2e-3 if fixed else 3e-4)
            order = np.argsort(program.reduced - program.shares, kind="stable")[: 8 * len(program.lanes)]
            known = [program.tours[n] for n in order]
            near |= dict.fromkeys(known[: 2 * len(program.lanes)])
            wanted = math.ceil(program.shares.sum() / max(1, steps))
            before = len(fixed)
            steps = steps - 1 if not self.budget.is_over(until) else min(steps - 1, 1)
            touched = set[int]()
            free = list(program.free)
            for n in np.argsort(-program.shares, kind="stable"):
                tour = program.tours[n]
                share = program.shares[n]
                parts = self.fleet.parts[program.tours[n].rig]
                if share < 1e-6 or (share < 0.99 and len(fixed) - before >= wanted):
                    break
                for _ in range(max(1, int(share + 0.01)) if share > 0.99 or touched.isdisjoint(tour.lanes) else 0):
                    if all(free[kind] >= parts.count(kind) for kind in parts):
                        fixed.append(tour._replace(copy=next(self._copies)))
                        touched.update(tour.lanes)
                        for kind in parts:
                            free[kind] -= 1
            if len(fixed) == before:
                break
        return fixed, list(near)

    def _to_doors(self, tours: Sequence[Tour], occupancy: TourDiary, random: np.random.Generator) -> None:
        """Stages 2 and 3. The tightest days choose first, and what finds no door goes back to stage 1."""
        for _ in range(30):
            spare = {t: self.fleet.rigs[t.rig].closes - self.fleet.timed(t, self.bare.blocked)[-1].end for t in tours}
            order = sorted(tours, key=lambda tour: (spare[tour] + 600) * random.uniform(0.5, 1.5))
            if not occupancy.insert_with_ejection(
                [tour._replace(copy=next(self._copies)) for tour in order], 3 * len(tours), (), random
            ):
                break
            occupancy.refresh()
            tours = self.dive([*occupancy.reserved], occupancy, (), self.budget.fraction_used + 0.03, 6)[0]
            if not tours or self.budget.is_over(0.9):
                break
        fill(occupancy, self._copies)

    def lead(self) -> None:
        random = np.random.default_rng(abs(self.run.options.seed))
        budget = self.budget
        self.run.tell(stage="Choosing the doubles and the trips")
        listed = self.all_days()
        tours, near = self.dive((), self.bare, listed or (), 0.4, 25)
        if program := self.program(self.fleet, (), self.bare):
            tours, bound = program.choose(
                listed or near, tours, budget, budget.fraction_used + (0.5 if listed else 0.05)
            )
            if listed is not None and self._lists_all():
                self._proves(bound)
        self.pool |= dict.fromkeys(near)
        self.run.tell(stage="Fitting the trips to the doors")
        turns = turns_by_place(Day(str(n), self.fleet.timed(tour, self.bare.blocked)) for n, tour in enumerate(tours))
        docked = self.case.network.docked.items()
        self.conflicts = {p: n for p, docks in docked if p in turns and (n := len([*crowded(docks, turns[p])]))}
        occupancy = TourDiary(self.fleet)
        try:
            self._to_doors(tours, occupancy, random)
        finally:
            self.offer(occupancy)
        self.run.has_first_plan = True
        self.run.tell(stage="Looking for less empty running")
        self.improve(0, 1.0 if self.run.threads > 1 else 0.75)

    def trim(self) -> None:
        (occupancy := TourDiary(self.fleet)).restore(self.best)
        trim(occupancy, self._copies)
        self.offer(occupancy)

    def _lists_all(self) -> bool:
        """Whether no plan can do what the listed days cannot: by a chain of empty trips, or a finer mix of cases."""
        ways = (self.fleet.ways(rig) for rig in self.fleet.rigs)
        is_direct = all(
            np.allclose(each[kernel.LOADED], each[kernel.LEAST], rtol=0, atol=1e-7) for both in ways for each in both
        )
        sizes = ({self.case.density[product] for product in cargo} for cargo in self.case.demand.values())
        return self.fleet.is_exact and is_direct and all(len(each) == 1 for each in sizes)

    def improve(self, seed: int, until: float = 1.0) -> None:
        """Plans some days that share sites again, among the doors that the others leave."""
        random = np.random.default_rng([abs(self.run.options.seed), seed])
        occupancy = TourDiary(self.fleet)
        fleet = self.fleet
        idle = 0
        while not self.budget.is_over(until) and not self.is_proven and idle < 10 * (2 + len(self.best)):
            self.budget.spend(50)
            if not self.pool and not self.best and seed:
                time.sleep(0.05)
                idle += self.run.now.stage.startswith("Looking")
                continue
            occupancy.restore(start := self.best)
            left = self.left(start)
            centre = fleet.lanes[random.choice([*left]) if left else random.integers(len(fleet.lanes))]
            away = (
                fleet.ways(fleet.rigs[0])[0][kernel.LEAST][[fleet.places[place] for place in centre]].min(axis=0)
                + 1800.0
            )
            near = sorted(
                start,
                key=lambda t: away[[fleet.places[p] for p in occupancy.places_of(t)]].mean() * random.uniform(0.5, 1.5),
            )
            freed = near[: int(random.integers(6, 28))]
            for tour in freed:
                occupancy.release(tour)
            kept = [*occupancy.reserved]
            limit = min(until, self.budget.fraction_used + self.budget.fraction_for(20_000))
            occupancy.refresh()
            tours, days = self.dive(kept, occupancy, freed, limit, 8)
            if self.rank([*kept, *tours]) >= self.rank(start) and (program := self.program(fleet, kept, occupancy)):
                tours = program.choose(
                    [*tours, *days],
                    freed,
                    self.budget,
                    min(until, self.budget.fraction_used + self.budget.fraction_for(8000)),
                )[0]
            idle += 1
            if self.rank([*kept, *tours]) < self.rank(start):
                self._merge(start, freed, tours, occupancy, random)
                idle *= self.best is start

    def _merge(
        self,
        start: dict[Tour, Rows],
        freed: Sequence[Tour],
        tours: Sequence[Tour],
        occupancy: TourDiary,
        random: np.random.Generator,
    ) -> None:
        """Into the best plan as it is now, if another thread has meanwhile changed only other days."""
        base = self.best if all(tour in self.best for tour in freed) else start
        occupancy.restore({tour: rows for tour, rows in base.items() if tour not in freed})
        used = Counter(kind for tour in (*occupancy.reserved, *tours) for kind in self.fleet.parts[tour.rig])
        if all(used[number] <= len(kind) for number, kind in enumerate(self.fleet.kinds)):
            occupancy.insert_with_ejection([tour._replace(copy=next(self._copies)) for tour in tours], 60, (), random)
            self.offer(occupancy)
