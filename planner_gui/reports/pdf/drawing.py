"""What every matplotlib figure shares."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

import matplotlib

_LOCK = RLock()  # matplotlib's settings and font cache are shared by all threads


@contextmanager
def drawing(dark: bool = False, size: float = 8) -> Iterator[None]:
    """Make and save a figure inside this. Text is never read as a formula."""
    paper, ink, faint = ("#1D2329", "#DFE5EB", "#38414A") if dark else ("#FFFFFF", "#1D2731", "#DDE2E7")
    settings: dict = {"text.parse_math": False, "font.size": size, "pdf.fonttype": 42, "svg.fonttype": "none"}
    settings |= dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), paper)
    settings |= dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), ink)
    settings |= dict.fromkeys(("axes.edgecolor", "grid.color", "xtick.color", "ytick.color"), faint)
    settings |= {"axes.spines.top": False, "axes.spines.right": False, "axes.axisbelow": True, "legend.frameon": False}
    settings |= {"axes.titlelocation": "left", "axes.titleweight": "bold", "axes.titlesize": size + 1}
    with _LOCK, matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def clipped(text: str, length: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"
