"""Market Maker Peg: a quote kept a set distance behind the NBBO."""

from engine.book import Nbbo, Order, State, Terms, Triggers
from engine.rules import bands, order_entry, resting
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import Hooks, Peg
from engine.rules.instruction import EXCLUSIVE, PEG, Exclusion, InstructionRule
from engine.vocabulary import (
    ORDER_ENTRY,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Side,
    Word,
    house,
    locks_or_crosses,
    published,
)

MM_PEG = RuleDefinition(Rule.MM_PEG, "Market Maker Peg", equities=house("EDGA Rule 11.8(f)"))
MM_PEG.note = """The order is displayed 8% behind the best price on its side, rounded toward the market. It is reset \
when the gap reaches 9.5% or shrinks to 4%, and cancelled if that would pass its limit. With nothing to peg to, a new \
one is rejected and a resting one stays put.
Published: it is not routed, and needs no limit."""
_SET = MM_PEG.says("is a Market Maker Peg, so it is priced 8% {below} the {against} {NEAR}, rounded toward the {NEAR}")
_RESET = MM_PEG.says(
    "was at {rank:$}, which is {gap} {below} the {against} {NEAR}. At 9.5% or more, a Market Maker Peg is reset"
    " to 8% {below}"
)
_TOO_CLOSE = MM_PEG.says(
    "was at {rank:$}, which is {gap} {below} the {against} {NEAR}. At 4% or less, a Market Maker Peg is reset "
    "to 8% {below}"
)
_STEPS_BACK = MM_PEG.says("would {meets} the {against} away {far}, so it goes to the next increment {below} that price")
_NO_PEG = MM_PEG.says("because there is no {NEAR} to peg to")
_PAST_LIMIT = MM_PEG.says(
    "because a Market Maker Peg is priced 8% {below} the {best:$} {NEAR}. That price, {against}, is {above} its "
    "{limit:$} limit"
)
_CANNOT_RESET = MM_PEG.says(
    "because it must be reset, and its limit does not allow that. At {rank:$} it is {gap} {below} the {best:$} {NEAR}, "
    "and the gap must be between 4% and 9.5%. A reset to 8% would put it at {against}, {above} its {limit:$} limit"
)
_STEADY = MM_PEG.says(
    "it is {gap} {below} the {best:$} {NEAR}, and a Market Maker Peg is reset only at 4% or less, or at 9.5% or more"
)
_STEADY_ALONE = MM_PEG.says("there is no {NEAR}, and a resting Market Maker Peg stays put until there is one")
_UNROUTED = MM_PEG.says("a Market Maker Peg is never routed", published(ORDER_ENTRY))
_NO_REFERENCE = MM_PEG.objection("no_reference", "there is no {NEAR} for a Market Maker Peg to peg to")


# In thousandths of the reference price.
_DISTANCE, _TOO_FAR, _TOO_NEAR = 80, 95, 40


def prices(state: State, order: Order, nbbo: Nbbo) -> Prices | Barred:
    side = order.side
    near, far = nbbo.on(side), state.away.best[side.contra]
    if order.rank is not None and (near is None or _in_range(order, order.rank, near)):
        return Prices(order.rank, order.display, _SET, near)
    if near is None:
        return Barred(_NO_PEG)
    price = state.increments.within(side.contra, near - side.sign * (near * _DISTANCE // 1000))
    too_far = order.rank is not None and side.sign * (near - order.rank) * 1000 >= _TOO_FAR * near
    if side.beyond(price, order.reach):
        clause = _CANNOT_RESET.given(rank=order.rank, gap=_gap(order, near)) if order.rank else _PAST_LIMIT
        return Barred(clause.given(best=near, limit=order.limit), price)
    banded = bands.breached(state, side, price) or price
    if far is not None and side.reaches(banded, far) and banded != order.display:
        if order.terms.cancel_back:
            return resting.repriced(state, order, banded, far)
        back = state.increments.behind(side, far)
        return Prices(back, back, _STEPS_BACK.given(meets=locks_or_crosses(banded, far)), far)
    if order.rank is None:
        return Prices(price, price, _SET, near)
    return Prices(price, price, (_RESET if too_far else _TOO_CLOSE).given(rank=order.rank, gap=_gap(order, near)), near)


def why_it_stays(order: Order, near: int | None) -> Clause | None:
    """None for a peg that is out of its range, and is kept where it is by something else."""
    if near is None:
        return _STEADY_ALONE
    return _STEADY.given(best=near, gap=_gap(order, near)) if _in_range(order, order.rank or 0, near) else None


def _gap(order: Order, near: int) -> str:
    """How far a resting peg is behind the best price, as words to go before "below"."""
    behind = order.side.sign * (near - (order.rank or 0))
    percent = 100 * behind / near
    if _in_range(order, order.rank or 0, near):
        percent = min(max(percent, _TOO_NEAR / 10 + 0.01), _TOO_FAR / 10 - 0.01)  # Never rounded to a bound.
    return f"{percent:.2f}%" if behind > 0 else "not"


def _in_range(order: Order, price: int, near: int) -> bool:
    behind = order.side.sign * (near - price) * 1000
    return _TOO_NEAR * near < behind < _TOO_FAR * near


def _steady_between(side: Side, rank: int) -> tuple[int, int]:
    """The best prices between which a peg at this rank stays. They are rounded inward, so no reset is missed."""
    low, high = sorted(rank * 1000 // (1000 - side.sign * distance) for distance in (_TOO_NEAR, _TOO_FAR))
    return low + 1, high


def _needs_reference(state: State, side: Side, limit: int | None, terms: Terms) -> Objection | None:
    missing = state.time >= terms.opens and not state.best(side, pegs=False)
    return _NO_REFERENCE.about(name=side).given(side=side) if missing else None


_TERMS = Terms(
    peg=Word.MM_PEG,
    unrouted=_UNROUTED,
    triggers=Triggers(steady_between=_steady_between),
    hooks=Hooks(check_entry=_needs_reference, peg=Peg(prices, MM_PEG.says())),
)
WORDS = (
    InstructionRule(
        Word.MM_PEG, "Market Maker Peg", _TERMS, PEG, badge="MM", unroutable=order_entry.unroutable(_UNROUTED)
    ),
)
EXCLUDES = (Exclusion((Word.MM_PEG,), (Word.HIDDEN, Word.ISO), MM_PEG.objection(*EXCLUSIVE)),)
