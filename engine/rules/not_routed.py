"""Why an order was not sent to an away quote that it could reach, or was not routed at all."""

from itertools import islice

from engine.book import Order, State, Status
from engine.events import NotRouted, Traded
from engine.rules import aggressive, crossed_market, order_entry, routing, self_help, short_sale
from engine.rules.routing import HOUSE, ROUTING, may_go_to, quotes_within, unlawful
from engine.vocabulary import Clause, Rule, Word, house

_NOTHING_LEFT = ROUTING.says("nothing was left to route")
_NOT_YET = ROUTING.says("it is not routed while its auction runs")
_NO_QUOTE_LEFT = ROUTING.says("when the auction ended, there was no away {far} that {id} could reach")
_NO_QUOTE = ROUTING.says("there was no away {far} that {id} could reach")
_FILLED_HERE = ROUTING.says("nothing was routed, and our book filled {id}")
_ONLY_IN_RANGE = ROUTING.says(
    "that price is beyond {id}'s {limit:$} limit, and an order does not use its discretion to route", *HOUSE
)
_NO_DARK = ROUTING.says("that quote is dark, and an options order is routed only to displayed quotes", house())
_DARK_AT_REST = ROUTING.says("that quote is dark, and only a displayed quote makes a resting order route", house())
_DARK_UNPROTECTED = ROUTING.says(
    "our book is tried first, and a dark quote is not protected even if it is better", *HOUSE
)
_HAD_ITS_TURN = ROUTING.says("dark venues are tried only before displayed markets, and {id} is past that step", *HOUSE)
BEATEN_TO_IT = aggressive.AGGRESSIVE.says(
    "an away quote reached it, but resting orders are routed in order of arrival, and that quote was gone after "
    "{first}'s route",
    house(),
)
_ROUTED_FIRST = ROUTING.says("{id} tried our book before routing, and made no trade then", *order_entry.MATCHING)
_BETTER_AWAY = ROUTING.says("{id} went to a better away price before it came to our book")
LEFT_TO_STAND = ROUTING.says(
    "an away quote reached it too, but unlike {first} it has no instruction to route from the book", *HOUSE
)
PAST_ROUTING = ROUTING.says("routing to that price is tried only on arrival, and this order is already resting", *HOUSE)
RESTING = ROUTING.says("it is already resting, and was sent with no instruction to route from the book", *HOUSE)
_STAYS_UNROUTED = ROUTING.says("{id} is not routed to that {far}, because {id} had already come to rest", *HOUSE)
_BARRED_TWICE = short_sale.SHORT_SALE.echo("another rule also keeps it from that quote")


def remarks(state: State, order: Order, reach: int) -> list[NotRouted]:
    """A remark for each different reason that the order was not sent to an away quote within `reach`."""
    side, strategy, nbbo = order.side, order.terms.strategy, state.nbbo()
    found: dict[str, NotRouted] = {}
    for market, price in quotes_within(state, side, reach):
        if strategy is None:
            clause = order.terms.unrouted
        elif not strategy.goes_to(market):
            clause = _NO_DARK if state.venue.options else strategy.why_not_routed
            if short_sale.restricted(state, order):
                clause = clause.plus(_BARRED_TWICE).plus(short_sale.UNROUTED)
            elif (Word.POST_TO_AWAY, market.market) in order.terms.instructions:
                continue  # It is about to be sent there all the same.
        elif market.dark and order.status is Status.RESTING and not _locked_by_a_displayed_quote(state, order):
            clause = _DARK_AT_REST
        elif state.away.is_set_aside(market.market):
            clause = self_help.UNROUTED
        else:
            clause = unlawful(state, side, price, nbbo)
            clause = (
                short_sale.UNROUTED.plus(clause and _BARRED_TWICE).plus(clause)
                if short_sale.restricted(state, order)
                else clause or _HAD_ITS_TURN
            )
        if clause is not None and clause.says not in found:
            found[clause.says] = NotRouted(state.time, clause.rule, order.id, side, market.market, price, clause=clause)
    return list(found.values())


def _locked_by_a_displayed_quote(state: State, order: Order) -> bool:
    away = state.away.best[order.side.contra]
    return away is not None and order.rank is not None and order.side.reaches(order.rank, away)


def would_route_if_new(state: State, order: Order, market: str | None) -> bool:
    """Whether an incoming order like this resting one would be routed first to that market."""
    first = routing.next_market(state, order, order.reach, dark=False) if routing.routable(state, order) else None
    return first is not None and first.market == market


def stays_unrouted(state: State, order: Order) -> Clause | None:
    """For a resting order that an away quote has reached: why it is not routed, if a new one like it would be."""
    market = state.away.holder(order.side.contra)
    return _STAYS_UNROUTED if not order.terms.triggers.away_lock and would_route_if_new(state, order, market) else None


def was_left_to_stand(state: State, order: Order) -> bool:
    """Whether a displayed order is routable but does not route from the book, and no away quote reaches it now."""
    away, terms = state.away.best[order.side.contra], order.terms
    clear = away is None or order.side.beyond(away, order.reach)
    return clear and order.rank == order.limit and routing.routable(state, order) and not terms.triggers.away_lock


def report_only_in_range(state: State, order: Order) -> None:
    """Report the best away quote that a routable order's discretionary range reaches, and its limit does not."""
    side = order.side
    for market, price in quotes_within(state, side, order.reach + side.sign * order.terms.discretionary_range):
        if side.beyond(price, order.reach) and may_go_to(state, order, market):
            state.report(NotRouted, _ONLY_IN_RANGE.given(limit=order.limit), order.id, side, market.market, price)
            return


def report_better_dark_quote(state: State, order: Order) -> None:
    """For a routable order that our book has just filled: report a dark quote that was better than its last trade."""
    side, last = order.side, next((each for each in reversed(state.events) if type(each) is Traded), None)
    if last is not None and order.status is Status.FILLED:
        for market, price in state.away.reaching(side.contra, last.price - side.sign, dark=True):
            if may_go_to(state, order, market) and not unlawful(state, side, price, state.nbbo()):
                state.report(NotRouted, _DARK_UNPROTECTED, order.id, side, market.market, price)
                return


def report_passing_better_quote(state: State, order: Order) -> None:
    """In a crossed market, report a better away quote that an order cannot go to, before it trades here."""
    side, strategy, ours = order.side, order.terms.strategy, state.books[order.side.contra].top
    if strategy is None or ours is None or not side.reaches(order.reach, ours):
        return
    for market, price in quotes_within(state, side, ours - side.sign):
        if not (market.dark or state.away.is_set_aside(market.market) or strategy.goes_to(market)):
            clause = crossed_market.NOT_ON_ITS_ROUTE.plus(strategy.why_not_routed)
            state.remark(NotRouted(state.time, clause.rule, order.id, side, market.market, price, clause=clause))
            return
    # The collar can move a trade with our best order to a price that is worse than an away quote.
    edge = crossed_market.collar(side.contra, state.best(side) or 0) if state.venue.collar else ours
    if side.beyond(edge, ours) and side.reaches(order.reach, edge):
        barred = (each for each in remarks(state, order, edge - side.sign) if each.rule is Rule.TRADE_THROUGH)
        for remark in islice(barred, 1):
            state.remark(remark)


def why_skipped(order: Order, *, filled: bool, exposed: bool, traded_through: bool) -> Clause:
    """Why routing played no part, for an order with no routing event at all."""
    if order.terms.bypass_book and order.terms.strategy and filled:
        return _FILLED_HERE
    if filled and not (traded_through and order.terms.unrouted):
        return _NOTHING_LEFT
    if order.terms.unrouted:
        return order.terms.unrouted
    return _NOT_YET if order.status is Status.EXPOSED else _NO_QUOTE_LEFT if exposed else _NO_QUOTE


def why_book_came_later(order: Order, routed_at: int, met_at: int | None) -> Clause:
    """For an order that met our book, at the price `met_at`, only after it had been routed."""
    return _BETTER_AWAY if met_at is not None and order.side.beyond(met_at, routed_at) else _ROUTED_FIRST
