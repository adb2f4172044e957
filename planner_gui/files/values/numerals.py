"""Numbers that are kept as text, with either decimal mark, thousands separators and currency signs."""

import re
from collections.abc import Iterable

_CURRENCY = r"(?:US|CA|AU|R|C|A)?[$€£¥₹]|USD|EUR|GBP|CAD|CHF|MXN"
_SIGNED = re.compile(
    r"(?P<bracket>\()?"  # as accountants write a negative number
    rf"(?P<leading>[+-]?) ?(?:(?:{_CURRENCY}) ?)?(?P<inner>-?)"
    r"(?P<digits>[\d.,' ]*\d[.,]?(?:[eE][+-]?\d+)?)"
    rf"(?: ?(?:{_CURRENCY}))?(?P<trailing>-?)"
    r"(?(bracket)\))",
    re.ASCII,
)
_TO_ASCII = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "’": "'"})


def _digits_pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands_mark}' ])(?:\d{{2,3}}\1)*\d{{3}}"  # in threes, or in twos as in India
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal_mark}]\d*)?(?:[eE][+-]?\d+)?", re.ASCII)


_DIGITS_BY_MARK = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}


def readings(text: str) -> dict[str, float]:
    """The number under each decimal mark that the text allows. `1,234` has two that differ."""
    parts = _SIGNED.fullmatch(text.translate(_TO_ASCII).strip())
    if parts is None:
        return {}
    signs = "".join(filter(None, parts.group("bracket", "leading", "inner", "trailing")))
    if len(signs) > 1:
        return {}
    sign = -1 if signs in ("(", "-") else 1
    digits = parts["digits"].strip()
    numbers = {}
    for mark, pattern in _DIGITS_BY_MARK.items():
        if pattern.fullmatch(digits):
            ungrouped = re.sub(rf"[^\deE+{mark}-]", "", digits)
            numbers[mark] = sign * float(ungrouped.replace(",", "."))
    return numbers


def is_ambiguous(numbers: dict[str, float]) -> bool:
    """Whether the `readings` of a text differ."""
    return len(set(numbers.values())) > 1


def mark_of(cells: Iterable[object]) -> str | None:
    """The decimal mark, if some cells allow only one and all of those agree."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    marks: set[str] = set()
    for numbers in map(readings, texts):
        if len(numbers) == 1:
            marks.update(numbers)
    return marks.pop() if len(marks) == 1 else None
