"""A rule that the editing package does not name still gets hints, reasons and the general fixes."""

from dataclasses import replace

import pytest

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import check_day
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import _RULE_ORDER
from planner_gui.duties.timing import legal_timing
from planner_gui.editing import choices
from planner_gui.editing.fix_all import fix_all
from planner_gui.editing.fixes import fixes_for
from planner_gui.editing.insertion import hint_for
from planner_gui.editing.unplanned import in_the_way, why_unplanned
from planner_gui.model.wording import say
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.exporting import save_report
from tests.support.nights import day, load, night, verdict

NEW_RULE = replace(RULES["day.too-long"], code="day.too-many-loads", title="Too many loads")
BOTH = "SW 20, TA 12, F>B 100 1, TA 16, TO>A 100, TA 17, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10"
TWO_LOADS = night(load("1", "A", "B"), load("2", "A", "B"))


@pytest.fixture
def limit_loads(monkeypatch):
    """Adds the rule to the catalogue, the checker and the timing of a duty."""

    def limit(most):
        def check_with_the_rule(day, network):
            checked = check_day(day, network)
            if len(checked.handlings) > most:
                checked.findings.append(Finding(NEW_RULE.code, say("Too many."), day.driver, day.activities[0].row))
            return checked

        def timing_with_the_rule(duty, network, wish):
            return NEW_RULE.code if len(duty.loads) > most else legal_timing(duty, network, wish)

        monkeypatch.setitem(RULES, NEW_RULE.code, NEW_RULE)
        monkeypatch.setitem(_RULE_ORDER, NEW_RULE.code, len(RULES))
        monkeypatch.setattr("planner_gui.checker.verdict.check_day", check_with_the_rule)
        for module in ("insertion", "unplanned", "fix_all.days"):
            monkeypatch.setattr(f"planner_gui.editing.{module}.legal_timing", timing_with_the_rule)

    return limit


def test_the_hint_and_the_choices_name_it(limit_loads):
    limit_loads(1)
    before = verdict(TWO_LOADS, day())
    assert hint_for(before, before.day_of["1"], "2") == NEW_RULE.code
    (choice,) = choices.drivers_for(before, "2")
    assert choice.effect.endswith("too many loads")


def test_its_finding_gets_the_general_fixes(limit_loads):
    limit_loads(1)
    before = verdict(TWO_LOADS, day(BOTH))
    (finding,) = before.findings
    labels = {fix.change.label for fix in fixes_for(before, finding)}
    assert labels == {"Add driver 2 at Town A for load 1", "Add driver 2 at Town A for load 2"}
    mended = fix_all(before).verdict
    assert (mended.errors, mended.total.drivers) == (0, 2)


def test_it_is_the_reason_for_a_load_that_it_keeps_out(limit_loads):
    limit_loads(0)
    empty = verdict(TWO_LOADS)
    assert in_the_way(TWO_LOADS.loads["1"], empty) == NEW_RULE.code
    assert why_unplanned(TWO_LOADS.loads["1"], empty).endswith('would break the rule "Too many loads".')


@pytest.mark.parametrize("suffix", ["xlsx", "pdf"])
def test_a_report_takes_its_finding(limit_loads, tmp_path, suffix):
    limit_loads(1)
    path = tmp_path / f"report.{suffix}"
    save_report(path, DriversProject((tmp_path / "night.xlsx",), verdict(TWO_LOADS, day(BOTH)), ()))
    assert path.exists()
