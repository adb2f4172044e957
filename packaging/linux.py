"""The .deb and the portable archive."""

import platform
import re
import shutil
import subprocess
import tarfile
from pathlib import Path

NAME = "linehaul-planner"
_KINDS = (
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "application/vnd.ms-excel",
    "application/vnd.ms-excel.sheet.macroEnabled.12",
    "application/vnd.ms-excel.sheet.binary.macroEnabled.12",
    "application/vnd.oasis.opendocument.spreadsheet",
    "text/csv",
)
_DESKTOP = f"""[Desktop Entry]
Type=Application
Name=Linehaul Planner
Comment=Check and plan linehaul driver schedules
Exec={NAME} %F
Icon={NAME}
Terminal=false
Categories=Office;
MimeType={";".join(_KINDS)};
InitialPreference=1
"""
_OPTIONAL = re.compile("wayland|cups")  # plug-ins that Qt does without
Entry = tuple[str, str, str]  # of PyInstaller: where it goes, where it is, and its kind


def _output(*command: object) -> str:
    return subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False).stdout


def _needs(file: Path | str) -> set[str]:
    return set(re.findall(r"NEEDED\s+(\S+)", _output("objdump", "-p", file)))


def only_needed(binaries: list[Entry]) -> list[Entry]:
    """Without the libraries of the system that only came along with something that is left out."""
    loose = {entry[0]: entry for entry in binaries if entry[2] == "BINARY" and "/" not in entry[0]}
    loose = {name: entry for name, entry in loose.items() if not name.startswith("libpython")}
    kept = [entry for entry in binaries if entry[0] not in loose]
    for entry in kept:
        kept += [loose.pop(name) for name in _needs(entry[1]) if name in loose]
    return kept


def _dependencies(program: Path) -> tuple[list[str], list[str]]:
    """The packages that hold what the program's binaries need and do not bring: required, and recommended."""
    files = [file for file in program.rglob("*") if file.is_file() and (".so" in file.name or file.parent == program)]
    brought = {file.name for file in files}
    packages = dict[str, bool]()
    places = dict(re.findall(r"^\s*(\S+) .*=> (\S+)$", _output("/sbin/ldconfig", "-p"), re.MULTILINE))
    wanted = {(name, bool(_OPTIONAL.search(file.name.lower()))) for file in files for name in _needs(file) - brought}
    for library, optional in sorted(wanted):
        owners = _output("dpkg", "-S", "*" + places[library].removeprefix("/usr")) if library in places else ""
        if not owners and not optional:
            raise SystemExit(f"{library} is not installed. docs/installing.md lists what the build needs.")
        for package in re.findall(r"^([^:\s]+):", owners)[:1]:
            packages[package] = packages.get(package, True) and optional
    packages.pop("libc6", None)
    required = [f"libc6 (>= {platform.libc_ver()[1]})", *(name for name in sorted(packages) if not packages[name])]
    return [*required, "fonts-dejavu-core"], [name for name in sorted(packages) if packages[name]]


def package(program: Path, icon: Path, version: str) -> list[Path]:
    # Not the others: stripping breaks a library whose paths were patched for its wheel.
    for pattern in ("libpython*", "*/lib-dynload/*.so", "llvmlite/binding/*.so", "numba/**/*.so"):
        _output("strip", "--strip-unneeded", *(program / "_internal").glob(pattern))
    archive = program.with_name(f"{NAME}-{version}-linux-{platform.machine()}.tar.gz")
    with tarfile.open(archive, "w:gz", compresslevel=4) as stream:
        stream.add(program, NAME, filter=lambda entry: entry.replace(uid=0, gid=0, uname="", gname="", deep=False))
    if not shutil.which("dpkg-deb"):
        return [archive]
    root = program.parent.parent / "build" / "deb"
    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree(program, root / "opt" / NAME, symlinks=True)
    architecture = _output("dpkg", "--print-architecture").strip()
    (required, recommended) = _dependencies(program)
    control = {
        "Package": NAME,
        "Version": version,
        "Architecture": architecture,
        "Maintainer": "The Linehaul Planner project",
        "Installed-Size": sum(file.lstat().st_size for file in program.rglob("*")) // 1024,
        "Depends": ", ".join(required),
        "Recommends": ", ".join(recommended),
        "Section": "misc",
        "Priority": "optional",
        "Description": "Check and plan linehaul driver schedules\n Reads schedules kept in Excel, and needs no Python.",
    }
    for name, text in {
        "DEBIAN/control": "".join(f"{key}: {value}\n" for key, value in control.items() if value),
        f"usr/share/applications/{NAME}.desktop": _DESKTOP,
        f"usr/share/icons/hicolor/scalable/apps/{NAME}.svg": icon.read_text(encoding="utf-8"),
        f"usr/share/doc/{NAME}/copyright": (program / "licences.txt").read_text(encoding="utf-8"),
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    (root / "usr" / "bin").mkdir()
    for name in (NAME, "linehaul"):
        (root / "usr" / "bin" / name).symlink_to(f"/opt/{NAME}/{name}")
    deb = program.with_name(f"{NAME}_{version}_{architecture}.deb")
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", root], check=True)
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zgzip", "-z4", "--build", root, deb], check=True)
    return [archive, deb]
