"""Edits to an open schedule."""

from dataclasses import replace

from planner_gui.editing.changes import apply


def edit(opened, make, *arguments):
    return replace(opened, verdict=apply(opened.verdict, make(opened.verdict, *arguments)))
