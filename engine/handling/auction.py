"""An exposed order: its responses, what each change in the market does to it, and its end."""

from collections.abc import Mapping
from functools import reduce

from engine.book import FILLED, Auction, Order, State
from engine.events import AuctionEnded, Cancelled, Responded
from engine.handling.check import terms_of
from engine.handling.entry import reject
from engine.handling.match import plan_trades
from engine.handling.rest import rest_or_cancel
from engine.handling.trade import trade
from engine.rules import order_entry, responses, routing, step_up
from engine.vocabulary import SELL, Clause, Objection, Respond, Side


def respond(state: State, request: Respond) -> None:
    terms = _check_response(state, request) or terms_of(state, request.instructions)
    if isinstance(terms, Objection) or state.id_used(request.id):
        reject(state, request.id, SELL, request.price, terms if isinstance(terms, Objection) else order_entry.ID_USED)
        return
    side, count = state.orders[request.to].side.contra, state.next_count()
    response = Order(request.id, side, request.qty, request.price, terms, None, count, count, request.qty)
    response.responds_to = request.to
    state.orders[request.id] = response
    state.auctions[request.to].responses[request.id] = None
    state.report(Responded, responses.RESPONDS, request.id, side, request)
    responses.receive(state, response, request.to)


def evaluate(state: State) -> None:
    """Trade or end each open auction that a change in the market may have affected, oldest first."""
    auctions = state.auctions
    seen = {side: exposed_side.away_seen for side, exposed_side in auctions.sides.items()}
    finished, auctions.finished = {name for name in auctions.finished if name in auctions}, []
    if any(step_up.may_be_affected(state, side) for side in Side):
        name = next(iter(auctions))
        # The oldest auction often takes all that has changed, and then the others need not be looked at.
        _evaluate(state, auctions[name], seen)
        for auction in list(auctions.values()) if any(step_up.may_be_affected(state, side) for side in Side) else ():
            if auction.order != name:
                _evaluate(state, auction, seen)
        if any(step_up.may_be_affected(state, side) for side in Side):
            _update_bounds(state)
    for auction in sorted((auctions[name] for name in finished if name in auctions), key=lambda each: each.number):
        _evaluate(state, auction, seen)
    for side, exposed_side in auctions.sides.items():
        exposed_side.away_seen = state.away.best[side.contra]


def _evaluate(state: State, auction: Auction, away_seen: Mapping[Side, int | None]) -> None:
    order = state.orders[auction.order]
    responses.take_best(state, auction, order)
    if not order.open:
        close(state, auction, step_up.ORDER_FILLED if order.status is FILLED else step_up.ORDER_CANCELLED)
    elif ending := step_up.early_end(state, order, away_seen[order.side]):
        conclude(state, auction, ending.clause, ending.against)


def _update_bounds(state: State) -> None:
    """Work out each side's price bounds again, from the orders and responses that are left."""
    for side, exposed_side in state.auctions.sides.items():
        responses_here = filter(
            None, (responses.best_response(state, state.auctions[name]) for name in exposed_side.ids)
        )
        exposed_side.weakest_limit = reduce(
            side.cap, (state.orders[name].reach for name in exposed_side.ids), side.unlimited
        )
        exposed_side.best_response = reduce(side.cap, (each.reach for each in responses_here), side.unlimited)


def conclude(state: State, auction: Auction, clause: Clause, against: int | None = None) -> None:
    """End an auction whose order is still open. It takes responses, our book and away quotes, best price first."""
    order = _announce_end(state, auction, clause, against)
    state.remove(order)
    state.remarks, away = [], state.away.best[order.side.contra]
    responses.take_best(state, auction, order)
    before_routing, sizes = len(state.events), {each.id: each.open for each in responses.waiting(state, auction)}
    returned = 0
    while order.open and (market := routing.next_market(state, order, order.reach)) is not None:
        quote = market.quote(order.side.contra)
        passed = responses.why_not_to_a_response(state, auction, quote.price) if quote and returned else None
        returned += routing.send(state, order, market, step_up.ROUTES.plus(passed))
        responses.take_best(state, auction, order, returned, routed=True)
    after_routing = len(state.events)
    responses.cancel_unused(state, auction, clause, away, returned)
    # Responses that got nothing are cancelled before the order routes, so their events move ahead of the routes.
    untouched = [
        each for each in state.events[after_routing:] if isinstance(each, Cancelled) and each.qty == sizes[each.order]
    ]
    ids = set(map(id, untouched))
    state.events[before_routing:] = [
        *untouched,
        *(each for each in state.events[before_routing:] if id(each) not in ids),
    ]
    if order.open:
        trade(state, plan_trades(state, order, order.reach))
    if order.open:
        rest_or_cancel(state, order)


def close(state: State, auction: Auction, clause: Clause) -> None:
    """End an auction whose order is filled or withdrawn."""
    _announce_end(state, auction, clause)
    responses.cancel_unused(state, auction, clause)


def _check_response(state: State, request: Respond) -> Objection | None:
    if not state.venue.auction:
        return step_up.no_auction(state.venue)
    if (auction := state.auctions.get(request.to)) is None:
        return responses.NOT_EXPOSED.about(name=request.to)
    return responses.check_words(request) or responses.check(state, auction, request.qty, request.price)


def _announce_end(state: State, auction: Auction, clause: Clause, against: int | None = None) -> Order:
    order = state.orders[auction.order]
    state.auctions.close(auction, order.side)
    state.report(AuctionEnded, clause, order.id, auction.number, order.side, order.open, against)
    return order
