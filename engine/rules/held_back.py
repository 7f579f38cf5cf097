"""Tells an incoming order about a resting one that would have met its price, had nothing held that order back."""

from collections.abc import Iterator
from itertools import islice

from engine.book import Order, State
from engine.events import Passed
from engine.rules import bands, discretionary_range, mdo, order_entry, required_size, short_sale
from engine.rules.answers import Prices
from engine.rules.hooks import hooks_of
from engine.vocabulary import BUY, Clause, Rule, Side, Word, house

_BY_BAND = bands.BAND_PRICE.says("{other} would reach this price, but the {band} price band of {limit:$} holds it back")
_SUSPENDED = mdo.MDO_BANDS.says(
    "{other}'s discretion would reach this price, but an MDO has no discretion while the {band} price band of "
    "{limit:$} is {position} the {best:$} {NEAR}"
)
_REPRICED = order_entry.ENTRY.says(
    "{other} has a {limit:$} limit but is ranked at {rank:$}, where {cause} put it",
    *order_entry.MATCHING,
)
_NO_RANGE = discretionary_range.DISCRETIONARY_RANGE.says(
    "{other}'s discretionary range would reach this price, but {other} has no discretion while it is re-priced", house()
)
_BY_RESTRICTION = short_sale.SHORT_SALE.says(
    "{other} would reach this price, but it is a short sale, and the restriction keeps it above the {bid:$} NBB"
)
_CAUSES = {
    Rule.SHORT_SALE_PRICE: "the short sale restriction",
    Rule.BAND_PRICE: "a price band",
    **dict.fromkeys((Rule.PRICE_ADJUST, Rule.ADJUST_MOVE, Rule.POST_ONLY), "Price Adjust"),
    **dict.fromkeys((Rule.SLIDE, Rule.SLIDE_DISPLAY, Rule.SLIDE_MULTIPLE, Rule.SLIDE_RANK_DROP), "sliding"),
    **dict.fromkeys((Rule.HIDDEN_CROSS, Rule.HIDDEN_MOVE, Rule.ODD_LOT), "an away quote"),
}

_TRIED = 3
"""How many orders are looked at in each index, so that the search costs the same on a book of any size."""


def report(state: State, order: Order, price: int) -> None:
    """`price` is as far as the incoming order goes. Nothing is said if an away quote would bar the trade anyway."""
    side, away = order.side.contra, state.away.best[order.side]
    if (away is not None and side.beyond(price, away)) or any(type(each) is Passed for each in state.remarks):
        return
    if hooks_of(order).removes or hooks_of(order).required_size:
        return  # A Post Only or a minimum size might not have traded anyway.
    for other in (each for each in _candidates(state, side) if not required_size.refusal(each, order.open)):
        if other.rank and side.beyond(price, other.discretion or other.rank) and (why := _why(state, other, price)):
            state.report(Passed, why, order.id, order.side, other.id, price)
            return


def _candidates(state: State, side: Side) -> Iterator[Order]:
    watch, book, tested = state.watch[side], state.books[side], state.bands or state.short_restriction
    if book.top is not None:
        yield from islice(book.levels[book.top].each(), _TRIED)
    for index in (watch.held, watch.ranges, watch.pegs, watch.one_sided_pegs) if tested else ():
        yield from (state.orders[name] for _, name in islice(index, _TRIED))


def _why(state: State, other: Order, price: int) -> Clause | None:
    side = other.side
    if other.terms.peg is None and other.rank != other.limit:
        if other.limit is not None and side.reaches(other.limit, price):
            cause = _CAUSES.get(other.cause.rule if other.cause else Rule.ENTRY, "re-pricing")
            return _REPRICED.given(limit=other.limit, rank=other.rank, cause=cause)
        ranged = other.terms.discretionary_range and side.reaches(_unhindered(state, other) or other.reach, price)
        return _NO_RANGE if ranged else None
    if not ((wanted := _unhindered(state, other)) and side.reaches(wanted, price)):
        return None
    if short_sale.breached(state, other, price):
        return _BY_RESTRICTION.given(bid=state.best(BUY))
    if state.bands:
        suspended = other.terms.peg is Word.MDO and mdo.bands_suspend_discretion(state.bands, state.nbbo(pegs=False))
        if suspended:
            return _SUSPENDED.given(**dict(suspended.facts))
        if bands.breached(state, side, price) is not None:
            return _BY_BAND.given(side=side, limit=bands.limit(state.bands, side))
    return None


def _unhindered(state: State, order: Order) -> int | None:
    """The farthest price at which a resting order would trade if it had not been held back."""
    side, peg = order.side, hooks_of(order).peg
    if peg is None:
        return order.reach + side.sign * order.terms.discretionary_range
    nbbo = state.nbbo(pegs=False)
    if order.terms.peg is Word.MDO:
        middle = None if nbbo.locked else nbbo.midpoint(side)
        return middle and side.cap(middle, order.reach)
    prices = peg.prices(state, order, nbbo)
    return prices.rank if isinstance(prices, Prices) else None
