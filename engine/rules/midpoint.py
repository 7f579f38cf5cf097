"""MidPoint Peg (EDGX Rule 11.8(d))."""

from engine.instructions import Word
from engine.order import Order, Prices
from engine.rulebook import Rule
from engine.state import Nbbo, State


def prices(x: State, order: Order, nbbo: Nbbo) -> Prices:
    side = order.side
    middle, near = nbbo.midpoint(side), nbbo.on(side)
    if middle is None or near is None:
        return Prices(None, None, Rule.MID_PEG_CROSSED if nbbo.crossed else Rule.MID_PEG)
    peg = side.cap(middle, x.increments.ahead(side, near)) if order.terms.peg is Word.MID_PEG_ALT else middle
    return Prices(side.cap(peg, order.reach), None, Rule.MID_PEG, middle)
