"""Trading hours: orders wait for their window and expire at its end."""

from engine.book import by_arrival
from engine.events import Queued
from engine.instructions import Word
from engine.objections import Objection, Reason
from engine.order import Order, Status
from engine.rulebook import Rule
from engine.state import State
from engine.venues import CLOSE, OPEN


def check_market_order(x: State) -> Objection | None:
    return None if OPEN <= x.time < CLOSE else Objection(Rule.HOURS, Reason.MARKET_CLOSED)


def queue(x: State, order: Order) -> None:
    x.park(order, Status.PENDING)
    x.events.append(Queued(x.time, queue_rule(order), order.id, order.terms.opens))


def queue_rule(order: Order) -> Rule:
    on_open = Word.DESTINATION_ON_OPEN in order.terms.words
    return Rule.DESTINATION_ON_OPEN if on_open else Rule.HOURS


def expiring(x: State) -> list[Order]:
    """Responses are left out: they end with their auction."""
    due = [order for order in x.live_orders() if order.terms.closes <= x.time and order.responds_to is None]
    return sorted(due, key=by_arrival)


def opening(x: State) -> list[Order]:
    queued = [order for order in x.off_book.values() if order.status is Status.PENDING and order.responds_to is None]
    return sorted((order for order in queued if order.terms.opens <= x.time), key=by_arrival)
