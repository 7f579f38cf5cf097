"""Where a limit order may rest: as near its limit as the bands, the price test and the away quotes allow."""

from msgspec.structs import replace

from engine.book import RESTING, Hold, HoldCause, Order, State, Terms
from engine.rules import (
    bands,
    hidden,
    iso,
    order_entry,
    post_only,
    price_adjust,
    price_improving,
    self_help,
    short_sale,
    sliding,
)
from engine.rules.answers import Barred, Prices
from engine.rules.instruction import REPRICING, InstructionRule
from engine.vocabulary import (
    BUY,
    SELL,
    Bands,
    Clause,
    Rule,
    RuleDefinition,
    Side,
    Template,
    Word,
    filed,
    locks_or_crosses,
)

POSTING = RuleDefinition(Rule.POSTING, "Resting on the book", *order_entry.REMAINDER)
POSTING.note = """What is left after trading and routing rests at its limit, unless an instruction or another rule \
objects. An order that can neither trade nor rest lawfully is cancelled.
House choice: which re-priced orders move back toward their limits later, and what stops them."""
AT_ITS_LIMIT = POSTING.says()
NOTHING_LEFT = POSTING.says("nothing was left to rest")
NO_ROOM = POSTING.says("because it would have to be re-priced to zero or less")
_RANKED_BETTER = Template("{other} is displayed at {display:$} but ranked at {price:$}, and it trades at its rank")

CANCEL_BACK = RuleDefinition(
    Rule.CANCEL_BACK, "Cancel back", filed("Rule 21.6(f)"), filed("EDGA Rule 11.10(a)", "BZX Rule 11.13")
)
CANCEL_BACK.note = """An order that would lock or cross an away quote, and may not be routed or re-priced, is \
cancelled."""
_CANCELLED_BACK = CANCEL_BACK.says(
    "because it would {meets} the {against} away {far}, and Cancel Back does not let it be re-priced"
)


WORDS = (InstructionRule(Word.CANCEL_BACK, "Cancel back", Terms(repricing=Word.CANCEL_BACK), REPRICING),)


def reference(state: State) -> tuple[int | None, int | None, Bands | None, int | None]:
    """The outside prices that limit where orders rest: the away bid and offer, the bands, and the restricted NBB."""
    return (
        state.away.best[BUY],
        state.away.best[SELL],
        state.bands,
        state.best(BUY) if state.short_restriction else None,
    )


def short_of_limit(state: State, order: Order) -> bool:
    """Whether a resting order is ranked or displayed less aggressively than its limit would allow."""
    at_limit = state.increments.within(order.side, order.reach)
    if order.display is not None and order.display == order.rank and order.terms.adjusts:
        return order.display != at_limit
    return order.rank != order.limit or order.display not in (None, at_limit)


def still_held(state: State, order: Order) -> bool:
    """Whether an order that our own book held back still has a contra order at its rank."""
    top = state.books[order.side.contra].top
    return order.held_by_book and top is not None and order.rank is not None and order.side.reaches(order.rank, top)


def within_price_tests(state: State, order: Order, target: int) -> int:
    """The nearest to `target` that the bands and the short sale test allow."""
    band = bands.breached(state, order.side, target)
    target = target if band is None else band
    return short_sale.breached(state, order, target) or target


def cancelled_by_price_tests(state: State, order: Order, target: int) -> Barred | None:
    if not order.terms.cancel_back or (price := within_price_tests(state, order, target)) == target:
        return None
    by_band = price == bands.breached(state, order.side, target)
    return Barred(bands.CANCELLED_BACK, price) if by_band else Barred(short_sale.CANCELLED_BACK, state.best(BUY))


def lawful_prices(state: State, order: Order, target: int) -> Prices | Barred:
    """The prices nearest to `target` at which an unpegged order may rest, before our own book is considered."""
    if (state.bands or state.short_restriction) and (price := within_price_tests(state, order, target)) != target:
        return _held_by_price_tests(state, order, target, price)
    side, terms, away = order.side, order.terms, state.away.best[order.side.contra]
    clause, against = hidden.RESTS if terms.hidden else AT_ITS_LIMIT, None
    if away is not None and side.reaches(target, away):
        if terms.hidden and target == away:
            clause = hidden.LOCKS_AWAY.given(away=away)
        elif iso.has_swept(state, order):
            clause, against = iso.POSTS.given(meets=locks_or_crosses(target, away)), away
        else:
            found = hidden.crossing_away(order, away) if terms.hidden else repriced(state, order, target, away)
            return replace(found, clause=found.clause.plus(post_only.also_barred(state, order, away)))
    if state.venue.price_improving and not state.increments.allows(target):
        return price_improving.prices(state, order, target)
    if state.away.self_help and clause is AT_ITS_LIMIT:
        clause = clause.plus(self_help.lets_it_rest(state, side, target))
    return Prices(target, None if terms.hidden else target, clause, against)


def _held_by_price_tests(state: State, order: Order, target: int, price: int) -> Prices | Barred:
    """A band or the short sale test allows the order no nearer to `target` than `price`."""
    side = order.side
    by_band = price == bands.breached(state, side, target)
    cause, rule = (HoldCause.BAND, bands) if by_band else (HoldCause.PRICE_TEST, short_sale)
    limit = holding_price(state, side, cause)
    found = cancelled_by_price_tests(state, order, target) or lawful_prices(state, order, price)
    if isinstance(found, Prices) and (found.rank, found.display or price) == (price, price) and not found.hold:
        clause = bands.HELD if by_band else short_sale.LIFTED if order.status is RESTING else short_sale.HELD
        clause = clause.plus(short_sale.NEVER_SHOWN if clause is short_sale.LIFTED and order.terms.hidden else None)
        found = Prices(price, found.display, clause, price if by_band else limit, hold=Hold(cause, limit, rule.STAYS))
    elif not order.terms.cancel_back:
        return _at_band_and_quote(state, order, target, found) if price == state.away.best[side.contra] else found
    if order.terms.cancel_back or order.terms.adjusts:
        found = replace(found, clause=found.clause.plus(post_only.also_barred(state, order, price + side.sign)))
    away = state.away.best[side.contra]
    if away is None or order.terms.strategy or order.swept is not None or side.beyond(away, target):
        return found
    # If the away quote alone would have had the same result, it is given as the main reason.
    anyway = hidden.crossing_away(order, away) if order.terms.hidden else repriced(state, order, target, away)
    if _outcome(anyway) != _outcome(found) or (order.terms.hidden and target == away):
        return found
    return replace(
        found,
        clause=replace(anyway.clause, also=(rule.HOLDS_IT_TOO.given(limit=limit), *found.clause.also)),
        against=away,
    )


def _at_band_and_quote(state: State, order: Order, target: int, found: Prices | Barred) -> Prices | Barred:
    """An order priced through a band that is at the away quote. The band is named only if it changed the result."""
    away = found.against
    if away is None or order.terms.hidden:
        return found
    if _outcome(anyway := repriced(state, order, target, away)) == _outcome(found):
        return replace(found, clause=replace(found.clause, facts=anyway.clause.facts))
    return replace(found, clause=found.clause.plus(bands.CUTS_FIRST.given(limit=away)))


def _outcome(prices: Prices | Barred) -> tuple[int | None, ...]:
    return (prices.rank, prices.display) if isinstance(prices, Prices) else ()


def holding_price(state: State, side: Side, cause: HoldCause) -> int | None:
    """The present price of one of the things that can keep an order from its limit."""
    if cause is HoldCause.BAND:
        return bands.limit(state.bands, side) if state.bands else None
    if cause is HoldCause.OUR_BOOK:
        return state.books[side.contra].top
    if cause is HoldCause.PRICE_TEST:
        return state.best(BUY) if state.short_restriction else None
    return state.away.best[side.contra]


def ranked_better(order: Order) -> Clause:
    """Why a trade prints at a price that the resting order did not show."""
    assert order.cause is not None
    source = price_improving.PRICE_IMPROVING if order.cause.rule is Rule.PRICE_IMPROVING else sliding.SLIDE
    return Clause(source.rule, _RANKED_BETTER, source.options, source.equities, (("display", order.display),))


def displayable(prices: Prices | Barred) -> Prices | Barred:
    """Bar prices that have come to zero, as a bid does when it is moved behind the lowest possible offer."""
    if isinstance(prices, Prices) and (prices.rank == 0 or prices.display == 0):
        return Barred(NO_ROOM, prices.against)
    return prices


def clear_of_away_quote(state: State, order: Order, *, stands: bool) -> Prices | Barred | None:
    """The move of an order whose rank an away quote has crossed. With `stands`, its display is protected and stays."""
    side, away = order.side, state.away.best[order.side.contra]
    if away is None or iso.has_swept(state, order):
        return None
    if order.display is None:
        return hidden.crossing_away(order, away, at_rest=True)
    if not stands and side.beyond(order.display, away):
        return sliding.slid(state, order, away, sliding.UNPROTECTED)
    if side.beyond(order.rank_given_up, away) if order.rank_given_up is not None else order.rank != order.display:
        return sliding.pulled_back(order, order.display, away)
    return None


def repriced(state: State, order: Order, target: int, away: int) -> Prices | Barred:
    """Apply the re-pricing instruction of a displayed order that would lock or cross the away quote."""
    if order.terms.cancel_back:
        return Barred(_CANCELLED_BACK.given(meets=locks_or_crosses(target, away)), away)
    if order.terms.adjusts:
        return price_adjust.on_entry(state, order, target, away)
    return sliding.on_entry(state, order, target, away)
