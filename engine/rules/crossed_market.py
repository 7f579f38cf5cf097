"""Trading while the NBBO is crossed (BZX Rule 11.13)."""

from engine.book import Terms
from engine.rules.answers import Barred
from engine.rules.hooks import Hooks
from engine.rules.instruction import InstructionRule
from engine.vocabulary import CENT, Rule, RuleDefinition, Side, Word, filed, house

CROSSED_MARKET = RuleDefinition(Rule.CROSSED_MARKET, "Trading in a crossed market", house(), filed("BZX Rule 11.13"))
CROSSED_MARKET.note = """While the NBBO is crossed, an order may trade here through an away quote. A routable order \
still goes to the better away price first.
House choice: it does not go there if its strategy leaves that market out."""
ROUTES_FIRST = CROSSED_MARKET.says(
    "{market}'s {limit:$} {far} is better. Even while the NBBO is crossed, a routable order goes there first"
)
NOT_ON_ITS_ROUTE = CROSSED_MARKET.says(
    "that quote is better than ours, but an order is routed only where its instructions allow",
    house("BZX Rule 11.13"),
)
TRADES_THROUGH = CROSSED_MARKET.says(
    "this trades through {market}'s {away:$} {far}, which is allowed while the NBBO is crossed"
)
ALLOWED_ANYWAY = CROSSED_MARKET.says("the NBBO is crossed, and that alone would allow the trade-through too")

COLLAR = RuleDefinition(Rule.COLLAR, "Crossed-market collar", equities=filed("BZX Rule 11.13"))
COLLAR.note = """In a crossed market a buyer pays at most the lowest protected offer plus 5 cents or 0.5%, whichever \
is more. An ISO is exempt."""
_SUM = "{width:$} (the larger of 0.05 and 0.5% of that price)"
COLLARED = COLLAR.says(
    "while the NBBO is crossed, a collar lets {id} trade no {forward} than {limit:$}. "
    "That is the {best:$} {FAR} {plus} " + _SUM
)
ISO_IS_EXEMPT = COLLAR.says("the price is outside the collar on a crossed NBBO, but the collar does not bind an ISO")

COLLAR_EDGE = RuleDefinition(Rule.COLLAR_EDGE, "Trading at the collar's edge", equities=house("BZX Rule 11.13"))
COLLAR_EDGE.note = """A resting order ranked outside the collar trades at the collar's edge.
Filed: it may not trade beyond the edge."""
_HOLDS_RESTING = (
    "while the NBBO is crossed, a collar lets {other} trade no {back} than {edge:$}. "
    "That is the {best:$} {NEAR} {minus} " + _SUM
)
AT_EDGE = COLLAR_EDGE.says(_HOLDS_RESTING + ". So the trade is at the nearest price allowed, not at {other}'s {rank:$}")
EDGE_TOO_FAR = COLLAR_EDGE.says(_HOLDS_RESTING)
LIMIT_TOO_NEAR = COLLAR_EDGE.says("{id} goes no {forward} than {worst:$}")

CANCEL_IF_CROSSED = RuleDefinition(Rule.CANCEL_IF_CROSSED, "Cancel if crossed", equities=filed("BZX Rule 11.13"))
CANCEL_IF_CROSSED.note = """The order is cancelled if the NBBO is crossed when it arrives. A lock, or a later cross, \
does not cancel it."""
_AS_ASKED = Barred(CANCEL_IF_CROSSED.says("because it was sent with Cancel If Crossed, and it met a crossed NBBO"))
ONLY_ON_ARRIVAL = CANCEL_IF_CROSSED.says("Cancel If Crossed acts only when an order arrives")
_CANCELS = Terms(hooks=Hooks(on_arrival=(lambda state, order: _AS_ASKED if state.nbbo().crossed else None,)))

WORDS = (
    InstructionRule(
        Word.CANCEL_IF_CROSSED,
        "Cancel if crossed",
        _CANCELS,
        tip="The order is cancelled if the NBBO is crossed when it arrives.",
    ),
)


def collar(side: Side, contra_best: int) -> int:
    """The farthest that `side` may trade in a crossed market: 5 cents or 0.5% through the best contra price."""
    return contra_best + side.sign * max(5 * CENT, contra_best // 200)
