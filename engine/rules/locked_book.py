"""The internally locked book (EDGA Rule 11.10(a)(4)(C)-(D))."""

from collections.abc import Mapping

from engine.book import Order, State
from engine.rules.answers import Barred
from engine.vocabulary import DOLLAR, Clause, Rule, RuleDefinition, Side, Template, filed, house

LOCKED_BOOK = RuleDefinition(Rule.LOCKED_BOOK, "An internally locked book", equities=filed("EDGA Rule 11.10(a)(4)(C)"))
LOCKED_BOOK.note = """A hidden or slid order cannot trade at a price where the other side is displayed, since a \
newcomer would jump the displayed order. A newcomer at that price rests or is cancelled. Where both sides are hidden, \
a hidden newcomer trades ahead of the hidden order on its own side.
House choice: so does a displayed newcomer. No order's discretion is used at a price that the other side displays."""
JUMPS = LOCKED_BOOK.says(
    "we already display {a_near} at {against}, and a later {trader} may not jump ahead of that {near}"
)
JUMPS_TO_DISCRETION = LOCKED_BOOK.says(JUMPS.says, house("EDGA Rule 11.10(a)(4)(C)"))
_UNDER_A_DOLLAR = LOCKED_BOOK.says(
    "we already display {a_near} at {against}, and a later {trader} may not jump ahead of that {near}. A trade half"
    " an increment {forward} is not allowed under $1.00",
    filed("EDGA Rule 11.10(a)(4)(D)"),
)

_GOES_AHEAD = Template(
    "{rival} is already waiting at this price, on the same side as {id}. {id} may go ahead of {rival} because "
    "{rival} is not displayed at this price"
)
_HIDDEN_AHEAD = LOCKED_BOOK.says(_GOES_AHEAD, filed("EDGA Rule 11.6(e)(2)(B)(iii)"))
_AHEAD = LOCKED_BOOK.says(_GOES_AHEAD, house("EDGA Rule 11.6(e)(2)(B)(iii)"))

HALF_INCREMENT = RuleDefinition(
    Rule.HALF_INCREMENT, "Half-increment trades", equities=filed("EDGA Rule 11.10(a)(4)(D)")
)
HALF_INCREMENT.note = """While a displayed order locks a hidden or slid one, an order priced through the lock trades \
with it half an increment inside. A bid locked at 10.02 buys at 10.015. This does not apply under $1.00.
House choice: when pegs on both sides move at once, one that has moved through our display counts as locked by it."""
_INSIDE = HALF_INCREMENT.says(
    "{other} is ranked at {locking:$}, but we display {a_near} there, and a later {trader} may not jump ahead of "
    "that {near}. {id} accepts a {forward} price, so it trades half an increment {forward}"
)
_THROUGH = HALF_INCREMENT.says(
    "{other} has just moved through the {near} that we display at {locking:$}, and a later {trader} may not jump "
    "ahead of that {near}. {id} accepts a {forward} price, so it trades half an increment {forward}",
    house(),
)
_FINER = HALF_INCREMENT.says(
    "the increment used is 0.0001, as under $1.00, because half a cent would skip a better price", house()
)


def displayed_ahead(state: State, side: Side, price: int, not_yet_shown: Mapping[int, int]) -> int | None:
    """The displayed price of ours that an order on this side would jump by trading at `price`."""
    displayed = state.books[side].quote(without=not_yet_shown) if state.venue.locked_book else None
    return displayed if displayed is not None and side.reaches(displayed, price) else None


def ahead_of_the_lock(state: State, order: Order, price: int) -> Clause | None:
    """For a trade at a price where an unseen order of the incoming one's side is already ranked."""
    first = next(state.books[order.side].levels[price].each(), None)
    if first is None or first.display == price or (order.rank is not None and first.stamp > order.stamp):
        return None
    return (_HIDDEN_AHEAD if order.terms.hidden and first.terms.hidden else _AHEAD).given(rival=first.id)


def half_increment(
    state: State, side: Side, locking: int, rank: int, reach: int, worst: int
) -> tuple[int, Clause] | Barred:
    """Where an order may trade with undisplayed interest that our own display locks.

    Trading at the locking price would jump the displayed order, so the newcomer must give half an increment more.
    `worst` is as far as the away quotes, bands and price test let it go.
    """
    half = locking + side.sign * (state.increments.tick_size(locking) // 2)
    finer = locking + side.sign * (state.increments.tick_size(locking + side.sign) // 2)
    # A peg is ranked through our display only between its move and its turn to trade.
    clause = _INSIDE if rank == locking else _THROUGH
    between = (side.beyond(level.price, locking) for level in state.books[side.contra].through(half))
    if finer != half and (side.beyond(half, worst) or any(between)):
        # Half a cent under a $1.00 bid is fifty of the increments that apply there, and may pass a better price.
        half, clause = finer, clause.plus(_FINER)
    if locking < DOLLAR or not side.reaches(reach, half):
        return Barred(_UNDER_A_DOLLAR if side.reaches(reach, half) else JUMPS, locking, caps_reach=True)
    return half, clause.given(locking=locking)
