"""Runs the command line in this process."""

from typer.testing import CliRunner

from planner_gui import bundled
from planner_gui.cli import app

CAPITAL = bundled.SAMPLES / "capital.xlsx"


def linehaul(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
