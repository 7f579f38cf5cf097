"""One scenario under the rules before and after its venue's amendment."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from engine.events import REMARKS, Event, Refused, Rejected, Repriced
from engine.exchange import Exchange
from engine.history.timeline import Timeline
from engine.language.statements import Scenario
from engine.vocabulary.commands import Command
from engine.vocabulary.job import STRIDE, Job
from engine.vocabulary.templates import Template

NO_DIFFERENCE = Template("No difference: this scenario does the same before and after the amendment.")
_FIRST = Template("This is the first difference.")
_DIFFERS_TOO = Template("This step differs too. The first difference is at step {first}.")
_SAME_HERE = Template("The same events at this step. The first difference is at step {first}.")


class Comparison(Struct, frozen=True):
    """One command's events under both versions. `index` is its place among the statements."""

    index: int
    command: Command
    before: Sequence[Event]
    after: Sequence[Event]

    @property
    def differs(self) -> bool:
        return _outcome(self.before) != _outcome(self.after)


class SideBySide(Struct, frozen=True):
    """A whole scenario, played under both versions of the rules."""

    timelines: list[Timeline]
    """Before the amendment, and after."""
    steps: list[Comparison]
    first: int | None
    """The number, from 1, of the first step that differs."""

    def verdict(self, number: int) -> str:
        """On the step with this number. 0 is the start, before any step."""
        if self.first is None:
            return NO_DIFFERENCE()
        if number == self.first:
            return _FIRST()
        return (_DIFFERS_TOO if number and self.steps[number - 1].differs else _SAME_HERE)(first=self.first)


def under(scenario: Scenario, *, before: bool) -> Scenario:
    return replace(scenario, setup=replace(scenario.setup, before=before))


def compare(scenario: Scenario) -> Iterator[Comparison]:
    before, after = (Exchange(under(scenario, before=version).setup) for version in (True, False))
    for index, statement in enumerate(scenario.statements):
        if isinstance(statement, Command):
            yield Comparison(index, statement, before.submit(statement), after.submit(statement))


def side_by_side(scenario: Scenario) -> Job[SideBySide]:
    """The comparison, with timelines on which any step of it can be looked at."""
    before, after = (Timeline(under(replace(scenario, statements=()), before=version)) for version in (True, False))
    steps: list[Comparison] = []
    first = None
    for index, statement in enumerate(scenario.statements):
        events = before.append(statement), after.append(statement)
        if isinstance(statement, Command):
            steps.append(Comparison(index, statement, *events))
            first = first or (len(steps) if steps[-1].differs else None)
        if not (index + 1) % STRIDE:
            yield index / len(scenario.statements)
    return SideBySide([before, after], steps, first)


def _outcome(events: Sequence[Event]) -> list[object]:
    """What happened, without the remarks on why: two refusals for different reasons are the same outcome."""
    return [_without_detail(event) for event in events if not isinstance(event, REMARKS)]


def _without_detail(event: Event) -> object:
    """A move is the same whatever size earlier steps have left the order."""
    if isinstance(event, Rejected | Refused):
        return type(event), event.order
    return replace(event, shown=0) if isinstance(event, Repriced) else event
