"""Uses the built program as a stranger would: python packaging/smoke.py FOLDER

It runs from another folder, with an empty home and no Python on the path. Started by root, it runs as `nobody`.
With an X display and xdotool, it drives the window by keys too.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


class Stranger:
    """Runs the installed program as a user who has nothing else: no Python, no settings and no cache."""

    def __init__(self, program: Path, home: Path) -> None:
        self.program = program
        self.home = home
        self.samples = next(
            path for folder in (program, program.parent / "Resources") for path in folder.rglob("sample_data")
        )
        kept = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY", "SYSTEMROOT") if name in os.environ}
        homes = dict.fromkeys(("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "TEMP", "PATH"), str(home))
        self.how: dict[str, Any] = {"cwd": home, "env": kept | homes | {"LANG": "C.UTF-8"}}
        if os.name == "posix" and os.geteuid() == 0:
            shutil.chown(home, "nobody")
            if "XAUTHORITY" in kept:
                self.how["env"]["XAUTHORITY"] = key = shutil.copy(kept["XAUTHORITY"], home)
                shutil.chown(key, "nobody")
            self.how |= {"user": "nobody", "group": 65534, "extra_groups": []}

    def linehaul(self, *arguments: object, status: int = 0) -> str:
        command = [str(part) for part in (self.program / "linehaul", *arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, check=False, **self.how)
        expect(done.returncode == status, f"linehaul {arguments[0]} ends with {status}", done.stderr)
        return done.stdout + done.stderr * ("--json" not in arguments)

    def has(self, name: str, start: bytes) -> bool:
        return (self.home / name).exists() and (self.home / name).read_bytes().startswith(start)


def expect(holds: object, what: str, details: str = "") -> None:
    if not holds:
        raise SystemExit(f"FAILED: {what}\n{details}")
    print(f"ok  {what}", flush=True)


def wait_for(what: str, holds: Callable[[], object], seconds: float = 60) -> None:
    began = time.monotonic()
    while not holds() and time.monotonic() - began < seconds:
        time.sleep(0.02)
    expect(holds(), f"{what} ({time.monotonic() - began:.1f} s)")


def xdotool(*arguments: str) -> list[str]:
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True, check=False).stdout.split()


def titled(pattern: str) -> list[str]:
    return xdotool("search", "--onlyvisible", "--name", pattern)


def press(pattern: str, *keys: str, text: str = "") -> None:
    wait_for(f"a window called {pattern}", lambda: titled(pattern))
    xdotool("windowfocus", "--sync", titled(pattern)[-1])
    time.sleep(0.5)
    xdotool("type", text)
    xdotool("key", "--delay", "150", *keys)


def drive_window(user: Stranger) -> None:
    with subprocess.Popen([user.program / "linehaul-planner"], **user.how) as window:
        try:
            wait_for("the window appears", lambda: titled("^Linehaul Planner$"))
            press("^Linehaul Planner$", "alt+f", "m")
            wait_for("the code is compiled in the background", lambda: any(user.home.rglob("prepared")), 400)
            press("mid-atlantic-draft", "ctrl+r")
            press("^Linehaul Planner$", "alt+t", "ctrl+a", "3", "Return")
            press("^Plan 1", "ctrl+s")
            press("^Save the schedule", "Return", text="window.xlsx")
            press("^window.xlsx", "alt+f", "e", "g")
            press("^Gantt chart", "Return", text="window.pdf")
            wait_for("the window exports a PDF", lambda: user.has("window.pdf", b"%PDF"))
            press("^window.xlsx", "F1")
            press("manual$", "Escape")
            press("^window.xlsx", "ctrl+q")
            expect(window.wait(30) == 0, "the window closes")
        finally:
            window.kill()
    expect(
        "Compiling" not in user.linehaul("plan", user.samples / "capital.xlsx", "-o", "a.xlsx", "--seconds", 1), "once"
    )
    user.linehaul("check", "window.xlsx")


def use_commands(user: Stranger) -> None:
    data = user.samples / "mid-atlantic.xlsx"
    draft = user.samples / "mid-atlantic-draft.xlsx"
    expect(json.loads(user.linehaul("check", data, draft, "--json", status=1))["errors"], "the draft has errors")
    user.linehaul("fix", data, draft, "-o", "mended.xlsx")
    user.linehaul("plan", user.samples / "capital.xlsx", "-o", "plan.xlsx", "--seconds", 3)
    user.linehaul("check", "plan.xlsx", "--report", "plan.pdf")
    expect(user.has("plan.pdf", b"%PDF"), "the report is a PDF")
    user.linehaul("whatif", "plan.xlsx", "--change", "maxDay=12:00", "-o", "scenario.xlsx", "--seconds", 1)
    for command, sample, seconds in (
        ("consolidate", "spain-30", 5),
        ("shuttle", "bottler", 25),
        ("milkrun", "parts", 10),
    ):
        user.linehaul(command, user.samples / f"{sample}.xlsx", "-o", f"{sample}.xlsx", "--seconds", seconds)
        user.linehaul("export", "gantt", f"{sample}.xlsx", "-o", f"{sample}.pdf")
        expect(user.has(f"{sample}.pdf", b"%PDF"), f"the plan of {command} is drawn")
    (user.home / "duty.csv").write_text("duty;from;to;begin;finish;task\n1;Köln;Köln;8:00;9:00;idle\n", "cp1252")
    user.linehaul("mapping", "duty.csv", "-o", "mapping.json")
    user.linehaul("check", "duty.csv", "--mapping", "mapping.json")
    expect("Łódź" in user.linehaul("check", "Łódź.xlsx", status=2), "redirected output is UTF-8")
    before = (user.home / "plan.xlsx").read_bytes()
    user.linehaul("template", "pla?.xlsx", status=2)
    expect((user.home / "plan.xlsx").read_bytes() == before, "a wildcard in an output's name is refused")


def logged(log: Path) -> bytes:
    return log.read_bytes() if log.exists() else b""


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        user = Stranger(Path(sys.argv[1]).resolve(), Path(home))
        log = Path(user.linehaul("--where-is-the-log").strip())  # Windows keeps it in the true home all the same
        before = logged(log)
        if "DISPLAY" in os.environ and shutil.which("xdotool"):
            drive_window(user)
        else:
            print("The window is not driven: that needs an X display and xdotool.")
        use_commands(user)
        licences = (user.samples.parent / "licences.txt", user.program / "licences.txt")
        text = next(path for path in licences if path.exists()).read_text(encoding="utf-8")
        expect("GNU LESSER GENERAL PUBLIC LICENSE" in text, "the licences include the LGPL")
        expect(logged(log) == before, f"no error was logged in {log}", logged(log).decode(errors="replace"))


if __name__ == "__main__":
    main()
