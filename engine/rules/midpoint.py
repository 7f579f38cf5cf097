"""MidPoint Peg (EDGX Rule 11.8(d))."""

from engine.book import Nbbo, Order, State, Terms, Tier
from engine.rules import order_entry
from engine.rules.answers import Prices
from engine.rules.hooks import Hooks, Peg
from engine.rules.instruction import EXCLUSIVE, PEG, Exclusion, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Rule, RuleDefinition, Word, filed, house, published

MID_PEG = RuleDefinition(Rule.MID_PEG, "MidPoint Peg", equities=filed("EDGX Rule 11.8(d)"))
MID_PEG.note = """A MidPoint Peg is hidden and never routed. It is ranked at the middle of the NBBO, within its limit. \
The alternative peg goes at most one increment inside its own side. With a side of the NBBO missing it cannot trade, \
and it takes a new timestamp when that side returns.
Published: it trades in a locked NBBO.
House choice: each move takes a new timestamp."""
_PEGGED = MID_PEG.says("is pegged to the {against} midpoint")
_IN_A_LOCK = MID_PEG.says(
    "is pegged to the midpoint, which is {against} because the NBBO is locked at that price",
    published(ORDER_ENTRY, "EDGX Rule 11.8(d)"),
)
_INSIDE = MID_PEG.says(
    "is an alternative MidPoint Peg. It takes the {back} of two prices: one increment {above} the {best:$} {NEAR}, "
    "or the {against} midpoint"
)
_AT_LIMIT = MID_PEG.says("follows the {against} midpoint, but its limit keeps it {below} that")
_NO_NBBO = MID_PEG.says("has no midpoint to peg to, since there is no {missing}")
_UNROUTED = MID_PEG.says("a MidPoint Peg is never routed", filed("EDGX Rule 11.8(d)(5)"))

MID_PEG_CROSSED = RuleDefinition(
    Rule.MID_PEG_CROSSED, "No midpoint in a crossed market", equities=house("EDGX Rule 11.8(d)")
)
MID_PEG_CROSSED.note = """While the NBBO is crossed, a MidPoint Peg has no rank and cannot trade."""
_CROSSED = MID_PEG_CROSSED.says("has no midpoint to peg to while the NBBO is crossed")


def prices(state: State, order: Order, nbbo: Nbbo) -> Prices:
    side = order.side
    middle, near = nbbo.midpoint(side), nbbo.on(side)
    if middle is None or near is None:
        return Prices(
            None,
            None,
            _CROSSED
            if nbbo.crossed
            else _NO_NBBO.given(missing="NBO" if nbbo.bid else "NBB" if nbbo.offer else "NBBO"),
        )
    peg = side.cap(middle, state.increments.ahead(side, near)) if order.terms.peg is Word.MID_PEG_ALT else middle
    clause = _INSIDE.given(best=near) if peg != middle else _IN_A_LOCK if nbbo.locked else _PEGGED
    return Prices(side.cap(peg, order.reach), None, _AT_LIMIT if side.beyond(peg, order.reach) else clause, middle)


def trades_between_increments(order: Order) -> bool:
    """Whether the order may trade at a midpoint that lies between increments, as a MidPoint Peg or an MDO may."""
    return order.terms.midpoint or order.terms.peg is Word.MDO


def _peg(word: Word, label: str) -> InstructionRule:
    terms = Terms(
        peg=word,
        hidden=True,
        tier=Tier.MIDPOINT,
        unrouted=_UNROUTED,
        hooks=Hooks(peg=Peg(prices, MID_PEG.says())),
    )
    return InstructionRule(
        word, label, terms, PEG, badge="MID", unroutable=order_entry.unroutable(_UNROUTED, Rule.MID_PEG)
    )


WORDS = (_peg(Word.MID_PEG, "MidPoint Peg"), _peg(Word.MID_PEG_ALT, "MidPoint Peg (alternative)"))
EXCLUDES = (
    Exclusion((Word.MID_PEG, Word.MID_PEG_ALT), (Word.ISO,), MID_PEG.objection(*EXCLUSIVE, house("EDGX Rule 11.8(d)"))),
)
