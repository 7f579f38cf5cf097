"""The short sale price test (BZX Rule 11.13, Regulation SHO Rule 201)."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.book import NOTHING, Order, State
from engine.events import AWAY, NotRouted, Passed
from engine.rules import order_entry
from engine.rules.answers import Barred
from engine.vocabulary import (
    BUY,
    SELL,
    SHORT_SALE_FAQS,
    SHORT_SALE_ORDER,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Short,
    Side,
    Template,
    filed,
    house,
    published,
)

_NUMBER = "BZX Rule 11.13"

SHORT_SALE = RuleDefinition(Rule.SHORT_SALE, "Short sale price test", equities=filed(_NUMBER))
SHORT_SALE.note = """Under the restriction (Regulation SHO, Rule 201), a short sale trades only above the NBB. That \
does not bind an exempt sale, or one that was above the NBB when first displayed.
Published: a restricted sale is not routed, though an exempt one is. An IOC that fails the test is cancelled.
House choice: BZX does not post a restricted sale away either."""
SET = SHORT_SALE.echo()
TESTED = SHORT_SALE.says(
    "{id} is a short sale, and the restriction (Rule 201) lets it trade only above the {limit:$} NBB"
)
UNROUTED = SHORT_SALE.says(
    "while the restriction (Rule 201) is on, a short sale is not routed to take a bid",
    published(SHORT_SALE_ORDER, _NUMBER),
)
_EXEMPT = SHORT_SALE.says(
    "{seller} is marked short exempt, so the restriction does not stop it selling {position} the {bid:$} NBB"
)
_SHOWN_ABOVE = SHORT_SALE.says(
    "{seller} was above the NBB when it was first displayed, so the restriction lets it sell short {position} the"
    " {bid:$} NBB"
)
_MAY_STAY = SHORT_SALE.says(
    "the short sale restriction does not move {id} either, because {id} was above the NBB when first displayed"
)
_EXEMPT_ROUTES = SHORT_SALE.says(
    "{id} is marked short exempt, so the restriction does not stop it being routed", published(SHORT_SALE_ORDER)
)
_NOT_A_SALE = order_entry.INSTRUCTIONS.objection("short_buy", "only a sale can be marked short")

SHORT_SALE_PRICE = RuleDefinition(
    Rule.SHORT_SALE_PRICE, "Re-pricing a short sale", equities=published(SHORT_SALE_FAQS, _NUMBER)
)
SHORT_SALE_PRICE.note = """A restricted short sale priced at or under the NBB rests one increment above it. With \
Cancel Back it is cancelled.
House choice: a hidden one is pushed up whenever the NBB reaches it. It comes back down only with a multiple \
re-pricing instruction."""
_ABOVE = Template("is a short sale, so the restriction (Rule 201) keeps it above the {against} NBB")
HELD = SHORT_SALE_PRICE.says(_ABOVE).given(verb="stay above the NBB")
LIFTED = SHORT_SALE_PRICE.says(_ABOVE, house(_NUMBER))
NEVER_SHOWN = SHORT_SALE_PRICE.says("{id} is hidden, so it is moved up each time the NBB reaches it", house(_NUMBER))
CANCELLED_BACK = SHORT_SALE_PRICE.says(
    "because the short sale restriction keeps it above the {against} NBB, and Cancel Back does not let it be re-priced"
)
STAYS = SHORT_SALE_PRICE.says(
    "the restriction put it at this price, and on our book it would move lower only if it had Slide Multiple or "
    "Adjust Multiple",
    house(),
)
HOLDS_IT_TOO = SHORT_SALE_PRICE.says("the short sale restriction (Rule 201) also keeps {id} above the {limit:$} NBB")
STILL_HELD = SHORT_SALE_PRICE.says("the short sale restriction keeps it above the {limit:$} NBB")
STILL_LIFTED = SHORT_SALE_PRICE.says(STILL_HELD.says, house(_NUMBER))


def check_marking(state: State, side: Side, short: Short) -> Objection | None:
    if not state.venue.price_tests:
        return order_entry.no_price_tests(short)
    return _NOT_A_SALE if side is BUY else None


def restricted(state: State, order: Order) -> bool:
    return state.short_restriction and order.short is Short.SHORT


def note_first_display(state: State, order: Order) -> None:
    """Record whether a short sale is above the NBB when it is first displayed, which frees it from the test."""
    if order.short is Short.SHORT and order.shown_above_bid is None and order.display is not None:
        bid = state.best(BUY)
        order.shown_above_bid = bid is None or order.display > bid


def tested_bid(state: State, order: Order, taken: Mapping[int, int] = NOTHING) -> int | None:
    """The NBB that this order must trade above; None if it is free to trade at any price."""
    return state.best(BUY, taken) if restricted(state, order) and not order.shown_above_bid else None


def bars_resting(state: State, order: Order, price: int, gone: Mapping[int, int] = NOTHING) -> Barred | None:
    """Why a resting short sale may not trade at this price. `gone` is our bids' size to leave out of the NBB."""
    bid = tested_bid(state, order, gone)
    return None if bid is None or price > bid else Barred(TESTED.given(id=order.id, limit=bid), bid)


def exception(state: State, seller: Order, price: int, gone: Mapping[int, int]) -> Clause | None:
    """The clause that lets a short sale trade at or below the NBB; None if this trade needs none."""
    if not (state.short_restriction and seller.short) or (bid := state.best(BUY, gone)) is None or price > bid:
        return None
    clause = _EXEMPT if seller.short is Short.EXEMPT else _SHOWN_ABOVE
    return replace(clause, trade_rule=Rule.PRICE_TIME).given(
        seller=seller.id, bid=bid, position="at" if price == bid else "below"
    )


def may_stay(state: State, order: Order) -> Clause | None:
    """For a displayed order that the NBB has reached."""
    return _MAY_STAY if restricted(state, order) and order.shown_above_bid else None


def routed_as_exempt(state: State, order: Order) -> Clause | None:
    return _EXEMPT_ROUTES if state.short_restriction and order.short is Short.EXEMPT else None


def report_price_test(state: State, order: Order, unrouted: NotRouted) -> None:
    """Name the price test for an IOC or FOK short sale, whose other events would speak only of routing."""
    bid = state.best(BUY)
    reported = any(Rule.SHORT_SALE in remark.clause.rules for remark in state.remarks)
    if unrouted.rule is Rule.SHORT_SALE and order.terms.immediate and not reported and bid and unrouted.price == bid:
        facts = order.id, order.side, AWAY + unrouted.market, bid, bid
        state.remark(Passed(state.time, TESTED.rule, *facts, clause=TESTED.given(limit=bid)))


def breached(state: State, order: Order, price: int) -> int | None:
    """The price that a restricted order must go back to if it were newly placed at `price`."""
    if not restricted(state, order) or (bid := state.best(BUY)) is None or price > bid:
        return None
    return state.increments.behind(SELL, bid)
