"""What an order did on a copy of the exchange, in words to follow "would"."""

from collections import Counter
from collections.abc import Sequence

from engine import events
from engine.book.order import Order, Status
from engine.events import Event
from engine.explain.sentences import party, until, where_now
from engine.vocabulary.side import BUY
from engine.vocabulary.templates import Template, listed

_MOST_NAMED = 2

_THEN = Template("{first}, and then {second}")
_BUT = Template("{first}, but {second}")
_THE_REST = Template("{first}. The other {qty:,} would {second}")
_MOVES_TO = Template("move to {rank:$}")
_REACHES = Template("have its discretion move to {price:$}")
_FADES = Template("get nothing from {market}, whose quote fades")
_TRADES = Template("{side} {deals}")
_DEAL = Template("{qty:,} {to} {other} at {price:$}")
_AT_ONE_PRICE = Template("{qty:,} in all at {price:$}")
_AT_MANY_PRICES = Template("{qty:,} in all, at prices from {lowest:$} to {highest:$}")

_RESTS = Template("{verb}: {where}")
_MOVES = Template("be {where}")
_UNRANKED = Template("wait with no price")
_NEW_DISCRETION = Template("have discretion to {price:$}")
_LOSES_DISCRETION = Template("have no discretion")
_EXPOSED = Template("be exposed by SUM at {price:$}")
_CANCELLED = Template("be cancelled")
_QUEUED = Template("be queued until {until}")
_WAITS = Template("wait at its new price")
_REPOSTED = Template("be re-priced to {price:$} at {market}")
_POSTED = Template("be posted to {market} at {price:$}")


def forecast(before: Order | None, after: Order, own: Sequence[Event]) -> str:
    """`own` are the events that speak of the order. The words are empty if nothing became of it."""
    trades = [event for event in own if isinstance(event, events.Traded)]
    steps = [_TRADES(side=after.side, deals=_deals(after, trades))] if trades else []
    steps += [_FADES(market=event.market) for event in own if isinstance(event, events.Returned)][:1]
    first = _BUT(first=steps[0], second=steps[1]) if steps[1:] else "".join(steps)
    if trades and (move := _move_before(before, own[0])):
        first = _THEN(first=move, second=first)
    ending = _ending(before, after, own)
    if not (first and ending):
        return first or ending
    left = sum(event.qty for event in own if isinstance(event, events.Cancelled)) or after.open
    return (_THE_REST if trades else _THEN)(first=first, second=ending, qty=left)


def _move_before(before: Order | None, first: Event) -> str:
    """The move that brings a resting order to its trades."""
    if before is None or not isinstance(first, events.Repriced) or first.rank is None:
        return ""
    if first.rank != before.rank:
        return _MOVES_TO(rank=first.rank)
    return _REACHES(price=first.discretion) if first.discretion else ""


def _deals(order: Order, trades: Sequence[events.Traded]) -> str:
    sizes = Counter[tuple[str, int]]()
    for trade in trades:
        sizes[trade.seller if order.side is BUY else trade.buyer, trade.price] += trade.qty
    if len(sizes) > _MOST_NAMED:
        lowest, highest = (pick(price for _, price in sizes) for pick in (min, max))
        template = _AT_ONE_PRICE if lowest == highest else _AT_MANY_PRICES
        return template(qty=sizes.total(), price=lowest, lowest=lowest, highest=highest)
    to = "from" if order.side is BUY else "to"
    return listed([_DEAL(qty=qty, to=to, other=party(other), price=price) for (other, price), qty in sizes.items()])


def _ending(before: Order | None, after: Order, own: Sequence[Event]) -> str:
    if after.status is Status.RESTING:
        return _on_the_book(before, after, own)
    for event in reversed(own) if after.status is not Status.FILLED else ():
        match event:
            case events.Cancelled():
                return _CANCELLED()
            case events.Exposed():
                return _EXPOSED(price=event.price)
            case events.Queued():
                return _QUEUED(until=until(event.until))
            case events.PostedAway():
                return (_REPOSTED if before and before.posted_at else _POSTED)(market=event.market, price=event.price)
            case events.Waiting():
                return _WAITS()
    return ""


def _on_the_book(before: Order | None, after: Order, own: Sequence[Event]) -> str:
    priced = [event for event in own if isinstance(event, events.Rested | events.Repriced)]
    if before is None or any(isinstance(event, events.Rested) for event in priced):
        verb = (priced and priced[-1].clause.fact("verb")) or "rest"
        return _UNRANKED() if after.rank is None else _RESTS(verb=verb, where=where_now(after))
    if (after.rank, after.display) != (before.rank, before.display):
        return _UNRANKED() if after.rank is None else _MOVES(where=where_now(after))
    if after.discretion == before.discretion:
        return ""
    return _NEW_DISCRETION(price=after.discretion) if after.discretion else _LOSES_DISCRETION()
