"""LibreOffice as the judge of what a workbook's formulas give."""

import re
import shutil
import subprocess
import zipfile
from collections import defaultdict

import pytest

_STORED = re.compile(rb"(<f\b[^>]*/>|</f>)<v\b[^>]*?(?:/>|>[^<]*</v>)")


def recalculated(paths, folder):
    """Copies in `folder`. It keeps stored values where it finds them, so they are dropped first."""
    office = shutil.which("soffice")
    if office is None:
        pytest.skip("LibreOffice is not installed")
    bare = folder / "bare"
    bare.mkdir(parents=True)
    for path in paths:
        with zipfile.ZipFile(path) as old, zipfile.ZipFile(bare / path.name, "w") as new:
            for name in old.namelist():
                new.writestr(name, _STORED.sub(rb"\1", old.read(name)) if "worksheets/" in name else old.read(name))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *sorted(bare.iterdir())]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / path.name for path in paths]


def rows_of_drivers(sheet):
    rows = defaultdict(list)
    for cell in sheet["A"][1:]:
        if cell.value is not None:
            rows[str(cell.value)].append(cell.row)
    return rows
