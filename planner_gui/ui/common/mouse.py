"""How the mouse drags and zooms, alike on the board, in the tray and on the map."""

DRAG_DISTANCE = 5  # pixels that a pressed mouse must move before it no longer clicks
_WHEEL_NOTCH = 120  # Qt's angle for one notch, in eighths of a degree
_ZOOM_PER_NOTCH = 1.25


def wheel_zoom(angle: int) -> float:
    """The factor by which a turn of the wheel magnifies."""
    return _ZOOM_PER_NOTCH ** (angle / _WHEEL_NOTCH)
