"""The phases of planning one night: a first plan, a better one, relays, and doors."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.checker.verdict import check
from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import require_time
from planner_gui.planning.alternatives import AlternativeIndex
from planner_gui.planning.dock_fitter import DockFitter
from planner_gui.planning.dock_phase import run_dock_phase
from planner_gui.planning.draft import Bottleneck
from planner_gui.planning.instance import Instance, instance_of
from planner_gui.planning.params import PHASES
from planner_gui.planning.portfolio import solve
from planner_gui.planning.relays import add_relays
from planner_gui.planning.replanning.min_disruption import first_solution, minimise_disruption, stranded_drivers
from planner_gui.planning.replanning.warm_start import ReferenceRoutes, WarmStart, warm_start_of
from planner_gui.planning.schedule_writer import ScheduleWriter
from planner_gui.solver.budget import Budget
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.lns.construction import construct
from planner_gui.solver.options import Options, Progress
from planner_gui.solver.solution import Route, Solution
from planner_gui.solver.supervise import Run
from planner_gui.solver.worker import Worker


class PlanRun(Run):
    """One night as it is planned. It may be cut off at any point, and can then still give a legal schedule."""

    most_threads = 16

    def __init__(self, network: Network, options: Options, start: Schedule | None, budget: Budget) -> None:
        super().__init__(options, budget)
        self.network = network
        self.start = start  # the schedule that is replanned
        self.incumbents = Incumbents(options.fewest_drivers)
        self.incumbents.stage = "Finding the roads"
        self.before_relays: Solution | None = None
        self.bottlenecks: list[Bottleneck] = []
        # These take time to make, so `begin` does that under the time limit.
        self._warm_start: WarmStart | None = None
        self._writer: ScheduleWriter | None = None

    @property
    def instance(self) -> Instance:
        """The night's loads, and the parts of the alternatives that have been used so far. Only after `begin`."""
        return self._ready_writer.alternative_index.instance

    def plan(self) -> None:
        """Goes through all the phases. Raises OutOfTime."""
        lead = self.begin()
        if lead is None:
            return
        until = PHASES.share_before_docks if self.network.docked else 1.0
        if self.options.relays:
            share = PHASES.share_before_relays_in_replanning if self._warm_start else PHASES.share_before_relays
            self.improve(lead, until * share)
            self._add_relays(lead, until)
        else:
            self.improve(lead, until)
        if self.network.docked and not self.budget.stopped:
            self._fit_to_docks(lead.best)

    def begin(self) -> Worker | None:
        """Makes the first plan, and gives its worker. None if there are no loads or no drivers. Raises OutOfTime."""
        if self.start is None:
            instance = instance_of(self.network, None, self.options.relays, self.threads)
        else:
            self._warm_start, instance = self._start_from(self.start)
        dock_fitter = DockFitter(self.options, self._warm_start, num_true_loads=len(instance.loads))
        self._writer = ScheduleWriter(AlternativeIndex(instance), self._warm_start, dock_fitter)
        self.incumbents.provable = self._is_provable(instance)
        if not instance.loads or not instance.data.depots["max_drivers"].any():
            self.has_first_plan = True
            return None

        self.incumbents.stage = "Building a first plan"
        lead = Worker(instance.data, self.incumbents, self.budget, self.options.seed)
        first = first_solution(lead, self._warm_start) if self._warm_start else construct(lead)
        self._writer.first_solution = first
        require_time()
        if self.network.docked:  # at once, so that there is a legal plan whenever the run ends
            dock_fitter.first = dock_fitter.fit_in_time(first, instance)
            require_time()
        self.has_first_plan = True
        return lead

    def _start_from(self, start: Schedule) -> tuple[WarmStart, Instance]:
        """A day that has begun and has no legal end is held as it is, since to drop it would lose its past."""
        options = self.options
        verdict = check(self.network, start)
        stranded: set[str] = set()
        while True:
            warm_start = warm_start_of(verdict, options.max_changes, options.freeze, also_held=stranded)
            instance = instance_of(self.network, warm_start.scope, options.relays, self.threads)
            newly_stranded = stranded_drivers(instance, warm_start)
            if not newly_stranded:
                return warm_start, instance
            stranded |= newly_stranded

    def improve(self, lead: Worker, until: float) -> None:
        """Looks for a better plan without relays or doors, until this fraction of the budget is used."""
        lead.budget = self._budget_until(until)
        if references := self._binding_references:
            minimise_disruption(lead, references, self.threads)
        elif self.options.freeze is not None:
            # The other methods would build days as if every driver were still at home.
            solve(lead, "search", self.threads)
        else:
            solve(lead, self.options.method, self.threads)
        lead.budget = self.budget

    def progress(self) -> Progress:
        """The figures of the best plan count the held days and the frozen rows too."""
        progress = self.incumbents.progress(self.budget)
        warm_start = self._warm_start
        if warm_start is None or progress.drivers is None:
            return progress
        held_costs = [day.figures.cost for day in warm_start.verdict.days if day.day.driver in warm_start.held]
        cost = (progress.cost or 0) + sum(held_costs) + warm_start.frozen_mileage_cost
        return replace(progress, drivers=progress.drivers + len(held_costs), cost=round(cost, 2))

    def schedule(self, routes: Sequence[Route], instance: Instance | None = None) -> Schedule:
        """The routes as a schedule, by default of the run's own instance. Raises OutOfTime while they lack doors."""
        return self._ready_writer.write(routes, instance or self.instance)

    def schedule_or_first(self, solution: Solution | None) -> Schedule:
        """The solution as a schedule or, where there is no time to find its doors, what there is of the first plan.

        A schedule that is replanned is never left half done: it stays as it is.
        """
        if self._writer is None or (self.start is not None and not self.has_first_plan):
            return self.start or Schedule(())
        routes = solution.routes if solution else ()
        if self.network.docked and routes and not self.has_first_plan:
            return self._writer.write_unfinished(routes)
        return self._writer.write_or_first(routes)

    @property
    def _ready_writer(self) -> ScheduleWriter:
        assert self._writer is not None, "`begin` comes first"
        return self._writer

    @property
    def _binding_references(self) -> ReferenceRoutes | None:
        """The routes to keep, where the number of changes is limited."""
        if self._warm_start is None or self.options.max_changes is None:
            return None
        return self._warm_start.references()

    def _is_provable(self, instance: Instance) -> bool:
        """Whether a bound for the instance holds for the whole night."""
        scope = instance.scope
        if self.options.relays or scope.held_at or scope.pinned_drivers or scope.not_before:
            return False
        return instance.loads == tuple(self.network.loads.values())

    def _budget_until(self, until: float) -> Budget:
        return self.budget if until >= 1 else self.budget.part(until)

    def _add_relays(self, lead: Worker, until: float) -> None:
        self.before_relays = lead.best
        lead.budget = self._budget_until(until)
        add_relays(lead, self._ready_writer.alternative_index, self._binding_references, self.threads)

    def _fit_to_docks(self, solution: Solution) -> None:
        """From here on, the incumbents are only plans in which every turn has a door."""
        self.incumbents.stage = "Fitting the turns to the doors"
        with_doors = Incumbents(self.incumbents.fewest_drivers)
        with_doors.stage = self.incumbents.stage
        with_doors.bound = self.incumbents.bound
        dock_fitter = self._ready_writer.dock_fitter
        given = dock_fitter.repair_input(solution, self.instance)
        best = dock_fitter.start_incumbents(given, with_doors, self.budget)
        self.incumbents = with_doors
        self.bottlenecks = run_dock_phase(given, best, self.budget.part(1.0), self.options.seed, self.threads)
