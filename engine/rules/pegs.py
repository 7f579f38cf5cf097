"""What all pegs share: their reference, and which of them a change in it can move."""

from engine.book import by_arrival
from engine.instructions import Word
from engine.order import Barred, Order, Prices
from engine.rulebook import Rule
from engine.rules import bands, discretionary, market_maker_peg, midpoint, short_sale
from engine.side import BUY, Side
from engine.state import Nbbo, PegReference, State


def reference(x: State) -> PegReference:
    """Our displayed pegs are left out, or they would hold up the price that they follow."""
    return PegReference(x.nbbo(pegs=False), x.bands, x.best(BUY) if x.short_restriction else None)


def prices(x: State, order: Order, nbbo: Nbbo) -> Prices | Barred:
    if order.terms.peg is Word.MDO:
        found: Prices | Barred = discretionary.prices(x, order, nbbo)
    else:
        found = (midpoint if order.terms.midpoint else market_maker_peg).prices(x, order, nbbo)
    if isinstance(found, Barred) or found.rank is None:
        return found
    if (band := bands.breached(x, order.side, found.rank)) is not None:
        if order.terms.cancel_back:
            return Barred(Rule.BAND_PRICE, band)
        found = Prices(band, None if order.terms.hidden else band, Rule.BAND_PRICE, band)
    if not found.rank:
        return Barred(Rule.POSTING, found.against)
    if found.rank != order.display and (floor := short_sale.breached(x, order, found.rank)):
        found = Prices(floor, None if order.terms.hidden else floor, Rule.SHORT_SALE_PRICE, x.best(BUY))
    return found


def on_entry(x: State, order: Order) -> Prices | Barred:
    now = reference(x)
    if now != x.peg_reference:
        x.peg_reference = None
    return prices(x, order, now.nbbo)


def moves(x: State, now: PegReference, sides: tuple[Side, ...]) -> list[tuple[Order, Prices | Barred]]:
    """The pegs that are not where they should be, in order of arrival, and where that is."""
    ids: list[str] = []
    for side in sides:
        watch = x.watch[side]
        if now != x.peg_reference:
            ids += watch.pegs_reaching(_nearest_affected(x.peg_reference, now, side))
        ids += [order_id for _, order_id in watch.blocked]
    found = []
    for order in sorted(map(x.orders.__getitem__, dict.fromkeys(ids)), key=by_arrival):
        if order.terms.peg is None:
            continue
        new = prices(x, order, now.nbbo)
        if isinstance(new, Barred) or (
            (new.rank, new.display, new.discretion) != (order.rank, order.display, order.discretion)
            and not (still_held(x, order) and advances(order, new))
        ):
            found.append((order, new))
    return found


def move(x: State, order: Order, new: Prices | Barred) -> None:
    if isinstance(new, Barred):
        x.cancel(order, new.rule, new.against)
    else:
        x.reprice(order, new, keep_priority=new.rank == order.rank)


def retreat(x: State, side: Side) -> None:
    """After a route has moved an away quote, keep the routed order from meeting pegs at their old prices."""
    if x.watch[side].pegs:
        for order, new in moves(x, reference(x), (side,)):
            if not advances(order, new):
                move(x, order, new)
        x.peg_reference = None


def advances(order: Order, new: Prices | Barred) -> bool:
    """Whether its rank or discretion would move toward the other side, or it would regain a rank."""
    if isinstance(new, Barred) or new.rank is None:
        return False
    if order.rank is None or order.side.beyond(new.rank, order.rank):
        return True
    return new.discretion is not None and order.side.beyond(new.discretion, order.discretion or order.rank)


def still_held(x: State, order: Order) -> bool:
    top = x.books[order.side.contra].top
    return order.held and top is not None and order.rank is not None and order.side.reaches(order.rank, top)


def _nearest_affected(old: PegReference | None, new: PegReference, side: Side) -> int | None:
    """A peg whose limit is behind this price sits at its limit under both references. None: any may move."""
    if old is None or old.bands != new.bands or (side is not BUY and old.restricted_bid != new.restricted_bid):
        return None
    was, now = old.nbbo.on(side), new.nbbo.on(side)
    if was is None or now is None or {old.nbbo.condition, new.nbbo.condition} != {"NORMAL"}:
        return None
    return side.cap(was, now)
