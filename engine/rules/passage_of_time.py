"""Moves exchange time on, running everything that falls due on the way."""

from engine.clock import MIDNIGHT
from engine.events import Released
from engine.objections import Objection, Reason
from engine.rulebook import Rule
from engine.rules import cancel_replace, entry, hours, quote_moves, step_up
from engine.state import State


def next_due(x: State) -> int | None:
    """The next time at which something may happen by itself."""
    bells = [bell for bell in x.bells if bell > x.time]
    return min([*bells, *(auction.ends for auction in x.auctions.values())], default=None)


def advance(x: State, to: int) -> None:
    if not x.time <= to < MIDNIGHT:
        cancel_replace.refuse(x, "", Objection(Rule.HOURS, Reason.TIME, amount=x.time))
        return
    while (due := next_due(x)) is not None and due <= to:
        x.time = due
        _run_due(x)
    x.time = to


def _run_due(x: State) -> None:
    """Expiries come first and together, so that nothing trades at the moment its window closes."""
    bell = x.time in x.bells
    if bell:
        for order in hours.expiring(x):
            cancel_replace.withdraw(x, order, Rule.HOURS)
        quote_moves.settle(x)
    while auction := next((each for each in x.auctions.values() if each.ends <= x.time), None):
        step_up.conclude(x, auction, Rule.SUM_PERIOD_OVER)
        quote_moves.settle(x)
    if bell:
        for order in hours.opening(x):
            x.lift(order)
            x.events.append(Released(x.time, hours.queue_rule(order), order.id))
            entry.arrive(x, order)
            quote_moves.settle(x)
