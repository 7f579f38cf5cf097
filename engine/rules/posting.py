"""Where an order's remainder rests."""

from engine.events import Rested
from engine.order import Barred, Order, Prices
from engine.rulebook import Rule
from engine.rules import bands, hidden, own_book, price_adjust, protection, short_sale, sliding
from engine.side import BUY
from engine.state import State

_POSTING = Rule.POSTING


def lawful_prices(x: State, order: Order, want: int) -> Prices | Barred:
    """The nearest to `want` that the bands, the short sale test and the away quotes allow."""
    side, terms = order.side, order.terms
    rule, against = Rule.HIDDEN if terms.hidden else _POSTING, None
    if x.bands is not None and (band := bands.breached(x, side, want)) is not None:
        want, rule, against = band, Rule.BAND_PRICE, band
    if order.short is not None and (floor := short_sale.breached(x, order, want)) is not None:
        want, rule, against = floor, Rule.SHORT_SALE_PRICE, x.best(BUY)
    if against is not None and terms.cancel_back:
        return Barred(rule, against)
    away = x.away.best[side.contra]
    if away is not None and side.reaches(want, away):
        if protection.sweeps(x, order):
            rule, against = (Rule.ISO, away) if against is None else (rule, against)
        elif not terms.hidden:
            return _repriced(x, order, want, away)
        elif want != away:
            return hidden.crossing_away(order, away, Rule.HIDDEN_CROSS)
    if x.venue.price_improving and not x.increments.allows(want):
        return sliding.price_improving(x, order, want)
    return Prices(want, None if terms.hidden else want, rule, against)


def rest(x: State, order: Order, prices: Prices | Barred) -> None:
    """Post an incoming order, or cancel it if it cannot rest."""
    top, meets = x.books[order.side.contra].top, False
    if isinstance(prices, Prices):
        meets = top is not None and prices.rank is not None and order.side.reaches(prices.rank, top)
        prices = displayable(own_book.fit(x, order, prices) if meets else prices)
    if isinstance(prices, Barred):
        x.cancel(order, prices.rule, prices.against)
        return
    x.assign(order, prices)
    x.count = order.stamp = x.count + 1
    x.post(order)
    rank, display, discretion, against = prices.rank, prices.display, prices.discretion, prices.against
    x.events.append(
        Rested(x.time, prices.rule, order.id, order.side, order.open, order.shown, rank, display, discretion, against)
    )
    if meets and rank is not None:
        own_book.make_room(x, order, rank)


def displayable(prices: Prices | Barred) -> Prices | Barred:
    """One increment back from the lowest possible offer is no price at all."""
    if isinstance(prices, Prices) and (prices.rank == 0 or prices.display == 0):
        return Barred(Rule.POSTING, prices.against)
    return prices


def _repriced(x: State, order: Order, want: int, away: int) -> Prices | Barred:
    if order.terms.cancel_back:
        return Barred(Rule.CANCEL_BACK, away)
    if order.terms.adjusts:
        return price_adjust.on_entry(x, order, away)
    return sliding.on_entry(x, order, want, away)
