"""Responses to a SUM auction, and how the exposed order trades with them (Rule 21.18(b)(2)-(3) and (c))."""

from itertools import takewhile

from msgspec.structs import replace

from engine.book import DONE, Auction, Order, State, Status
from engine.book.order import FILLED
from engine.events import Traded, Waiting, orders_in
from engine.rules import allocation, order_entry, self_trade, step_up
from engine.rules.hooks import hooks_of
from engine.vocabulary import (
    CAPACITIES,
    CENT,
    MAX_PRICE,
    Clause,
    Objection,
    Respond,
    Rule,
    RuleDefinition,
    Template,
    Word,
    filed,
    house,
)

SUM_RESPONSE = RuleDefinition(Rule.SUM_RESPONSE, "Responses", filed("Rule 21.18(b)(2)"))
SUM_RESPONSE.note = """Any member may answer an open auction, on the increment that the exchange sets.
House choice: that is a cent by default. A response is not in the NBBO, and trades only in its own auction. \
A late one is rejected."""
RESPONDS = SUM_RESPONSE.echo()
OWN_AUCTION = SUM_RESPONSE.says("", house("Rule 21.18(b)(2)"))
NOT_EXPOSED = SUM_RESPONSE.objection("not_exposed", "{name} is not in an auction now", house("Rule 21.18(b)(2)"))
_WORD = order_entry.INSTRUCTIONS.objection("response_word", "a response cannot carry '{0}'")
_NOT_CENTS = order_entry.INCREMENT.objection("not_cents", "the price asked must be in whole cents")
_OFF_INCREMENT = step_up.SUM_SETTINGS.objection(
    "response_increment",
    "the price asked is not a multiple of {amount:$}, the increment that the exchange has set for responses",
)

SUM_RESPONSE_SIZE = RuleDefinition(Rule.SUM_RESPONSE_SIZE, "The size of a response", filed("Rule 21.18(b)(3)(A)"))
SUM_RESPONSE_SIZE.note = """A response may not be larger than the exposed order.
House choice: it is measured against the size first announced, and rejected instead of trimmed."""
_TOO_LARGE = SUM_RESPONSE_SIZE.objection(
    "response_size", "a response may be no larger than the {amount:,} that the auction announced"
)

SUM_RESPONSE_CHANGE = RuleDefinition(Rule.SUM_RESPONSE_CHANGE, "Changing a response", filed("Rule 21.18(b)(3)(B)"))
SUM_RESPONSE_CHANGE.note = """A waiting response may be changed or cancelled while its auction runs. At the NBBO or \
better, it then trades at once."""
CHANGED = SUM_RESPONSE_CHANGE.says("a response may be changed while its auction runs")
CANCELLED_AS_ASKED = SUM_RESPONSE_CHANGE.echo("on request")

SUM_RESPONSE_UNUSED = RuleDefinition(Rule.SUM_RESPONSE_UNUSED, "Unused responses", filed("Rule 21.18(b)(3)(C)"))
SUM_RESPONSE_UNUSED.note = """What is left of a response is cancelled when its auction ends."""
_UNUSED = SUM_RESPONSE_UNUSED.says("because the auction is over")
_OUTBID = SUM_RESPONSE_UNUSED.says(
    "because the auction is over. Its price was {asked:$}, and better prices were enough to fill {to}"
)
_OUTRANKED = SUM_RESPONSE_UNUSED.says(
    "because the auction is over. More contracts were available at {price:$} than {to} needed"
)
_PASSED_OVER = SUM_RESPONSE_UNUSED.says("because the auction is over. At {price:$}, {rival} went first and filled {to}")
_AS_CUSTOMER = allocation.CUSTOMER_PRIORITY.says("{rival} is a Priority Customer")
_AS_EARLIER = Template("{rival} has the earlier timestamp")
_AS_EARLIER_CUSTOMER = allocation.CUSTOMER_PRIORITY.says(_AS_EARLIER)
_AS_FIRST_IN_TIME = allocation.CLASS_BY_TIME.says(_AS_EARLIER)
_NO_SHARE = SUM_RESPONSE_UNUSED.says("because the auction is over. Its pro rata share at {price:$} rounded down to 0")
_ENDED_EARLY = SUM_RESPONSE_UNUSED.says("because the auction ended when {to} {fate}")
_BEHIND_AWAY = SUM_RESPONSE_UNUSED.says(
    "because the auction is over. Its price, {asked:$}, was worse than the {away:$} away {near}, which {to} may "
    "not trade through"
)
_AWAY_SHOWS_ENOUGH = SUM_RESPONSE_UNUSED.says(
    "because the auction is over, and better away quotes showed enough size for the rest of {to}"
)
_RETURNED = SUM_RESPONSE_UNUSED.says(
    "because the auction is over. {to} had {returned:,} come back unfilled from an away market, but such size may "
    "not go to a response"
)
_OUT_OF_REACH = SUM_RESPONSE_UNUSED.says(
    "because the auction is over. Its price, {asked:$}, was beyond {to}'s {limit:$} limit"
)

SUM_FIRST_COME = RuleDefinition(Rule.SUM_FIRST_COME, "A response at the NBBO trades at once", filed("Rule 21.18(c)(1)"))
SUM_FIRST_COME.note = """A response at the NBBO or better trades on arrival, so the first to answer is the first \
filled.
House choice: it trades at its own price. A sell priced under the NBB trades at the NBB, unless the NBBO is \
crossed."""
_FIRST_COME = SUM_FIRST_COME.says("a response at the {FAR} or better trades at once")
_OWN_PRICE = SUM_FIRST_COME.says(
    "{other}'s price is better than the {best:$} {FAR}, and a response trades at its own price",
    house("Rule 21.18(c)(1)"),
)
WOULD_TRADE = SUM_FIRST_COME.says("a response at the {best:$} {FAR} or better would trade with it at once")
_WOULD_TRADE_ON_INCREMENT = step_up.SUM_SETTINGS.says(
    "a response at {price:$} or better would trade with it at once. The {best:$} {FAR} itself is not on the "
    "increment for responses"
)
_HELD = SUM_FIRST_COME.says(
    "{other} asked to trade at {asked:$}, but that is {below} the {price:$} {NEAR} and would be a trade-through. So"
    " the trade is at the {NEAR}",
    house("Rule 21.18(c)(1)"),
)
_UNHELD = SUM_FIRST_COME.says(
    "the NBBO is crossed, so {other} trades at its own price, although that is {below} the {best:$} {NEAR}",
    house("Rule 21.18(c)(1)"),
)

SUM_BEST_PRICE = RuleDefinition(Rule.SUM_BEST_PRICE, "Best prices first", filed("Rule 21.18(c)(3)"))
SUM_BEST_PRICE.note = """A response worse than the NBBO waits. When the NBBO changes, and at the end, the exposed \
order takes the best prices open to it. Responses and resting orders at one price share by the class's algorithm.
House choice: a response behind an away quote trades only with an order being routed, for the size that better quotes \
do not show."""
_BEST_PRICE = SUM_BEST_PRICE.says("the auction is over, and this is the best price that {id} can get")
_WAIT_IS_OVER = SUM_BEST_PRICE.says("the {FAR} is now {best:$}, so {other}'s price is no longer worse than the {FAR}")
_OURS_AT_NBBO = SUM_BEST_PRICE.says(
    "{id} is exposed in an auction, and takes {other} because no away {far} is better now"
)
_AFTER_ROUTES = SUM_BEST_PRICE.says(
    "the better away quotes showed too little size to fill {id}, and this is the next best price",
    house("Rule 21.18(c)(3)"),
)
_WAITS = SUM_BEST_PRICE.says(
    "its price, {price:$}, is worse than the {best:$} {NEAR}, so it does not trade at once. {id} gets another "
    "chance if the {NEAR} moves to {price:$}, or when the auction ends"
)
_WAITS_FOR_NBBO = SUM_BEST_PRICE.says(
    "its price, {price:$}, is worse than the {best:$} {NEAR}, and {to} may not trade through that price. {to} is "
    "SUM Only, so it will not be routed to the better price first. So {id} can trade only if the {NEAR} moves to "
    "{price:$} or {back}"
)
_BEYOND_LIMIT = SUM_BEST_PRICE.says("its price, {price:$}, is beyond {to}'s {limit:$} limit, so the two cannot trade")


def check_words(request: Respond) -> Objection | None:
    return next((_WORD.about(word) for word, _ in request.instructions if word not in (*CAPACITIES, Word.BY)), None)


def check(state: State, auction: Auction, qty: int, price: int | None) -> Objection | None:
    if qty <= 0:
        return order_entry.BAD_QUANTITY.about(amount=qty)
    if qty > auction.size:
        return _TOO_LARGE.about(amount=auction.size)
    if price is None or not 0 < price <= MAX_PRICE:
        return order_entry.BAD_PRICE.about(amount=price)
    if price % (increment := state.setup.sum_increment):
        return _NOT_CENTS if increment == CENT else _OFF_INCREMENT.about(amount=increment)
    return None


def receive(state: State, response: Order, to: str) -> None:
    """Trade a new or changed response if it is at the NBBO or better, and otherwise leave it waiting."""
    order = state.orders[to]
    state.park(response, Status.PENDING)
    price = _price(state, response)
    if (clause := why_it_waits(state, response)) is None:
        clause = _why_through_nbbo(state, response, price) or _why_first_come(state, response, price)
        _execute(state, order, response, min(order.open, response.open), price, clause)
    else:
        state.report(Waiting, clause, response.id, response.side, to, price)
    if response.open and order.open:
        state.auctions.add_response(response)


def why_it_waits(state: State, response: Order) -> Clause | None:
    order, price, best = state.orders[response.responds_to or ""], _price(state, response), state.best(response.side)
    if not order.side.reaches(order.reach, price):
        return _BEYOND_LIMIT.given(price=price, to=order.id, limit=order.limit)
    if best is None or order.side.reaches(best, price):
        return None
    return (_WAITS if order.terms.strategy else _WAITS_FOR_NBBO).given(price=price, best=best, to=order.id)


def would_trade(state: State, order: Order) -> Clause | None:
    """Says which response would trade with an exposed order at once. None if no valid price would."""
    best = state.best(order.side.contra)
    if best is None or not (price := state.setup.response_price(order.side, best)):
        return None
    return WOULD_TRADE.given(best=best) if price == best else _WOULD_TRADE_ON_INCREMENT.given(best=best, price=price)


def take_best(state: State, auction: Auction, order: Order, returned: int = 0, *, routed: bool = False) -> None:
    """Trade with responses and our book, up to the best away price.

    `returned` is size that came back unfilled from an away market. Under (c)(4) no response can have it.
    """
    side, book = order.side, state.books[order.side.contra]
    away = state.away.best[side.contra]
    worst = order.reach if away is None else side.cap(order.reach, away)
    while order.open:
        best = best_response(state, auction) if order.open > returned else None
        prices = [price for price in (best and _price(state, best), book.top) if price]
        if not prices or not side.reaches(worst, price := min(prices, key=lambda price: side.sign * price)):
            return
        why = _AFTER_ROUTES if routed else _BEST_PRICE
        if order.id in state.auctions and (quoted := state.best(side.contra)) and side.reaches(quoted, price):
            why = _WAIT_IS_OVER.given(best=quoted)
        _share_out(state, order, _responses_at(state, auction, price) if best else [], price, returned, why)


def best_response(state: State, auction: Auction) -> Order | None:
    while auction.by_price and not _is_current(state, auction.by_price[0]):
        del auction.by_price[0]
    return state.orders[auction.by_price[0][-1]] if auction.by_price else None


def _responses_at(state: State, auction: Auction, best: int) -> list[Order]:
    responses_here = (state.orders[entry[-1]] for entry in auction.by_price if _is_current(state, entry))
    return list(takewhile(lambda response: _price(state, response) == best, responses_here))


def _is_current(state: State, entry: tuple[int, int, str]) -> bool:
    response = state.orders.get(entry[-1])
    return response is not None and response.open > 0 and response.arrival == entry[1]


def _share_out(
    state: State, order: Order, responses_here: list[Order], price: int, returned: int, to_response: Clause
) -> None:
    """Trade with responses and our book at one price. The shares are worked out first, as trading changes them."""
    left = order.open - returned if responses_here else order.open
    level, plan = state.books[order.side.contra].levels.get(price), []
    self_trade_action = hooks_of(order).self_trade_action

    def remaining() -> int:
        return left

    for other, share, _, shared in allocation.in_class(state, level, responses_here, order, remaining):
        action = self_trade_action(order, left + returned * bool(responses_here), other) if self_trade_action else None
        plan.append((other, share, shared, action))
        left -= min(action.incoming, left) if action else share
    for other, share, shared, action in plan:
        if action is not None:
            self_trade.carry_out(state, order, other, price, action)
            continue
        if other.responds_to:
            clause = to_response.decided_by(_why_through_nbbo(state, other, price))
        else:
            clause = _why_our_book(state, order, other, was_returned=share > order.open - returned)
        _execute(state, order, other, share, price, clause.decided_by(shared if shared.says else None))


def _why_our_book(state: State, order: Order, other: Order, *, was_returned: bool) -> Clause:
    if was_returned:
        return step_up.RETURNED
    if order.id not in state.auctions:
        return _BEST_PRICE
    clause = _OURS_AT_NBBO
    if hooks_of(other).removes:
        clause = replace(clause, says="").decided_by(step_up.POST_ONLY_FIRST)
    return clause.plus(step_up.takes_before(state, order, other.rank or 0))


def why_not_to_a_response(state: State, auction: Auction, price: int) -> Clause | None:
    """For size that came back unfilled and is routed again, at `price`, past a better response."""
    best = best_response(state, auction)
    passed = best is not None and best.side.beyond(_price(state, best), price)
    return step_up.NOT_TO_A_RESPONSE.given(response=best.id) if best and passed else None


def waiting(state: State, auction: Auction) -> list[Order]:
    return [response for each in auction.responses if (response := state.order(each)) and response.status not in DONE]


def cancel_unused(state: State, auction: Auction, ending: Clause, away: int | None = None, returned: int = 0) -> None:
    """Cancel the waiting responses. `away` is the best away price at the end, and `returned` came back unfilled."""
    order, unused = state.orders[auction.order], waiting(state, auction)
    if not unused:
        return
    trades = [each for each in state.events if isinstance(each, Traded) and order.id in orders_in(each)]
    last = trades[-1] if trades and order.status is FILLED else None
    traded = {name for trade in trades for name in orders_in(trade)}
    for response in unused:
        asked = _price(state, response)
        if fate := ending.fact("fate"):
            clause = _ENDED_EARLY.given(fate=fate)
        elif order.side.beyond(response.reach, order.reach):
            clause = _OUT_OF_REACH.given(limit=order.limit)
        elif last and order.side.beyond(asked, last.price):
            clause = _OUTBID
        elif returned:
            clause = _RETURNED.given(returned=returned) if response.id in traded else _AWAY_SHOWS_ENOUGH
        elif last and last.price == asked:
            clause = (_OUTRANKED if response.id in traded else _why_passed_over(state, response, last)).given(
                price=asked
            )
        else:
            behind = away and order.open and not order.terms.strategy and order.side.beyond(asked, away)
            clause = _BEHIND_AWAY.given(away=away) if behind else _UNUSED
        state.cancel(response, clause.given(to=order.id, asked=response.limit))


def _why_passed_over(state: State, response: Order, last: Traded) -> Clause:
    """Why a response got nothing at the price of the exposed order's `last` trade."""
    rival = state.order(orders_in(last)[-1])
    if rival is None or rival.id == response.responds_to or last.rule is not Rule.SUM_BEST_PRICE:
        return _OUTRANKED
    if not state.pro_rata:
        why = _AS_FIRST_IN_TIME
    elif rival.terms.capacity is not Word.CUSTOMER:
        return _NO_SHARE
    else:
        why = _AS_EARLIER_CUSTOMER if response.terms.capacity is Word.CUSTOMER else _AS_CUSTOMER
    return _PASSED_OVER.given(rival=rival.id).plus(why.given(rival=rival.id))


def _why_first_come(state: State, response: Order, price: int) -> Clause:
    best = state.best(response.side)
    return _FIRST_COME if best in (None, price) else _OWN_PRICE.given(best=best).plus(_FIRST_COME)


def _why_through_nbbo(state: State, response: Order, price: int) -> Clause | None:
    """The clause for a trade with a response that is priced through the far side of the NBBO."""
    best = state.best(response.side.contra)
    if price != response.limit:
        return _HELD.given(asked=response.limit)
    return _UNHELD.given(best=best) if best and response.side.beyond(price, best) else None


def _price(state: State, response: Order) -> int:
    """A response's own price, except that Rule 27.2 holds one priced through the NBB at the NBB."""
    nbbo = state.nbbo()
    behind = nbbo.on(response.side.contra)
    return response.reach if behind is None or nbbo.crossed else response.side.cap(response.reach, behind)


def _execute(state: State, order: Order, other: Order, qty: int, price: int, clause: Clause) -> None:
    state.report_trade(order, other.id, qty, price, clause.plus(self_trade.why_not_prevented(order, other)))
    state.fill(other, qty, shown_first=True)
    state.fill(order, qty)
