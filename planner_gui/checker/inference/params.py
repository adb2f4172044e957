"""How hard the search for a legal filling tries."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class InferenceParams:
    """Limits that keep a check quick. A filling that lies beyond them is missed, and its day called illegal."""

    most_judged: int = 200  # fillings of one day
    most_judged_if_hopeless: int = 5  # where the law's breaks do not fit even with all the spare time to themselves
    ways_compared: int = 4  # to place each pattern's breaks; the one that ends the day soonest is judged first
    most_stays_tried: int = 30  # for one spell of yard work
    door_rounds: int = 8  # in each, every driver at a crowded site may move the turns once


PARAMS = InferenceParams()
