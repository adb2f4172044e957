"""Whether Qt can show a window here. Qt itself would abort, and blame the wrong library."""

import ctypes
import os
import subprocess
import sys

# The libraries that Qt needs, each with its package on Debian and Ubuntu, and on Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}
TRY_QT = "--try-qt"  # the built program has no -c
_START_QT = "from PySide6.QtGui import QGuiApplication; QGuiApplication([])"


def why_no_window() -> str | None:
    """The reason in words, or None if there can be one."""
    if sys.platform in ("win32", "darwin"):
        return None
    platform = os.environ.get("QT_QPA_PLATFORM")
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    needs_screen = not platform or platform.startswith(("xcb", "wayland"))
    if needs_screen and not display:
        return "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)."
    if advice := missing_libraries(_ALWAYS):
        return advice
    if needs_screen and not _qt_starts():
        return missing_libraries(_FOR_X11) or f"the display {display} does not answer."
    return None


def _qt_starts() -> bool:
    """Tried in a process of its own, which Qt may abort."""
    arguments = [TRY_QT] if getattr(sys, "frozen", False) else ["-c", _START_QT]
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=False).returncode == 0


def missing_libraries(libraries: dict[str, tuple[str, str]]) -> str | None:
    """Says how to install those that are missing; None if all are there."""
    missing = {name: packages for name, packages in libraries.items() if not _can_load(name)}
    if not missing:
        return None
    debian = " ".join(dict.fromkeys(on_debian for on_debian, _ in missing.values()))
    fedora = " ".join(dict.fromkeys(on_fedora for _, on_fedora in missing.values()))
    return (
        f"Qt needs {', '.join(missing)}.\n"
        f"  On Debian or Ubuntu: sudo apt install {debian}\n  On Fedora: sudo dnf install {fedora}"
    )


def _can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
