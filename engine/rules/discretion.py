"""The last tier of priority: resting orders that use their discretion to trade beyond their rank."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.book import Order, State
from engine.rules import (
    allocation,
    discretionary_range,
    locked_book,
    midpoint,
    post_only,
    required_size,
    short_sale,
    trade_price,
)
from engine.rules.answers import Barred, Fill
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan
from engine.vocabulary import Clause, Template, house

_ADDS_ONLY = post_only.POST_ONLY.says(
    "{other} reaches this price only by discretion, and a resting order does not use its discretion against an "
    "incoming Post Only",
    house(),
)
_AT_THE_MIDPOINT = midpoint.MID_PEG.says("{id} is pegged to the midpoint, so it goes no {forward} than {price:$}")
_NOT_AT_RANK = Template("{id} cannot trade with {other} at {other}'s rank, {rank:$}")


def match(plan: MatchPlan) -> None:
    """Plan the incoming order's trades with resting orders' discretion, once it has been through their ranks."""
    state, order, allowed = plan.state, plan.order, plan.price_limits()
    price, candidates = _reaching(state, order, allowed.worst)
    for other in candidates:
        if not plan.left:
            _name_the_next(plan, other)
            return
        if barred := _closed_to(plan, price):
            plan.skip(other, price, barred)
            return
        if (
            barred := required_size.refusal(other, plan.left)
            or trade_price.refusal(order, other, price)
            or short_sale.bars_resting(state, other, price)
        ):
            plan.skip(other, price, barred)
        elif clause := trade_price.with_exceptions(plan, _why(other, order, price), other, price, allowed):
            pegged = order.terms.midpoint and price == state.nbbo(pegs=False).midpoint(order.side)
            _fill(plan, other, price, clause.plus(_AT_THE_MIDPOINT if pegged else None))
    if plan.left and allowed.limits and (found := _reaching_only_beyond(state, order, allowed.worst, plan.reach)):
        other, price = found
        plan.skip(other, price, _closed_to(plan, price) or allowed.why_barred(state, order.side, price))


def left_waiting(state: State, order: Order, last: Fill) -> Clause | None:
    """Why the `last` fill went to a later order or to a reserve, if an order's discretion also reached that price."""
    ranked, price = last.resting, last.price
    rival = next(_reaching(state, order, price)[1], None) if state.watch[ranked.side].with_discretion else None
    surprising = rival is not None and (last.reserve or rival.stamp < ranked.stamp)
    return allocation.BEFORE_DISCRETION.given(rival=rival.id) if rival and surprising else None


def _fill(plan: MatchPlan, other: Order, price: int, clause: Clause) -> None:
    for skip in [each for each in plan.skips if each.resting is other]:
        # The two trade after all, so being barred from this order's rank becomes part of the trade's reason.
        plan.skips.remove(skip)
        clause = clause.plus(_why_not_at_rank(skip.barred.clause, skip.price))
    if plan.left < other.open:
        _name_as_rival(plan, other, price)
    for size, reserve in (other.shown or other.open, False), (other.shown and other.open - other.shown, True):
        if size and plan.left:
            plan.add(Fill(other, min(size, plan.left), price, clause, reserve))


def _name_as_rival(plan: MatchPlan, rival: Order, price: int) -> None:
    """`rival` would have got more but for earlier fills at this price, which must say why they went first."""
    here = [fill for fill in plan.fills if fill.qty and fill.price == price and fill.resting is not rival]
    if ranked := next((fill for fill in reversed(here) if fill.resting.rank == price), None):
        overtakes = rival.stamp < ranked.resting.stamp
        ranked.clause = ranked.clause.decided_by(
            allocation.BEFORE_DISCRETION.given(rival=rival.id) if overtakes else None
        )
    if here and (last := here[-1]).resting.discretion and rival.side.beyond(price, last.resting.rank or price):
        last.clause = last.clause.plus(allocation.EARLIER_DISCRETION.given(rival=rival.id))


def _name_the_next(plan: MatchPlan, rival: Order) -> None:
    """Make the last fill say why it went before the next order whose discretion reaches the price."""
    last = plan.fills[-1]
    if last.qty and not required_size.refusal(rival, last.qty):
        last.clause = last.clause.plus(allocation.EARLIER_DISCRETION.given(rival=rival.id))


def _reaching(state: State, order: Order, worst: int) -> tuple[int, Iterator[Order]]:
    """The price that needs the least discretion to meet `order`, and the orders that can reach it, by time."""
    contra = order.side.contra
    price = worst if midpoint.trades_between_increments(order) else state.increments.within(order.side, worst)
    # The incoming order's own routes may have moved the midpoint, beyond which a peg's discretion does not go.
    middle = state.nbbo(pegs=False).midpoint(contra)
    pegs_reach = middle is not None and contra.reaches(middle, price)
    candidates = map(state.orders.__getitem__, state.watch[contra].discretion_reaching(price))
    return price, (
        each
        for each in candidates
        if each.rank and contra.beyond(price, each.rank) and (pegs_reach or each.terms.peg is None)
    )


def _reaching_only_beyond(state: State, order: Order, worst: int, reach: int) -> tuple[Order, int] | None:
    """A resting order whose discretion meets `order`, but only at a price beyond `worst`; and that price."""
    price, candidates = _reaching(state, order, reach)
    if not order.side.beyond(price, worst):
        return None
    allowed = _reaching(state, order, worst)[0]
    return next(((each, price) for each in candidates if order.side.beyond(each.discretion or 0, allowed)), None)


def _closed_to(plan: MatchPlan, price: int) -> Barred | None:
    """Why the incoming order may not trade with anyone's discretion at this price."""
    if plan.hooks.removes:
        return Barred(_ADDS_ONLY)
    displayed = locked_book.displayed_ahead(plan.state, plan.order.side, price, plan.not_yet_shown)
    return None if displayed is None else Barred(locked_book.JUMPS_TO_DISCRETION, displayed)


def _why_not_at_rank(why: Clause, rank: int) -> Clause | None:
    """Why an incoming order that reached a resting order's rank trades with it only inside its discretion."""
    return replace(why, says=_NOT_AT_RANK, also=()).given(rank=rank).plus(why) if why.fact("limit") else None


def _why(resting: Order, order: Order, price: int) -> Clause:
    explain = hooks_of(resting).explain_discretion
    assert explain is not None
    uses_its_own = order.terms.discretionary_range and order.side.beyond(price, order.reach)
    return explain(resting, order, price).decided_by(discretionary_range.BOTH_USE_IT if uses_its_own else None)
