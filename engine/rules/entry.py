"""An incoming order: validated, traded here, exposed, routed, and then rested or cancelled."""

from engine.commands import NewOrder
from engine.events import Accepted, Rejected
from engine.instructions import Word
from engine.objections import Objection, Reason
from engine.order import Order, Prices, Status
from engine.rulebook import Rule
from engine.rules import hours, matching, pegs, remainder, routing, step_up, validation
from engine.rules.sweep import Sweep
from engine.side import Side
from engine.state import State
from engine.terms import Terms

_ENTRY = Rule.ENTRY
_NO_TERMS = Terms()


def check(x: State, request: NewOrder) -> Terms | Objection:
    """The order's terms, or why it would be rejected."""
    terms = x.known_terms.get(request.instructions) or validation.terms_of(x, request.instructions)
    if isinstance(terms, Objection):
        return terms
    if request.id in x.orders or (x.earlier and x.order(request.id) is not None):
        return Objection(Rule.ENTRY, Reason.ID_USED)
    if request.short is not None and (problem := validation.check_marking(x, request.side, request.short)):
        return problem
    return validation.check_order(x, request.side, request.qty, request.price, terms) or terms


def new_order(x: State, request: NewOrder) -> None:
    terms = check(x, request)
    if isinstance(terms, Objection):
        reject(x, request.id, request.side, request.price, terms)
        return
    x.count = count = x.count + 1
    order = Order(request.id, request.side, request.qty, request.price, terms, request.short, count, count, request.qty)
    x.orders[request.id] = order
    if terms.closes not in x.bells:
        x.bells |= {terms.closes}
    x.events.append(Accepted(x.time, _ENTRY, request.id, request))
    arrive(x, order)


def reject(x: State, order_id: str, side: Side, price: int | None, objection: Objection) -> None:
    if x.order(order_id) is None:
        count = x.next_count()
        x.orders[order_id] = Order(order_id, side, 0, price, _NO_TERMS, None, count, count, 0, Status.REJECTED)
    x.events.append(Rejected(x.time, objection.rule, order_id, objection))


def arrive(x: State, order: Order) -> None:
    terms = order.terms
    if x.time < terms.opens:
        hours.queue(x, order)
        return
    if terms.cancel_if_crossed and x.nbbo().crossed:
        x.cancel(order, Rule.CANCEL_IF_CROSSED)
        return
    if terms.iso:
        order.swept = x.away.version[order.side.contra]
    if terms.peg is not None:
        _arrive_pegged(x, order)
        return
    routes = bool(x.away.markets) and routing.routable(x, order)
    if not (routes and terms.bypass_book):
        _check_book(x, order, routes)
    if not order.open or (x.venue.auction and step_up.expose(x, order)):
        return
    if routes:
        _route(x, order)
    if order.open:
        remainder.dispose(x, order)


def _check_book(x: State, order: Order, routing: bool) -> None:
    side, reach = order.side, order.reach
    top = x.books[side.contra].top
    # Only discretion and exposed orders can be met short of the best rank.
    if x.watched or x.auctions or (top is not None and side.reaches(reach, top)):
        exposed = matching.exposed_against(x, order) if x.auctions else None
        matching.trade(x, Sweep(x, order, reach, routing=routing).run(exposed))


def _route(x: State, order: Order) -> None:
    """Away markets and our book in turn, best price first; our book wins a tie."""
    rule = routing.rule_for(order)
    bypassing, dark = order.terms.bypass_book, True
    while order.open:
        market = routing.next_market(x, order, order.reach, dark=dark)
        if market is None and not bypassing:
            break
        if market is not None:
            routing.send(x, order, market, rule)
            dark = market.dark
        bypassing = bypassing and market is not None
        if order.open and not bypassing:
            _check_book(x, order, routing=True)
    if order.open and x.nbbo().crossed:
        # The better prices that its strategy cannot reach no longer hold it back.
        _check_book(x, order, routing=False)


def _arrive_pegged(x: State, order: Order) -> None:
    prices = pegs.on_entry(x, order)
    while isinstance(prices, Prices) and prices.rank is not None:
        size = order.open
        matching.trade(x, Sweep(x, order, prices.discretion or prices.rank).run())
        if order.open in (0, size) or order.terms.peg is not Word.MDO:
            break
        # An MDO's own trades can unlock the NBBO, and so move its peg.
        pegs.retreat(x, order.side.contra)
        prices = pegs.on_entry(x, order)
    if order.open:
        remainder.dispose(x, order, prices)
