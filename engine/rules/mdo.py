"""MidPoint Discretionary Orders (EDGA Rule 11.8(e))."""

from engine.book import Nbbo, Order, State, Terms
from engine.rules import bands, midpoint, order_entry, pegs, sliding
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import Hooks, Peg
from engine.rules.instruction import EXCLUSIVE, PEG, Exclusion, InstructionRule
from engine.vocabulary import (
    CENT,
    DOLLAR,
    MDO_PAGE,
    Bands,
    Clause,
    Rule,
    RuleDefinition,
    Side,
    Word,
    filed,
    house,
    locks_or_crosses,
    published,
)

_RULE = "EDGA Rule 11.8(e)"

MDO = RuleDefinition(Rule.MDO, "MidPoint Discretionary Order", equities=filed(_RULE))
MDO.note = """An MDO bid is pegged to the NBB and may pay up to the midpoint, both within its limit. Since the \
amendment it may be hidden. It cannot set or hold up the NBBO, is never routed, and takes a new timestamp when its \
pegged price moves.
Published: the limit is optional.
House choice: it follows the NBBO without our displayed pegs. With no NBB it has no rank, and with no NBO no \
discretion."""
_PEGGED = MDO.says("is a MidPoint Discretionary Order (MDO), pegged to the {against} {NEAR}")
_AT_LIMIT = MDO.says("is an MDO, but its limit keeps it {below} the {against} {NEAR} that it follows")
_RANGE_MOVES = MDO.says(
    "keeps its price, but the midpoint is now {middle:$}, and an MDO's discretion follows the midpoint"
)
_NO_PEG = MDO.says("has no {NEAR} to peg to", house(_RULE))
_NO_FAR_SIDE = MDO.says("with no {FAR} there is no midpoint, so {id} has no discretion", house())
_STOPS_AT_LIMIT = MDO.says("{id}'s {limit:$} limit stops its discretion short of the {middle:$} midpoint")
_CANNOT_HOLD = MDO.says("an MDO does not count in the {NEAR} that it follows, so {id} could not stay at {was:$}")
_NO_LIMIT = MDO.says("an MDO needs no limit", published(MDO_PAGE))
_SUB_PENNY = MDO.says("an MDO trades at a fraction of a cent only at the midpoint, with a MidPoint Peg or another MDO")
_NO_HALF = MDO.says(
    "we already display {a_near} at {against}, and a later {trader} may not jump ahead of that {near}. A trade half"
    " an increment {forward} is not allowed with an MDO"
)
_UNROUTED = MDO.says("an MDO is never routed", filed(f"{_RULE}(5)", before=f"{_RULE}(4)"))
_ALWAYS_DISPLAYED = order_entry.NOT_ON_VENUE.objection(
    "hidden_mdo",
    "an MDO is always displayed under the rules before the amendment. To hide one, switch to EDGA after the amendment",
    filed(_RULE),
)

MDO_DISCRETION = RuleDefinition(Rule.MDO_DISCRETION, "An MDO uses its discretion", equities=published(MDO_PAGE, _RULE))
MDO_DISCRETION.note = """An MDO goes only as far from its peg as the trade needs.
Filed: from $1.00 it trades at part of a cent only with a MidPoint Peg at the midpoint, or with another MDO.
House choice: discretion trades last at a price. Two MDOs trade at the midpoint."""
_USES_DISCRETION = MDO_DISCRETION.says(
    "{other} is an MDO ranked at {rank:$}, and uses its discretion to reach {price:$}. An MDO goes only as far as "
    "the trade needs"
)
_TAKES = MDO_DISCRETION.says(
    "{id} is an MDO whose pegged price is {rank:$}, and it uses its discretion to reach {price:$}", filed(_RULE)
)
_AT_MIDPOINT = MDO_DISCRETION.says(
    "both orders are MDOs with discretion to the midpoint, so they trade there", house(_RULE)
)
_MAY_SUB_PENNY = MDO.says("an MDO may trade at a fraction of a cent with {partner}")

MDO_BANDS = RuleDefinition(
    Rule.MDO_BANDS, "An MDO under price bands", equities=filed(f"{_RULE}(6)", before=f"{_RULE}(5)")
)
MDO_BANDS.note = """An MDO bid moves down to an upper band that is under the best bid. While either band is at or \
through the NBBO, no MDO has discretion. Peg and discretion return when the band clears."""
_AT_BAND = MDO_BANDS.says(
    "may not follow the {NEAR} {above} the {band} price band, so it is held at the band with no discretion"
)
_CUT_SHORT = bands.BAND_PRICE.says("the {band} price band of {limit:$} cuts {id}'s discretion short")
_BAND_CLEARS = MDO_BANDS.says("is no longer held back by a price band")
_SUSPENDED_BY_BANDS = MDO_BANDS.says(
    "has no discretion while the {band} price band of {limit:$} is {position} the {best:$} {NEAR}"
)

MDO_LOCKED = RuleDefinition(
    Rule.MDO_LOCKED, "An MDO in a locked or crossed market", equities=filed(f"{_RULE}(8)", before=f"{_RULE}(7)")
)
MDO_LOCKED.note = """An MDO bid that an away offer crosses moves to that offer. A displayed one that would lock or \
cross goes one increment lower, with no discretion."""
_STEPS_BACK = MDO_LOCKED.says(
    "follows the {best:$} {NEAR}, which would make it {meets} the {against} {FAR}. So {id} goes to the next "
    "increment {below} the {FAR}, and has no discretion"
)
_TO_FAR_SIDE = MDO_LOCKED.says(
    "follows the {best:$} {NEAR}, which would make it cross the {against} {FAR}. A hidden MDO may lock the {FAR} "
    "but not cross it, so {id} goes to the {FAR}"
)
_LOCK_CLEARS = MDO_LOCKED.says("the {FAR} no longer holds {id} back")
_MAY_LOCK = MDO_LOCKED.says(
    "follows the {best:$} {NEAR}, which makes it lock the {against} {FAR}. A hidden MDO is allowed to do that. "
    "There is no room between the NBB and the NBO, so {id} has no discretion"
)


def prices(state: State, order: Order, nbbo: Nbbo) -> Prices:
    side, hidden = order.side, order.terms.hidden
    near, far = nbbo.on(side), nbbo.on(side.contra)
    if near is None:
        return Prices(None, None, _NO_PEG)
    peg = state.increments.within(side, near)
    rank, clause, against = side.cap(peg, order.reach), _AT_LIMIT if side.beyond(peg, order.reach) else _PEGGED, near
    if far is not None and side.reaches(rank, far):
        clause = (
            (_MAY_LOCK if rank == far else _TO_FAR_SIDE)
            if hidden
            else _STEPS_BACK.given(meets=locks_or_crosses(rank, far))
        ).given(best=near)
        rank, against = (state.increments.within if hidden else state.increments.behind)(side, far), far
    middle = None if nbbo.locked else nbbo.midpoint(side)
    discretion = None if middle is None or not side.beyond(order.reach, rank) else side.cap(middle, order.reach)
    if (band := bands.breached(state, side, rank)) is not None:
        rank, clause, against, discretion = band, _AT_BAND, band, None
    elif discretion is not None and (suspended := bands_suspend_discretion(state.bands, nbbo)):
        clause, discretion = suspended, None
    elif state.bands and discretion is not None and (band := bands.breached(state, side, discretion)) is not None:
        clause, discretion = clause.plus(_CUT_SHORT.given(limit=bands.limit(state.bands, side))), band
    elif far is None and side.beyond(order.reach, rank):
        clause = clause.plus(_NO_FAR_SIDE)
    if discretion is not None and not side.beyond(discretion, rank):
        discretion = None
    if clause in (_PEGGED, _AT_LIMIT) and order.rank is not None:
        if _freed_by_a_band(state, order, nbbo):
            clause = _BAND_CLEARS
        elif order.rank == rank and middle is not None and discretion != order.discretion:
            clause = _RANGE_MOVES.given(middle=middle)
        elif order.cause and order.cause.rule is Rule.MDO_LOCKED and side.beyond(rank, order.rank):
            clause = clause.plus(_LOCK_CLEARS)
    if discretion is not None and discretion == order.limit != middle:
        clause = clause.plus(_STOPS_AT_LIMIT.given(limit=order.limit, middle=middle))
    if clause.says is _PEGGED.says and pegs.was_left_alone(state, order, near):
        clause = clause.plus(_CANNOT_HOLD.given(was=order.display))
    clause = clause.plus(_NO_LIMIT if order.limit is None and order.cause is None else None)
    return Prices(rank, None if hidden else rank, clause, against, discretion=discretion)


def _refuses_price(other: Order, price: int, locking: int | None) -> Barred | None:
    """From $1.00 an MDO trades in sub-pennies only at the midpoint, and so never half an increment inside a lock."""
    if locking is None and (price < DOLLAR or price % CENT == 0 or midpoint.trades_between_increments(other)):
        return None
    return Barred(_NO_HALF if locking else _SUB_PENNY, locking or price, caps_reach=True)


def _between_pennies(order: Order, other: Order, price: int) -> Clause | None:
    partner = "a MidPoint Peg, at the midpoint" if other.terms.midpoint else "another MDO"
    return _MAY_SUB_PENNY.given(partner=partner) if price >= DOLLAR and price % CENT else None


def _explain_taking(state: State, order: Order, other: Order, price: int) -> Clause | None:
    rank, sub_penny = (
        order.rank or prices(state, order, state.nbbo(pegs=False)).rank,
        _between_pennies(order, other, price),
    )
    return _TAKES.given(rank=rank).plus(sub_penny) if rank and order.side.beyond(price, rank) else sub_penny


def _explain_discretion(order: Order, other: Order, price: int) -> Clause:
    clause = _AT_MIDPOINT if other.terms.peg is Word.MDO else _USES_DISCRETION.given(rank=order.rank)
    return clause.plus(_between_pennies(order, other, price))


def _freed_by_a_band(state: State, order: Order, nbbo: Nbbo) -> bool:
    """Whether the latest change took away a band's hold on the order."""
    was, cause = state.peg_reference, order.cause
    if was is not None and was.nbbo == nbbo:
        return was.bands != state.bands
    if cause is None or cause is _BAND_CLEARS or cause.rules.isdisjoint((Rule.MDO_BANDS, Rule.BAND_PRICE)):
        return False
    return was is None or was.bands != state.bands or bands_suspend_discretion(was.bands, was.nbbo) is not None


def bands_suspend_discretion(limits: Bands | None, nbbo: Nbbo) -> Clause | None:
    """A band at or through the NBBO suspends discretion on both sides. The clause says which band does."""
    for side in Side:
        if limits and (best := nbbo.on(side)) is not None and side.reaches(best, limit := bands.limit(limits, side)):
            position = "at" if limit == best else "below" if limit < best else "above"
            return _SUSPENDED_BY_BANDS.given(side=side, limit=limit, position=position, best=best)
    return None


_HOOKS = Hooks(
    peg=Peg(prices, MDO.says(), repegs_on_entry=True),
    refuses_price=_refuses_price,
    explain_discretion=_explain_discretion,
    explain_taking=_explain_taking,
)
WORDS = (
    InstructionRule(
        Word.MDO,
        "MidPoint Discretionary",
        Terms(peg=Word.MDO, unrouted=_UNROUTED, hooks=_HOOKS),
        PEG,
        badge="MDO",
        unroutable=order_entry.unroutable(_UNROUTED, Rule.MDO),
        check=lambda terms, venue: _ALWAYS_DISPLAYED if terms.hidden and venue.before else None,
    ),
)
_REPRICINGS = (*sliding.SLIDES, Word.ADJUST, Word.ADJUST_MULTIPLE, Word.CANCEL_BACK)
EXCLUDES = (
    Exclusion((Word.MDO,), (Word.IOC, Word.FOK), MDO.objection(*EXCLUSIVE, filed(f"{_RULE}(1)"))),
    Exclusion(
        (Word.MDO,), (Word.POST_ONLY, Word.RESERVE, Word.MIN_QTY, Word.ISO, *_REPRICINGS), MDO.objection(*EXCLUSIVE)
    ),
)
