"""Where a limit order may rest: as near its limit as the bands, the price test and the away quotes allow."""

from msgspec.structs import replace

from engine.book import RESTING, Hold, HoldCause, Order, State, Terms
from engine.events import AwayQuoted, BandsSet, ShortRestrictionSet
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
    house,
    locks_or_crosses,
)
from engine.vocabulary.basis import Basis

POSTING = RuleDefinition(Rule.POSTING, "Resting on the book", *order_entry.REMAINDER)
POSTING.note = """What is left after trading and routing rests at its limit, unless an instruction or another rule \
objects. An order that can neither trade nor rest lawfully is cancelled.
House choice: which re-priced orders move back toward their limits later, and what stops them."""
AT_ITS_LIMIT = POSTING.says()
NOTHING_LEFT = POSTING.says("nothing was left to rest")
NO_ROOM = POSTING.says("because it would have to be re-priced to zero or less")
_NO_MORE = POSTING.says(hidden.STAYS.says, house())
_IN_ITS_WAY = POSTING.says("it may not trade with our {ours:$} {far}, which is in its way", house())
_POST_ONLY_IN_ITS_WAY = POSTING.says(
    "it is Post Only, so it will not take our {ours:$} {far}, and it may not be displayed at that price", house()
)
AS_IF_NEW = POSTING.says(
    "like a new order, {id} is now matched against our book, and it meets {met}",
    house(),
)
_SLID_FIRST = POSTING.says(
    "{first} arrived later but has moved first, because slid orders are displayed before Price Adjust orders move",
    filed("Former Rule 21.1(j)"),
)
_STOPPED_BY_AWAY = Template("the {away:$} away {far} stops it being {placed} any {forward}")
_ROOM_FROM_BANDS = Template("a change in the price bands has made that room")
_ROOM_FROM_RESTRICTION = Template("the end of the short sale restriction has made that room")
_ROOM_FROM_QUOTE = Template("a change in {market}'s quote has made that room")
_NO_LIMIT = POSTING.says(
    "no band or restriction holds it now. But a market order that has come to rest has no limit to move toward, "
    "and is not routed again",
    house(),
)
_AWAY_IN_ITS_WAY = Template("the {away:$} away {far} is still in its way")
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


def why_it_stays(state: State, order: Order) -> Clause:
    """Why an unpegged resting order that is short of its limit is no nearer to it."""
    side, top = order.side, state.books[order.side.contra].top
    if order.terms.adjusts and order.limit is not None and order.rank == state.increments.within(side, order.limit):
        return price_improving.RANKED_AS_SHOWN
    if order.limit is None and within_price_tests(state, order, order.reach) == order.reach:
        return _NO_LIMIT
    if order.waits_for is None or order.rank is None:
        return order.hold.why_it_stays if order.hold else _NO_MORE
    if order.rank_given_up is not None:
        return sliding.WAITS_FOR_RANK.given(rank=order.rank_given_up)
    next_price = order.moves_to or order.waits_for
    if order.moves_to is None and order.display in (None, order.rank):
        next_price = state.increments.ahead(side, order.rank)
    if obstacle := price_test_in_its_way(state, order, next_price) or _away_quote_in_its_way(state, order, next_price):
        return obstacle
    shown = Word.POST_ONLY in order.terms.words and order.display is not None
    return (_POST_ONLY_IN_ITS_WAY if shown else _IN_ITS_WAY).given(ours=top)


def _away_quote_in_its_way(state: State, order: Order, next_price: int) -> Clause | None:
    """The away quote that keeps an order from this price."""
    side, away = order.side, state.away.best[order.side.contra]
    if away is not None and (side.beyond if order.display is None else side.reaches)(next_price, away):
        rule = (
            hidden.HIDDEN_MOVE
            if order.display is None
            else price_adjust.ADJUST_MOVE
            if price_adjust.applies(order)
            else sliding.SLIDE_MULTIPLE
            if order.terms.multiple
            else sliding.SLIDE_DISPLAY
        )
        return Clause(rule.rule, _AWAY_IN_ITS_WAY, rule.options, rule.equities).given(away=away)
    return None


def price_test_in_its_way(state: State, order: Order, price: int) -> Clause | None:
    """The band or the restriction that keeps an order from this price. If both do, the one that stops it sooner."""
    if (allowed := within_price_tests(state, order, price)) == price:
        return None
    if allowed == bands.breached(state, order.side, price):
        return bands.STILL_HELD.given(limit=holding_price(state, order.side, HoldCause.BAND))
    lifted = order.cause is not None and order.cause.citation(state.venue).basis is Basis.HOUSE
    return (short_sale.STILL_LIFTED if lifted else short_sale.STILL_HELD).given(limit=state.best(BUY))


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


def turn_to_move(order: Order) -> tuple[bool, int]:
    """A sort key for former Rule 21.1(j): slid orders are displayed before Price Adjust orders move."""
    return price_adjust.applies(order), order.arrival


def moved_after(prices: Prices, order: Order, first: Order | None) -> Prices:
    """Adds why a later order, `first`, has just moved to the same rank ahead of this one."""
    if first is None or first.arrival < order.arrival or first.rank != prices.rank or first.display is None:
        return prices
    return replace(prices, clause=prices.clause.plus(_SLID_FIRST.given(first=first.id)))


def forward_prices(state: State, order: Order) -> Prices | None:
    """Where an order that was kept from its limit may go now; None if it stays."""
    side, rank, display = order.side, order.rank, order.display
    if rank is None or still_held(state, order):
        return None
    away = state.away.best[side.contra]
    if order.rank_given_up is not None:
        if sliding.displayed_against(state, order, order.rank_given_up):
            return None
        if away is not None and side.reaches(order.rank_given_up, away):
            return sliding.regain_rank(order, order.rank_given_up)
    target = sliding.short_of_displacer(state, order, order.moves_to or order.reach)
    allowed = within_price_tests(state, order, target)
    if allowed == side.unlimited:
        return None
    forward = (hidden if display is None else price_adjust if price_adjust.applies(order) else sliding).forward
    prices: Prices = forward(state, order, allowed, away)
    while prices.rank and (ours := post_only.barrier(state, order, prices.rank)) is not None:
        prices = forward(state, order, state.increments.behind(side, ours), away)
    if not prices.rank or side.beyond(rank, prices.rank):
        return None
    if order.terms.multiple:
        clause = prices.clause.plus(None if order.rank_given_up else _what_made_room(state, prices.clause))
        prices = replace(prices, clause=clause.plus(_what_stops_it(state, order, prices, allowed)))
    if order.rank_given_up is not None:
        unblocked = sliding.WAS_BLOCKED.given(lost=order.rank_given_up)
        prices = replace(prices, clause=replace(unblocked, rule=prices.clause.rule, also=prices.clause.also))
    if set_aside := self_help.lets_it_move(state, side, prices.rank or rank):
        prices = replace(prices, clause=prices.clause.plus(set_aside))
    if order.moves_to is not None:
        return prices if prices.rank == order.moves_to and (away is None or side.beyond(away, prices.rank)) else None
    # An order that stands its ground against an away quote keeps its display.
    retreats = display is not None and prices.display is not None and side.beyond(display, prices.display)
    return None if retreats or (prices.rank, prices.display) == (rank, display) else prices


def _what_made_room(state: State, move: Clause) -> Clause | None:
    """The change that the present command has made, if it is of a kind that can free an order."""
    match next(iter(state.events), None):
        case BandsSet():
            return replace(move, says=_ROOM_FROM_BANDS)
        case ShortRestrictionSet(on=False):
            return replace(move, says=_ROOM_FROM_RESTRICTION)
        case AwayQuoted(quote=quote):
            return replace(move, says=_ROOM_FROM_QUOTE).given(market=quote.market)
    return None


def _what_stops_it(state: State, order: Order, prices: Prices, allowed: int) -> Clause | None:
    """Why an order that moves at every chance goes only to `prices`. `allowed` is as far as the price tests let it."""
    side, away, shown = order.side, state.away.best[order.side.contra], prices.display
    if away is not None and (side.beyond if shown is None else side.reaches)(allowed, away):
        at_the_quote = shown == state.increments.behind(side, away) if shown else prices.rank == away
        stopped = replace(prices.clause, says=_STOPPED_BY_AWAY, also=())
        return stopped.given(away=away, placed="displayed" if shown else "ranked") if at_the_quote else None
    return price_test_in_its_way(state, order, order.reach) if prices.rank == allowed else None


def repriced(state: State, order: Order, target: int, away: int) -> Prices | Barred:
    """Apply the re-pricing instruction of a displayed order that would lock or cross the away quote."""
    if order.terms.cancel_back:
        return Barred(_CANCELLED_BACK.given(meets=locks_or_crosses(target, away)), away)
    if order.terms.adjusts:
        return price_adjust.on_entry(state, order, target, away)
    return sliding.on_entry(state, order, target, away)
