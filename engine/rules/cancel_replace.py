"""Cancel and replace, for orders and responses."""

from engine.commands import Cancel, Replace
from engine.events import Reduced, Refused, Replaced
from engine.objections import Objection, Reason
from engine.order import DONE, Order, Status
from engine.rulebook import Rule
from engine.rules import entry, responses, step_up, validation
from engine.state import State

_CANCEL = Rule.CANCEL


def cancel(x: State, request: Cancel) -> None:
    order = x.orders.get(request.id)
    if order is None or order.status in DONE:
        _refuse_dead(x, request.id, _CANCEL)
    else:
        withdraw(x, order, _CANCEL if order.responds_to is None else Rule.SUM_RESPONSE_CHANGE)


def withdraw(x: State, order: Order, rule: Rule) -> None:
    if order.id in x.auctions:
        step_up.close(x, x.auctions[order.id], Rule.SUM_WITHDRAWN)
    x.cancel(order, rule)


def replace(x: State, request: Replace) -> None:
    order = x.orders.get(request.id)
    if order is None or order.status in DONE:
        _refuse_dead(x, request.id, Rule.REPLACE)
        return
    if (objection := _check(x, order, request)) is not None:
        refuse(x, order.id, objection)
        return
    rule = Rule.REPLACE if order.responds_to is None else Rule.SUM_RESPONSE_CHANGE
    if _keeps_place(order, request):
        x.resize(order, request.qty, min(order.shown, request.qty))
        x.events.append(Reduced(x.time, rule, order.id, order.open, order.shown))
        return
    if order.id in x.auctions:
        step_up.close(x, x.auctions[order.id], Rule.SUM_WITHDRAWN)
    x.lift(order)
    count = x.next_count()
    fresh = Order(order.id, order.side, request.qty, request.price, order.terms, order.short, count, count, request.qty)
    fresh.filled, fresh.responds_to = order.filled, order.responds_to
    x.orders[order.id] = fresh
    x.events.append(Replaced(x.time, rule, order.id, request.qty, request.price))
    if fresh.responds_to is None:
        entry.arrive(x, fresh)
    else:
        responses.offer(x, fresh, fresh.responds_to)


def refuse(x: State, order_id: str, objection: Objection) -> None:
    x.events.append(Refused(x.time, objection.rule, order_id, objection))


def _check(x: State, order: Order, request: Replace) -> Objection | None:
    if order.responds_to is not None:
        return responses.check(x.auctions[order.responds_to], request.qty, request.price)
    if order.status is Status.POSTED_AWAY:
        return Objection(Rule.REPLACE, Reason.POSTED_AWAY, name=order.terms.post_to)
    if _keeps_place(order, request):
        return None
    return validation.check_order(x, order.side, request.qty, request.price, order.terms)


def _keeps_place(order: Order, request: Replace) -> bool:
    """A smaller size is no new entry, so the checks made on entry do not apply to it."""
    return request.price == order.limit and 0 < request.qty < order.open


def _refuse_dead(x: State, order_id: str, rule: Rule) -> None:
    order = x.order(order_id)
    refuse(
        x, order_id, Objection(rule, Reason.DONE, name=order.status) if order else Objection(rule, Reason.UNKNOWN_ORDER)
    )
