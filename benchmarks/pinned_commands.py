"""The commands whose results `benchmarks.pins` records, and their synthetic inputs. `IN/` is the inputs' folder."""

import shlex
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import openpyxl
from typer.testing import CliRunner

from benchmarks.bottler import bottler
from benchmarks.parts import parts
from benchmarks.shipments import shipments
from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui import bundled
from planner_gui.cli import app
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.new_workbook import save_sheets
from planner_gui.model.clock import HOUR
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Network
from planner_gui.solver.options import METHODS, OBJECTIVES

_DRAFT = "IN/mid-atlantic.xlsx IN/mid-atlantic-draft.xlsx"
_FREIGHT = {"shipments": "consolidate", "spain-30": "consolidate", "orders": "shuttle", "few-parts": "milkrun"}


def _with_site_rules(network: Network) -> Network:
    """The hubs get two doors, and every fifth other place shuts in the small hours."""
    locations = {}
    for number, (name, place) in enumerate(network.locations.items()):
        if name in network.domiciles:
            locations[name] = replace(place, docks=Docks(2))
        elif number % 5 == 0:
            locations[name] = replace(place, hours=Hours(4 * HOUR, 22 * HOUR))
        else:
            locations[name] = place
    return replace(network, locations=locations)


def _with_few_drivers(network: Network) -> Network:
    first, second = network.domiciles.values()
    domiciles = {first.location: replace(first, max_drivers=3), second.location: replace(second, min_drivers=12)}
    return replace(network, domiciles=domiciles)


def _under_law(network: Network, law: str) -> Network:
    return replace(network, settings=replace(network.settings, law=PRESETS[law]))


def write_inputs(folder: Path, cases: Path | None) -> None:
    shutil.copytree(bundled.SAMPLES, folder)
    if cases:
        shutil.copytree(cases, folder / "cases")
    usual = synthetic_network("usual", 60)
    networks = {kind: synthetic_network(kind, 45) for kind in KINDS}
    networks |= {law: _under_law(usual, law) for law in PRESETS}
    networks["doors"] = _with_site_rules(usual)
    networks["doors-EU"] = _under_law(_with_site_rules(usual), "EU")
    networks["limits"] = _with_few_drivers(usual)
    networks["regions"] = synthetic_network("usual", 720)
    networks["unpaired"] = synthetic_network("tight", 5100, places=200)
    for name, network in networks.items():
        write_workbook(folder / f"{name}.xlsx", network, None)
    save_sheets(folder / "shipments.xlsx", shipments(120))
    save_sheets(folder / "orders.xlsx", bottler(sites=12, orders=60, vehicles=24))
    save_sheets(folder / "few-parts.xlsx", parts(50, suppliers=12, warehouses=3, bin_types=12))
    for name, command in {**_FREIGHT, "usual": "plan", "doors": "plan", "EU": "plan"}.items():
        arguments = [command, str(folder / f"{name}.xlsx"), "-o", str(folder / f"{name}-plan.xlsx")]
        CliRunner().invoke(app, [*arguments, "--iterations", "200"], catch_exceptions=False)
    book = openpyxl.load_workbook(folder / "usual-plan.xlsx")
    for name in set(book.sheetnames) - {"Schedule"}:
        del book[name]
    book.save(folder / "usual-schedule.xlsx")


def _plans() -> Iterator[str]:
    for method in METHODS:
        for objective in OBJECTIVES:
            yield f"IN/capital.xlsx --method {method} --objective {objective} --iterations 15000 --seed 1"
        yield f"IN/limits.xlsx --method {method} --iterations 12000"
        yield f"IN/mid-atlantic.xlsx --method {method} --iterations 20000"
        yield f"IN/regions.xlsx --method {method} --iterations 12000"
    for name in (*KINDS, *PRESETS, "doors", "doors-EU"):
        yield f"IN/{name}.xlsx --iterations 12000 --seed 2"
    for name in ("wide", "limits", "doors"):
        yield f"IN/{name}.xlsx --relays --iterations 6000"
    for option in ("--max-changes 12", "--pin 3,4 --pin-load 10,200", "--freeze 23:00", "--relays --max-changes 20"):
        yield f"IN/mid-atlantic.xlsx --from IN/mid-atlantic-draft.xlsx {option} --iterations 5000"
    for name in ("doors", "EU"):
        yield f"IN/{name}-plan.xlsx --freeze 22:00 --iterations 3000"
        yield f"IN/{name}-plan.xlsx --max-changes 4 --iterations 3000"


def _long_plans() -> Iterator[str]:
    """Long enough for the bound of the sample, and for dives in regions; and a night too large for a table of pairs."""
    yield "IN/mid-atlantic.xlsx --iterations 500000"
    yield "IN/regions.xlsx --iterations 130000"
    yield "IN/unpaired.xlsx --iterations 2000"


def _what_if() -> Iterator[str]:
    yield "whatif IN/usual-plan.xlsx --change maxDay=10h -o out.xlsx --iterations 3000 --json"
    yield "whatif IN/usual-plan.xlsx --sweep maxDay=10:00..11:00/0:30 -o out.xlsx --chart out.png --iterations 900"
    yield "advise IN/usual-plan.xlsx --iterations 8000 -o out.xlsx --json"
    yield "advise IN/limits.xlsx --iterations 3000"


def _editing() -> Iterator[str]:
    yield f"fix {_DRAFT} -o out.xlsx --json"
    yield f"fix {_DRAFT} -o out.xlsx --keep-layout"
    for name in ("doors", "EU", "limits"):
        yield f"fix IN/{name}.xlsx IN/usual-schedule.xlsx -o out.xlsx --json"


def _reports() -> Iterator[str]:
    for ending in ("xlsx", "pdf", "png"):
        yield f"check IN/doors-plan.xlsx --report out.{ending}"
    for what, ending in (("run-sheets", "pdf"), ("timetable", "pdf"), ("slack", "pdf"), ("gantt", "pdf")):
        yield f"export {what} IN/usual-plan.xlsx -o out.{ending}"
    for what in ("timetable", "slack", "legs", "annotated"):
        yield f"export {what} {_DRAFT} -o out.xlsx"
    for ending in ("xlsx", "pdf"):
        yield f"compare IN/doors-plan.xlsx IN/EU-plan.xlsx --report out.{ending} --json"


def _freight() -> Iterator[str]:
    for name, command in _FREIGHT.items():
        for seed in (0, 1):
            yield f"{command} IN/{name}.xlsx -o out.xlsx --iterations 3000 --seed {seed} --json"
        yield f"check IN/{name}-plan.xlsx --json"
        yield f"export report IN/{name}-plan.xlsx -o out.pdf"
        yield f"export annotated IN/{name}-plan.xlsx -o out.xlsx"
        yield f"compare IN/{name}-plan.xlsx IN/{name}-plan.xlsx --report out.xlsx"
    yield "milkrun IN/few-parts-plan.xlsx -o out.xlsx --keep --iterations 500"
    yield "export run-sheets IN/few-parts-plan.xlsx -o out.pdf"
    yield "export requirements IN/spain-30-plan.xlsx --day 1 -o out.xlsx"
    yield "milkrun IN/parts.xlsx -o out.xlsx --iterations 2000 --json"
    yield "shuttle IN/bottler.xlsx -o out.xlsx --iterations 20000 --json"


def _reading(inputs: Path) -> Iterator[str]:
    yield f"check {_DRAFT}"
    yield f"check {_DRAFT} --json"
    yield "check IN/legs.csv --json"
    yield "check IN/legs.csv --answer derive=yes --json"
    for name in ("doors", "EU", "limits"):
        yield f"check IN/{name}.xlsx IN/usual-schedule.xlsx --json"
    yield "mapping IN/legs.csv -o out.json"
    yield "template out.xlsx"
    for command in sorted(set(_FREIGHT.values())):
        yield f"template out.xlsx --for {command}"
    for path in sorted(inputs.glob("cases/**/*.*")):
        if path.suffix not in (".xlsx", ".csv"):
            continue
        name = f"IN/{path.relative_to(inputs).as_posix()}"
        yield f"check {name} --json"
        if path.name != "data.xlsx" and path.with_name("data.xlsx").exists():
            yield f"check {name} {name.removesuffix(path.name)}data.xlsx --json"


def commands(inputs: Path) -> Iterator[tuple[str, list[str]]]:
    """Each with its group."""
    groups = {
        "reading": _reading(inputs),
        "reports": _reports(),
        "editing": _editing(),
        "plans": (f"plan {options} -o out.xlsx --json" for options in _plans()),
        "long": (f"plan {options} -o out.xlsx --json" for options in _long_plans()),
        "what-if": _what_if(),
        "freight": _freight(),
    }
    for group, lines in groups.items():
        for line in lines:
            yield group, shlex.split(line)
