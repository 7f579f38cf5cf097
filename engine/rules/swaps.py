"""Swaps: a resting order removes against an incoming Post Only that locks it and will not remove itself."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.book import Level, Order, State
from engine.rules import aggressive, nds, post_only, required_size, resting, trade_price
from engine.rules.answers import Barred, Fill
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan
from engine.rules.protection import PriceLimits
from engine.vocabulary import NDS_PAGE, Clause, Rule, Template, Word, house, published

_AHEAD = nds.NDS.says(
    "{id} goes ahead of {rival}, which is hidden and has no instruction to take a Post Only", published(NDS_PAGE)
)
_AHEAD_OF_SLID = nds.NDS.says(
    "{id} goes ahead of {rival}, which is slid and so is not displayed at this price", house()
)
_NOT_PAST_DISPLAYED = Template(
    "{other}'s {word:name} instruction would take a Post Only, but not ahead of a displayed order. "
    "{rival} is displayed at this price, and is ahead of {other}"
)
_NO_GAIN = post_only.POST_ONLY_FEES.says(
    "{other} itself does not take, because it would get no price improvement large enough to cover the fees"
)
_BARRED_TOO = post_only.POST_ONLY.echo("another rule also bars that trade")
_BLOCKED = {
    Word.NDS: nds.NDS.says(_NOT_PAST_DISPLAYED, published(NDS_PAGE)),
    Word.SUPER_AGGRESSIVE: aggressive.SUPER_AGGRESSIVE.says(_NOT_PAST_DISPLAYED, house()),
}


def match(plan: MatchPlan, level: Level, first: Order, price: int, allowed: PriceLimits, why_not: Barred) -> bool:
    """Plan the swaps at a level where the incoming order will not remove against `first`, for the reason `why_not`.

    Returns True if they leave no order at the level in the incoming order's way.
    """
    if price == level.price and _would_lock(plan, price, allowed):
        for other, size, reserve, clause in _swappers(plan.state, level, plan.order):
            if not plan.left:
                break
            if isinstance(clause, Barred):
                plan.skip(other, price, clause)
                continue
            found = required_size.refusal(other, plan.left) or trade_price.find(plan, other, price, allowed)
            if isinstance(found, Barred):
                plan.skip(other, price, found)
            elif found[0] == price:
                clause = clause.plus(None if plan.fills and plan.fills[-1].swapped else _NO_GAIN).plus(found[1])
                plan.add(Fill(other, min(size, plan.left), price, clause, reserve, swapped=True))
    used: dict[str, int] = {}
    for fill in plan.fills:
        qty = fill.self_trade.resting if fill.self_trade else fill.qty
        used[fill.resting.id] = used.get(fill.resting.id, 0) + qty
    blocker = None
    for other in level.each():
        if used.get(other.id, 0) < other.open and not required_size.refusal(other, plan.left):
            blocker = other
            break
    if plan.left and (skipped := blocker if first.id in used else first):
        if hooks_of(skipped).swaps and price == allowed.worst and not _why_it_swaps(skipped, plan.order):
            why_not = replace(why_not, clause=why_not.clause.plus(aggressive.ONLY_DISPLAYED))
        plan.skip(skipped, level.price, why_not)
    return blocker is None


def with_its_own_reason(plan: MatchPlan, other: Order, price: int, barred: Barred) -> Barred:
    """If neither order would remove at a price that is `barred` anyway, that reason is given first."""
    removes = plan.hooks.removes
    found = removes(plan.state, plan.order, plan.reach, price) if removes and not hooks_of(other).swaps else None
    return (
        replace(found, clause=found.clause.plus(_BARRED_TOO).plus(barred.clause))
        if isinstance(found, Barred)
        else barred
    )


def _would_lock(plan: MatchPlan, price: int, allowed: PriceLimits) -> bool:
    """Whether the incoming order would rest at this price, as its own or as the one that it is re-priced to."""
    order, terms = plan.order, plan.order.terms
    if price == allowed.worst or (terms.hidden and not terms.cancel_back):
        return True
    if order.rank is not None or terms.peg is not None:
        return False
    prices = resting.lawful_prices(plan.state, order, plan.reach)
    return not isinstance(prices, Barred) and prices.rank == price


def _swappers(state: State, level: Level, incoming: Order) -> Iterator[tuple[Order, int, bool, Clause | Barred]]:
    """The orders that swap, in turn: each with its size, whether that is reserve size, and the reason.

    They go ahead of hidden orders that do not swap, but never ahead of a displayed order.
    """
    candidates = (state.orders[name] for name in state.watch[incoming.side.contra].swappers_at(level.price))
    queue, reserves = level.each(), []
    passed: Order | None = None
    for other in candidates:
        if (clause := _why_it_swaps(other, incoming)) is None:
            continue
        while passed is None and (ahead := next(queue)) is not other:
            passed = None if _why_it_swaps(ahead, incoming) else ahead
        if passed is not None and passed.display == level.price:
            word = Word.NDS if clause.rule is Rule.NDS else Word.SUPER_AGGRESSIVE
            yield other, other.open, False, Barred(_BLOCKED[word].given(word=word, rival=passed.id))
            return
        yield other, other.shown or other.open, False, clause.plus(_why_ahead(passed) if passed else None)
        reserves += [(other, clause)] if 0 < other.shown < other.open else []
    if reserves and all(_why_it_swaps(each, incoming) for each in level.displayed.values()):
        yield from (
            (each, each.open - each.shown, True, why) for each, why in sorted(reserves, key=lambda each: each[0].stamp)
        )


def _why_ahead(passed: Order) -> Clause:
    return (_AHEAD if passed.display is None else _AHEAD_OF_SLID).given(rival=passed.id)


def _why_it_swaps(order: Order, incoming: Order) -> Clause | None:
    swaps = hooks_of(order).swaps
    return swaps(incoming) if swaps else None
