"""Post Only: when it removes after all, and how it keeps clear of our displayed quote."""

from engine.order import Order
from engine.prices import DOLLAR
from engine.state import State


def removes(x: State, order: Order, reach: int, price: int) -> bool:
    """On equities it takes liquidity when that beats posting at `reach` and earning the rebate."""
    if not x.venue.post_only_removes:
        return False
    return price < DOLLAR or order.side.sign * (reach - price) >= x.fees.take + x.fees.rebate


def barrier(x: State, order: Order, price: int) -> int | None:
    """The displayed price of ours that keeps a Post Only from moving to `price`: one it would lock or not remove."""
    if not order.terms.post_only:
        return None
    displayed = (level.price for level in x.books[order.side.contra].reaching(price) if level.shown)
    return next((each for each in displayed if each == price or not removes(x, order, price, each)), None)
