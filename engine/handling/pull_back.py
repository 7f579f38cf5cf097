"""Pulls back resting orders whose ranks have come to be through an away quote, a band, or the short sale test."""

from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from engine.book import Order, State, by_arrival
from engine.rules import bands, not_routed, placing, resting, short_sale
from engine.vocabulary import BUY, SELL


def run(state: State) -> None:
    if state.bands is not None or state.short_restriction:
        for order in _in_order(_beyond_price_tests(state)):
            assert order.rank is not None
            placing.reprice(state, order, resting.displayable(resting.lawful_prices(state, order, order.rank)))
    reached: list[Order] = []
    unprotected = []
    for side in BUY, SELL:
        away, book = state.away.best[side.contra], state.books[side]
        if away is None or book.top is None or not side.reaches(book.top, away):
            continue
        reached += (order for level in book.through(away) for order in level.hidden.values())
        reached += (order for _, each in state.watch[side].blocked if (order := state.orders[each]).rank_given_up)
        # Less than a round lot is no protected quote, so it cannot stand its ground.
        protected = book.quote(state.venue.round_lot)
        if protected is None or not side.beyond(protected, away):
            unprotected.append(side)
            reached += (order for level in book.through(away) for order in level.displayed.values())
    for order in _in_order(reached) if reached else ():
        if prices := resting.clear_of_away_quote(state, order, stands=order.side not in unprotected):
            prices = replace(prices, clause=prices.clause.plus(not_routed.stays_unrouted(state, order)))
            placing.reprice(state, order, resting.displayable(prices))


def _beyond_price_tests(state: State) -> Iterator[Order]:
    if state.bands is not None:
        for side, book in state.books.items():
            for level in book.through(bands.limit(state.bands, side)):
                yield from level.orders()
    if state.short_restriction and (bid := state.best(BUY)) is not None:
        for level in state.books[SELL].reaching(bid):
            if level.tested_short:
                yield from (order for order in level.orders() if short_sale.bars_resting(state, order, level.price))


def _in_order(orders: Iterable[Order]) -> list[Order]:
    """Each order once, by arrival. Pegs that follow every move of the NBBO are left to their own rules."""
    unpegged = {order.id: order for order in orders if order.terms.peg is None or order.terms.triggers.steady_between}
    return sorted(unpegged.values(), key=by_arrival)
