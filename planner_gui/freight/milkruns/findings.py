"""Builds the findings that are about one row of Stops."""

import math

from planner_gui.checker.findings import Finding
from planner_gui.freight.milkruns.model import MilkRunStop
from planner_gui.model.wording import At, Sentence, Span, say

_SHIPMENT_RULES = "shipment."  # the codes of the rules whose findings also name their shipment begin so


def finding_at(
    stop: MilkRunStop, rule: str, sentence: Sentence, *, expected: object = None, actual: object = None
) -> Finding:
    return Finding(
        rule=rule,
        sentence=sentence,
        driver=stop.truck,
        row=stop.row,
        expected=expected,
        actual=actual,
        load=stop.shipment.id if rule.startswith(_SHIPMENT_RULES) else None,
    )


def off_time(stop: MilkRunStop, rule: str, what: Sentence, missed: str, *, actual: float, limit: float) -> Finding:
    """Says `what` happens at the `actual` time, and by how much that misses the `limit`.

    `missed` are the words that lead up to the limit, such as "after its window closes".
    """
    actual_time = At(round(actual))
    limit_time = At(round(limit))
    difference = Span(math.ceil(abs(actual - limit)))
    template = what.template + " at {}, {} " + missed + " at {}."
    sentence = say(template, *what.values, actual_time, difference, limit_time)
    return finding_at(stop, rule, sentence, expected=limit_time, actual=actual_time)
