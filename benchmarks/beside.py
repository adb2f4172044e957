"""The same fixed work in this checkout and in another, turn by turn, so that a change in the machine's speed hits both.

python -m benchmarks.beside OTHER_CHECKOUT [--rounds 5] [--compilations 2] [--only TEXT]

Times are the least of the rounds, for the whole process.
"""

import argparse
import os
import shlex
import tempfile
from contextlib import chdir
from pathlib import Path

from benchmarks.measuring import LINEHAUL, Measured, measure, row
from benchmarks.pinned_commands import write_inputs
from planner_gui.solver.kernels.cache import cache_folder

_DRAFT = "IN/mid-atlantic.xlsx IN/mid-atlantic-draft.xlsx"
_COMPILING = {
    "Compiling the drivers' planner": "plan IN/capital.xlsx -o OUT.xlsx --iterations 1",
    "Compiling milk runs": "milkrun IN/few-parts.xlsx -o OUT.xlsx --iterations 1",
    "Compiling consolidation": "consolidate IN/shipments.xlsx -o OUT.xlsx --iterations 1",
    "Compiling continuous moves": "shuttle IN/orders.xlsx -o OUT.xlsx --iterations 1",
}
_WORKING = {
    "Check": f"check {_DRAFT} --json",
    "Check a list of legs": "check IN/legs.csv --answer derive=yes --json",
    "Fix": f"fix {_DRAFT} -o OUT.xlsx --keep-layout",
    "Report as PDF": "check IN/doors-plan.xlsx --report OUT.pdf",
    "Search": "plan IN/mid-atlantic.xlsx -o OUT.xlsx --method search --iterations 50000",
    "Columns": "plan IN/mid-atlantic.xlsx -o OUT.xlsx --method columns --iterations 60000",
    "Clusters": "plan IN/mid-atlantic.xlsx -o OUT.xlsx --method clusters --iterations 60000",
    "Best, with the bound": "plan IN/wide.xlsx -o OUT.xlsx --iterations 60000",
    "Doors and the law": "plan IN/doors-EU.xlsx -o OUT.xlsx --iterations 40000",
    "Milk runs": "milkrun IN/parts.xlsx -o OUT.xlsx --iterations 10000",
    "Consolidation": "consolidate IN/shipments.xlsx -o OUT.xlsx --iterations 60000",
    "Continuous moves": "shuttle IN/orders.xlsx -o OUT.xlsx --iterations 20000",
}


def _run(checkout: Path, command: str, folder: Path, cache: Path) -> Measured:
    output = str(folder / "out")
    words = [word.replace("IN/", f"{folder}/inputs/").replace("OUT", output) for word in shlex.split(command)]
    environment = os.environ | {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": str(cache)}
    with chdir(checkout):
        measured = measure(*LINEHAUL, *words, environment=environment)
    if "Error" in measured.err:
        raise RuntimeError(f"{command} failed in {checkout}: {measured.err}")
    return measured


def _show(title: str, other: list[Measured], this: list[Measured]) -> None:
    before = min(run.seconds for run in other)
    now = min(run.seconds for run in this)
    row(title, before, now, f"{now / before - 1:+.1%}", round(other[0].megabytes), round(this[0].megabytes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--compilations", type=int, default=2, help="0 uses the usual cache")
    parser.add_argument("--only", default="", help="a part of the cases' titles")
    given = parser.parse_args()
    checkouts = given.other.resolve(), Path(__file__).resolve().parents[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder / "inputs", None)
        row("Case", "Other, s", "This, s", "Change", "Other, MB", "This, MB")
        caches = [folder / f"cache{number}" for number in range(given.compilations)]
        cases = [(title, command, caches) for title, command in _COMPILING.items() if caches]
        warm = caches[-1] if caches else cache_folder().parent
        cases += [(title, command, [warm] * given.rounds) for title, command in _WORKING.items()]
        for title, command, rounds in cases:
            if given.only not in title:
                continue
            runs = [[_run(checkout, command, folder, cache) for checkout in checkouts] for cache in rounds]
            _show(title, [other for other, _ in runs], [this for _, this in runs])


if __name__ == "__main__":
    main()
