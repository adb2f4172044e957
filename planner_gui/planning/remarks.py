"""The sentences that go with a plan: what replanning changed, what relays saved, and where doors are short."""

from collections.abc import Sequence

from planner_gui.checker.analysis.comparison import difference
from planner_gui.checker.verdict import Verdict
from planner_gui.model.network import Network
from planner_gui.model.wording import counted, natural_order
from planner_gui.planning.draft import Bottleneck

_MOST_SITES_NAMED = 4


def replanning_remarks(start: Verdict, plan: Verdict, num_changed: int) -> list[str]:
    changes = f"{num_changed:,} of {counted(len(start.days), 'day')} changed"
    if added := plan.day_of.keys() - start.day_of.keys():
        changes += f", {counted(len(added), 'driver')} added"
    remarks = [f"{changes}: {difference(start, plan)}."]

    with_errors = {finding.driver for finding in plan.findings if finding.is_error and finding.driver}
    if with_errors:
        drivers = ", ".join(sorted(with_errors, key=natural_order))
        why = "They are pinned, frozen, or beyond the limit on changes."
        remarks.append(f"Left as they were, with errors: driver {drivers}. {why}")
    return remarks


def relay_remark(before_relays: Verdict, plan: Verdict) -> str:
    if not plan.hand_overs:
        return "No relay was found that helps."
    relays = counted(len(plan.hand_overs), "relay")
    return f"With {relays}: {difference(before_relays, plan)} against the plan before they were tried."


def door_remark(bottlenecks: Sequence[Bottleneck], network: Network) -> str:
    sites = [bottleneck.words(network) for bottleneck in bottlenecks[:_MOST_SITES_NAMED]]
    if len(bottlenecks) > _MOST_SITES_NAMED:
        sites.append("and others")
    return f"Short of doors: {'; '.join(sites)}."
