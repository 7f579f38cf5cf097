"""Trades an order with our book, on entry or because it has moved toward the other side."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.book import NOTHING, Order, State
from engine.events import Passed
from engine.handling.match import plan_trades
from engine.rules import moving, own_quote, placing, resting, self_trade
from engine.rules.answers import Prices, Skip
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan


def trade(state: State, plan: MatchPlan) -> None:
    """Carry out a plan, reporting its trades and skips in order. The plan's order must be off the book."""
    order, skips = plan.order, plan.skips
    if state.remarks:
        _withdraw_outdated_remarks(state, plan)
    for number, fill in enumerate(plan.fills):
        while skips and skips[0].fills_before <= number:
            _report_skip(state, order, skips.pop(0))
        if fill.self_trade is not None:
            self_trade.carry_out(state, order, fill.resting, fill.price, fill.self_trade)
            continue
        remover, adder = (fill.resting, order) if fill.swapped else (order, fill.resting)
        state.report_trade(remover, adder.id, fill.qty, fill.price, fill.clause, fill.reserve)
        state.fill(fill.resting, fill.qty, shown_first=not fill.reserve)
        state.fill(order, fill.qty)
    for skip in skips:
        _report_skip(state, order, skip)
    for fill in plan.fills:
        if not fill.resting.terms.plain and (after_trading := hooks_of(fill.resting).after_trading):
            after_trading(state, fill.resting)


def trade_after_move(state: State, order: Order, move_event: int, not_yet_shown: Mapping[int, int] = NOTHING) -> None:
    """Trade a resting order that has just moved toward the other side, as if it were incoming.

    `move_event` is the index in `state.events` of the event that reported the move.
    """
    top = state.books[order.side.contra].top
    if order.rank is None or top is None:
        return
    reach = order.discretion or order.rank
    if not order.side.reaches(reach, top) and not any(state.watch[order.side.contra].discretion_reaching(reach)):
        return
    state.remove(order)
    state.remarks = []
    plan, rank = plan_trades(state, order, reach, not_yet_shown=not_yet_shown), order.rank
    met = next(iter(plan.orders_met), None)
    trade(state, plan)
    if order.open:
        assert order.cause is not None
        fitted = resting.displayable(own_quote.fit(state, order, Prices(order.rank, order.display, order.cause)))
        if isinstance(fitted, Prices) and fitted.rank == order.rank:
            placing.repost(state, order)
        else:
            placing.reprice(state, order, fitted)
    if met is not None and (plan.fills or order.rank != rank):
        # The order met another before it could rest at its new prices, so the move's sentence must say so.
        move = state.events[move_event]
        state.events[move_event] = replace(move, clause=moving.then_matched(move.clause, met))
    if order.rank is not None:
        own_quote.make_room(state, order, order.rank)


def _report_skip(state: State, order: Order, skip: Skip) -> None:
    barred = skip.barred
    facts = order.id, order.side, skip.resting.id, skip.price, barred.against, barred.size
    state.remark(Passed(state.time, barred.clause.rule, *facts, clause=barred.clause))


def _withdraw_outdated_remarks(state: State, plan: MatchPlan) -> None:
    """A routed order checks our book after each route. Keep only the latest finding about each resting order."""
    met = {order.id for order in plan.orders_met}
    for remark in [each for each in state.remarks if isinstance(each, Passed) and each.other in met]:
        state.remarks.remove(remark)
        del state.events[next(at for at in reversed(range(len(state.events))) if state.events[at] is remark)]
