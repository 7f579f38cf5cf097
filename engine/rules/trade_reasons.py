"""Chooses the reason that a planned trade gives: what set its price, and whom it went ahead of."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from engine.book import Level, Order, Tier
from engine.rules import allocation, discretion, locked_book, required_size, resting, step_up
from engine.rules.answers import Fill
from engine.rules.match_plan import MatchPlan
from engine.vocabulary import Clause


def unusual(
    plan: MatchPlan, other: Order, rank: int, share: Clause, special: Clause | None, *, exposed: bool
) -> Clause:
    """The clause for a trade that has a `special` reason, or whose resting order is not displayed at its rank.

    `share` is the clause that gave the resting order its turn.
    """
    state, side = plan.state, plan.order.side
    if special:
        if special.trade_rule and other.display not in (None, rank):
            special = special.plus(resting.ranked_better(other))
        return share.plus(special) if exposed else special.plus(share if share.says else None)
    if other.display is not None:
        ranked = resting.ranked_better(other)
        return share.plus(ranked) if share.says else replace(ranked, trade_rule=share.rule)
    if state.books[side].top == rank and not exposed:
        return share.decided_by(locked_book.ahead_of_the_lock(state, plan.order, rank))
    return share


def add_priority(
    plan: MatchPlan, level: Level, first_fill: int, last_share: int, later: Iterator[allocation.Share], exposed: bool
) -> None:
    """At the level where the incoming order runs out, make each fill name a rival order that it went ahead of.

    The level's fills start at `first_fill`. The last one could have had `last_share`, and `later` were still to come.
    """
    state, last = plan.state, plan.fills[-1]
    unfilled = [(last.resting, last.reserve)] if last.qty < last_share else []
    for other, _, reserve, _ in later:
        if other is not last.resting and (other.terms.plain or not required_size.refusal(other, last.qty)):
            unfilled.append((other, reserve))
            break
    if (exposed or state.watched) and (not unfilled or unfilled[-1][0] is last.resting):
        if not exposed:
            last.clause = last.clause.decided_by(discretion.left_waiting(state, plan.order, last))
        elif on_book := state.books[last.resting.side].levels.get(level.price):
            rivals = (step_up.BEFORE_THE_BOOK.given(rival=each.id) for each in on_book.each())
            last.clause = last.clause.decided_by(next(rivals, None))
    if not unfilled:
        return
    unseen = [next(iter(tier.values())) for tier in level.tiers[1:] if tier] if level.hidden or state.watched else ()
    shown_at = {fill.resting.id: at for at, fill in enumerate(plan.fills) if not fill.reserve} if unfilled[0][1] else {}
    for at, fill in enumerate(plan.fills[first_fill:], first_fill):
        rival, reserve = unfilled[-1] if fill is last else unfilled[0]
        # A fill that went before the rival's displayed size says so, and not that it went before the reserve.
        reserve = reserve and shown_at.get(rival.id, 0) <= at
        if unseen and (older := _overtaken(level, fill, unseen)):
            rival, reserve = older, False
        if rival is not fill.resting and not fill.reserve and not fill.self_trade:
            why = (
                step_up.served_before(fill.resting, rival)
                if exposed
                else allocation.ahead_of(level, fill.resting, rival, reserve)
            )
            unexplained = not fill.clause.says and not fill.clause.also
            fill.clause = why if unexplained else fill.clause.decided_by(why) if exposed else fill.clause.plus(why)


def _overtaken(level: Level, fill: Fill, unseen: Sequence[Order]) -> Order | None:
    """An older order in a later tier, since that is the rival that surprises. `unseen` are first in their tiers."""
    first = fill.resting
    later = (
        each for each in unseen if first.display == level.price or each.terms.tier > max(first.terms.tier, Tier.HIDDEN)
    )
    return next(
        (each for each in later if each.stamp < first.stamp and not required_size.refusal(each, fill.qty)), None
    )
