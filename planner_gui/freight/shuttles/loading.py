"""The product mix: which cases go on which trip of a lane."""

import math
from collections.abc import Mapping, Sequence

_HAIR = 1e-9


def loaded(
    cargo: Mapping[str, int], density: Mapping[str, float], volumes: Sequence[float]
) -> tuple[list[dict[str, int]], dict[str, int]]:
    """The cases on each trip, and those that are left. The bulkiest go first, and small ones fill the gaps."""
    left = dict(cargo)
    trips = list[dict[str, int]]()
    products = sorted(cargo, key=lambda product: (density[product], product))
    for room in volumes:
        trips.append({})
        for product in products:
            if cases := min(left[product], math.floor(room * density[product] + _HAIR)):
                trips[-1][product], left[product], room = cases, left[product] - cases, room - cases / density[product]
    return trips, {product: cases for product, cases in left.items() if cases}


def room_for(cargo: Mapping[str, int], density: Mapping[str, float], volume: float, hopeful: bool) -> float:
    """What a trip of this volume takes of the cargo, in whole cases: at most, or at least."""
    sizes = {density[product] for product in cargo}
    if len(sizes) == 1:
        return math.floor(volume * min(sizes) + _HAIR) / min(sizes)
    fits_whole = sum(cases / density[product] for product, cases in cargo.items()) <= volume + _HAIR
    return volume if hopeful or fits_whole else max(0.0, volume - 1 / min(sizes))
