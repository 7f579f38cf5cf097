"""What becomes of an order that has traded and routed all that it can."""

from engine.book import RESTING, Order, State, Terms
from engine.events import NotRouted, Rested
from engine.handling import pull_back
from engine.rules import (
    discretionary_range,
    held_back,
    market_order,
    not_routed,
    own_quote,
    pegs,
    placing,
    resting,
    routing,
    short_sale,
)
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import hooks_of
from engine.vocabulary import NewOrder

_PLAIN, _POSTING = resting.AT_ITS_LIMIT, resting.POSTING.rule


def rest_or_cancel(state: State, order: Order, pegged: Prices | Barred | None = None) -> None:
    """Rest an order's remainder, post it away or cancel it. `pegged` holds a pegged order's prices."""
    terms = order.terms
    if state.watched and not state.venue.options and (order.limit or pegged):
        held_back.report(state, order, pegs.own_reach(order, pegged))
    if state.away.markets:
        for remark in not_routed.remarks(state, order, pegs.own_reach(order, pegged)):
            if not any(type(each) is NotRouted and each.market == remark.market for each in state.remarks):
                short_sale.report_price_test(state, order, remark)
                state.remark(remark)
        if terms.discretionary_range and routing.routable(state, order):
            not_routed.report_only_in_range(state, order)
    if terms.immediate:
        state.cancel(
            order, terms.immediate.plus(pegs.where_it_was(state, order, pegged)) if pegged else terms.immediate
        )
        return
    at_market = market_order.prices(state, order) if order.limit is None and pegged is None else None
    if isinstance(at_market, Barred):
        state.cancel(order, at_market.clause, at_market.against)
    elif not ((after_routing := hooks_of(order).after_routing) and after_routing(state, order)):
        if order.filled and state.away.markets:
            # The order's trades may have left an odd lot through an away quote. That is pulled back first.
            pull_back.run(state)
            at_market = at_market and market_order.prices(state, order)
        _rest(state, order, pegged or at_market or resting.lawful_prices(state, order, order.reach))


def rest_directly(state: State, request: NewOrder, terms: Terms, count: int) -> bool:
    """The fast path: put a plain order that reaches nothing on the book. Returns False if it needs the whole path."""
    name, side, qty, limit = request.id, request.side, request.qty, request.price
    contra, reaches = side.contra, side.reaches
    top = state.books[contra].top
    if limit is None or (top is not None and reaches(limit, top)) or reaches(limit, state.away.nearest[contra]):
        return False
    if state.watched or state.auctions or state.bands or state.halted or request.short or state.venue.price_improving:
        return False
    if state.time < terms.opens:
        return False
    # The order is built with its prices, since setting a struct's fields afterwards is slow.
    order = Order(name, side, qty, limit, terms, None, count, count, qty, RESTING, limit, limit, None, qty, 0, _PLAIN)
    state.orders[name] = order
    state.books[side].add(order, limit)
    state.events.append(Rested(state.time, _POSTING, name, side, qty, qty, limit, limit, clause=_PLAIN))
    return True


def _rest(state: State, order: Order, prices: Prices | Barred) -> None:
    top, meets = state.books[order.side.contra].top, False
    if isinstance(prices, Prices):
        meets = top is not None and prices.rank is not None and order.side.reaches(prices.rank, top)
        if meets or not prices.display:
            prices = resting.displayable(own_quote.fit(state, order, prices))
    if isinstance(prices, Barred):
        state.cancel(order, prices.clause, prices.against)
        return
    if order.terms.discretionary_range:
        prices = discretionary_range.add_to(state, order, prices)
    placing.assign(state, order, prices)
    state.count = order.stamp = state.count + 1
    placing.post(state, order)
    clause, rank = prices.clause, prices.rank
    state.events.append(
        Rested(
            state.time,
            clause.rule,
            order.id,
            order.side,
            order.open,
            order.shown,
            rank,
            prices.display,
            prices.discretion,
            prices.against,
            clause=clause,
        )
    )
    if meets and rank is not None:
        own_quote.make_room(state, order, rank)
