"""Checking and compiling: whole processes, and a large schedule beside openpyxl merely reading it.

python -m benchmarks.checking
"""

import os
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import openpyxl

from benchmarks.measuring import LINEHAUL, compile_first, measure, row
from planner_gui import bundled
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.schedule import Schedule
from planner_gui.project.opening import open_files

_COPIES = 11


def write_large(path: Path) -> None:
    """The sample draft many times over, each copy with drivers and loads of its own."""
    verdict = open_files(bundled.SAMPLE).verdict
    network = verdict.network
    days = []
    loads = {}
    for copy in range(_COPIES):
        loads |= {f"{copy}-{name}": replace(load, id=f"{copy}-{name}") for name, load in network.loads.items()}
        for checked in verdict.days:
            rows = tuple(row._replace(load=row.load and f"{copy}-{row.load}") for row in checked.day.activities)
            days.append(replace(checked.day, driver=str(len(days) + 1), activities=rows))
    homes = {place: replace(home, max_drivers=None) for place, home in network.domiciles.items()}
    write_workbook(path, replace(network, loads=loads, domiciles=homes), Schedule(tuple(days)))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large = Path(name) / "large.xlsx"
        runs = [measure(*LINEHAUL, "check", *bundled.SAMPLE) for _ in range(5)]
        row(
            "linehaul check on the draft, whole process, median of 5",
            f"{statistics.median(r.seconds for r in runs):.2f} s",
        )
        fixed = measure(*LINEHAUL, "fix", *bundled.SAMPLE, "-o", folder / "fixed.xlsx")
        row("linehaul fix on the draft, whole process", f"{fixed.seconds:.2f} s")
        write_large(large)
        began = time.perf_counter()
        verdict = open_files([large]).verdict
        ours = time.perf_counter() - began
        rows = sum(len(day.day.activities) for day in verdict.days)
        whole = measure(*LINEHAUL, "check", large)
        row(f"{len(verdict.days):,} drivers and {rows:,} rows, read and checked", f"{ours:.2f} s")
        row("The same, whole process", f"{whole.seconds:.2f} s, {whole.megabytes:.0f} MB")
        for read_only in (False, True):
            began = time.perf_counter()
            book = openpyxl.load_workbook(large, read_only=read_only)
            cells = sum(len(cells) for sheet in book for cells in sheet.iter_rows(values_only=True))
            book.close()
            row(f"openpyxl reading its {cells:,} cells, read_only={read_only}", f"{time.perf_counter() - began:.2f} s")
        empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
        for case in ("The first plan, with the compilation", "The second, from the cache"):
            row(case, f"{compile_first(folder, empty_cache).seconds:.1f} s")


if __name__ == "__main__":
    main()
