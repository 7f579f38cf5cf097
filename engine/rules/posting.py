"""Where an order's remainder rests."""

from engine.events import Rested
from engine.order import Barred, Order, Prices
from engine.rulebook import Rule
from engine.rules import bands, hidden, own_book, price_adjust, protection, short_sale, sliding
from engine.side import BUY
from engine.state import State


def lawful_prices(x: State, order: Order, want: int) -> Prices | Barred:
    """The nearest to `want` that the bands, the short sale test and the away quotes allow."""
    side, terms = order.side, order.terms
    rule, against = Rule.HIDDEN if terms.hidden else Rule.POSTING, None
    if (band := bands.breached(x, side, want)) is not None:
        want, rule, against = band, Rule.BAND_PRICE, band
    if (floor := short_sale.breached(x, order, want)) is not None:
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
    if not x.increments.allows(want) and not terms.hidden:
        return sliding.price_improving(x, order, want)
    return Prices(want, None if terms.hidden else want, rule, against)


def rest(x: State, order: Order, prices: Prices | Barred) -> None:
    """Post an incoming order, or cancel it if it cannot rest."""
    if isinstance(prices, Prices):
        prices = displayable(own_book.fit(x, order, prices))
    if isinstance(prices, Barred):
        x.cancel(order, prices.rule, prices.against)
        return
    x.assign(order, prices)
    order.stamp = x.next_count()
    x.post(order)
    where = order.rank, order.display, order.discretion, prices.against
    x.events.append(Rested(x.time, prices.rule, order.id, order.side, order.open, order.shown, *where))
    if order.rank is not None:
        own_book.make_room(x, order, order.rank)


def displayable(prices: Prices | Barred) -> Prices | Barred:
    """One increment back from the lowest possible offer is no price at all."""
    if isinstance(prices, Prices) and 0 in (prices.rank, prices.display):
        return Barred(Rule.POSTING, prices.against)
    return prices


def _repriced(x: State, order: Order, want: int, away: int) -> Prices | Barred:
    if order.terms.cancel_back:
        return Barred(Rule.CANCEL_BACK, away)
    if order.terms.adjusts:
        return price_adjust.on_entry(x, order, away)
    return sliding.on_entry(x, order, want, away)
