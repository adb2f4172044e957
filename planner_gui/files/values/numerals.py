"""Numbers that are kept as text, with either decimal mark, thousands separators and currency signs."""

import re
from collections.abc import Iterable

_MONEY = r"(?:US|CA|AU|R|C|A)?[$€£¥₹]|USD|EUR|GBP|CAD|CHF|MXN"
_SIGNED = re.compile(
    rf"(\()?([+-]?) ?(?:(?:{_MONEY}) ?)?(-?)([\d.,' ]*\d[.,]?(?:[eE][+-]?\d+)?)(?: ?(?:{_MONEY}))?(-?)(?(1)\))",
    re.ASCII,
)
_WITH_MARK = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{other}' ])(?:\d{{2,3}}\1)*\d{{3}})(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", re.ASCII
    )
    for mark, other in (".,", ",.")
}
_PLAINER = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "’": "'"})


def readings(text: str) -> dict[str, float]:
    """The number under each decimal mark that the text allows. `1,234` has two that differ."""
    parts = _SIGNED.fullmatch(text.translate(_PLAINER).strip())
    if parts is None or sum(map(bool, parts.group(1, 2, 3, 5))) > 1:
        return {}
    sign = -1 if parts[1] or "-" in parts.group(2, 3, 5) else 1
    digits = parts[4].strip()
    return {
        mark: sign * float(re.sub(rf"[^\deE+{mark}-]", "", digits).replace(",", "."))
        for mark, form in _WITH_MARK.items()
        if form.fullmatch(digits)
    }


def is_ambiguous(found: dict[str, float]) -> bool:
    return len(set(found.values())) > 1


def mark_of(cells: Iterable[object]) -> str | None:
    """The decimal mark, if some cells allow only one and all of those agree."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    marks = {mark for found in map(readings, texts) if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None
