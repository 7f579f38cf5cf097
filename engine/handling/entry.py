"""An incoming order: checked, traded here, exposed, routed, and then rested or cancelled."""

from engine.book import Order, State, Status
from engine.events import Accepted, Rejected
from engine.handling.check import check
from engine.handling.match import plan_trades
from engine.handling.rest import rest_directly, rest_or_cancel
from engine.handling.trade import trade
from engine.rules import away_quotes, discretionary_range, halt, hours, not_routed, pegs, post_to_away, routing, step_up
from engine.rules.answers import Prices
from engine.rules.hooks import Peg, hooks_of
from engine.rules.order_entry import ACCEPTED
from engine.rules.table import PLAIN_TERMS
from engine.vocabulary import NewOrder, Objection, Side


def new_order(state: State, request: NewOrder) -> None:
    terms = check(state, request)
    if type(terms) is Objection:
        reject(state, request.id, request.side, request.price, terms)
        return
    state.count = count = state.count + 1
    if terms.closes not in state.timetable:
        state.expiries.setdefault(terms.closes, []).append(request.id)
    state.events.append(Accepted(state.time, ACCEPTED.rule, request.id, request, clause=ACCEPTED))
    if terms.plain and rest_directly(state, request, terms, count):
        return
    order = Order(request.id, request.side, request.qty, request.price, terms, request.short, count, count, request.qty)
    state.orders[request.id] = order
    if terms.named_markets:
        away_quotes.report_unknown_markets(state, order)
    arrive(state, order)


def reject(state: State, order_id: str, side: Side, price: int | None, objection: Objection) -> None:
    """Report a rejection. The id is recorded as used, so that the order can be asked about."""
    if not state.id_used(order_id):
        count = state.next_count()
        state.orders[order_id] = Order(order_id, side, 0, price, PLAIN_TERMS, None, count, count, 0, Status.REJECTED)
    state.report(Rejected, objection.clause, order_id, objection)


def arrive(state: State, order: Order) -> None:
    """Take an accepted order through its whole path. A released or replaced order starts here too."""
    terms, hooks = order.terms, hooks_of(order)
    if state.time < terms.opens:
        hours.queue(state, order)
        return
    if state.halted:
        halt.queue(state, order)
        return
    if state.remarks:
        state.remarks = []
    for on_arrival in hooks.on_arrival:
        if barred := on_arrival(state, order):
            state.cancel(order, barred.clause.given(on_arrival=True))
            return
    if hooks.peg is not None:
        _arrive_pegged(state, order, hooks.peg)
        return
    routes = bool(state.away.markets) and routing.routable(state, order)
    if not (routes and terms.bypass_book):
        _trade_here(state, order, routes)
        if routes and not order.open:
            not_routed.report_better_dark_quote(state, order)
    if order.open and state.off_book:  # A peg with no price, and an order posted away, are kept off the book.
        pegs.report_unpriced(state, order)
        post_to_away.report_elsewhere(state, order)
    if order.open and state.auctions:
        step_up.report_out_of_reach(state, order)
    if not order.open or (state.venue.auction and step_up.expose(state, order)):
        return
    if routes:
        _route(state, order)
    if order.open:
        rest_or_cancel(state, order)


def _trade_here(state: State, order: Order, routing: bool) -> None:
    side = order.side
    reach = discretionary_range.reach_on_entry(state, order) if order.terms.discretionary_range else order.reach
    top = state.books[side.contra].top
    # An order that does not reach our best rank can still meet a resting order's discretion, or an exposed order.
    if state.watched or state.auctions or (top is not None and side.reaches(reach, top)):
        exposed = step_up.exposed_against(state, order) if state.auctions else None
        trade(state, plan_trades(state, order, reach, exposed, routing=routing))


def _route(state: State, order: Order) -> None:
    """Trade with away markets and our book in turn, best price first; our book wins a tie."""
    bypassing, dark = order.terms.bypass_book, True
    while order.open:
        market = routing.next_market(state, order, order.reach, dark=dark)
        if market is None and not bypassing:
            break
        if market is not None:
            routing.send(state, order, market)
            dark = market.dark
        bypassing = bypassing and market is not None
        if order.open and not bypassing:
            _trade_here(state, order, routing=True)
    if order.open and state.nbbo().crossed:
        # In a crossed market the order may now trade here, through better quotes that its strategy does not go to.
        not_routed.report_passing_better_quote(state, order)
        _trade_here(state, order, routing=False)


def _arrive_pegged(state: State, order: Order, peg: Peg) -> None:
    prices = pegs.on_entry(state, order)
    while isinstance(prices, Prices) and prices.rank is not None:
        trade(state, plan := plan_trades(state, order, prices.discretion or prices.rank))
        if not (order.open and plan.fills and peg.repegs_on_entry) or order.terms.immediate:
            break
        # The order's own trades can change the NBBO, and so move its peg.
        pegs.retreat(state, order.side.contra)
        prices = pegs.on_entry(state, order)
    if order.open:
        pegs.report_out_of_reach(state, order, prices)
        if state.off_book and isinstance(prices, Prices) and prices.rank is not None:
            pegs.report_unpriced(state, order)
        rest_or_cancel(state, order, prices)
