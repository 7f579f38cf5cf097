"""MidPoint Discretionary Orders (EDGA Rule 11.8(e))."""

from engine.book import by_stamp
from engine.instructions import PEGS, Word
from engine.order import Order, Prices
from engine.prices import CENT, DOLLAR
from engine.rulebook import Rule
from engine.rules import bands
from engine.state import Nbbo, State

_AT_MIDPOINT = frozenset(PEGS) - {Word.MM_PEG}


def prices(x: State, order: Order, nbbo: Nbbo) -> Prices:
    side, hidden = order.side, order.terms.hidden
    near, far = nbbo.on(side), nbbo.on(side.contra)
    if near is None:
        return Prices(None, None, Rule.MDO)
    rank, rule, against = side.cap(x.increments.within(side, near), order.reach), Rule.MDO, near
    if far is not None and side.reaches(rank, far):
        rank = x.increments.within(side, far) if hidden else x.increments.behind(side, far)
        rule, against = Rule.MDO_LOCKED, far
    discretion = None
    if _bands_pinch(x, nbbo):
        rule = Rule.MDO_BANDS
    elif not nbbo.locked and (middle := nbbo.midpoint(side)) is not None:
        discretion = side.cap(middle, order.reach)
        discretion = bands.breached(x, side, discretion) or discretion
    if (band := bands.breached(x, side, rank)) is not None:
        rank, rule, against = band, Rule.MDO_BANDS, band
    if discretion is not None and not side.beyond(discretion, rank):
        discretion = None
    return Prices(rank, None if hidden else rank, rule, against, discretion=discretion)


def allows(price: int, other: Order) -> bool:
    """From $1.00 an MDO trades in sub-pennies only with another MDO or a MidPoint Peg."""
    return price < DOLLAR or price % CENT == 0 or other.terms.peg in _AT_MIDPOINT


def reached_by(x: State, order: Order, worst: int) -> tuple[int, list[Order]]:
    """The price that needs the least discretion to meet `order`, and the MDOs that stretch to it, by time."""
    contra = order.side.contra
    price = worst if order.terms.peg in _AT_MIDPOINT else x.increments.within(order.side, worst)
    middle = x.nbbo(pegs=False).midpoint(contra)
    if middle is None or not contra.reaches(middle, price):
        return price, []
    stretching = [
        peg
        for peg in map(x.orders.__getitem__, x.watch[contra].pegs_reaching(price))
        if peg.discretion is not None
        and peg.rank is not None
        and contra.reaches(peg.discretion, price)
        and contra.beyond(price, peg.rank)
    ]
    return price, sorted(stretching, key=by_stamp)


def _bands_pinch(x: State, nbbo: Nbbo) -> bool:
    """Paragraph (6): a band at or through the NBBO suspends discretion on both sides."""
    if x.bands is None:
        return False
    return (nbbo.bid is not None and x.bands.upper <= nbbo.bid) or (
        nbbo.offer is not None and x.bands.lower >= nbbo.offer
    )
