"""Li and Lim's pickup and delivery instances, against the records and, with --peers, three other solvers.

python -m benchmarks.li_lim FOLDER PATTERN... [--seconds 10] [--at-once 2] [--peers]

FOLDER holds best_known.csv and a folder for each size; a pattern is such as 100/*. Every run has one thread, and every
solution, the peers' too, goes through our checker. --peers needs the extra `peers`.
"""

import argparse
import csv
import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.li_lim_peers import PEERS
from benchmarks.measuring import row
from planner_gui.project.opening import open_files
from planner_gui.solver.options import Options

OURS = "Linehaul Planner"


def solve(solver: str, path: Path, seconds: float) -> tuple[int, float, int]:
    """Vehicles, distance and errors."""
    if solver == OURS:
        from planner_gui.freight.milkruns.planner import run

        book = open_files([path]).book
        book = book.planned(run(book.case, Options(seconds=seconds, threads=1), lambda _: None, lambda: False))
    else:
        routes = PEERS[solver](
            [[*map(int, line.split())] for line in path.read_text().splitlines() if line.strip()], seconds
        )
        text = "".join(f"Route {n} : {' '.join(map(str, route))}\n" for n, route in enumerate(routes, 1) if route)
        if not text:
            return 0, 0.0, 1
        book = open_files([path, Path("peer.sol")], {Path("peer.sol"): text.encode()}).book
    return book.verdict.total.drivers, book.verdict.total.miles, book.verdict.errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("patterns", nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--at-once", type=int, default=2)
    parser.add_argument("--peers", action="store_true")
    given = parser.parse_args()
    with (given.folder / "best_known.csv").open() as file:
        records = {r["instance"]: (int(r["vehicles"]), float(r["distance"])) for r in csv.DictReader(file)}
    paths = [path for pattern in given.patterns for path in sorted(given.folder.glob(f"{pattern}.txt"))]
    solvers = [OURS, *(PEERS if given.peers else ())]
    totals = Counter()
    gaps = []
    row("Instance", "Best known", *solvers)
    # A process for each run, since the solvers' libraries clash.
    with ProcessPoolExecutor(given.at_once, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        runs = {path: [pool.submit(solve, solver, path, given.seconds) for solver in solvers] for path in paths}
        for path, own in runs.items():
            results = [run.result() for run in own]
            (vehicles, distance) = records[path.stem]
            row(
                path.stem,
                *(
                    f"{n} / {miles:.2f}" + " NOT LEGAL" * bool(errors)
                    for n, miles, errors in [(vehicles, distance, 0), *results]
                ),
            )
            totals.update(
                {"best": vehicles, **{solver: result[0] for solver, result in zip(solvers, results, strict=True)}}
            )
            gaps += [results[0][1] / distance - 1] * (results[0][0] <= vehicles and not results[0][2])
    row("Vehicles", *totals.values())
    mean = sum(gaps) / max(1, len(gaps))
    print(f"The best-known vehicles on {len(gaps)} of {len(paths)}; there, {mean:+.3%} in distance.")


if __name__ == "__main__":
    main()
