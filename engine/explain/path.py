"""An order's path, stage by stage: what each did, or why it was skipped."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from engine.book.order import Order, Status
from engine.events import (
    Accepted,
    Amended,
    AuctionEnded,
    Cancelled,
    Event,
    Exposed,
    NotExposed,
    NotRouted,
    Passed,
    PostedAway,
    Queued,
    Reduced,
    Refused,
    Rejected,
    Released,
    Remark,
    Replaced,
    Responded,
    Rested,
    Returned,
    Routed,
    Traded,
    UnknownMarket,
    Waiting,
    orders_in,
)
from engine.exchange import Exchange
from engine.explain.reason import Reason, Stage
from engine.explain.sentences import sentence
from engine.explain.wording import told
from engine.rules import not_routed, order_entry, resting, step_up
from engine.rules.routing import why_routed_first
from engine.vocabulary.clauses import Clause
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template, as_sentence
from engine.vocabulary.venues import Venue

_ACCEPTED = Template("{arrival} It is accepted.")
_BACK_HERE = Template("Back on this exchange: {trade}")
_LEFT_OUT = Template("({count:,} steps are left out here.)")

_LATEST = 6
_STAGES = (Stage.CHECKS, Stage.BOOK, Stage.AUCTION, Stage.ROUTING, Stage.RESTING, Stage.LATER)
_CHECK_EVENTS = (Accepted, UnknownMarket, Rejected, Replaced, Queued, Released)
_AUCTION_EVENTS = (Exposed, NotExposed, AuctionEnded, Responded, Waiting)
_THROUGH_A_QUOTE = {Rule.CROSSED_MARKET, Rule.ISO}
_AUCTION_TRADES = (Rule.SUM_FIRST_COME, Rule.SUM_UNRELATED, Rule.SUM_BEST_PRICE)


def stages(exchange: Exchange, order: Order, history: Sequence[Event]) -> list[Reason]:
    """The stages are those of the last time that it entered, since a replace may send it in afresh."""
    events = [event for event in history if not isinstance(event, Rejected) or order.status is Status.REJECTED]
    start = max((at for at, event in enumerate(events) if isinstance(event, Replaced)), default=0)
    by_stage: dict[Stage, list[Event]] = {}
    settled = routed = exposed = False
    for event in events[start:]:
        stage = Stage.LATER if settled else _stage_of(event, order, exposed=exposed)
        # What follows a route is listed after it, so that the path reads in the order that it happened.
        stage = Stage.ROUTING if routed and stage in (Stage.BOOK, Stage.AUCTION) else stage
        by_stage.setdefault(stage, []).append(event)
        routed = routed or isinstance(event, Routed)
        settled = settled or isinstance(event, Rested | PostedAway | Cancelled)
        # An order that is withdrawn from its auction is cancelled just after the auction's end.
        over = isinstance(event, AuctionEnded) and event.rule is not Rule.SUM_WITHDRAWN
        exposed = isinstance(event, Exposed) or (exposed and not over)
    found = _happened(Stage.EARLIER, events[:start], exchange.venue)
    for stage in _STAGES:
        if stage in by_stage:
            found += _happened(stage, by_stage[stage], exchange.venue)
        elif clause := _skipped(stage, exchange, order, by_stage):
            found.append(
                Reason(stage, as_sentence(told(clause, exchange.venue, order.side, id=order.id)), clause, skipped=True)
            )
    return found


def _stage_of(event: Event, order: Order, *, exposed: bool) -> Stage:
    if event.rule is Rule.STAGED or isinstance(event, Amended | Refused):
        return Stage.LATER
    if isinstance(event, _CHECK_EVENTS) or event.clause.fact("on_arrival"):
        return Stage.CHECKS
    if exposed or isinstance(event, _AUCTION_EVENTS) or event.rule in _AUCTION_TRADES or order.responds_to:
        return Stage.AUCTION
    if _meets_our_book(event):
        return Stage.BOOK
    if isinstance(event, Traded | Passed | Routed | Returned | NotRouted):
        return Stage.ROUTING
    return Stage.LATER if isinstance(event, Reduced) else Stage.RESTING


def _meets_our_book(event: Event) -> bool:
    return (isinstance(event, Traded | Passed) and len(orders_in(event)) == 2) or event.rule is Rule.SELF_TRADE


def _by_response(exchange: Exchange, event: Event) -> bool:
    return any(order.responds_to for order in filter(None, map(exchange.order, orders_in(event))))


def _happened(stage: Stage, events: list[Event], venue: Venue) -> list[Reason]:
    """Of a long run of events, the first and the latest."""
    kept = events if len(events) <= _LATEST + 2 else [events[0], *events[-_LATEST:]]
    reasons = [_reason(stage, event, venue) for event in kept]
    if len(reasons) < len(events):
        between = replace(events[1].clause, echo=True)
        reasons.insert(1, Reason(stage, _LEFT_OUT(count=len(events) - len(reasons)), between))
    return reasons


def _reason(stage: Stage, event: Event, venue: Venue) -> Reason:
    if isinstance(event, Accepted):
        return Reason(stage, _ACCEPTED(arrival=sentence(event, venue)), replace(event.clause, echo=False))
    if stage is Stage.ROUTING and isinstance(event, Traded) and _meets_our_book(event):
        return Reason(stage, _BACK_HERE(trade=sentence(event, venue)), event.clause)
    return Reason(stage, sentence(event, venue), event.clause, skipped=isinstance(event, Remark))


def _skipped(stage: Stage, exchange: Exchange, order: Order, by_stage: Mapping[Stage, list[Event]]) -> Clause | None:
    """The engine reports whatever was in reach and was passed over, so silence means that nothing was."""
    checks, ending = by_stage.get(Stage.CHECKS, []), by_stage.get(Stage.RESTING, [])
    never_came_in = not checks or isinstance(checks[-1], Rejected | Queued | Cancelled)
    earlier = (Stage.BOOK, Stage.AUCTION)[: _STAGES.index(stage) - 1]
    stopped = any(isinstance(each, Cancelled) for passed in earlier for each in by_stage.get(passed, ()))
    if never_came_in or stopped or order.responds_to:
        return None
    filled = order.status is Status.FILLED and not ending
    if stage is Stage.BOOK:
        routing = by_stage.get(Stage.ROUTING, [])
        if order.terms.bypass_book and any(isinstance(each, Routed) for each in routing):
            return why_routed_first(order)
        if met := [each for each in routing if _meets_our_book(each) and not _by_response(exchange, each)]:
            route = next(each for each in routing if isinstance(each, Routed))
            prices = (each.price for each in met if isinstance(each, Traded))
            return not_routed.why_book_came_later(order, route.price, next(prices, None))
        return _nothing_in_reach(by_stage)
    if stage is Stage.AUCTION and exchange.venue.options:
        return step_up.why_skipped(exchange.venue, order, filled=filled)
    if stage is Stage.ROUTING:
        exposed = any(isinstance(each, Exposed) for each in by_stage.get(Stage.AUCTION, ()))
        through = any(_THROUGH_A_QUOTE & each.clause.rules for each in by_stage.get(Stage.BOOK, ()))
        return not_routed.why_skipped(order, filled=filled, exposed=exposed, traded_through=through)
    return resting.NOTHING_LEFT if stage is Stage.RESTING and filled else None


def _nothing_in_reach(by_stage: Mapping[Stage, list[Event]]) -> Clause:
    """Names the moment at which the order met the book, which for a queued or replaced one is not its arrival."""
    checks = by_stage[Stage.CHECKS]
    if any(isinstance(each, Released) for each in checks):
        clause = order_entry.NOTHING_ON_RELEASE
    else:
        clause = order_entry.NOTHING_ON_REPLACE if isinstance(checks[0], Replaced) else order_entry.NOTHING_IN_REACH
    met_an_auction = any(each.rule is Rule.SUM_UNRELATED for each in by_stage.get(Stage.AUCTION, [])[:1])
    return clause.plus(step_up.NOT_ON_THE_BOOK if met_an_auction else None)
