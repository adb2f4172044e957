"""Wildcards in the names of input files, which Windows leaves to the program."""

import glob
import os
import sys
from pathlib import Path
from typing import Any

import typer


def input_files(help: str) -> Any:
    """A command's argument whose wildcards are expanded.

    Typer's own expansion is off, since it would also turn an output's name into another file's.
    """
    return typer.Argument(help=help, callback=_expanded)


def _expanded(given: Any) -> Any:
    if given is None:
        return []  # older versions of Typer fail on None
    if sys.platform != "win32":
        return given
    if isinstance(given, list | tuple):
        return [match for path in given for match in _matches(path)]
    matches = _matches(given)
    if len(matches) > 1:
        raise typer.BadParameter(f"{given} stands for {len(matches)} files, and one is needed.")
    return matches[0]


def _matches(path: Path | str) -> list[Path]:
    """A name such as `night [old].xlsx` is no pattern if that file exists."""
    if os.path.exists(path):  # noqa: PTH110 - Path.exists may raise for a name with a wildcard
        return [Path(path)]
    pattern = os.path.expandvars(os.path.expanduser(path))  # noqa: PTH111 - Path's raises for an unknown user
    names = sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207
    return [Path(name) for name in names] if names else [Path(pattern)]
