"""Reserve orders."""

from engine.events import Refilled
from engine.order import Order
from engine.rulebook import Rule
from engine.state import State


def refill(x: State, order: Order) -> None:
    """Called once the incoming order has finished trading."""
    if order.shown < x.venue.round_lot and order.shown < (shown := min(order.terms.reserve, order.open)):
        x.lift(order)
        order.shown, order.stamp = shown, x.next_count()
        x.post(order)
        x.events.append(Refilled(x.time, Rule.RESERVE, order.id, shown, order.open - shown))
