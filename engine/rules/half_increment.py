"""The internally locked book (EDGA Rule 11.10(a)(4)(C)-(D))."""

from engine.instructions import Word
from engine.order import Barred, Order
from engine.prices import DOLLAR
from engine.rulebook import Rule
from engine.state import State


def price(x: State, order: Order, resting: Order, locking: int, reach: int) -> int | Barred:
    """Where `order` may trade with undisplayed interest that our own display locks.

    Trading at the locking price would jump the displayed order, so the newcomer must give half an increment more.
    """
    side = order.side
    half = locking + side.sign * (x.increments.step(locking) // 2)
    if locking < DOLLAR or not side.reaches(reach, half):
        return Barred(Rule.LOCKED_BOOK, locking)
    if Word.MDO in (order.terms.peg, resting.terms.peg):
        return Barred(Rule.MDO, locking)
    return half
