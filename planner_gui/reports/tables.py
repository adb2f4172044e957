"""The tables that the window and the report workbook share, and the verdict in one line."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity
from planner_gui.model.wording import counted, natural_order, put

NEW_ROW = "new"  # in place of the number of the blank row that ends a sheet
FACT_SEPARATOR = "  ·  "  # between the facts under a title


class Money(float):
    """An amount that keeps its cents in a column of other figures."""


class Shown(Enum):
    """How a column's values are put into words. The value is Excel's format for them."""

    TEXT = ""
    COUNT = "0"
    MOMENT = "[hh]:mm"
    LENGTH = "[h]:mm"
    DISTANCE = "#,##0"
    MONEY = "#,##0.00"
    SHARE = "0.0%"
    MORE = "+#,##0;-#,##0;0"  # a difference of counts
    DEARER = "+#,##0.00;-#,##0.00;0.00"  # a difference of prices
    FIGURE = "General"  # as it was rounded, where the rows are figures of different kinds
    DIFFERENCE = "+General;-General;0"  # of such figures

    def text(self, value: object, style: TimeStyle) -> str:
        if self is Shown.TEXT or not isinstance(value, int | float):
            return put(value, style)
        if self is Shown.MOMENT:
            return style.moment(int(value))
        if self is Shown.LENGTH:
            return style.short_length(int(value))

        form = _WITH_CENTS if isinstance(value, Money) else _NUMBER_FORMS.get(self, _WHOLE)
        digits = format(abs(value), form)
        rounds_to_zero = not digits.strip("0.%")
        if rounds_to_zero:
            return digits
        if value < 0:
            return f"-{digits}"
        return f"+{digits}" if self in _SIGNED else digits


_WHOLE = ",.0f"
_WITH_CENTS = ",.2f"
_NUMBER_FORMS = {
    Shown.MONEY: _WITH_CENTS,
    Shown.DEARER: _WITH_CENTS,
    Shown.SHARE: ".1%",
    Shown.FIGURE: ",",
    Shown.DIFFERENCE: ",",
}
_SIGNED = (Shown.MORE, Shown.DEARER, Shown.DIFFERENCE)


@dataclass(frozen=True, slots=True)
class Table:
    """Rows of values under titled columns, to be shown in the window, printed, or written to a sheet."""

    name: str
    columns: Sequence[tuple[str, Shown]]  # the title of each, and how its values are shown
    rows: Sequence[Sequence[object]]
    keys: Sequence[object] = ()  # what each row is about: a driver, a load or a row of a sheet
    severities: Sequence[str | None] = ()  # what each row is marked as, such as "error"
    groups: Sequence[str] = ()  # the heading that each row stands under
    editable: Collection[int] = ()  # the columns that can be typed into
    grows: bool = False  # rows can be pasted past its end
    hints: Sequence[str] = ()  # the tooltip of each title
    muted: Collection[int] = ()  # the positions of rows that no sheet holds


def text_columns(*titles: str) -> list[tuple[str, Shown]]:
    return [(title, Shown.TEXT) for title in titles]


def trailer_name(row: Activity) -> str | None:
    """The row's load, or else what the carrier's own `load` column calls the trailer."""
    carriers_name, _ = row.label
    return row.load or carriers_name


def worst(findings: Iterable[Finding]) -> str | None:
    """The worst standing among the findings, or None if there are none."""
    standings = {finding.standing for finding in findings}
    return next((standing for standing in ("error", "warning", "accepted") if standing in standings), None)


# The verdict in one line


def verdict_line(verdict: Verdict) -> str:
    if verdict.schedule is None:
        return "No schedule to check"
    other_findings = ""
    if verdict.warnings:
        other_findings += f", {counted(verdict.warnings, 'warning')}"
    if verdict.accepted:
        other_findings += f", {verdict.accepted:,} accepted"

    if verdict.errors:
        return f"Not legal: {counted(verdict.errors, 'error')}{other_findings}"
    if limits := verdict_limits(verdict):
        return f"No errors found{other_findings}; {limits}"
    if verdict.schedule.unlisted:
        return f"Legal{other_findings}; what the sheet leaves out is inferred"
    return f"Legal{other_findings}"


def verdict_limits(verdict: Verdict) -> str:
    """What keeps a schedule with no errors from being called legal."""
    limits = []
    if verdict.skipped:
        limits.append(f"{counted(len(verdict.skipped), 'rule')} not checked")
    if verdict.guesses:
        limits.append(counted(verdict.guesses, "assumption"))
    return ", ".join(limits)


def totals_line(verdict: Verdict) -> str:
    """The verdict, the drivers, the distance and the price, for under a title."""
    total = verdict.total
    settings = verdict.network.settings
    facts = [
        verdict_line(verdict),
        counted(total.drivers, settings.actor),
        f"{total.miles:,.0f} {settings.distance_unit}",
    ]
    if verdict.priced:
        facts.append(settings.money(total.cost))
    return FACT_SEPARATOR.join(facts)


# The tables of a verdict


class _FigureColumn(NamedTuple):
    """A column that both the drivers and the domiciles have."""

    title: str
    shown: Shown
    value_of: Callable[[Figures], object]


def _figure_columns(verdict: Verdict) -> list[_FigureColumn]:
    unit = verdict.network.settings.distance_unit
    is_priced = verdict.priced
    return [
        _FigureColumn("Price", Shown.MONEY, lambda figures: figures.cost if is_priced else None),
        _FigureColumn(f"Distance ({unit})", Shown.DISTANCE, attrgetter("miles")),
        _FigureColumn("Worked", Shown.LENGTH, attrgetter("worked")),
        _FigureColumn("Paid", Shown.LENGTH, attrgetter("paid")),
        _FigureColumn("Paid, not worked", Shown.LENGTH, attrgetter("guaranteed")),
        _FigureColumn("Overtime", Shown.LENGTH, attrgetter("overtime")),
        _FigureColumn("Driving", Shown.LENGTH, attrgetter("driving")),
        _FigureColumn("Turning", Shown.LENGTH, attrgetter("turning")),
        _FigureColumn("Yard work", Shown.LENGTH, attrgetter("yard_work")),
        _FigureColumn("Waiting", Shown.LENGTH, attrgetter("waiting")),
        _FigureColumn("Breaks", Shown.LENGTH, attrgetter("breaks")),
        _FigureColumn(f"Tractor only ({unit})", Shown.DISTANCE, attrgetter("miles_tractor_only")),
        _FigureColumn(f"Single ({unit})", Shown.DISTANCE, attrgetter("miles_single")),
        _FigureColumn(f"Double ({unit})", Shown.DISTANCE, attrgetter("miles_double")),
        _FigureColumn("Empty share", Shown.SHARE, attrgetter("empty_share")),
        _FigureColumn("Doubles share", Shown.SHARE, attrgetter("doubles_share")),
        _FigureColumn("Utilisation", Shown.SHARE, attrgetter("utilisation")),
    ]


def drivers_table(verdict: Verdict) -> Table:
    """A row's key is its driver. There is a column of names only if some driver has one."""
    figure_columns = _figure_columns(verdict)
    has_names = any(day.day.name for day in verdict.days)
    columns = text_columns("Driver", "Name") if has_names else text_columns("Driver")
    columns += [
        ("Domicile", Shown.TEXT),
        ("Errors", Shown.COUNT),
        ("Warnings", Shown.COUNT),
        ("Start", Shown.MOMENT),
        ("End", Shown.MOMENT),
        ("Day", Shown.LENGTH),
        ("Loads", Shown.COUNT),
    ]
    columns += [(column.title, column.shown) for column in figure_columns]

    days = sorted(verdict.days, key=lambda day: natural_order(day.day.driver))
    rows = []
    severities = []
    for day in days:
        findings = verdict.by_driver.get(day.day.driver, [])
        errors = sum(finding.is_error for finding in findings)
        warnings = sum(finding.standing == "warning" for finding in findings)
        loads = len({handling.load or handling for handling in day.handlings})  # each unnamed trailer counts as one
        row: list[object] = [day.day.driver, day.day.name] if has_names else [day.day.driver]
        row += [verdict.network.place_name(day.home), errors, warnings, day.start, day.end, day.figures.day, loads]
        row += [column.value_of(day.figures) for column in figure_columns]
        rows.append(row)
        severities.append(worst(findings))
    return Table("Drivers", columns, rows, keys=[day.day.driver for day in days], severities=severities)


def domiciles_table(verdict: Verdict) -> Table:
    """The last row is the total."""
    figure_columns = _figure_columns(verdict)
    columns = [("Domicile", Shown.TEXT), ("Drivers", Shown.COUNT)]
    columns += [(column.title, column.shown) for column in figure_columns]

    def row_of(name: str, figures: Figures) -> list[object]:
        return [name, figures.drivers, *(column.value_of(figures) for column in figure_columns)]

    rows = []
    for home, days in verdict.by_home.items():
        rows.append(row_of(verdict.network.place_name(home), add_up(day.figures for day in days)))
    rows.append(row_of("Total", verdict.total))
    return Table("Domiciles", columns, rows)


def loads_table(verdict: Verdict, reasons: Mapping[str, str] | None = None) -> Table:
    """A row's key is its load. `reasons` says, by load, why no driver has it."""
    loads = verdict.network.loads
    columns = [
        ("Load", Shown.TEXT),
        ("From", Shown.TEXT),
        ("To", Shown.TEXT),
        ("Available", Shown.MOMENT),
        ("Due", Shown.MOMENT),
        ("Trailer", Shown.TEXT),
        ("Drivers", Shown.TEXT),
        ("Taken", Shown.MOMENT),
        ("Dropped", Shown.MOMENT),
        ("Time to spare", Shown.LENGTH),
        ("Status", Shown.TEXT),
    ]
    findings_of: dict[str | None, list[Finding]] = {}
    for finding in verdict.findings:
        findings_of.setdefault(finding.load, []).append(finding)
    reasons = reasons or {}
    rows = [_load_row(load, verdict, findings_of.get(load.id, ()), reasons) for load in loads.values()]
    severities = [worst(findings_of.get(load, ())) for load in loads]
    return Table("Loads", columns, rows, keys=list(loads), severities=severities)


def _load_row(load: Load, verdict: Verdict, findings: Sequence[Finding], reasons: Mapping[str, str]) -> list[object]:
    network = verdict.network
    origin = network.place_name(load.origin)
    destination = network.place_name(load.destination)
    required: list[object] = [load.id, origin, destination, load.eavl, load.larr, _trailer_in_words(load, network)]
    faults = "; ".join(RULES[finding.rule].title for finding in findings)

    handlings = verdict.handled.get(load.id)
    if not handlings:
        return [*required, "", None, None, None, reasons.get(load.id, faults)]
    drivers = ", ".join(dict.fromkeys(handling.driver for handling in handlings))
    taken = handlings[0].taken
    dropped = max(handling.dropped for handling in handlings)
    return [*required, drivers, taken, dropped, load.larr - dropped, faults or "On time"]


def _trailer_in_words(load: Load, network: Network) -> str:
    if load.yard_work is not None:
        return f"{load.trailer}, yard work"
    return load.trailer if network.can_double(load) else f"{load.trailer}, long"


def findings_table(verdict: Verdict) -> Table:
    columns = text_columns("Group", "Finding", "Severity", "Driver", "Load", "Expected", "Actual", "What happened")
    columns += [("Rule", Shown.TEXT), ("Sheet", Shown.TEXT), ("Row", Shown.COUNT), ("Note", Shown.TEXT)]
    rows = [
        [
            RULES[finding.rule].group,
            RULES[finding.rule].title,
            finding.standing,
            finding.driver,
            finding.load,
            finding.expected,
            finding.actual,
            finding.sentence,
            finding.rule,
            verdict.sheet_of(finding),
            finding.sheet_row,
            finding.note,
        ]
        for finding in verdict.findings
    ]
    return Table("Diagnostic", columns, rows)
