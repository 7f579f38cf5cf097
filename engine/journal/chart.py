"""The latest quotes, trades and one order's prices, step by step, for drawing."""

from bisect import bisect_left

from msgspec import Struct

from engine.events import Cancelled, Reduced, Replaced, Repriced, Rested, Traded
from engine.journal.record import Sample
from engine.journal.timeline import Timeline


class Point(Struct, gc=False):
    """The market after one step. Zero stands for no price."""

    time: int
    quotes: Sample
    trades: list[int]
    rank: int = 0
    display: int = 0


def points(timeline: Timeline, order_id: str | None, most: int) -> list[Point]:
    record = timeline.record
    stop = bisect_left(record.sampled, timeline.cursor)
    numbers = range(max(0, stop - most), stop)
    history = record.history(order_id, timeline.cursor) if order_id else ()
    rank = display = left = seen = 0
    found = []
    for number in numbers:
        at = record.sampled[number]
        while seen < len(history) and history[seen] < record.ends[at + 1]:
            event = record.events[history[seen]]
            seen += 1
            if isinstance(event, Rested | Repriced) and event.order == order_id:
                rank, display = event.rank or 0, event.display or 0
                left = event.qty if isinstance(event, Rested) else left
            elif isinstance(event, Reduced):
                left = event.qty
            elif isinstance(event, Traded):
                left -= event.qty
            if left <= 0 or isinstance(event, Cancelled | Replaced):
                rank = display = 0
        trades = [event.price for event in record.events_of(at, at + 1) if isinstance(event, Traded)]
        found.append(Point(record.times[at], record.sample(number), trades, rank, display))
    return found
