"""Installs the program outside the checkout, from a wheel and from a local git URL, and tries it there.

This folder has no __init__.py, so that it does not shadow the `packaging` library.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OPEN_THE_SAMPLE = """
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from planner_gui import bundled
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.window import Window

assert "site-packages" in str(bundled.SAMPLES) and (bundled.DOCS / "guide.md").exists()
app = QApplication([])
window = Window(Preferences(QSettings("window.ini", QSettings.Format.IniFormat)))
window.show()
window.files.open(bundled.SAMPLE)
while window.files.jobs.names:
    app.processEvents()
assert window.view.totals.verdict.text() == "Not legal" and not window.windowIcon().pixmap(16).isNull()
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)

        def run(*command: object) -> None:
            environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
            subprocess.run([str(part) for part in command], cwd=work, env=environment, check=True)

        venv.create(work / "venv", with_pip=True)
        programs = work / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
        pip = programs / "python", "-m", "pip", "--quiet"
        run(*pip, "wheel", "--no-deps", ROOT)
        for source in (next(work.glob("*.whl")), f"git+{ROOT.as_uri()}"):
            run(*pip, "uninstall", "--yes", "linehaul-planner")
            run(*pip, "install", source)
            run(programs / "python", "-c", OPEN_THE_SAMPLE)
            run(programs / "linehaul", "plan", ROOT / "sample_data" / "capital.xlsx", "-o", "plan.xlsx", "--seconds", 2)
            run(programs / "linehaul", "check", "plan.xlsx", "--report", "plan.pdf")
            print(f"Works when installed from {source}")


if __name__ == "__main__":
    main()
