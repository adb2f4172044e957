"""One night on the planner's bench: what is to be planned, the best so far, and the schedule that it comes to."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.checker.verdict import check
from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, no_time_limit, require_time
from planner_gui.planning.alternatives import AlternativeIndex
from planner_gui.planning.dock_phase import fit
from planner_gui.planning.driver_occupancy import DriverOccupancy
from planner_gui.planning.instance import Instance, instance_of
from planner_gui.planning.outcome import Bottleneck
from planner_gui.planning.portfolio import solve
from planner_gui.planning.relays import add_relays
from planner_gui.planning.replanning.driver_ids import next_schedule
from planner_gui.planning.replanning.min_disruption import ReferenceRoutes, first_solution, minimise_disruption
from planner_gui.planning.replanning.warm_start import WarmStart, warm_start_of
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput, DockSolution
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.lns.construction import construct
from planner_gui.solver.options import Options, Progress
from planner_gui.solver.solution import Route, Solution
from planner_gui.solver.supervise import Run
from planner_gui.solver.worker import Worker

_BEFORE_RELAYS = 0.6  # of the effort; half as much from a schedule that exists
_BEFORE_DOCKS = 0.4
_PUSHES = 30  # of days off their doors, for a plan that is fitted only as it is written out


class PlanRun(Run):
    """One night as it is planned: what is to be planned, the best so far, and the schedule that it comes to."""

    most_threads = 16

    def __init__(self, network: Network, options: Options, start: Schedule | None, budget: Budget) -> None:
        super().__init__(options, budget)
        self.network = network
        self.start = start
        self.incumbents = Incumbents(options.objective == "drivers")
        self.incumbents.stage = "Finding the roads"
        self.warm_start: WarmStart | None = None
        self.references: ReferenceRoutes | None = None
        self.alternative_index: AlternativeIndex | None = None
        self.before_relays: Solution | None = None
        self._first: Solution | None = None
        self._first_fitted: DockSolution | None = None
        self.bottlenecks: list[Bottleneck] = []
        self._fitted: DockIncumbents | None = None

    def begin(self) -> Worker | None:
        """Makes the first plan. None if there is nothing to plan, or nobody to plan for. Raises OutOfTime."""
        if self.start is not None:
            self.warm_start = warm_start_of(
                check(self.network, self.start), self.options.max_changes, self.options.freeze
            )
            self.references = ReferenceRoutes.of(self.warm_start)
        warm_start = self.warm_start
        incumbents = self.incumbents
        instance = instance_of(
            self.network, warm_start.scope if warm_start else None, self.options.relays, self.threads
        )
        self.alternative_index = AlternativeIndex(instance)
        is_whole = instance.loads == tuple(self.network.loads.values()) and not (
            instance.scope.held_at or instance.scope.pinned_drivers
        )
        incumbents.provable = is_whole and not (self.options.relays or instance.scope.not_before)
        if not len(instance.loads) or not instance.data.depots["max_drivers"].any():
            self.has_first_plan = True
            return None
        incumbents.stage = "Building a first plan"
        lead = Worker(instance.data, incumbents, self.budget, self.options.seed)
        self._first = (
            first_solution(lead, warm_start, self.references) if warm_start and self.references else construct(lead)
        )
        require_time()
        if self.network.docked:  # now, so that there is a legal plan whenever the run ends
            self._first_fitted = self._fitter(self._first, instance).first_or_part(0)
            require_time()
        self.has_first_plan = True
        return lead

    def improve(self, lead: Worker, until: float) -> None:
        lead.budget = self.budget if until >= 1 else self.budget.part(until)
        if self.references and self.options.max_changes is not None:
            minimise_disruption(lead, self.references, self.threads)
        else:
            # The other methods would build days as if every driver were still at home.
            solve(lead, self.options.method if self.options.freeze is None else "search", self.threads)
        lead.budget = self.budget

    def plan(self) -> None:
        if (lead := self.begin()) is None or self.alternative_index is None:
            return
        whole = _BEFORE_DOCKS if self.network.docked else 1.0
        self.improve(lead, whole * (_BEFORE_RELAYS / (2 if self.warm_start else 1) if self.options.relays else 1.0))
        if self.options.relays:
            self.before_relays, lead.budget = lead.best, self.budget.part(whole) if whole < 1 else self.budget
            add_relays(
                lead,
                self.alternative_index,
                None if self.options.max_changes is None else self.references,
                self.threads,
            )
        if self.network.docked and not self.budget.stopped:
            self._fit_to_docks(lead.best, self.alternative_index.instance)

    def _brief(self, solution: Solution, instance: Instance) -> DockRepairInput:
        is_limited = self.options.max_changes is not None
        written = {}
        sound = {(d.home, frozenset(d.events)): d for d in self.warm_start.days if d.sound} if self.warm_start else {}
        routes = list(solution.routes)
        for number, route in enumerate(routes):
            day = sound.get((route.depot, frozenset(route.events)))
            if day and (is_limited or day.cost < route.cost + 0.005):
                routes[number] = Route(day.home, day.events, day.cost)
                written[routes[number]] = day.checked.day.activities
        count = self.alternative_index.count if self.alternative_index else len(instance.loads)
        return DockRepairInput(
            instance,
            count,
            replace(solution, routes=tuple(routes)),
            written,
            is_limited,
            self.incumbents.fewest_drivers,
            DriverOccupancy,
        )

    def _fitter(self, solution: Solution, instance: Instance) -> DockRepair:
        return DockRepair(self._brief(solution, instance), Budget.unlimited(), self.options.seed)

    def _fit_to_docks(self, solution: Solution, instance: Instance) -> None:
        """From here on, the board shows only plans in which every turn has a door."""
        brief = self._brief(solution, instance)
        incumbents = Incumbents(self.incumbents.fewest_drivers)
        self.incumbents.stage = incumbents.stage = "Fitting the turns to the doors"
        incumbents.bound, best = self.incumbents.bound, DockIncumbents(incumbents)
        best.offer(DockRepair(brief, self.budget, self.options.seed).first(0))
        if self._first_fitted:
            best.offer(self._first_fitted)
        self._fitted = best
        self.incumbents = incumbents
        self.bottlenecks = fit(brief, best, self.budget.part(1.0), self.options.seed, self.threads)

    def progress(self) -> Progress:
        """With the days that are held."""
        now = self.incumbents.progress(self.budget)
        if self.warm_start is None or now.drivers is None:
            return now
        held = [day.figures.cost for day in self.warm_start.verdict.days if day.day.driver in self.warm_start.held]
        return replace(
            now, drivers=now.drivers + len(held), cost=round((now.cost or 0) + sum(held) + self.warm_start.sunk, 2)
        )

    def schedule_or_first(self, solution: Solution | None) -> Schedule:
        """The first plan stands in where there is no time to find this one its doors, or as much as there is of it.

        A schedule that is replanned is never left half done: it stays as it is.
        """
        if self.alternative_index is None or (self.start is not None and not self.has_first_plan):
            return self.start or Schedule(())
        instance = self.alternative_index.instance
        routes = solution.routes if solution else ()
        if self.network.docked and routes and not self.has_first_plan:
            fitted = self._first_fitted or self._fitter(Solution.of(instance.data, routes), instance).first_or_part(0)
            return self._written(instance, list(fitted.rows), fitted.rows)
        try:
            return self.schedule(routes)
        except OutOfTime:
            laid = self._first_fitted.rows if self._first_fitted else {}
            return self._written(instance, list(laid), laid)

    def schedule(self, routes: Sequence[Route], instance: Instance | None = None) -> Schedule:
        """Raises OutOfTime, where the turns have yet to find their doors."""
        instance = instance or (
            self.alternative_index.instance if self.alternative_index else instance_of(self.network)
        )
        planned = {load for route in routes for load in route.loads}
        if self._first and any(seat.frozen and seat.loads[0] not in planned for seat in instance.scope.pinned_drivers):
            routes = self._first.routes  # a driver who has begun cannot be left out
        if not (self.network.docked and routes):
            return self._written(instance, routes, None)
        fitted = self._fitted.by_routes.get(tuple(routes)) if self._fitted else None
        fitted = fitted or self._fitter(Solution.of(instance.data, routes), instance).first(_PUSHES)
        return self._written(instance, list(fitted.rows), fitted.rows)

    def _written(self, instance: Instance, routes: Sequence[Route], laid: RowsByRoute | None) -> Schedule:
        with no_time_limit():
            if self.warm_start:
                return next_schedule(instance, routes, self.warm_start, laid)
            return schedule_of(instance, routes, laid)
