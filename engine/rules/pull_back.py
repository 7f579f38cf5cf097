"""Resting orders whose ranks have become unlawful: through an away quote, a band, or the short sale test."""

from collections.abc import Iterable, Iterator

from engine.book import by_arrival
from engine.instructions import Word
from engine.order import Barred, Order, Prices
from engine.rulebook import Rule
from engine.rules import bands, hidden, posting, protection, short_sale, sliding
from engine.side import BUY, SELL
from engine.state import State


def run(x: State) -> None:
    if x.bands is not None or x.short_restriction:
        for order in _in_turn(_beyond_price_tests(x)):
            assert order.rank is not None
            _apply(x, order, posting.lawful_prices(x, order, order.rank))
    reached: list[Order] = []
    unprotected = []
    for side in BUY, SELL:
        away, book = x.away.best[side.contra], x.books[side]
        if away is None or book.top is None or not side.reaches(book.top, away):
            continue
        reached += (order for level in book.through(away) for order in level.hidden.values())
        reached += (order for _, each in x.watch[side].blocked if (order := x.orders[each]).aside is not None)
        # Less than a round lot is no protected quote, so it cannot stand its ground.
        protected = book.quote(x.venue.round_lot)
        if protected is None or not side.beyond(protected, away):
            unprotected.append(side)
            reached += (order for level in book.through(away) for order in level.displayed.values())
    if reached:
        for order in _in_turn(reached):
            if not protection.sweeps(x, order):
                _clear_away_quote(x, order, stands=order.side not in unprotected)


def _clear_away_quote(x: State, order: Order, *, stands: bool) -> None:
    side, away = order.side, x.away.best[order.side.contra]
    assert away is not None
    if order.display is None:
        _apply(x, order, hidden.crossing_away(order, away, Rule.HIDDEN_MOVE))
        return
    if side.beyond(order.aside, away) if order.aside is not None else order.rank != order.display:
        x.reprice(order, sliding.pulled_back(x, order, order.display, away), keep_priority=True)
    if not stands and side.beyond(order.display, away):
        _apply(x, order, sliding.slid(x, order, away, Rule.ODD_LOT))


def _beyond_price_tests(x: State) -> Iterator[Order]:
    if x.bands is not None:
        for side, book in x.books.items():
            for level in book.through(bands.limit(x.bands, side)):
                yield from level.orders()
    if x.short_restriction and (bid := x.best(BUY)) is not None:
        for level in x.books[SELL].reaching(bid):
            yield from (order for order in level.orders() if not short_sale.may_trade(x, order, level.price))


def _in_turn(orders: Iterable[Order]) -> list[Order]:
    """Pegs that follow the NBBO closely are left to their own rules."""
    return sorted(
        {order.id: order for order in orders if order.terms.peg in (None, Word.MM_PEG)}.values(), key=by_arrival
    )


def _apply(x: State, order: Order, prices: Prices | Barred) -> None:
    prices = posting.displayable(prices)
    if isinstance(prices, Barred):
        x.cancel(order, prices.rule, prices.against)
    else:
        x.reprice(order, prices)
