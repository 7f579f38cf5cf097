"""The NBBO, and displayed orders that stand their ground when an away quote reaches them."""

from engine.book import Order, State
from engine.rules import crossed_market, iso, short_sale
from engine.vocabulary import Clause, Rule, RuleDefinition, Word, filed, house

NBBO = RuleDefinition(Rule.NBBO, "The NBBO", house(), house())
NBBO.note = """The NBBO is the best bid and offer among displayed away quotes and our displayed orders. On equities \
ours count from the price at which 100 shares show. A displayed order keeps its price when an away market locks or \
crosses it, unless it is slid, pegged or an uncovered odd lot."""
CHANGES = NBBO.echo("", filed("Rule 21.18, Interpretation .02", before="Rule 21.6(f)"), filed("BZX Rule 11.13"))
_STANDS = NBBO.says(
    "{market}'s {away:$} {far} {meets} {id}'s price, but {id} is already displayed, and does not have to move"
)
_COVERED = NBBO.says(
    "{market}'s {away:$} {far} crosses {id}'s price, but {id} is already displayed, and does not have to move. "
    "That is so as long as we display at least 100 shares in {near}s {above} {away:$}"
)


def standing_ground(state: State, order: Order) -> Clause | None:
    """Why a displayed order that an away quote reaches neither moves nor is routed."""
    side, away = order.side, state.away.best[order.side.contra]
    if away is None or order.display is None or not side.reaches(order.display, away) or iso.has_swept(state, order):
        return None
    crossed, meets = away != order.display, "locks" if away == order.display else "crosses"
    says = _COVERED if crossed and not state.venue.options else _STANDS
    clause = says.given(market=state.away.holder(side.contra), away=away, meets=meets)
    clause = clause.plus(short_sale.may_stay(state, order))
    asked = Word.CANCEL_IF_CROSSED in order.terms.words and crossed
    return clause.plus(crossed_market.ONLY_ON_ARRIVAL if asked else None)
