"""Inputs with known answers."""

import json
from collections import Counter

import pytest

import planner_gui


def test_the_sample(sample):
    verdict = sample.verdict
    assert (verdict.errors, verdict.warnings) == (16, 2)
    assert (verdict.total.drivers, round(verdict.total.cost, 2)) == (108, 60219.51)


def count_findings(report):
    """By rule and driver. The fault of a load may be laid on any of its drivers."""
    counts = Counter()
    for finding in report["findings"]:
        driver = None if finding["rule"].startswith("load.") else finding["driver"]
        counts[finding["rule"], driver] += 1
    return counts


@pytest.mark.parametrize("layout", ["", "-carrier-layout"])
@pytest.mark.parametrize("case", ["legal", "draft"])
def test_mid_atlantic(shared, case, layout):
    folder = shared / "cases" / "mid-atlantic"
    expected = json.loads((folder / f"{case}.json").read_text())
    workbook = planner_gui.read(folder / f"{case}{layout}.xlsx", shared / "instances" / "mid-atlantic.xlsx")
    found = planner_gui.check(workbook).to_json()
    assert (found["errors"], found["totals"]) == (expected["errors"], expected["totals"])
    assert count_findings(found) == count_findings(expected)


def test_real_rows_of_a_carrier(shared):
    report = planner_gui.check(planner_gui.read(shared / "cases" / "carrier-excerpt" / "schedule.xlsx"))
    assert {(f.rule, f.driver, f.row) for f in report.findings} == {
        ("driver.gap", "1", 16),
        ("window.early", "1", 22),
        ("day.sign-on-off", "2", 36),
        ("domicile.return", "2", 36),
    }
