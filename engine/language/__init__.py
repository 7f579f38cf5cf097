"""The `.ladder` scenario language: read it, write it and play it."""

from engine.language.player import Failure, Step, play
from engine.language.printer import format_scenario, format_statement
from engine.language.reader import read_scenario
from engine.language.statements import Scenario
from engine.language.tokens import ScenarioError

__all__ = [
    "Failure",
    "Scenario",
    "ScenarioError",
    "Step",
    "format_scenario",
    "format_statement",
    "play",
    "read_scenario",
]
