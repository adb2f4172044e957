"""The licences of all that the built program brings along."""

import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

_ROOT = Path(__file__).resolve().parent.parent
_TEXTS = re.compile("LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_QT = """Qt and PySide6 are used under the GNU Lesser General Public License, version 3. They are unchanged, and lie as
separate libraries in the program's folder, where you may replace them. Their sources are published by the Qt Project.
The licence's text follows, with that of the General Public License on which it rests."""


def _distributions() -> list[metadata.Distribution]:
    found = {}
    names = ["linehaul-planner"]
    for name in names:
        distribution = metadata.distribution(name)
        if distribution.name not in found:
            found[distribution.name] = distribution
            needs = map(Requirement, distribution.requires or ())
            names += [need.name for need in needs if not need.marker or need.marker.evaluate({"extra": ""})]
    return sorted([*found.values()][1:], key=lambda each: each.name.casefold())


def _sections() -> Iterator[tuple[str, str]]:
    for folder in ("resources", "sample_data"):
        yield folder, (_ROOT / folder / "README.md").read_text(encoding="utf-8")
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    python = next((file for place in places for file in place.glob("LICENSE*")), None)
    yield f"Python {sys.version.split()[0]}", python.read_text(encoding="utf-8") if python else "PSF License"
    yield "Qt", _QT
    for name in ("LGPL-3", "GPL-3"):
        yield name, (_ROOT / "packaging" / f"{name}.txt").read_text(encoding="utf-8")
    for each in _distributions():
        files = [file for file in each.files or () if _TEXTS.match(file.name) and file.suffix not in (".py", ".pyc")]
        declared = each.metadata.get("License-Expression") or each.metadata.get("License") or ""
        texts = (Path(file.locate()).read_text(encoding="utf-8", errors="replace") for file in files)
        yield f"{each.name} {each.version}", "\n\n".join(dict.fromkeys([declared[:200], *texts]))


def _of_the_system(program: Path) -> Iterator[tuple[str, str]]:
    """The libraries that PyInstaller takes from a Debian system."""
    names = [f"*/{file.name}" for file in (program / "_internal").glob("lib*.so*") if not file.is_symlink()]
    if names and Path("/usr/bin/dpkg").exists():
        owners = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True, check=False).stdout
        for package in sorted(set(re.findall(r"^(lib[^:\s]+|zlib[^:\s]+):", owners, re.MULTILINE))):
            if (notice := Path("/usr/share/doc") / package / "copyright").exists():
                yield package, notice.read_text(encoding="utf-8", errors="replace")


def write(path: Path, program: Path | None = None) -> None:
    sections = [*_sections(), *(_of_the_system(program) if program else ())]
    path.write_text("".join(f"{title}\n{'=' * 80}\n{text.strip()}\n\n\n" for title, text in sections), encoding="utf-8")
