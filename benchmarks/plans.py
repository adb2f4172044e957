"""Plan quality, each plan beside the first one of its own run, which is built by cheapest insertion.

python -m benchmarks.plans WORKBOOK_OR_KIND... [--seconds 5 60] [--methods best search] [--seeds 0 1 2]
"""

import argparse
import itertools
import json
import re
import tempfile
from pathlib import Path

from benchmarks.measuring import LINEHAUL, compile_first, measure, row
from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui.files.drivers.write import write_workbook


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="+", help=f"a workbook, or a synthetic kind: {', '.join(KINDS)}")
    parser.add_argument("--loads", type=int, default=300, help="of a synthetic network")
    parser.add_argument("--seconds", type=float, nargs="+", default=[30])
    parser.add_argument("--methods", nargs="+", default=["best"])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--objective", default="drivers")
    given = parser.parse_args()
    row("Network", "Method", "Allowed", "Seed", "First plan", "Drivers", "Price", "Bound", "Errors", "Took", "MB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_first(folder)
        for network, seconds, method, seed in itertools.product(
            given.networks, given.seconds, given.methods, given.seeds
        ):
            data = folder / f"{network}.xlsx" if network in KINDS else Path(network)
            if network in KINDS:
                write_workbook(data, synthetic_network(network, given.loads), None)
            options = "--seconds", seconds, "--method", method, "--seed", seed, "--objective", given.objective
            run = measure(*LINEHAUL, "plan", data, "-o", folder / "plan.xlsx", "--json", *options)
            checked = json.loads(measure(*LINEHAUL, "check", folder / "plan.xlsx", "--json").out)
            first = re.search(r"([\d.]+) s  .*?  ([\d,]+) driver", run.err)
            totals = checked["totals"]
            bound = json.loads(run.out)["bound"]
            row(
                *(data.stem, method, f"{seconds:g} s", seed, f"{first[2]} at {first[1]} s" if first else "-"),
                *(totals["drivers"], totals["cost"], bound["drivers"] if bound else "-", checked["errors"]),
                *(f"{run.seconds:.1f} s", round(run.megabytes)),
            )


if __name__ == "__main__":
    main()
