"""A day of real quotes, replayed as the away markets."""

from array import array
from bisect import bisect_left
from time import perf_counter

from engine.commands import At
from engine.quotes import QuoteTape
from ui.model.desk import Desk

# Fast-forwarding may take most of a frame, since nobody is trading meanwhile.
_HURRY_BUDGET = 0.02


class Replay:
    """Rows before `first` were skipped when the replay opened. Every later row is sent, even in a seek."""

    def __init__(self, desk: Desk, tape: QuoteTape, first: int) -> None:
        self._desk = desk
        self.tape = tape
        self.first = first
        self._sent_at = array("I")
        """The statement at which each row was sent."""
        self.target: int | None = None
        """The row up to which a seek is fast-forwarding."""

    @property
    def hurrying(self) -> bool:
        return self.target is not None

    @property
    def position(self) -> int:
        """The next row, as of the timeline's cursor."""
        return self.first + bisect_left(self._sent_at, self._desk.timeline.cursor)

    def was_cut(self, kept: int) -> None:
        del self._sent_at[bisect_left(self._sent_at, kept) :]

    def seek(self, row: int) -> None:
        """Stop just before `row`. What has been played already is a rewind; the rest is played quickly."""
        row, played = max(self.first, min(row, len(self.tape.rows))), self.first + len(self._sent_at)
        self.target = row if row > played else None
        if row >= played:
            self._desk.seek(len(self._desk.timeline.statements))
        else:
            self._desk.seek(self._sent_at[row - self.first - 1] + 1 if row > self.first else self._sent_at[0])

    def jump_to_lock_or_cross(self) -> bool:
        row = self.tape.next_lock_or_cross(self.position)
        if row is not None:
            self.seek(row + 1)
        return row is not None

    def send(self, passed: float, deadline: float) -> None:
        desk, rows = self._desk, self.tape.rows
        now, stop = desk.exchange.time + desk.elapsed, self.target or len(rows)
        deadline += _HURRY_BUDGET if self.hurrying else 0
        while (at := self.position) < stop and (self.hurrying or rows[at].time <= now):
            if perf_counter() > deadline:
                now = min(now, rows[at].time)
                break
            later = [At(rows[at].time)] if rows[at].time > desk.exchange.time else []
            if desk.run(*later, rows[at].command) is None:
                self.target = None
                break
            self._sent_at.append(desk.timeline.cursor - 1)
        desk.elapsed = max(0.0, now - desk.exchange.time)
        if self.position >= stop and self.hurrying:
            self.target = None
            desk.changed.emit()
