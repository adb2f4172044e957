"""Names as people write them."""

import difflib
import re
from collections.abc import Iterable


def plain(title: object) -> str:
    """A name without case, spaces or punctuation."""
    return "".join(character for character in str(title).casefold() if character.isalnum())


def near_miss(written: object, names: Iterable[str]) -> str | None:
    by_plain = {plain(name): name for name in names}
    bare = plain(re.sub(r"[(\[].*", "", str(written)))  # without a unit in brackets
    close = difflib.get_close_matches(bare, by_plain, n=1, cutoff=0.8)
    swapped = (key for key in by_plain if len(key) > 2 and sorted(key) == sorted(bare))
    return by_plain.get(next(iter(close), next(swapped, "")))
