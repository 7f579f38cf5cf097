"""A scenario that can be added to, rewound, and continued from any point."""

from collections.abc import Sequence

from msgspec.structs import replace

from engine.commands import Command
from engine.events import Event
from engine.exchange import Exchange
from engine.journal.record import Record
from engine.language.statements import Scenario, Statement

Line = tuple[Statement, ...]

# With 32 to 64 evenly spaced checkpoints, a rewind replays at most a thirty-second of the run.
_CHECKPOINTS = 64


class Timeline:
    """`exchange` is the state after the first `cursor` statements."""

    def __init__(self, scenario: Scenario) -> None:
        self.header = replace(scenario, statements=(), lines=())
        self.statements: list[Statement] = []
        self.record = Record()
        self.cursor = 0
        self.abandoned: list[Line] = []
        """Earlier lines of play, oldest first."""
        self.exchange = self._latest = Exchange(scenario.setup)
        self._interval = 128
        self._checkpoints = [self.exchange.fork()]
        for statement in scenario.statements:
            self.append(statement)

    @property
    def in_past(self) -> bool:
        return self.cursor < len(self.statements)

    @property
    def event_count(self) -> int:
        """How many events have happened as of the cursor."""
        return self.record.ends[self.cursor]

    def scenario(self) -> Scenario:
        return replace(self.header, statements=tuple(self.statements))

    def append(self, statement: Statement) -> Sequence[Event]:
        """Add a statement at the end. If the engine raises, the timeline is left as it was."""
        assert not self.in_past
        try:
            events = self.exchange.submit(statement) if isinstance(statement, Command) else ()
        except Exception:
            self.exchange = self._latest = self.state_at(self.cursor)
            raise
        self.record.add(self.exchange, events)
        self.statements.append(statement)
        self.cursor += 1
        if self.cursor % self._interval == 0:
            self._checkpoints.append(self.exchange.fork())
            if len(self._checkpoints) > _CHECKPOINTS:
                del self._checkpoints[1::2]
                self._interval *= 2
        return events

    def seek(self, position: int) -> None:
        position = max(0, min(position, len(self.statements)))
        if position == len(self.statements):
            self.exchange = self._latest
        elif 0 <= position - self.cursor <= position % self._interval:
            self._replay(self.exchange, self.cursor, position)
        else:
            self.exchange = self.state_at(position)
        self.cursor = position

    def state_at(self, position: int) -> Exchange:
        """A new exchange, as it was after `position` statements."""
        number = position // self._interval
        return self._replay(self._checkpoints[number].fork(), number * self._interval, position)

    def branch(self, *, keep: bool = True) -> None:
        """Make the cursor the end. What followed it is kept as an abandoned line."""
        if not self.in_past:
            return
        if keep and (line := tuple(self.statements)) not in self.abandoned:
            self.abandoned.append(line)
        del self.statements[self.cursor :], self._checkpoints[self.cursor // self._interval + 1 :]
        self.record.cut(self.cursor)
        self._latest = self.exchange

    def switch_to(self, line: Line, *, keep: bool = True) -> int:
        """Make another line the present one, and return how many statements the two share."""
        shared = shared_start(self.statements, line)
        self.seek(shared)
        self.branch(keep=keep)
        self.abandoned = [other for other in self.abandoned if other != line]
        for statement in line[shared:]:
            self.append(statement)
        return shared

    def _replay(self, exchange: Exchange, start: int, stop: int) -> Exchange:
        for statement in self.statements[start:stop]:
            if isinstance(statement, Command):
                exchange.submit(statement)
        return exchange


def shared_start(one: Sequence[Statement], other: Sequence[Statement]) -> int:
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a is not b and a != b)
    return next(differing, min(len(one), len(other)))
