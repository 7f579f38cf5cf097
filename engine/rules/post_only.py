"""Post Only: when it removes after all, and how it keeps clear of our displayed quote."""

from engine.order import Order
from engine.prices import DOLLAR
from engine.state import State


def removes(x: State, order: Order, reach: int, price: int) -> bool:
    """On equities it takes liquidity when that beats posting at `reach` and earning the rebate."""
    if not x.venue.post_only_removes:
        return False
    return price < DOLLAR or order.side.sign * (reach - price) >= x.fees.take + x.fees.rebate


def barrier(x: State, order: Order) -> int | None:
    """Our displayed contra price, which a Post Only never moves onto."""
    return x.books[order.side.contra].quote() if order.terms.post_only else None
