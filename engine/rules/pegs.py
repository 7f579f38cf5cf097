"""What all pegs share: their reference, and which of them a change in it can move."""

from msgspec.structs import replace

from engine.book import Nbbo, Order, PegReference, State, Terms, by_arrival
from engine.events import Passed
from engine.rules import bands, midpoint, placing, resting, short_sale
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import hooks_of
from engine.rules.nbbo import NBBO
from engine.vocabulary import BUY, Clause, Rule, Side, Template, Word

_MOST_REPORTED = 3
_OWN_PRICE = Template("{id} is pegged, and whatever its limit it goes no {forward} than {what}, {against}")
_NO_PRICE = Template("{peg} is a peg, and has no price while {trouble}")
_WAS_PRICED = Template("{id} is pegged, so it could go no {forward} than {price:$}")
_HELD = Template("{id}'s pegged price is {peg:$}, but {cause} lets it go no {forward} than {against}")
_ODD_LOT = NBBO.says(
    "when {id} arrived, our {near} at {odd:$} was for fewer than 100 shares, so it was not in the NBBO"
)
_ODD_LOTS_ADD_UP = NBBO.says(
    "our {near} at {odd:$} is for fewer than 100 shares. Added together, our displayed {near}s first reach 100 at "
    "{best:$}, so that is the {NEAR}"
)


def reference(state: State) -> PegReference:
    """What pegs are priced from. Our displayed pegs are left out, or they would hold up the price that they follow."""
    return PegReference(state.nbbo(pegs=False), *resting.reference(state))


def prices(state: State, order: Order, nbbo: Nbbo) -> Prices | Barred:
    """A peg's own prices, held to the bands and the short sale price test."""
    peg = hooks_of(order).peg
    assert peg is not None
    found = peg.prices(state, order, nbbo)
    if isinstance(found, Barred) or found.rank is None:
        return found
    if (band := bands.breached(state, order.side, found.rank)) is not None:
        if order.terms.cancel_back:
            return Barred(bands.CANCELLED_BACK, band)
        found = Prices(band, None if order.terms.hidden else band, bands.HELD, band)
    if not found.rank:
        return Barred(resting.NO_ROOM, found.against)
    if found.rank != order.display and (floor := short_sale.breached(state, order, found.rank)):
        found = Prices(
            floor,
            None if order.terms.hidden else floor,
            short_sale.HELD if order.rank is None else short_sale.LIFTED,
            state.best(BUY),
        )
    return found


def followed_side(order: Order) -> Side:
    """The side of the NBBO that a peg is priced from. A midpoint depends on the other side too."""
    return order.side.contra if order.terms.peg is Word.MARKET_PEG else order.side


def offset_of(terms: Terms) -> int:
    return int(dict(terms.instructions).get(Word.OFFSET) or 0)


def on_entry(state: State, order: Order) -> Prices | Barred:
    now = reference(state)
    if now != state.peg_reference:
        state.peg_reference = None
    found = prices(state, order, now.nbbo)
    odd_lot = _odd_lot(state, order, now.nbbo)
    return replace(found, clause=found.clause.plus(odd_lot)) if odd_lot and isinstance(found, Prices) else found


def _odd_lot(state: State, order: Order, nbbo: Nbbo, *, moving: bool = False) -> Clause | None:
    """Why a better price that we display, on a side that the peg follows, does not count.

    A peg that is `moving` is told only if that odd lot helps to make a new best price.
    """
    for side in Side if order.terms.midpoint else (followed_side(order),):
        odd, best = state.books[side].quote(), nbbo.on(side)
        level = state.books[side].levels.get(odd) if odd and (best is None or side.beyond(odd, best)) else None
        if level and any(each.terms.peg is None for each in level.displayed.values()):
            if not moving:
                return _ODD_LOT.given(side=side, odd=odd)
            was = state.peg_reference
            if best not in (None, state.away.best[side], was and was.nbbo.on(side)):
                return _ODD_LOTS_ADD_UP.given(side=side, odd=odd, best=best)
    return None


def own_reach(order: Order, prices: Prices | Barred | None) -> int:
    """How far an order goes: to its limit, or for a peg to the prices that it has been given."""
    if prices is None:
        return order.reach
    return (isinstance(prices, Prices) and (prices.discretion or prices.rank)) or order.side.contra.unlimited


def report_out_of_reach(state: State, order: Order, prices: Prices | Barred) -> None:
    """Report an order on our book that an incoming peg's limit reaches and its pegged price does not."""
    side, peg = order.side, hooks_of(order).peg
    if isinstance(prices, Barred) or peg is None:
        return
    reach = prices.discretion or prices.rank
    levels = state.books[side.contra].reaching(order.reach if order.limit is not None else own_reach(order, prices))
    beyond = (
        each
        for level in levels
        if reach is None or side.beyond(level.price, reach)
        for tier in level.tiers
        for each in tier.values()
    )
    if not state.remarks and (other := next(beyond, None)) and other.rank:
        free = peg.prices(state, order, nbbo := state.nbbo(pegs=False))
        to_middle = isinstance(free, Prices) and (free.discretion or free.rank) == nbbo.midpoint(side)
        what = "the midpoint" if to_middle and midpoint.trades_between_increments(order) else "its pegged price"
        what = "its discretion reaches" if prices.discretion and not to_middle else what
        clause = (
            replace(peg.cites, says=_OWN_PRICE).given(what=what) if reach else _no_price(order, prices.clause, nbbo)
        )
        if isinstance(free, Prices) and free.rank and free.rank != prices.rank:
            # A band or the price test holds the order back. That matters only if its pegged price would have reached.
            cause = "the price band" if prices.clause.rule is Rule.BAND_PRICE else "the short sale restriction"
            held = replace(prices.clause, says=_HELD).given(cause=cause)
            clause, reach = (
                (held.given(peg=free.rank), reach) if side.reaches(free.rank, other.rank) else (clause, free.rank)
            )
        state.remark(Passed(state.time, clause.rule, order.id, side, other.id, other.rank, reach, clause=clause))


def where_it_was(state: State, order: Order, prices: Prices | Barred) -> Clause | None:
    """For a peg that is cancelled at once: its price, which no other event gives."""
    peg = hooks_of(order).peg
    if peg is None or isinstance(prices, Barred) or any(isinstance(each, Passed) for each in state.remarks):
        return None
    if prices.rank is None:
        return _no_price(order, prices.clause, state.nbbo(pegs=False))
    return replace(peg.cites, says=_WAS_PRICED).given(price=prices.rank)


def _no_price(order: Order, cause: Clause, nbbo: Nbbo) -> Clause:
    missing = "NBO" if nbbo.bid else "NBB" if nbbo.offer else "NBBO"
    trouble = "the NBBO is crossed" if nbbo.crossed else f"there is no {missing}"
    return replace(cause, says=_NO_PRICE, also=()).given(peg=order.id, trouble=trouble)


def was_left_alone(state: State, order: Order, best: int) -> bool:
    """Whether a displayed peg, now that its side's `best` price has fallen back, would be the best by itself."""
    was = state.peg_reference and state.peg_reference.nbbo.on(order.side)
    shown = order.display if order.shown >= state.venue.round_lot else None
    return shown is not None and shown == was and order.side.beyond(shown, best)


def report_unpriced(state: State, order: Order) -> None:
    """Report the first few contra pegs that might be within an order's reach if they had a price."""
    side, nbbo = order.side, state.nbbo(pegs=False)
    if not state.watched or nbbo.condition in ("NORMAL", "LOCKED"):
        return
    for name in state.watch[side.contra].pegs_reaching(order.reach, own_side_moved=True)[:_MOST_REPORTED]:
        other = state.orders[name]
        price = order.limit or other.limit or nbbo.bid or nbbo.offer
        if price and other.rank is None and other.cause and side.reaches(order.reach, _would_go_to(state, other, nbbo)):
            clause = _no_price(other, other.cause, nbbo).given(unpriced=True)
            state.remark(Passed(state.time, clause.rule, order.id, side, other.id, price, clause=clause))


def _would_go_to(state: State, order: Order, nbbo: Nbbo) -> int:
    """How far an unpriced peg would go: to the quote that it follows if there is one, and otherwise to its limit."""
    side = order.side
    followed = nbbo.on(followed_side(order))
    if followed is None or order.terms.peg is Word.MID_PEG:
        return order.reach
    if order.terms.peg is Word.MID_PEG_ALT:
        return side.cap(state.increments.ahead(side, followed), order.reach)
    return side.cap(followed + offset_of(order.terms), order.reach)


def moves(state: State, now: PegReference, sides: tuple[Side, ...]) -> list[tuple[Order, Prices | Barred]]:
    """The pegs that are not where they should be, in order of arrival, and where that is."""
    ids: list[str] = []
    for side in sides:
        watch = state.watch[side]
        if now != state.peg_reference:
            nearest, was = _nearest_affected(state.peg_reference, now, side), state.peg_reference
            moved = nearest is None or was is None or was.nbbo.on(side) != now.nbbo.on(side)
            ids += watch.pegs_reaching(nearest, own_side_moved=moved)
            ids += watch.pegs_out_of_range(best) if (best := now.nbbo.on(side)) is not None else ()
        ids += [order_id for _, order_id in watch.blocked]
    found: list[tuple[Order, Prices | Barred]] = []
    for order in sorted(map(state.orders.__getitem__, dict.fromkeys(ids)), key=by_arrival):
        if order.terms.peg is None:
            continue
        new = prices(state, order, now.nbbo)
        if isinstance(new, Barred) or (
            (new.rank, new.display, new.discretion) != (order.rank, order.display, order.discretion)
            and not (resting.still_held(state, order) and advances(order, new))
        ):
            if not found and isinstance(new, Prices) and new.rank and new.rank != order.rank:
                odd_lots = _odd_lot(state, order, now.nbbo, moving=True)
                new = replace(new, clause=new.clause.plus(odd_lots)) if odd_lots else new
            found.append((order, new))
    return found


def move(state: State, order: Order, new: Prices | Barred) -> None:
    stays = isinstance(new, Prices) and new.rank == order.rank
    placing.reprice(state, order, replace(new, keeps_priority=True) if stays else new)


def retreat(state: State, side: Side) -> None:
    """After a route has moved an away quote, keep the routed order from meeting pegs at their old prices."""
    if state.watch[side].has_pegs:
        for order, new in moves(state, reference(state), (side,)):
            if not advances(order, new):
                move(state, order, new)
                state.peg_reference = None


def advances(order: Order, new: Prices | Barred) -> bool:
    """Whether the order's rank or discretion would move toward the other side, or it would regain a rank."""
    if isinstance(new, Barred) or new.rank is None:
        return False
    if order.rank is None or order.side.beyond(new.rank, order.rank):
        return True
    return new.discretion is not None and order.side.beyond(new.discretion, order.discretion or order.rank)


def _nearest_affected(old: PegReference | None, new: PegReference, side: Side) -> int | None:
    """A peg whose limit is behind this price sits at its limit under both references. None: any may move."""
    if old is None or old.bands != new.bands or (side is not BUY and old.restricted_bid != new.restricted_bid):
        return None
    was, now = old.nbbo.on(side), new.nbbo.on(side)
    if was is None or now is None or {old.nbbo.condition, new.nbbo.condition} != {"NORMAL"}:
        return None
    return side.cap(was, now)
