"""Builds the installed program for this system into dist/: python packaging/build.py

It sets itself up in build/venv, so that only what the program needs can get into it.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
VENV = ROOT / "build" / "venv"
MADE = ROOT / "build" / "made"
DIST = ROOT / "dist"
PROGRAM = DIST / "linehaul-planner"
_WINDOWS_VERSION = """VSVersionInfo(ffi=FixedFileInfo(filevers={0}, prodvers={0}), kids=[
  StringFileInfo([StringTable("040904B0", [StringStruct("ProductName", "Linehaul Planner"),
    StringStruct("FileDescription", "Linehaul Planner"), StringStruct("ProductVersion", "{1}"),
    StringStruct("FileVersion", "{1}")])]),
  VarFileInfo([VarStruct("Translation", [1033, 1200])])])
"""


def run(*command: object) -> None:
    subprocess.run([str(part) for part in command], cwd=ROOT, check=True)


def make_icons() -> None:
    from PIL import Image
    from PySide6.QtGui import QGuiApplication, QIcon

    _app = QGuiApplication(["", "-platform", "offscreen"])
    QIcon(str(ROOT / "resources" / "icon.svg")).pixmap(1024, 1024).save(str(MADE / "icon.png"))
    for suffix in (".ico", ".icns"):
        Image.open(MADE / "icon.png").save(MADE / f"icon{suffix}")


def for_windows(version: str) -> list[Path]:
    archive = shutil.make_archive(str(DIST / f"linehaul-planner-{version}-windows"), "zip", DIST, PROGRAM.name)
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (nsis := shutil.which("makensis") or shutil.which("makensis", path=str(usual))):
        raise SystemExit(f"Built {archive}. The installer needs NSIS, which is not installed.")
    installer = DIST / f"linehaul-planner-{version}-setup.exe"
    names = {"VERSION": version, "PROGRAM": PROGRAM, "ICON": MADE / "icon.ico", "OUT": installer}
    run(nsis, "-V2", *(f"-D{name}={value}" for name, value in names.items()), HERE / "installer.nsi")
    return [Path(archive), installer]


def for_macos(version: str) -> list[Path]:
    folder = ROOT / "build" / "dmg"
    image = DIST / f"linehaul-planner-{version}-macos-{platform.machine()}.dmg"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(DIST / "Linehaul Planner.app", folder / "Linehaul Planner.app", symlinks=True)
    (folder / "Applications").symlink_to("/Applications")
    run("hdiutil", "create", "-volname", "Linehaul Planner", "-srcfolder", folder, "-ov", "-format", "UDZO", image)
    return [image]


def build() -> None:
    import licences
    import linux

    from planner_gui import __version__

    MADE.mkdir(parents=True, exist_ok=True)
    make_icons()
    licences.write(MADE / "licences.txt")
    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    (MADE / "version.txt").write_text(_WINDOWS_VERSION.format(numbers, __version__), encoding="utf-8")
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", HERE / "linehaul.spec")
    licences.write(PROGRAM / "licences.txt", PROGRAM)
    if sys.platform == "linux":
        made = linux.package(PROGRAM, ROOT / "resources" / "icon.svg", __version__)
    else:
        made = for_windows(__version__) if sys.platform == "win32" else for_macos(__version__)
    for path in made:
        print(f"Built {path} ({path.stat().st_size / 1e6:,.0f} MB)")


def main() -> None:
    if Path(sys.prefix).resolve() == VENV.resolve():
        build()
        return
    python = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(VENV, with_pip=True)
    run(python, "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}[packaging]")
    run(python, __file__)


if __name__ == "__main__":
    main()
