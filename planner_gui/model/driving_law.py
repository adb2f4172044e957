"""Legal driving time within one day. Rest between days, and weekly limits, are not covered."""

from typing import NamedTuple

from planner_gui.model.clock import HOUR, MINUTE


class Law(NamedTuple):
    """The limits of a driving-time law, in seconds. A limit of 0 does not apply."""

    most_driving: int = 0  # in the whole day
    window: int = 0  # from the start of work to the end of the last driving
    spell: int = 0  # the most driving without a break
    rest: int = 0  # the length of that break
    first_part: int = 0  # the break may be split into one of this length
    second_part: int = 0  # and a later one of this length
    work_is_rest: int = 0  # 1 where any time off the road counts as the break

    @property
    def applies(self) -> bool:
        return bool(self.most_driving or self.window or self.spell)


NO_LAW = Law()
PRESETS = {
    # 49 CFR 395.3
    "US": Law(most_driving=11 * HOUR, window=14 * HOUR, spell=8 * HOUR, rest=30 * MINUTE, work_is_rest=1),
    # Regulation 561/2006, articles 6 and 7
    "EU": Law(
        most_driving=9 * HOUR, spell=270 * MINUTE, rest=45 * MINUTE, first_part=15 * MINUTE, second_part=30 * MINUTE
    ),
    "none": NO_LAW,
}
# The field of a law that each name in the Settings sheet sets.
SETTINGS = {
    "maxDriving": "most_driving",
    "drivingWindow": "window",
    "maxDrivingSpell": "spell",
    "drivingBreak": "rest",
    "firstPartBreak": "first_part",
    "secondPartBreak": "second_part",
    "workIsBreak": "work_is_rest",
}
