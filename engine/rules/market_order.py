"""Market orders."""

from msgspec.structs import replace

from engine.book import Order, State
from engine.rules import resting, short_sale
from engine.rules.answers import Barred, Prices
from engine.vocabulary import ORDER_ENTRY, Rule, RuleDefinition, Word, house, published

MARKET_ORDER = RuleDefinition(Rule.MARKET_ORDER, "Market orders", house(), house())
MARKET_ORDER.note = """A market order takes the best prices that it may lawfully reach, and the rest is cancelled.
Filed: a MidPoint Peg at the market rests with no limit.
Published: so do the other pegs. On equities a market Day order rests if the short sale restriction or a price band \
stopped it."""
_NOTHING_LEFT = MARKET_ORDER.says(
    "because it is a market order that has run out of {far}s that it may take, and it does not rest"
)
_RESTS = MARKET_ORDER.says(
    "a market Day order rests when a price band or the short sale restriction is what stops it", published(ORDER_ENTRY)
)


def prices(state: State, order: Order) -> Prices | Barred:
    """Where the remainder of an unpegged market order rests, if it may."""
    tests = {Rule.BANDS, Rule.SHORT_SALE} if short_sale.restricted(state, order) else {Rule.BANDS}
    stopped = any(remark.clause.rules <= tests for remark in state.remarks)
    for_the_day = order.terms.words.isdisjoint(state.venue.hours.keys() - {Word.DAY})
    if not (stopped and for_the_day and resting.within_price_tests(state, order, order.reach) != order.reach):
        return Barred(_NOTHING_LEFT)
    found = resting.lawful_prices(state, order, order.reach)
    return replace(found, clause=found.clause.plus(_RESTS)) if isinstance(found, Prices) else found
