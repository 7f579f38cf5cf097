"""Discretionary Range: a limit order that may go some way beyond its limit to trade."""

from msgspec.structs import replace

from engine.book import Order, State, Terms
from engine.rules import bands, order_entry, resting
from engine.rules.answers import Prices
from engine.rules.hooks import Hooks
from engine.rules.instruction import EXCLUSIVE, Exclusion, InstructionRule, Kind, Value
from engine.vocabulary import (
    BUY,
    ORDER_ENTRY,
    SELL,
    SIDE_WORDS,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Side,
    Word,
    format_price,
    house,
    published,
)

DISCRETIONARY_RANGE = RuleDefinition(Rule.DISCRETIONARY_RANGE, "Discretionary Range", equities=published(ORDER_ENTRY))
DISCRETIONARY_RANGE.note = """A limit order may trade up to a stated amount beyond its limit, unseen. It uses the \
least that it needs, and cannot be IOC or Post Only.
House choice: it cannot be a FOK or a peg. The range is whole increments. It stops at an away quote, a band or the \
short sale price, so a re-priced order has none. On entry the order takes what our book has in the range, but routes \
only within its limit. At rest the range trades last at a price, by time with MDOs' discretion."""
_USES_DISCRETION = DISCRETIONARY_RANGE.says(
    "{other}'s limit is {rank:$}, and it uses its discretion to reach {price:$}. It goes only as far as the trade needs"
)
_TAKES = DISCRETIONARY_RANGE.says(
    "{price:$} is beyond {taker}'s {limit:$} limit, but inside its discretionary range", house()
)
_MOVES = DISCRETIONARY_RANGE.says(
    "keeps its price, but {cause} has changed, and that changes how far its discretion may go", house()
)
_STOPS = DISCRETIONARY_RANGE.says("{id}'s discretionary range stops at {what}", house())
_NONE = DISCRETIONARY_RANGE.says("{id} has no discretion while it is re-priced away from its limit", house())
BOTH_USE_IT = DISCRETIONARY_RANGE.says(
    "both orders use their discretion, and they meet where {id}'s range ends", house()
)
_OFF_INCREMENT = DISCRETIONARY_RANGE.objection(
    "range_increment", "its {width:$} range is not a whole number of {amount:$} increments", house()
)


def _check_range(state: State, side: Side, limit: int | None, terms: Terms) -> Objection | None:
    width, tick = terms.discretionary_range, state.increments.tick_size(limit or 0)
    return _OFF_INCREMENT.about(amount=tick).given(width=width) if width % tick else None


def _end(state: State, order: Order) -> tuple[int, Clause | None]:
    """The price at which the range ends now, and the reason if that cuts it short."""
    side, increments, away = order.side, state.increments, state.away.best[order.side.contra]
    whole = increments.within(side, max(order.reach + side.sign * order.terms.discretionary_range, increments.fine))
    tested = resting.within_price_tests(state, order, whole)
    if away is not None and side.beyond(tested, away):
        return increments.within(side, away), _STOPS.given(
            what=f"the {format_price(away)} away {SIDE_WORDS[side]['far']}",
            cause=f"the best away {SIDE_WORDS[side]['far']}",
        )
    what = (
        "the price band"
        if tested == bands.breached(state, side, whole)
        else "the lowest price that the short sale restriction allows"
    )
    return tested, None if tested == whole else _STOPS.given(what=what, cause=what)


def add_to(state: State, order: Order, prices: Prices) -> Prices:
    """The same prices with the order's discretion filled in. An order that is not at its limit has none."""
    if prices.rank != order.limit or prices.display not in (None, prices.rank):
        return replace(prices, discretion=None, clause=prices.clause.plus(_NONE))
    end, stops = _end(state, order)
    return replace(
        prices, discretion=end if order.side.beyond(end, order.reach) else None, clause=prices.clause.plus(stops)
    )


def reach_on_entry(state: State, order: Order) -> int:
    """The farthest price at which an incoming order with a range may trade on our book."""
    return add_to(state, order, Prices(order.reach, None, _MOVES)).discretion or order.reach


def moves(state: State) -> list[tuple[Order, Prices]]:
    """The orders whose ranges no longer fit the away quotes, the bands and the price test, by arrival."""
    was, now = state.range_reference, resting.reference(state)
    if was == now:
        return []
    found = []
    for side in Side:
        bounds = [
            price
            for bid, offer, limits, tested in filter(None, (was, now))
            for price in (offer if side is BUY else bid, limits and bands.limit(limits, side), side is SELL and tested)
            if price
        ]
        nearest = min(bounds, key=lambda price: side.sign * price, default=side.unlimited) if was else None
        for order in map(state.orders.__getitem__, state.watch[side].ranges_reaching(nearest)):
            same = Prices(
                order.rank,
                order.display,
                _MOVES,
                moves_to=order.moves_to,
                held_by_book=order.held_by_book,
                keeps_priority=True,
                hold=order.hold,
            )
            if (prices := add_to(state, order, same)).discretion != order.discretion:
                found.append((order, replace(same, discretion=prices.discretion, clause=_why_it_moves(order, prices))))
    return sorted(found, key=lambda move: move[0].arrival)


def _why_it_moves(order: Order, new: Prices) -> Clause:
    """Names what cuts the range short now or, if the range grows, what cut it short before."""
    grows = order.side.beyond(new.discretion or order.reach, order.discretion or order.reach)
    clause = order.cause if grows else new.clause
    causes = [each.fact("cause") for each in (clause.also if clause else ()) if each.says is _STOPS.says]
    return _MOVES.given(cause=causes[-1] if causes else "the market")


def _explain_discretion(order: Order, other: Order, price: int) -> Clause:
    return _USES_DISCRETION.given(rank=order.rank)


def _explain_taking(state: State, order: Order, other: Order, price: int) -> Clause | None:
    return _TAKES.given(taker=order.id, limit=order.limit) if order.side.beyond(price, order.reach) else None


def _terms(amount: int) -> Terms:
    hooks = Hooks(check_entry=_check_range, explain_discretion=_explain_discretion, explain_taking=_explain_taking)
    return Terms(discretionary_range=amount, hooks=hooks)


WORDS = (
    InstructionRule(
        Word.DISCRETION,
        "Discretionary range",
        _terms,
        takes=Value(Kind.AMOUNT, "Range", "0.03"),
        tip="How far beyond its limit the order may go, unseen, to trade.",
        badge="DISC",
        at_market=lambda terms: order_entry.NEEDS_LIMIT,
        check=lambda terms, venue: order_entry.CONFLICT.about(Word.DISCRETION, terms.peg) if terms.peg else None,
    ),
)
EXCLUDES = (
    Exclusion((Word.DISCRETION,), (Word.IOC, Word.POST_ONLY), DISCRETIONARY_RANGE.objection(*EXCLUSIVE)),
    Exclusion((Word.DISCRETION,), (Word.FOK,), DISCRETIONARY_RANGE.objection(*EXCLUSIVE, house())),
)
