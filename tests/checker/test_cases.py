"""Inputs with known answers."""

import json
from collections import Counter

import pytest

import planner_gui


def test_the_sample(sample):
    verdict = sample.verdict
    assert (verdict.errors, verdict.warnings, verdict.total.drivers, round(verdict.total.cost, 2)) == (
        16,
        2,
        108,
        60219.51,
    )


@pytest.mark.parametrize("layout", ["", "-carrier-layout"])
@pytest.mark.parametrize("case", ["legal", "draft"])
def test_mid_atlantic(shared, case, layout):
    folder = shared / "cases" / "mid-atlantic"
    expected = json.loads((folder / f"{case}.json").read_text())
    found = planner_gui.check(
        planner_gui.read(folder / f"{case}{layout}.xlsx", shared / "instances" / "mid-atlantic.xlsx")
    ).to_json()
    assert (found["errors"], found["totals"]) == (expected["errors"], expected["totals"])
    rules = [
        Counter((f["rule"], None if f["rule"].startswith("load.") else f["driver"]) for f in r["findings"])
        for r in (found, expected)
    ]
    assert rules[0] == rules[1]


def test_real_rows_of_a_carrier(shared):
    report = planner_gui.check(planner_gui.read(shared / "cases" / "carrier-excerpt" / "schedule.xlsx"))
    assert {(f.rule, f.driver, f.row) for f in report.findings} == {
        ("driver.gap", "1", 16),
        ("window.early", "1", 22),
        ("day.sign-on-off", "2", 36),
        ("domicile.return", "2", 36),
    }
