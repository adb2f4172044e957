"""What the methods are doing, as the user reads it in a run's progress."""

SEARCHING = "Moving loads between drivers"
GENERATING = "Weighing up possible days"
LOWERING_THE_PRICE = "Lowering the price"


def diving(fewest_drivers: bool) -> str:
    return "Looking for fewer drivers" if fewest_drivers else "Looking for a lower price"
