"""Plain numbers as times, and times as text."""

import pytest

from planner_gui.model.clock import DAY, HOUR, MINUTE, TimeStyle, Unit


@pytest.mark.parametrize(
    ("unit", "number", "seconds"),
    [
        (Unit.HUNDREDTHS, 1050, 10 * HOUR + 30 * MINUTE),
        (Unit.HUNDREDTHS, 0.5, 18),
        (Unit.MINUTES, 90, HOUR + 30 * MINUTE),
        (Unit.HHMM, 1059, 10 * HOUR + 59 * MINUTE),
        (Unit.HHMM, 2530, DAY + HOUR + 30 * MINUTE),
        (Unit.HHMM, -130, -HOUR - 30 * MINUTE),
    ],
)
def test_a_number_and_its_seconds(unit, number, seconds):
    assert unit.to_seconds(number) == seconds
    assert unit.to_number(seconds) == number


def test_hhmm_has_no_sixtieth_minute():
    with pytest.raises(ValueError, match="above 59"):
        Unit.HHMM.to_seconds(1060)


@pytest.mark.parametrize("unit", Unit)
def test_every_second_survives_being_written_as_a_number(unit):
    for seconds in range(-2 * HOUR, 2 * HOUR):
        assert unit.to_seconds(unit.to_number(seconds)) == seconds


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(29, "00:00"), (30, "00:01"), (DAY - 31, "23:59"), (DAY - 30, "00:00 +1"), (-HOUR, "23:00 -1")],
)
def test_a_moment_is_rounded_to_the_minute_and_names_its_day(seconds, text):
    assert TimeStyle.CLOCK.moment(seconds) == text


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "0 min"), (5, "5 s"), (6, "0.1 min"), (HOUR - 6, "59.9 min"), (HOUR, "1 h"), (HOUR + 30, "1 h 1 min")],
)
def test_a_length_takes_the_unit_that_suits_it(seconds, text):
    assert TimeStyle.CLOCK.length(seconds) == text


def test_a_length_in_a_column_keeps_its_sign():
    assert TimeStyle.CLOCK.short_length(65 * MINUTE) == "1:05"
    assert TimeStyle.CLOCK.short_length(-65 * MINUTE) == "-1:05"


def test_hundredths_run_on_past_midnight():
    assert TimeStyle.HUNDREDTHS.moment(DAY + HOUR) == "2500"
    assert TimeStyle.HUNDREDTHS.length(36) == "1 hundredth"
    assert TimeStyle.HUNDREDTHS.length(54) == "1.5 hundredths"
