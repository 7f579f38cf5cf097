"""A timeline as lines of text that only ever grow, for the crash journal.

It is a scenario, except that a line `@cut N` abandons all but the first N statements.
"""

from collections.abc import Iterable, Iterator, Sequence

from engine.journal.timeline import Timeline, shared_start
from engine.language.printer import format_header, format_statement
from engine.language.reader import read_scenario
from engine.language.statements import Statement

_CUT = "@cut "


def cut_line(statements: int) -> str:
    return f"{_CUT}{statements}"


def transcribe(timeline: Timeline) -> Iterator[str]:
    yield from format_header(timeline.header)
    written: Sequence[Statement] = ()
    for line in (*timeline.abandoned, timeline.statements):
        shared = shared_start(written, line)
        # The first cut also marks where the header ends.
        yield cut_line(shared)
        yield from map(format_statement, line[shared:])
        written = line


def restore(lines: Iterable[str]) -> Timeline:
    """Raises ScenarioError if the text is damaged."""
    header: list[str] | None = None
    current: list[str] = []
    abandoned: list[list[str]] = []
    for line in lines:
        if not (line.startswith(_CUT) and line[len(_CUT) :].isdecimal()):
            current.append(line)
        elif header is None:
            header, current = current, []
        elif (kept := int(line[len(_CUT) :])) < len(current):
            abandoned.append(current)
            current = current[:kept]
    *others, scenario = (read_scenario("\n".join([*(header or ()), *body])) for body in (*abandoned, current))
    timeline = Timeline(scenario)
    timeline.abandoned = [
        line for line in dict.fromkeys(each.statements for each in others) if line != scenario.statements
    ]
    return timeline
