"""Why an order did what it did: where it stands, its path, its place, and the order that would trade with it."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from engine.book.order import DONE, Order, Status
from engine.events import Event, Exposed, Passed, Queued, Rejected, Routed, Traded, orders_in
from engine.exchange import Exchange
from engine.explain import movers, path, queue_place, standing
from engine.explain.probe import PROBE, Prober, Trial
from engine.explain.reason import Reason, Stage
from engine.explain.sentences import party, why_passed, why_traded
from engine.explain.wording import words
from engine.rules import halt, hours, moving, order_entry, post_to_away, responses
from engine.vocabulary.clauses import Clause
from engine.vocabulary.commands import NewOrder
from engine.vocabulary.prices import format_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template, as_sentence, listed

_MOST_NAMED = 3

_NEW_ORDER = Template("the {taker}")
_WOULD_TRADE = Template("A {taker} of {size:,} at {limit:$} would trade {qty:,} with {id} at {price:$}.")
_MOVES_FIRST = Template(
    "Taking the away {near}s would change the NBBO, so {id}'s peg would move to {rank:$} before the trade."
)
_BY_DISCRETION = Template("{id} would use its discretion to reach {price:$}.")
_TAKES_IT = Template(
    "The {taker}'s order would {change}, so {id} would be priced at {rank:$}. By then the {taker} would be resting "
    "on our book at {price:$}, and {id} would trade with it there."
)
_ENDS_THE_CROSS = Template("end the crossed NBBO")
_CHANGES_THE_NBBO = Template("change the NBBO")
_EXPOSED_FIRST = Template("On the way, the {taker} would be exposed by SUM for {period:period}.")
_MEANWHILE = Template("Meanwhile {id}'s auction would end, and {id} would be routed to {market} at {price:$}.")
_MEETS_EXPOSED = Template("On the way, the {taker} would trade with what SUM is exposing: {sizes}.")
_ROUTED_FIRST = Template("On the way, the {taker} would be routed to {sizes}.")
_BOOK_FIRST = Template("On the way, the {taker} would trade on our book with {sizes}.")
_SHARED_WITH = Template("The {taker}'s order would be shared pro rata, so it would also trade {sizes}.")
_SHARE = Template("{qty:,} with {name}")
_SIZE = Template("{name}'s {qty:,} at {price:$}")
_MORE = Template("{qty:,} more")

_NONE = Template("No plain limit order would trade with it now.")
_HALTED = Template("trading is halted")
_RESPONSE = Template("a response trades only with the order that it answers")
_QUEUED = Template("this order is not on the book yet")
_PEG_LOSES_PRICE = Template(
    "a {taker} would be routed to the away {near}s first. Once those were gone, {id} would have nothing to peg to"
)
_BARRED = Template("at any price, a {taker} would not trade with {party}: {why}")
_CLOSED = Template("such an order is a Day order, and {time:time} is outside a Day order's hours")


class Summary(Struct, frozen=True):
    """The three short lines at the top of an order's card. An order that is done has only the first."""

    standing: Reason
    queue: Reason | None
    moves: Reason | None


class Offer(Struct, frozen=True):
    """The plain order that would trade with a given one, or None, with the reasons. Its id is still to be chosen."""

    request: NewOrder | None
    reasons: list[Reason]

    @property
    def line(self) -> str | None:
        request = self.request
        return f"{request.side} {request.qty} @ {format_price(request.price)}" if request else None


def reasons(exchange: Exchange, order: Order, history: Sequence[Event]) -> list[Reason]:
    """The first says where it stands. `history` is every event that speaks of the order."""
    return [
        standing.headline(exchange, order, history),
        *path.stages(exchange, order, history),
        *queue_place.reasons(exchange, order),
        *movers.reasons(exchange, order),
    ]


def summary(found: Sequence[Reason]) -> Summary:
    """Picks the three lines from what `reasons` found."""
    queue, moves = (next((each for each in found if each.stage is stage), None) for stage in (Stage.QUEUE, Stage.MOVES))
    return Summary(found[0], queue, moves)


def offer(exchange: Exchange, order: Order) -> Offer:
    if order.status in DONE:
        return Offer(None, [])
    prober = Prober(exchange, order)
    if (trial := prober.find()) is None or trial.trade is None:
        why, clause = _why_none(exchange, order, prober)
        return Offer(None, [Reason(Stage.TRADES_WITH, f"{_NONE()} {as_sentence(why)}" if why else _NONE(), clause)])
    request, trade, side = trial.request, trial.trade, order.side
    lines = [
        _WOULD_TRADE(side=side, size=request.qty, limit=request.price, qty=trade.qty, id=order.id, price=trade.price)
    ]
    named = {field: _NEW_ORDER(side=side) for field in ("buyer", "seller", "remover") if getattr(trade, field) == PROBE}
    # The trade's own reason is of the market at that moment, so it is given only if that is the present one.
    if (
        trade.remover == PROBE
        and not trial.changed_first
        and (why := why_traded(replace(trade, **named), exchange.venue))
    ):
        lines.append(as_sentence(why))
    first = Reason(Stage.TRADES_WITH, " ".join(lines), trade.clause)
    return Offer(request, [first, *_comes_first(exchange, order, trial), *_moves_first(exchange, order, trial, trade)])


def _moves_first(exchange: Exchange, order: Order, trial: Trial, trade: Traded) -> list[Reason]:
    """For a peg that the new order would move before it met it."""
    if (move := trial.target_move) is None or move.rank in (None, order.rank) or not order.terms.peg:
        return []
    says, side = _MOVES_FIRST if trade.remover == PROBE else _TAKES_IT, order.side
    change = _ENDS_THE_CROSS if order.rank is None and exchange.nbbo(pegs=False).crossed else _CHANGES_THE_NBBO
    lines = [says(side=side, id=order.id, rank=move.rank, price=trade.price, change=change())]
    if side.beyond(trade.price, move.rank or 0):
        lines.append(_BY_DISCRETION(id=order.id, price=trade.price))
    return [Reason(Stage.TRADES_WITH, " ".join(lines), move.clause if says is _MOVES_FIRST else moving.AS_IF_NEW)]


def _comes_first(exchange: Exchange, order: Order, trial: Trial) -> list[Reason]:
    """What the order that would trade with it has to get through, in the order that it gets there."""
    found = []
    groups: dict[Template, list[tuple[str, Exposed | Routed | Traded]]] = {}
    shared_after = (each for each in trial.after if isinstance(each, Traded) and each.rule is Rule.PRO_RATA)
    for event in (*trial.before, *(each for each in shared_after if each.price == order.rank)):
        if isinstance(event, Exposed):
            groups[_EXPOSED_FIRST] = [(event.order, event)]
        elif isinstance(event, Routed):
            groups.setdefault(_ROUTED_FIRST, []).append((event.market, event))
        elif isinstance(event, Traded) and len(parties := orders_in(event)) == 2:
            other = parties[1] if parties[0] == PROBE else parties[0]
            shares = event.rule is Rule.PRO_RATA and event.price == order.rank
            lead = _MEETS_EXPOSED if other in exchange.auctions else _SHARED_WITH if shares else _BOOK_FIRST
            groups.setdefault(lead, []).append((other, event))
    for lead, items in groups.items():
        if isinstance(first := items[0][1], Exposed):
            found.append(Reason(Stage.TRADES_WITH, lead(side=order.side, period=first.ends - first.time), first.clause))
            continue
        size = _SHARE if lead is _SHARED_WITH else _SIZE
        sizes = [size(name=name, qty=event.qty, price=event.price) for name, event in items[:_MOST_NAMED]]
        if more := sum(event.qty for _, event in items[_MOST_NAMED:]):
            sizes.append(_MORE(qty=more))
        found.append(Reason(Stage.TRADES_WITH, lead(side=order.side, sizes=listed(sizes)), first.clause))
    if route := trial.other_route:
        text = _MEANWHILE(id=route.order, market=route.market, price=route.price)
        found.append(Reason(Stage.TRADES_WITH, text, route.clause))
    return found


def _why_none(exchange: Exchange, order: Order, prober: Prober) -> tuple[str, Clause]:
    cause, side = order.cause or order_entry.ACCEPTED, order.side
    if exchange.halted:
        return _HALTED(), halt.FROZEN
    if order.responds_to is not None:
        return _RESPONSE(), responses.OWN_AUCTION
    if order.status is Status.PENDING:
        return _QUEUED(), hours.why_queued(order, exchange.venue)
    if order.status is Status.POSTED_AWAY:
        clause = post_to_away.ONLY_ITS_MARKET.given(market=order.posted_at)
        return words(clause), clause
    if order.rank is None:
        return "", cause
    trial = prober.most_aggressive()
    if isinstance(last := trial.before[-1], Rejected | Queued):
        return _CLOSED(time=exchange.time), last.clause
    # A better away quote does not stop an order that is routed to it.
    taken = {event.market for event in (*trial.before, trial.other_route) if isinstance(event, Routed)}
    passes = [
        event
        for event in trial.before
        if isinstance(event, Passed)
        and event.order == PROBE
        and not event.clause.fact("unpriced")
        and event.clause.fact("market") not in taken
    ]
    passed = next((each for each in reversed(passes) if each.other == order.id), None)
    if (move := trial.target_move) and move.rank is None and taken and not passed:
        return _PEG_LOSES_PRICE(side=side, id=order.id), move.clause
    if passed := passed or (passes[-1] if passes else None):
        why = why_passed(replace(passed, order=_NEW_ORDER(side=side)), exchange.venue)
        return _BARRED(side=side, party=party(passed.other), why=why), passed.clause
    return "", cause
