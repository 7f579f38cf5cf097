"""`ladderlab compare`: a scenario under the rules before and after its venue's amendment."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from app.commands.arguments import read_aloud
from app.commands.progress import Progress
from engine.events import Event, as_told
from engine.explain.sentences import cited_sentence
from engine.language import Scenario, format_statement
from engine.reports.compare import NO_DIFFERENCE, under
from engine.reports.compare import compare as compare_versions
from engine.vocabulary.job import Job
from engine.vocabulary.venues import Venue, venue_title

_NOTHING = "Nothing happens."


def compare(args: Namespace) -> int:
    scenario, _ = read_aloud(args.file)
    before, after = (under(scenario, before=version).setup.rules for version in (True, False))
    print(f"{args.file}: {venue_title(before)}, against {venue_title(after)}")
    # No progress bar while the output itself scrolls on the terminal.
    with Progress(f"Comparing {args.file}", wanted=not sys.stdout.isatty()) as progress:
        first = progress.follow(_print_steps(scenario, before, after))
    print(first or NO_DIFFERENCE())
    return 0


def _print_steps(scenario: Scenario, before: Venue, after: Venue) -> Job[str | None]:
    first = None
    for step in compare_versions(scenario):
        yield step.index / len(scenario.statements)
        line = scenario.line_of(step.index)
        mark = "" if not step.differs else "   <-- first difference" if first is None else "   <-- differs"
        print(f"{line}> {format_statement(step.command)}{mark}")
        if step.differs:
            first = first or f"The first difference is at line {line}: {format_statement(step.command)}"
        was, now = _sentences(step.before, before), _sentences(step.after, after)
        # The same outcome can have a different reason on each side.
        for label, texts in (
            [("both", now)] if was == now else [("before", was or [_NOTHING]), ("after", now or [_NOTHING])]
        ):
            for text in texts:
                print(f"  {label + ':':<8}{text}")
    return first


def _sentences(events: Sequence[Event], venue: Venue) -> list[str]:
    return [cited_sentence(event, venue) for event in as_told(events)]
