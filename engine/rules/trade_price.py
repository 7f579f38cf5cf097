"""The price of a trade between an incoming order and one resting order."""

from msgspec.structs import replace

from engine.book import Order
from engine.rules import iso, locked_book, min_qty, protection, self_help, short_sale
from engine.rules.answers import Barred
from engine.rules.hooks import hooks_of
from engine.rules.match_plan import MatchPlan
from engine.rules.protection import PriceLimits
from engine.vocabulary import SELL, Clause, Rule


def find(plan: MatchPlan, other: Order, rank: int, allowed: PriceLimits) -> tuple[int, Clause | None] | Barred:
    """The price, which is usually the resting order's rank, and a clause if the trade is out of the ordinary."""
    state, order, side, hooks = plan.state, plan.order, plan.order.side, plan.hooks
    found = protection.at_edge(state, other, rank, allowed) if allowed.edge is not None else None
    # A displayed peg can be locked too, but only between its move and its turn to trade.
    if (
        found is None
        and (other.display != rank or other.terms.peg)
        and (locking := locked_book.displayed_ahead(state, side, rank, plan.not_yet_shown))
    ):
        found = locked_book.half_increment(state, side, locking, rank, plan.reach, allowed.worst)
        if not isinstance(found, Barred):
            beyond = allowed.limits and side.beyond(found[0], allowed.worst)
            found = refusal(order, other, found[0], locking) or (
                allowed.why_barred(state, side, found[0]) if beyond else found
            )
    if type(found) is Barred:
        return found
    price, clause = found or (rank, None)
    if (hooks.refuses_price or hooks_of(other).refuses_price) and (barred := refusal(order, other, price)):
        return barred
    if other.short is not None and (barred := short_sale.bars_resting(state, other, price, plan.not_yet_shown)):
        return barred
    if hooks.explain_taking and (taking := hooks.explain_taking(state, order, other, price)):
        clause = clause.plus(taking) if clause else replace(taking, trade_rule=Rule.PRICE_TIME)
    if state.away.markets or state.short_restriction:
        clause = with_exceptions(plan, clause, other, price, allowed)
    if (order.terms.min_qty or other.terms.min_qty) and (shrunk := min_qty.shrunk(other) or min_qty.shrunk(order)):
        clause = clause.plus(shrunk) if clause else replace(shrunk, trade_rule=Rule.PRICE_TIME)
    return price, clause


def refusal(order: Order, other: Order, price: int, locking: int | None = None) -> Barred | None:
    """Why either order's own instructions forbid a trade at this price."""
    for one, two in (order, other), (other, order):
        if (refuses := hooks_of(one).refuses_price) and (barred := refuses(two, price, locking)):
            return barred
    return None


def with_exceptions(
    plan: MatchPlan, clause: Clause | None, other: Order, price: int, allowed: PriceLimits
) -> Clause | None:
    """Add to a trade's clause each exception that lets it pass an away quote or the short sale price test."""
    state, order = plan.state, plan.order
    seller, bids_gone = (order, plan.taken) if order.side is SELL else (other, plan.not_yet_shown)
    for exception in (
        protection.exception(state, order, other, price, allowed, plan.taken),
        self_help.exception(state, price) if state.away.self_help and not iso.has_swept(state, order) else None,
        short_sale.exception(state, seller, price, bids_gone),
    ):
        clause = clause.plus(exception) if clause else exception
    return clause
