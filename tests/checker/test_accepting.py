"""An accepted finding covers only itself."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from planner_gui.checker.verdict import check
from planner_gui.editing import edits
from planner_gui.editing.changes import apply
from planner_gui.model.schedule import Acceptance, Schedule
from tests.support.nights import H, day, load, night, verdict

NIGHT = night(load("1", "A", "B"))


def rushed(back):
    return day(f"SW 20, TA 12, F>B 100 1, TA 16, TO>A {back}, TA 5, FW 10")


def standings(checked):
    return [finding.standing for finding in checked.findings]


@given(st.data())
def test_accepting_any_findings_changes_no_other(data):
    """Two rounds of the same legs and turns, any of them too short, often by the same amount."""
    steps = ["SW 20"]
    for code, length in [("TA", 11), ("TO>B", 100), ("TA", 11), ("TO>A", 100)] * 2:
        steps.append(f"{code} {length - data.draw(st.sampled_from([0, 8, 8, 9]))}")
    checked = verdict(night(), day(", ".join([*steps, "TA 5", "FW 10"])))
    for index in data.draw(st.permutations(range(len(checked.findings)))):
        expected = standings(checked)
        expected[index] = "accepted"
        checked = apply(checked, edits.accept(checked, checked.findings[index], "agreed"))
        assert standings(checked) == expected


def test_it_does_not_pass_to_another_leg_once_its_own_is_mended():
    before = verdict(night(), day("SW 20, TA 6, TO>B 90, TA 11, TO>A 100, TA 5, FW 10"))
    accepted = apply(before, edits.accept(before, before.findings[0], "agreed")).schedule.accepted
    other_leg = day("SW 20, TA 6, TO>B 100, TA 11, TO>A 90, TA 5, FW 10")
    assert standings(check(night(), Schedule((other_leg,), accepted=accepted).renumbered())) == ["error"]


def test_it_holds_when_the_day_moves():
    before = verdict(NIGHT, rushed(back=90))
    accepted = apply(before, edits.accept(before, before.findings[0], "agreed"))
    later = day("SW 20, TA 12, F>B 100 1, TA 16, WD 30, TO>A 90, TA 5, FW 10", start=1200)
    assert standings(check(NIGHT, replace(accepted.schedule, days=(later,)).renumbered())) == ["accepted"]


def test_a_row_that_names_no_activity_covers_one_finding():
    days = (day("SW 20, TA 6, TO>B 95, TA 11, TO>A 90, TA 5, FW 10"),)
    accepted = (Acceptance("arc.too-fast", "1", None, None, 10 * H, "ok"),)
    assert standings(check(night(), Schedule(days, accepted=accepted).renumbered())) == ["error", "accepted"]
