"""What becomes of an order that has traded and routed all that it can."""

from engine.order import Barred, Order, Prices
from engine.rulebook import Rule
from engine.rules import posting, pull_back, routing
from engine.state import State


def dispose(x: State, order: Order, pegged: Prices | Barred | None = None) -> None:
    terms = order.terms
    if terms.immediate:
        x.cancel(order, Rule.FOK if terms.fill_or_kill else Rule.IOC)
    elif order.limit is None and not terms.midpoint:
        x.cancel(order, Rule.MARKET_ORDER)
    elif terms.then_cancel:
        x.cancel(order, routing.rule_for(order, Rule.THEN_CANCEL))
    elif terms.post_to is not None and routing.routable(x, order):
        routing.post_away(x, order, terms.post_to)
    else:
        if order.filled and x.away.markets:
            # Its trades may have left an odd lot through an away quote, which must not be in its way.
            pull_back.run(x)
        posting.rest(x, order, pegged or posting.lawful_prices(x, order, order.reach))
