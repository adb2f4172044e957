"""Replanning, advice and relays, each as a whole process beside the schedule that it starts from.

python -m benchmarks.what_if DATA SCHEDULE, where the schedule is legal but poor.
"""

import argparse
import json
import random
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import LINEHAUL, compile_first, measure, row
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.clock import HOUR
from planner_gui.project.opening import open_files


def _run(*arguments: object) -> tuple[float, dict]:
    measured = measure(*LINEHAUL, *arguments, "--json")
    return measured.seconds, json.loads(measured.out)


def _plan(case: str, before: dict, *arguments: object) -> dict:
    seconds, result = _run("plan", *arguments)
    totals = [f"{each['totals']['drivers']} for {each['totals']['cost']:,.0f}" for each in (before, result)]
    row(case, seconds, *totals, result["errors"], len(result["changed"] or ()), result["relays"] or "")
    return result


def _with_other_loads(data: Path, path: Path, seed: int) -> Path:
    """Five loads are cancelled, and five others run once more, an hour later."""
    network = open_files([data]).verdict.network
    chosen = random.Random(seed).sample(list(network.loads.values()), 10)
    loads = {name: load for name, load in network.loads.items() if load not in chosen[:5]}
    for load in chosen[5:]:
        loads[f"new {load.id}"] = replace(
            load, id=f"new {load.id}", eavl=load.eavl + HOUR, larr=load.larr + HOUR, row=0
        )
    write_workbook(path, replace(network, loads=loads), None)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("schedule", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seed = ("--seed", given.seed)
        compile_first(folder)
        poor = _run("check", given.data, given.schedule)[1]
        out = ("-o", folder / "out.xlsx", *seed)
        best = folder / "best.xlsx"
        row("Case", "Seconds", "Before", "After", "Errors", "Days changed", "Relays")
        _plan(
            "At most 15 changes", poor, given.data, "--from", given.schedule, "--max-changes", 15, "--seconds", 18, *out
        )
        other = _with_other_loads(given.data, folder / "other.xlsx", given.seed)
        _plan(
            "5 loads added, 5 cancelled",
            poor,
            other,
            "--from",
            given.schedule,
            "--max-changes",
            12,
            "--seconds",
            1,
            *out,
        )
        own = _plan("Our own plan", poor, given.data, "--seconds", 60, "-o", best, *seed)
        _plan("With relays", own, best, "--from", best, "--relays", "--seconds", 60, *out)
        seconds, advice = _run("advise", best, *seed)
        for piece in advice["advice"]:
            windows = len({change["item"] for change in piece["changes"]})
            row(
                f"Advice: {windows} windows",
                seconds,
                own["totals"]["drivers"],
                piece["totals"]["drivers"],
                piece["errors"],
                piece["saves"],
            )


if __name__ == "__main__":
    main()
