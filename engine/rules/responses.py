"""Responses to a SUM auction (Rule 21.18(b)(2)-(3) and (c)(1))."""

from engine.commands import Respond
from engine.events import Responded
from engine.instructions import CAPACITIES, Word
from engine.objections import Objection, Reason
from engine.order import Auction, Order, Status
from engine.prices import CENT, MAX_PRICE
from engine.rulebook import Rule
from engine.rules import entry, step_up, validation
from engine.side import SELL
from engine.state import State


def respond(x: State, request: Respond) -> None:
    auction = x.auctions.get(request.to)
    terms = _unanswerable(x, request, auction) or validation.terms_of(x, request.instructions)
    if isinstance(terms, Objection) or auction is None or x.order(request.id) is not None:
        problem = terms if isinstance(terms, Objection) else Objection(Rule.ENTRY, Reason.ID_USED)
        entry.reject(x, request.id, SELL, request.price, problem)
        return
    side, count = x.orders[request.to].side.contra, x.next_count()
    response = Order(request.id, side, request.qty, request.price, terms, None, count, count, request.qty)
    response.responds_to = request.to
    x.orders[request.id] = response
    auction.responses += (request.id,)
    x.events.append(Responded(x.time, Rule.SUM_RESPONSE, request.id, side, request))
    offer(x, response, request.to)


def offer(x: State, response: Order, to: str) -> None:
    """It trades on arrival if it is at the NBBO or better, and otherwise waits."""
    order = x.orders[to]
    x.park(response, Status.PENDING)
    price, best = step_up.response_price(x, response), x.best(response.side)
    if order.side.reaches(order.reach, price) and (best is None or order.side.reaches(best, price)):
        step_up.execute(x, order, response, min(order.open, response.open), price, Rule.SUM_FIRST_COME)


def check(auction: Auction, qty: int, price: int | None) -> Objection | None:
    if qty <= 0:
        return Objection(Rule.ENTRY, Reason.QUANTITY, amount=qty)
    if qty > auction.size:
        return Objection(Rule.SUM_RESPONSE_SIZE, Reason.RESPONSE_SIZE, amount=auction.size)
    if price is None or not 0 < price <= MAX_PRICE:
        return Objection(Rule.ENTRY, Reason.PRICE, amount=price)
    return Objection(Rule.INCREMENT, Reason.NOT_CENTS) if price % CENT else None


def _unanswerable(x: State, request: Respond, auction: Auction | None) -> Objection | None:
    if not x.venue.auction:
        return Objection(Rule.NOT_ON_VENUE, Reason.NO_AUCTION)
    if auction is None:
        return Objection(Rule.SUM_RESPONSE, Reason.NOT_EXPOSED, name=request.to)
    for word, _ in request.instructions:
        if word not in (*CAPACITIES, Word.BY):
            return Objection(Rule.INSTRUCTIONS, Reason.RESPONSE_WORD, (word,))
    return check(auction, request.qty, request.price)
