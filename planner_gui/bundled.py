"""The files that ship with the program: inside the package once it is installed, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
SAMPLES = _ROOT / "sample_data"
DOCS = _ROOT / "docs"
SAMPLE = (SAMPLES / "mid-atlantic.xlsx", SAMPLES / "mid-atlantic-draft.xlsx")
