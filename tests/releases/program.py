"""A user's program, written against 042a3fa. It uses all that was public then, so it must never be changed.

With a release first on the path, `python tests/releases/program.py OUT.json` records what that release gave it.
"""

import json
import sys
import tempfile
from pathlib import Path

from typer.testing import CliRunner

import planner_gui as linehaul
from planner_gui.cli import app

FILES = Path(__file__).parent / "042a3fa"
STORED = ("night.xlsx", "plan.xlsx", "consolidate.xlsx", "shuttle.xlsx", "milkrun.xlsx")
RUN = "--seconds 20 --seed 1 --threads 1 --iterations 400"
MAPPED = "--mapping @mapping.json"
SCENARIO = "--scenario Snow"

# A name after @ is a stored file, and one after % is in the folder for results.
COMMANDS = [
    "--version",
    f"open @duties.csv {MAPPED}",
    "open --sample",
    *(f"check @{name} --json" for name in STORED),
    f"check @duties.csv {MAPPED} --json",
    "check @missing.xlsx --json",
    f"check @night-once-saved.xlsx {SCENARIO} --report %report.xlsx",
    f"plan @night.xlsx -o %plan.xlsx --json --method search --objective cost --drivers 5 --relays {RUN} {MAPPED}",
    f"plan @night-once-saved.xlsx --output %plan.xlsx {SCENARIO} {RUN}",
    "plan @night.xlsx -o %next.xlsx --json --from @plan.xlsx --max-changes 2 --pin 1 --pin-load 3 --freeze 1:00 " + RUN,
    f"fix @night.xlsx -o %mended.xlsx --json --keep-layout {MAPPED}",
    f"whatif @night.xlsx --json --change maxDay=2:00 --name Short {MAPPED}",
    f"whatif @night.xlsx -o %study.xlsx --json --sweep maxDay=11:00..12:00/1:00 --chart %sweep.png {RUN}",
    f"whatif @night-once-saved.xlsx -o %study.xlsx {SCENARIO} --method best --objective drivers --relays "
    f"--max-changes 1 {RUN}",
    "whatif @consolidate.xlsx --json",
    f"compare @night.xlsx @plan.xlsx --json --data @night.xlsx --report %compared.xlsx {MAPPED}",
    f"compare @plan.xlsx @night-once-saved.xlsx {SCENARIO}",
    "compare @shuttle.xlsx @shuttle.xlsx --json",
    f"advise @plan.xlsx -o %advice.xlsx --json --windows 2 --minutes 60 --seconds 20 --seed 1 --threads 1 "
    f"--iterations 3000 {MAPPED}",
    *(f"export {what} @night.xlsx -o %out.pdf" for what in ("run-sheets", "report")),
    f"export gantt @night-once-saved.xlsx -o %out.svg {SCENARIO} {MAPPED}",
    *(f"export {what} @night.xlsx -o %out.xlsx" for what in ("timetable", "slack", "annotated")),
    "export annotated @night.xlsx --print",  # refused, so that nothing comes out of a printer
    "export requirements @consolidate.xlsx --day 2 -o %day.xlsx",
    *(f"{name} @{name}.xlsx -o %out.xlsx --json {RUN}" for name in ("consolidate", "shuttle", "milkrun")),
    "milkrun @milkrun.xlsx -o %out.xlsx --json --keep --move b=1",
    "mapping @duties.csv -o %mapping.json",
    "template %blank.xlsx --for shuttle",
]

ATTRIBUTES = {
    "Workbook": "has_schedule",
    "Report": "errors warnings drivers miles cost findings skipped notices",
    "Finding": "rule severity driver load sheet row expected actual message accepted note",
    "Plan": "workbook report unplanned bound seconds curve changed",
    "Comparison": "headline",
    "Advice": "messages workbooks",
    "Fix": "workbook report changes unmended",
    "Progress": "stage share seconds drivers cost unplanned bound actor least_cost",
    "InputError": "problems",
    "Problem": "cause file sheet cell",
}


def run_command(command, folder):
    """Its status, and its JSON if it prints any."""
    folders = {"@": FILES, "%": folder}
    arguments = [str(folders[word[0]] / word[1:]) if word[0] in folders else word for word in command.split()]
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert "Usage:" not in result.output, result.output
    return {"status": result.exit_code, "json": json.loads(result.stdout) if "--json" in arguments else None}


def use_functions(folder):
    """The JSON of the results that have any."""
    seen = []
    run = {"seconds": 20, "seed": 1, "threads": 1, "iterations": 400, "progress": seen.append, "stop": lambda: False}
    book = linehaul.read(FILES / "night.xlsx")
    report = linehaul.check(workbook=book)
    plan = linehaul.plan(workbook=book, method="columns", objective="drivers", relays=False, **run)
    replanned = linehaul.plan(book, replan=True, pin=["1"], pin_loads=["2"], max_changes=1, freeze="1:00", **run)
    mended = linehaul.fix(workbook=book)
    changed = linehaul.scenario(book, "maxDay=12:00", saved="No change")
    comparison = linehaul.compare(old=changed, new=plan.choose(drivers=9).workbook)
    advice = linehaul.advise(workbook=plan.workbook, windows=2, minutes=60, **run)
    freight = linehaul.plan_freight(workbook=linehaul.read(str(FILES / "shuttle.xlsx")), **run)
    report.save(path=folder / "report.xlsx")
    comparison.save(path=folder / "compared.xlsx")
    for what in (book, plan, mended, freight):
        linehaul.write(what=what, path=folder / "written.xlsx")
    linehaul.export(workbook=book, what="timetable", path=folder / "timetable.xlsx")
    try:
        linehaul.read(FILES / "missing.xlsx")
    except linehaul.InputError as error:
        seen += [error, *error.problems]
    results = [*seen, book, report, *report.findings, plan, mended, comparison, advice]
    for name, attributes in ATTRIBUTES.items():
        result = next(each for each in results if isinstance(each, getattr(linehaul, name)))
        for attribute in attributes.split():
            getattr(result, attribute)
    named = {"report": report, "plan": plan, "replanned": replanned, "comparison": comparison, "advice": advice}
    return {name: result.to_json() for name, result in (named | {"freight": linehaul.check(freight)}).items()}


def keys_of(value, path=""):
    """Each key's path with the type of its value. A null has none."""
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in keys_of(inner, f"{path}.{key}")} | {path}
    if isinstance(value, list):
        return {found for inner in value for found in keys_of(inner, f"{path}[]")} | {path}
    kind = {type(None): "", bool: " flag", str: " text"}.get(type(value), " number")
    return {path, path + kind}


def facts_of(checked):
    """What a check says of a stored file, but for its wording."""
    findings = [{key: value for key, value in each.items() if key != "message"} for each in checked["findings"]]
    return {"totals": checked["totals"], "findings": findings}


def record(path):
    import planner_gui.cli.open_window

    planner_gui.cli.open_window.why_no_window = lambda: "This is a test."
    with tempfile.TemporaryDirectory() as name:
        results = {command: run_command(command, Path(name)) for command in COMMANDS}
        functions = use_functions(Path(name))
    checks = {command: each["json"] for command, each in results.items() if command.startswith("check")}
    recorded = {
        "status": {command: each["status"] for command, each in results.items()},
        "keys": {command: " | ".join(sorted(keys_of(each["json"]))) for command, each in results.items()},
        "functions": " | ".join(sorted(keys_of(functions))),
        "facts": {command: facts_of(each) for command, each in checks.items() if each and "totals" in each},
    }
    Path(path).write_text(json.dumps(recorded, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
