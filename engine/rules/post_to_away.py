"""Orders that rest on another market's book, by Post to Away (BZX Rule 11.13(a)(3)(H)) or by their strategy."""

from msgspec.structs import replace

from engine.book import Order, State, Terms
from engine.events import AWAY, NotRouted, Passed, PostedAway
from engine.rules import bands, order_entry, resting, routing, self_help, short_sale
from engine.rules.hooks import Hooks
from engine.rules.instruction import AFTER_ROUTING, EXCLUSIVE, Exclusion, InstructionRule, Kind, Value
from engine.vocabulary import (
    BUY,
    ORDER_ENTRY,
    RELEASE_96973,
    SELL,
    Clause,
    Rule,
    RuleDefinition,
    Side,
    Word,
    answers_to,
    filed,
    format_price,
    house,
    published,
)

POST_TO_AWAY = RuleDefinition(
    Rule.POST_TO_AWAY, "Post to Away", equities=filed("BZX Rule 11.13(a)(3)(H)", "EDGA Rule 11.11(g)(15)")
)
POST_TO_AWAY.note = """What routing leaves rests at a named market, still hidden if it was hidden. It combines with \
ROUT, ROUX, ROUZ, INET, RDOT, RDOX and the former ROLF.
Published: RDOT leaves its remainder at NYSE unasked. EDGX and EDGA send a restricted short sale that will rest away.
House choice: RDOX and INET leave theirs too. BZX sends no restricted short sale. The order keeps to the bands and the \
short sale price, and returns to its limit when they allow, whatever its re-pricing instruction. \
It trades with that market's quote, but never through a better protected one."""
_AS_ASKED = POST_TO_AWAY.says("it was sent with Post to Away, so its unfilled size rests there")
_SHORT_SENT = POST_TO_AWAY.says(
    "the restriction stops a short sale being routed to take a bid, but not being sent away to rest",
    published(RELEASE_96973),
)
_SHORT_KEPT = short_sale.SHORT_SALE.says("BZX sends no short sale away under the restriction", house())
_SHORT_TESTED = short_sale.SHORT_SALE.says(
    "{id} is a restricted short sale, and while it rests away this simulator keeps it above the {limit:$} NBB", house()
)
_HELD = POST_TO_AWAY.says(
    "{test} does not let {id} rest at its {limit:$} limit, so {id} gets the nearest price allowed", house()
)
_FREED = POST_TO_AWAY.says("neither a price band nor the short sale restriction now keeps it from its limit", house())
_TRADES = POST_TO_AWAY.says("{id} rests at that market, and the {far} there is within {id}'s limit", house())
_UNBARRED = POST_TO_AWAY.says("until now {cause} barred this trade", house())
_BARS = {Rule.BANDS: "a price band", Rule.SELF_HELP: "self-help", Rule.SHORT_SALE: "the short sale restriction"}
ONLY_ITS_MARKET = POST_TO_AWAY.says(
    "it rests at {market}, and in this simulator it trades only with that market's quote", house()
)
_WAITS = POST_TO_AWAY.says(
    "this order can trade only if {market}'s {far} comes to {price:$} or better. Even then, it may not trade "
    "through a better protected {far}",
    house(),
)
_ELSEWHERE = POST_TO_AWAY.says(
    "{other} rests at {market}, not on our book. In this simulator {other} trades only with {market}'s quote", house()
)
_FADES = routing.ROUTE_FADED.echo("{id} gets nothing, and goes on resting there")
_NEEDS_LIMIT = order_entry.INSTRUCTIONS.objection(
    "needs_limit", order_entry.NEEDS_LIMIT.clause.says, published(ORDER_ENTRY)
)


def terms(market: str, why: Clause = _AS_ASKED) -> Terms:
    return Terms(hooks=Hooks(after_routing=lambda state, order: _post(state, order, market, why)))


def _post(state: State, order: Order, wanted: str, why: Clause) -> bool:
    if order.limit is None:
        return False
    market = next(
        (name for name in (wanted, *state.away.markets) if name in state.away.markets and answers_to(name, wanted)),
        wanted,
    )
    if short_sale.restricted(state, order):
        if not state.venue.posts_short_away:
            state.report(NotRouted, _SHORT_KEPT, order.id, order.side, market, None)
            return False
        why = why.plus(_SHORT_SENT)
    if barred := resting.cancelled_by_price_tests(state, order, order.limit):
        state.cancel(order, barred.clause, barred.against)
        return True
    price = resting.within_price_tests(state, order, order.limit)
    if not price:
        return False
    state.post_away(order, market)
    _announce(state, order, price, why.plus(_held(state, order, price)))
    _update(state, order)
    return True


def update_all(state: State) -> None:
    """Re-price the orders posted away for the bands and the short sale price, and trade them with their markets."""
    was, now = state.posted_reference, (state.away.changes, state.nbbo(), state.bands, state.short_restriction)
    if was == now:
        return
    state.posted_reference = now
    for side in Side:
        quoted = [price for _, price in routing.quotes_within(state, side, side.unlimited)[:1]]
        for _, nbbo, limits, restricted in filter(None, (was, now)):
            quoted += [bands.limit(limits, side)] if limits else []
            quoted += [nbbo.bid] if restricted and nbbo.bid and side is SELL else []
        nearest = min(quoted, key=lambda price: side.sign * price, default=side.unlimited) if was else None
        orders = map(state.orders.__getitem__, state.watch[side].posted_reaching(nearest))
        for order in sorted(orders, key=lambda order: (-side.sign * order.reach, order.arrival)):
            _update(state, order)


def report_elsewhere(state: State, order: Order) -> None:
    """Report the best contra order that an incoming order would reach, had it not been posted away."""
    side = order.side
    for _, name in state.watch[side.contra].posted[:1]:
        other = state.orders[name]
        if other.posted_price and side.reaches(order.reach, other.posted_price):
            clause = _ELSEWHERE.given(market=other.posted_at)
            state.remark(Passed(state.time, clause.rule, order.id, side, other.id, other.posted_price, clause=clause))


def hindrance(state: State, order: Order) -> tuple[int, Clause | None] | None:
    """The quote at the order's away market, if its limit reaches that, and any clause that forbids the trade."""
    market = state.away.markets.get(order.posted_at or "")
    quote = market.quote(order.side.contra) if market else None
    if quote is None or not order.side.reaches(order.reach, quote.price):
        return None
    if state.away.is_set_aside(order.posted_at or ""):
        return quote.price, self_help.UNROUTED
    clause = routing.unlawful(state, order.side, quote.price, state.nbbo())
    if short_sale.breached(state, order, quote.price):
        clause = _SHORT_TESTED.given(limit=state.best(BUY)).plus(clause)
    return quote.price, clause


def why_it_waits(state: State, order: Order) -> Clause:
    """For an order whose market has no quote within its limit."""
    if short_sale.restricted(state, order) and (bid := state.best(BUY)):
        return _SHORT_TESTED.given(limit=bid)
    return _WAITS.given(market=order.posted_at, price=order.posted_price)


def _update(state: State, order: Order) -> None:
    if (price := resting.within_price_tests(state, order, order.reach)) and price != order.posted_price:
        why = _held(state, order, price) or _FREED
        if price == short_sale.breached(state, order, order.reach):
            why = replace(_SHORT_TESTED, rule=why.rule).given(limit=state.best(BUY))
        _announce(state, order, price, why.given(again=True))
    found, reported = hindrance(state, order), order.barred_away
    order.barred_away = (found[0], found[1].rule) if found and found[1] else None
    if found is None or order.posted_at is None:
        return
    barred_by = reported[1] if reported and reported[0] == found[0] else None
    if found[1] is None:
        freed = _UNBARRED.given(cause=_BARS.get(barred_by, "a better protected quote")) if barred_by else None
        routing.take(state, order, state.away.markets[order.posted_at], _TRADES.plus(freed), _FADES)
    elif barred_by is None:
        state.report(Passed, found[1], order.id, order.side, AWAY + order.posted_at, found[0])


def _held(state: State, order: Order, price: int) -> Clause | None:
    if price == order.limit:
        return None
    by_band = price == bands.breached(state, order.side, order.reach)
    test = (
        "the price band" if by_band else f"with the NBB at {format_price(state.best(BUY))}, the short sale restriction"
    )
    return _HELD.given(limit=order.limit, test=test)


def _announce(state: State, order: Order, price: int, clause: Clause) -> None:
    order.posted_price, order.cause = price, clause
    state.report(PostedAway, clause, order.id, order.posted_at, order.open, price, order.terms.hidden)


WORDS = (
    InstructionRule(
        Word.POST_TO_AWAY,
        "Post to away",
        lambda market: replace(terms(market), named_markets=(market,)),
        AFTER_ROUTING,
        Value(Kind.MARKET, "Post to", "NYSE"),
        needs_routing=True,
        at_market=lambda terms: _NEEDS_LIMIT,
    ),
)
EXCLUDES = (
    Exclusion((Word.POST_TO_AWAY,), (Word.DESTINATION, Word.DESTINATION_ON_OPEN), POST_TO_AWAY.objection(*EXCLUSIVE)),
)
