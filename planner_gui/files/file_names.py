"""Names that Windows allows for a file. They are kept to on every system, since files are handed on."""

import re

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[0-9¹²³]) *(\..*)?", re.IGNORECASE | re.DOTALL)
_LONGEST = 255
_LONGEST_SUGGESTED = 100  # leaves room for the folder, within Excel's limit on a whole path


def why_forbidden(name: str) -> str | None:
    if found := _FORBIDDEN.search(name):
        character = found[0] if found[0].isprintable() else "a control character"
        return f"Windows does not allow {character} in the name of a file. Choose another name."
    if device := _DEVICE.fullmatch(name):
        return f"Windows keeps the name {device[1]} for a device. Choose another name."
    if name.endswith((" ", ".")):
        return "Windows does not allow a name that ends in a space or a point. Choose another name."
    if len(name) > _LONGEST:
        return f"The name is longer than {_LONGEST} letters. Choose a shorter one."
    return None


def allowed_name(stem: str) -> str:
    """A name for a file that is called after the user's text, such as a scenario "maxDay 10:00"."""
    stem = _FORBIDDEN.sub("-", stem)[:_LONGEST_SUGGESTED].strip(" .") or "Untitled"
    return f"_{stem}" if _DEVICE.fullmatch(stem) else stem
