"""The tables that the window and the report workbook share."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Load
from planner_gui.model.wording import counted, natural_order, put

NEW_ROW = "new"  # in place of the number of the blank row that ends a sheet


class Money(float):
    """Keeps its cents in a column of other figures."""


class Shown(Enum):
    """How a column's values are put into words. The value is Excel's format for them."""

    TEXT = ""
    COUNT = "0"
    MOMENT = "[hh]:mm"
    LENGTH = "[h]:mm"
    DISTANCE = "#,##0"
    MONEY = "#,##0.00"
    SHARE = "0.0%"
    MORE = "+#,##0;-#,##0;0"
    DEARER = "+#,##0.00;-#,##0.00;0.00"
    FIGURE = "General"  # as it was rounded, where the rows are figures of different kinds
    DIFFERENCE = "+General;-General;0"

    def text(self, value: object, style: TimeStyle) -> str:
        if self is Shown.TEXT or not isinstance(value, int | float):
            return put(value, style)
        if self in (Shown.MOMENT, Shown.LENGTH):
            return style.moment(int(value)) if self is Shown.MOMENT else style.short_length(int(value))
        form = {Shown.MONEY: ",.2f", Shown.DEARER: ",.2f", Shown.SHARE: ".1%", Shown.FIGURE: ",", Shown.DIFFERENCE: ","}
        text = format(abs(value), ",.2f" if isinstance(value, Money) else form.get(self, ",.0f"))
        signed = self in (Shown.MORE, Shown.DEARER, Shown.DIFFERENCE)
        return ("" if not text.strip("0.%") else "-" if value < 0 else "+" * signed) + text


@dataclass(frozen=True, slots=True)
class Table:
    """`keys` says what each row is about: a driver, a load or a row of a sheet."""

    name: str
    columns: Sequence[tuple[str, Shown]]
    rows: Sequence[Sequence[object]]
    keys: Sequence[object] = ()
    severities: Sequence[str | None] = ()
    groups: Sequence[str] = ()
    editable: Collection[int] = ()
    grows: bool = False  # rows can be pasted past its end
    hints: Sequence[str] = ()  # the tooltip of each title
    muted: Collection[int] = ()  # the positions of rows that no sheet holds


def verdict_line(verdict: Verdict) -> str:
    if verdict.schedule is None:
        return "No schedule to check"
    warnings = f", {counted(verdict.warnings, 'warning')}" if verdict.warnings else ""
    warnings += f", {verdict.accepted:,} accepted" if verdict.accepted else ""
    if verdict.errors:
        return f"Not legal: {counted(verdict.errors, 'error')}{warnings}"
    if limits := verdict_limits(verdict):
        return f"No errors found{warnings}; {limits}"
    is_inferred = bool(verdict.schedule.unlisted)
    return f"Legal{warnings}" + ("; what the sheet leaves out is inferred" if is_inferred else "")


def verdict_limits(verdict: Verdict) -> str:
    """What keeps a schedule with no errors from being called legal."""
    limits = []
    if verdict.skipped:
        limits.append(f"{counted(len(verdict.skipped), 'rule')} not checked")
    if verdict.guesses:
        limits.append(counted(verdict.guesses, "assumption"))
    return ", ".join(limits)


def _figure_columns(verdict: Verdict) -> list[tuple[str, Shown, Callable[[Figures], object]]]:
    unit = verdict.network.settings.distance_unit

    def field(title: str, shown: Shown, name: str) -> tuple[str, Shown, Callable[[Figures], object]]:
        return title, shown, lambda figures: getattr(figures, name)

    return [
        ("Price", Shown.MONEY, lambda figures: figures.cost if verdict.priced else None),
        field(f"Distance ({unit})", Shown.DISTANCE, "miles"),
        field("Worked", Shown.LENGTH, "worked"),
        field("Paid", Shown.LENGTH, "paid"),
        field("Paid, not worked", Shown.LENGTH, "guaranteed"),
        field("Overtime", Shown.LENGTH, "overtime"),
        field("Driving", Shown.LENGTH, "driving"),
        field("Turning", Shown.LENGTH, "turning"),
        field("Yard work", Shown.LENGTH, "yard_work"),
        field("Waiting", Shown.LENGTH, "waiting"),
        field("Breaks", Shown.LENGTH, "breaks"),
        field(f"Tractor only ({unit})", Shown.DISTANCE, "miles_tractor_only"),
        field(f"Single ({unit})", Shown.DISTANCE, "miles_single"),
        field(f"Double ({unit})", Shown.DISTANCE, "miles_double"),
        field("Empty share", Shown.SHARE, "empty_share"),
        field("Doubles share", Shown.SHARE, "doubles_share"),
        field("Utilisation", Shown.SHARE, "utilisation"),
    ]


def worst(findings: Iterable[Finding]) -> str | None:
    standings = {finding.standing for finding in findings}
    return next((standing for standing in ("error", "warning", "accepted") if standing in standings), None)


def drivers_table(verdict: Verdict) -> Table:
    figures = _figure_columns(verdict)
    named = any(day.day.name for day in verdict.days)
    columns = [("Driver", Shown.TEXT), *[("Name", Shown.TEXT)] * named, ("Domicile", Shown.TEXT)]
    columns += [("Errors", Shown.COUNT), ("Warnings", Shown.COUNT), ("Start", Shown.MOMENT), ("End", Shown.MOMENT)]
    columns += [("Day", Shown.LENGTH), ("Loads", Shown.COUNT), *((title, shown) for title, shown, _ in figures)]
    rows = []
    severities = []
    for day in sorted(verdict.days, key=lambda day: natural_order(day.day.driver)):
        findings = verdict.by_driver.get(day.day.driver, [])
        errors = sum(finding.is_error for finding in findings)
        who = [day.day.driver, *[day.day.name] * named, verdict.network.place_name(day.home)]
        loads = len({handling.load or handling for handling in day.handlings})
        facts = [errors, sum(f.standing == "warning" for f in findings), day.start, day.end, day.figures.day, loads]
        rows.append([*who, *facts, *(value(day.figures) for _, _, value in figures)])
        severities.append(worst(findings))
    return Table("Drivers", columns, rows, [row[0] for row in rows], severities)


def domiciles_table(verdict: Verdict) -> Table:
    figures = _figure_columns(verdict)
    sums = [
        (verdict.network.place_name(home), add_up(d.figures for d in days)) for home, days in verdict.by_home.items()
    ]
    rows = [
        [name, total.drivers, *(value(total) for _, _, value in figures)]
        for name, total in [*sums, ("Total", verdict.total)]
    ]
    return Table("Domiciles", [("Domicile", Shown.TEXT), ("Drivers", Shown.COUNT), *(c[:2] for c in figures)], rows)


def loads_table(verdict: Verdict, reasons: Mapping[str, str] | None = None) -> Table:
    network = verdict.network
    texts = ("Load", "From", "To")
    columns = [*((title, Shown.TEXT) for title in texts), ("Available", Shown.MOMENT), ("Due", Shown.MOMENT)]
    columns += [("Trailer", Shown.TEXT), ("Drivers", Shown.TEXT), ("Taken", Shown.MOMENT), ("Dropped", Shown.MOMENT)]
    columns += [("Time to spare", Shown.LENGTH), ("Status", Shown.TEXT)]
    faults: dict[str | None, list[Finding]] = {}
    for finding in verdict.findings:
        faults.setdefault(finding.load, []).append(finding)

    def row(load: Load) -> list[object]:
        handlings = verdict.handled.get(load.id, [])
        trailer = load.trailer + (
            ", yard work" if load.yard_work is not None else "" if network.can_double(load) else ", long"
        )
        taken, dropped = (handlings[0].taken, max(h.dropped for h in handlings)) if handlings else (None, None)
        status = "; ".join(RULES[f.rule].title for f in faults.get(load.id, ())) or ("On time" if handlings else "")
        status = status if handlings else (reasons or {}).get(load.id, status)
        return [
            *(load.id, network.place_name(load.origin), network.place_name(load.destination), load.eavl, load.larr),
            *(trailer, ", ".join(dict.fromkeys(handling.driver for handling in handlings)), taken, dropped),
            *(None if dropped is None else load.larr - dropped, status),
        ]

    severities = [worst(faults.get(load, ())) for load in network.loads]
    return Table("Loads", columns, [row(load) for load in network.loads.values()], list(network.loads), severities)


def findings_table(verdict: Verdict) -> Table:
    titles = ("Group", "Finding", "Severity", "Driver", "Load", "Expected", "Actual", "What happened", "Rule", "Sheet")
    rows = [
        [
            *(RULES[f.rule].group, RULES[f.rule].title, f.standing, f.driver, f.load),
            *(f.expected, f.actual, f.sentence, f.rule, verdict.sheet_of(f), f.sheet_row, f.note),
        ]
        for f in verdict.findings
    ]
    return Table(
        "Diagnostic", [*((title, Shown.TEXT) for title in titles), ("Row", Shown.COUNT), ("Note", Shown.TEXT)], rows
    )
