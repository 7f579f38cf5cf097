"""What the book does when quotes move: five stages, repeated until nothing changes."""

from collections import Counter
from itertools import islice

from engine.book import RESTING, Order, State, by_arrival
from engine.events import REMARKS
from engine.handling import auction, pull_back, remarks
from engine.handling.trade import trade_after_move
from engine.rules import discretionary_range, moving, pegs, placing, post_to_away, resting, routing
from engine.rules.hooks import hooks_of
from engine.vocabulary import BUY, SELL, Side


def settle(state: State) -> None:
    """Route, pull back and move the resting orders, and evaluate the auctions, until a round changes nothing."""
    if state.halted:
        remarks.report_nbbo(state, len(state.events), remarks.lock_or_cross(state.nbbo()))
        remarks.report_frozen(state)
        return
    # The bound on rounds is far above any real need. It turns endless re-pricing into an error.
    levels = len(state.books[BUY].levels) + len(state.books[SELL].levels)
    first = len(state.events)
    at_first = remarks.lock_or_cross(state.nbbo())
    for _ in range(100 + 10 * (state.watched + len(state.auctions)) + levels):
        # Every change is reported, so a round with no new event but remarks has changed nothing.
        reported = len(state.events)
        if state.watched:
            if state.watch[BUY].posted or state.watch[SELL].posted:
                post_to_away.update_all(state)
            _act_on_away_locks(state)
        pull_back.run(state)
        if state.watched:
            _move_ranges(state, forward=False)
            _move_pegs(state)
            _move_forward(state)
            _move_ranges(state, forward=True)
        if state.auctions:
            auction.evaluate(state)
        if all(isinstance(event, REMARKS) for event in state.events[reported:]):
            remarks.report_settled(state, first, at_first)
            return
    raise RuntimeError("re-pricing did not come to rest")


def _act_on_away_locks(state: State) -> None:
    watched = [
        (watch, away)
        for side, watch in state.watch.items()
        if watch.on_away_lock and (away := state.away.best[side.contra]) is not None
    ]
    likeliest = (state.orders[name] for watch, away in watched for name in watch.likeliest_to_route(away))
    if not any(routing.has_somewhere_to_go(state, order) for order in likeliest):
        return
    reached = [state.orders[name] for watch, away in watched for name in watch.away_lock_reaching(away)]
    first = len(state.events)
    could_go = [order for order in islice(reached, remarks.MOST_REPORTED) if routing.has_somewhere_to_go(state, order)]
    for order in sorted(reached, key=by_arrival):
        if on_away_lock := hooks_of(order).on_away_lock:
            on_away_lock(state, order)
    remarks.report_beaten_to_the_quote(state, could_go, first)


def _move_pegs(state: State) -> None:
    """Move every peg, and only then let those that moved toward the other side trade."""
    if not (state.watch[BUY].has_pegs or state.watch[SELL].has_pegs):
        return
    now = pegs.reference(state)
    advancing = []
    not_yet_shown: dict[Side, Counter[int]] = {BUY: Counter(), SELL: Counter()}
    for order, new in pegs.moves(state, now, (BUY, SELL)):
        advances, was_display = pegs.advances(order, new), order.display
        pegs.move(state, order, new)
        if advances:
            unseen = {order.display: order.shown} if order.display and order.display != was_display else {}
            not_yet_shown[order.side].update(unseen)
            advancing.append((order, unseen, len(state.events) - 1))
    state.peg_reference = now
    for order, unseen, move_event in advancing:
        not_yet_shown[order.side].subtract(unseen)
        if order.status is RESTING:
            trade_after_move(state, order, move_event, not_yet_shown[order.side])


def _move_forward(state: State) -> None:
    """Move toward their limits the orders that the away quote no longer holds back."""
    now, groups, samples = resting.reference(state), [], []
    for side, watch in state.watch.items():
        if watch.waiting and watch.unmovable_under != now:
            freed = watch.freed(state.away.best[side.contra])
            orders = [state.orders[next(reversed(group))] for group in freed]
            watch.unmovable_under = None if any(order.depends_on_our_book for order in orders) else now
            groups += freed
            samples += orders
    if not any(moving.forward_prices(state, order) for order in samples):
        return
    newest: dict[tuple[Side, int | None], Order] = {}
    for order in sorted((state.orders[name] for group in groups for name in group), key=moving.turn_to_move):
        if order.status is RESTING and order.waits_for and (prices := moving.forward_prices(state, order)):
            place = order.side, prices.rank
            placing.reprice(state, order, moving.moved_after(prices, order, newest.get(place)))
            newest[place] = max(order, newest.get(place, order), key=by_arrival)
            state.watch[BUY].unmovable_under = state.watch[SELL].unmovable_under = None
            trade_after_move(state, order, len(state.events) - 1)


def _move_ranges(state: State, *, forward: bool) -> None:
    """Shrink discretionary ranges, or with `forward` grow them. They shrink before any trade, and grow last."""
    if not (state.watch[BUY].ranges or state.watch[SELL].ranges):
        state.range_reference = None
        return
    now, moves = resting.reference(state), discretionary_range.moves(state)
    for order, prices in moves:
        if order.status is RESTING and order.rank == prices.rank and pegs.advances(order, prices) == forward:
            placing.reprice(state, order, prices)
            if forward:
                trade_after_move(state, order, len(state.events) - 1)
    state.range_reference = None if moves else now
