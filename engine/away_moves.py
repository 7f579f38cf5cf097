"""One-click moves of the away markets, as ordinary commands. Each raises ValueError if it makes no sense now."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from engine.commands import Command, Quote, RemoveAway, SetAway
from engine.order import Order
from engine.prices import DOLLAR, MAX_PRICE
from engine.side import BUY, SELL, Side
from engine.state import State

_ALREADY = "The quotes are already there."


def with_quote(market: SetAway, side: Side, quote: Quote | None) -> SetAway:
    return replace(market, bid=quote) if side is BUY else replace(market, offer=quote)


def moved(x: State, market: SetAway, side: Side, price: int) -> SetAway:
    """One side of a market at a new price. Its other side backs off, since no market locks itself."""
    if not 0 < price <= MAX_PRICE:
        raise ValueError("There is no price left to move the quote to.")
    old, other = market.quote(side), market.quote(side.contra)
    size = (old or other or Quote(_usual_size(x), price)).size
    if other is not None and side.reaches(price, other.price):
        back = x.increments.behind(side.contra, price)
        market = with_quote(market, side.contra, Quote(other.size, back) if back > 0 else None)
    return with_quote(market, side, Quote(size, price))


def lock_nbbo(x: State, *, cross: bool = False) -> list[SetAway]:
    """Bring an away offer down to the NBB, or one increment through it."""
    bid = x.best(BUY, pegs=False)
    if bid is None:
        raise ValueError("There is no bid to lock or cross. Add one, or press Restore.")
    if (nbbo := x.nbbo(pegs=False)).condition == ("CROSSED" if cross else "LOCKED"):
        raise ValueError(f"The NBBO is already {nbbo.condition.lower()}.")
    if (ours := x.books[SELL].quote(x.venue.round_lot, pegs=False)) is not None and ours < bid:
        # Our own offer is under the away bid and cannot be moved, so the away quotes come to it instead.
        twin = x.fork()
        for side in BUY, SELL:
            for market in _beyond(twin, side, ours):
                twin.away.set(moved(twin, market, side, ours))
        return _changes(x, twin.away.markets.values(), _ALREADY)
    price = x.increments.ahead(SELL, bid) if cross else bid
    bidders = [market for market in _protected(x) if market.bid is not None and market.bid.price == bid]
    held_by_us = x.books[BUY].quote(x.venue.round_lot, pegs=False) == bid
    return _best_at(x, SELL, price, bidders[0].market if len(bidders) == 1 and not held_by_us else None)


def lock_order(x: State, order: Order | None, *, cross: bool = False) -> list[SetAway]:
    """Bring an away quote onto an order's displayed price (its rank if it is hidden), or through it."""
    price = None if order is None else order.display or order.rank
    if order is None or price is None:
        raise ValueError("First select a resting order by clicking it on the ladder.")
    side = order.side.contra
    return _best_at(x, side, x.increments.ahead(side, price) if cross else price, None)


def widen(x: State) -> list[SetAway]:
    def back(quote: Quote | None, side: Side) -> Quote | None:
        price = 0 if quote is None else x.increments.behind(side, quote.price)
        return Quote(quote.size, price) if quote is not None and 0 < price <= MAX_PRICE else quote

    wider = (replace(each, bid=back(each.bid, BUY), offer=back(each.offer, SELL)) for each in x.away.markets.values())
    return _changes(x, wider, "There is no away quote to widen.")


def pull(x: State, side: Side) -> list[SetAway]:
    pulled = (with_quote(market, side, None) for market in x.away.markets.values())
    return _changes(x, pulled, f"There is no away {'bid' if side is BUY else 'offer'} to pull.")


def restore(x: State, saved: Mapping[str, SetAway | None]) -> list[Command]:
    """None stands for a market that was not there."""
    now = x.away.markets
    changes = [quote or RemoveAway(name) for name, quote in saved.items() if quote != now.get(name)]
    if not changes:
        raise ValueError("The away quotes are as they were.")
    # Removals first, so that a market added to lock the NBBO does not lock the quotes that return.
    return sorted(changes, key=lambda change: isinstance(change, SetAway))


def new_market(x: State) -> SetAway:
    """One that joins the NBBO, and supplies whichever side of it is missing."""
    size, usual = _usual_size(x), DOLLAR * (1 if x.venue.options else 10)
    bid, offer = x.best(BUY), x.best(SELL)
    bid = bid or (usual if offer is None else x.increments.behind(BUY, offer))
    offer = offer or x.increments.within(SELL, bid + 5 * x.increments.step(bid))
    offer = max(offer, x.increments.behind(SELL, bid))
    return SetAway(_spare_name(x), Quote(size, bid) if bid else None, Quote(size, offer))


def _usual_size(x: State) -> int:
    return max(10, x.venue.round_lot)


def _spare_name(x: State) -> str:
    names = (*"ABCDEFGHIJKLMNOPQRSTUVWXYZ", *(f"M{number}" for number in range(1, len(x.away.markets) + 2)))
    return next(name for name in names if name not in x.away.markets)


def _best_at(x: State, side: Side, price: int, spared: str | None) -> list[SetAway]:
    """Make `price` the best away price on a side, leaving one market alone."""
    markets = [market for market in _protected(x) if market.market != spared]
    beyond = _beyond(x, side, price)
    nearest = max(markets, key=lambda market: _aggression(market, side), default=SetAway(_spare_name(x), None, None))
    return _changes(x, (moved(x, market, side, price) for market in beyond or [nearest]), _ALREADY)


def _beyond(x: State, side: Side, price: int) -> list[SetAway]:
    return [each for each in _protected(x) if (quote := each.quote(side)) and side.beyond(quote.price, price)]


def _aggression(market: SetAway, side: Side) -> int:
    quote = market.quote(side)
    return -2 * MAX_PRICE if quote is None else side.sign * quote.price


def _protected(x: State) -> list[SetAway]:
    return [market for market in x.away.markets.values() if not market.dark]


def _changes(x: State, markets: Iterable[SetAway], otherwise: str) -> list[SetAway]:
    changed = [market for market in markets if market != x.away.markets.get(market.market)]
    if not changed:
        raise ValueError(otherwise)
    return changed
