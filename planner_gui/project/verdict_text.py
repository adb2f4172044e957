"""The checker's verdict as lines of text, for the terminal."""

from collections.abc import Container, Iterator
from itertools import groupby, islice

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.verdict import Verdict
from planner_gui.freight.export import verdict_words
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Network
from planner_gui.model.wording import counted
from planner_gui.reports.tables import verdict_line

_MOST_UNPLANNED = 30  # shipments that are listed with their reasons


def findings_lines(verdict: Verdict, leaving_out: Container[str | None] = ()) -> Iterator[str]:
    """The findings by group, but for those about the loads `leaving_out`; then the rules that were not checked."""
    findings = [finding for finding in verdict.findings if finding.load not in leaving_out]
    for group, of_group in groupby(findings, key=lambda finding: RULES[finding.rule].group):
        yield group
        for finding in of_group:
            yield f"  {finding.standing:<8}  {finding.words()} [{finding.rule}, {verdict.place_of(finding)}]"
    skipped = verdict.skipped if verdict.schedule else {}
    for reason in dict.fromkeys(skipped.values()):
        rules = [rule for rule, why in skipped.items() if why == reason]
        yield f"Not checked: {', '.join(rules)}. {reason}"
    if verdict.findings or skipped:
        yield ""


def totals_lines(verdict: Verdict) -> Iterator[str]:
    """The totals of a drivers' schedule, and whether it is legal."""
    if verdict.schedule is None:
        yield f"The data holds {_size_in_words(verdict.network)}. There is no schedule to check."
        return
    total = verdict.total
    settings = verdict.network.settings
    price = f", {settings.money(total.cost)}" if verdict.priced else ""
    yield f"{counted(total.drivers, 'driver')}, {total.miles:,.0f} {settings.distance_unit}{price}"
    times = {"worked": total.worked, "paid": total.paid, "overtime": total.overtime, "waiting": total.waiting}
    yield "Hours: " + ", ".join(f"{seconds / HOUR:,.1f} {name}" for name, seconds in times.items())
    yield f"{total.empty_share:.1%} empty, {total.doubles_share:.1%} doubles, {total.utilisation:.1%} utilisation"
    yield f"{verdict_line(verdict)}."


def _size_in_words(network: Network) -> str:
    sizes = [
        counted(len(network.loads), "load"),
        counted(len(network.locations), "location"),
        counted(len(network.domiciles), "domicile"),
    ]
    if network.arcs and not network.loads:
        sizes.append(counted(len(network.arcs), "road"))
    return ", ".join(sizes)


def freight_lines(book: FreightWorkbook) -> Iterator[str]:
    """The findings and totals of a freight plan. After a planner's run, also why it left freight out."""
    reasons = book.unplanned if book.draft else {}
    yield from findings_lines(book.verdict, leaving_out=reasons)
    for name, reason in islice(reasons.items(), _MOST_UNPLANNED):
        yield f"Not planned: {name}. {reason}"
    if len(reasons) > _MOST_UNPLANNED:
        yield f"The Summary sheet lists {len(reasons) - _MOST_UNPLANNED:,} more that are not planned."
    if book.has_plan:
        for title, figure in book.result.figures.items():
            yield f"{title}: {figure}"
    yield " ".join([f"{verdict_words(book)}.", *book.remarks])
