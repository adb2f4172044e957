"""The sample night with each hub's doors cut to 70% of the peak of a plan without limits: python -m benchmarks.docks"""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import LINEHAUL, compile_first, measure, row
from planner_gui.bundled import SAMPLES
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks
from planner_gui.project.opening import open_files
from planner_gui.reports.docks import peak_of


def main(seconds: str = "60") -> None:
    def plan(title: str, data: Path) -> None:
        run = measure(*LINEHAUL, "plan", data, "-o", folder / "plan.xlsx", "--seconds", seconds, "--json")
        result = json.loads(run.out)
        conflicts = sum(site["conflicts"] for site in result["bottlenecks"])
        row(title, result["errors"], result["totals"]["drivers"], result["totals"]["cost"], conflicts, run.seconds)

    with tempfile.TemporaryDirectory() as name:
        compile_first(folder := Path(name))
        row("Night", "Errors", "Drivers", "Price", "Conflicts resolved", "Seconds")
        plan("No limits", SAMPLES / "mid-atlantic.xlsx")
        verdict = open_files([folder / "plan.xlsx"]).verdict
        network = verdict.network
        places = verdict.network.locations
        hubs = [name for name, place in places.items() if "hub" in str(place.name) and name in verdict.turns]
        cut = {
            name: replace(places[name], docks=Docks(max(1, int(0.7 * peak_of(verdict.turns[name]))))) for name in hubs
        }
        for title, changed in {
            f"Doors {', '.join(str(place.docks.usual) for place in cut.values())}": replace(
                network, locations={**places, **cut}
            ),
            "EU driving time": replace(network, settings=replace(network.settings, law=PRESETS["EU"])),
        }.items():
            write_workbook(folder / "data.xlsx", changed, None)
            plan(title, folder / "data.xlsx")


if __name__ == "__main__":
    main(*sys.argv[1:])
