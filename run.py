"""Sets everything up in .venv on first use, and runs it. Needs nothing but Python 3.11 or newer.

python run.py             opens the window on the sample
python run.py test        runs the tests; further arguments go to pytest
python run.py check ...   runs any other `linehaul` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up() -> None:
    stamp = VENV / "set-up-for"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing the libraries into .venv. This takes a minute or two, once.", file=sys.stderr, flush=True)
    try:
        if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
            venv.create(VENV, clear=True, with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Python could not create {VENV}: {error}\nOn Debian or Ubuntu: sudo apt install python3-venv")
    install = subprocess.run(
        [str(PYTHON), "-m", "pip", "install", "--editable", f"{ROOT}[test]"], capture_output=True, errors="replace"
    )
    if install.returncode:
        sys.exit(f"{install.stderr[-3000:]}\nThe libraries could not be installed. Is there a network connection?")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is run by whatever Python the user has
        sys.exit("Linehaul Planner needs Python 3.11 or newer.")
    set_up()
    testing = arguments[:1] == ["test"]
    command = (
        ["pytest", *(arguments[1:] or ["--numprocesses", "auto", "--maxprocesses", "4"])]
        if testing
        else ["planner_gui", *(arguments or ["open", "--sample"])]
    )
    with subprocess.Popen([str(PYTHON), "-m", *command], cwd=ROOT if testing else None) as program:
        while True:
            try:
                return program.wait()
            except KeyboardInterrupt:
                continue  # the program has had the Ctrl-C too, and may be saving its plan


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
