"""Where both built programs start. The one with no console takes files, as "Open with" gives them."""

import multiprocessing
import os
import sys
from pathlib import Path


def main() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # on Windows, without a console
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if "MPLCONFIGDIR" in os.environ:  # PyInstaller gives matplotlib a new folder, and so a search for fonts, each time
        import platformdirs

        os.environ["MPLCONFIGDIR"] = str(platformdirs.user_cache_path("linehaul-planner", appauthor=False) / "fonts")
    multiprocessing.freeze_support()
    if sys.argv[1:] == ["--try-qt"]:
        from PySide6.QtGui import QGuiApplication

        QGuiApplication([])
        return
    if sys.argv[1:] == ["--where-is-the-log"]:
        from planner_gui.log import log_file

        sys.stdout.buffer.write(str(log_file()).encode())
        return
    if Path(sys.executable).stem != "linehaul":
        sys.argv.insert(1, "open")
    from planner_gui.cli import main as command_line

    command_line()


if __name__ == "__main__":
    main()
