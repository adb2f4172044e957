"""Checks and prices a plan of milk runs. It never calls the planner's code."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from planner_gui.checker.findings import Finding
from planner_gui.freight.common import dock_findings, verdict_of
from planner_gui.freight.milkruns.check_days import TruckDay
from planner_gui.freight.milkruns.check_floors import floor_findings, floors_of, stray_stack_findings
from planner_gui.freight.milkruns.check_journeys import journey_findings
from planner_gui.freight.milkruns.findings import finding_at
from planner_gui.freight.milkruns.model import MilkRunCase, Stack, TruckModel
from planner_gui.freight.milkruns.tables import CheckedRun, CheckedRuns, result_of
from planner_gui.freight.milkruns.timing import timed_stops
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.wording import counted, say


def check(case: MilkRunCase) -> FreightResult:
    days = [TruckDay(case, truck, stops) for truck, stops in timed_stops(case).items()]
    board = [day.on_board() for day in days]
    by_start = sorted(days, key=lambda day: day.stops[0].start)  # so that the latest trucks are the ones too many

    findings = [finding for day in days for finding in day.findings]
    findings += journey_findings(case, days)
    findings += _fleet_findings(by_start)
    findings += _visit_findings(case, by_start)
    findings += dock_findings(board, case.network)
    findings += stray_stack_findings(case)

    stacks: dict[str, list[Stack]] = defaultdict(list)
    for stack in case.stacks:
        stacks[stack.truck].append(stack)
    runs = {}
    for day in days:
        floors = floors_of(day.model, [timed.stop for timed in day.stops], stacks[day.truck])
        findings += floor_findings(case, day.truck, floors)
        runs[day.truck] = CheckedRun(day.stops, floors, day.heaviest)

    has_plan = case.stops is not None
    verdict = verdict_of(case.network, board if has_plan else None, findings, case.sheet_names.get("Stops", "Stops"))
    return result_of(CheckedRuns(case, runs), verdict)


def _fleet_findings(days: Sequence[TruckDay]) -> Iterator[Finding]:
    in_use = Counter[TruckModel]()
    for day in days:
        model = day.model
        in_use[model] += 1
        number = in_use[model]
        if model.available is not None and number > model.available:
            template = "Truck {} is number {} of model {}, and its yard has {}."
            sentence = say(template, day.truck, number, model.id, model.available)
            yield finding_at(day.visits[0], "truck.fleet", sentence, expected=model.available, actual=number)


def _visit_findings(case: MilkRunCase, days: Sequence[TruckDay]) -> Iterator[Finding]:
    visits = Counter[str]()
    for day in days:
        for stop in day.visits:
            visits[stop.place] += 1
            number = visits[stop.place]
            most = case.sites[stop.place].max_visits
            if most is not None and number > most:
                template = "Truck {} makes visit {} to {}, which takes {}."
                sentence = say(template, day.truck, number, case.network.place_name(stop.place), counted(most, "visit"))
                yield finding_at(stop, "stop.visits", sentence, expected=most, actual=number)
