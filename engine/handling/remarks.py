"""Reports, once the book has come to rest, the orders that stayed put and any lock or cross of the NBBO."""

from itertools import chain, islice

from msgspec.structs import replace

from engine.book import RESTING, HoldCause, Nbbo, Order, State
from engine.book.order import DONE
from engine.events import (
    AWAY,
    REMARKS,
    AwayQuoted,
    AwayRemoved,
    Cancelled,
    Event,
    NbboChanged,
    Repriced,
    Returned,
    Routed,
    SelfHelpSet,
    Stayed,
    Traded,
    orders_in,
)
from engine.rules import halt, market_maker_peg, moving, not_routed, pegs, resting
from engine.rules.nbbo import CHANGES, standing_ground
from engine.vocabulary import BUY, SELL, Clause, Rule, Side

MOST_REPORTED = 3
_QUOTE_CHANGES = (Repriced, Cancelled, Traded, Returned)


def report_nbbo(state: State, settling_from: int, at_first: str) -> None:
    """Report a lock or cross that has begun or ended. `at_first` was the condition at event `settling_from`."""
    nbbo = state.nbbo()
    if (condition := lock_or_cross(nbbo)) != state.reported_lock_or_cross:
        was, state.reported_lock_or_cross = state.reported_lock_or_cross, condition
        caused = state.events[state.settled_events : settling_from]
        by = _responsible(caused) if condition == at_first else _responsible(state.events[settling_from:], last=True)
        facts = {"was": was, "eased": "crossed" in (was, at_first), "did": _what_it_did(state, nbbo, by)}
        state.report(NbboChanged, CHANGES.given(**facts), nbbo.condition.lower(), nbbo.bid, nbbo.offer, by)
    state.settled_events = len(state.events)


def report_settled(state: State, settling_from: int, at_first: str) -> None:
    report_nbbo(state, settling_from, at_first)
    first_remark = len(state.events)
    for side in BUY, SELL:
        away, seen = state.away.best[side.contra], state.reported_away[side]
        if away != seen:
            state.reported_away = {**state.reported_away, side: away}
            if away is not None and (seen is None or side.beyond(seen, away)):
                _report_newly_reached(state, side, away)
            if state.watch[side.contra].steady_above:
                _report_steady_pegs(state, side.contra, seen)
        if state.watch[side].held:
            _report_no_longer_held(state, side)
    if len(state.events) > first_remark + 1:
        state.events[first_remark:] = sorted(
            state.events[first_remark:], key=lambda remark: state.orders[orders_in(remark)[0]].arrival
        )
    state.settled_events = len(state.events)


def report_beaten_to_the_quote(state: State, could_go: list[Order], first_event: int) -> None:
    """Report the resting orders that an away quote reached, but which another order's route took."""
    routes = [event for event in state.events[first_event:] if isinstance(event, Routed)]
    for order in could_go:
        before = [each.order for each in routes if state.orders[each.order].side is order.side]
        if before and order.id not in before and order.status is RESTING:
            clause = not_routed.BEATEN_TO_IT.given(first=before[-1])
            _report_stayed(state, order, clause)
    for route in {state.orders[each.order].side: each for each in routes}.values():
        side = state.orders[route.order].side
        shown = (order for level in state.books[side].reaching(route.price) for order in level.displayed.values())
        for order in islice(shown, MOST_REPORTED):
            if order.arrival < state.orders[route.order].arrival and not_routed.was_left_to_stand(state, order):
                clause = not_routed.LEFT_TO_STAND.given(first=route.order)
                _report_stayed(state, order, clause)


def report_frozen(state: State) -> None:
    """In a halt, report the first few orders that a new away quote would otherwise have moved."""
    if not (state.events and isinstance(state.events[0], AwayQuoted)):
        return
    freed = (
        state.orders[next(iter(group))]
        for side, watch in state.watch.items()
        for group in watch.freed(state.away.best[side.contra])
    )
    unpegged = (order for order in freed if moving.forward_prices(state, order))
    pegged = (order for order, _ in pegs.moves(state, pegs.reference(state), (BUY, SELL)) if order.rank)
    crossed = (
        order
        for side, book in state.books.items()
        if (away := state.away.best[side.contra]) is not None
        for level in book.through(away)
        for order in level.hidden.values()
        if not order.terms.peg and resting.clear_of_away_quote(state, order, stands=True)
    )
    for order in islice(chain(crossed, unpegged, pegged), MOST_REPORTED):
        _report_stayed(state, order, halt.FROZEN)


def lock_or_cross(nbbo: Nbbo) -> str:
    return "crossed" if nbbo.crossed else "locked" if nbbo.locked else ""


def leave_last_event_alone(events: list[Event]) -> None:
    """Move trailing remarks before the last other event, since programs take a command's last event as its result."""
    at = len(events)
    while at and isinstance(events[at - 1], REMARKS):
        at -= 1
    if at:
        events[at - 1 :] = [
            *(replace(each, clause=replace(each.clause, read_last=True)) for each in events[at:]),
            events[at - 1],
        ]


def _report_stayed(state: State, order: Order, clause: Clause) -> None:
    state.report(Stayed, clause, order.id, order.side, order.rank, order.display)


def _responsible(events: list[Event], *, last: bool = False) -> str:
    """The order or away market behind a change; empty if it was no single one."""
    if not last and events and isinstance(first := events[0], AwayQuoted | AwayRemoved):
        return AWAY + (first.quote.market if isinstance(first, AwayQuoted) else first.market)
    if sum(isinstance(event, Cancelled) and event.rule in (Rule.HOURS, Rule.HALT) for event in events) > 1:
        return ""
    if any(isinstance(event, SelfHelpSet) or event.rule is Rule.QUOTE for event in events):
        return ""
    if last:
        moves = (each for each in reversed(events) if isinstance(each, _QUOTE_CHANGES))
        events = [each for each in moves if not isinstance(each, Repriced) or each.display != each.was_display]
    return next((name for event in events for name in orders_in(event)), "")


def _what_it_did(state: State, nbbo: Nbbo, by: str) -> str:
    """The status of an order that has left the book, "quotes" for a market or an order at the NBBO, or empty."""
    if by.startswith(AWAY):
        return "quotes"
    if (order := state.order(by)) is None:
        return ""
    if order.status in DONE:
        return order.status if order.cause else ""
    best = nbbo.on(order.side)
    return "quotes" if best and order.display and order.side.reaches(order.display, best) else ""


def _report_newly_reached(state: State, side: Side, away: int) -> None:
    """Report the first few orders that an away quote has just reached. Why works out the same for any other."""
    routable = map(state.orders.__getitem__, islice(state.watch[side].away_lock_reaching(away), MOST_REPORTED))
    for order in routable:
        state.events += not_routed.remarks(state, order, order.rank or away)
    displayed = (order for level in state.books[side].reaching(away) for order in level.displayed.values())
    moved = {event.order for event in state.events if isinstance(event, Repriced)}
    for order in islice(displayed, MOST_REPORTED):
        if not (order.terms.triggers.away_lock or order.id in moved) and (clause := standing_ground(state, order)):
            _report_stayed(state, order, clause)


def _report_steady_pegs(state: State, side: Side, seen: int | None) -> None:
    """Report the first few Market Maker Pegs that did not follow the away quote on their side from `seen`."""
    away, best = state.away.best[side], state.best(side, pegs=False)
    if best != away and not (seen and (best is None or side.beyond(seen, best))):
        return  # Our own order is the best price, and was before.
    changed = {name for event in state.events for name in orders_in(event)}
    for order in (state.orders[name] for _, name in state.watch[side].steady_above[:MOST_REPORTED]):
        if order.id not in changed and (clause := market_maker_peg.why_it_stays(order, best)):
            _report_stayed(state, order, clause)


def _report_no_longer_held(state: State, side: Side) -> None:
    """Report the orders that did not follow when the price that held them backed off."""
    freed = (
        each
        for cause in HoldCause
        for each in state.watch[side].held_short_of(cause, resting.holding_price(state, side, cause))
    )
    for order in map(state.orders.__getitem__, list(freed)):
        _report_stayed(state, order, moving.why_it_stays(state, order))
        state.clear_hold_price(order)
