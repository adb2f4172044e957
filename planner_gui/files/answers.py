"""The user's answers to questions about their files.

An answer's name is a setting, or else a sheet and a topic: `Arcs.travelTime`, `Schedule.times`, `Sheet1.sheet`.
"""

from collections.abc import Mapping

from planner_gui.files import schema
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model.problems import Problem

NOT_READ = "none"  # the answer that leaves a sheet out
DERIVE = "derive"  # whether to derive the data that a schedule came without
_SETTINGS = {plain(name): name for name in (*schema.SETTING_MEANINGS, *schema.DEFAULT_MEANINGS)}


class Answers:
    """The answers for one reading. It keeps track of the sheets that were asked about, to find stray answers."""

    def __init__(self, given: Mapping[str, str] | None = None) -> None:
        self._given = dict(given or {})
        self._sheets_asked_about: set[str] = set()

    def about(self, sheet: str) -> dict[str, str]:
        """The answers about a sheet, by their topics in lower case."""
        self._sheets_asked_about.add(plain(sheet))
        answers = {}
        for name, value in self._given.items():
            its_sheet, dot, topic = name.rpartition(".")
            if dot and plain(its_sheet) == plain(sheet):
                answers[plain(topic)] = value
        return answers

    @property
    def settings(self) -> dict[str, str]:
        return {_SETTINGS[plain(name)]: value for name, value in self._given.items() if plain(name) in _SETTINGS}

    @property
    def derives(self) -> bool:
        return any(plain(name) == DERIVE and plain(value) in ("y", "yes") for name, value in self._given.items())

    def strays(self) -> list[Problem]:
        """The answers that are about no setting, and about no sheet that was met."""
        problems = []
        for name in self._given:
            sheet, _, _ = name.rpartition(".")
            is_used = plain(name) in (*_SETTINGS, DERIVE) or plain(sheet) in self._sheets_asked_about
            if not is_used:
                meant = near_miss(name, _SETTINGS.values())
                hint = f" Is it meant to be {meant}?" if meant else ""
                problems.append(Problem(f'The answer "{name}" is about no setting or sheet, and is not used.{hint}'))
        return problems
