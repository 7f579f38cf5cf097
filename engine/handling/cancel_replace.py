"""Cancel and replace, for orders, responses and quotes."""

from engine.book import DONE, RESTING, Order, State, Status, Terms
from engine.events import Amended, Reduced, Replaced
from engine.handling import auction, entry
from engine.handling.check import check, check_order
from engine.rules import maker_quote, reserve, responses, short_sale, step_up
from engine.rules.cancel_replace import (
    AMENDED,
    AS_ASKED,
    CANNOT_CANCEL,
    CANNOT_REPLACE,
    REDUCED,
    REDUCED_IN_AUCTION,
    RESTS_AWAY,
    WHY_CANCELLED,
    amends_in_place,
    keeps_place,
    why_place_is_lost,
)
from engine.vocabulary import Cancel, Clause, MakerQuote, NewOrder, Objection, Replace, Rule, Short
from engine.vocabulary.commands import SALES


def cancel(state: State, request: Cancel) -> None:
    order = state.orders.get(request.id)
    if order is not None and order.status is RESTING:
        state.cancel(order, WHY_CANCELLED[request.cause])
    elif order is None and state.venue.maker_quotes and (quote := state.quote(request.id)) is not None:
        _cancel_quote(state, quote)
    elif order is None:
        _refuse_finished(state, request.id, CANNOT_CANCEL)
    elif order.status in DONE:
        state.refuse(CANNOT_CANCEL[order.status], request.id)
    else:
        asked_for_a_response = order.responds_to is not None and request.cause is None
        withdraw(state, order, responses.CANCELLED_AS_ASKED if asked_for_a_response else WHY_CANCELLED[request.cause])


def _cancel_quote(state: State, quote: MakerQuote) -> None:
    if not (sides := maker_quote.live_sides(state, quote)):
        state.refuse(maker_quote.NOTHING_OPEN, quote.id)
    for order in sides:
        state.cancel(order, AS_ASKED)


def withdraw(state: State, order: Order, clause: Clause) -> None:
    """Cancel any live order, ending its auction first if it is exposed."""
    if order.id in state.auctions:
        auction.close(
            state,
            state.auctions[order.id],
            {Rule.HOURS: step_up.EXPIRED, Rule.HALT: step_up.HALTED}.get(clause.rule, step_up.ORDER_CANCELLED),
        )
    state.cancel(order, clause)


def replace(state: State, request: Replace) -> None:
    order = state.orders.get(request.id)
    if order is None and state.venue.maker_quotes and state.quote(request.id) is not None:
        state.refuse(maker_quote.NOT_AN_ORDER, request.id)
        return
    if order is None or order.status in DONE:
        _refuse_finished(state, request.id, CANNOT_REPLACE)
        return
    if (objection := _check(state, order, request)) is not None:
        state.refuse(objection, order.id)
        return
    short, terms = SALES.get(request.sale, order.short), _amended_terms(state, order, request)
    if isinstance(terms, Objection):
        state.refuse(terms, order.id)
        return
    if amends_in_place(state, order, request):
        state.resize(order, request.qty, min(order.shown, request.qty, terms.reserve or request.qty))
        marked_anew = short is not order.short
        state.amend(order, terms, short)
        if marked_anew:
            order.shown_above_bid = None
            short_sale.note_first_display(state, order)
        state.report(Amended, AMENDED, order.id, order.open, order.shown, terms.reserve, short)
        return
    if keeps_place(order, request) and not request.sale:
        state.resize(order, request.qty, min(order.shown, request.qty))
        clause = (
            responses.CHANGED if order.responds_to else REDUCED_IN_AUCTION if order.id in state.auctions else REDUCED
        )
        state.report(Reduced, clause, order.id, order.open, order.shown)
        return
    if order.id in state.auctions:
        auction.close(state, state.auctions[order.id], step_up.REPLACED)
    state.remove(order)
    count = state.next_count()
    fresh = Order(order.id, order.side, request.qty, request.price, terms, short, count, count, request.qty)
    fresh.filled, fresh.responds_to = order.filled, order.responds_to
    state.orders[order.id] = fresh
    state.report(
        Replaced,
        responses.CHANGED if order.responds_to else why_place_is_lost(state, order, request),
        order.id,
        request.qty,
        request.price,
    )
    if fresh.responds_to is None:
        entry.arrive(state, fresh)
    else:
        responses.receive(state, fresh, fresh.responds_to)


def _amended_terms(state: State, order: Order, request: Replace) -> Terms | Objection:
    """The order's terms with its new size to show, if the venue would take an order like that."""
    if not (request.reserve or request.sale):
        return order.terms
    if request.sale and (
        problem := short_sale.check_marking(state, order.side, SALES.get(request.sale) or Short.SHORT)
    ):
        return problem
    words = reserve.showing(order.terms, request.reserve) if request.reserve else order.terms.instructions
    return check(state, NewOrder("", order.side, request.qty, request.price, words))


def _check(state: State, order: Order, request: Replace) -> Objection | None:
    if order.status is Status.POSTED_AWAY:
        return RESTS_AWAY.about(name=order.posted_at)
    if keeps_place(order, request):
        return None
    if order.responds_to is not None:
        return responses.check(state, state.auctions[order.responds_to], request.qty, request.price)
    return check_order(state, order.side, request.qty, request.price, order.terms)


def _refuse_finished(state: State, order_id: str, objections: dict[Status | None, Objection]) -> None:
    order = state.order(order_id)
    state.refuse(objections[order.status if order else None], order_id)
