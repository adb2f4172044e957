"""Runs the tests on the oldest libraries that pyproject.toml allows: python packaging/floors.py [PYTEST ARGUMENTS]

It sets them up in build/floors. What those libraries need in turn is taken at its newest, as a user would get it.
"""

import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / "build" / "floors"
_FLOOR = re.compile(r"([\w.-]+)>=([\w.]+)")


def pinned_floors() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"]:
        floor = _FLOOR.match(requirement)
        if floor is None:
            raise SystemExit(f"{requirement} has no floor.")
        pins.append(f"{floor[1]}=={floor[2]}")
    return pins


def main(arguments: list[str]) -> int:
    python = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(VENV, with_pip=True)
    install = [python, "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}[test]", *pinned_floors()]
    subprocess.run(install, check=True)
    tests = [python, "-m", "pytest", *(arguments or ["--numprocesses", "auto", "--maxprocesses", "4"])]
    return subprocess.run(tests, cwd=ROOT, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
