"""What the book does when quotes move: five steps, repeated until nothing changes."""

from engine.book import by_arrival
from engine.order import RESTING, Order, Prices
from engine.rulebook import Rule
from engine.rules import (
    bands,
    hidden,
    matching,
    pegs,
    post_only,
    price_adjust,
    pull_back,
    routing,
    short_sale,
    sliding,
    step_up,
)
from engine.side import BUY, SELL
from engine.state import State


def settle(x: State) -> None:
    # A round for every order that can move and every price that it can meet is far more than is ever needed.
    for _ in range(100 + 10 * (x.watched + len(x.auctions)) + len(x.books[BUY].levels) + len(x.books[SELL].levels)):
        # Every change is reported, so a round with no new event has changed nothing.
        reported = len(x.events)
        if x.watched:
            _route_aggressive(x)
        pull_back.run(x)
        if x.watched:
            _move_pegs(x)
            _move_forward(x)
        if x.auctions:
            step_up.evaluate(x)
        if len(x.events) == reported:
            return
    raise RuntimeError("re-pricing did not come to rest")


def _route_aggressive(x: State) -> None:
    locked = [
        x.orders[order_id]
        for side in (BUY, SELL)
        if (away := x.away.best[side.contra]) is not None
        for order_id in x.watch[side].aggressive_reaching(away)
    ]
    for order in sorted(locked, key=by_arrival):
        while order.rank is not None and routing.routable(x, order):
            away = x.away.best[order.side.contra]
            if away is None or not order.side.reaches(order.rank, away):
                break
            if (market := routing.next_market(x, order, order.rank)) is None:
                break
            routing.send(x, order, market, Rule.AGGRESSIVE)


def _move_pegs(x: State) -> None:
    if not (x.watch[BUY].pegs or x.watch[SELL].pegs):
        return
    now = pegs.reference(x)
    advancing = []
    unlit: dict[int, dict[int, int]] = {BUY.sign: {}, SELL.sign: {}}
    lit_later = {}
    for order, new in pegs.moves(x, now, (BUY, SELL)):
        advances, was_display = pegs.advances(order, new), order.display
        pegs.move(x, order, new)
        if advances:
            advancing.append(order)
            if order.display is not None and order.display != was_display:
                sizes = unlit[order.side.sign]
                sizes[order.display] = sizes.get(order.display, 0) + order.shown
                lit_later[order.id] = order.display, order.shown
    x.peg_reference = now
    for order in advancing:
        if order.id in lit_later:
            display, shown = lit_later[order.id]
            unlit[order.side.sign][display] -= shown
        if order.status is RESTING:
            matching.meet_book(x, order, unlit[order.side.sign])


def _move_forward(x: State) -> None:
    """Former Rule 21.1(j): slid orders are displayed before Price Adjust orders move."""
    awake = [x.orders[each] for side in (BUY, SELL) for each in x.watch[side].awake(x.away.best[side.contra])]
    for order in sorted(awake, key=lambda order: (_adjusted(order), order.arrival)):
        if order.status is RESTING and order.wake is not None and (prices := _forward_prices(x, order)) is not None:
            x.reprice(order, prices, keep_priority=prices.rule is Rule.SLIDE_POST_ONLY)
            matching.meet_book(x, order)


def _adjusted(order: Order) -> bool:
    """An odd lot that was slid is displayed like any slid order, whatever its instruction."""
    return order.terms.adjusts and (order.terms.multiple or order.display == order.rank)


def _forward_prices(x: State, order: Order) -> Prices | None:
    side, rank, display = order.side, order.rank, order.display
    if rank is None or pegs.still_held(x, order):
        return None
    away = x.away.best[side.contra]
    if order.aside is not None and away is not None and side.reaches(order.aside, away):
        return sliding.step_back_in(x, order, order.aside)
    want = order.goal or order.reach
    allowed = bands.breached(x, side, want) or want
    allowed = short_sale.breached(x, order, allowed) or allowed
    prices = _toward(x, order, allowed, away)
    while prices.rank and (ours := post_only.barrier(x, order, prices.rank)) is not None:
        prices = _toward(x, order, x.increments.behind(side, ours), away)
    if not prices.rank or side.beyond(rank, prices.rank):
        return None
    if order.goal is not None:
        arrives = prices.rank == order.goal and (away is None or side.beyond(away, order.goal))
        return prices if arrives else None
    return prices if (prices.rank, prices.display) != (rank, display) and _no_retreat(order, prices) else None


def _toward(x: State, order: Order, want: int, away: int | None) -> Prices:
    if order.display is None:
        return hidden.forward(order, want, away)
    forward = price_adjust.forward if _adjusted(order) else sliding.forward
    return forward(x, order, want, away)


def _no_retreat(order: Order, prices: Prices) -> bool:
    """An order that stands its ground against an away quote keeps its display."""
    return order.display is None or prices.display is None or order.side.reaches(prices.display, order.display)
