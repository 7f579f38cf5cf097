"""Routing to away markets (Rule 21.9(a)(1); BZX Rule 11.13(a)(2)-(3))."""

from msgspec.structs import replace

from engine.book import Nbbo, Order, State, Terms
from engine.events import AWAY, Returned, Routed
from engine.rules import bands, order_entry, pegs, protection, self_help, short_sale
from engine.rules.hooks import Hooks
from engine.rules.instruction import AFTER_ROUTING, ROUTABILITY, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, SetAway, Side, Word, filed, house, published

_NUMBERS = "EDGA Rule 11.11", "EDGX Rule 11.11", "BZX Rule 11.13(a)(2)"
BY_STRATEGY = published(ORDER_ENTRY, *_NUMBERS)
HOUSE = house("Rule 21.9(a)(1)"), house(*_NUMBERS)
NEVER_ROUTED = filed("EDGX Rule 11.8(b)(7)")

ROUTING = RuleDefinition(Rule.ROUTING, "Routing", filed("Rule 21.9(a)(1)"), filed(*_NUMBERS))
ROUTING.note = """A routable order checks our book, unless it bypasses it, and then goes to away markets within its \
limit.
Published: on equities ROUT tries dark venues and then displayed ones, ROUX displayed, ROUZ dark, RDOT dark and then \
NYSE, RDOX NYSE, and INET NASDAQ.
House choice: routing is instant. Our book wins a tie, and markets at one price go in the order first named. No route \
passes a better protected quote. Dark venues get one turn. A route that leaves an odd lot takes that quote away. \
An order that bypassed our book still trades here with what routing leaves."""
ROUTES = ROUTING.says("that is the best {far} that {id} can get")
_BETTER = ROUTING.says("that is better than our {ours:$} {far}")
_BYPASSES = ROUTING.says(
    "it was sent with Bypass Book, so it routes before trying our book", filed("EDGA Rule 11.10(a)(4)")
)
_COMES_BACK = ROUTING.says(
    "{id} was sent with Bypass Book, which puts routing first. What routing cannot fill still trades on our book",
    *HOUSE,
)
_OURS_FIRST = ROUTING.says(
    "{id} was sent with {word:name}, but taking {market}'s {away:$} {far} would trade through our displayed "
    "{ours:$} {far}. So it trades here first",
    *HOUSE,
)
_ON_OPEN = house("EDGX Rule 11.8(b)(7)")
_DESTINATION_FIRST = ROUTING.says(
    "it was sent with Destination-on-Open, so it goes to its destination before trying our book", _ON_OPEN
)
_ENTERS_HERE = ROUTING.says(
    "{id} was sent with Destination-on-Open, and what its destination does not fill comes to our book", _ON_OPEN
)
_DARK_FIRST = ROUTING.says("its strategy, {strategy}, tries dark venues first", BY_STRATEGY)
_SKIPS_DARK = ROUTING.says(
    "its strategy, {strategy}, leaves out dark venues, and that is the best displayed {far} that {id} can get",
    BY_STRATEGY,
)
GOES_THERE = ROUTING.says("its strategy, {strategy}, routes to {places}", BY_STRATEGY)
_NAMED_FIRST = ROUTING.says(
    "{market} has the same price, but markets at one price are tried in the order in which they first quoted", *HOUSE
)
_FILLED = ROUTING.says()
_ODD_LOT = ROUTING.says(
    "that leaves {left:,} there. Fewer than 100 shares is not a protected quote, so the quote is removed", *HOUSE
)
ELSEWHERE = ROUTING.says("its strategy, {strategy}, routes only to {places}", BY_STRATEGY)

ROUTE_FADED = RuleDefinition(Rule.ROUTE_FADED, "An away quote fades", house(), house())
ROUTE_FADED.note = """A market marked as fading fills nothing of the next order sent to it, and withdraws that side. \
The order goes on to the next best price."""
_FADED = ROUTE_FADED.echo("{qty:,} of {id} comes back unfilled")

THEN_CANCEL = RuleDefinition(
    Rule.THEN_CANCEL, "Cancel after routing", filed("Rule 21.9(a)(1)"), filed("BZX Rule 11.13(a)(3)(H)")
)
THEN_CANCEL.note = """The sender chooses whether what routing leaves is posted here or cancelled.
House choice: it is posted here by default."""
_ASKED = THEN_CANCEL.says("because it was sent with Cancel After Routing, so what is left does not rest")

BOOK_ONLY = RuleDefinition(Rule.BOOK_ONLY, "Book Only", filed("Rule 21.1(d)(7)"), NEVER_ROUTED)
BOOK_ONLY.note = """A Book Only order is never routed, so an away quote within its limit re-prices or cancels it.
House choice: it is not exposed in an auction."""
_BOOK_ONLY = BOOK_ONLY.says("a Book Only order is never routed")


def routable(state: State, order: Order) -> bool:
    return order.terms.strategy is not None and not short_sale.restricted(state, order)


def next_market(state: State, order: Order, reach: int, *, dark: bool = True) -> SetAway | None:
    """The market to try next: dark before displayed, then best price, then first named.

    Dark venues get one turn, so the caller passes `dark=False` once a displayed market has been tried.
    """
    nbbo = state.nbbo()
    choices = (
        market
        for in_the_dark in ((True, False) if dark else (False,))
        for market, price in state.away.reaching(order.side.contra, reach, dark=in_the_dark)
        if may_go_to(state, order, market) and not unlawful(state, order.side, price, nbbo)
    )
    return next(choices, None)


def has_somewhere_to_go(state: State, order: Order) -> bool:
    """Whether a resting order could be routed at its rank now."""
    return order.rank is not None and routable(state, order) and next_market(state, order, order.rank) is not None


def quotes_within(state: State, side: Side, reach: int) -> list[tuple[SetAway, int]]:
    """The contra quotes that a price reaches: best first, then displayed before dark, then first named."""
    reached = [each for dark in (False, True) for each in state.away.reaching(side.contra, reach, dark=dark)]
    return sorted(reached, key=lambda each: (side.sign * each[1], each[0].dark))


def unlawful(state: State, side: Side, price: int, nbbo: Nbbo) -> Clause | None:
    """Why no order may trade with an away quote at this price. A protected quote of ours counts like any other."""
    found = None if state.bands is None else bands.outside(state.bands, price)
    for quoted in (side.contra,) if nbbo.crossed else Side:
        if (best := nbbo.on(quoted)) is not None and quoted.beyond(best, price):
            away = best == state.away.best[quoted]
            clause = protection.ROUTE_THROUGH if away else protection.ROUTE_THROUGH_OURS
            through = clause.given(side=quoted, market=state.away.holder(quoted), best=best, at=price)
            # If the bands bar our better quote too, a trade-through of it goes unsaid.
            unsaid = not away and found and state.bands and bands.outside(state.bands, best)
            found = found.plus(replace(through, says="") if unsaid else through) if found else through
    return found


def send(state: State, order: Order, market: SetAway, clause: Clause | None = None) -> int:
    """Route as much as the market shows, and return the size that came back unfilled."""
    quote = market.quote(order.side.contra)
    assert quote is not None
    qty, price = min(order.open, quote.size), quote.price
    clause = (clause or _why_there(state, order, market, price)).plus(_tie(state, order, market, price))
    clause = clause.plus(short_sale.routed_as_exempt(state, order)).plus(self_help.exception(state, price))
    clause = clause.given(side=order.side)
    state.report(Routed, clause, order.id, market.market, qty, price)
    fill = _FILLED if clause.rule is _FILLED.rule else replace(clause, says="", also=())
    return qty - take(state, order, market, fill, _FADED)


def take(state: State, order: Order, market: SetAway, fills: Clause, fades: Clause) -> int:
    """Trade with an away market's quote, and return the size filled."""
    contra = order.side.contra
    quote = market.quote(contra)
    assert quote is not None
    qty = min(order.open, quote.size)
    if filled := state.away.take(market.market, contra, qty):
        odd_lot = (
            _ODD_LOT.given(left=quote.size - qty)
            if qty < quote.size and not state.away.markets[market.market].quote(contra)
            else None
        )
        state.report_trade(order, AWAY + market.market, filled, quote.price, fills.plus(odd_lot))
        state.fill(order, filled)
    else:
        state.report(Returned, fades.given(side=order.side), order.id, market.market, qty)
    if order.open:
        pegs.retreat(state, contra)
    return filled


def may_go_to(state: State, order: Order, market: SetAway) -> bool:
    strategy = order.terms.strategy
    return strategy is not None and strategy.goes_to(market) and not state.away.is_set_aside(market.market)


def why_routed_first(order: Order) -> Clause:
    """For an order that is routed without trying our book."""
    return _BYPASSES if Word.BYPASS_BOOK in order.terms.words else _DESTINATION_FIRST


def _why_there(state: State, order: Order, market: SetAway, price: int) -> Clause:
    side, strategy, ours = order.side, order.terms.strategy, state.books[order.side.contra].top
    assert strategy is not None
    if ours is not None and side.reaches(price, ours) and order.terms.bypass_book:
        chosen = strategy.market and Word.BYPASS_BOOK in order.terms.words
        return why_routed_first(order).plus(strategy.why_routed if chosen else None)
    if market.dark or not strategy.displayed:
        dark_first = market.dark and strategy.dark and (strategy.displayed or strategy.market)
        return _DARK_FIRST.given(strategy=strategy.name) if dark_first else strategy.why_routed
    if not (strategy.dark or state.venue.options) and any(state.away.reaching(side.contra, price, dark=True)):
        return _SKIPS_DARK.given(strategy=strategy.name)
    worse_here = ours is not None and side.reaches(order.reach, ours) and side.beyond(ours, price)
    return _BETTER.given(ours=ours) if worse_here else ROUTES


def _tie(state: State, order: Order, market: SetAway, price: int) -> Clause | None:
    """The tie-break's clause, if another market has the same price and the order is too small to take both."""
    contra = order.side.contra
    if order.open >= state.away.size_at(contra, price, dark=market.dark):
        return None
    tied = {
        each.market: quote.size
        for each, _ in state.away.reaching(contra, price, dark=market.dark)
        if (quote := each.quote(contra)) and quote.price == price and may_go_to(state, order, each)
    }
    rivals = [name for name in tied if name != market.market]
    return _NAMED_FIRST.given(market=rivals[-1]) if rivals and order.open < sum(tied.values()) else None


def explain_coming_back(state: State, order: Order, other: Order, price: int) -> Clause | None:
    """Why an order that bypassed our book trades here on entry after all."""
    side, word = order.side, Word.BYPASS_BOOK if Word.BYPASS_BOOK in order.terms.words else Word.DESTINATION_ON_OPEN
    if order.cause is not None or order.terms.strategy is None:
        return None
    if routable(state, order):
        if next_market(state, order, order.reach) is not None:
            return None
        ours = state.books[side.contra].quote(state.venue.round_lot)
        for market, away in quotes_within(state, side, order.reach):
            if ours and side.beyond(away, ours) and may_go_to(state, order, market):
                return _OURS_FIRST.given(word=word, market=market.market, away=away, ours=ours)
    return _COMES_BACK if word is Word.BYPASS_BOOK else _ENTERS_HERE


def _then_cancel(state: State, order: Order) -> bool:
    state.cancel(order, _ASKED)
    return True


_POSTS = Terms(hooks=Hooks(after_routing=lambda state, order: False))
_CANCELS = Terms(hooks=Hooks(after_routing=_then_cancel))
WORDS = (
    InstructionRule(
        Word.BOOK_ONLY,
        "Book only",
        Terms(unrouted=_BOOK_ONLY),
        ROUTABILITY,
        unroutable=order_entry.unroutable(_BOOK_ONLY),
    ),
    InstructionRule(
        Word.BYPASS_BOOK,
        "Bypass book",
        Terms(bypass_book=True, hooks=Hooks(explain_taking=explain_coming_back)),
        tip="The order is routed without checking our book first.",
        needs_routing=True,
    ),
    InstructionRule(Word.THEN_POST, "Post here", _POSTS, AFTER_ROUTING, needs_routing=True),
    InstructionRule(Word.THEN_CANCEL, "Cancel", _CANCELS, AFTER_ROUTING, needs_routing=True),
)
