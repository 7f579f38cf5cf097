"""Plans an incoming order's trades: our book's levels best price first, and then resting orders' discretion."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from heapq import merge

from engine.book import NOTHING, Level, Order, State
from engine.rules import allocation, discretion, locked_book, required_size, step_up, swaps, trade_price, trade_reasons
from engine.rules.answers import Barred, Fill
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan
from engine.vocabulary import Side


def plan_trades(
    state: State,
    order: Order,
    reach: int,
    exposed: Level | None = None,
    *,
    routing: bool = False,
    not_yet_shown: Mapping[int, int] = NOTHING,
) -> MatchPlan:
    """`exposed` holds the contra orders that are in auctions. `MatchPlan` describes the other arguments."""
    plan = MatchPlan(state, order, reach, routing, not_yet_shown)
    _match(exposed, plan)
    if plan.hooks.required_size:
        required_size.enforce(plan, plan.hooks.required_size(order), partial(_match, exposed))
    return plan


def _match(exposed: Level | None, plan: MatchPlan) -> None:
    state, side = plan.state, plan.order.side
    book = state.books[side.contra].levels
    levels: Iterable[Level] = map(book.__getitem__, book)
    if exposed is not None:
        levels = merge([exposed], levels, key=_best_first(side))
    for level in levels:
        if not (plan.left and side.reaches(plan.reach, level.price) and _match_level(plan, level, level is exposed)):
            break
    if plan.left and state.watched and state.watch[side.contra].with_discretion:
        discretion.match(plan)


def _match_level(plan: MatchPlan, level: Level, exposed: bool) -> bool:
    """Plan the trades at one ranked price. Returns False if the order may not go on to the next price."""
    state, order, rank = plan.state, plan.order, level.price
    allowed, first_fill, refused_before = plan.price_limits(), len(plan.fills), False
    shares = step_up.shares(level) if exposed else _in_class(plan, level) if state.venue.options else None
    needs_rivals = exposed or shares is None
    shares = shares or allocation.by_tier(level)
    for other, size, reserve, clause in shares:
        if (refuses_size := hooks_of(other).refuses_size) and (barred := refuses_size(other, plan.left)):
            plan.skip(other, rank, barred)
            if not (refused_before or exposed) and required_size.all_refuse(level, plan.left):
                break
            refused_before = True
            continue
        if allowed.limits and order.side.beyond(rank, allowed.worst):
            barred = allowed.why_barred(state, order.side, rank)
            plan.skip(other, rank, swaps.with_its_own_reason(plan, other, rank, barred))
            return False
        found = trade_price.find(plan, other, rank, allowed)
        if type(found) is Barred:
            plan.skip(other, rank, found)
            if found.caps_reach and other.display is not None:
                plan.reach = order.side.cap(plan.reach, other.display)
            if found.clause is locked_book.JUMPS:
                break  # Every later order at this level is barred for the same reason.
            continue
        price, special = found
        if plan.hooks.removes:
            if isinstance(removes := plan.hooks.removes(state, order, plan.reach, price), Barred):
                return swaps.match(plan, level, other, price, allowed, removes)
            special = special.plus(removes) if special and not special.trade_rule else removes.plus(special)
        if special or other.display != rank:
            clause = trade_reasons.unusual(plan, other, rank, clause, special, exposed=exposed)
        plan.add(Fill(other, size if size < plan.left else plan.left, price, clause, reserve))
        if not plan.left:
            if needs_rivals and not plan.fills[-1].self_trade:
                trade_reasons.add_priority(plan, level, first_fill, size, shares, exposed)
            break
    return True


# These two make closures, which would slow every order if they were written inside the functions above.
def _best_first(side: Side) -> Callable[[Level], int]:
    return lambda level: side.sign * level.price


def _in_class(plan: MatchPlan, level: Level) -> Iterator[allocation.Share]:
    return allocation.in_class(plan.state, level, (), plan.order, lambda: plan.left)
