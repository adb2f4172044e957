"""What every matplotlib figure shares."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any, NamedTuple

import matplotlib

PAGE = (11.69, 8.27)  # inches; A4 on its side, which also fits Letter when scaled
UPRIGHT_PAGE = (8.27, 11.69)
INK = "#1D2731"
HEADING_SHADE = "#EAEEF2"  # behind the name of a domicile or a location

# Of a page on its side. Sizes of text are in points.
TITLE_SIZE = 13
TITLE_LETTERS = 100  # a longer title is cut short
SUBTITLE_SIZE = 9

_LOCK = RLock()  # matplotlib's settings and font cache are shared by all threads
_TRUE_TYPE = 42  # the kind of font in a PDF whose text can be searched and copied


class _Palette(NamedTuple):
    """The colours of a figure's background, its text, and its axes and grid."""

    paper: str
    ink: str
    faint: str


_LIGHT = _Palette(paper="#FFFFFF", ink=INK, faint="#DDE2E7")
_DARK = _Palette(paper="#1D2329", ink="#DFE5EB", faint="#38414A")


@contextmanager
def drawing(dark: bool = False, size: float = 8) -> Iterator[None]:
    """Make and save a figure inside this. `size` is that of its text, which is never read as a formula."""
    palette = _DARK if dark else _LIGHT
    settings: dict[Any, object] = {
        "text.parse_math": False,
        "font.size": size,
        "pdf.fonttype": _TRUE_TYPE,
        "svg.fonttype": "none",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "axes.titlelocation": "left",
        "axes.titleweight": "bold",
        "axes.titlesize": size + 1,
        "legend.frameon": False,
    }
    settings |= dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), palette.paper)
    settings |= dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), palette.ink)
    settings |= dict.fromkeys(("axes.edgecolor", "grid.color", "xtick.color", "ytick.color"), palette.faint)
    with _LOCK, matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def clipped(text: str, length: int) -> str:
    """The text on one line, cut short with an ellipsis if it has more than `length` letters."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"
