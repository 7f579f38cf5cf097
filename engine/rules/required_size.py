"""What fill-or-kill and minimum quantity share: an order that trades only if it gets a certain size."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.book import Level, Order
from engine.rules import min_qty
from engine.rules.answers import Barred, Skip
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan
from engine.vocabulary import MAX_QUANTITY, Template

_COUNTS_BARRED = Template("of that, {barred:,} is at prices where {id} may not trade anyway")


def refusal(resting: Order, qty: int) -> Barred | None:
    """Why a resting order will not trade with an incoming order of this size."""
    refuses = hooks_of(resting).refuses_size
    return refuses(resting, qty) if refuses else None


def all_refuse(level: Level, qty: int) -> bool:
    """Whether every order at a level refuses this size. A deep level is read only when the answer may be no."""
    if level.displayed:
        return False
    if qty >= level.smallest_minimum:
        minimums = []
        for order in level.each():
            if not (barred := refusal(order, qty)):
                return False
            minimums.append(barred.size or 0)
        level.smallest_minimum = min(minimums, default=MAX_QUANTITY + 1)
    return True


def enforce(plan: MatchPlan, required: Barred, match: Callable[[MatchPlan], None]) -> None:
    """Drop all of a plan's fills if they come to less than the required size. `match` fills in a new plan."""
    order, available, size = plan.order, plan.fills, required.size or 0
    if _total(plan) >= size:
        if order.terms.min_qty and order.rank is None and 0 < (first := plan.fills[0]).qty < size:
            first.clause = first.clause.plus(min_qty.ADDS_UP.given(id=order.id, size=size))
        return
    if plan.skips:
        # The price protections are named as the reason only if the order would have had enough without them.
        trial = MatchPlan(plan.state, order, plan.reach, not_yet_shown=plan.not_yet_shown)
        trial.protected = False
        match(trial)
        if _total(trial) < size:
            available, plan.skips = trial.fills, trial.skips
    if available:
        own_order = next((fill.self_trade.why_not_counted for fill in available if fill.self_trade), None)
        most = sum(fill.qty for fill in available)
        clause = required.clause.given(available=most, gets=f"can get only {most:,}" if most else "can get 0")
        if (barred := most - _total(plan)) > 0:
            counts_barred = replace(required.clause, says=_COUNTS_BARRED).given(barred=barred)
            clause = clause.given(gets=f"could get at most {most:,}").plus(counts_barred)
        clause = clause.plus(own_order)
        first = next((fill for fill in available if fill.qty), available[0])
        rank = first.resting.rank
        price = rank if rank and order.side.reaches(plan.reach, rank) else first.price
        plan.skips.insert(0, Skip(first.resting, price, replace(required, clause=clause), 0))
    plan.fills, plan.left = [], order.open


def _total(plan: MatchPlan) -> int:
    return sum(fill.qty for fill in plan.fills)
