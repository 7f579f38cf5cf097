"""What a command would do, found by giving it to a copy of the exchange."""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from engine import events
from engine.book.order import Order
from engine.exchange import Exchange
from engine.explain.forecast import forecast
from engine.explain.sentences import party, why_cancelled, why_passed
from engine.explain.wording import reason, sentences, told, words
from engine.vocabulary.commands import NewOrder, Replace
from engine.vocabulary.prices import format_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template, capitalised
from engine.vocabulary.venues import Venue

_MOST_NOTES = 2
_SWAP_WORDS = {Rule.NDS: "Non-Displayed Swap", Rule.SUPER_AGGRESSIVE: "the Super Aggressive instruction"}

_THIS = Template("this order")
_REJECTED = Template("be rejected: {why}")
_BECAUSE = Template("{cancelled} {why}")
_STOPS = Template("Self-trade prevention would cancel {id}")
_CUTS = Template("Self-trade prevention would take {qty:,} off {id}'s size")
_PASSES = Template("This order would not trade with {party} on arrival: {why}")
_NOT_ROUTED = Template("This order would not take {market}'s {price:$} {far}: {why}")
_NOT_POSTED = Template("This order would not be sent to rest at {market}: {why}")
_SWAPS = Template("{id} has {word}, so it would take this Post Only")
_KEPT_BACK = Template("This order {why}")
_NOT_EXPOSED = Template("This order would not be exposed by SUM: {why}")


class WhatIf(Struct, frozen=True):
    """What a command would come to, for the hover preview."""

    order: Order | None
    """The order as it would be afterwards."""
    trades: dict[int, int]
    """Size by price."""
    exposed_at: int | None
    text: str
    """A phrase to follow "would", and then what else there is to warn of."""


def what_if(twin: Exchange, command: NewOrder | Replace) -> WhatIf:
    """`twin` is a fork, which this uses up."""
    happened, venue = twin.submit(command), twin.venue
    order, own = twin.order(command.id), [event for event in happened if command.id in events.orders_in(event)]
    refusal = next((event for event in own if isinstance(event, events.Rejected | events.Refused)), None)
    if refusal or order is None:
        return WhatIf(order, {}, None, _REJECTED(why=reason(refusal.objection, venue)) if refusal else "")
    trades, text, exposed_at = Counter[int](), forecast(None, order, own), None
    for event in own:
        if isinstance(event, events.Traded):
            trades[event.price] += event.qty
        elif isinstance(event, events.Exposed):
            exposed_at = event.price
        elif isinstance(event, events.Cancelled):
            text = _BECAUSE(cancelled=text, why=why_cancelled(_unnamed(event), venue))
    declined = (_declined(event, venue) for event in own if events.orders_in(event)[0] == order.id)
    others = (*_swaps(order, own), *filter(None, declined))
    notes = ([*_self_trades(order, happened)] or [*dict.fromkeys(others)])[:_MOST_NOTES]
    return WhatIf(order, trades, exposed_at, sentences(text, *map(capitalised, notes)))


def _unnamed(event: events.Cancelled) -> events.Cancelled:
    """The order has no id that the user has seen."""
    facts = {name: _THIS() for name, value in event.clause.facts if value == event.order}
    return replace(event, order=_THIS(), clause=event.clause.given(**facts))


def _self_trades(order: Order, happened: Sequence[events.Event]) -> Iterator[str]:
    for event in (each for each in happened if each.rule is Rule.SELF_TRADE):
        if isinstance(event, events.Reduced):
            yield _CUTS(id=_THIS() if event.order == order.id else event.order, qty=event.clause.fact("cut"))
        elif isinstance(event, events.Cancelled) and event.order != order.id:
            yield _STOPS(id=event.order)


def _swaps(order: Order, own: Sequence[events.Event]) -> list[str]:
    swaps = (each for each in own if isinstance(each, events.Traded) and each.rule in _SWAP_WORDS)
    return [_SWAPS(id=each.remover, word=_SWAP_WORDS[each.rule]) for each in swaps if each.remover != order.id][:1]


def _declined(event: events.Event, venue: Venue) -> str:
    """Empty unless the event is of something that the order does not do."""
    match event:
        case events.Passed() if not event.other.startswith(events.AWAY):
            return _PASSES(party=party(event.other), why=why_passed(replace(event, order=_THIS()), venue))
        case events.NotRouted():
            says, why = _NOT_ROUTED if event.price else _NOT_POSTED, told(event.clause, venue, event.side, id=_THIS())
            return says(market=event.market, price=event.price, side=event.side, why=why)
        case events.Rested(rule=Rule.POST_ONLY):
            return _KEPT_BACK(why=words(event.clause, event.side, id=_THIS(), against=format_price(event.against)))
        case events.NotExposed():
            return _NOT_EXPOSED(why=reason(event.objection, venue))
    return ""
