"""The prices at which an order may trade here, given the away quotes, the collar, the bands and the price test."""

from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from engine.book import Order, State
from engine.rules import bands, crossed_market, iso, short_sale
from engine.rules.answers import Barred
from engine.vocabulary import Clause, Rule, RuleDefinition, Side, filed, house

TRADE_THROUGH = RuleDefinition(Rule.TRADE_THROUGH, "No trade-through", filed("Rule 27.2"), filed("BZX Rule 11.13"))
TRADE_THROUGH.note = """An order does not trade here at a worse price than a displayed away quote. It routes, rests or \
is cancelled. The exceptions are an ISO, a crossed NBBO and self-help.
House choice: an order ranked through an away quote trades at that quote."""
_THROUGH = TRADE_THROUGH.says(
    "{market}'s {limit:$} {far} is better, and an order may not trade through a better away price"
)
_AT_QUOTE = TRADE_THROUGH.says(
    "at its own price {other} would trade through the best away {near}, so the trade is at the away price", house()
)
_QUOTE_TOO_FAR = TRADE_THROUGH.says(
    "{other} may not trade through the {against} away {near}, and {id} may not go as far as that price", house()
)
_ON_A_ROUTE = house("Rule 27.2"), house("BZX Rule 11.13")
ROUTE_THROUGH = TRADE_THROUGH.says(
    "a fill at {at:$} would trade through {market}'s protected {best:$} {near}, which is a better price for the "
    "{taker}",
    *_ON_A_ROUTE,
)
ROUTE_THROUGH_OURS = TRADE_THROUGH.says(
    "a fill at {at:$} would trade through our own protected {best:$} {near}, which is a better price for the {taker}",
    *_ON_A_ROUTE,
)


class PriceLimits(Struct, gc=False):
    """The prices at which an incoming order may trade. The comments speak of an incoming bid."""

    worst: int
    """The most that it may pay."""
    limits: tuple[tuple[int, Clause, int], ...] = ()
    """Each protection that stops it short of its own price, as (price allowed, reason, price protected)."""
    edge: int | None = None
    """The least that a resting offer may sell for."""
    crossed: bool = False

    def narrow(self, side: Side, reach: int, price: int, clause: Clause, against: int) -> None:
        if side.beyond(reach, price):
            self.limits += ((price, clause, against),)
            self.worst = side.cap(self.worst, price)

    def why_barred(self, state: State, side: Side, price: int) -> Barred:
        """Every protection that forbids a price beyond `worst`, the tightest first."""
        broken = sorted(
            (limit for limit in self.limits if side.beyond(price, limit[0])), key=lambda limit: side.sign * limit[0]
        )
        first, *others = (clause.given(limit=at, market=state.away.holder(side.contra)) for _, clause, at in broken)
        if first.rule is Rule.CROSSED_MARKET:
            # Routing to the better quote moves the collar, so that decides nothing yet.
            others = [each for each in others if each.rule is not Rule.COLLAR]
        return Barred(replace(first, also=tuple(others)), broken[0][2])


def price_limits(state: State, order: Order, reach: int, taken: Mapping[int, int], *, routing: bool) -> PriceLimits:
    """`taken` is our displayed contra size that the order has already used up, by price.

    While an order is `routing`, a better away price comes first even in a crossed market.
    """
    side, contra = order.side, order.side.contra
    allowed = PriceLimits(reach)
    away, away_behind = state.away.best[contra], state.away.best[side]
    if (away is not None or away_behind is not None) and not iso.has_swept(state, order):
        bid, offer = state.best(side), state.best(contra, taken)
        allowed.crossed = bid is not None and offer is not None and side.beyond(bid, offer)
        if away is not None and (routing or not allowed.crossed):
            allowed.narrow(side, reach, away, crossed_market.ROUTES_FIRST if allowed.crossed else _THROUGH, away)
        if not allowed.crossed:
            allowed.edge = away_behind
        elif state.venue.collar and bid is not None and offer is not None:
            edge = crossed_market.collar(side, offer)
            allowed.narrow(side, reach, edge, crossed_market.COLLARED.given(best=offer, width=abs(edge - offer)), edge)
            allowed.edge = crossed_market.collar(contra, bid)
    if state.bands is not None:
        band = bands.limit(state.bands, side)
        allowed.narrow(side, reach, band, bands.BEYOND, band)
    if order.short is not None and (bid := short_sale.tested_bid(state, order, taken)) is not None:
        allowed.narrow(side, reach, bid + 1, short_sale.TESTED, bid)
    return allowed


def at_edge(state: State, resting: Order, rank: int, allowed: PriceLimits) -> tuple[int, Clause] | Barred | None:
    """The price for a resting order that is ranked beyond `allowed.edge`. None if its rank is not beyond it."""
    if allowed.edge is None or not resting.side.beyond(rank, allowed.edge):
        return None
    if resting.swept is not None if allowed.crossed else iso.has_swept(state, resting):
        return None
    price, best = state.increments.within(resting.side, allowed.edge), state.best(resting.side.contra)
    barred = resting.side.beyond(allowed.worst, price)
    if not allowed.crossed:
        return Barred(_QUOTE_TOO_FAR, price) if barred else (price, _AT_QUOTE)
    facts = {"edge": allowed.edge, "best": best, "width": abs(allowed.edge - (best or 0)), "rank": rank}
    if not barred:
        return price, crossed_market.AT_EDGE.given(**facts)
    collars = (
        clause.given(limit=at) for at, clause, _ in allowed.limits if clause.rule is Rule.COLLAR and at == allowed.worst
    )
    why = next(collars, crossed_market.LIMIT_TOO_NEAR.given(worst=allowed.worst))
    return Barred(crossed_market.EDGE_TOO_FAR.given(**facts).plus(why), price)


def exception(
    state: State, order: Order, other: Order, price: int, allowed: PriceLimits, taken: Mapping[int, int]
) -> Clause | None:
    """The clause that permits a trade which is through an away quote; None if it is not."""
    for each in order, other:
        contra = each.side.contra
        if (away := state.away.best[contra]) is not None and each.side.beyond(price, away):
            clause = crossed_market.TRADES_THROUGH if allowed.crossed else iso.TRADES_THROUGH
            sweeper = order if iso.has_swept(state, order) else other
            clause = clause.given(side=each.side, market=state.away.holder(contra), away=away, sweeper=sweeper.id)
            return clause.plus(_iso_in_a_crossed_market(state, order.side, price, allowed, taken))
    return None


def _iso_in_a_crossed_market(
    state: State, side: Side, price: int, allowed: PriceLimits, taken: Mapping[int, int]
) -> Clause | None:
    """What being an ISO adds, or does not add, to what a crossed NBBO allows anyway."""
    near, far = state.best(side), state.best(side.contra, taken)
    if near is None or far is None or not side.beyond(near, far):
        return None
    sides = (side, far), (side.contra, near)
    if state.venue.collar and any(each.beyond(price, crossed_market.collar(each, best)) for each, best in sides):
        return crossed_market.ISO_IS_EXEMPT
    return None if allowed.crossed else crossed_market.ALLOWED_ANYWAY
