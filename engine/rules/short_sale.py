"""The short sale price test (BZX Rule 11.13, Regulation SHO Rule 201)."""

from collections.abc import Mapping

from engine.book import NOTHING
from engine.order import Order
from engine.side import BUY, SELL, Short
from engine.state import State


def restricted(x: State, order: Order) -> bool:
    return x.short_restriction and order.short is Short.SHORT


def tested_bid(x: State, order: Order, taken: Mapping[int, int] = NOTHING) -> int | None:
    """The NBB that this order must trade above; None if it is free to trade at any price."""
    return x.best(BUY, taken) if restricted(x, order) and not order.shown_above_bid else None


def may_trade(x: State, order: Order, price: int, unlit: Mapping[int, int] = NOTHING) -> bool:
    bid = tested_bid(x, order, unlit)
    return bid is None or price > bid


def breached(x: State, order: Order, price: int) -> int | None:
    """The price that a restricted order must go back to if it were newly placed at `price`."""
    if not restricted(x, order) or (bid := x.best(BUY)) is None or price > bid:
        return None
    return x.increments.behind(SELL, bid)
