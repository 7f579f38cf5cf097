"""Price Adjust (Rule 21.1(i)): ranked and displayed together, one increment from the price it would lock."""

from engine.order import Order, Prices
from engine.rulebook import Rule
from engine.state import State


def on_entry(x: State, order: Order, locking: int, rule: Rule = Rule.PRICE_ADJUST) -> Prices:
    price = x.increments.behind(order.side, locking)
    goal = x.increments.within(order.side, locking)
    return Prices(price, price, rule, locking, goal=goal if goal != price else None)


def forward(x: State, order: Order, want: int, away: int | None) -> Prices:
    """As near to `want` as the away quote now allows."""
    price = x.increments.within(order.side, want)
    if away is not None and order.side.reaches(price, away):
        price = x.increments.behind(order.side, away)
    return Prices(price, price, Rule.ADJUST_MOVE, away)
