"""The freight planners as a user runs them, each plan read back by `linehaul check`.

python -m benchmarks.freight COMMAND CASE... [--seconds 30] [--threads N] [--only TEXT]

A case is a workbook, or the folder bin_packing_2d, 2l_cvrp or huawei_dpdp of the public data.
"""

import argparse
import json
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import LINEHAUL, measure, row
from benchmarks.public_runs import SETS
from planner_gui.files.new_workbook import save_sheets
from planner_gui.project.opening import open_files


def _workbooks(cases: list[Path], only: str, folder: Path) -> Iterator[tuple[str, object, Path]]:
    for case in cases:
        for name, known, pages in SETS[case.name](case) if case.is_dir() else [(case.stem, "", [])]:
            if only in name:
                if pages:
                    save_sheets(folder / "case.xlsx", pages)
                yield name, known, folder / "case.xlsx" if pages else case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command")
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--only", default="")
    given = parser.parse_args()
    trucks = 0
    reasons = Counter()
    row("Case", "Known trucks", "Trucks", "Cost", "Gap", "Left out", "Other errors", "Seconds", "MB")
    with tempfile.TemporaryDirectory() as folder:
        for name, known, path in _workbooks(given.cases, given.only, Path(folder)):
            out = Path(folder) / "plan.xlsx"
            limits = ("--seconds", given.seconds, "--threads", given.threads)
            run = measure(*LINEHAUL, given.command, path, "-o", out, *limits, "--json")
            result = json.loads(run.out)
            again = open_files([out]).book
            used = result["totals"].get("trucks", again.verdict.total.drivers)
            left_out = len(again.unplanned)
            gap = "" if result["gap"] is None else f"{result['gap']:.2%}"
            row(
                name,
                known,
                used,
                again.result.cost,
                gap,
                left_out,
                again.verdict.errors - left_out,
                run.seconds,
                round(run.megabytes),
            )
            trucks += used
            reasons.update(each["reason"] for each in result["unplanned"])
    print(f"{trucks} trucks in all.", *(f"{count} left out: {reason}" for reason, count in reasons.items()), sep="\n")


if __name__ == "__main__":
    main()
