"""Post Only: when it removes after all, and how it keeps clear of our displayed quote."""

from collections.abc import Container

from engine.book import Order, State, Terms
from engine.rules import order_entry, price_adjust, sliding
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import Hooks
from engine.rules.instruction import EXCLUSIVE, ROUTABILITY, Exclusion, InstructionRule
from engine.vocabulary import (
    DOLLAR,
    POST_ONLY_NOTICES,
    Clause,
    Rule,
    RuleDefinition,
    Venue,
    Word,
    filed,
    format_price,
    house,
    locks_or_crosses,
    published,
)

_OPTIONS, _EQUITIES = filed("Rule 21.1(d)(8)"), "EDGX Rule 11.6(n)(4)"

POST_ONLY = RuleDefinition(Rule.POST_ONLY, "Post Only", _OPTIONS, house(_EQUITIES))
POST_ONLY.note = """A Post Only is meant to rest.
Filed: it is never routed. On options it never removes, and is price adjusted or cancelled if it would lock or cross. \
On equities it may rest locking hidden or slid orders.
House choice: on equities it is cancelled if it would cross our book, or lock our displayed quote without Price \
Adjust. It never moves to a price that locks that quote. It rests inside an order's discretion without trading."""
_NEVER = POST_ONLY.says("{id} is Post Only, and on options a Post Only never takes a resting order")
_UNROUTED = POST_ONLY.says("a Post Only order is never routed", _OPTIONS, filed("EDGX Rule 11.8(b)(7)"))
_ADJUSTED = POST_ONLY.says(
    "is Post Only and would {meets} our {against} {far}, so Price Adjust puts it at the next increment {below} that"
    " price"
).given(**price_adjust.ADJUSTED_WORDS)
_CANCELLED = POST_ONLY.says("because it is Post Only, and resting would {meets} our {against} {far}")
_NOT_ADJUSTED = POST_ONLY.says("Price Adjust would have moved {id} back instead, but {id} was sent with Cancel Back")
_OURS_TOO = POST_ONLY.says("as a Post Only, {id} also may not lock or take our own {ours:$} {far}")
_SHOWS_A_LOCK = POST_ONLY.says(
    "because it would lock our displayed {against} {far}, and we never display a bid and an offer at the same price",
    _OPTIONS,
    filed("EDGA Rule 11.10(a)(4)(C)"),
)
_MUST_REST = order_entry.INSTRUCTIONS.objection(
    "exclusive", "'{0}' is for an order that rests, and an order with '{1}' never rests"
)

POST_ONLY_FEES = RuleDefinition(
    Rule.POST_ONLY_FEES, "When a Post Only removes", equities=published(POST_ONLY_NOTICES, _EQUITIES)
)
POST_ONLY_FEES.note = """On equities a Post Only removes when its price improvement covers the take fee and the lost \
rebate. Under $1.00 it always removes.
House choice: the default fees, which put the threshold at half a cent."""
_PAYS = POST_ONLY_FEES.says(
    "a Post Only takes a resting order only if the better price covers the fees. {id} gains {gain:$} a share over "
    "its {own} price of {reach:$}. That is {how} the {cost:$} that taking costs ({take:$} {fee} {rebate:$} {lost})"
)
_COSTS_NOTHING = POST_ONLY_FEES.says(
    "a Post Only takes a resting order whenever that is at least as good as resting. With these fees it always is: "
    "taking {removing} {take:$} a share, and resting {resting} {rebate:$}"
)
_UNDER_A_DOLLAR = POST_ONLY_FEES.says("under $1.00 a Post Only always takes a resting order that it reaches")
_DOES_NOT_PAY = POST_ONLY_FEES.says(
    "a Post Only takes a resting order only if a better price covers the fees. {id} would gain {gain} a share over "
    "its {own} price of {reach:$}. That is less than the {against} that taking costs ({take:$} {fee} {rebate:$} "
    "{lost})"
)


def removes(state: State, order: Order, reach: int, price: int) -> Clause | Barred:
    """On equities a Post Only takes liquidity when that beats posting at `reach` and earning the rebate."""
    if not state.venue.post_only_removes:
        return Barred(_NEVER)
    cost, gain = state.fees.take + state.fees.rebate, order.side.sign * (reach - price)
    take, rebate = state.fees.take, state.fees.rebate
    if price < DOLLAR:
        return _UNDER_A_DOLLAR
    if cost <= 0:
        verbs = {"removing": "earns" if take < 0 else "costs", "resting": "earns" if rebate > 0 else "costs"}
        return _COSTS_NOTHING.given(take=abs(take), rebate=abs(rebate), **verbs)
    facts = {
        "take": abs(take),
        "fee": "earned by taking, set against" if take < 0 else "fee less" if rebate < 0 else "fee plus",
        "rebate": abs(rebate),
        "lost": "saved by not resting" if rebate < 0 else "lost rebate",
        "reach": reach,
        "own": "pegged" if order.terms.peg else "own",
    }
    if gain < cost:
        return Barred(_DOES_NOT_PAY.given(gain=format_price(gain), **facts), cost)
    return _PAYS.given(gain=gain, cost=cost, **facts, how="more than" if gain > cost else "as much as")


def barrier(state: State, order: Order, price: int) -> int | None:
    """Our displayed price that keeps a Post Only from moving to `price`, because it would lock it or not remove."""
    if Word.POST_ONLY not in order.terms.words:
        return None
    displayed = (level.price for level in state.books[order.side.contra].reaching(price) if level.shown)
    return next((at for at in displayed if at == price or isinstance(removes(state, order, price, at), Barred)), None)


def also_barred(state: State, order: Order, away: int) -> Clause | None:
    """The clause to add when our own quote holds a Post Only to the same price as the away quote does."""
    side, ours, behind = order.side, state.books[order.side.contra].quote(), state.increments.behind
    if Word.POST_ONLY not in order.terms.words or ours is None or not side.reaches(order.reach, ours):
        return None
    return _OURS_TOO.given(ours=ours) if order.terms.cancel_back or behind(side, ours) == behind(side, away) else None


def default_repricing(words: Container[Word], venue: Venue) -> Word:
    """A Post Only that can never remove cannot slide either: Rule 21.1(d)(8)."""
    return Word.ADJUST if Word.POST_ONLY in words and not venue.post_only_removes else venue.repricing


def _meets_our_book(state: State, order: Order, prices: Prices, blocker: int) -> Prices | Barred:
    """A displayed Post Only may lock an undisplayed rank; on options, only if it is displayed at that price."""
    side, displayed = order.side, state.books[order.side.contra].quote()
    if prices.rank is not None and displayed is not None and side.reaches(prices.rank, displayed):
        meets = locks_or_crosses(prices.rank if order.terms.peg else order.reach, displayed)
        # Where the fee test exists, an order that crosses our book and fails it is cancelled outright.
        if not order.terms.adjusts or (side.beyond(prices.rank, blocker) and state.venue.post_only_removes):
            shows_a_lock = prices.display == displayed == blocker == order.limit and not state.venue.options
            clause = _SHOWS_A_LOCK if shows_a_lock else _CANCELLED.given(meets=meets)
            adjusted_by_default = state.venue.options and state.increments.behind(side, displayed)
            return Barred(clause.plus(_NOT_ADJUSTED if adjusted_by_default else None), displayed)
        prices = price_adjust.behind(
            state,
            order,
            displayed,
            _ADJUSTED.given(meets=meets).plus(price_adjust.by_default(state, order)),
        )
    if prices.rank is None or not side.reaches(prices.rank, blocker):
        return prices
    if prices.rank == blocker and (state.venue.locked_book or prices.display == blocker):
        return prices
    return Barred(
        _CANCELLED.given(meets=locks_or_crosses(prices.rank if order.terms.peg else order.reach, blocker)), blocker
    )


WORDS = (
    InstructionRule(
        Word.POST_ONLY,
        "Post only",
        Terms(unrouted=_UNROUTED, hooks=Hooks(removes=removes, meets_our_book=_meets_our_book)),
        ROUTABILITY,
        badge="PO",
        unroutable=order_entry.unroutable(_UNROUTED),
        at_market=lambda terms: None if terms.peg else order_entry.NEEDS_LIMIT,
    ),
)
EXCLUDES = (
    Exclusion((Word.POST_ONLY,), (Word.IOC, Word.FOK), _MUST_REST),
    Exclusion((Word.POST_ONLY,), sliding.SLIDES, POST_ONLY.objection(*EXCLUSIVE), lambda venue: venue.options),
)
