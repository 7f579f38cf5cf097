"""Minimum quantity."""

from engine.book import Order, Terms
from engine.rules import hidden, order_entry
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import Hooks
from engine.rules.instruction import InstructionRule, Kind, Value
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, Word, house, published

MIN_QTY = RuleDefinition(Rule.MIN_QTY, "Minimum quantity", equities=published(ORDER_ENTRY))
MIN_QTY.note = """The order does not trade for less than its minimum. On entry several fills may make that up. The \
minimum falls to the open size when less is left.
House choice: the order must be hidden, IOC or FOK, and is never routed. By default Cboe ignores a minimum on a \
displayed or routable order."""
_TOO_LITTLE = MIN_QTY.says("{id} {gets} here, and its minimum quantity is {size:,}")
_UNROUTED = MIN_QTY.says("an order with a minimum quantity is never routed", house())
_DISPLAYED = MIN_QTY.objection("min_qty_displayed", "a minimum quantity needs a hidden, IOC or FOK order", house())

MIN_QTY_RANK = RuleDefinition(Rule.MIN_QTY_RANK, "A minimum-quantity order at rest", equities=house())
MIN_QTY_RANK.note = """At rest the order trades only with one incoming order of at least its minimum. If a smaller one \
rests at a crossing price, the order is ranked there with a new timestamp. It returns only with a multiple re-pricing \
instruction."""
_TOO_SMALL = MIN_QTY_RANK.says("{other} has a minimum quantity of {size:,}, and {id} has only {left:,}")
_SHRINKS = MIN_QTY.says("{owner} has only {left:,} open, so its minimum of {minimum:,} has shrunk to {left:,}")
ADDS_UP = MIN_QTY.says("on arrival, several trades may add up to {id}'s minimum of {size:,}")
_STEPS_BACK = MIN_QTY_RANK.says(
    "is crossed by our {against} {far}, which is too small for {id}'s minimum quantity. Our book may not be "
    "crossed, so {id} is moved to that price"
)


def minimum(order: Order) -> int:
    return min(order.terms.min_qty, order.open)


def shrunk(order: Order) -> Clause | None:
    """Why an order may trade less than the minimum that it was sent with, if it may."""
    wanted = order.terms.min_qty
    return _SHRINKS.given(owner=order.id, left=order.open, minimum=wanted) if order.open < wanted else None


def rank_at_smaller_order(order: Order, price: int) -> Prices:
    """Where a resting order goes when one too small for its minimum comes to rest through its rank, at `price`."""
    return hidden.held_by_our_book(price, _STEPS_BACK)


def _refuses_size(order: Order, qty: int) -> Barred | None:
    return Barred(_TOO_SMALL.given(left=qty).plus(shrunk(order)), size=minimum(order)) if qty < minimum(order) else None


def _terms(qty: int) -> Terms:
    hooks = Hooks(required_size=lambda order: Barred(_TOO_LITTLE, size=minimum(order)), refuses_size=_refuses_size)
    return Terms(min_qty=qty, unrouted=_UNROUTED, hooks=hooks)


WORDS = (
    InstructionRule(
        Word.MIN_QTY,
        "Minimum quantity",
        _terms,
        takes=Value(Kind.QUANTITY, "Minimum quantity", "200"),
        tip="The order trades only in at least this quantity.",
        badge="MIN",
        unroutable=order_entry.unroutable(_UNROUTED),
        check=lambda terms, venue: None if terms.hidden or terms.immediate else _DISPLAYED,
    ),
)
