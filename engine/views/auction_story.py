"""One auction from start to end, gathered from the record."""

from bisect import bisect_right

from msgspec import Struct

from engine import events
from engine.events import AWAY, AuctionEnded, Event, Exposed
from engine.explain.sentences import where, why_cancelled, why_ended
from engine.history.timeline import Timeline
from engine.vocabulary.templates import Template
from engine.vocabulary.venues import Venue

_ENDED = Template("It ended because {why}.")
_LEFT = Template("Of the {left:,} left: {fates}.")
_ROUTED = Template("{qty:,} routed to {market} at {price:$}")
_TRADED = Template("{qty:,} traded with {other} at {price:$}")
_RESTED = Template("{qty:,} rested, {where}")
_CANCELLED = Template("{qty:,} cancelled {why}")
_REPLACED = Template("all replaced by the changed order, which entered like a new one")


class AuctionStory(Struct, frozen=True):
    """How an auction began, and how it stands at the position in history."""

    exposed: Exposed
    filled: int
    """The size that traded while the order was exposed."""
    ended: bool
    outcome: str
    """Why it ended, and what became of the rest."""


def story(timeline: Timeline, order_id: str, number: int) -> AuctionStory | None:
    """None if the auction has not begun as of the cursor."""
    record = timeline.record
    history = {index: record.events[index] for index in record.history(order_id, timeline.cursor)}
    marks = [
        (at, each)
        for at, each in history.items()
        if isinstance(each, Exposed | AuctionEnded) and each.auction == number
    ]
    if not marks or not isinstance(exposed := marks[0][1], Exposed):
        return None
    start, (end, ending) = marks[0][0], marks[-1]
    if not isinstance(ending, AuctionEnded):
        end = stop = timeline.event_count
    else:
        stop = record.ends[bisect_right(record.ends, end)]
    filled = sum(each.qty for at, each in history.items() if start < at < end and isinstance(each, events.Traded))
    if not isinstance(ending, AuctionEnded):
        return AuctionStory(exposed, filled, False, "")
    fates = [
        fate
        for at, each in history.items()
        if end < at < stop and (fate := _fate(each, order_id, timeline.exchange.venue))
    ]
    rest = " " + _LEFT(left=ending.left, fates="; ".join(fates)) if fates and ending.left else ""
    return AuctionStory(exposed, filled, True, _ENDED(why=why_ended(ending, timeline.exchange.venue)) + rest)


def _fate(event: Event, order_id: str, venue: Venue) -> str | None:
    match event:
        case events.Traded():
            other = event.seller if event.buyer == order_id else event.buyer
            template = _ROUTED if other.startswith(AWAY) else _TRADED
            return template(qty=event.qty, market=other.removeprefix(AWAY), other=other, price=event.price)
        case events.Rested():
            return _RESTED(qty=event.qty, where=where(event.rank, event.display))
        case events.Cancelled():
            return _CANCELLED(qty=event.qty, why=why_cancelled(event, venue))
        case events.Replaced():
            return _REPLACED()
    return None
