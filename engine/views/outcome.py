"""What came of an action, in one short line."""

from collections.abc import Sequence

from engine import events
from engine.book.order import Order, Status
from engine.history.timeline import Timeline
from engine.views.heading import TROUBLED, nbbo_change, nbbo_moved_by_user, trouble_cleared
from engine.views.lookups import earlier_events, statement_of
from engine.views.names import NO_NAMES, Names
from engine.views.story import EventKind, StoryEvent
from engine.views.viewer import EVERYTHING, Viewer
from engine.vocabulary.commands import Respond
from engine.vocabulary.prices import average_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template, capitalised

_ORDERS_NAMED = 3
_SLIDING = (Rule.SLIDE, Rule.SLIDE_LOCK_ONLY, Rule.SLIDE_MULTIPLE)
_PRICED = (events.Rested, events.Repriced)

_MORE = Template("{count:,} more orders change")
_PUBLIC_TRADES = Template("{traded} is traded")
_REFUSED = Template("the request is refused")
_NO_MOVE = Template("no order moves")
_NBBO_IS = Template("the NBBO is {condition}")
_CLEARS = Template("the {trouble} clears")

_ORDER = Template("{id} {what}")
_TRADES = Template("{side}s {traded}")
_TRADES_AND = Template("{trades} and {what}")
_MOVES_AND_TRADES = Template("{move}, then {trades}")
_AT = Template("{qty:,} at {price:$}")
_AT_AVERAGE = Template("{qty:,} at an average of {price:$}")
_RANK_MOVES = Template("{id}'s rank {way} to {price:$}")
_CUT = Template("self-trade prevention takes {qty:,} off {id}")
_DISCRETION_MOVES = Template("{id}'s discretion moves to {price:$}")

# What becomes of an order.
_FILLED = Template("is filled")
_REJECTED = Template("is rejected")
_REJECTED_LATE = Template("is rejected, {late:,} ms after the auction ended")
_EXPOSED = Template("is exposed at {price:$}")
_REPOSTED = Template("moves to {price:$} at {market}")
_POSTED = Template("is posted to {market} at {price:$}")
_CANCELLED = Template("is cancelled with {qty:,} unfilled")
_REDUCED = Template("is reduced to {qty:,}")
_QUEUED = Template("is queued")
_WAITS = Template("waits in the auction")
_UNPRICED = Template("waits without a price")
_RESTS = Template("rests at {rank:$}")
_RESTS_UNSEEN = Template("rests at {rank:$}, unseen")
_RESTS_APART = Template("{verb}, ranked at {rank:$} and showing {display:$}")
_ADJUSTED = Template("is price adjusted to {rank:$}")
_MOVES = Template("moves to {rank:$}")
_MOVES_UNSEEN = Template("moves to {rank:$}, unseen")
_MOVES_APART = Template("moves to {rank:$}, showing {display:$}")
_SHOWS = Template("now shows {display:$}")
_UNSHOWN = Template("is no longer displayed")
_LOSES_PRICE = Template("loses its price")
_LOSES_DISCRETION = Template("loses its discretion")


def outcome(
    timeline: Timeline, story: Sequence[StoryEvent], viewer: Viewer = EVERYTHING, names: Names = NO_NAMES
) -> str:
    """`story` is the events of one action. The line is empty if the heading says all that there is to say."""
    fates = (_of_order(timeline, name, own, viewer, names) for name, own in _by_order(timeline, story, viewer).items())
    parts = list(filter(None, fates))
    if len(parts) > _ORDERS_NAMED + 1:
        parts[_ORDERS_NAMED:] = [_MORE(count=len(parts) - _ORDERS_NAMED)]
    if anonymous := [each for each in story if each.kind is EventKind.TRADES and not each.order]:
        parts.insert(0, _PUBLIC_TRADES(traded=_traded(anonymous)))
    rest = [_REFUSED()] if any(isinstance(each.event, events.Refused) for each in story) else []
    if nbbo_moved_by_user(timeline, story):
        rest += [] if parts or not viewer.sees_all else [_NO_MOVE()]
    elif change := nbbo_change(story):
        troubled = change.condition in TROUBLED
        rest.append(_NBBO_IS(condition=change.condition) if troubled else _CLEARS(trouble=trouble_cleared(change)))
    # An order's name keeps its case.
    return "; ".join([*parts, *rest]) if parts else capitalised("; ".join(rest))


def _by_order(timeline: Timeline, story: Sequence[StoryEvent], viewer: Viewer) -> dict[str, list[StoryEvent]]:
    """The events of each order that is worth naming, with the orders that traded or arrived first.

    A resting order that was only traded with is named if it is mine and the order that took it is not.
    """
    found: dict[str, list[StoryEvent]] = {}
    for each in story:
        if each.order and each.changes_an_order:
            found.setdefault(each.order, []).append(each)
    arrived = {each.order: each.price for each in story if isinstance(each.event, events.Accepted)}
    for each in story:
        if each.kind is EventKind.TRADES and each.other and not each.away:
            parties = filter(None, map(timeline.present.order, (each.order, each.other)))
            mine = viewer.owns(timeline, each.other) and not viewer.owns(timeline, each.order)
            if mine or each.other in found or each.other in arrived or any(order.responds_to for order in parties):
                found.setdefault(each.other, []).append(each)
    for name, own in list(found.items()):
        # The heading says all that there is to say of another's order that only rests at its limit, or is cancelled.
        rests = name in arrived and all(each.rests_plainly_at(arrived[name]) for each in own)
        cancelled = all(each.kind is EventKind.CANCELLED and each.event.rule is Rule.CANCEL for each in own)
        if (rests or cancelled) and not viewer.owns(timeline, name):
            del found[name]
    first = {*arrived, *(each.order for each in story if each.kind is EventKind.TRADES)}
    in_order = sorted(found, key=lambda name: name not in first)
    return {name: sorted(found[name], key=lambda each: each.index) for name in in_order}


def _of_order(timeline: Timeline, order_id: str, own: Sequence[StoryEvent], viewer: Viewer, names: Names) -> str:
    name, order, last = names.order(order_id), timeline.present.order(order_id), own[-1].event
    if isinstance(last, events.Rejected) or order is None:
        return _ORDER(id=name, what=_rejection(timeline, own[-1]))
    if not viewer.knows(order):
        return _ORDER(id=name, what=_display(last))
    trades = [each for each in own if each.kind is EventKind.TRADES]
    changes = [each for each in own if each.kind is not EventKind.TRADES]
    ending, apart, moved = "", "", False
    if trades and changes and isinstance(cut := changes[-1].event, events.Reduced) and own[-1] is trades[-1]:
        apart = _CUT(id=name, qty=cut.clause.fact("cut")) if cut.rule is Rule.SELF_TRADE else ""
    elif trades and _filled_by(timeline, order, trades[-1]):
        ending = _FILLED()
    elif changes and isinstance(now := changes[-1].event, events.Repriced) and (was := _before(timeline, changes)):
        (ending, apart), moved = _move(was, now, name), now.rank != was.rank
    elif changes:
        ending = _ending(changes[-1].event, names)
    if trades:
        traded = _TRADES(side=order.side, traded=_traded(trades))
        if moved and ending and changes[-1].index < trades[0].index:
            ending = _MOVES_AND_TRADES(move=ending, trades=traded)
        else:
            ending = _TRADES_AND(trades=traded, what=ending) if ending else traded
    return "; ".join(filter(None, (ending and _ORDER(id=name, what=ending), apart)))


def _rejection(timeline: Timeline, rejected: StoryEvent) -> str:
    """A response that came after its auction is told by how much."""
    asked = timeline.statements[statement_of(timeline, rejected.index)]
    earlier = earlier_events(timeline, asked.to, rejected.index) if isinstance(asked, Respond) else ()
    last = next((each for each in earlier if isinstance(each, events.AuctionEnded | events.Exposed)), None)
    if isinstance(last, events.AuctionEnded) and rejected.event.time > last.time:
        return _REJECTED_LATE(late=rejected.event.time - last.time)
    return _REJECTED()


def _filled_by(timeline: Timeline, order: Order, trade: StoryEvent) -> bool:
    if order.status is not Status.FILLED:
        return False
    history = reversed(timeline.record.history(order.id, len(timeline.statements)))
    return trade.index == next(at for at in history if isinstance(timeline.record.events[at], events.Traded))


def _before(timeline: Timeline, changes: Sequence[StoryEvent]) -> events.Rested | events.Repriced | None:
    """The event that gave an order the prices that it had before the action. None if it rested in the action."""
    if any(isinstance(each.event, events.Rested) for each in changes):
        return None
    earlier = earlier_events(timeline, changes[0].order, changes[0].index)
    return next((each for each in earlier if isinstance(each, _PRICED)), None)


def _ending(event: events.Event, names: Names) -> str:
    match event:
        case events.Rested(rank=rank, display=display) | events.Repriced(rank=rank, display=display):
            if rank is None or display is None:
                return _UNPRICED() if rank is None else _RESTS_UNSEEN(rank=rank)
            if display != rank:
                return _RESTS_APART(verb="slides" if event.rule in _SLIDING else "rests", rank=rank, display=display)
            return (_ADJUSTED if event.rule is Rule.PRICE_ADJUST else _RESTS)(rank=rank)
        case events.Exposed():
            return _EXPOSED(price=event.price)
        case events.PostedAway():
            says = _REPOSTED if event.clause.fact("again") else _POSTED
            return says(market=names.market(event.market), price=event.price)
        case events.Cancelled():
            return _CANCELLED(qty=event.qty)
        case events.Reduced():
            return _REDUCED(qty=event.qty)
        case events.Queued():
            return _QUEUED()
    return _WAITS()


def _move(was: events.Rested | events.Repriced, now: events.Repriced, name: str) -> tuple[str, str]:
    """Only the price that is not what it was: as words to follow the order's name, or else as a clause of its own."""
    rank, display = now.rank, now.display
    if rank is None:
        return _LOSES_PRICE() if was.rank is not None else "", ""
    if rank != was.rank:
        if was.rank is not None and display is not None and display == was.display:
            return "", _RANK_MOVES(id=name, way="drops" if rank < was.rank else "rises", price=rank)
        template = _MOVES_UNSEEN if display is None else _MOVES if display == rank else _MOVES_APART
        return template(rank=rank, display=display), ""
    if display != was.display:
        return _display(now), ""
    if now.discretion == was.discretion:
        return "", ""
    return ("", _DISCRETION_MOVES(id=name, price=now.discretion)) if now.discretion else (_LOSES_DISCRETION(), "")


def _display(event: events.Event) -> str:
    if isinstance(event, events.Exposed):
        return _EXPOSED(price=event.price)
    assert isinstance(event, _PRICED)
    return _UNSHOWN() if event.display is None else _SHOWS(display=event.display)


def _traded(trades: Sequence[StoryEvent]) -> str:
    size = sum(each.qty for each in trades)
    if len({each.price for each in trades}) == 1:
        return _AT(qty=size, price=trades[0].price)
    return _AT_AVERAGE(qty=size, price=average_price(sum(each.qty * (each.price or 0) for each in trades), size))
