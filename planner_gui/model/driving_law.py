"""Legal driving time within one day. Rest between days, and weekly limits, are not covered."""

from typing import NamedTuple

from planner_gui.model.clock import HOUR, MINUTE


class Law(NamedTuple):
    """A limit of 0 is none. The break may be split into `first_part` and then `second_part`."""

    most_driving: int = 0
    window: int = 0  # from the start of work to the end of the last driving
    spell: int = 0  # the most driving without a break
    rest: int = 0
    first_part: int = 0
    second_part: int = 0
    work_is_rest: int = 0  # 1 where any time off the road counts as the break

    @property
    def applies(self) -> bool:
        return bool(self.most_driving or self.window or self.spell)


NO_LAW = Law()
PRESETS = {
    "US": Law(11 * HOUR, 14 * HOUR, 8 * HOUR, 30 * MINUTE, work_is_rest=1),  # 49 CFR 395.3
    "EU": Law(9 * HOUR, 0, 270 * MINUTE, 45 * MINUTE, 15 * MINUTE, 30 * MINUTE),  # Regulation 561/2006, articles 6, 7
    "none": NO_LAW,
}
SETTINGS = dict(
    zip(
        (
            "maxDriving",
            "drivingWindow",
            "maxDrivingSpell",
            "drivingBreak",
            "firstPartBreak",
            "secondPartBreak",
            "workIsBreak",
        ),
        Law._fields,
        strict=True,
    )
)
