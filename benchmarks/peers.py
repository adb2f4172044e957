"""Against PyVRP and OR-Tools, one thread each, on a network that they can state exactly.

python -m benchmarks.peers WORKBOOK [--seconds 30]      needs the extra `peers`

The network must have no breaks, no hauled load with yard work, no roads closed to a bare tractor, and the same turn
times for every configuration. Turns and washes are folded into the travel times, the tractor has two slots, and the
shift is limited. The peers' routes are timed by our planner and judged by our checker, like our own.
"""

import argparse
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.measuring import row
from benchmarks.peer_models import PlainNight, by_or_tools, by_pyvrp
from planner_gui.project.opening import read_usable

SETTINGS = (
    ("PyVRP", by_pyvrp, (10, 100, 1000)),  # the fixed cost of a driver, in average hauls
    ("OR-Tools", by_or_tools, ("GUIDED_LOCAL_SEARCH", "TABU_SEARCH", "SIMULATED_ANNEALING")),
)


def main() -> None:
    from planner_gui.checker.verdict import check
    from planner_gui.planning.instance import instance_of
    from planner_gui.planning.run import run
    from planner_gui.planning.to_schedule import schedule_of
    from planner_gui.solver.kernels.records import QUICKEST, TURN_IN, TURN_OUT, WASH_ONLY
    from planner_gui.solver.options import Options
    from planner_gui.solver.solution import Route

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    given = parser.parse_args()
    network = read_usable([given.workbook], schedule_in=False).network
    instance = instance_of(network)
    data = instance.data
    has_same_turns = (data.turns[..., :WASH_ONLY] == data.turns[..., :1]).all()
    has_same_roads = (data.time == data.time[QUICKEST]).all()
    has_yard_work_on_hauls = ((data.loads["yard"] >= 0) & (data.loads["size"] > 0)).any()
    if network.break_patterns or has_yard_work_on_hauls or not (has_same_turns and has_same_roads):
        sys.exit("The peers cannot state this network exactly.")
    travel = data.turns[:, TURN_OUT, 1, None].astype(np.int64) + data.time[QUICKEST] + data.turns[:, TURN_IN, 1]
    np.fill_diagonal(travel, 0)
    loads = data.loads[["origin", "destination", "eavl", "larr", "size", "yard"]]
    plain = PlainNight(travel, np.rint(data.miles[QUICKEST]).astype(np.int64), loads, data.depots)

    def report(solver: str, setting: object, schedule: object, seconds: float) -> None:
        verdict = check(network, schedule)
        row(solver, setting, verdict.total.drivers, verdict.total.cost, verdict.errors, f"{seconds:.1f} s")

    row("Solver", "Setting", "Drivers", "Price", "Errors", "Took")
    draft = run(network, Options(seconds=given.seconds, threads=1), lambda _: None, lambda: False)
    report("Linehaul Planner", "default", draft.schedule, draft.seconds)
    for solver, solve, settings in SETTINGS:
        for setting in settings:
            # OR-Tools brings a HiGHS of its own, which cannot share a process with ours.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                began = time.perf_counter()
                routes = process.submit(solve, plain, given.seconds, setting).result()
            seconds = time.perf_counter() - began
            report(solver, setting, schedule_of(instance, [Route(*route) for route in routes]), seconds)


if __name__ == "__main__":
    main()
