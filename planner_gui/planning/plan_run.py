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
from planner_gui.solver.context import Incumbents, Worker
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput, DockSolution
from planner_gui.solver.lns.construction import first_plan
from planner_gui.solver.options import Options, Progress
from planner_gui.solver.solution import Route, Solution
from planner_gui.solver.threads import cores

_MOST_THREADS = 16
_BEFORE_RELAYS = 0.6  # of the effort; half as much from a schedule that exists
_BEFORE_DOCKS = 0.4
_PUSHES = 30  # of days off their doors, for a plan that is fitted only as it is written out


class PlanRun:
    """A thread works on it, while another reads its progress and at last takes its schedule."""

    def __init__(self, network: Network, options: Options, start: Schedule | None, effort: Budget) -> None:
        self.network = network
        self.options = options
        self.effort = effort
        self.start = start
        self.board = Incumbents(options.objective == "drivers")
        self.board.stage = "Finding the roads"
        self.footing: WarmStart | None = None
        self.originals: ReferenceRoutes | None = None
        self.register: AlternativeIndex | None = None
        self.has_first_plan = False  # every load has had its turn
        self.before_relays: Solution | None = None
        self._first: Solution | None = None
        self._first_fitted: DockSolution | None = None
        self.bottlenecks: list[Bottleneck] = []
        self._fitted: DockIncumbents | None = None
        # Threads would race, and the same work would no longer give the same plan.
        self.threads = min(options.threads or cores(), _MOST_THREADS) if effort.by_the_clock else 1

    def begin(self) -> Worker | None:
        """Makes the first plan. None if there is nothing to plan, or nobody to plan for. Raises OutOfTime."""
        if self.start is not None:
            self.footing = warm_start_of(check(self.network, self.start), self.options.max_changes, self.options.freeze)
            self.originals = ReferenceRoutes.of(self.footing)
        footing = self.footing
        board = self.board
        task = instance_of(self.network, footing.scope if footing else None, self.options.relays, self.threads)
        self.register = AlternativeIndex(task)
        is_whole = task.loads == tuple(self.network.loads.values()) and not (task.scope.held_at or task.scope.seats)
        board.provable = is_whole and not (self.options.relays or task.scope.not_before)
        if not len(task.loads) or not task.night.homes["max_drivers"].any():
            self.has_first_plan = True
            return None
        board.stage = "Building a first plan"
        lead = Worker(task.night, board, self.effort, self.options.seed)
        self._first = first_solution(lead, footing, self.originals) if footing and self.originals else first_plan(lead)
        require_time()
        if self.network.docked:  # now, so that there is a legal plan whenever the run ends
            self._first_fitted = self._fitter(self._first, task).first_or_part(0)
            require_time()
        self.has_first_plan = True
        return lead

    def improve(self, lead: Worker, until: float) -> None:
        lead.effort = self.effort if until >= 1 else self.effort.part(until)
        if self.originals and self.options.max_changes is not None:
            minimise_disruption(lead, self.originals, self.threads)
        else:
            # The other methods would build days as if every driver were still at home.
            solve(lead, self.options.method if self.options.freeze is None else "search", self.threads)
        lead.effort = self.effort

    def plan(self) -> None:
        if (lead := self.begin()) is None or self.register is None:
            return
        whole = _BEFORE_DOCKS if self.network.docked else 1.0
        self.improve(lead, whole * (_BEFORE_RELAYS / (2 if self.footing else 1) if self.options.relays else 1.0))
        if self.options.relays:
            self.before_relays, lead.effort = lead.best, self.effort.part(whole) if whole < 1 else self.effort
            add_relays(lead, self.register, None if self.options.max_changes is None else self.originals, self.threads)
        if self.network.docked and not self.effort.stopped:
            self._fit_to_docks(lead.best, self.register.task)

    def _brief(self, roster: Solution, task: Instance) -> DockRepairInput:
        is_limited = self.options.max_changes is not None
        written = {}
        sound = {(d.home, frozenset(d.events)): d for d in self.footing.days if d.sound} if self.footing else {}
        routes = list(roster.routes)
        for number, route in enumerate(routes):
            day = sound.get((route.home, frozenset(route.events)))
            if day and (is_limited or day.cost < route.cost + 0.005):
                routes[number] = Route(day.home, day.events, day.cost)
                written[routes[number]] = day.checked.day.activities
        count = self.register.count if self.register else len(task.loads)
        return DockRepairInput(
            task,
            count,
            replace(roster, routes=tuple(routes)),
            written,
            is_limited,
            self.board.fewest_drivers,
            DriverOccupancy,
        )

    def _fitter(self, roster: Solution, task: Instance) -> DockRepair:
        return DockRepair(self._brief(roster, task), Budget.unlimited(), self.options.seed)

    def _fit_to_docks(self, roster: Solution, task: Instance) -> None:
        """From here on, the board shows only plans in which every turn has a door."""
        brief = self._brief(roster, task)
        board = Incumbents(self.board.fewest_drivers)
        self.board.stage = board.stage = "Fitting the turns to the doors"
        board.bound, best = self.board.bound, DockIncumbents(board)
        best.offer(DockRepair(brief, self.effort, self.options.seed).first(0))
        if self._first_fitted:
            best.offer(self._first_fitted)
        self._fitted = best
        self.board = board
        self.bottlenecks = fit(brief, best, self.effort.part(1.0), self.options.seed, self.threads)

    def progress(self) -> Progress:
        """With the days that are held."""
        now = self.board.progress(self.effort)
        if self.footing is None or now.drivers is None:
            return now
        held = [day.figures.cost for day in self.footing.verdict.days if day.day.driver in self.footing.held]
        return replace(
            now, drivers=now.drivers + len(held), cost=round((now.cost or 0) + sum(held) + self.footing.sunk, 2)
        )

    def schedule_or_first(self, roster: Solution | None) -> Schedule:
        """The first plan stands in where there is no time to find this one its doors, or as much as there is of it.

        A schedule that is replanned is never left half done: it stays as it is.
        """
        if self.register is None or (self.start is not None and not self.has_first_plan):
            return self.start or Schedule(())
        task = self.register.task
        routes = roster.routes if roster else ()
        if self.network.docked and routes and not self.has_first_plan:
            fitted = self._first_fitted or self._fitter(Solution.of(task.night, routes), task).first_or_part(0)
            return self._written(task, list(fitted.laid), fitted.laid)
        try:
            return self.schedule(routes)
        except OutOfTime:
            laid = self._first_fitted.laid if self._first_fitted else {}
            return self._written(task, list(laid), laid)

    def schedule(self, routes: Sequence[Route], task: Instance | None = None) -> Schedule:
        """Raises OutOfTime, where the turns have yet to find their doors."""
        task = task or (self.register.task if self.register else instance_of(self.network))
        planned = {load for route in routes for load in route.loads}
        if self._first and any(seat.begun and seat.loads[0] not in planned for seat in task.scope.seats):
            routes = self._first.routes  # a driver who has begun cannot be left out
        if not (self.network.docked and routes):
            return self._written(task, routes, None)
        fitted = self._fitted.seen.get(tuple(routes)) if self._fitted else None
        fitted = fitted or self._fitter(Solution.of(task.night, routes), task).first(_PUSHES)
        return self._written(task, list(fitted.laid), fitted.laid)

    def _written(self, task: Instance, routes: Sequence[Route], laid: RowsByRoute | None) -> Schedule:
        with no_time_limit():
            if self.footing:
                return next_schedule(task, routes, self.footing, laid)
            return schedule_of(task, routes, laid)
