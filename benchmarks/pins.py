"""Shows that a change to the code changes no result: run `record` before it, and `compare` after.

python -m benchmarks.pins record FOLDER [--cases FOLDER_OF_WORKBOOKS]
python -m benchmarks.pins compare FOLDER [--only TEXT...]

Each command runs with fixed iterations and seeds. Its status, its output and the files that it writes are pinned.
The last digits of a result depend on the computer and on the libraries, so pins are not kept in the repository.
"""

import argparse
import difflib
import hashlib
import json
import os
import re
import shutil
import sys
import tempfile
import time
import zipfile
from contextlib import chdir
from pathlib import Path

from typer.testing import CliRunner

from planner_gui.cli import app

_CLOCK_TIMES = re.compile(r'"seconds": [\d.e-]+|^ *[\d.]+ s  .*\n|\b[\d.]+ s(econds?)?\b', re.MULTILINE)
_LINES_OF_A_DIFFERENCE = 12


def _digest(path: Path) -> str:
    """Of a workbook, without the part that says when it was made."""
    content = path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as book:
            parts = [name for name in sorted(book.namelist()) if not name.startswith("docProps/core")]
            content = b"".join(book.read(name) for name in parts)
    return hashlib.sha256(content).hexdigest()


def _result(command: list[str], inputs: Path) -> str:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        arguments = [word.replace("IN/", f"{inputs}/") for word in command]
        ended = CliRunner().invoke(app, arguments)
        files = [f"{path.name} {_digest(path)}" for path in sorted(Path().iterdir())]
        has_crashed = not isinstance(ended.exception, SystemExit | None)
        status = repr(ended.exception) if has_crashed else f"status {ended.exit_code}"
        text = "\n".join([status, ended.stdout, ended.stderr, *files])
        return _CLOCK_TIMES.sub("", text.replace(scratch, ""))


def record(folder: Path, cases: Path | None) -> None:
    from benchmarks.pinned_commands import commands, write_inputs

    inputs = folder / "inputs"
    shutil.rmtree(inputs, ignore_errors=True)
    write_inputs(inputs, cases)
    pins = []
    for group, command in commands(inputs):
        began = time.perf_counter()
        result = _result(command, inputs)
        pins.append({"name": f"{group}: {' '.join(command)}", "command": command, "result": result})
        print(f"{time.perf_counter() - began:5.1f} s  {result.splitlines()[0]}  {pins[-1]['name']}", flush=True)
    (folder / "pins.json").write_text(json.dumps(pins, indent=1))


def compare(folder: Path, only: list[str]) -> int:
    """The number of results that differ."""
    pins = json.loads((folder / "pins.json").read_text())
    chosen = [pin for pin in pins if any(text in pin["name"] for text in only)]
    different = 0
    for pin in chosen:
        result = _result(pin["command"], folder / "inputs")
        if result != pin["result"]:
            different += 1
            lines = list(difflib.unified_diff(pin["result"].splitlines(), result.splitlines(), n=1, lineterm=""))
            print("Differs:", pin["name"], *lines[2:_LINES_OF_A_DIFFERENCE], sep="\n  ", flush=True)
    print(f"{len(chosen) - different} of {len(chosen)} results are identical.")
    return different


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("record", "compare"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cases", type=Path, help="further workbooks to check, in folders of one case each")
    parser.add_argument("--only", nargs="+", default=[""], help="a group, or any other part of a command")
    given = parser.parse_args()
    os.environ["SOURCE_DATE_EPOCH"] = "0"  # matplotlib would put today's date into each PDF
    if given.action == "record":
        record(given.folder.resolve(), given.cases)
    elif compare(given.folder.resolve(), given.only):
        sys.exit(1)


if __name__ == "__main__":
    main()
