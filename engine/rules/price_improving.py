"""Price Improving Orders, which the SUM amendment removed (former Rule 21.1(d)(6))."""

from engine.book import Order, State
from engine.rules import order_entry, price_adjust
from engine.rules.answers import Prices
from engine.vocabulary import CENT, FORMER_VENUES, Objection, Rule, RuleDefinition, filed

PRICE_IMPROVING = RuleDefinition(Rule.PRICE_IMPROVING, "Price Improving Orders", filed("Former Rule 21.1(d)(6)"))
PRICE_IMPROVING.note = """Before the SUM amendment, an order could be priced in cents between increments. A bid was \
shown at the increment below, and ranked at its limit, up to the away offer. With Price Adjust it was ranked where it \
was shown."""
_NOT_CENTS = PRICE_IMPROVING.objection("not_cents", "the price asked must be in whole cents")
_BETWEEN = PRICE_IMPROVING.says(
    "is priced between increments of {tick:$}, so it is displayed at the next increment {below} its limit. As a "
    "Price Improving Order it is still ranked at its limit"
)
_ADJUSTED = PRICE_IMPROVING.says(
    "is priced between increments of {tick:$}, so it is displayed at the next increment {below} its limit"
)
RANKED_AS_SHOWN = price_adjust.PRICE_ADJUST.says(
    "under Price Adjust, an order priced between increments is ranked where it is displayed",
    filed("Former Rule 21.1(d)(6)"),
)
_REMOVED = order_entry.INCREMENT.objection(
    "increment",
    "the price asked, {asked:$}, is not a multiple of {amount:$}, the increment at that price. The SUM amendment "
    "removed Price Improving Orders",
    filed("Rule 21.1(d)(6), Reserved"),
)


def between_increments(state: State, price: int) -> Objection | None:
    if not state.venue.price_improving:
        once_allowed = FORMER_VENUES[state.venue.name].price_improving and not price % CENT
        objection = _REMOVED if once_allowed else order_entry.OFF_INCREMENT
        return objection.about(amount=state.increments.tick_size(price)).given(asked=price)
    return _NOT_CENTS if price % CENT else None


def prices(state: State, order: Order, target: int) -> Prices:
    """Displayed at the increment behind, and ranked there too under Price Adjust."""
    display, tick = state.increments.within(order.side, target), state.increments.tick_size(target)
    if order.terms.adjusts:
        clause = _ADJUSTED.given(tick=tick).plus(price_adjust.by_default(state, order)).plus(RANKED_AS_SHOWN)
        return Prices(display, display, clause)
    return Prices(target, display, _BETWEEN.given(tick=tick))
