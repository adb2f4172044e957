"""Whether each planner keeps its time and answers Stop, on extreme inputs. Each is beside the time to check its result.

python -m benchmarks.time_limits [PART_OF_A_NAME...] [--large WORKBOOK] [--keep FOLDER] [--stop]
"""

import argparse
import json
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import extremes
from benchmarks.bottler import bottler
from benchmarks.measuring import LINEHAUL, compile_first, measure, row
from benchmarks.parts import parts
from benchmarks.shipments import shipments
from benchmarks.synthetic import synthetic_network
from planner_gui.bundled import SAMPLE, SAMPLES
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.project.opening import open_files
from planner_gui.solver.options import CHECKING

Data = Network | tuple[Network, Schedule | None] | list[OutputSheet]


class Case(NamedTuple):
    """One command on one input."""

    name: str
    make: Callable[[], Data]
    command: str
    seconds: float
    options: tuple[str, ...] = ()


def _faulty(change: Callable[[Network], Network]) -> tuple[Network, Schedule | None]:
    draft = open_files(SAMPLE).verdict
    return change(draft.network), draft.schedule and draft.schedule.detached()


def cases(large: Callable[[], Network]) -> list[Case]:
    usual = partial(synthetic_network, "usual")
    short_days = partial(extremes.with_homes, max_day=5 * HOUR)
    relays = ("--relays",)
    return [
        Case("5,000 places, 500 loads", lambda: extremes.copies_of(usual(50, places=500), 10), "plan", 8),
        Case("5,000 places, relays", lambda: extremes.copies_of(usual(50, places=500), 10), "plan", 8, relays),
        Case("Large night", large, "plan", 8),
        Case("Large night, too little time", large, "plan", 2),
        Case("Ten large nights side by side", lambda: extremes.copies_of(large(), 10), "plan", 55),
        Case("Ten large nights on one network", lambda: extremes.with_loads_repeated(large(), 10), "plan", 55),
        Case("One door at each site", lambda: extremes.with_one_door(usual(400)), "plan", 4),
        Case("One door, relays", lambda: extremes.with_one_door(usual(400)), "plan", 4, relays),
        Case("One door, large night", lambda: extremes.with_one_door(large()), "plan", 15),
        Case("One door, EU law", lambda: extremes.under_eu_law(extremes.with_one_door(usual(400))), "plan", 4),
        Case("One door, advice", lambda: extremes.with_one_door(usual(400)), "advise", 6),
        Case("Every road, relays", lambda: extremes.with_every_road(short_days(usual(600))), "plan", 6, relays),
        Case("Scores of loads to a day", lambda: extremes.with_tiny_loads(600), "plan", 4),
        Case("The same, columns", lambda: extremes.with_tiny_loads(600), "plan", 4, ("--method", "columns")),
        Case("The same, clusters", lambda: extremes.with_tiny_loads(600), "plan", 4, ("--method", "clusters")),
        Case("2,000 idle drivers", lambda: extremes.with_homes(usual(60), min_drivers=1000), "plan", 4),
        Case("Large night, advice", large, "advise", 20),
        Case("Fix, one door", lambda: _faulty(extremes.with_one_door), "fix", 4),
        Case("Fix, short days", lambda: _faulty(short_days), "fix", 4),
        Case("Replan, one door", lambda: _faulty(extremes.with_one_door), "plan", 4, ("--max-changes", "20")),
        Case("Milk runs", parts, "milkrun", 2),
        Case("Milk runs, 3,000 shipments", lambda: parts(3000, 300, 20), "milkrun", 15),
        Case("Continuous moves", bottler, "shuttle", 2),
        Case("Continuous moves, 3,000 orders", lambda: bottler(0, 150, 3000, 800), "shuttle", 15),
        Case("Consolidation", shipments, "consolidate", 2),
        Case("Consolidation, 20,000 shipments", lambda: shipments(20_000), "consolidate", 30),
    ]


def _write(path: Path, data: Data) -> None:
    if isinstance(data, list):
        save_sheets(path, data)
    elif isinstance(data, Network):
        write_workbook(path, data, None)
    else:
        write_workbook(path, *data)


def _measure(case: Case, folder: Path, is_stopped: bool) -> None:
    data = folder / f"{re.sub(r'[^a-z0-9]+', '-', case.name.lower())}.xlsx"
    plan = folder / "plan.xlsx"
    if not data.exists():
        _write(data, case.make())
    seconds = 10 * case.seconds if is_stopped else case.seconds
    command = (*LINEHAUL, case.command, data, "-o", plan, "--json", "--seconds", seconds, *case.options)
    run = measure(*command, interrupt_after=case.seconds if is_stopped else None)
    result = json.loads(run.out)
    if "totals" not in result:
        raise SystemExit(f"{case.name}: {run.out}")
    first = re.search(r"([\d.]+) s  (?!Building a first|Checking).*?  [\d,]+ (driver|truck|vehicle)", run.err)
    if is_stopped:
        ended = re.search(rf"([\d.]+) s  {CHECKING}", run.err)
        kept = f"{float(ended[1]) - case.seconds:.1f}" if ended else "-"
    else:
        kept = "yes" if run.seconds - case.seconds <= max(2, case.seconds / 10) else "NO"
    row(
        case.name,
        f"{case.seconds:g}",
        f"{run.seconds:.1f}",
        kept,
        first[1] if first else "-",
        round(run.megabytes),
        len(result.get("unplanned", ())),
        "yes" if result.get("cut_short") else "",
        f"{measure(*LINEHAUL, 'check', plan, '--json').seconds:.1f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[""])
    parser.add_argument("--large", type=Path, help="in place of a synthetic night of 3,640 loads and 500 places")
    parser.add_argument("--keep", type=Path, help="a folder in which the inputs stay for the next run")
    parser.add_argument("--stop", action="store_true", help="allow ten times as long, and press Ctrl-C on time")
    given = parser.parse_args()

    def large() -> Network:
        return (
            open_files([given.large]).verdict.network if given.large else synthetic_network("usual", 3640, places=500)
        )

    kept = "Search ends after" if given.stop else "In time"
    row("Case", "Allowed", "Took", kept, "First plan", "MB", "Left out", "Cut short", "Checking takes")
    with tempfile.TemporaryDirectory() as name:
        folder = given.keep or Path(name)
        compile_first(folder)
        _write(folder / "shipments.xlsx", shipments())
        small = {"milkrun": SAMPLES / "parts.xlsx", "shuttle": SAMPLES / "bottler.xlsx"}
        for command, data in (small | {"consolidate": folder / "shipments.xlsx"}).items():
            measure(*LINEHAUL, command, data, "-o", folder / "plan.xlsx", "--seconds", 0.1)
        for case in cases(large):
            if any(part in case.name for part in given.names):
                _measure(case, folder, given.stop)


if __name__ == "__main__":
    main()
